"""What a map needs from the roads: the line of each leg, and the streets behind them.

Nothing here raises. Where the source is gone there are no lines, and `shapes_note` says so.
"""

import threading
from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import pairwise
from pathlib import Path
from time import monotonic
from typing import Protocol, TypeVar

import numpy as np

from emvrp_core.model.errors import InputError
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.instance import Floats, Instance, Roads
from emvrp_core.model.plan import Plan
from emvrp_core.model.schedule import Evaluation
from emvrp_core.paths import home
from emvrp_core.travel.roads import open_source, positions
from emvrp_core.travel.server import server_url
from emvrp_core.travel.source import Line, Point, RoadSource, Streets

T = TypeVar("T")

CREDIT = "© OpenStreetMap contributors, ODbL"
CREDIT_URL = "https://www.openstreetmap.org/copyright"
# A server that is down is left alone this long, so that it cannot stall every leg of a map.
RETRY_SECONDS = 20.0
_LEGS_KEPT = 20_000


class Shapes(Protocol):
    def __call__(self, origin: int, target: int, vehicle: str | None = None, /) -> Line | None:
        """The way that the vehicle with this id takes between two rows of `instance.places`."""


def leg_shapes(instance: Instance, plan: Plan | Evaluation | None = None) -> Shapes | None:
    """The line between two rows of `instance.places`.

    Given the `plan` to be drawn, its legs are fetched route by route, which spares a server.
    """
    atlas = _atlas_of(instance)
    if not atlas or not atlas.is_open():
        return None
    evaluation = evaluate(instance, plan) if isinstance(plan, Plan) else plan
    for schedule in evaluation.schedules if evaluation else ():
        atlas.fetch(
            (instance.customer_index if visit.kind == "stop" else instance.depot_index)[
                visit.place.id
            ]
            for visit in schedule.visits
        )
    closed = instance.distances

    def shape(origin: int, target: int, vehicle: str | None = None) -> Line | None:
        no_way = closed is not None and np.isinf(closed[origin, target])
        return None if no_way else atlas.leg(origin, target)

    return shape


def shapes_note(instance: Instance) -> str | None:
    """Why legs are drawn straight although the distances are by road. Ask after drawing."""
    atlas = _atlas_of(instance)
    if not atlas or (atlas.is_open() and not atlas.failure):
        return None
    return f"Routes are drawn as straight lines; distances and times are by road. {atlas.failure}"


def main_streets(instance: Instance) -> tuple[Streets, ...]:
    """Empty unless the roads come from an extract that is at hand."""
    atlas = _atlas_of(instance)
    return atlas.streets() if atlas else ()


def road_gaps(instance: Instance) -> Floats | None:
    """The metres from each place to a road, if the source is at hand."""
    atlas = _atlas_of(instance)
    return atlas.gaps() if atlas else None


class _Atlas:
    """Remembers a source's answers about one set of places."""

    def __init__(self, roads: Roads, points: tuple[Point, ...]) -> None:
        self._roads, self._points = roads, points
        self._source: RoadSource | None = None
        self._legs: dict[tuple[int, int], Floats | None] = {}
        self._streets: tuple[Streets, ...] | None = None
        self._gaps: Floats | None = None
        self._lock = threading.RLock()
        self._retry_at = 0.0
        self.failure = ""

    def is_open(self) -> bool:
        with self._lock:
            if not self._source:
                try:
                    self._source, self.failure = open_source(self._roads, self._points), ""
                except InputError as error:
                    self.failure = " ".join(error.problems)
            return self._source is not None

    def leg(self, origin: int, target: int) -> Line | None:
        with self._lock:
            self.fetch((origin, target))
            line = self._legs.get((origin, target))
        return None if line is None else [(lon, lat) for lon, lat in line.tolist()]

    def fetch(self, route: Iterable[int]) -> None:
        with self._lock:
            if len(self._legs) > _LEGS_KEPT:
                self._legs.clear()
            for rows in self._unknown_stretches(route):
                self._fetch_stretch(rows)

    def streets(self) -> tuple[Streets, ...]:
        if self._streets is None:
            self._streets = self._ask(lambda source: source.streets())
        return self._streets or ()

    def gaps(self) -> Floats | None:
        if self._gaps is None:
            self._gaps = self._ask(lambda source: source.gaps(self._points))
        return self._gaps

    def _unknown_stretches(self, route: Iterable[int]) -> list[list[int]]:
        stretches: list[list[int]] = []
        for origin, target in pairwise(route):
            if (origin, target) in self._legs:
                continue
            if not stretches or stretches[-1][-1] != origin:
                stretches.append([origin])
            stretches[-1].append(target)
        return stretches

    def _fetch_stretch(self, rows: list[int]) -> None:
        points = [self._points[row] for row in rows]
        lines = self._ask(lambda source: source.lines(points)) or []
        for leg, ends, line in zip(pairwise(rows), pairwise(points), lines, strict=False):
            self._legs[leg] = None if line is None else _joined(ends[0], line, ends[1])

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


def _joined(origin: Point, line: Line, target: Point) -> Floats:
    """From the place itself to the place itself, without repeated points."""
    points = np.vstack([origin, np.reshape(line, (-1, 2)).round(6), target])
    moves = np.concatenate([[True], np.diff(points, axis=0).any(axis=1)])
    return points[moves] if moves.sum() > 1 else points[[0, -1]]


def _atlas_of(instance: Instance) -> _Atlas | None:
    if not instance.roads or not instance.geographic or not instance.has_coordinates:
        return None
    return _atlas(instance.roads, positions(instance.places), server_url(), home())


@lru_cache(maxsize=8)
def _atlas(roads: Roads, points: tuple[Point, ...], server: str | None, folder: Path) -> _Atlas:
    """The last two only tell apart what came from another server or cache."""
    return _Atlas(roads, points)
