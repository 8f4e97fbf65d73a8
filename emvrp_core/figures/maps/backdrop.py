"""The map without its stops: Leaflet itself, tiles and streets. It needs no internet."""

import base64
import html
import re
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import NamedTuple

import folium

from emvrp_core.figures.maps.layer import position
from emvrp_core.figures.maps.script import Call
from emvrp_core.model.instance import Instance
from emvrp_core.travel.shapes import CREDIT, CREDIT_URL, Streets

_LEAFLET = "xstatic.pkg.leaflet"
_OURS = "emvrp_core.figures.maps"
OPENSTREETMAP = f"[{CREDIT}]({CREDIT_URL})"
_LINK = re.compile(r"\[([^\[\]]+)\]\((https?://[^\s()]+)\)")
_ANCHOR = re.compile(r"""<a\s[^<>]*?href=["'](https?://[^"'\s]+)["'][^<>]*>([^<>]+)</a>""")


class Tiles(NamedTuple):
    """`credit` may hold links, as [text](address) or as plain HTML anchors."""

    url: str
    credit: str


def backdrop(
    instance: Instance, tiles: Tiles | None = None, streets: Sequence[Streets] = ()
) -> folium.Map:
    ys, xs = zip(*(position(instance, place.x, place.y) for place in instance.places), strict=True)
    corners = [(min(ys), min(xs)), (max(ys), max(xs))]
    credit = OPENSTREETMAP if instance.roads else ""
    return blank_map(instance.geographic, corners, tiles, streets, credit)


def blank_map(
    geographic: bool,
    corners: Sequence[tuple[float, float]],
    tiles: Tiles | None,
    streets: Sequence[Streets],
    credit: str,
) -> folium.Map:
    """`streets` lie under the tiles, so that they show wherever tiles are off or out of reach."""
    canvas = folium.Map(
        crs="EPSG3857" if geographic else "Simple",
        tiles=None,
        minZoom=1 if geographic else -40,
        maxZoom=19 if geographic else 40,
        zoomSnap=0.1,
        # Otherwise the wheel is caught on its way down the page. A click on the map turns it on.
        scrollWheelZoom=False,
    )
    canvas.default_js = [
        ("leaflet", embedded(_LEAFLET, "data/leaflet.js")),
        ("drawing", embedded(_OURS, "drawing.js")),
    ]
    canvas.default_css = [
        ("leaflet_style", embedded(_LEAFLET, "data/leaflet.css")),
        ("drawing_style", embedded(_OURS, "drawing.css")),
    ]
    tiles = tiles if geographic else None
    credits = [tiles.credit if tiles else "", credit]
    if credits[0] == CREDIT:
        credits[0] = OPENSTREETMAP
    view = {
        "geographic": geographic,
        "bounds": corners,
        "tiles": tiles.url if tiles else None,
        "credits": [credit_html(each) for each in dict.fromkeys(credits) if each],
        "streets": [{"rank": group.rank, "lines": group.lines} for group in streets],
    }
    Call("prepare", view).add_to(canvas)
    return canvas


def credit_html(credit: str) -> str:
    """Links to web addresses become links, and all else stays text."""
    text = html.escape(html.unescape(_ANCHOR.sub(r"[\2](\1)", credit)))
    return _LINK.sub(r'<a href="\2" target="_blank" rel="noopener">\1</a>', text)


@cache
def embedded(package: str, name: str) -> str:
    kind = "css" if name.endswith(".css") else "javascript"
    content = base64.b64encode(files(package).joinpath(name).read_bytes()).decode()
    return f"data:text/{kind};charset=utf-8;base64,{content}"
