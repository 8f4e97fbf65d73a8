"""The main streets of an extract, thinned until a browser draws them at once."""

from collections import defaultdict

import numpy as np

from emvrp_core.model.arrays import Ints
from emvrp_core.model.instance import Floats
from emvrp_core.travel.extract.area import KM_PER_DEGREE, box_around
from emvrp_core.travel.extract.roadmap import RoadMap, spans
from emvrp_core.travel.extract.snapping import project
from emvrp_core.travel.rules.ways import LOCAL_RANK
from emvrp_core.travel.source import Line, Streets

MOST_POINTS = 15_000
_MARGIN_KM = 10.0
_FINEST_METRES = 2.0
# A kind of street with more links than this for each point allowed is not even tried.
_LINKS_PER_POINT = 4


def streets_around(roads: RoadMap, places: Line) -> tuple[Streets, ...]:
    box, heads = box_around(places, _MARGIN_KM), roads.points[roads.first[:-1]]
    inside = ((heads >= box[:2]) & (heads <= box[2:])).all(axis=1)
    inside = np.isin(roads.way, roads.way[inside])
    chains: list[list[int]] = []
    for rank in range(LOCAL_RANK + 1):
        links = np.flatnonzero(inside & (roads.rank == rank))
        if chains and len(links) > _LINKS_PER_POINT * MOST_POINTS:
            break
        more = _chains(roads, links)
        if chains and 4 * (len(chains) + len(more)) > MOST_POINTS:  # leave half for the bends
            break
        chains += more
    if not chains:
        return ()
    points, line = _thinned(*_points_of(roads, chains))
    by_rank: dict[int, list[Line]] = defaultdict(list)
    pieces = np.split(points.round(5), np.flatnonzero(np.diff(line)) + 1)
    for chain, piece in zip(chains, pieces, strict=True):
        by_rank[int(roads.rank[chain[0] // 2])].append([(x, y) for x, y in piece.tolist()])
    return tuple(Streets(rank, lines) for rank, lines in by_rank.items())


def _chains(roads: RoadMap, links: Ints) -> list[list[int]]:
    """The links as few long runs of arcs. A run keeps to its own way where it can."""
    start, way = roads.start.tolist(), roads.way.tolist()
    leaving = defaultdict(list)
    for link in links.tolist():
        for arc in (2 * link, 2 * link + 1):
            leaving[start[arc]].append(arc)
    unused = set(links.tolist())

    def onward(arc: int) -> list[int]:
        run = []
        while free := [a for a in leaving[start[arc ^ 1]] if a // 2 in unused]:
            arc = next((a for a in free if way[a // 2] == way[arc // 2]), free[0])
            unused.remove(arc // 2)
            run.append(arc)
        return run

    chains = []
    for link in links.tolist():
        if link in unused:
            unused.remove(link)
            ahead, behind = onward(2 * link), onward(2 * link + 1)
            chains.append([*(arc ^ 1 for arc in reversed(behind)), 2 * link, *ahead])
    return chains


def _points_of(roads: RoadMap, chains: list[list[int]]) -> tuple[Floats, Ints]:
    """All the points in a row, and the number of the chain that each belongs to."""
    arcs = np.concatenate(chains)
    heads, counts = roads.first[arcs // 2], np.diff(roads.first)[arcs // 2]
    forward = spans(heads, counts)
    backward = np.repeat(2 * heads + counts - 1, counts) - forward
    chain = np.repeat(np.arange(len(chains)), [len(chain) for chain in chains])
    order = np.where(np.repeat(arcs % 2, counts), backward, forward)
    return roads.points[order], np.repeat(chain, counts)


def _thinned(points: Floats, line: Ints) -> tuple[Floats, Ints]:
    """Drop the points that bend a line least, until few enough are left."""
    metres = 1000 * KM_PER_DEGREE * np.array([np.cos(np.radians(points[:, 1].mean())), 1])
    most, tolerance = max(MOST_POINTS, 3 * (line[-1] + 1)), _FINEST_METRES
    while True:
        count = len(points)
        for parity in (1, 2):  # never two neighbours at once
            middle = np.arange(parity, len(points) - 1, 2)
            middle = middle[line[middle - 1] == line[middle + 1]]
            a, p, b = (points[middle + step] * metres for step in (-1, 0, 1))
            slight = middle[project(p, a, b)[1] < tolerance]
            points, line = np.delete(points, slight, axis=0), np.delete(line, slight)
        if len(points) > 0.9 * count:
            if len(points) <= most:
                return points, line
            tolerance *= 1.5
