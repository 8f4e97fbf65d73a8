"""Making one run, and what is kept of it."""

import logging
import time
from dataclasses import dataclass, replace
from threading import Event
from typing import NamedTuple

from emvrp_core.analysis.experiments.design import Task
from emvrp_core.analysis.metrics import Point
from emvrp_core.model.errors import InputError
from emvrp_core.model.front import Front, spread
from emvrp_core.solvers.contract import Progress
from emvrp_core.solvers.dispatch import check, solver_for
from emvrp_core.version import VERSION

_SNAPSHOT_POINTS = 60
_SNAPSHOT_SPACING = 1.25  # each comes at least this many times later than the one before


class Snapshot(NamedTuple):
    seconds: float
    points: tuple[Point, ...]


@dataclass(frozen=True)
class Record:
    """A finished run. `seconds` is processor time; a run with an `error` has no points."""

    seed: int
    points: tuple[Point, ...] = ()
    seconds: float = 0.0
    proven: bool = False
    unserved: tuple[str, ...] = ()
    snapshots: tuple[Snapshot, ...] = ()
    error: str = ""
    release: str = VERSION


def run_task(task: Task) -> Record:
    """Never raises: one bad run must not cost the batch."""
    try:
        return _solve(task)
    except InputError as error:
        return Record(task.settings.seed, error=str(error))
    except Exception as fault:
        logging.getLogger(__name__).exception("The run %s failed", task.key)
        return Record(task.settings.seed, error=f"The run met a fault ({type(fault).__name__}).")


def _solve(task: Task) -> Record:
    instance, settings = task.instance, task.settings
    solver = solver_for(settings.method)
    check(instance, settings)
    solver.prepare()
    observer = _Observer()
    front = solver.solve(instance, settings, observer, Event())
    seconds = observer.seconds()
    record = Record(settings.seed, tuple(front.points), seconds, front.proven, _unserved(front))
    alike = [snapshot for snapshot, unserved in observer.seen if unserved == record.unserved]
    return replace(record, snapshots=tuple(alike))


def _unserved(front: Front) -> tuple[str, ...]:
    return tuple(sorted(stop.id for stop in front.unserved))


class _Observer:
    """Times a run, and keeps thinned fronts along the way."""

    def __init__(self) -> None:
        self.seen: list[tuple[Snapshot, tuple[str, ...]]] = []
        self._began = time.process_time(), time.perf_counter()
        self._due = 0.0

    def seconds(self) -> float:
        # A run has one core, so time beyond the wall clock's is that of other threads' runs.
        return min(time.process_time() - self._began[0], time.perf_counter() - self._began[1])

    def __call__(self, progress: Progress) -> None:
        if progress.front and progress.front.plans and (seconds := self.seconds()) >= self._due:
            points = progress.front.points
            thinned = tuple(points[position] for position in spread(points, _SNAPSHOT_POINTS))
            self.seen.append((Snapshot(seconds, thinned), _unserved(progress.front)))
            self._due = seconds * _SNAPSHOT_SPACING
