"""Picking one plan from a front: by a rule, or by targets in the planner's terms."""

import weakref
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from emvrp_core.model.errors import InputError
from emvrp_core.model.evaluator import PlanFigures, evaluate, plan_figures
from emvrp_core.model.figure_text import cost_name, money_text
from emvrp_core.model.front import EQUAL_WITHIN, Front
from emvrp_core.model.instance import Floats, Instance
from emvrp_core.model.rates import rates
from emvrp_core.model.units import number_text

RULES = ("recommended", "cheapest", "balanced", "least-energy", "least-late")
LATE_PRICE = 0.5
# Where there is no money: what a late minute is worth, in minutes of driving.
LATE_PRICE_IN_DRIVING = 10.0

_figures: dict[int, tuple[Instance, PlanFigures]] = {}


@dataclass(frozen=True)
class Targets:
    """Upper limits on the `PlanFigures` of the same names. None sets no limit."""

    overdue: float | None = None
    late_stops: float | None = None
    worst_overdue: float | None = None
    vehicles: float | None = None

    @property
    def limits(self) -> dict[str, float]:
        return {name: limit for name, limit in vars(self).items() if limit is not None}


def pick(
    front: Front,
    rule: str,
    instance: Instance | None = None,
    late_price: float | None = None,
    *,
    among: Sequence[int] | None = None,
) -> int:
    """The position in `front.plans` of the plan that a rule prefers, of all or `among` some.

    Recommended needs the `instance`; see `recommendation_text`. Cheapest has the least of the
    objective. Balanced is nearest the ideal of least cost and least lateness at once, with both
    scaled to their range. A tie goes to the more punctual plan.
    """
    if rule not in RULES:
        raise InputError(f"There is no rule {rule!r}. Choose one of: {', '.join(RULES)}.")
    rows = np.arange(len(front.plans)) if among is None else np.array(among)
    cost, lateness = np.array(front.points)[rows].T
    if rule == "recommended":
        assert instance is not None
        score = _with_lateness_priced(instance, front, late_price)[rows]
    elif rule == "balanced":
        score = np.hypot(_scaled(cost), _scaled(lateness))
    elif rule == "least-energy":
        score = np.array([front.plans[row].energy for row in rows])
    else:
        score = cost if rule == "cheapest" else lateness
    return int(rows[np.lexsort((lateness, score))[0]])


def _scaled(values: Floats) -> Floats:
    return (values - values.min()) / (np.ptp(values) or 1.0)


def _with_lateness_priced(instance: Instance, front: Front, price: float | None) -> Floats:
    cost, lateness = np.array(front.points).T
    price = default_late_price(instance) if price is None else price
    if priced_in_money(instance):
        money = cost if instance.objective == "money" else front_figures(instance, front).money
        return money + price * lateness
    punctual = front.plans[lateness.argmin()]
    driving = evaluate(instance, punctual).driving
    return cost + price * lateness * punctual.cost / driving if driving else lateness


def priced_in_money(instance: Instance) -> bool:
    """Whether plans cost any, by the planner's figures or by estimates."""
    return bool(np.any(rates(instance, "money")))


def default_late_price(instance: Instance) -> float:
    return LATE_PRICE if priced_in_money(instance) else LATE_PRICE_IN_DRIVING


def late_price_text(instance: Instance, price: float | None = None) -> str:
    price = default_late_price(instance) if price is None else price
    if priced_in_money(instance):
        return f"a late minute costs us {money_text(instance, price)}"
    return f"lateness counts {number_text(price)} times as much as driving"


def recommendation_text(instance: Instance, price: float | None = None) -> str:
    """The rule of the recommended plan."""
    what = "money" if priced_in_money(instance) else cost_name(instance)
    text = f"Recommended is the plan of least {what} plus lateness, where "
    text += f"{late_price_text(instance, price)}."
    if not priced_in_money(instance):
        text += f" Time spent driving is valued at the {what} that it takes in the least late plan."
    if any(stop.priority != 1 for stop in instance.customers):
        text += " A stop's lateness counts times its priority."
    return text


def front_figures(instance: Instance, front: Front) -> PlanFigures:
    """Kept for as long as the front is: driving all its plans is too slow for every click."""
    known = _figures.get(id(front))
    if known is None:
        weakref.finalize(front, _figures.pop, id(front), None)
    if known is None or known[0] is not instance:
        known = _figures[id(front)] = instance, plan_figures(instance, front.plans)
    return known[1]


def meeting(figures: PlanFigures, targets: Targets) -> list[int]:
    """The positions of the plans that meet every target; the first is the cheapest."""
    met = np.ones(len(figures.vehicles), dtype=bool)
    for name, limit in targets.limits.items():
        met &= getattr(figures, name) <= limit + EQUAL_WITHIN
    return np.flatnonzero(met).tolist()
