"""One route's legs, each with the times that bind the visit at its end."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from emvrp_core.model.instance import Customer, Depot, Instance
from emvrp_core.model.itinerary import BREAK, END, STOP, lay_out
from emvrp_core.model.plan import Route, WaitUntil


class TimedLeg(NamedTuple):
    """A drive, and the visit that it leads to. `step` is that visit's position in the route."""

    step: int
    kind: int
    free_flow: float
    opens: float
    handling: float
    held_until: float
    latest: float = math.inf
    deadline: float = math.inf
    priority: float = 0.0
    closed: Sequence[tuple[float, float]] = ()


def timed_legs(instance: Instance, route: Route) -> tuple[float, float, list[TimedLeg]]:
    """The soonest departure, the time until which the start is held, and the legs."""
    day, steps, vehicle = (
        lay_out(instance, [route]),
        route.all_steps,
        instance.vehicle(route.vehicle),
    )
    numbers = [n for n, step in enumerate(steps) if not isinstance(step, WaitUntil)] + [len(steps)]
    columns = day.place, day.kind, day.free_flow, day.opens, day.handling, day.held_until
    legs = []
    for number, row, *parts in zip(numbers, *(c[1:].tolist() for c in columns), strict=True):
        leg, place = TimedLeg(number, *parts), instance.places[row]
        if leg.kind == STOP and isinstance(place, Customer):
            latest = _limit(place.latest)
            deadline = latest + _limit(instance.max_late_at(place))
            leg = leg._replace(latest=latest, deadline=deadline, priority=place.priority)
            leg = leg._replace(closed=sorted(place.closed))
        elif (
            isinstance(place, Depot) and leg.kind != BREAK and (leg.kind != END or route.end_depot)
        ):
            leg = leg._replace(deadline=_limit(place.closes))
        if leg.kind == END:
            leg = leg._replace(deadline=min(leg.deadline, _limit(vehicle.shift_end)))
        legs.append(leg)
    return float(day.opens[0]), float(day.held_until[0]), legs


def _limit(value: float | None) -> float:
    return math.inf if value is None else value
