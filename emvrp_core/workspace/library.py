"""All the work of one server: what is open in memory, the store behind it, and the runs."""

import atexit
import logging
import re
import shutil
import time
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from threading import Lock, RLock
from typing import Any
from weakref import WeakValueDictionary

from emvrp_core import paths
from emvrp_core.model.instance import Instance
from emvrp_core.workspace.runs.jobs import JobQueue
from emvrp_core.workspace.scenario import Scenario
from emvrp_core.workspace.storage.database import Database, StoreError
from emvrp_core.workspace.storage.project_file import read_project
from emvrp_core.workspace.storage.store import DeletedElsewhere, SavedWork, WorkStore
from emvrp_core.workspace.work import BASE_NAME, Workspace

STORE_NAME = "work.sqlite"


class Library:
    """A workspace stays in memory while a page or a run uses it, or while it cannot be saved."""

    def __init__(self, home: Path, jobs: JobQueue | None = None) -> None:
        self.database = Database(home / STORE_NAME)
        self._store, self.jobs = WorkStore(self.database), jobs or JobQueue()
        self._open: WeakValueDictionary[str, Workspace] = WeakValueDictionary()
        self._unsaved: set[Workspace] = set()
        self._lock = RLock()

    def create(
        self,
        instance: Instance,
        notes: Iterable[str] = (),
        *,
        after: Workspace | None = None,
        values: Mapping[str, Any] | None = None,
    ) -> Workspace:
        """New work, which is not saved or listed until something in it changes.

        It has the preferences of the work that it comes `after`, and its scenario these `values`.
        """
        work = self._empty(instance.name.strip() or "Unnamed")
        work.current = Scenario(work, BASE_NAME, instance, tuple(notes), values=dict(values or {}))
        work.preferences.values = after.preferences.values if after else {}
        work.scenarios = (work.current,)
        self._open[work.id] = work
        return work

    def import_project(self, data: bytes, source: str) -> Workspace:
        """Always as new work, so that an upload overwrites nothing."""
        work = self._empty(source)
        read_project(work, data, source)
        self._open[work.id] = work
        work.changed()
        return work

    def in_memory(self, id: str) -> Workspace | None:
        return self._open.get(id)

    def open(self, id: str) -> Workspace | None:
        """The work at an address, as last changed by any server. May raise StoreError."""
        if not re.fullmatch(r"[0-9a-f]{32}", id):
            return None
        if (work := self._open.get(id)) and not self._outdated(work):
            return work
        saved = self._empty(id, id)
        if not self._store.load(saved):
            return None
        with self._lock:
            if (meanwhile := self._open.get(id)) and meanwhile is not work:
                return meanwhile
            self._unsaved -= {work}
            self._open[id] = saved
        return saved

    def entries(self, among: Collection[str] | None = None) -> list[SavedWork]:
        """All saved work, or that with these ids, newest first. May raise StoreError."""
        return self._store.entries(among)

    def delete(self, id: str) -> None:
        """May raise StoreError, and then nothing is deleted."""
        work = self._open.get(id) or self._empty(id, id)
        with work.saving:
            self._store.delete(id)
            work.deleted = True
        self._open.pop(id, None)
        self._unsaved.discard(work)
        for scenario in work.scenarios:
            scenario.stop()
        shutil.rmtree(self.database.path.parent / "experiments" / work.id, ignore_errors=True)

    def save_again(self) -> None:
        for work in list(self._unsaved):
            self._save(work)

    def save_anew(self, work: Workspace) -> None:
        """Put back work that the store no longer holds."""
        with work.saving:
            if work.deleted_elsewhere:
                work.revision = 0
            self._save(work)

    def start_new_store(self) -> Path:
        """Set a damaged store aside, and save the open work in a new one. May raise StoreError."""
        kept = self.database.set_aside()
        for work in self._works():
            with work.saving:
                work.revision = 0
        self.save_again()
        return kept

    def close(self, patience: float = 3.0) -> None:
        """Stop every run, and save what it has found."""
        scenarios = [s for work in self._works() for s in work.scenarios if s.running]
        for scenario in scenarios:
            scenario.stop()
        deadline = time.monotonic() + patience
        for scenario in scenarios:
            if not scenario.wait(max(0.0, deadline - time.monotonic())):
                scenario.owner.save()
        self.save_again()

    def _works(self) -> list[Workspace]:
        return [work for reference in self._open.valuerefs() if (work := reference())]

    def _empty(self, name: str, id: str = "") -> Workspace:
        return Workspace(name, self.jobs, self._save, id)

    def _outdated(self, work: Workspace) -> bool:
        try:
            with work.saving:
                stored = self._store.revision(work.id)
                if stored is None:  # changes that could not be saved must stay within reach
                    return work.revision > 0 and not work.problem
                return stored != work.revision and not work.running
        except StoreError:
            return False

    def _save(self, work: Workspace) -> None:
        with work.saving:
            if work.deleted:
                return
            try:
                self._store.save(work)
            except StoreError as error:
                work.problem = str(error)
                work.deleted_elsewhere = isinstance(error, DeletedElsewhere)
            except Exception as fault:  # failing to save must not end a run or a page as well
                logging.getLogger(__name__).exception("Saving failed")
                work.problem = f"Saving failed ({type(fault).__name__}); the log has the details."
            else:
                work.problem, work.deleted_elsewhere = "", False
            (self._unsaved.add if work.problem else self._unsaved.discard)(work)


_libraries: dict[Path, Library] = {}
_choosing = Lock()


def library(jobs: JobQueue | None = None) -> Library:
    """The one library of this process for the user's home folder. The first call sets `jobs`."""
    home = paths.home()
    with _choosing:
        if home not in _libraries:
            _libraries[home] = Library(home, jobs)
            atexit.register(_libraries[home].close)
        return _libraries[home]
