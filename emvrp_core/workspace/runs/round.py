"""The runs that were started together, the earlier ones beside them, and the planner's choice."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance
from emvrp_core.model.plan import Route
from emvrp_core.workspace import choice
from emvrp_core.workspace.choice import Chosen
from emvrp_core.workspace.runs import merging
from emvrp_core.workspace.runs.run import Run, new_id

MOST_FRONTS_SHOWN = 6


@dataclass(eq=False)
class Round:
    """One start, on the data with this planning fingerprint.

    `earlier` are the runs that were shown at the start, and `picked_before` is the plan that had
    been picked by hand then. `unscored` is an adjusted plan that waits for its data to return.
    """

    fingerprint: str
    runs: tuple[Run, ...]
    started: float = field(default_factory=time.time)
    choice: Chosen | None = None
    id: str = field(default_factory=new_id)
    earlier: tuple[Run, ...] = ()
    picked_before: tuple[Route, ...] | None = None
    unscored: tuple[Route, ...] | None = None
    _known: dict[str, Any] = field(default_factory=dict, init=False, repr=False)

    @property
    def active(self) -> bool:
        return any(run.active for run in self.runs)

    @property
    def has_result(self) -> bool:
        found = any(run.front for run in self.runs)
        return not self.active and (found or bool(self.choice) or self.unscored is not None)

    @property
    def shown_runs(self) -> tuple[Run, ...]:
        """Those with a front, of this round or earlier, that a planner can choose from."""
        if self.active:
            return _side_by_side(self.runs, self.earlier)
        known = self._known
        if "runs" not in known:
            known["runs"] = _side_by_side(self.runs, self.earlier)
        return known["runs"]

    @property
    def fronts(self) -> tuple[Front, ...]:
        return tuple(run.front for run in self.shown_runs if run.front)

    @property
    def front(self) -> Front | None:
        """All the fronts as one."""
        if self.active:
            return merging.merged(self.fronts)
        known = self._known
        if "front" not in known:
            known["front"] = merging.merged(self.fronts)
        return known["front"]

    def attach(self, instance: Instance) -> None:
        """Fit an ended round to an instance of its planning fingerprint."""
        for run in (*self.runs, *self.earlier):
            if run.front and run.front.instance_fingerprint != instance.fingerprint:
                run.front = replace(run.front, instance_fingerprint=instance.fingerprint)
                self._known = {}
        if (routes := self.unscored) is not None:
            self.choice, self.unscored = choice.adjusted(instance, routes, self.front), None

    def picked(self, instance: Instance) -> Chosen | None:
        """The plan picked by hand, in this round or before it."""
        if self.choice or self.picked_before is None:
            return self.choice
        known = self._known
        if "picked" not in known:
            known["picked"] = self._successor(instance, self.picked_before)
        return known["picked"]

    def by_rule(self, instance: Instance, values: Mapping[str, Any]) -> Chosen | None:
        known = self._known.get("by rule")
        if known is None or known[0] is not instance or known[1] is not values:
            front = self.front
            found = choice.by_rule(instance, front, self.fronts, values) if front else None
            known = self._known["by rule"] = instance, values, found
        return known[2]

    def _successor(self, instance: Instance, routes: tuple[Route, ...]) -> Chosen | None:
        """A plan that is as good on both counts, or else the same one, if it is still sound."""
        before = choice.adjusted(instance, routes, self.front)
        excused = [stop.id for stop in before.unserved]
        if self.front is None or evaluate(instance, before.plan, unserved=excused).violations:
            return None
        serves_more = len(before.unserved) < len(self.front.unserved)
        better = None if serves_more else merging.matching(self.front, before.plan)
        return choice.find(self.fronts, better or before.plan) or before


def _side_by_side(runs: Sequence[Run], earlier: Sequence[Run]) -> tuple[Run, ...]:
    """A new run takes the place of the earlier one of its kind, unless that had a better plan."""
    new = [_continued(run, earlier) for run in runs if run.front]
    shown = list(new)
    for old in earlier:
        fronts = [run.front for run in shown if run.front]
        replaced = any(_kind(run) == _kind(old) for run in shown)
        if old.front and (not replaced or merging.improves_on(old.front, fronts)):
            shown.append(old)
    while len(shown) > max(MOST_FRONTS_SHOWN, len(new)) and (spare := _spare(shown, len(new))):
        shown.remove(spare)
    kinds = [_kind(run) for run in (*earlier, *runs)]
    return tuple(sorted(shown, key=lambda run: kinds.index(_kind(run))))


def _continued(run: Run, earlier: Sequence[Run]) -> Run:
    """Searches add to one another; the paper's methods show just what their parameters gave."""
    front = run.front
    for old in earlier:
        if front and old.front and _kind(old) == _kind(run) and _kind(run)[0] == "search":
            front = merging.continued(front, old.front)
    return run if front is run.front else replace(run, front=front)


def _spare(shown: Sequence[Run], new: int) -> Run | None:
    for old in reversed(shown[new:]):
        others = [run.front for run in shown if run.front and run is not old]
        if old.front and not merging.improves_on(old.front, others):
            return old
    return None


def _kind(run: Run) -> tuple[str, float | None]:
    return "search" if run.method == "auto" else run.method, run.parameters.get("max_vehicles")
