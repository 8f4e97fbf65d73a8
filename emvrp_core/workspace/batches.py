"""A workspace's experiment, run in the background and private like the rest of its work."""

import logging
from pathlib import Path
from threading import BoundedSemaphore, Event, Lock, Thread
from weakref import WeakValueDictionary

from emvrp_core import paths
from emvrp_core.analysis.experiments.batch import run_batch
from emvrp_core.analysis.experiments.design import Experiment
from emvrp_core.analysis.experiments.folder import Folder
from emvrp_core.analysis.experiments.pools import cluster_pool, local_pool
from emvrp_core.analysis.experiments.results import CaseResults, results_of
from emvrp_core.analysis.experiments.runs import Record
from emvrp_core.model.errors import InputError
from emvrp_core.solvers.contract import Progress
from emvrp_core.solvers.settings import available_cores
from emvrp_core.workspace.work import Workspace

# Even a worker that yields the processor takes memory.
MAX_BATCHES = max(4, available_cores())
_room = BoundedSemaphore(MAX_BATCHES)


class Batch:
    """Written by its own thread, read by any page. `error` says why it ended early."""

    def __init__(self, work: Workspace, folder: Folder) -> None:
        self.experiment: Experiment | None = None
        self.progress, self.error, self.running = Progress(0.0, ""), "", False
        self._work, self._folder = work, folder
        self._records: dict[str, Record] = {}
        self._results: list[CaseResults] | None = None
        self._stop, self._lock = Event(), Lock()
        try:
            if experiment := folder.load_design():
                self.experiment, self._records = experiment, folder.load_runs(experiment)
        except InputError as error:
            self.error = str(error)

    @property
    def done(self) -> int:
        return len(self._records)

    def results(self) -> list[CaseResults]:
        """Of the runs that had ended when the batch last came to rest."""
        with self._lock:
            if self.running or self.experiment is None:
                return []
            if self._results is None:
                self._results = results_of(self.experiment, self._records)
            return self._results

    def start(self, experiment: Experiment, *, shared: bool) -> None:
        """Runs that are saved already are not made again. A double click starts one batch.

        On a `shared` server it gets one worker, which yields to every planner's runs.
        """
        with self._lock:
            if self.running:
                return
            if not _room.acquire(blocking=False):
                raise InputError(
                    f"This server is running {MAX_BATCHES} experiments, which is its limit. "
                    "Try again when one has ended."
                )
            self.progress, self.error, self.running = Progress(0.0, "Getting ready"), "", True
            self._stop.clear()
            Thread(target=self._run, args=(experiment, shared), daemon=True).start()
        self._work.changed()  # gives untouched work an address to come back to

    def stop(self) -> None:
        self._stop.set()

    def _run(self, experiment: Experiment, shared: bool) -> None:
        try:
            records = self._folder.load_runs(experiment)
            self._folder.save_design(experiment)
            self.experiment, self._records = experiment, records
            if scheduler := self._work.jobs.scheduler:
                pool = cluster_pool(scheduler)
            else:
                pool = local_pool(1 if shared else available_cores(), background=shared)
            run_batch(experiment, self._folder, records, pool, self._hear, self._stop)
        except InputError as error:
            self.error = str(error)
        except Exception as fault:
            logging.getLogger(__name__).exception("An experiment failed")
            self.error = f"The experiment met a fault ({type(fault).__name__}). Try to resume it."
        finally:
            _room.release()
            with self._lock:
                self._results, self.running = None, False

    def _hear(self, progress: Progress) -> None:
        self.progress = progress
        if self._work.deleted:
            self.stop()


_open: WeakValueDictionary[Path, Batch] = WeakValueDictionary()
_opening = Lock()


def batch_of(work: Workspace) -> Batch:
    """The same object for as long as a page or its own thread holds it."""
    path = paths.home() / "experiments" / work.id
    batch = _open.get(path) or Batch(work, Folder(path))
    with _opening:
        return _open.setdefault(path, batch)
