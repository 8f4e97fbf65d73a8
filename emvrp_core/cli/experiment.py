"""emvrp experiment: many instances, methods and seeds, tabulated as in the paper."""

import argparse
import logging
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path
from threading import Event

from emvrp_core.analysis.experiments import paper
from emvrp_core.analysis.experiments.batch import run_batch
from emvrp_core.analysis.experiments.design import (
    Case,
    Experiment,
    OptionValues,
    cases_of,
    contenders_of,
    parse_values,
)
from emvrp_core.analysis.experiments.folder import Folder
from emvrp_core.analysis.experiments.pools import Pool, cluster_pool, local_pool
from emvrp_core.analysis.experiments.results import CaseResults, results_of
from emvrp_core.analysis.experiments.tables import SummaryTable, remarks, runs_csv, summary_table
from emvrp_core.cli.console import Exit, ProgressLine, say
from emvrp_core.figures.experiment_charts import charts_page
from emvrp_core.formats.reading import read_input
from emvrp_core.formats.writing import write_file
from emvrp_core.model.errors import InputError
from emvrp_core.model.fields import OBJECTIVES
from emvrp_core.model.fuel import with_objective
from emvrp_core.model.instance import Instance
from emvrp_core.solvers.abilities import listing
from emvrp_core.solvers.options import parameters_of
from emvrp_core.solvers.paper_version import dropped_for_paper, paper_version
from emvrp_core.solvers.settings import METHODS, Settings, available_cores

_SEEDS = 5
_DESIGN_FLAGS = (
    "paper",
    "method",
    "option",
    "iterations",
    "time_limit",
    "objective",
    "paper_version",
)


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "inputs",
        type=Path,
        nargs="*",
        metavar="INPUT",
        help="instances in any supported format; none resumes the experiment in FOLDER",
    )
    add(
        "--output",
        type=Path,
        required=True,
        metavar="FOLDER",
        help="for the runs, tables and charts; runs found there are not made again",
    )
    add(
        "--paper",
        nargs="?",
        const="1-100",
        metavar="SETS",
        help="cut the paper's sets, such as 1-45,80 (default: all), from INPUTs R101 and R1_8_1",
    )
    add("--objective", choices=OBJECTIVES, help="default: each instance's own")
    add(
        "--paper-version",
        action="store_true",
        default=None,
        help="drop the rules that h1 and h2 refuse, for every method",
    )
    add("--method", action="append", choices=METHODS, help="repeatable (default: h1 and h2)")
    add(
        "--option",
        action="append",
        metavar="NAME=VALUES",
        help="values to try in the methods that have this option, such as population=100,500",
    )
    add("--seeds", type=int, metavar="N", help=f"default: {_SEEDS}, or {paper.SEEDS} with --paper")
    add("--iterations", type=int, metavar="N", help="for each run; generations in h1 and h2")
    add("--time-limit", type=float, metavar="S", help="seconds for each run")
    add(
        "--reference",
        choices=("all", "seed"),
        help="without a proven front, measure against the union of all runs (the default), or of "
        "those with the same seed (the default with --paper)",
    )
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, metavar="N", help="runs at once (default: all cores)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def run(args: argparse.Namespace) -> Exit:
    folder, pool = Folder(args.output), _pool(args)
    experiment = _new_experiment(args) if args.inputs else _saved_experiment(args, folder)
    if args.seeds is not None:
        experiment = replace(experiment, seeds=args.seeds)
    if args.reference:
        experiment = replace(experiment, reference_per_seed=args.reference == "seed")
    records = folder.load_runs(experiment)
    folder.save_design(experiment)
    if records:
        say(f"{len(records):,} of {len(experiment.tasks):,} runs are in {args.output} already.")
    try:
        with ProgressLine() as line:
            run_batch(
                experiment,
                folder,
                records,
                pool,
                lambda p: line.show(p.fraction, p.message),
                Event(),
            )
    except KeyboardInterrupt:
        say(
            f"Interrupted with {len(records):,} of {len(experiment.tasks):,} runs saved. "
            f"To resume: emvrp experiment --output {args.output}"
        )
        return Exit.INTERRUPTED
    _publish(results_of(experiment, records), args.output)
    return Exit.DONE


