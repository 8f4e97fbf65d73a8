"""Reading the houses, streets, settlements and borders of a whole .osm.pbf file."""

from array import array
from collections import Counter
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import osmium
from osmium.filter import IdFilter, KeyFilter, TagFilter

from emvrp_core.travel.addresses.gazetteer import Gazetteer, MappedPlace
from emvrp_core.travel.addresses.house_numbers import numbers_between
from emvrp_core.travel.addresses.localities import REACH_KM
from emvrp_core.travel.addresses.objects import (
    first_given,
    line_of,
    middle_of,
    name_parts,
    names_in,
    points_along,
    postcodes_in,
    tags_of,
)
from emvrp_core.travel.extract.scanning import LOCATE, only, scan
from emvrp_core.travel.rules.values import Tags
from emvrp_core.travel.source import Point, Progress

Members = list[tuple[str, str, int]]  # role, kind and id

_NODE, _WAY, _RELATION = osmium.osm.NODE, osmium.osm.WAY, osmium.osm.RELATION
_RELATIONS = ("boundary", "multipolygon", "associatedStreet", "street")
_REGIONS = ("country", "state", "province", "region", "county")
_NO_ADDRESSES = ("motorway", "motorway_link", "proposed", "construction", "platform", "bus_stop")
_TOWN_LEVEL = 6  # of administrative areas; those above are regions
_STREET_SPACING_KM = 0.1
_RELATIONS_SHARE = 0.1


def read_gazetteer(path: Path, name: str, progress: Progress) -> Gazetteer:
    """Relations come last in a file but name ways that are needed, so they are read first."""
    message, found = f"Reading the addresses in {name}", _AddressCollector()
    kinds = TagFilter(*(("type", kind) for kind in _RELATIONS))
    scan(
        path, name, [(_RELATION, (kinds, found))], lambda s: progress(s * _RELATIONS_SHARE, message)
    )
    ways = only(_WAY, KeyFilter("addr:housenumber", "addr:interpolation", "highway", "place"))
    nodes = only(_NODE, KeyFilter("addr:housenumber", "place"))
    chains = [
        (_NODE | _WAY, (ways, LOCATE, nodes, found)),
        (_WAY, (IdFilter(list(found.outlines.of_way)), LOCATE, found.outlines)),
    ]
    scan(
        path,
        name,
        chains,
        lambda s: progress(_RELATIONS_SHARE + s * (1 - _RELATIONS_SHARE), message),
    )
    return found.gazetteer()


class _Outlines:
    """The lines of the ways that relations name; empty for one that the extract cuts."""

    def __init__(self) -> None:
        self.of_way: dict[int, list[Point]] = {}

    def way(self, way: Any) -> None:
        if len(line := line_of(way)) == len(way.nodes):
            self.of_way[way.id] = line


