"""The arcs that the model may use, and the plan that a choice of them spells."""

from collections.abc import Collection, Iterator
from itertools import permutations
from typing import NamedTuple

import numpy as np

from emvrp_core.model.drive import SLACK
from emvrp_core.model.instance import Instance, Vehicle
from emvrp_core.model.plan import Route
from emvrp_core.model.timetable import timetabled
from emvrp_core.solvers.vehicle_kinds import kind_legs, soonest_departure, vehicle_kinds


class Arc(NamedTuple):
    """A vehicle of this kind drives between two rows of `instance.places`."""

    kind: int
    origin: int
    target: int


class ArcSet:
    """Interchangeable vehicles share their arcs, which spares the solver their permutations."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.kinds = instance, vehicle_kinds(instance)
        legs = zip(*(kind_legs(instance, vehicles[0]) for vehicles in self.kinds), strict=True)
        # An `Arc` indexes the first three, and a kind and a depot the last.
        self.distance, self.duration, self.setup, self.end_deadline = map(np.array, legs)
        self.departure = np.array([soonest_departure(instance, kind[0]) for kind in self.kinds])
        self.stops = range(len(instance.depots), len(instance.places))
        self.arcs = [
            Arc(kind, origin, target)
            for kind in range(len(self.kinds))
            for origin, target in self._legs(kind)
            if np.isfinite(self.distance[kind, origin, target])
        ]

    def routes(self, chosen: Collection[Arc]) -> list[Route]:
        """Stops on a circle of arcs are in no route, which the evaluator then reports."""
        following = {arc.origin: arc.target for arc in chosen if arc.origin in self.stops}
        idle, places, routes = [list(kind) for kind in self.kinds], self.instance.places, []
        for arc in sorted(arc for arc in chosen if arc.origin not in self.stops):
            rows = [arc.target]
            while rows[-1] in following:
                rows.append(following.pop(rows[-1]))
            *stops, end_depot = (places[row].id for row in rows)
            vehicle = idle[arc.kind].pop(0)
            routes.append(Route(vehicle.id, tuple(stops), None if vehicle.open_end else end_depot))
        return timetabled(self.instance, routes)

    def _legs(self, kind: int) -> Iterator[tuple[int, int]]:
        vehicle = self.kinds[kind][0]
        rows = [row for row in self.stops if self._fits(vehicle, row)]
        for row in rows:
            yield self.instance.depot_index[vehicle.depot], row
            yield from ((row, depot) for depot in self._end_depots(kind, row))
        yield from (pair for pair in permutations(rows, 2) if self._fits(vehicle, *pair))

    def _fits(self, vehicle: Vehicle, *rows: int) -> bool:
        stops = [self.instance.customers[row - self.stops.start] for row in rows]
        loads = sum(stop.quantity for stop in stops), sum(stop.delivery for stop in stops)
        return max(loads) <= vehicle.capacity + SLACK

    def _end_depots(self, kind: int, row: int) -> Iterator[int]:
        """The nearest depot, and those that are farther but can be left for later."""
        depots, best = self.stops.start, -np.inf
        for depot in np.argsort(self.distance[kind, row, :depots], kind="stable").tolist():
            duration = self.duration[kind, row, depot]
            if duration < np.inf and (last := self.end_deadline[kind, depot] - duration) > best:
                best = last
                yield depot
