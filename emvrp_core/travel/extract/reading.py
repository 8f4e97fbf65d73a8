"""Reading the roads of an area from an .osm.pbf file."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal

import osmium
from osmium.filter import KeyFilter, TagFilter

from emvrp_core.model.errors import InputError
from emvrp_core.travel.extract.area import WORLD, Area
from emvrp_core.travel.extract.roadmap import LONG_RULE_COLUMNS
from emvrp_core.travel.extract.scanning import LOCATE, only, scan
from emvrp_core.travel.extract.tagged import TaggedRoads, Ways, cut_into_links
from emvrp_core.travel.rules import ways
from emvrp_core.travel.rules.access import CLASSES
from emvrp_core.travel.rules.junctions import NODE_KEYS, passage, turn_rule
from emvrp_core.travel.rules.values import Tags
from emvrp_core.travel.sizes import Mode, Size
from emvrp_core.travel.source import Progress

# Paths would slow down every search for a motor vehicle, so bicycles have a graph of their own.
Traffic = Literal["motor", "bicycle"]
_MODES: dict[Traffic, tuple[Mode, ...]] = {
    "motor": ("car", "van", "lorry"),
    "bicycle": ("bicycle",),
}


def read_roads(
    path: Path, name: str, traffic: Traffic, area: Area, progress: Progress
) -> tuple[TaggedRoads, Area]:
    """The roads, and the area that they stand for: the world, if none was left out."""
    collector = _Collector(traffic, area)
    steps = (
        only(osmium.osm.WAY, TagFilter(*ways.WAY_TAGS)),
        LOCATE,
        only(osmium.osm.NODE, KeyFilter(*NODE_KEYS)),
        only(osmium.osm.RELATION, KeyFilter("restriction", *_restriction_keys())),
        collector,
    )
    message = f"Reading the roads around your stops from {name}"
    scan(path, name, [(osmium.osm.OBJECT, steps)], lambda share: progress(share, message))
    if not collector.ways.ids and not collector.left_out:
        raise InputError(
            f"{name} holds no roads for {'cars' if traffic == 'motor' else 'bicycles'}. Use a "
            "complete extract of your region, with its nodes before its ways ('osmium sort' puts "
            "them so)."
        )
    progress(1, "Joining the roads")
    return cut_into_links(collector.ways), area if collector.left_out else Area(WORLD)


def _restriction_keys() -> set[str]:
    return {f"restriction:{name}" for names in CLASSES.values() for name in names}


class _Collector:
    """osmium calls `node`, `way` and `relation`, and reuses each object afterwards."""

    def __init__(self, traffic: Traffic, area: Area) -> None:
        self.area = area
        self.ways = Ways()
        self.left_out = False
        self._smallest = [Size(mode, 0, 0, 0, 0) for mode in _MODES[traffic]]
        self._largest = [Size(mode, *[math.inf] * 4) for mode in _MODES[traffic]]
        self._numbers: dict[tuple[object, ...], int] = {}

    def node(self, node: Any) -> None:
        if tags := self._number(node, self._is_felt):
            self.ways.node_tags[node.id] = tags

    def way(self, way: Any) -> None:
        if len(way.nodes) < 2 or not self._is_wanted(way):
            return
        if not (tags := self._number(way, self._is_open)):
            return
        # Where the extract's border cuts a way, some of its nodes are missing.
        run: list[tuple[int, float, float]] = []
        for node in way.nodes:
            if not (spot := node.location).valid():
                self.ways.add(way.id, tags, run)
                run = []
            elif not run or run[-1][0] != node.ref:
                run.append((node.ref, spot.lon, spot.lat))
        self.ways.add(way.id, tags, run)

    def relation(self, relation: Any) -> None:
        if not (tags := self._number(relation, self._binds)):
            return
        members = [(member.role, member.type, member.ref) for member in relation.members]
        starts, vias, middle, ends = (
            [ref for role, kind, ref in members if (role, kind) == wanted]
            for wanted in (("from", "w"), ("via", "n"), ("via", "w"), ("to", "w"))
        )
        if len(vias) == 1:
            self.ways.rules += [(a, vias[0], b, tags) for a in starts for b in ends]
        elif middle and (spare := LONG_RULE_COLUMNS - len(middle) - 3) >= 0:
            rules = ([tags, a, *middle, b, *[0] * spare] for a in starts for b in ends)
            self.ways.long_rules += rules

    def _number(self, item: Any, matters: Callable[[Tags], bool]) -> int:
        """The position of its tags among those that are kept; 0 if they matter to no vehicle."""
        tags = sorted((tag.k, tag.v) for tag in item.tags if ways.is_read(tag.k))
        if (key := (matters, *tags)) not in self._numbers:
            self._numbers[key] = len(self.ways.tags) if matters(dict(tags)) else 0
            if self._numbers[key]:
                self.ways.tags.append(dict(tags))
        return self._numbers[key]

    def _is_felt(self, tags: Tags) -> bool:
        return any(any(passage(tags, size)) for size in (*self._smallest, *self._largest))

    def _is_open(self, tags: Tags) -> bool:
        return any(ways.road(tags, size).is_open for size in self._smallest)

    def _binds(self, tags: Tags) -> bool:
        return any(turn_rule(tags, size) for size in self._smallest)

    def _is_wanted(self, way: Any) -> bool:
        nodes = way.nodes
        spots = [nodes[0].location, nodes[-1].location]
        if not (spots[0].valid() and spots[1].valid()):
            spots = [node.location for node in nodes if node.location.valid()]
        neighbourhood = way.tags.get("highway") in ways.NEIGHBOURHOOD
        wanted = any(self.area.holds(spot.lon, spot.lat, neighbourhood) for spot in spots)
        self.left_out |= bool(spots) and not wanted
        return wanted
