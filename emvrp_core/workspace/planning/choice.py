"""The plan that a planner has settled on."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from emvrp_core.analysis.choose import pick
from emvrp_core.model.evaluator import score_plans
from emvrp_core.model.front import Front, Unserved
from emvrp_core.model.instance import Instance
from emvrp_core.model.plan import Plan, Route
from emvrp_core.model.rules import known_part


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


def balanced(merged: Front, fronts: Sequence[Front]) -> Chosen | None:
    return find(fronts, merged.plans[pick(merged, "balanced")])


def adjusted(instance: Instance, routes: Iterable[Route], front: Front | None) -> Chosen:
    """The stops that `front` leaves out stay excused, unless these routes visit them."""
    known, _ = known_part(instance, list(routes))
    visited = {stop for route in known for stop in route.stops}
    unserved = tuple(stop for stop in (front.unserved if front else ()) if stop.id not in visited)
    return Chosen(score_plans(instance, [known])[0], unserved=unserved)
