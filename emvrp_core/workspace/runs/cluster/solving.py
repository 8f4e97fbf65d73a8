"""One run on a cluster: following it, spreading a search, and resuming after a lost worker."""

import logging
import time
from dataclasses import replace
from threading import Event

from emvrp_core.model.errors import InputError
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance
from emvrp_core.solvers import dispatch
from emvrp_core.solvers.auto import MOST_STOPS_TO_PROVE
from emvrp_core.solvers.contract import Progress, Report
from emvrp_core.solvers.search.solver import default_seconds
from emvrp_core.solvers.settings import Settings
from emvrp_core.workspace.runs import merging
from emvrp_core.workspace.runs.cluster.workers import Assignment, DaskWorkers

MOST_LOSSES = 3
_POLL_SECONDS = 0.15
_STOP_PATIENCE = 3.0
_SHORTEST_HELP, _SHORTEST_RESUME = 3.0, 0.5  # seconds


class ClusterFailure(InputError):
    """`front` is what had been found by then."""

    front: Front | None = None


def solve_on(
    workers: DaskWorkers, instance: Instance, settings: Settings, report: Report, stop: Event
) -> Front:
    """As `dispatch.solve`."""
    dispatch.check(instance, settings)
    run = _ClusterRun(workers, instance, settings)
    try:
        workers.connect()
        return run.follow(report, stop)
    except (InputError, MemoryError):
        raise
    except Exception as fault:  # Dask has no one class for a connection that breaks
        logging.getLogger(__name__).debug("A run on the cluster failed", exc_info=True)
        raise run.failure(
            f"The cluster at {workers.address} broke off ({type(fault).__name__}). Check that its "
            "scheduler is up, and that it and every worker have this version of emvrp."
        ) from None
    finally:
        run.release()


class _ClusterRun:
    """A large search with a time limit takes every idle worker, each with a seed of its own."""

    def __init__(self, workers: DaskWorkers, instance: Instance, settings: Settings) -> None:
        self._workers, self._instance = workers, instance
        self._search = settings.method in ("auto", "search")
        if self._search and not (settings.time_limit or settings.iterations):
            settings = replace(settings, time_limit=default_seconds(instance))
        self._settings = settings
        large = len(instance.customers) > MOST_STOPS_TO_PROVE
        self._spreads = self._search and large and not settings.iterations
        self._began_at: dict[Assignment, float] = {}  # as a fraction of the whole run
        self._front: Front | None = None
        self._fraction, self._message, self._seconds = 0.0, "Starting", 0.0
        self._assigned = self._lost = self._most_at_once = 0
        self._finished = False

    def follow(self, report: Report, stop: Event) -> Front:
        give_up_at = None
        while True:
            self._listen()
            if stop.is_set() or self._finished:
                give_up_at = give_up_at or time.monotonic() + _STOP_PATIENCE
                if not self._began_at or time.monotonic() > give_up_at:
                    return self._result()
                for assignment in self._began_at:
                    assignment.stop()
            else:
                self._recruit()
            report(Progress(self._fraction, self._status(), self._front))
            time.sleep(_POLL_SECONDS)

    def failure(self, why: str) -> ClusterFailure:
        kept = " The plans found until then are kept." if self._front else ""
        failure = ClusterFailure(why + kept)
        failure.front = self._front and self._result()
        return failure

    def release(self) -> None:
        self._workers.leave_queue(self)
        for assignment in list(self._began_at):
            self._end(assignment)

    def _recruit(self) -> None:
        while not self._began_at or self._worth_help():
            spare, settings = bool(self._began_at), self._rest()
            made = self._workers.assign(self, self._instance, settings, spare=spare)
            if made is None:
                break
            self._fraction *= self._search  # other methods cannot resume, and start again
            self._began_at[made] = self._fraction
            self._assigned += 1
        going_on = [assignment for assignment in self._began_at if not assignment.stopping]
        for number, assignment in enumerate(going_on):
            assignment.spare = number > 0
        self._most_at_once = max(self._most_at_once, len(self._began_at))

    def _worth_help(self) -> bool:
        left = (self._settings.time_limit or 0) * (1 - self._fraction)
        return self._spreads and (left >= _SHORTEST_HELP or self._fraction == 0)

    def _rest(self) -> Settings:
        """What is left of the run, going on from all that has been found."""
        settings, share = self._settings, 1 - self._fraction
        if not (self._search and self._assigned):
            return settings
        limit, iterations = settings.time_limit, settings.iterations
        return replace(
            settings,
            time_limit=limit and max(limit * share, min(limit, _SHORTEST_RESUME)),
            iterations=iterations and max(1, round(iterations * share)),
            seed=(settings.seed + 1_000_003 * self._assigned) % 2**63,
            start=self._front or settings.start,
        )

    def _listen(self) -> None:
        present = self._workers.present()
        for assignment, began in list(self._began_at.items()):
            for progress in assignment.news():
                self._fraction = max(self._fraction, began + (1 - began) * progress.fraction)
                self._message = progress.message
                self._add(progress.front, began)
            future = assignment.future
            if future.status == "error" and not _is_loss(future.exception()):
                if not assignment.stopping:  # else it was only stopped before its first plan
                    raise future.exception()
                self._end(assignment)
            elif future.status == "finished" and assignment.worker in present:
                self._add(assignment.front(), began)
                self._finished |= not assignment.stopping
                self._end(assignment)
            elif future.done() or assignment.worker not in present:
                self._lose(assignment)

    def _lose(self, assignment: Assignment) -> None:
        self._end(assignment)
        self._lost += not self._began_at
        if self._lost > MOST_LOSSES:
            raise self.failure(
                f"{self._lost} workers in a row died during this run, perhaps for want of memory. "
                "Give them more, or split the work by region or by day."
            )

    def _end(self, assignment: Assignment) -> None:
        del self._began_at[assignment]
        self._workers.release(assignment)

    def _add(self, front: Front | None, began: float) -> None:
        if not (front and front.plans):
            return
        before = began * (self._settings.time_limit or 0) if self._search else 0.0
        self._seconds = max(self._seconds, before + front.seconds)
        # A run that had one worker ends with that worker's own front, so it can be repeated.
        joins = self._search and self._assigned > 1 and self._front
        self._front = merging.best_of(front, joins) if joins else front

    def _result(self) -> Front:
        if self._front is None:
            raise InputError("The run was stopped before it found a plan.")
        settings, front = self._settings, self._front
        if self._assigned == 1:
            return front
        asked = {"time_limit": settings.time_limit, "iterations": settings.iterations}
        used = {name: value for name, value in asked.items() if value}
        return replace(
            front,
            plans=front.plans[-1:] if settings.on_time_first else front.plans,
            seconds=self._seconds,
            seed=settings.seed,
            settings={**front.settings, **used, "cluster_workers": self._most_at_once},
        )

    def _status(self) -> str:
        if not self._began_at:
            return f"Waiting for a {'free worker' if len(self._workers) else 'worker to join'}"
        if len(self._began_at) == 1 or self._front is None:
            return self._message
        return f"{len(self._front.plans):,} plans so far, on {len(self._began_at)} workers"


def _is_loss(error: BaseException) -> bool:
    from distributed import KilledWorker

    return isinstance(error, KilledWorker)
