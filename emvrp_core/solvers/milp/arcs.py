"""The arcs that the model may use, and the plan that a choice of them spells."""

from collections.abc import Collection, Iterator
from itertools import pairwise, permutations
from typing import NamedTuple

import numpy as np

from emvrp_core.model.drive import SLACK
from emvrp_core.model.instance import Instance, Vehicle
from emvrp_core.model.legs import matrices
from emvrp_core.model.plan import Route
from emvrp_core.solvers.exact.problem import vehicle_kinds


class Arc(NamedTuple):
    """A vehicle of this kind drives between two rows of `instance.places`."""

    kind: int
    origin: int
    target: int


class ArcSet:
    """Interchangeable vehicles share their arcs, which spares the solver their permutations."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.kinds = instance, vehicle_kinds(instance)
        self.distance, self.duration = matrices(instance)
        self.stops = range(len(instance.depots), len(instance.places))
        self.arcs = [
            Arc(kind, origin, target)
            for kind, vehicles in enumerate(self.kinds)
            for origin, target in self._legs(vehicles[0])
            if np.isfinite(self.distance[origin, target])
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
            routes.append(Route(idle[arc.kind].pop(0).id, tuple(stops), end_depot))
        return routes

    def _legs(self, vehicle: Vehicle) -> Iterator[tuple[int, int]]:
        rows = [row for row in self.stops if self._fits(vehicle, row)]
        for row in rows:
            yield self.instance.depot_index[vehicle.depot], row
            yield from ((row, depot) for depot in self.end_depots(vehicle, row))
        yield from (pair for pair in permutations(rows, 2) if self._fits(vehicle, *pair))

    def _fits(self, vehicle: Vehicle, *rows: int) -> bool:
        stops = [self.instance.customers[row - self.stops.start] for row in rows]
        loads = sum(stop.quantity for stop in stops), sum(stop.delivery for stop in stops)
        return max(loads) <= vehicle.capacity + SLACK

    def end_depots(self, vehicle: Vehicle, row: int) -> list[int]:
        """The nearest depot; where the shift ends, also those that are farther but quicker."""
        if vehicle.end_depot is not None:
            return [self.instance.depot_index[vehicle.end_depot]]
        depots = np.argsort(self.distance[row, : self.stops.start], kind="stable").tolist()
        if vehicle.shift_end is None:
            return depots[:1]
        quickest = pairwise([np.inf, *np.minimum.accumulate(self.duration[row, depots])])
        return [d for d, (before, now) in zip(depots, quickest, strict=True) if now < before]
