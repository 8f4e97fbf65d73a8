"""How two plans differ, and which plans of a front answer another."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import NamedTuple

from emvrp_core.analysis.moves import vehicle_of
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.front import EQUAL_WITHIN, Front
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.plan import Plan


@dataclass(frozen=True)
class Figures:
    """A plan's headline figures. `overdue` is plain time; `lateness` weighs it by priority.

    `cost` is the objective's value. `longest` and `shortest` are one vehicle's work, and `fuel`
    is by unit.
    """

    energy: float
    lateness: float
    overdue: float
    worst_overdue: float
    late_stops: int
    distance: float
    vehicles: int
    unserved: int
    _: KW_ONLY
    cost: float
    duration: float = 0.0
    longest: float = 0.0
    shortest: float = 0.0
    fuel: Mapping[str, float] = field(default_factory=dict)
    co2: float = 0.0
    money: float = 0.0
    estimated: bool = False


class Reassigned(NamedTuple):
    """A stop and its vehicle in each of two plans, by their labels."""

    id: str
    stop: str
    first: str
    second: str


UNSERVED, ABSENT = "(not served)", "(not in this scenario)"


def figures_of(instance: Instance, plans: Sequence[Plan]) -> list[Figures]:
    """For a few plans. `choose.front_figures` is much faster for a whole front."""
    return [_figures(instance, plan) for plan in plans]


def _figures(instance: Instance, plan: Plan) -> Figures:
    result = evaluate(instance, plan)
    overdue = [visit.overdue for visit in result.late_visits]
    work = [schedule.working for schedule in result.schedules]
    return Figures(
        energy=result.energy,
        lateness=result.lateness,
        overdue=sum(overdue),
        worst_overdue=max(overdue, default=0.0),
        late_stops=len(overdue),
        distance=result.distance,
        vehicles=len({route.vehicle for route in plan.routes}),
        unserved=len(instance.customers) - len(vehicle_of(plan.routes)),
        cost=result.cost,
        duration=result.duration,
        longest=max(work, default=0.0),
        shortest=min(work, default=0.0),
        fuel=result.fuel,
        co2=result.co2,
        money=result.money,
        estimated=result.estimated,
    )


def reassigned(first: tuple[Instance, Plan], second: tuple[Instance, Plan]) -> list[Reassigned]:
    """The stops that change vehicle, or that only one of the plans has or serves."""
    sides = [(instance, vehicle_of(plan.routes)) for instance, plan in (first, second)]
    stops = {stop.id: stop for instance, _ in sides for stop in instance.customers}
    changed = []
    for id, stop in stops.items():
        fates = [(id in instance.customer_index, served.get(id)) for instance, served in sides]
        if fates[0] != fates[1]:
            before, after = (_fate(instance, served, id) for instance, served in sides)
            changed.append(Reassigned(id, label(stop), before, after))
    return changed


def _fate(instance: Instance, served: dict[str, str], stop: str) -> str:
    if stop in served:
        return label(instance.vehicle(served[stop]))
    return UNSERVED if stop in instance.customer_index else ABSENT


def plans_beating(front: Front, plan: Plan) -> list[int]:
    """Positions of the plans that are worse than `plan` on neither cost, and better on one."""
    beating = []
    for position, other in enumerate(front.plans):
        changes = difference(plan.cost, other.cost), difference(plan.lateness, other.lateness)
        if max(changes) <= 0 and min(changes) < 0:
            beating.append(position)
    return beating


def as_punctual_as(front: Front, lateness: float) -> int:
    """The position of the cheapest plan that is no later, or else of the least late."""
    no_later = (n for n, p in enumerate(front.plans) if difference(lateness, p.lateness) <= 0)
    return next(no_later, len(front.plans) - 1)


def difference(before: float, after: float) -> float:
    """`after - before`, but 0 where only rounding sets them apart."""
    change = after - before
    return 0.0 if abs(change) <= EQUAL_WITHIN + 1e-12 * abs(before) else change
