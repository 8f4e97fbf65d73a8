"""One version of the day: its instance, its runs and the plan chosen for it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from threading import RLock
from typing import Any, Protocol

from emvrp_core.model.errors import InputError
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance
from emvrp_core.model.plan import Plan, Route
from emvrp_core.solvers.settings import Settings
from emvrp_core.workspace import choice
from emvrp_core.workspace.choice import Chosen
from emvrp_core.workspace.kept import HoldsValues, Preferences
from emvrp_core.workspace.planning_fingerprint import planning_fingerprint
from emvrp_core.workspace.runs.carrying import next_round
from emvrp_core.workspace.runs.jobs import Job, JobQueue
from emvrp_core.workspace.runs.round import Round
from emvrp_core.workspace.runs.run import Run, new_id

EARLIER_ROUNDS_KEPT = 3
LONGEST_NAME = 120


class Owner(Protocol):
    """What a scenario needs from its workspace."""

    id: str
    name: str
    jobs: JobQueue
    preferences: Preferences

    def get(self, key: str, default: Any = None) -> Any: ...

    def put(self, key: str, value: Any) -> None: ...

    def save(self) -> None: ...

    def changed(self) -> None: ...

    def parent_of(self, scenario: "Scenario") -> "Scenario | None": ...

    def free_name(self, name: str, scenario: "Scenario | None" = None) -> str: ...


def clean_name(name: str) -> str:
    if not (cleaned := " ".join(name.split())[:LONGEST_NAME]):
        raise InputError("The name is empty. Type a name.")
    return cleaned


@dataclass(eq=False)
class Scenario(HoldsValues):
    """Fields are replaced whole, never changed in place, so that reading needs no lock."""

    owner: Owner = field(repr=False)
    name: str
    instance: Instance = field(repr=False)
    notes: tuple[str, ...] = ()
    parent: str | None = None
    change: str = ""
    rounds: tuple[Round, ...] = field(default=(), repr=False)
    values: dict[str, Any] = field(default_factory=dict, repr=False)
    id: str = field(default_factory=new_id)
    _lock: RLock = field(default_factory=RLock, init=False, repr=False)

    def changed(self) -> None:
        self.owner.changed()

    def rename(self, name: str) -> None:
        self.name = self.owner.free_name(name, self)
        self.owner.changed()

    def replace_instance(self, instance: Instance, notes: Iterable[str] | None = None) -> None:
        """Results for other data stop being current, and stay on as a warm start."""
        with self._lock:
            if planning_fingerprint(instance) != planning_fingerprint(self.instance):
                self.stop()
            self.instance = instance
            self.notes = self.notes if notes is None else tuple(notes)
        self.owner.changed()

    @property
    def runs(self) -> tuple[Run, ...]:
        """Those of the latest start, unless the data has changed since."""
        latest = self.rounds[-1:]
        return latest[0].runs if latest and self._is_current(latest[0]) else ()

    @property
    def running(self) -> bool:
        return any(run.active for run in self.runs)

    def start(self, *settings: Settings) -> bool:
        """Start one run for each of the settings, unless some are under way already."""
        with self._lock:
            if self.running or not settings:
                return False
            round = next_round(self.instance, settings, self._shown)
            self.rounds = (*self._worth_keeping(), round)
            self.owner.jobs.submit(
                *(
                    Job(self.owner.id, run, self.instance, each, self.owner.save)
                    for run, each in zip(round.runs, settings, strict=True)
                )
            )
        self.owner.changed()
        return True

    def solve_aside(self, instance: Instance, settings: Settings) -> Front:
        """Wait for a run that takes its turn like any other, but is neither shown nor saved."""
        run = Run.of(settings)
        self.owner.jobs.submit(Job(self.owner.id, run, instance, settings, lambda: None))
        self.owner.jobs.wait(run)
        if run.front is None or run.error:
            raise InputError(run.error or run.message)
        return run.front

    def show(self, front: Front) -> None:
        """Show just this front of the present data, which was found aside."""
        run = Run(front.method, front=front)
        run.end("done")
        with self._lock:
            self.stop()
            round = Round(planning_fingerprint(self.instance), (run,))
            self.rounds = (*self._worth_keeping(), round)
        self.owner.changed()

    def stop(self) -> None:
        self.owner.jobs.stop(*self._active_runs())

    def wait(self, timeout: float | None = None) -> bool:
        runs = [run for each in self.rounds for run in each.runs]
        return self.owner.jobs.wait(*runs, timeout=timeout)

    @property
    def results(self) -> tuple[Round, ...]:
        """The ended rounds for the present data, newest first. The first is the one shown."""
        instance = self.instance
        fingerprint = planning_fingerprint(instance)
        ended = [r for r in reversed(self.rounds) if r.has_result and r.fingerprint == fingerprint]
        for round in ended:
            round.attach(instance)
        return tuple(ended)

    def bring_back(self, earlier: Round) -> None:
        with self._lock:
            if self.running or earlier not in self.results:
                return
            self.rounds = (*(r for r in self.rounds if r is not earlier), earlier)
        self.owner.changed()

    @property
    def shown_runs(self) -> tuple[Run, ...]:
        """The run behind each of `fronts`."""
        return shown.shown_runs if (shown := self._shown) else ()

    @property
    def fronts(self) -> tuple[Front, ...]:
        return shown.fronts if (shown := self._shown) else ()

    @property
    def front(self) -> Front | None:
        return shown.front if (shown := self._shown) else None

    @property
    def stale(self) -> bool:
        return not self.fronts and any(r.fronts and not self._is_current(r) for r in self.rounds)

    @property
    def warm_start(self) -> Front | None:
        if own := self.front or next((r.front for r in reversed(self.rounds) if r.fronts), None):
            return own
        return parent.warm_start if (parent := self.owner.parent_of(self)) else None

    @property
    def chosen(self) -> Chosen | None:
        if (shown := self._shown) is None:
            return None
        return shown.picked(self.instance) or shown.by_rule(self.instance, self.values)

    @property
    def picked_by_hand(self) -> bool:
        return (shown := self._shown) is not None and shown.picked(self.instance) is not None

    def choose_by_rule(self) -> None:
        """Let go of the plan that was picked by hand, also for the runs that are under way."""
        with self._lock:
            if not self.fronts:
                return
            for round in (*self.results[:1], *(r for r in self.rounds if r.active)):
                round.choice = round.picked_before = None
        self.owner.changed()

    def choose(self, index: int, front: int = 0) -> None:
        """A click on a chart that is out of date may name no plan; it changes nothing."""
        if shown := self._shown:
            self._settle(shown, choice.at(shown.fronts, int(front), int(index)))

    def choose_plan(self, plan: Plan) -> None:
        if (shown := self._shown) and (found := choice.find(shown.fronts, plan)):
            self._settle(shown, found)
        else:
            self.adjust(plan.routes)

    def adjust(self, routes: Iterable[Route]) -> None:
        with self._lock:
            shown = self._shown or Round(planning_fingerprint(self.instance), ())
            if shown not in self.rounds:
                self.rounds = (shown, *self.rounds)
            self._settle(shown, choice.adjusted(self.instance, routes, shown.front))

    def _settle(self, shown: Round, chosen: Chosen | None) -> None:
        if chosen is not None and chosen != shown.choice:
            shown.choice = chosen
            self.owner.changed()

    @property
    def _shown(self) -> Round | None:
        return next(iter(self.results), None)

    def _is_current(self, round: Round) -> bool:
        return round.fingerprint == planning_fingerprint(self.instance)

    def _active_runs(self) -> list[Run]:
        return [run for each in self.rounds for run in each.runs if run.active]

    def _worth_keeping(self) -> list[Round]:
        recent = [r for r in self.rounds if r.has_result or r.active][-EARLIER_ROUNDS_KEPT:]
        shown = self._shown
        return [r for r in self.rounds if r in recent or r is shown]
