"""The roads as a graph whose vertices are arcs and whose edges are turns."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from emvrp_core.model.arrays import Ints
from emvrp_core.model.instance import Floats
from emvrp_core.travel.extract.long_turns import with_long_turns
from emvrp_core.travel.extract.roadmap import Flags, RoadMap, spans
from emvrp_core.travel.extract.snapping import Snapper, Spots
from emvrp_core.travel.extract.turns import allowed_turns
from emvrp_core.travel.source import OFF_ROAD_METRES

# So dear that a street for access only is entered only to reach a stop there.
_ACCESS_ONLY_COST = 6 * 3600.0
# Less road than this, cut off from the rest, is more likely a yard or a slip than an island.
_FRAGMENT_METRES = 10_000.0
# A vehicle that may not use the street at a door can stop this much further from it.
_CARRIED_METRES = 50.0


class Edges(NamedTuple):
    """A search minimises `cost`: seconds, weighted by how little drivers like a road."""

    tail: Ints
    head: Ints
    cost: Floats
    metres: Floats
    seconds: Floats


class Network:
    """To be at a vertex is to have driven to the end of its arc, `arc_of` it."""

    def __init__(self, roads: RoadMap) -> None:
        self.roads = roads
        self._metres = np.repeat(roads.metres(), 2)
        self._open = np.isfinite(roads.seconds)
        turns, self.arc_of = with_long_turns(roads, allowed_turns(roads))
        self.vertices = len(self.arc_of)
        order = np.argsort(self.arc_of[turns.after], kind="stable")
        self._tail, self._head = turns.before[order], turns.after[order]
        self._turn_seconds = turns.seconds[order]
        before, self._after = self.arc_of[self._tail], self.arc_of[self._head]
        entering = roads.access_only[self._after] & ~roads.access_only[before]
        entering |= roads.private[roads.start[self._after]] & (self._after != before ^ 1)
        self._turn_cost = self._turn_seconds + _ACCESS_ONLY_COST * entering

    def snap(self, points: Floats, doors: "Network | None" = None) -> Spots:
        """To a road that leads somewhere; only if none is near, to a cut-off piece.

        `doors` are the roads of a car. A lorry must get about as near, since the nearest road that
        it may use could well be across the river.
        """
        nearest = np.full(len(points), OFF_ROAD_METRES)
        if doors and doors is not self:
            nearest = np.minimum(nearest, doors.snap(points).gap + _CARRIED_METRES)
        spots = self._connected_snapper.snap(points)
        far = np.flatnonzero(spots.gap > nearest)
        if len(far):
            for column, values in zip(spots, self._any_snapper.snap(points[far]), strict=True):
                column[far] = values
        spots.gap[(spots.gap > nearest) & (nearest < OFF_ROAD_METRES)] = np.inf
        return spots

    def edges(self, spots: Spots) -> Edges:
        """With two more vertices for each spot: all those to leave from, then those to reach."""
        on_road = np.flatnonzero(spots.gap <= OFF_ROAD_METRES)
        spot = np.repeat(on_road, 2)
        backward = np.tile([0, 1], len(on_road))
        arc = 2 * spots.link[spot] + backward
        share = np.abs(backward - spots.share[spot])
        spot, arc, share = (column[self._open[arc]] for column in (spot, arc, share))
        leave, reach = self.vertices + spot, self.vertices + len(spots.gap) + spot
        owner, turn = _matches(self._after, arc)
        by_arc = np.argsort(arc, kind="stable")
        a, b = _matches(arc[by_arc], arc)
        b = by_arc[b]
        a, b = (pair[share[a] <= share[b]] for pair in (a, b))
        groups = (
            self._turn_edges(np.arange(len(self._after)), self._head, 1.0),
            self._turn_edges(turn, reach[owner], share[owner]),
            self._drive(leave, arc, arc, 1 - share),
            self._drive(leave[a], reach[b], arc[a], share[b] - share[a]),
        )
        return Edges._make(map(np.concatenate, zip(*groups, strict=True)))

    def joined_to(self, arcs: Flags) -> Flags:
        """For each link, whether any open roads join it to one of these arcs."""
        start, junctions = self.roads.start, len(self.roads.delay)
        ends = start.reshape(-1, 2)[self.roads.open_links()]
        links = np.ones(len(ends)), tuple(ends.T)
        _, piece = connected_components(csr_array(links, shape=(junctions, junctions)), False)
        return np.isin(piece[start[0::2]], piece[start[arcs]])

    def _drive(self, tail: Ints, head: Ints, arc: Ints, share: Floats | float) -> Edges:
        seconds = self.roads.seconds[arc] * share
        cost = seconds * self.roads.reluctance[arc]
        return Edges(tail, head, cost, self._metres[arc] * share, seconds)

    def _turn_edges(self, turn: Ints, head: Ints, share: Floats | float) -> Edges:
        driven = self._drive(self._tail[turn], head, self._after[turn], share)
        return driven._replace(
            cost=driven.cost + self._turn_cost[turn],
            seconds=driven.seconds + self._turn_seconds[turn],
        )

    @cached_property
    def _connected_snapper(self) -> Snapper:
        return Snapper(self.roads, self.roads.can_stop & self._connected_links())

    @cached_property
    def _any_snapper(self) -> Snapper:
        return Snapper(self.roads, self.roads.can_stop)

    def _connected_links(self) -> Flags:
        if not self.vertices:
            return np.zeros(0, dtype=bool)
        turns = np.ones(len(self._after)), (self._tail, self._head)
        graph = csr_array(turns, shape=(self.vertices, self.vertices))
        _, piece = connected_components(graph, connection="strong")
        # An arc that is a piece by itself lies on no round trip, however long it is.
        metres = np.bincount(piece, (self._metres * self._open)[self.arc_of]) * (
            np.bincount(piece) > 1
        )
        large = metres >= min(2 * _FRAGMENT_METRES, metres.max())
        arcs = (np.bincount(self.arc_of, large[piece]) > 0) & self._open
        return arcs[0::2] | arcs[1::2]


def _matches(rising: Ints, wanted: Ints) -> tuple[Ints, Ints]:
    """Every pair of an index into `wanted` and an index into `rising` with equal values."""
    starts = np.searchsorted(rising, wanted)
    counts = np.searchsorted(rising, wanted, side="right") - starts
    return np.repeat(np.arange(len(wanted)), counts), spans(starts, counts)
