"""What is settled of one vehicle's day, and what it can still be asked to do."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Literal

from emvrp_core.analysis.open_route import Calls, OpenRoute, breaches_of, calls, schedule_of, timed
from emvrp_core.analysis.replan.events import Events
from emvrp_core.analysis.replan.position import Position, is_carried
from emvrp_core.analysis.replan.record import tidied, with_breaks_when_free
from emvrp_core.model.instance import Instance
from emvrp_core.model.plan import Break, Reload, Route, Step, WaitUntil

State = Literal["at the depot", "under way", "on its way home", "finished", "out"]
_OVERLOADS = ("capacity", "capacities")


@dataclass(frozen=True)
class VehicleDay:
    """`route` is how it goes on if nothing is replanned. Without an `open` part, that is final."""

    id: str
    state: State
    route: Route | None = None
    open: OpenRoute | None = None
    reached: tuple[str, ...] = ()
    on_board: tuple[str, ...] = ()


def at_depot(instance: Instance, id: str, at: Position | None, free_from: float) -> VehicleDay:
    """For a vehicle that has not left."""
    open = OpenRoute(id, calls(at.route) if at else (), not_before=free_from)
    if at is None:
        return VehicleDay(id, "at the depot", None, open)
    as_planned = at.visits[0].start >= free_from and not breaches_of(instance, at.route)
    route = at.route if as_planned else timed(instance, open, open.rest)[0]
    return VehicleDay(id, "at the depot", tidied(instance, route), open)


def broken_down(instance: Instance, at: Position) -> VehicleDay:
    """Its route ends with what it has done, as if it were towed to the depot from there."""
    id, route = at.route.vehicle, at.route
    if any(isinstance(step, str) for step in at.future) or breaches_of(instance, route):
        route = timed(instance, OpenRoute(id, begun=_beginning(at, at.past)), ())[0]
    return VehicleDay(id, "out", tidied(instance, route) if route.stops else None, None, at.reached)


def on_the_road(
    instance: Instance, at: Position, events: Events, again: Sequence[str]
) -> VehicleDay:
    """`again` are failed stops of its present trip, which it is to try once more."""
    id, delay = at.route.vehicle, events.behind.get(at.route.vehicle, 0.0)
    again = [stop for stop in again if is_carried(instance, stop, at.reached)]
    ahead = tuple(step for step in at.future if isinstance(step, str | Reload))
    if not (ahead or again) and at.visits[-2].departure <= events.now:
        return _after_last_call(instance, at, events)
    carried = [*at.on_board(instance), *again]
    options = [
        _ending_trip_with(open, again) for open in _beginnings(instance, at, events, ahead, again)
    ]
    as_planned = not (delay or again or any(step in events.not_done for step in ahead))
    for open in options:
        aboard = _aboard(instance, open, carried)
        if _can_go_on(instance, open, aboard):
            keep = as_planned and not breaches_of(instance, at.route)
            route = at.route if keep else _going_on(instance, open, again)
            return VehicleDay(id, "under way", tidied(instance, route), open, at.reached, aboard)
    return _beyond_mending(instance, at, options[0])


def _beginnings(
    instance: Instance, at: Position, events: Events, ahead: Calls, again: Sequence[str]
) -> Iterator[OpenRoute]:
    """It keeps its next call: as planned, or after a break. Failing that, it starts from here."""
    id, now, here = at.route.vehicle, events.now, at.visits[at.cut]
    delay = events.behind.get(id, 0.0)
    pauses = list(takewhile(lambda step: not isinstance(step, str | Reload), at.future))
    waits: list[Step] = [step for step in pauses if isinstance(step, WaitUntil)]
    free = max(now, here.start + here.handling + delay)
    rested: list[list[Step]] = [
        [Break(length, max(now, here.start + here.handling)), *waits, WaitUntil(free + length)]
        for length in sorted({rule.duration for rule in instance.vehicle(id).breaks})
    ]
    if ahead and not (isinstance(ahead[0], Reload) and again):
        sets_off = at.visits[at.cut + len(pauses)].departure + delay
        leaving = WaitUntil(max(sets_off, now) if ahead[0] in events.not_done else sets_off)
        planned = [
            replace(s, start=max(s.start, now)) if isinstance(s, Break) else s for s in pauses
        ]
        loaded = None if isinstance(ahead[0], Reload) else at.loaded_at
        for before in (planned, *rested, waits):
            begun = _beginning(at, (*at.past, *before, leaving, ahead[0]))
            yield OpenRoute(id, ahead[1:], with_breaks_when_free(instance, begun), loaded)
    for before in ([*waits, WaitUntil(free)], *rested):
        yield OpenRoute(id, ahead, _beginning(at, (*at.past, *before)), at.loaded_at)


def _going_on(instance: Instance, open: OpenRoute, again: Sequence[str]) -> Route:
    """A second try is left to the search, if the end of the trip is too late for it."""
    rests = dict.fromkeys([open.rest, tuple(call for call in open.rest if call not in again)])
    return min((timed(instance, open, rest) for rest in rests), key=lambda each: len(each[1]))[0]


def _present_trip(open: OpenRoute) -> tuple[str, ...]:
    """The stops still to come on the trip that has left its depot."""
    trip = takewhile(lambda call: isinstance(call, str), open.rest)
    return () if open.loaded_at is None else tuple(map(str, trip))


def _ending_trip_with(open: OpenRoute, stops: Sequence[str]) -> OpenRoute:
    trip = _present_trip(open)
    return replace(open, rest=(*trip, *stops, *open.rest[len(trip) :]))


def _aboard(instance: Instance, open: OpenRoute, carried: Sequence[str]) -> tuple[str, ...]:
    """With its next stop settled, a vehicle also owes the drop of what it collects there."""
    settled = open.begun.stops if open.begun else ()
    return tuple(
        stop
        for stop in _present_trip(open)
        if stop in carried or instance.pickup_for.get(stop) in settled
    )


def _can_go_on(instance: Instance, open: OpenRoute, aboard: Sequence[str]) -> bool:
    """Whether it could still keep every rule, if it did no more than it must."""
    settled = open.begun.stops if open.begun else ()
    owed = tuple(stop for stop in aboard if instance.pickup_for.get(stop) in settled)
    with_goods = timed(instance, open, tuple(aboard))[1]
    if not with_goods or not timed(instance, open, open.rest)[1]:
        return True
    overloaded = any(breach.rule in _OVERLOADS for breach in with_goods)
    return not overloaded and not timed(instance, open, owed)[1]


def _beyond_mending(instance: Instance, at: Position, open: OpenRoute) -> VehicleDay:
    """It breaks a rule whatever it does. It ends its trip, and later ones if that is no worse."""
    routes = [timed(instance, open, rest) for rest in (open.rest, _present_trip(open))]
    route, _ = min(
        routes, key=lambda each: (len(each[1]), round(sum(b.amount for b in each[1]), 6))
    )
    return VehicleDay(open.vehicle, "under way", tidied(instance, route), None, at.reached)


def _after_last_call(instance: Instance, at: Position, events: Events) -> VehicleDay:
    """It can go out again from an open end, or from its end depot if it may reload there."""
    vehicle, end, now = instance.vehicle(at.route.vehicle), at.route.end_depot, events.now
    route, home = at.route, at.visits[-1].arrival
    state: State = "finished" if home <= now else "on its way home"
    if (delay := events.behind.get(vehicle.id, 0.0)) and home > now:
        late = _beginning(at, (*route.all_steps, WaitUntil(at.visits[-2].departure + delay)))
        route, home = late, schedule_of(instance, late).visits[-1].arrival
        if breaches_of(instance, late):  # a longer day may call for a break
            waiting = _beginning(at, (*late.all_steps, WaitUntil(now)))
            rested, breaches = timed(instance, OpenRoute(vehicle.id, begun=waiting), ())
            return VehicleDay(
                vehicle.id, state, tidied(instance, late if breaches else rested), None, at.reached
            )
    if isinstance(route.all_steps[-1], WaitUntil) and not delay and breaches_of(instance, route):
        # That wait only stands for the way to an order that is gone.
        route = replace(route, steps=route.all_steps[:-1])
        return VehicleDay(vehicle.id, state, tidied(instance, route), None, at.reached)
    last = at.visits[-2].place
    open = None
    if calls(route)[-1] == Reload(last.id) and end in (None, last.id):  # it has just tipped there
        steps = (*route.all_steps, WaitUntil(now + last.service))
        open = OpenRoute(vehicle.id, begun=_beginning(at, steps))
    elif end is None:
        begun = _beginning(at, (*route.all_steps, WaitUntil(now)))
        open = OpenRoute(vehicle.id, begun=begun, loaded_at=at.loaded_at)
    elif end in vehicle.reload_depots:
        loaded = WaitUntil(max(now, home) + instance.depot(end).service)
        open = OpenRoute(vehicle.id, begun=_beginning(at, (*route.all_steps, Reload(end), loaded)))
    if open and not _can_go_on(instance, open, ()):
        open = None
    return VehicleDay(vehicle.id, state, tidied(instance, route), open, at.reached)


def _beginning(at: Position, steps: Sequence[Step]) -> Route:
    """`steps` start with its past. A wait for goods stays, whichever stops then follow."""
    kept: list[Step] = []
    for step, visit in zip(steps[: at.cut], at.visits[1:], strict=False):
        waited = isinstance(step, Reload) and visit.held > 0
        kept += [step, WaitUntil(visit.departure)] if waited else [step]
    return Route.of(
        at.route.vehicle, (*kept, *steps[at.cut :]), at.route.end_depot, at.visits[0].start
    )
