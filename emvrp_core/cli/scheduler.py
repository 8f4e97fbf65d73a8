"""The flag that sends runs to a Dask cluster. Its code is loaded only when the flag is given."""

import argparse
import atexit
from contextlib import closing
from threading import Event
from typing import TYPE_CHECKING

from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance
from emvrp_core.solvers import dispatch
from emvrp_core.solvers.contract import Report
from emvrp_core.solvers.settings import Settings

if TYPE_CHECKING:
    from emvrp_core.workspace.runs.jobs import JobQueue


def add_scheduler_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help="solve on the workers of this Dask scheduler"
    )


def solve_where_asked(
    args: argparse.Namespace, instance: Instance, settings: Settings, report: Report, stop: Event
) -> Front:
    if args.scheduler is None:
        return dispatch.solve(instance, settings, report, stop)
    from emvrp_core.workspace.runs.cluster.solving import solve_on
    from emvrp_core.workspace.runs.cluster.workers import DaskWorkers

    with closing(DaskWorkers(args.scheduler)) as workers:
        return solve_on(workers, instance, settings, report, stop)


def job_queue(args: argparse.Namespace) -> "JobQueue | None":
    if args.scheduler is None:
        return None
    from emvrp_core.workspace.runs.cluster.queue import ClusterQueue
    from emvrp_core.workspace.runs.cluster.workers import DaskWorkers

    workers = DaskWorkers(args.scheduler)
    atexit.register(workers.close)
    return ClusterQueue(workers)
