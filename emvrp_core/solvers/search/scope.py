"""What is left to plan once locks and impossible stops are set aside, and the way back to ids."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from emvrp_core.model.errors import refuse
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.front import Unserved
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.plan import Plan, Route
from emvrp_core.solvers.diagnosis import impossible_stops, shortfall
from emvrp_core.solvers.search.state.giant_tour import Tour
from emvrp_core.solvers.search.state.problem import NONE, Problem, build_problem
from emvrp_core.solvers.settings import Locks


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


class Scope:
    def __init__(self, instance: Instance, locks: Locks) -> None:
        self.instance, self._locked_to = instance, locks.stops
        self.fixed = [route for route in locks.routes if route.stops]
        busy = {route.vehicle for route in locks.routes}
        taken = {stop for route in locks.routes for stop in route.stops}
        self._fleet = [vehicle for vehicle in instance.vehicles if vehicle.id not in busy]
        self._route_of = {vehicle.id: route for route, vehicle in enumerate(self._fleet)}
        self._impossible = impossible_stops(instance, self._fleet, locks.stops)
        self._open = [stop for stop in instance.customers if stop.id not in taken]
        self.stops = [stop for stop in self._open if stop.id not in self._impossible]
        self.shortfall = shortfall(instance, self.stops, self._fleet)

    def problem(self) -> Problem:
        rows, locked_to = self.instance.customer_index, self._locked_to
        return build_problem(
            self.instance,
            stops=[rows[stop.id] for stop in self.stops],
            vehicles=[self.instance.vehicle_index[vehicle.id] for vehicle in self._fleet],
            locked={
                rows[stop.id]: self._route_of[locked_to[stop.id]]
                for stop in self.stops
                if stop.id in locked_to
            },
        )

    def unserved(self, left_out: Iterable[int]) -> list[Unserved]:
        no_room = "No room found in the fleet" + (
            f": {self.shortfall}." if self.shortfall else " within its capacities and shifts."
        )
        reasons = dict(self._impossible)
        for row in left_out:
            id = self.instance.places[row].id
            lock = (
                f" It is locked to vehicle {self._locked_to[id]}." if id in self._locked_to else ""
            )
            reasons[id] = no_room + lock
        return [Unserved(stop.id, reasons[stop.id]) for stop in self._open if stop.id in reasons]

    def routes(self, tours: Iterable[Tour]) -> Iterator[list[Route]]:
        """Each tour's routes with the locked ones, in the order of the fleet."""
        ids = np.array([place.id for place in self.instance.places], dtype=object)
        known: list[dict[bytes, Route]] = [{} for _ in self._fleet]
        for tour in tours:
            routes, first = list(self.fixed), 0
            ends = np.flatnonzero(tour < 0).tolist()
            for vehicle, seen, end in zip(self._fleet, known, ends, strict=False):
                if end > first:
                    key = tour[first : end + 1].tobytes()
                    if key not in seen:
                        seen[key] = Route(
                            vehicle.id, ids[tour[first:end]].tolist(), ids[-1 - tour[end]]
                        )
                    routes.append(seen[key])
                first = end + 1
            if self.fixed:
                routes.sort(key=lambda route: self.instance.vehicle_index[route.vehicle])
            yield routes

    def tours(self, plans: Sequence[Plan]) -> Iterator[Tour]:
        """As much of each plan as still applies, for the instance may have been edited since."""
        row_of = {stop.id: self.instance.customer_index[stop.id] for stop in self.stops}
        known: dict[Route, list[int]] = {}
        for plan in plans:
            stops_on: list[list[int]] = [[] for _ in self._fleet]
            for route in plan.routes:
                if route.vehicle in self._route_of:
                    if route not in known:
                        known[route] = [
                            row_of[stop]
                            for stop in route.stops
                            if stop in row_of
                            and self._locked_to.get(stop, route.vehicle) == route.vehicle
                        ]
                    stops_on[self._route_of[route.vehicle]] = known[route]
            tour = np.array([row for rows in stops_on for row in (*rows, NONE)], dtype=np.int16)
            first_visit = np.zeros(len(tour), dtype=bool)
            first_visit[np.unique(tour, return_index=True)[1]] = True
            yield tour[first_visit | (tour < 0)]
