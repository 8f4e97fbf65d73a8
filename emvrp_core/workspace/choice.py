"""The plan that a planner has settled on, and their way of choosing one."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any

from emvrp_core.analysis.choose import RULES, Targets, front_figures, meeting, pick
from emvrp_core.model.evaluator import score_plans
from emvrp_core.model.front import Front, Unserved
from emvrp_core.model.instance import Instance
from emvrp_core.model.plan import Plan, Route
from emvrp_core.model.rules import known_part

# The keys of a scenario's values.
RULE, TARGETS, LATE_PRICE = "rule", "targets", "late_price"
# One more rule: the cheapest plan that meets the targets.
WITHIN_TARGETS = "within-targets"


@dataclass(frozen=True)
class Chosen:
    """Plan number `index` of front number `front`; an adjusted plan has neither."""

    plan: Plan
    front: int | None = None
    index: int | None = None
    unserved: tuple[Unserved, ...] = ()

    @property
    def adjusted(self) -> bool:
        return self.index is None


@dataclass(frozen=True)
class Preference:
    """A way of choosing, which outlasts any one front."""

    rule: str = "recommended"
    targets: Targets = field(default_factory=Targets)
    late_price: float | None = None

    @classmethod
    def saved(cls, values: Mapping[str, Any]) -> "Preference":
        """From a scenario's values. They can come from a file, so nonsense counts as unset."""
        rule, limits = values.get(RULE), _mapping(values.get(TARGETS))
        return cls(
            rule if rule in (*RULES, WITHIN_TARGETS) else cls.rule,
            Targets(**{f.name: _amount(limits.get(f.name)) for f in fields(Targets)}),
            _amount(values.get(LATE_PRICE)),
        )


def _mapping(value: object) -> Mapping[str, object]:
    return value if isinstance(value, dict) else {}


def _amount(value: object) -> float | None:
    return value if isinstance(value, int | float) and 0 <= value < math.inf else None


def at(fronts: Sequence[Front], front: int, index: int) -> Chosen | None:
    if not (0 <= front < len(fronts) and 0 <= index < len(fronts[front].plans)):
        return None
    return Chosen(fronts[front].plans[index], front, index, fronts[front].unserved)


def find(fronts: Sequence[Front], plan: Plan) -> Chosen | None:
    for number, front in enumerate(fronts):
        for index, other in enumerate(front.plans):
            if other.energy == plan.energy and other.routes == plan.routes:
                return at(fronts, number, index)
    return None


def by_rule(
    instance: Instance, merged: Front, fronts: Sequence[Front], values: Mapping[str, Any]
) -> Chosen | None:
    """The plan that the way of choosing saved in `values` prefers. `merged` is all the fronts."""
    preference = Preference.saved(values)
    # A plan that meets a target can be beaten by one that does not, and so be missing in `merged`.
    meeting_all = zip(fronts, wanted(instance, fronts, preference.targets) or (), strict=False)
    if plans := tuple(front.plans[index] for front, met in meeting_all for index in met):
        merged = replace(merged, plans=plans)
    return find(fronts, merged.plans[position(instance, merged, preference)])


def position(instance: Instance, front: Front, preference: Preference) -> int:
    """Targets narrow the plans that the rule picks from, unless no plan meets them."""
    (among,) = wanted(instance, [front], preference.targets) or [[]]
    rule = rule_in_force(instance, [front], preference)
    rule = "cheapest" if rule == WITHIN_TARGETS else rule
    return pick(front, rule, instance, preference.late_price, among=among or None)


def rule_in_force(instance: Instance, fronts: Sequence[Front], preference: Preference) -> str:
    """The cheapest plan within the targets will do only while they limit lateness and are met."""
    rule, targets = preference.rule, preference.targets
    if rule == WITHIN_TARGETS and not (
        targets.limits.keys() - {"vehicles"} and any(wanted(instance, fronts, targets) or ())
    ):
        return "recommended"
    return rule


def wanted(instance: Instance, fronts: Sequence[Front], targets: Targets) -> list[list[int]] | None:
    """For each front, the positions of the plans that meet the targets; None without targets.

    No target is met by leaving out more stops than another front does.
    """
    if not targets.limits:
        return None
    fewest = min(len(front.unserved) for front in fronts)
    return [
        meeting(front_figures(instance, front), targets) if len(front.unserved) == fewest else []
        for front in fronts
    ]


def adjusted(instance: Instance, routes: Iterable[Route], front: Front | None) -> Chosen:
    """The stops that `front` leaves out stay excused, unless these routes visit them."""
    known, _ = known_part(instance, list(routes))
    visited = {stop for route in known for stop in route.stops}
    unserved = tuple(stop for stop in (front.unserved if front else ()) if stop.id not in visited)
    return Chosen(score_plans(instance, [known])[0], unserved=unserved)
