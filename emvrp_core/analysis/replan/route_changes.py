"""What a new plan changes for each driver, against the sheet that they hold."""

from collections.abc import Iterator, Mapping, Sequence

from emvrp_core.analysis.moves import vehicle_of
from emvrp_core.analysis.replan.record import Dispatched
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.plan import Break, Reload, Route
from emvrp_core.model.schedule import Schedule
from emvrp_core.model.units import duration_text, time_text

_NAMES_SPELT_OUT = 4


def route_changes(
    instance: Instance, before: Dispatched, routes: Sequence[Route]
) -> dict[str, list[str]]:
    """Sentences by vehicle, for just those vehicles whose sheets must be printed again."""
    old = {route.vehicle: route for route in before.routes}
    new = {route.vehicle: route for route in routes}
    had, has = vehicle_of(before.routes), vehicle_of(routes)
    result = evaluate(instance, routes, unserved=instance.customer_index)
    schedules = {schedule.vehicle.id: schedule for schedule in result.schedules}
    arrivals, changes = before.arrival_times(instance), {}
    for id in instance.vehicle_index:
        sentences = [
            *_handovers(instance, id, has, had, "Takes {} from {}.", "Also serves {}."),
            *_handovers(instance, id, had, has, "Gives {} to {}.", "Does not serve {}."),
        ]
        if id in new and id in old:
            sentences += _order_and_ends(instance, old[id], new[id])
            sentences += _times(instance, schedules[id], old[id], arrivals)
            sentences += _breaks(instance, old[id], new[id])
        elif id in new:
            leaves = time_text(instance, schedules[id].visits[0].departure)
            sentences.insert(0, f"Is needed after all, and leaves at {leaves}.")
        if sentences:
            changes[id] = sentences
    return changes


def _handovers(
    instance: Instance,
    vehicle: str,
    here: Mapping[str, str],
    there: Mapping[str, str],
    with_another: str,
    with_none: str,
) -> Iterator[str]:
    by_other: dict[str | None, list[str]] = {}
    for stop, serves in here.items():
        if serves == vehicle and there.get(stop) != vehicle:
            by_other.setdefault(there.get(stop), []).append(stop)
    for other, stops in by_other.items():
        if other is None or other not in instance.vehicle_index:
            yield with_none.format(_stops_text(instance, stops))
        else:
            yield with_another.format(_stops_text(instance, stops), label(instance.vehicle(other)))


def _stops_text(instance: Instance, stops: Sequence[str]) -> str:
    names = [label(instance.customer(s)) if s in instance.customer_index else s for s in stops]
    if len(names) <= _NAMES_SPELT_OUT:
        return ", ".join(names)
    return (
        f"{', '.join(names[: _NAMES_SPELT_OUT - 1])} and {len(names) - _NAMES_SPELT_OUT + 1} more"
    )


def _order_and_ends(instance: Instance, old: Route, new: Route) -> Iterator[str]:
    kept = set(old.stops) & set(new.stops)
    if [s for s in old.stops if s in kept] != [s for s in new.stops if s in kept]:
        yield "Its stops come in another order."
    before, after = (
        [s for s in route.all_steps if isinstance(s, Reload) or s in kept] for route in (old, new)
    )
    more = sum(isinstance(s, Reload) for s in after) - sum(isinstance(s, Reload) for s in before)
    if more:
        yield f"Calls at a depot {'more' if more > 0 else 'less'} often."
    elif _reloads(before) != _reloads(after):
        yield "Reloads at another point."
    if new.end_depot and new.end_depot != old.end_depot:
        yield f"Ends at {label(instance.depot(new.end_depot))}."


def _reloads(steps: Sequence[object]) -> list[tuple[int, Reload]]:
    return [(at, step) for at, step in enumerate(steps) if isinstance(step, Reload)]


def _times(
    instance: Instance, schedule: Schedule, old: Route, arrivals: Mapping[str, float]
) -> Iterator[str]:
    stayed = set(old.stops) & arrivals.keys()
    shifts = [v.arrival - arrivals[v.place.id] for v in schedule.stops if v.place.id in stayed]
    shift = max(shifts, key=abs, default=0.0)
    if abs(shift) >= _noticeable(instance):
        by = duration_text(instance, round(abs(shift)) if instance.geographic else abs(shift))
        yield f"Arrives up to {by} {'later' if shift > 0 else 'earlier'}."


def _breaks(instance: Instance, old: Route, new: Route) -> Iterator[str]:
    before, after = ([s.start for s in r.all_steps if isinstance(s, Break)] for r in (old, new))
    if len(before) != len(after) or any(
        abs(one - other) >= _noticeable(instance) for one, other in zip(before, after, strict=True)
    ):
        times = " and ".join(time_text(instance, start) for start in after)
        yield f"Has its break at {times}." if after else "Needs no break."


def _noticeable(instance: Instance) -> float:
    """Sheets give clock times to the minute."""
    return 1.0 if instance.geographic else 0.01
