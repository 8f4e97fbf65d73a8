"""Trying an order that was left out in the routes of a plan, to see what stands in its way."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from emvrp_core.model.breach import Breach
from emvrp_core.model.drive import LEEWAY
from emvrp_core.model.ends import with_best_ends
from emvrp_core.model.evaluator import judge_routes
from emvrp_core.model.instance import Customer, Instance, Vehicle, kind_of
from emvrp_core.model.itinerary import lay_out
from emvrp_core.model.legs import vehicle_legs
from emvrp_core.model.plan import Reload, Route, Step, WaitUntil
from emvrp_core.model.rules import leaves_load
from emvrp_core.model.schedule import Schedule
from emvrp_core.model.timetable import timetable
from emvrp_core.solvers.reach import Reach
from emvrp_core.solvers.settings import Locks
from emvrp_core.solvers.suitability import Obstacle, Suitability

# A stop, or the pickup and the drop of a pair.
Order = tuple[Customer, ...]

_MOST_VISITS = 10_000  # in all trials together: a few tenths of a second
_POSITIONS_TRIED = 8
_OF_TIMETABLE = ("window_break", "driving_break", "max_duration")
_OF_RELOADS = ("reload_depots", "max_trips")
_WORST_FIRST = ("no_way", "capacity", "capacities")


class Trial(NamedTuple):
    """Not `allowed` if it takes a trip that the vehicle may not make; `breaches` omits that."""

    schedule: Schedule
    breaches: list[Breach]
    further_trip: bool
    allowed: bool

    def rank(self) -> tuple[float, ...]:
        grave = sum(breach.rule in _WORST_FIRST for breach in self.breaches)
        return grave, sum(breach.amount for breach in self.breaches), len(self.breaches)


class TrialRoutes:
    def __init__(self, instance: Instance, routes: Sequence[Route], locks: Locks) -> None:
        self._instance, self._now, self._visits_left = instance, locks.now, _MOST_VISITS
        self._underway = {begun.route.vehicle: begun for begun in locks.underway}
        judged = judge_routes(instance, [route for route in routes if route.stops])
        self._schedules = {schedule.vehicle.id: schedule for schedule, _ in judged}
        self._room = {id: _room(schedule) for id, schedule in self._schedules.items()}
        suitability, reach = Suitability(instance), Reach(instance, detours=False)
        kinds = {vehicle.id: kind_of(vehicle) for vehicle in instance.vehicles}
        verdicts = {kind: suitability.verdicts(kind, reach) for kind in set(kinds.values())}
        self._obstacles = {id: verdicts[kind].obstacle for id, kind in kinds.items()}

    def order_of(self, id: str) -> Order:
        first = self._instance.customer(self._instance.pickup_for.get(id, id))
        return (first, self._instance.customer(first.deliver_to)) if first.deliver_to else (first,)

    def obstacle(self, vehicle: Vehicle, order: Order) -> int:
        """What would keep the vehicle from the order on an empty day. Times are left to trials."""
        rows, depots = self._instance.customer_index, len(self._instance.depots)
        first = min(self._obstacles[vehicle.id][rows[stop.id] - depots] for stop in order)
        return int(first if first <= Obstacle.NO_WAY else Obstacle.NONE)

    def in_use(self, vehicle: Vehicle) -> bool:
        return vehicle.id in self._schedules

    def workload(self, vehicle: Vehicle) -> float:
        return self._schedules[vehicle.id].visits[-1].arrival if self.in_use(vehicle) else 0.0

    def lack_of_room(self, vehicle: Vehicle, order: Order) -> str:
        """What each of its trips is too full of, such as "weight"; empty if one is not."""
        if not self.in_use(vehicle):
            return ""
        if len(self._schedules[vehicle.id].route.stops) + len(order) > (
            vehicle.max_stops or np.inf
        ):
            return "stops"
        lack = ""
        for trip in self._room[vehicle.id]:
            lack = next((k or "weight" for k, room in trip.items() if _over(order, k, *room)), "")
            if not lack:
                break
        return lack

    def best(self, vehicle: Vehicle, order: Order, has_room: bool) -> Iterator[Trial]:
        """The nearest miss within its trips, and that on a further trip, while effort is left."""
        past, rest = self._steps(vehicle)
        ids: list[Step] = [stop.id for stop in order]
        tip = [Reload((*vehicle.reload_depots, vehicle.depot)[0])]
        tail = tip if vehicle.end_empty and any(map(leaves_load, order)) else []
        if has_room and self._visits_left > 0:
            inserted = [[*rest[:at], *ids, *rest[at:]] for at in self._gaps(vehicle, order, rest)]
            if inserted := [steps if rest else steps + tail for steps in inserted]:
                yield self._nearest(vehicle, past, inserted, further_trip=False)
        if (self.in_use(vehicle) or vehicle.id in self._underway) and self._visits_left > 0:
            loading = [] if rest and isinstance(rest[-1], Reload) else tip
            trips = [[*rest, *loading, *ids, *tail]]
            trips += [] if vehicle.id in self._underway else [[*ids, *tip, *rest]]
            yield self._nearest(vehicle, past, trips, further_trip=True)

    def _steps(self, vehicle: Vehicle) -> tuple[list[Step], list[Step]]:
        """Those that are past, as they were, and the stops and reloads that can still change."""
        begun, schedule = self._underway.get(vehicle.id), self._schedules.get(vehicle.id)
        past = list(begun.route.all_steps) if begun else []
        rest = schedule.route.all_steps[len(past) :] if schedule else ()
        past += [WaitUntil(self._now)] if begun and self._now is not None else []
        return past, [step for step in rest if isinstance(step, str | Reload)]

    def _gaps(self, vehicle: Vehicle, order: Order, rest: Sequence[Step]) -> list[int]:
        """The first and last place in each trip, and those nearest to the order."""
        instance = self._instance
        reloads = [at for at, step in enumerate(rest) if isinstance(step, Reload)]
        rows = {at: instance.customer_index[s] for at, s in enumerate(rest) if isinstance(s, str)}
        target = np.array([instance.customer_index[order[0].id]])
        away = vehicle_legs(instance, vehicle, np.array([*rows.values()], dtype=np.int64), target)
        near = np.array([*rows], dtype=int)[np.argsort(away[0], kind="stable")][
            : _POSITIONS_TRIED // 2
        ]
        gaps = {0, len(rest), *(at + side for at in (*reloads, *near.tolist()) for side in (0, 1))}
        begun = self._underway.get(vehicle.id)
        waiting = [
            s
            for s in order
            if (s.delivery or s.deliveries) and begun and s.id not in begun.on_board
        ]
        first = min(reloads, default=len(rest)) + 1 if waiting else 0  # its goods are at a depot
        return sorted(gap for gap in gaps if gap >= first)

    def _nearest(
        self, vehicle: Vehicle, past: list[Step], options: list[list[Step]], further_trip: bool
    ) -> Trial:
        """Breaks and the departure are costly to place, so only the best option gets them."""
        instance, schedule = self._instance, self._schedules.get(vehicle.id)
        self._visits_left -= (len(options) + 8) * (len(past) + len(options[0]) + 10)
        end = schedule.route.end_depot if schedule else vehicle.end_depot or vehicle.depot
        routes = [
            Route.of(vehicle.id, past + s, None if vehicle.open_end else end) for s in options
        ]
        routes = [replace(route, departure=self._departure(route)) for route in routes]
        rough = [
            _trial(*judged, further_trip, _OF_TIMETABLE)
            for judged in judge_routes(instance, routes)
        ]
        [route] = with_best_ends(instance, [min(rough, key=Trial.rank).schedule.route])
        [judged] = judge_routes(instance, [timetable(instance, route, len(past))])
        return _trial(*judged, further_trip)

    def _departure(self, route: Route) -> float | None:
        if begun := self._underway.get(route.vehicle):
            given = begun.route.departure
            return float(lay_out(self._instance, [route]).opens[0]) if given is None else given
        if self._now is None:
            return None
        return max(self._now, float(lay_out(self._instance, [route]).opens[0]))


def _trial(
    schedule: Schedule, breaches: list[Breach], further_trip: bool, ignored: Sequence[str] = ()
) -> Trial:
    others = [breach for breach in breaches if breach.rule not in (*_OF_RELOADS, *ignored)]
    others.sort(key=lambda breach: breach.rule not in _WORST_FIRST)
    allowed = not any(breach.rule in _OF_RELOADS for breach in breaches)
    return Trial(schedule, others, further_trip, allowed)


def _room(schedule: Schedule) -> list[dict[str, tuple[float, float]]]:
    """For each trip with stops and each kind ("" is weight): the room as it starts and ends."""
    limits, trips = {"": schedule.vehicle.capacity, **schedule.vehicle.capacities}, []
    for number in sorted({visit.trip for visit in schedule.stops}):
        first, *_, last = (visit for visit in schedule.visits if visit.trip == number)
        start, end = ({"": visit.load, **visit.loads} for visit in (first, last))
        trips.append({k: (n - start.get(k, 0), n - end.get(k, 0)) for k, n in limits.items()})
    return trips


def _over(order: Order, kind: str, room_at_start: float, room_at_end: float) -> bool:
    delivery = sum(stop.deliveries.get(kind, 0) if kind else stop.delivery for stop in order)
    pickup = order[-1].quantities.get(kind, 0) if kind else order[-1].quantity
    return delivery > room_at_start + LEEWAY or pickup > room_at_end + LEEWAY
