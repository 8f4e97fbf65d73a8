"""A free solve, as the measure of what steady routes and fair loads cost."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from emvrp_core.analysis.compare import difference
from emvrp_core.analysis.fairness import spread_of
from emvrp_core.analysis.steadiness import moved_stops
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.figure_text import cost_name, hours_text
from emvrp_core.model.front import Front, spread
from emvrp_core.model.instance import Instance
from emvrp_core.model.plan import Plan
from emvrp_core.model.units import count_text, duration_text
from emvrp_core.solvers.settings import Fairness

_PLANS_KEPT = 40
_NO_FIGURE = "The free solve to compare with found no plan."


class FreePlan(NamedTuple):
    cost: float
    lateness: float
    moved: float
    spread_of_hours: float
    spread_of_stops: float


@dataclass(frozen=True)
class Yardstick:
    """A free front in figures, by rising cost."""

    plans: tuple[FreePlan, ...]
    unserved: int

    def counterpart(self, plan: Plan) -> FreePlan:
        """The cheapest one that is no later, or else the least late."""
        no_later = (free for free in self.plans if difference(plan.lateness, free.lateness) <= 0)
        return next(no_later, self.plans[-1])


def yardstick(instance: Instance, free: Front, usual: Mapping[str, str]) -> Yardstick:
    plans = []
    for plan in (free.plans[row] for row in spread(free.points, _PLANS_KEPT)):
        result = evaluate(instance, plan)
        spreads = spread_of(result, "hours"), spread_of(result, "stops")
        plans.append(FreePlan(plan.cost, plan.lateness, moved_stops(usual, plan.routes), *spreads))
    return Yardstick(tuple(plans), len(free.unserved))


def steadiness_text(instance: Instance, plan: Plan, moved: int, free: Yardstick) -> str:
    """For a plan that moves so many stops to other vehicles."""
    if not free.plans:
        return _NO_FIGURE
    other = free.counterpart(plan)
    price = _price(instance, plan, free)
    if price is None:
        return "Steadiness costs nothing here: a free solve finds no better plan."
    return (
        f"Steadiness costs {price} against a free solve, which would move "
        f"{count_text(round(other.moved), 'stop')} instead of {moved}."
    )


def evenness_text(instance: Instance, plan: Plan, asked: Fairness, free: Yardstick) -> str:
    if not free.plans:
        return _NO_FIGURE
    other = free.counterpart(plan)
    price = _price(instance, plan, free)
    if price is None:
        return "Fair loads cost nothing here: a free solve finds no better plan."
    if asked.spread is None:
        return f"That choice of vehicles costs {price} against a free solve."
    gap = count_text(round(other.spread_of_stops), "stop")
    if asked.measure != "stops":
        gap = hours_text(instance, other.spread_of_hours)
    return f"Fair loads cost {price} against a free solve, whose days would differ by {gap}."


def _price(instance: Instance, plan: Plan, free: Yardstick) -> str | None:
    other, parts = free.counterpart(plan), []
    served = sum(len(route.stops) for route in plan.routes)
    if (fewer := len(instance.customers) - served - free.unserved) > 0:
        return f"{count_text(fewer, 'more stop')} not served"
    if fewer < 0 or difference(plan.lateness, other.lateness) > 0:
        return None
    if other.cost and (percent := 100 * difference(other.cost, plan.cost) / other.cost) > 0:
        noun = "" if instance.objective == "money" else f" {cost_name(instance)}"
        parts.append(f"{percent:.1f}% more{noun}" if percent >= 0.05 else f"a little more{noun}")
    if not parts and (later := difference(other.lateness, plan.lateness)) > 0:
        parts.append(f"{duration_text(instance, later)} more lateness")
    return " and ".join(parts) or None
