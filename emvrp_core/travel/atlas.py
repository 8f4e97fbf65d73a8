"""Remembering what a source has answered about one set of places."""

import threading
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from time import monotonic
from typing import NamedTuple, TypeVar

import numpy as np

from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Floats, Instance, Roads, Vehicle
from emvrp_core.travel.profiles import misfits, roads_in_use
from emvrp_core.travel.reach import Trouble, troubles
from emvrp_core.travel.roads import open_source
from emvrp_core.travel.source import EXTRACT, Line, Point, RoadSource, Streets, VehicleRoads
from emvrp_core.travel.wording import names_text

T = TypeVar("T")

# A server that is down is left alone this long, so that it cannot stall every leg of a map.
RETRY_SECONDS = 20.0
_LEGS_KEPT = 20_000


class Review(NamedTuple):
    notes: list[str]  # about the vehicles
    troubles: list[Trouble]


class Atlas:
    def __init__(self, roads: Roads, points: Line, vehicles: Sequence[Vehicle]) -> None:
        """One of `vehicles` stands for each profile."""
        self._roads, self._points = roads, points
        self._vehicles = {vehicle.profile: vehicle for vehicle in vehicles}
        self._source: RoadSource | None = None
        self._legs: dict[tuple[str | None, int, int], Floats | None] = {}
        self._streets: tuple[Streets, ...] | None = None
        self._gaps: Floats | None = None
        self._review: tuple[object, Review] = None, Review([], [])
        self._lock = threading.RLock()
        self._retry_at = 0.0
        self.failure = ""

    def is_open(self) -> bool:
        with self._lock:
            if not self._source:
                try:
                    self._source = open_source(
                        self._roads, self._points, [*self._vehicles.values()]
                    )
                    self.failure = ""
                except InputError as error:
                    self.failure = " ".join(error.problems)
            return self._source is not None

    def leg(self, profile: str | None, origin: int, target: int) -> Line | None:
        with self._lock:
            self.fetch(profile, (origin, target))
            line = self._legs.get((profile, origin, target))
        return None if line is None else [(lon, lat) for lon, lat in line.tolist()]

    def fetch(self, profile: str | None, route: Iterable[int]) -> None:
        with self._lock:
            if len(self._legs) > _LEGS_KEPT:
                self._legs.clear()
            for rows in self._unknown_stretches(profile, route):
                self._fetch_stretch(profile, rows)

    def streets(self) -> tuple[Streets, ...]:
        if self._streets is None:
            self._streets = self._ask(lambda source: source.streets())
        return self._streets or ()

    def gaps(self) -> Floats | None:
        def least(source: RoadSource) -> Floats:
            each = [self._roads_of(source, name).gaps(self._points) for name in self._vehicles]
            return np.min(each, axis=0)

        if self._gaps is None:
            self._gaps = self._ask(least)
        return self._gaps

    def review(self, instance: Instance) -> Review:
        with self._lock:
            gaps = self.gaps()
            if self._review[0] != (key := (instance, gaps is None)):
                notes = self._ask(lambda source: _notes(instance, source)) or []
                self._review = key, Review(notes, troubles(instance, gaps, self._source))
            return self._review[1]

    def _ask(self, question: Callable[[RoadSource], T]) -> T | None:
        with self._lock:
            if not self.is_open() or not self._source or monotonic() < self._retry_at:
                return None
            try:
                answer, self.failure = question(self._source), ""
            except InputError as error:
                self.failure = " ".join(error.problems)
                self._retry_at = monotonic() + RETRY_SECONDS
                return None
            return answer

    def _roads_of(self, source: RoadSource, profile: str | None) -> VehicleRoads:
        return roads_in_use(self._roads, source, self._vehicles[profile])

    def _unknown_stretches(self, profile: str | None, route: Iterable[int]) -> list[list[int]]:
        stretches: list[list[int]] = []
        for origin, target in pairwise(route):
            if (profile, origin, target) in self._legs:
                continue
            if not stretches or stretches[-1][-1] != origin:
                stretches.append([origin])
            stretches[-1].append(target)
        return stretches

    def _fetch_stretch(self, profile: str | None, rows: list[int]) -> None:
        points = [self._points[row] for row in rows]
        lines = self._ask(lambda source: self._roads_of(source, profile).lines(points)) or []
        for (a, b), ends, line in zip(pairwise(rows), pairwise(points), lines, strict=False):
            self._legs[profile, a, b] = None if line is None else _joined(ends[0], line, ends[1])


def _notes(instance: Instance, source: RoadSource) -> list[str]:
    is_extract = instance.roads is not None and instance.roads.kind == EXTRACT
    if is_extract and (vehicles := misfits(instance, source)):
        return [
            f"The stored distances are not those of the roads that {names_text(vehicles)} may "
            "use. Measure the roads again."
        ]
    return source.notes(instance.vehicles)


def _joined(origin: Point, line: Line, target: Point) -> Floats:
    """From the place itself to the place itself, without repeated points."""
    points = np.vstack([origin, np.reshape(line, (-1, 2)).round(6), target])
    moves = np.concatenate([[True], np.diff(points, axis=0).any(axis=1)])
    return points[moves] if moves.sum() > 1 else points[[0, -1]]
