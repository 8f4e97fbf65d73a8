"""Fastest routes between a fixed set of points."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from emvrp_core.model.arrays import Ints
from emvrp_core.model.instance import Floats
from emvrp_core.model.legs import great_circle_km
from emvrp_core.travel.extract.network import Edges, Network
from emvrp_core.travel.extract.roadmap import Flags
from emvrp_core.travel.source import OFF_ROAD_METRES, Line, Point, Progress, RoadTable

# A search for one leg stops at this cost per straight km, and goes further only if it must.
_FIRST_REACH_PER_KM = 150.0
_FIRST_REACH = 60.0
_FURTHER = (1, 2, 4, 12, np.inf)


class Router:
    def __init__(self, network: Network, points: Line, doors: Network | None = None) -> None:
        self._roads, self._arc_of, self._vertices = network.roads, network.arc_of, network.vertices
        self._number = {point: number for number, point in enumerate(dict.fromkeys(points))}
        self._spots = network.snap(np.array(list(self._number), dtype=float), doors)
        self._size = network.vertices + 2 * len(self._number)
        self._edges = _cheapest(network.edges(self._spots), self._size)
        self._graph = _graph(self._edges, self._size)

    def table(self, origins: Line, targets: Line, progress: Progress) -> RoadTable:
        rows, columns = (np.array([self._number[p] for p in side]) for side in (origins, targets))
        leave, reach = self._vertices + rows, self._vertices + len(self._number) + columns
        if len(origins) <= len(targets):
            metres, seconds = _measure(self._graph, self._edges, leave, reach, progress)
        else:
            against = self._edges._replace(tail=self._edges.head, head=self._edges.tail)
            back = _measure(_graph(against, self._size), against, reach, leave, progress)
            metres, seconds = back[0].T, back[1].T
        metres /= 1000
        seconds /= 60
        return RoadTable(metres, seconds, self._spots.gap[rows])

    def gaps(self, points: Line) -> Floats:
        return self._spots.gap[[self._number[point] for point in points]]

    def stands_on(self, points: Line, links: Flags) -> Flags:
        link = self._spots.link[[self._number[point] for point in points]]
        return (self.gaps(points) <= OFF_ROAD_METRES) & np.isin(link, np.flatnonzero(links))

    def line(self, origin: Point, target: Point) -> Line | None:
        a, b = self._number[origin], self._number[target]
        if (arcs := self._arcs_between(origin, target)) is None:
            return None
        link, share = self._spots.link, self._spots.share
        if not arcs:
            parts = [self._stretch(link[a], share[a], share[b])]
        else:
            parts = [self._stretch(link[a], share[a], 1 - arcs[0] % 2)]
            parts += [self._whole(arc) for arc in arcs[1:]]
            parts.append(self._stretch(link[b], self._entry(arcs[-1], link[b], share[b]), share[b]))
        return [(lon, lat) for lon, lat in np.concatenate(parts).tolist()]

    def arcs(self, origin: Point, target: Point) -> list[int]:
        """Of the fastest way, with the two on which it starts and ends; none if there is no way."""
        if (arcs := self._arcs_between(origin, target)) is None:
            return []
        link, share = (column[self._number[target]] for column in self._spots[:2])
        return [*arcs, 2 * link + (self._entry(arcs[-1], link, share) if arcs else 0)]

    def _arcs_between(self, origin: Point, target: Point) -> list[int] | None:
        a, b = self._number[origin], self._number[target]
        if max(self._spots.gap[a], self._spots.gap[b]) > OFF_ROAD_METRES:
            return None
        guess = _FIRST_REACH + _FIRST_REACH_PER_KM * float(great_circle_km(*origin, *target))
        start, end = self._vertices + a, self._vertices + len(self._number) + b
        for times in _FURTHER:
            _, parent = dijkstra(
                self._graph, indices=start, return_predecessors=True, limit=guess * times
            )
            if parent[end] >= 0:
                arcs = [end]
                while (vertex := parent.item(arcs[-1])) != start:
                    arcs.append(vertex)
                return self._arc_of[arcs[:0:-1]].tolist()
        return None

    def _entry(self, arc: int, link: int, share: float) -> int:
        """The end of `link`, 0 or 1, by which a vehicle on `arc` enters it."""
        roads = self._roads
        ends = [
            end
            for end in (0, 1)
            if roads.start[2 * link + end] == roads.start[arc ^ 1]
            and np.isfinite(roads.seconds[2 * link + end])
        ]
        return min(ends, key=lambda end: abs(end - share))

    def _whole(self, arc: int) -> Floats:
        first = self._roads.first
        points = self._roads.points[first[arc // 2] : first[arc // 2 + 1]]
        return points[-2::-1] if arc % 2 else points[1:]

    def _stretch(self, link: int, start: float, end: float) -> Floats:
        """The part of a link between two shares of its length."""
        own = slice(self._roads.first[link], self._roads.first[link + 1])
        along, points = self._roads.along[own], self._roads.points[own]
        low, high = along[0] + np.sort([start, end]) * (along[-1] - along[0])
        at = np.concatenate([[low], along[(low < along) & (along < high)], [high]])
        line = np.stack([np.interp(at, along, points[:, axis]) for axis in (0, 1)], axis=1)
        return line if start <= end else line[::-1]


def _cheapest(edges: Edges, size: int) -> Edges:
    """A sparse matrix would add up parallel edges, as there are to a stop on a loop."""
    pair = edges.tail * size + edges.head
    order = np.lexsort((edges.cost, pair))
    kept = order[np.diff(pair[order], prepend=-1) != 0]
    return Edges._make(column[kept] for column in edges)


def _graph(edges: Edges, size: int) -> csr_array:
    ends = edges.tail.astype(np.int32), edges.head.astype(np.int32)
    return csr_array((edges.cost + 1e-9, ends), shape=(size, size))  # a zero would be no edge


def _measure(
    graph: csr_array, edges: Edges, starts: Ints, ends: Ints, progress: Progress
) -> tuple[Floats, Floats]:
    """Metres and seconds along the cheapest paths."""
    metres, seconds = np.empty((len(starts), len(ends))), np.empty((len(starts), len(ends)))
    both = edges.metres + 1j * edges.seconds  # so that one look-up fetches the two
    for row, start in enumerate(starts):
        progress(
            row / len(starts), f"Finding the fastest routes: {row:,} of {len(starts):,} places"
        )
        cost, parent = dijkstra(graph, indices=start, return_predecessors=True)
        total = np.zeros(len(parent), dtype=complex)
        in_tree = np.flatnonzero(parent[edges.head] == edges.tail)
        total[edges.head[in_tree]] = both[in_tree]
        # Each round doubles the stretch of path that a vertex has added up.
        above = np.where(parent < 0, start, parent).astype(np.intp)
        while (above[ends] != start).any():
            total += total[above]
            above = above[above]
        no_way = np.isinf(cost[ends])
        metres[row] = np.where(no_way, np.inf, total[ends].real)
        seconds[row] = np.where(no_way, np.inf, total[ends].imag)
    return metres, seconds
