"""Runs what has not been run yet, and prints the tables. Every plan is scored by the referee."""

import argparse
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from benchmarks.peers.published.problem import PLAIN_SETS, SETS, problems
from benchmarks.peers.published.runs import SOFT, SOLVERS, Run, is_seeded
from benchmarks.peers.published.table import Results, gap, tables
from emvrp_core.solvers.settings import available_cores


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks.peers.published", description=__doc__)
    add = parser.add_argument
    add("--sets", nargs="+", default=SETS, metavar="TEXT", help="sets, or parts of instance names")
    add("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS[:3])
    add("--seeds", nargs="+", type=int, default=[1, 2, 3], metavar="N")
    add("--time-scale", type=float, default=1.0, metavar="F", help="multiplies every time limit")
    add("--cores", type=int, default=available_cores(), metavar="N")
    add("--results", type=Path, default=Path(tempfile.gettempdir()) / "emvrp-peers", metavar="DIR")
    add("--again", action="store_true", help="repeat the runs whose results are kept")
    add("--table", action="store_true", help="run nothing, and show the kept results")
    return parser.parse_args()


def main(args: argparse.Namespace) -> None:
    args.results.mkdir(parents=True, exist_ok=True)
    chosen = [problem for problem in problems() if any(t in problem.name for t in args.sets)]
    runs = [
        Run(problem, solver, seed if is_seeded(solver) else 0, args.time_scale, args.cores)
        for seed in args.seeds
        for problem in chosen
        for solver in args.solvers
        if solver != SOFT or problem.set in PLAIN_SETS[1:]
    ]
    runs = list(dict.fromkeys(runs))
    due = [] if args.table else [r for r in runs if args.again or not r.kept(args.results)]
    print(f"{len(due)} runs, {sum(r.seconds for r in due) / 60:.0f} min at most", file=sys.stderr)
    for run in due:
        found = gap(run.problem, run.perform(args.results))
        print(f"{run.problem.name} {run.solver} seed {run.seed}: {found:.2f}%", file=sys.stderr)
    results: Results = defaultdict(list)
    for run in runs:
        if outcome := run.kept(args.results):
            results[run.problem, run.solver].append(outcome)
    print("\n".join(tables(chosen, args.solvers, results)))


if __name__ == "__main__":
    main(arguments())
