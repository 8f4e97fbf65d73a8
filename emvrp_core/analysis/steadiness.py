"""How reluctant a new solve is to give a stop to another vehicle."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from emvrp_core.analysis.moves import vehicle_of
from emvrp_core.model.instance import Instance
from emvrp_core.model.plan import Plan, Route
from emvrp_core.solvers.settings import Steadiness


class Level(NamedTuple):
    """A move must save `price` times the plan's cost per stop. `most` holds for one new order."""

    title: str
    price: float
    most: int | None


LEVELS = {
    "firm": Level("Move only what must move", 20.0, 0),
    "steady": Level("Steady", 0.5, 5),
    "flexible": Level("Flexible", 0.1, None),
    "free": Level("Free", 0.0, None),
}
DEFAULT_LEVEL = "steady"


def move_price(instance: Instance, plan: Plan, level: str = DEFAULT_LEVEL) -> float:
    """In the objective's units, so that a level means the same on every day."""
    served = len(vehicle_of(plan.routes)) or len(instance.customers)
    return LEVELS[level].price * plan.cost / served


def steadiness(
    instance: Instance, plan: Plan, level: str = DEFAULT_LEVEL, *, limited: bool = False
) -> Steadiness | None:
    """Around `plan`, which may be for an earlier state of the day.

    If `limited`, the level's `most` holds, plus one for each further stop without a vehicle.
    """
    usual = usual_vehicles(instance, plan)
    if not (usual and LEVELS[level].price):
        return None
    most = LEVELS[level].most if limited else None
    if most:
        most += max(0, len(instance.customers) - len(usual) - 1)
    return Steadiness(usual, move_price(instance, plan, level), most)


def usual_vehicles(instance: Instance, plan: Plan) -> dict[str, str]:
    """Of the stops that the instance still has, and that can stay where they were."""
    stops, vehicles = instance.customer_index, instance.vehicle_index
    return {s: v for s, v in vehicle_of(plan.routes).items() if s in stops and v in vehicles}


def moved_stops(usual: Mapping[str, str], routes: Sequence[Route]) -> int:
    """How many stops these routes serve with another vehicle than the usual one."""
    return sum(usual.get(stop, id) != id for stop, id in vehicle_of(routes).items())
