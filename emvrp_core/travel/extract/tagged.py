"""The links of an extract with their tags, from which the roads of any vehicle follow."""

from array import array
from typing import NamedTuple

import numpy as np

from emvrp_core.model.arrays import Ints
from emvrp_core.model.instance import Floats
from emvrp_core.model.legs import great_circle_km
from emvrp_core.travel.extract.roadmap import LONG_RULE_COLUMNS, Flags, spans
from emvrp_core.travel.rules.values import Tags


class TaggedRoads(NamedTuple):
    """The first five are those of a `RoadMap`. The others point into `tags`."""

    points: Floats
    along: Floats
    first: Ints
    way: Ints
    start: Ints
    link_tags: Ints
    junction_tags: Ints
    rules: Ints  # turn restrictions: from way, junction, to way, and tags
    long_rules: Ints  # those through ways: tags, the ways in order, and then zeros
    tags: list[Tags]  # each set once, the empty one first


class Ways:
    """What is gathered while a file is read."""

    def __init__(self) -> None:
        self.ids: list[int] = []
        self.sizes: list[int] = []
        self.nodes = array("q")
        self.points = array("d")
        self.tags: list[Tags] = [{}]
        self.way_tags: list[int] = []
        self.node_tags: dict[int, int] = {}
        self.rules: list[tuple[int, int, int, int]] = []
        self.long_rules: list[list[int]] = []

    def add(self, id: int, tags: int, nodes: list[tuple[int, float, float]]) -> None:
        if len(nodes) < 2:
            return
        self.ids.append(id)
        self.way_tags.append(tags)
        self.sizes.append(len(nodes))
        for node, lon, lat in nodes:
            self.nodes.append(node)
            self.points.extend((lon, lat))


def cut_into_links(ways: Ways) -> TaggedRoads:
    nodes = np.array(ways.nodes, dtype=np.int64)
    owner = np.repeat(np.arange(len(ways.ids)), np.array(ways.sizes, dtype=np.int64))
    cuts = np.flatnonzero(_is_junction(nodes, owner, ways))
    same_way = owner[cuts[:-1]] == owner[cuts[1:]]
    heads, tails = cuts[:-1][same_way], cuts[1:][same_way]
    first = np.concatenate([[0], np.cumsum(tails - heads + 1)])
    points = np.array(ways.points).reshape(-1, 2)[spans(heads, tails - heads + 1)]
    steps = np.zeros(len(points))
    steps[1:] = 1000 * great_circle_km(*points[:-1].T, *points[1:].T)
    steps[first[:-1]] = 0
    junctions, start = np.unique(
        nodes[np.stack([heads, tails], axis=1)].ravel(), return_inverse=True
    )
    return TaggedRoads(
        points=points,
        along=np.cumsum(steps),
        first=first,
        way=np.array(ways.ids, dtype=np.int64)[owner[heads]],
        start=start,
        link_tags=np.array(ways.way_tags, dtype=np.int64)[owner[heads]],
        junction_tags=np.array([ways.node_tags.get(n, 0) for n in junctions.tolist()], np.int64),
        rules=_rules_at(junctions, ways),
        long_rules=np.array(ways.long_rules, dtype=np.int64).reshape(-1, LONG_RULE_COLUMNS),
        tags=ways.tags,
    )


def _is_junction(nodes: Ints, owner: Ints, ways: Ways) -> Flags:
    _, which, uses = np.unique(nodes, return_inverse=True, return_counts=True)
    way_end = (np.diff(owner, prepend=-1) != 0) | (np.diff(owner, append=-1) != 0)
    tagged = np.isin(nodes, np.array(list(ways.node_tags), dtype=np.int64))
    return way_end | (uses[which] > 1) | tagged


def _rules_at(junctions: Ints, ways: Ways) -> Ints:
    rules = np.array(ways.rules, dtype=np.int64).reshape(-1, 4)
    rules = rules[np.isin(rules[:, 1], junctions)]
    rules[:, 1] = np.searchsorted(junctions, rules[:, 1])
    return rules