class _AddressCollector:
    """osmium calls `node`, `way` and `relation`, and reuses each object afterwards."""

    def __init__(self) -> None:
        self.outlines = _Outlines()
        self._texts = {"": 0}
        self._houses, self._house_points = array("i"), array("d")
        self._streets, self._street_points = array("i"), array("d")
        self._places: list[MappedPlace] = []
        self._borders: list[tuple[float, ...]] = []
        self._regions: set[str] = set()
        self._areas: list[tuple[Tags, list[int]]] = []
        self._street_of: dict[tuple[str, int], str] = {}
        self._numbered_nodes, self._numbered_texts = array("q"), array("i")
        self._interpolations: list[tuple[Tags, list[int], list[Point]]] = []

    def relation(self, relation: Any) -> None:
        tags = tags_of(relation)
        members: Members = [(m.role, m.type, m.ref) for m in relation.members]
        level = tags.get("admin_level", "")
        if tags["type"] in ("associatedStreet", "street"):
            street = tags.get("name", "")
            self._street_of |= {
                (kind, id): street for role, kind, id in members if role != "street"
            }
            return
        is_official = tags.get("boundary") == "administrative" and level.isdecimal()
        if is_official and int(level) <= _TOWN_LEVEL:
            self._regions.update(names_in(tags), name_parts(tags.get("ISO3166-1", "")))
        is_town = (is_official and int(level) >= _TOWN_LEVEL) or tags.get("place") in REACH_KM
        if is_town or tags.get("boundary") == "postal_code" or "addr:housenumber" in tags:
            ways = [
                id for role, kind, id in members if kind == "w" and role in ("outer", "inner", "")
            ]
            self._areas.append((tags, ways))
            self.outlines.of_way |= {id: [] for id in ways}

    def node(self, node: Any) -> None:
        if not node.location.valid():
            return
        tags, point = tags_of(node), (node.location.lon, node.location.lat)
        self._add_place(tags, point)
        if "addr:housenumber" in tags:
            address = self._address(tags, self._street_of.get(("n", node.id), ""))
            self._add_house(address, point)
            self._numbered_nodes.append(node.id)
            self._numbered_texts.extend(map(self._text, address))

    def way(self, way: Any) -> None:
        tags = tags_of(way)
        is_street = "name" in tags and tags.get("highway", "motorway") not in _NO_ADDRESSES
        if not (is_street or tags.keys() & {"addr:housenumber", "addr:interpolation", "place"}):
            return
        if not (line := line_of(way)):
            return
        if is_street or tags.get("place") == "square":
            self._add_street(tags, line)
        self._add_place(tags, middle_of(line))
        if "addr:housenumber" in tags:
            address = self._address(tags, self._street_of.get(("w", way.id), ""))
            self._add_house(address, middle_of(line))
        elif "addr:interpolation" in tags and len(line) == len(way.nodes):
            self._interpolations.append((tags, [node.ref for node in way.nodes], line))

    def gazetteer(self) -> Gazetteer:
        for tags, ways in self._areas:
            self._add_area(tags, [self.outlines.of_way[id] for id in ways])
        self._interpolate()
        return Gazetteer(
            list(self._texts),
            self._places,
            sorted(self._regions),
            np.array(self._houses).reshape(-1, 4),
            np.array(self._house_points).reshape(-1, 2).round(6),
            np.array(self._streets),
            np.array(self._street_points).reshape(-1, 2).round(6),
            np.array(self._borders).reshape(-1, 4),
        )

    def _text(self, text: str) -> int:
        return self._texts.setdefault(text.strip(), len(self._texts))

    def _address(self, tags: Tags, street: str = "") -> list[str]:
        if country := tags.get("addr:country"):
            self._regions.add(country)
        street = tags.get("addr:street") or tags.get("addr:place") or street
        return [
            street,
            *(tags.get(f"addr:{key}", "") for key in ("housenumber", "postcode", "city")),
        ]

    def _add_house(self, address: list[str], point: Point) -> None:
        for street in name_parts(address[0]):
            self._houses.extend(map(self._text, (street, *address[1:])))
            self._house_points.extend(point)

    def _add_street(self, tags: Tags, line: list[Point]) -> None:
        points = points_along(line, spacing=_STREET_SPACING_KM)
        for name in names_in(tags):
            self._streets.extend([self._text(name)] * len(points))
            self._street_points.extend(points.ravel().tolist())

    def _add_place(self, tags: Tags, centre: Point) -> None:
        if (kind := tags.get("place")) in _REGIONS:
            self._regions.update(names_in(tags))
        elif kind in REACH_KM and "name" in tags:
            self._places.append(MappedPlace(names_in(tags), postcodes_in(tags), kind, centre))

    def _add_area(self, tags: Tags, lines: list[list[Point]]) -> None:
        if not (points := [point for line in lines for point in line]):
            return
        if "addr:housenumber" in tags:
            self._add_house(self._address(tags), middle_of(points))
            return
        ends = Counter(point for line in lines for point in (*line[:1], *line[-1:]))
        if all(lines) and not any(count % 2 for count in ends.values()):
            first = len(self._borders)
            self._borders += [(*a, *b) for line in lines for a, b in pairwise(line)]
            names = [] if tags.get("boundary") == "postal_code" else names_in(tags)
            area = MappedPlace(
                names, postcodes_in(tags), "area", middle_of(points), first, len(self._borders)
            )
            self._places.append(area)

    def _interpolate(self) -> None:
        wanted = {id for _, ids, _ in self._interpolations for id in ids}
        texts = list(self._texts)
        addresses = {
            id: [texts[text] for text in self._numbered_texts[4 * row : 4 * row + 4]]
            for row, id in enumerate(self._numbered_nodes)
            if id in wanted
        }
        for tags, ids, line in self._interpolations:
            numbered = [index for index, id in enumerate(ids) if id in addresses]
            for start, end in pairwise(numbered):
                first, last = addresses[ids[start]], addresses[ids[end]]
                street, _, *town = map(first_given, self._address(tags), first, last)
                numbers = numbers_between(first[1], last[1], tags["addr:interpolation"])
                numbers += [(a[1], share) for a, share in ((first, 0), (last, 1)) if not a[0]]
                points = points_along(line[start : end + 1], shares=[share for _, share in numbers])
                for (number, _), (lon, lat) in zip(numbers, points.tolist(), strict=True):
                    self._add_house([street, number, *town], (lon, lat))
