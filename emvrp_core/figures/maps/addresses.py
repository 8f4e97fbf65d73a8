"""The map on which a planner settles one doubtful address."""

from collections.abc import Sequence
from typing import NamedTuple

import folium

from emvrp_core.figures.maps.backdrop import OPENSTREETMAP, Tiles, blank_map, embedded
from emvrp_core.figures.maps.script import Call
from emvrp_core.model.address import Candidate, Point
from emvrp_core.travel.source import Streets

_LEAST_MARGIN_DEGREES = 0.002
_COLOURS = {False: "#0f6b63", True: "#b45309"}


class Pin(NamedTuple):
    point: Point
    mark: str
    name: str
    is_own: bool = False  # the planner's spot, not the geocoder's


def address_backdrop(
    points: Sequence[Point], tiles: Tiles | None, streets: Sequence[Streets]
) -> folium.Map:
    lons, lats = zip(*points, strict=True)
    margin = _LEAST_MARGIN_DEGREES
    corners = [(min(lats) - margin, min(lons) - margin), (max(lats) + margin, max(lons) + margin)]
    canvas = blank_map(True, corners, tiles, streets, OPENSTREETMAP)
    canvas.default_js = [
        *canvas.default_js,
        ("addresses", embedded("emvrp_core.figures.maps", "addresses.js")),
    ]
    return canvas


def address_layer(pins: Sequence[Pin], around: Sequence[Candidate]) -> folium.FeatureGroup:
    """The houses and streets `around` tell their names when pointed at."""
    content: dict[str, object] = {
        "pins": [
            {
                "at": pin.point[::-1],
                "mark": pin.mark,
                "name": pin.name,
                "colour": _COLOURS[pin.is_own],
            }
            for pin in pins
        ]
    }
    for grade in ("house", "street"):
        content[f"{grade}s"] = [(c.point[::-1], c.label) for c in around if c.grade == grade]
    group = folium.FeatureGroup(control=False)
    Call("addresses", content).add_to(group)
    return group
