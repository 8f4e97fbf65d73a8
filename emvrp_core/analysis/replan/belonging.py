"""Whether the routes, and the time, belong to the day."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress

from emvrp_core.formats.sheets.cells.clock import parse_moment
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Instance
from emvrp_core.model.plan import Reload, Route
from emvrp_core.model.units import MINUTES_PER_DAY, time_text

_NAMED = 5
_HOURS = 24
_ANOTHER_DAY = "These routes do not belong to this day"


def route_problems(instance: Instance, routes: Sequence[Route]) -> Iterator[str]:
    """A few stops that the day lacks are no problem: they are cancelled orders."""
    visits = Counter(stop for route in routes for stop in route.stops)
    unknown = unknown_stops(instance, routes)
    if not visits:
        yield "The routes visit no stop. Give the plan that is being driven."
    if 2 * len(unknown) > len(visits):
        yield (
            f"{_ANOTHER_DAY}: it lacks {len(unknown)} of their {len(visits)} stops "
            f"({some_ids(unknown)}). Give the day's own orders and the plan made for them."
        )
        return
    for vehicle, count in Counter(route.vehicle for route in routes).items():
        if vehicle not in instance.vehicle_index:
            yield (
                f"{_ANOTHER_DAY}: it has no vehicle '{vehicle}'. If that one has broken down, keep "
                "it in the fleet and mark it as out, so that what it has done is known."
            )
        elif count > 1:
            yield f"Vehicle {vehicle} has {count} routes, and can drive one. Mend the routes."
    depots = [route.end_depot for route in routes]
    depots += [s.depot for route in routes for s in route.all_steps if isinstance(s, Reload)]
    for depot in dict.fromkeys(filter(None, depots)):
        if depot not in instance.depot_index:
            yield f"{_ANOTHER_DAY}: it has no depot '{depot}'. Keep that depot in the data."
    if twice := [stop for stop, count in visits.items() if count > 1]:
        yield f"The routes visit stops more than once ({some_ids(twice)}). Mend the routes."


def unknown_stops(instance: Instance, routes: Sequence[Route]) -> list[str]:
    return [s for route in routes for s in route.stops if s not in instance.customer_index]


def some_ids(ids: Sequence[str]) -> str:
    return ", ".join(ids[:_NAMED]) + (", …" if len(ids) > _NAMED else "")


def parse_time(instance: Instance, text: str) -> float:
    """A clock time, or a number in the day's own unit of time."""
    moment = parse_moment(text)
    if moment and moment.minutes is not None and not moment.days:
        return moment.minutes
    with suppress(ValueError):
        number = float(text)
        # On a clock, a bare 11 could as well be eleven o'clock.
        if math.isfinite(number) and not (instance.geographic and 0 < number <= _HOURS):
            return number
    example = "a clock time such as 11:00" if instance.geographic else "a number such as 120"
    raise InputError(f"'{text}' is not a time of the day. Give {example}.")


def on_the_days_clock(instance: Instance, now: float, first: float, last: float) -> float:
    """On routes from `first` to `last` that run past midnight, 01:00 means the next morning."""
    next_day = now + MINUTES_PER_DAY
    return next_day if instance.geographic and 0 <= now < first < next_day <= last else now


def time_problems(instance: Instance, now: float, last: float, *, work_left: bool) -> Iterator[str]:
    """`last` is when the routes end. Later than that, a replan is only of use for `work_left`."""
    end = max(last, _end_of_shifts(instance, last)) if work_left else last
    if not 0 <= now <= end:
        what = "the working day ends" if work_left else "every route has ended"
        why = f"{what} by {time_text(instance, end)}" if now > end else "the day has not begun"
        shown = time_text(instance, now) if 0 <= now < 1e15 else f"{now:g}"
        yield f"The time {shown} is outside the day: {why}. Give a time within it."


def _end_of_shifts(instance: Instance, last: float) -> float:
    ends = [vehicle.shift_end for vehicle in instance.vehicles]
    known = [end for end in ends if end is not None]
    if len(known) == len(ends):
        return max(known)
    windows = [stop.latest or stop.earliest for stop in instance.customers]
    midnight = (last // MINUTES_PER_DAY + 1) * MINUTES_PER_DAY if instance.geographic else 0.0
    return max(midnight, *windows, *known)
