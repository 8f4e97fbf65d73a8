"""An extract as a source of roads."""

import threading
from collections import defaultdict
from collections.abc import Hashable, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise

import numpy as np

from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Floats, Roads, Vehicle
from emvrp_core.travel.extract import cache, shelf
from emvrp_core.travel.extract.area import Area, area_needed, area_to_read, widened_area
from emvrp_core.travel.extract.graph import CarGraph, Graph, TaggedGraph
from emvrp_core.travel.extract.reading import Traffic, read_roads
from emvrp_core.travel.extract.router import Router
from emvrp_core.travel.extract.streets import streets_around
from emvrp_core.travel.sizes import CAR, Size, size_of, size_text
from emvrp_core.travel.source import Line, Point, Progress, RoadTable, Streets, part, silent
from emvrp_core.travel.wording import names_text

_READING_SHARE = 0.6
_ROUTERS_KEPT = 4
# Two users of one extract wait for a single reading of it.
_locks: defaultdict[str, threading.Lock] = defaultdict(threading.Lock)


class Extract:
    def __init__(
        self, roads: Roads, places: Line, vehicles: Sequence[Vehicle | None], progress: Progress
    ) -> None:
        """`places` are all the points that will be asked about."""
        self._roads, self._places = roads, places
        self._parts: dict[Traffic, _Part] = {}
        wanted = sorted({_traffic(size_of(vehicle)) for vehicle in vehicles}, reverse=True)
        for done, traffic in enumerate(wanted):
            self._part(traffic, part(progress, done / len(wanted), (done + 1) / len(wanted)))

    def roads_of(self, vehicle: Vehicle | None) -> "_SizedRoads":
        size = size_of(vehicle)
        return self._part(_traffic(size)).roads_of(size)

    def profile_name(self, vehicle: Vehicle) -> None:
        return None

    def notes(self, vehicles: Sequence[Vehicle]) -> list[str]:
        others = [v for v in vehicles if size_of(v).mode != "van"]
        if others and any(isinstance(each.graph, CarGraph) for each in self._parts.values()):
            return [
                f"Only the roads of cars are left of {self._roads.name}, and they are used for "
                f"{names_text(others)} too. Add the map file again."
            ]
        by_size = defaultdict(list)
        for vehicle in others:
            if not vehicle.bicycle and None in (vehicle.height, vehicle.width, vehicle.length):
                by_size[size_text(size_of(vehicle))].append(vehicle)
        taken = "; ".join(f"{names_text(same)} as {size}" for size, same in [*by_size.items()][:4])
        advice = "Give the vehicles a height, a width and a length if that is wrong."
        return [f"Low and narrow roads are judged by taking {taken}. {advice}"] if taken else []

    def streets(self) -> tuple[Streets, ...]:
        graph = next(iter(self._parts.values())).graph
        return streets_around(graph.network(CAR).roads, self._places)

    def _part(self, traffic: Traffic, progress: Progress = silent) -> "_Part":
        if traffic not in self._parts:
            self._parts[traffic] = _Part(self._roads, traffic, self._places, progress)
        return self._parts[traffic]


class _Part:
    """The graph around the places, for motor vehicles or for bicycles."""

    def __init__(self, roads: Roads, traffic: Traffic, places: Line, progress: Progress) -> None:
        self._roads, self._traffic, self._places = roads, traffic, places
        self.router = lru_cache(_ROUTERS_KEPT)(self._router)
        self._open(area_needed(places), area_to_read(places), progress)

    def roads_of(self, size: Size) -> "_SizedRoads":
        return self._sized.setdefault(self.graph.key(size), _SizedRoads(self, size))

    def widen(self, progress: Progress) -> bool:
        with suppress(InputError):  # if the file is gone, no way it is
            needed = area_needed(self._places, widened=True)
            self._open(needed, widened_area(self._places), progress)
            return True
        return False

    @property
    def is_wide(self) -> bool:
        return self.area.covers(area_needed(self._places, widened=True))

    def _router(self, size: Size) -> Router:
        doors = self.graph.network(CAR) if size.mode != "bicycle" else None
        return Router(self.graph.network(size), self._places, doors)

    def _open(self, needed: Area, wanted: Area, progress: Progress) -> None:
        folder = shelf.folder(self._roads.key)
        if not (found := cache.load(folder, self._traffic, needed)):
            with _locks[self._roads.key]:
                found = cache.load(folder, self._traffic, needed) or self._read(
                    needed, wanted, progress
                )
        self.graph, self.area = found
        self._sized: dict[Hashable, _SizedRoads] = {}
        self.router.cache_clear()

    def _read(self, needed: Area, wanted: Area, progress: Progress) -> tuple[Graph, Area]:
        folder = shelf.folder(self._roads.key)
        try:
            path = shelf.path_of(self._roads)
        except InputError:
            if old := cache.load_version_1(folder, needed):
                return old
            raise
        roads, area = read_roads(path, self._roads.name, self._traffic, wanted, progress)
        cache.save(folder, self._traffic, roads, area)
        return cache.load(folder, self._traffic, needed) or (TaggedGraph(roads), area)


class _SizedRoads:
    def __init__(self, graph_part: _Part, size: Size) -> None:
        self._part, self._size = graph_part, size

    def table(self, origins: Line, targets: Line, progress: Progress) -> RoadTable:
        table = self._router.table(origins, targets, progress)
        if self._may_lack_roads(table, origins, targets) and self._part.widen(
            part(progress, 0, _READING_SHARE)
        ):
            return self._router.table(origins, targets, part(progress, _READING_SHARE, 1))
        return table

    def lines(self, points: Line) -> list[Line | None]:
        return [self._router.line(origin, target) for origin, target in pairwise(points)]

    def gaps(self, points: Line) -> Floats:
        return self._router.gaps(points)

    def obstacle(self, origin: Point, target: Point) -> str:
        if self._size.mode == "bicycle":
            return ""
        return self._part.graph.obstacle(self._size, self._part.router(CAR).arcs(origin, target))

    @property
    def _router(self) -> Router:
        return self._part.router(self._size)

    def _may_lack_roads(self, table: RoadTable, origins: Line, targets: Line) -> bool:
        """Whether a missing way could lead over roads that were not read; not so from an island."""
        no_way = np.isinf(table.km)
        if self._part.is_wide or not no_way.any():
            return False
        network, area = self._part.graph.network(self._size), self._part.area
        ends = network.roads.ends().tolist()
        outside = [not area.holds(x, y, neighbourhood=True) for x, y in ends]
        leads_out = network.joined_to(np.array(outside, dtype=bool))
        rows, columns = (self._router.stands_on(side, leads_out) for side in (origins, targets))
        return bool(no_way[rows][:, columns].any())


def _traffic(size: Size) -> Traffic:
    return "bicycle" if size.mode == "bicycle" else "motor"
