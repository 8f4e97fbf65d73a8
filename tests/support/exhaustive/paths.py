"""Every way that one vehicle can go: its stops in order, its reloads and its end."""

import math
from itertools import pairwise, permutations
from typing import NamedTuple

from tests.support.shared import referee


class Trip(NamedTuple):
    """`distance` and `carried` (distance x weight) are from its first stop to its last."""

    stops: tuple
    served: frozenset
    ready: float
    first_load: float
    last_load: float
    distance: float
    carried: float
    brings_back: bool


class Path(NamedTuple):
    """`trips` holds (trip or None, the depot that follows it or None at an open end)."""

    served: frozenset
    trips: tuple
    distance: float
    carried: float


class Driver:
    """One vehicle on one day. Places are the document's own dicts."""

    def __init__(self, day, vehicle, empty_trips=True, barred=()):
        self.day, self.vehicle, self.judge = day, vehicle, referee().Referee(day)
        self.home = self.judge.depots[vehicle["depot"]]
        self._empty_trips = empty_trips
        self._reloads = [self.judge.depots[id] for id in vehicle.get("reload_depots", ())]
        self._ends = [d for d in day["depots"] if vehicle.get("end_depot") in (None, d["id"])]
        if vehicle.get("open_end"):
            self._ends = [None]
        places = day["depots"] + day["customers"]
        self._legs = {(id(a), id(b)): self._measure(a, b) for a in places for b in places}
        skills = set(vehicle.get("skills", ()))
        stops = [s for s in day["customers"] if skills >= set(s.get("skills", ()))]
        stops = [s for s in stops if s["id"] not in barred]
        self._most = min(len(stops), vehicle.get("max_stops", math.inf))
        self._trips = {}
        for size in range(1, self._most + 1):
            for trip in filter(None, map(self._trip, permutations(stops, size))):
                self._trips.setdefault(trip.served, []).append(trip)

    def leg(self, a, b):
        """(length, driving time without traffic); infinite if there is no way."""
        return (0.0, 0.0) if b is None else self._legs[id(a), id(b)]

    def paths(self):
        """Two reloads in a row are not tried."""
        start, trips = Path(frozenset(), (), 0.0, 0.0), self.vehicle.get("max_trips", math.inf)
        yield from self._onward(start, self.home, trips)
        for depot in self._reloads if self._empty_trips else ():
            if depot is not self.home and (path := self._extended(start, self.home, None, depot)):
                yield from self._onward(path, depot, trips)

    def _onward(self, path, here, trips_left):
        for served, trips in self._trips.items():
            if served & path.served or len(served) + len(path.served) > self._most:
                continue
            for trip in trips:
                must_tip = trip.brings_back and self.vehicle.get("end_empty")
                for end in () if must_tip else self._ends:
                    if ended := self._extended(path, here, trip, end):
                        yield ended
                for depot in self._reloads:
                    if reloaded := self._extended(path, here, trip, depot):
                        for end in self._ends:
                            useful = self._empty_trips and end not in (depot, None)
                            if (must_tip or useful) and (
                                ended := self._extended(reloaded, depot, None, end)
                            ):
                                yield ended
                        if trips_left > 1:
                            yield from self._onward(reloaded, depot, trips_left - 1)

    def _extended(self, path, here, trip, depot):
        served, carried = path.served, path.carried
        if trip is None:
            distance = path.distance + self.leg(here, depot)[0]
        else:
            out, back = self.leg(here, trip.stops[0])[0], self.leg(trip.stops[-1], depot)[0]
            served, distance = served | trip.served, path.distance + out + trip.distance + back
            carried += out * trip.first_load + trip.carried + back * trip.last_load
        if math.isinf(distance) or distance > self.vehicle.get("max_distance", math.inf) + 1e-9:
            return None
        return Path(served, (*path.trips, (trip, depot)), distance, carried)

    def _trip(self, stops):
        ids = [stop["id"] for stop in stops]
        for source in self.day["customers"]:
            pair = [source["id"], source.get("deliver_to")]
            if pair[1] and [id for id in ids if id in pair] not in ([], pair):
                return None
        limits = {None: self.vehicle["capacity"], **self.vehicle.get("capacities", {})}
        loads = {kind: self.judge.loads([stops], kind) for kind in limits}
        lengths = [self.leg(a, b)[0] for a, b in pairwise(stops)]
        if math.inf in lengths or any(max(loads[k]) > limits[k] + 1e-9 for k in limits):
            return None
        weights = loads[None]
        return Trip(
            stops,
            frozenset(ids),
            max(stop.get("ready", 0) for stop in stops),
            weights[0],
            weights[-1],
            sum(lengths),
            sum(length * weight for length, weight in zip(lengths, weights[1:], strict=False)),
            any(
                s.get("quantity") or any(s.get("quantities", {}).values())
                for s in stops
                if "deliver_to" not in s
            ),
        )

    def _measure(self, a, b):
        try:
            return self.judge.leg(self.vehicle, a, b)
        except referee().WrongPlan:
            return math.inf, math.inf