def _pool(args: argparse.Namespace) -> AbstractContextManager[Pool]:
    if args.scheduler is not None:
        logging.disable()  # Dask logs tracebacks for the troubles that we put in plain words
        return cluster_pool(args.scheduler)
    return local_pool(Settings(workers=args.workers).workers or available_cores())


def _new_experiment(args: argparse.Namespace) -> Experiment:
    grid = _grid(args.method or paper.METHODS, args.option or ())
    contenders = contenders_of(grid, args.iterations, args.time_limit)
    if args.paper is None:
        return Experiment(_changed(_own_cases(args.inputs), args), contenders, _SEEDS)
    sets = paper.parse_sets(args.paper)
    cases = paper.paper_cases([read_input(path).instance for path in args.inputs], sets)
    return Experiment(_changed(cases, args), contenders, paper.SEEDS, reference_per_seed=True)


def _saved_experiment(args: argparse.Namespace, folder: Folder) -> Experiment:
    for flag in _DESIGN_FLAGS:
        if getattr(args, flag) is not None:
            raise InputError(
                f"--{flag.replace('_', '-')} needs INPUT files. Put them first: "
                "emvrp experiment INPUT ... --output FOLDER."
            )
    if experiment := folder.load_design():
        return experiment
    raise InputError(f"{folder.path} holds no experiment to resume. Name INPUT files to start one.")


def _own_cases(paths: list[Path]) -> tuple[Case, ...]:
    named: list[tuple[str, Instance]] = []
    for path in paths:
        loaded = read_input(path)
        for note in loaded.notes:
            say(f"Note: {note}")
        named.append((loaded.instance.name or path.stem, loaded.instance))
    return cases_of(named)


def _changed(cases: Sequence[Case], args: argparse.Namespace) -> tuple[Case, ...]:
    changed = []
    for case in cases:
        instance = with_objective(case.instance, args.objective or case.instance.objective)
        if args.paper_version and (dropped := dropped_for_paper(instance)):
            say(f"Note: {case.name} is run without {listing(dropped)}.")
            instance = paper_version(instance)
        changed.append(replace(case, instance=instance))
    return tuple(changed)


def _grid(methods: Sequence[str], options: Sequence[str]) -> OptionValues:
    grid: dict[str, dict[str, list[float]]] = {method: {} for method in methods}
    known = {method: [parameter.name for parameter in parameters_of(method)] for method in grid}
    for option in options:
        name, _, text = option.partition("=")
        if not (takers := [method for method in grid if name in known[method]]):
            names = dict.fromkeys(name for own in known.values() for name in own)
            remedy = f"Choose from: {', '.join(names)}." if names else "They take none."
            raise InputError(f"None of the chosen methods has an option '{name}'. {remedy}")
        for method in takers:
            grid[method].setdefault(name, []).extend(parse_values(f"--option {name}", text))
    return grid


def _publish(results: list[CaseResults], folder: Path) -> None:
    for remark in remarks(results):
        say(f"Note: {remark}")
    if not any(runs for result in results for runs in result.runs.values()):
        ruled = any(dropped_for_paper(result.case.instance) for result in results)
        remedy = " For h1 and h2, --paper-version drops the rules that they refuse." * ruled
        raise InputError(f"No run gave a front. The notes above say why.{remedy}")
    table = summary_table(results)
    write_file(folder / "table.csv", table.csv())
    write_file(folder / "runs.csv", runs_csv(results))
    write_file(folder / "charts.html", charts_page(results))
    print("\n".join(_markdown(table)))
    say(f"Wrote table.csv, runs.csv and charts.html in {folder}.")


def _markdown(table: SummaryTable) -> Iterator[str]:
    rows = [
        [" ".join(c.replace("|", r"\|").split()) for c in r] for r in (table.header, *table.texts())
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    for name, *cells in rows:
        padded = [name.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]
        yield f"| {' | '.join(padded)} |"
