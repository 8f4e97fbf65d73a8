"""Which stops a vehicle could take at all, if it had nothing else to do."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from emvrp_core.model.arrays import (
    Ints,
    closing_times,
    deadlines,
    load_columns,
    place_columns,
    rule_columns,
)
from emvrp_core.model.drive import LEEWAY, SLACK, service_start
from emvrp_core.model.instance import Floats, Instance, Vehicle
from emvrp_core.model.rules import leaves_load
from emvrp_core.model.traffic import Traffic
from emvrp_core.solvers.reach import Reach


class Obstacle(IntEnum):
    """In the order of checking, so that the greatest is that of the vehicle that gets closest."""

    LOCK = 0
    SKILLS = 1
    WEIGHT = 2
    LOAD_KIND = 3
    STOPS = 4
    END_EMPTY = 5
    NO_WAY = 6
    DISTANCE = 7
    TOO_LATE = 8
    SHIFT = 9
    DURATION = 10
    NONE = 11


# An obstacle, the least that each stop takes, and the limit.
_Check = tuple[Obstacle, Floats, Floats | float]


class Verdicts(NamedTuple):
    """For each stop, its first obstacle, the least that it would take, and the limit passed."""

    obstacle: Ints
    needed: Floats
    limit: Floats


class Suitability:
    """Only certain obstacles count: the figures are lower bounds on those of any route."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._traffic = instance, Traffic(instance.traffic)
        stops, first = instance.customers, len(instance.depots)
        self._rows = np.arange(first, len(instance.places))
        source = rule_columns(instance).pickup[first:] - first
        self._drops, self._pickups = np.flatnonzero(source >= 0), source[source >= 0]
        self.partner = np.arange(len(stops))
        self.partner[self._drops], self.partner[self._pickups] = self._pickups, self._drops
        places = place_columns(instance)
        self.weight = self._least_on_board(places.quantity[first:], places.delivery[first:])
        self.loads = self._least_on_board(*(table[first:] for table in load_columns(instance)))
        self._deadline, self._closes = deadlines(instance)[first:], closing_times(instance)
        self._largest = dict(zip(instance.load_kinds, self.loads.max(axis=0).tolist(), strict=True))
        needs = [(row, skill) for row, stop in enumerate(stops) for skill in stop.skills]
        self._skills = {skill: n for n, skill in enumerate(dict.fromkeys(s for _, s in needs))}
        self._needs = np.array([(row, self._skills[s]) for row, s in needs], dtype=int).reshape(
            -1, 2
        )

    def verdicts(self, vehicle: Vehicle, reach: Reach | None) -> Verdicts:
        """Without `reach`, times and distances are not looked at."""
        found = Verdicts(np.full(len(self._rows), Obstacle.NONE), *np.zeros((2, len(self._rows))))
        checks = self._load_checks(vehicle) + (self._way_checks(vehicle, reach) if reach else [])
        for obstacle, needed, limit in reversed(checks):
            over = needed > limit + (SLACK if obstacle == Obstacle.WEIGHT else LEEWAY)
            if over.any():
                for column, value in zip(found, (obstacle, needed, limit), strict=True):
                    np.copyto(column, value, where=over)
        return found

    def soonest_arrival(self, vehicle: Vehicle, reach: Reach) -> Floats:
        instance, home = self._instance, (vehicle.depot,)
        start = max(vehicle.shift_start, instance.depot(vehicle.depot).opens)
        arrival = self._traffic.arrival(start, reach.time(vehicle, home, outward=True))
        if (ready := rule_columns(instance).ready[self._rows]).any():
            loaded = reach.time(vehicle, home + vehicle.reload_depots, outward=True)
            arrival = np.maximum(arrival, self._traffic.arrival(ready, loaded))
        return arrival

    def _least_on_board(self, pickup: Floats, delivery: Floats) -> Floats:
        least = np.maximum(pickup, delivery)
        together = pickup[self._pickups] + delivery[self._drops]
        least[self._pickups] = np.maximum(least[self._pickups], together)
        return least

    def _load_checks(self, vehicle: Vehicle) -> list[_Check]:
        instance, lacks = self._instance, np.ones(len(self._skills))
        lacks[[self._skills[skill] for skill in vehicle.skills if skill in self._skills]] = 0.0
        lacking = np.zeros(len(self._rows))
        np.add.at(lacking, self._needs[:, 0], lacks[self._needs[:, 1]])
        checks: list[_Check] = [
            (Obstacle.SKILLS, lacking, 0.0),
            (Obstacle.WEIGHT, self.weight, vehicle.capacity),
        ]
        for kind, column in zip(instance.load_kinds, self.loads.T, strict=True):
            if self._largest[kind] > vehicle.capacities.get(kind, np.inf):
                checks.append((Obstacle.LOAD_KIND, column, vehicle.capacities[kind]))
        if vehicle.max_stops is not None:
            stops = 1.0 + (self.partner != np.arange(len(self.partner)))
            checks.append((Obstacle.STOPS, stops, vehicle.max_stops))
        if vehicle.end_empty and not vehicle.reload_depots:
            kept = np.array([leaves_load(stop) for stop in instance.customers], dtype=float)
            checks.append((Obstacle.END_EMPTY, kept, 0.0))
        return checks

    def _way_checks(self, vehicle: Vehicle, reach: Reach) -> list[_Check]:
        instance, home = self._instance, (vehicle.depot,)
        ends = (vehicle.end_depot,) if vehicle.end_depot else tuple(instance.depot_index)
        out, service = reach.time(vehicle, home, True), place_columns(instance).service[self._rows]
        back = np.zeros(len(out)) if vehicle.open_end else reach.time(vehicle, ends, False)
        checks: list[_Check] = [(Obstacle.NO_WAY, np.isinf(out + back).astype(float), 0.0)]
        if vehicle.max_distance is not None:
            homeward = 0.0 if vehicle.open_end else reach.distance(vehicle, ends, False)
            distance = reach.distance(vehicle, home, True) + homeward
            checks.append((Obstacle.DISTANCE, distance, vehicle.max_distance))
        arrival = self.soonest_arrival(vehicle, reach)
        checks.append((Obstacle.TOO_LATE, arrival, self._deadline))
        rules, rows = rule_columns(instance), self._rows
        start = service_start(rules.closed[rows], np.maximum(arrival, rules.opens[rows]))
        end = self._traffic.arrival(start + service, back)
        checks.append((Obstacle.SHIFT, end, self._last_moment(vehicle)))
        if vehicle.max_duration is not None:
            duration = (out + back) * self._traffic.slowdown.min() + service
            checks.append((Obstacle.DURATION, duration, vehicle.max_duration))
        return checks

    def _last_moment(self, vehicle: Vehicle) -> float:
        closes = (
            self._closes[self._instance.depot_index[vehicle.end_depot]]
            if vehicle.end_depot
            else self._closes.max()
        )
        closes = np.inf if vehicle.open_end else float(closes)
        return min(closes, np.inf if vehicle.shift_end is None else vehicle.shift_end)
