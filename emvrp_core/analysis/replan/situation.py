"""The state of the whole day at this moment, from the plan being driven and the events."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace

from emvrp_core.analysis.loads import needs_loading, with_partner
from emvrp_core.analysis.moves import vehicle_of
from emvrp_core.analysis.open_route import OpenRoute
from emvrp_core.analysis.replan import belonging
from emvrp_core.analysis.replan.events import NO_SECOND_TRY, STRANDED, Events, event_problems
from emvrp_core.analysis.replan.position import Position, position_at
from emvrp_core.analysis.replan.record import Dispatched, without_stops
from emvrp_core.analysis.replan.vehicle_day import VehicleDay, at_depot, broken_down, on_the_road
from emvrp_core.model.errors import refuse
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.plan import Route


@dataclass(frozen=True)
class Situation:
    """`given_up` has the reason for each stop that nobody is to visit any more.

    `dead_load` lists, by vehicle, the stops among those whose goods still take up room on board.
    """

    instance: Instance
    dispatched: Dispatched
    events: Events
    vehicles: Mapping[str, VehicleDay]
    given_up: Mapping[str, str]
    dead_load: Mapping[str, tuple[str, ...]]

    @property
    def routes(self) -> tuple[Route, ...]:
        """How the day goes on if nothing is replanned."""
        return tuple(day.route for day in self.vehicles.values() if day.route and day.route.stops)

    @property
    def open_routes(self) -> dict[str, OpenRoute]:
        return {id: day.open for id, day in self.vehicles.items() if day.open}

    @property
    def without_vehicle(self) -> list[str]:
        """New orders, and others that are still wanted but are on no route."""
        settled = vehicle_of(self.routes).keys() | self.given_up.keys()
        return [stop for stop in self.instance.customer_index if stop not in settled]


def situation_at(instance: Instance, dispatched: Dispatched, events: Events) -> Situation:
    """InputError if the routes, the time or an event do not belong to this day."""
    refuse(belonging.route_problems(instance, dispatched.routes))
    refuse(event_problems(instance, events, vehicle_of(dispatched.routes)))
    schedules = evaluate(instance, dispatched.routes).schedules
    first, last = min(s.departure for s in schedules), max(s.visits[-1].arrival for s in schedules)
    last = max([last, *dispatched.arrivals.values()])
    events = replace(events, now=belonging.on_the_days_clock(instance, events.now, first, last))
    day = _Day(instance, dispatched, events)
    vehicles = {id: day.vehicle_day(id) for id in instance.vehicle_index}
    situation = Situation(instance, dispatched, events, vehicles, day.given_up, day.dead_load)
    work_left = bool(situation.without_vehicle or events.not_done)
    refuse(belonging.time_problems(instance, events.now, last, work_left=work_left))
    return situation


class _Day:
    def __init__(self, instance: Instance, dispatched: Dispatched, events: Events) -> None:
        self._instance, self._events = instance, events
        self.given_up: dict[str, str] = {}
        self.dead_load: dict[str, tuple[str, ...]] = {}
        self._give_up(
            {s: why for s, why in events.given_up.items() if s in instance.customer_index}
        )
        gone = set(belonging.unknown_stops(instance, dispatched.routes))
        self._planned: dict[str, Route] = {}
        for route in dispatched.routes:
            times = [
                dispatched.arrivals.get(s) if isinstance(s, str) else None for s in route.all_steps
            ]
            self._planned[route.vehicle] = without_stops(
                instance, route, gone, [*times, None], events.now
            )

    def vehicle_day(self, id: str) -> VehicleDay:
        instance, events, planned = self._instance, self._events, self._planned.get(id)
        free_from = events.now
        at = None
        if planned and planned.stops:
            whole = position_at(instance, planned, replace(events, done=()))
            again = list(self._again(whole))
            at = self._position(whole, again)
            if id in events.out and at and at.has_left:
                return self._broken_down(whole, at, again)
            if at and at.has_left:
                return self._on_the_road(whole, at, again)
            if whole.has_left:  # with no stop left, it first has to come back
                free_from = max(
                    free_from, min(whole.visits[-1].arrival, 2 * events.now - whole.loaded_at)
                )
            elif id in events.behind:
                free_from = whole.visits[0].start
        if id in events.out:
            return VehicleDay(id, "out")
        return at_depot(instance, id, at, free_from + events.behind.get(id, 0.0))

    def _on_the_road(self, whole: Position, at: Position, again: list[str]) -> VehicleDay:
        id, retried = at.route.vehicle, [stop for stop in again if self._on_board(whole, stop)]
        self.dead_load[id] = tuple(self._dead_load(whole))
        day = on_the_road(self._instance, at, self._events, retried)
        if day.open or not retried:
            return day
        self._give_up(dict.fromkeys(retried, NO_SECOND_TRY))
        return self.vehicle_day(id)

    def _position(self, whole: Position, also_gone: Collection[str]) -> Position | None:
        instance, route = self._instance, whole.route
        if gone := {stop for stop in route.stops if stop in self.given_up or stop in also_gone}:
            arrivals = [visit.arrival for visit in whole.visits[1:]]
            route = replace(route, departure=whole.visits[0].start)
            route = without_stops(instance, route, gone, arrivals, self._events.now)
        elif not self._events.done:
            return whole
        return position_at(instance, route, self._events) if route.stops else None

    def _again(self, whole: Position) -> Iterator[str]:
        """A pair is tried again as a whole, unless its load is still on board."""
        for stop in whole.route.stops:
            halves = with_partner(self._instance, stop)
            if stop not in self.given_up and any(half in self._events.retry for half in halves):
                on_board = halves[0] not in self._events.retry and self._on_board(whole, stop)
                if not (on_board and stop == halves[0]):
                    yield stop

    def _on_board(self, whole: Position, stop: str) -> bool:
        """Whether the vehicle has not been at a depot since it took on that stop's goods."""
        trip = whole.visits[1 + whole.route.all_steps.index(stop)].trip
        home = whole.route.end_depot and whole.visits[-1].arrival <= self._events.now
        return trip == whole.trip and not home

    def _dead_load(self, whole: Position) -> Iterator[str]:
        for stop in whole.route.stops:
            left_over = stop in self.given_up and self._on_board(whole, stop)
            if left_over and needs_loading(self._instance.customer(stop)):
                yield stop

    def _broken_down(self, whole: Position, at: Position, again: list[str]) -> VehicleDay:
        """What it has collected for a pair cannot be sent again, so that pair is not served."""
        instance, id = self._instance, at.route.vehicle
        stranded = [
            *at.on_board(instance),
            *(s for s in again if needs_loading(instance.customer(s))),
        ]
        collected = [s for s in (*stranded, *again) if instance.pickup_for.get(s) in at.reached]
        reason = STRANDED.format(label(instance.vehicle(id)))
        self._give_up(
            dict.fromkeys(collected if self._events.resend else stranded + collected, reason)
        )
        rest = self._position(whole, again) if collected else at
        return broken_down(instance, rest) if rest else VehicleDay(id, "out")

    def _give_up(self, reasons: Mapping[str, str]) -> None:
        """A pair is served whole or not at all."""
        for stop, reason in reasons.items():
            for half in with_partner(self._instance, stop):
                self.given_up.setdefault(half, reason)
