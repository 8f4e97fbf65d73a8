"""What is settled of one vehicle's day, and what it can still be asked to do."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Literal

from emvrp_core.analysis.open_route import Calls, OpenRoute, breaches_of, calls, timed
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
    carried = [*at.on_board(instance), *(s for s in again if is_carried(instance, s, at.reached))]
    ahead = tuple(step for step in at.future if isinstance(step, str | Reload))
    if not (ahead or carried) and at.visits[-2].departure <= events.now:
        return _after_last_call(instance, at, events)
    options = list(_beginnings(instance, at, events, ahead, carried))
    as_planned = not delay and not any(step in events.not_done for step in ahead)
    for open in options:
        trip = takewhile(lambda call: isinstance(call, str), open.rest)
        aboard = _aboard(instance, open, [*trip, *again], carried)
        if _can_go_on(instance, open, aboard):
            keep = as_planned and not breaches_of(instance, at.route)
            route = at.route if keep else timed(instance, open, open.rest)[0]
            return VehicleDay(id, "under way", tidied(instance, route), open, at.reached, aboard)
    return _beyond_mending(instance, at, options[0])


def _beginnings(
    instance: Instance, at: Position, events: Events, ahead: Calls, carried: Sequence[str]
) -> Iterator[OpenRoute]:
    """It keeps its next call: as planned, or after a break. Failing that, it starts from here."""
    id, now = at.route.vehicle, events.now
    delay = events.behind.get(id, 0.0)
    pauses = list(takewhile(lambda step: not isinstance(step, str | Reload), at.future))
    sets_off = at.visits[at.cut + len(pauses)].departure + delay
    if ahead and ahead[0] in events.not_done:
        sets_off = max(sets_off, now)
    here = at.visits[at.cut]
    free = max(now, here.start + here.handling + delay)
    waits = [step for step in pauses if isinstance(step, WaitUntil)]
    if ahead and not (isinstance(ahead[0], Reload) and carried):
        loaded = None if isinstance(ahead[0], Reload) else at.loaded_at
        planned = [
            replace(s, start=max(s.start, now)) if isinstance(s, Break) else s for s in pauses
        ]
        rests = sorted({rule.duration for rule in instance.vehicle(id).breaks})
        options: list[Sequence[Step]] = [planned, waits]
        options += [[*waits, Break(length, free)] for length in rests]
        for before in options:
            steps = (*at.past, *before, WaitUntil(sets_off), ahead[0])
            begun = with_breaks_when_free(instance, _beginning(at, steps))
            yield OpenRoute(id, ahead[1:], begun, loaded)
    yield OpenRoute(id, ahead, _beginning(at, (*at.past, *waits, WaitUntil(free))), at.loaded_at)


def _aboard(
    instance: Instance, open: OpenRoute, trip: Sequence[object], carried: Sequence[str]
) -> tuple[str, ...]:
    """With its next stop settled, a vehicle also owes the drop of what it collects there."""
    settled = open.begun.stops if open.begun else ()
    return tuple(
        stop
        for stop in trip
        if isinstance(stop, str) and (stop in carried or instance.pickup_for.get(stop) in settled)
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
    trip = tuple(takewhile(lambda call: isinstance(call, str), open.rest))
    routes = [
        timed(instance, open, rest) for rest in (open.rest, trip * (open.loaded_at is not None))
    ]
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
        route, home = replace(late, end_depot=end), home + delay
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
    return Route.of(at.route.vehicle, steps, at.route.end_depot, at.visits[0].start)
