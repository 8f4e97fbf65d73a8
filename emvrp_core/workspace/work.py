"""A workspace: one planner's scenarios, saved as they change."""

import itertools
import secrets
from collections.abc import Callable, Iterable
from threading import RLock

from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Instance
from emvrp_core.workspace.kept import HoldsValues, Preferences
from emvrp_core.workspace.runs.jobs import JobQueue
from emvrp_core.workspace.scenario import Scenario, clean_name

BASE_NAME = "Base case"
MAX_SCENARIOS = 100


class Workspace(HoldsValues):
    """`id` is unguessable: on a shared server, knowing it is the only way in.

    `problem` says why the latest change is not saved, and is empty when all is well. `current`
    is the scenario that was last selected, on which a new tab opens.
    """

    current: Scenario

    def __init__(
        self, name: str, jobs: JobQueue, save: Callable[["Workspace"], None], id: str = ""
    ) -> None:
        self.id = id or secrets.token_hex(16)
        self.name = clean_name(name)
        self.jobs = jobs
        self.scenarios: tuple[Scenario, ...] = ()
        self.values = {}
        self.preferences = Preferences(self.changed)
        self.touched = False
        self.on_first_change: Callable[[Workspace], object] | None = None
        self.problem = ""
        self.revision = 0
        self.deleted = False
        self.deleted_elsewhere = False
        self.saving = RLock()
        self._save = save
        self._lock = RLock()

    def save(self) -> None:
        self.touched = True
        self._save(self)

    def changed(self) -> None:
        """For the planner's own changes, which unlike a run's are made on a page."""
        self.save()
        announce, self.on_first_change = self.on_first_change, None
        if announce:
            announce(self)

    @property
    def running(self) -> bool:
        return any(scenario.running for scenario in self.scenarios)

    def rename(self, name: str) -> None:
        self.name = clean_name(name)
        self.changed()

    def scenario(self, id: str | None) -> Scenario | None:
        return next((scenario for scenario in self.scenarios if scenario.id == id), None)

    def parent_of(self, scenario: Scenario) -> Scenario | None:
        return self.scenario(scenario.parent)

    def select(self, scenario: Scenario) -> None:
        with self._lock:
            if scenario is self.current or scenario not in self.scenarios:
                return
            self.current = scenario
        self.changed()

    def add_variant(
        self,
        parent: Scenario,
        name: str,
        instance: Instance,
        change: str,
        notes: Iterable[str] = (),
    ) -> Scenario:
        with self._lock:
            if len(self.scenarios) >= MAX_SCENARIOS:
                raise InputError(
                    f"This work has {MAX_SCENARIOS} scenarios, which is the limit. Delete some."
                )
            known_parent = parent if parent in self.scenarios else self.scenarios[0]
            name = self.free_name(name)
            variant = Scenario(self, name, instance, tuple(notes), known_parent.id, change)
            variant.values = parent.values
            self.scenarios = (*self.scenarios, variant)
        self.changed()
        return variant

    def remove(self, scenario: Scenario) -> None:
        with self._lock:
            if (parent := self.parent_of(scenario)) is None:
                return
            for child in self.scenarios:
                if child.parent == scenario.id:
                    child.parent = parent.id
                    child.change = "; ".join(filter(None, (scenario.change, child.change)))
            if self.current is scenario:
                self.current = parent
            self.scenarios = tuple(other for other in self.scenarios if other is not scenario)
        scenario.stop()
        self.changed()

    def free_name(self, name: str, scenario: Scenario | None = None) -> str:
        """`name`, numbered if another scenario than this one has it."""
        name = clean_name(name)
        taken = {other.name for other in self.scenarios if other is not scenario}
        numbered = (f"{name} ({number})" for number in itertools.count(2))
        return next(free for free in itertools.chain([name], numbered) if free not in taken)
