"""The roads that were read from an extract, as each size of vehicle finds them."""

from collections.abc import Hashable, Sequence
from functools import lru_cache
from typing import NamedTuple, Protocol

import numpy as np

from emvrp_core.model.arrays import Ints
from emvrp_core.model.instance import Floats
from emvrp_core.travel.extract.network import Network
from emvrp_core.travel.extract.roadmap import RoadMap, link_metres
from emvrp_core.travel.extract.tagged import TaggedRoads
from emvrp_core.travel.rules import ways
from emvrp_core.travel.rules.access import Right, access, clearance
from emvrp_core.travel.rules.junctions import Passage, passage, turn_rule
from emvrp_core.travel.sizes import Mode, Size

_NETWORKS_KEPT = 4


class Graph(Protocol):
    def key(self, size: Size) -> Hashable:
        """Equal for sizes to which every tag here means the same."""

    def network(self, size: Size) -> Network: ...

    def obstacle(self, size: Size, arcs: Sequence[int]) -> str:
        """The first thing on this way that stops the vehicle."""


class CarGraph:
    """Version 1 of the cache held the roads of cars, and no tags."""

    def __init__(self, roads: RoadMap) -> None:
        self._network = Network(roads)

    def key(self, size: Size) -> Hashable:
        return None

    def network(self, size: Size) -> Network:
        return self._network

    def obstacle(self, size: Size, arcs: Sequence[int]) -> str:
        return ""


class _Meanings(NamedTuple):
    """For each set of tags."""

    roads: tuple[ways.Road, ...]
    passages: tuple[Passage, ...]
    turns: tuple[str | None, ...]


class TaggedGraph:
    def __init__(self, tagged: TaggedRoads) -> None:
        self._tagged = tagged
        self._of_links = set(tagged.link_tags.tolist())
        self._of_junctions = set(tagged.junction_tags.tolist())
        self._sized = [row for row, tags in enumerate(tagged.tags) if ways.depends_on_size(tags)]
        self._usual: dict[Mode, _Meanings] = {}
        self._numbers: dict[_Meanings, int] = {}
        self._keys: dict[Size, int] = {}
        self._sizes: dict[int, Size] = {}
        self._network = lru_cache(_NETWORKS_KEPT)(lambda key: Network(self._map(self._sizes[key])))

    def key(self, size: Size) -> int:
        if size not in self._keys:
            meanings = self._meanings(size)
            key = self._numbers.setdefault(meanings, id(meanings))  # safe between threads
            self._sizes.setdefault(key, size)
            self._keys[size] = key
        return self._keys[size]

    def network(self, size: Size) -> Network:
        return self._network(self.key(size))

    def obstacle(self, size: Size, arcs: Sequence[int]) -> str:
        tagged, roads = self._tagged, self.network(size).roads
        for order, arc in enumerate(arcs):
            junction, closed = tagged.start[arc], []
            if order and np.isinf(roads.delay[junction]):
                closed.append(tagged.tags[tagged.junction_tags[junction]])
            if np.isinf(roads.seconds[arc]):
                closed.append(tagged.tags[tagged.link_tags[arc // 2]])
            for tags in closed:
                direction = "backward" if arc % 2 else "forward"
                verdict = min(access(tags, size, direction), clearance(tags, size, direction))
                return (
                    verdict.reason
                    if verdict.right == Right.CLOSED
                    else "a road not meant for such vehicles"
                )
        return ""

    def _meanings(self, size: Size) -> _Meanings:
        """Most tags mean the same to every van, or to every lorry."""
        all_tags, usual = self._tagged.tags, self._usual.get(size.mode)
        roads = list(usual.roads) if usual else [ways.Road()] * len(all_tags)
        passages = list(usual.passages) if usual else [Passage()] * len(all_tags)
        for row in self._sized if usual else range(len(all_tags)):
            if row in self._of_links:
                roads[row] = ways.road(all_tags[row], size)
            if row in self._of_junctions:
                passages[row] = passage(all_tags[row], size)
        turns = usual.turns if usual else tuple(turn_rule(tags, size) for tags in all_tags)
        meanings = _Meanings(tuple(roads), tuple(passages), turns)
        self._usual.setdefault(size.mode, meanings)
        return meanings

    def _map(self, size: Size) -> RoadMap:
        tagged, (roads, passages, turns) = self._tagged, self._meanings(size)
        of_link = tagged.link_tags
        lanes = np.array([road[:2] for road in roads], dtype=float)[of_link]
        crossing = np.array([road.crossing_seconds for road in roads])[of_link]
        delay, private = np.array(passages, dtype=float)[tagged.junction_tags].T
        metres = link_metres(tagged.along, tagged.first)
        return RoadMap(
            *tagged[:4],
            rank=np.array([ways.rank(tags) for tags in tagged.tags])[of_link],
            can_stop=np.array([road.can_stop for road in roads])[of_link],
            roundabout=np.array([ways.is_roundabout(tags) for tags in tagged.tags])[of_link],
            start=tagged.start,
            seconds=_seconds(tagged.way, metres, lanes[..., 0], crossing).ravel(),
            reluctance=lanes[..., 1].ravel(),
            access_only=lanes[..., 2].ravel() > 0,
            delay=delay,
            rules=_binding(tagged.rules, 3, turns),
            long_rules=_binding(tagged.long_rules, 0, turns),
            private=private > 0,
        )


def _binding(rules: Ints, column: int, turns: Sequence[str | None]) -> Ints:
    """The rules that bind the vehicle, with 1 for "only" or 0 for "no" in place of their tags."""
    rules = rules[np.array([bool(turn) for turn in turns])[rules[:, column]]]
    rules[:, column] = np.array([turn == "only" for turn in turns])[rules[:, column]]
    return rules


def _seconds(way: Ints, metres: Floats, kmh: Floats, crossing: Floats) -> Floats:
    """A crossing's time is shared between the links of its way."""
    _, owner = np.unique(way, return_inverse=True)
    timed = crossing * metres / np.maximum(np.bincount(owner, metres)[owner], 1e-9)
    driven = 3.6 * metres[:, None] / np.maximum(kmh, 1e-9)
    return np.where(kmh > 0, np.where(crossing[:, None] > 0, timed[:, None], driven), np.inf)
