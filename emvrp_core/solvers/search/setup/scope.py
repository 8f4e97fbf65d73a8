"""What is left to plan once locks and impossible stops are set aside."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from emvrp_core.model.errors import refuse
from emvrp_core.model.evaluator import evaluate, schedules_of
from emvrp_core.model.front import Unserved
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.plan import Route
from emvrp_core.solvers.diagnosis import impossible_stops, shortfall
from emvrp_core.solvers.reasons import left_out_reasons
from emvrp_core.solvers.settings import Locks, Settings

_NO_ROOM_YET = "No room found in the fleet so far."


def check_locks(instance: Instance, locks: Locks) -> None:
    refuse(_lock_problems(instance, locks))


def _lock_problems(instance: Instance, locks: Locks) -> Iterator[str]:
    for violation in evaluate(instance, locks.routes, unserved=instance.customer_index).violations:
        yield f"A locked route breaks a rule. {violation} Mend the route, or unlock it."
    fixed_on = {stop: route.vehicle for route in locks.routes for stop in route.stops}
    for stop, vehicle in locks.stops.items():
        if stop not in instance.customer_index or vehicle not in instance.vehicle_index:
            yield f"Stop {stop} is locked to vehicle {vehicle}, but one of them is gone. Unlock it."
        elif fixed_on.get(stop, vehicle) != vehicle:
            yield (
                f"Stop {label(instance.customer(stop))} is locked to vehicle {vehicle}, and lies "
                f"on the locked route of {fixed_on[stop]}. Remove one of the two locks."
            )
        elif locks.stops.get(drop := instance.customer(stop).deliver_to or "", vehicle) != vehicle:
            yield (
                f"Stops {stop} and {drop} are a pair, and are locked to different vehicles. "
                "Remove one of the two locks."
            )


class Scope:
    """`stops` are the ids to plan, `rows` their places, and `fleet` the vehicles to plan with.

    `begun` has the schedule so far of each vehicle that is under way.
    """

    def __init__(self, instance: Instance, settings: Settings) -> None:
        self.instance, self.settings, locks = instance, settings, settings.locks
        self.fixed = [route for route in locks.routes if route.stops]
        self.fixed_schedules = schedules_of(instance, self.fixed)
        busy = {route.vehicle for route in locks.routes}
        self.fleet = [vehicle for vehicle in instance.vehicles if vehicle.id not in busy]
        self.route_of = {vehicle.id: route for route, vehicle in enumerate(self.fleet)}
        self.now = locks.now or 0.0
        underway = [part for part in locks.underway if part.route.vehicle not in busy]
        beginnings = [replace(part.route, end_depot=None) for part in underway]
        self.begun = {s.vehicle.id: s for s in schedules_of(instance, beginnings)}
        taken = {stop for route in (*self.fixed, *beginnings) for stop in route.stops}
        self.on_board = {stop: part.route.vehicle for part in underway for stop in part.on_board}
        self.locked_to = {**locks.stops, **self.on_board}
        for route in beginnings:
            drops = {instance.customer(stop).deliver_to for stop in route.stops} - taken
            self.on_board |= {drop: route.vehicle for drop in drops if drop}
        self.locked_to |= self.on_board
        for drop, pickup in instance.pickup_for.items():
            if owner := self.locked_to.get(drop) or self.locked_to.get(pickup):
                self.locked_to |= dict.fromkeys((drop, pickup), owner)
        self._impossible = impossible_stops(instance, self.fleet, self.locked_to)
        self._open = [stop.id for stop in instance.customers if stop.id not in taken]
        self.stops = [stop for stop in self._open if stop not in self._impossible]
        self.rows = [instance.customer_index[stop] for stop in self.stops]
        self.shortfall = shortfall(instance, map(instance.customer, self.stops), self.fleet)

    def unserved(self, left_out: Iterable[int], plan: Sequence[Route] | None) -> list[Unserved]:
        """`left_out` are requests. With a `plan`, their true reasons are worked out, at a cost."""
        instance, ids = self.instance, [self.instance.places[row].id for row in left_out]
        ids += [drop for id in ids if (drop := instance.customer(id).deliver_to)]
        reasons = dict.fromkeys(ids, _NO_ROOM_YET)
        if plan is not None:
            locks, most = self.settings.locks, self.settings.max_vehicles
            reasons = left_out_reasons(instance, plan, ids, locks, most)
        reasons |= self._impossible
        return [Unserved(stop, reasons[stop]) for stop in self._open if stop in reasons]
