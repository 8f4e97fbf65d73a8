"""The least time and distance between a vehicle's depots and each stop, in any plan."""

import numpy as np

from emvrp_core.model.arrays import Ints, place_columns
from emvrp_core.model.instance import Floats, Instance, Vehicle
from emvrp_core.model.legs import given_matrices, vehicle_legs

_ROWS_AT_ONCE = 256


class Reach:
    """Lower bounds for each stop. Without `detours` only direct legs count, which is quick.

    A matrix may make the way through other places shorter than the direct one.
    """

    def __init__(self, instance: Instance, detours: bool) -> None:
        self._instance, self._detours = instance, detours
        self._known: dict[tuple[object, ...], Floats] = {}

    def time(self, vehicle: Vehicle, depots: tuple[str, ...], outward: bool) -> Floats:
        """Without traffic, from (or to) the nearest of `depots`."""
        return self._least(vehicle, depots, outward, in_time=True)

    def distance(self, vehicle: Vehicle, depots: tuple[str, ...], outward: bool) -> Floats:
        return self._least(vehicle, depots, outward, in_time=False)

    def _least(
        self, vehicle: Vehicle, depots: tuple[str, ...], outward: bool, in_time: bool
    ) -> Floats:
        reloads = bool(vehicle.reload_depots)
        key = vehicle.profile, in_time and vehicle.speed_factor, reloads, depots, outward
        if key not in self._known:
            self._known[key] = self._shortest_paths(vehicle, depots, outward, in_time)
        return self._known[key]

    def _shortest_paths(
        self, vehicle: Vehicle, depots: tuple[str, ...], outward: bool, in_time: bool
    ) -> Floats:
        instance, first_stop = self._instance, len(self._instance.depots)
        given = given_matrices(instance, vehicle.profile)
        detours = self._detours and not (given.distances is None and given.durations is None)
        targets = np.arange(
            0 if detours and vehicle.reload_depots else first_stop, len(instance.places)
        )
        # The total is later slowed by traffic as if it were all driving, which service is not.
        service = place_columns(instance).service * (in_time and not instance.traffic)
        best = np.full(len(instance.places), np.inf)
        best[[instance.depot_index[depot] for depot in depots]] = 0.0
        improved: Ints = np.flatnonzero(best == 0)
        while len(improved):
            before = best.copy()
            for first in range(0, len(improved), _ROWS_AT_ONCE):
                rows = improved[first : first + _ROWS_AT_ONCE, None]
                ends = (rows, targets) if outward else (targets, rows)
                leg = vehicle_legs(instance, vehicle, *ends)[in_time]
                best[targets] = np.minimum(best[targets], (best[rows] + service[rows] + leg).min(0))
            improved = np.flatnonzero((best < before) & detours)
        return best[first_stop:]
