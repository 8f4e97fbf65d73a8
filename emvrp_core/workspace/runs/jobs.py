"""Runs in the background, sharing the cores fairly between their owners."""

import itertools
import logging
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from threading import Condition, Event, Thread
from time import monotonic

from emvrp_core.model.errors import InputError
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance
from emvrp_core.solvers.contract import Progress, Report
from emvrp_core.solvers.settings import Settings, available_cores
from emvrp_core.workspace.runs.run import Run
from emvrp_core.workspace.runs.warm_up import warm_up

Solve = Callable[[Instance, Settings, Report, Event], Front]

SECONDS_BETWEEN_SAVES = 2.0
_SHARE_OF_TIME_FOR_SAVING = 0.05
# All that a solver's thread pool says when Python is on its way out, as after Ctrl-C.
_SHUTTING_DOWN = "cannot schedule new futures after"


@dataclass(frozen=True, eq=False)
class Job:
    """`save` is called whenever the run holds something new that is worth keeping."""

    owner: str
    run: Run
    instance: Instance
    settings: Settings
    save: Callable[[], None]


class JobQueue:
    """As many owners solve at once as there are cores; whoever has had least goes next."""

    scheduler: str | None = None

    def __init__(self, cores: int | None = None, solve: Solve = warm_up.solve) -> None:
        self._cores, self._solve = cores or available_cores(), solve
        self._changed = Condition()
        self._waiting: list[Job] = []
        self._running: list[Job] = []
        self._turns = itertools.count(1)
        self._last_turn: dict[str, int] = {}

    @property
    def _slots(self) -> int:
        return max(2, self._cores)  # two methods side by side, even on one core

    def get_ready(self) -> None:
        warm_up.begin()

    @property
    def crowded(self) -> bool:
        """Whether any run is waiting for a core."""
        return bool(self._waiting)

    def submit(self, *jobs: Job) -> None:
        with self._changed:
            self._waiting += jobs
            self._start_due()

    def stop(self, *runs: Run) -> None:
        """A run that is still waiting ends at once; the others end with what they have."""
        with self._changed:
            for run in runs:
                run.stop.set()
                if run.status == "running":
                    run.message = "Stopping"
            dropped = [job for job in self._waiting if job.run.stop.is_set()]
            for job in dropped:
                self._waiting.remove(job)
                job.run.end("stopped")
            self._start_due()
        for job in dropped:
            job.save()

    def wait(self, *runs: Run, timeout: float | None = None) -> bool:
        """Block until these runs have ended and are saved."""
        with self._changed:
            return self._changed.wait_for(
                lambda: not any(job.run in runs for job in self._waiting + self._running), timeout
            )

    def _start_due(self) -> None:
        while (job := self._next()) is not None:
            self._waiting.remove(job)
            self._running.append(job)
            self._last_turn[job.owner] = next(self._turns)
            job.run.message, job.run.status = "Starting", "running"
            Thread(target=self._work, args=(job, self._with_share(job)), daemon=True).start()
        for ahead, waiting in enumerate(self._in_turn()):
            place = f"number {ahead + 1}" if ahead else "next"
            waiting.run.message = f"Waiting for a free core: {place} in line"
        present = {job.owner for job in self._waiting + self._running}
        self._last_turn = {o: turn for o, turn in self._last_turn.items() if o in present}
        self._changed.notify_all()

    def _in_turn(self) -> list[Job]:
        held = Counter(job.owner for job in self._running)
        return sorted(self._waiting, key=lambda j: (held[j.owner], self._last_turn.get(j.owner, 0)))

    def _next(self) -> Job | None:
        if not self._waiting:
            return None
        job, owners = self._in_turn()[0], {job.owner for job in self._running}
        # Without this, one planner's many long runs would keep everyone else waiting.
        newcomer = job.owner not in owners and len(owners) < self._slots
        return job if newcomer or len(self._running) < self._slots else None

    def _with_share(self, job: Job) -> Settings:
        """A run with company gets its share of the cores, unless that would alter a repeat."""
        settings = job.settings
        share = max(1, self._cores // len(self._running + self._waiting))
        free_to_choose = settings.workers is None and settings.iterations is None
        if free_to_choose and share < self._cores and settings.method in ("auto", "search"):
            return replace(settings, workers=share)
        return settings

    def _work(self, job: Job, settings: Settings) -> None:
        try:
            _execute(job, settings, self._solve)
            job.save()
        finally:
            with self._changed:
                self._running.remove(job)
                self._start_due()


def _execute(job: Job, settings: Settings, solve: Solve) -> None:
    run = job.run
    try:
        run.front = solve(job.instance, settings, _Reporter(job), run.stop)
    except InputError as error:
        if run.stop.is_set():
            run.end("stopped")
        else:
            run.end("failed", str(error))
    except MemoryError:
        run.end("failed", "There is not enough memory. Split the work by region or by day.")
    except Exception as error:
        if str(error).startswith(_SHUTTING_DOWN):
            run.end("interrupted")
            return
        logging.getLogger(__name__).exception("A run of %s failed", run.method)
        run.end(
            "failed",
            f"The method {run.method} met an internal error ({type(error).__name__}). "
            "Try another method; the server's log has the details.",
        )
    else:
        run.end("stopped" if run.stop.is_set() and not run.front.proven else "done")


class _Reporter:
    """Passes progress on to the run, and saves its first front at once and later ones in time."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._saved: Front | None = None
        self._save_at = 0.0

    def __call__(self, progress: Progress) -> None:
        run = self._job.run
        run.fraction = min(1.0, max(0.0, progress.fraction))
        if not run.stop.is_set():
            run.message = progress.message
        if progress.front and progress.front.plans:
            run.front = progress.front
        if run.front is not self._saved and (began := monotonic()) >= self._save_at:
            self._saved = run.front
            self._job.save()
            pause = (monotonic() - began) / _SHARE_OF_TIME_FOR_SAVING
            self._save_at = began + max(SECONDS_BETWEEN_SAVES, pause)
