"""The plan that a planner has settled on, and their way of choosing one."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from emvrp_core.analysis.choose import RULES, Targets, front_figures, meeting, pick
from emvrp_core.model.evaluator import score_plans
from emvrp_core.model.front import Front, Unserved
from emvrp_core.model.instance import Instance
from emvrp_core.model.plan import Plan, Route
from emvrp_core.model.rules import known_part

# The keys of a scenario's values.
RULE, TARGETS, LATE_PRICE = "rule", "targets", "late_price"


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
            rule if rule in RULES else cls.rule,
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
    return find(fronts, merged.plans[position(instance, merged, Preference.saved(values))])


def position(instance: Instance, front: Front, preference: Preference) -> int:
    """Targets narrow the plans that the rule picks from, unless no plan meets them."""
    among = wanted(instance, front, preference.targets) or None
    return pick(front, preference.rule, instance, preference.late_price, among=among)


def wanted(instance: Instance, front: Front, targets: Targets) -> list[int] | None:
    """The positions of the plans that meet the targets; None while there are no targets."""
    return meeting(front_figures(instance, front), targets) if targets.limits else None


def adjusted(instance: Instance, routes: Iterable[Route], front: Front | None) -> Chosen:
    """The stops that `front` leaves out stay excused, unless these routes visit them."""
    known, _ = known_part(instance, list(routes))
    visited = {stop for route in known for stop in route.stops}
    unserved = tuple(stop for stop in (front.unserved if front else ()) if stop.id not in visited)
    return Chosen(score_plans(instance, [known])[0], unserved=unserved)
