"""Gaps to the best-known costs, by instance and by set, as Markdown."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from statistics import mean, median

from benchmarks.peers.published.problem import Problem
from benchmarks.peers.published.runs import Outcome

Results = dict[tuple[Problem, str], list[Outcome]]
_OVERRUN = 1.1


def tables(problems: Sequence[Problem], solvers: Sequence[str], results: Results) -> Iterator[str]:
    yield from _head(["Instance", "Stops", "s", *solvers])
    for problem in problems:
        cells = [_cell([problem], solver, results) for solver in solvers]
        yield _row([problem.name, len(problem.stops), problem.seconds, *cells])
    yield ""
    yield from _head(["Set", "Instances", *solvers])
    for name, members in groupby(problems, lambda problem: problem.set):
        own = list(members)
        yield _row([name, len(own), *(_cell(own, solver, results) for solver in solvers)])
    yield ""
    yield from dict.fromkeys(_remarks(results))


def gap(problem: Problem, outcome: Outcome) -> float:
    return math.inf if outcome.cost is None else 100 * (outcome.cost / problem.best_known - 1)


def _cell(problems: Sequence[Problem], solver: str, results: Results) -> str:
    """The mean over the instances of the median over the seeds."""
    runs = [results.get((problem, solver), []) for problem in problems]
    if not all(runs):
        return ""
    if not all(outcomes[0].modelled for outcomes in runs):
        return "cannot model"
    gaps = [median(gap(p, o) for o in own) for p, own in zip(problems, runs, strict=True)]
    valid = [value for value in gaps if math.isfinite(value)]
    if not valid:
        return "no valid plan"
    return f"{mean(valid):z.2f}%" + (f" on {len(valid)}" if len(valid) < len(gaps) else "")


def _remarks(results: Results) -> Iterator[str]:
    for (problem, solver), outcomes in results.items():
        for outcome in outcomes:
            if not outcome.modelled:
                yield f"- {solver} cannot model {problem.set}: {outcome.remark}."
            elif outcome.cost is None:
                yield f"- {solver} has no valid plan in a run of {problem.name}: {outcome.remark}."
            elif outcome.seconds > _OVERRUN * outcome.limit:
                yield f"- {solver} took {outcome.seconds:.1f} s on {problem.name}."


def _head(titles: Sequence[str]) -> tuple[str, str]:
    return _row(titles), "|---|" + "---:|" * (len(titles) - 1)


def _row(cells: Iterable[object]) -> str:
    return "| " + " | ".join(map(str, cells)) + " |"
