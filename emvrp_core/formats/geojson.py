"""GeoJSON points as tables, which are then read like any sheet."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from emvrp_core.formats.limits import check_extent
from emvrp_core.formats.sheets.files.grid import Cell, Grid
from emvrp_core.model.errors import InputError, refuse

Row = dict[str, Cell]

_ON_THE_GLOBE = re.compile(r"CRS:?84|\b(4326|4258|4269|4283)$", re.IGNORECASE)
_POSITION = re.compile(r"x|y|lat(itude)?|lon(g(itude)?)?|lng|coordinates", re.IGNORECASE)
_STYLE = re.compile(r"(marker|stroke|fill)(-\w+)?|styleUrl|styleHash", re.IGNORECASE)
_ROLES = ("kind", "type", "role")


def recognises(document: Any) -> bool:
    if isinstance(document, list):
        return bool(document) and _type(document[0]) == "Feature"
    return _type(document) in ("FeatureCollection", "Feature", "Point", "MultiPoint")


def geojson_grids(document: Any, source: str) -> list[Grid]:
    """A row for each point. Points marked as depots, beside others, get a table of their own."""
    axes = _axes(document, source)
    rows: list[Row] = []
    problems: list[str] = []
    skipped: Counter[str] = Counter()
    for number, feature in enumerate(_features(document, source), 1):
        try:
            if found := list(_rows(feature, axes)):
                rows += found
            else:
                skipped[str(_type(feature["geometry"]))[:30]] += 1
        except InputError as error:
            problems.append(f"{source}, feature {number}: {error}")
    refuse(problems)
    others = ", ".join(f"{count:,} of type {kind}" for kind, count in skipped.items())
    if not rows:
        raise InputError(
            f"{source} has no points{f', only features that are not ({others})' if others else ''}."
            " Give each stop as a Point, such as the centroid of its area."
        )
    notes = (f"{source}: features that are not points are not used ({others}).",) if others else ()
    depots, stops = ([row for row in rows if _is_depot(row) == side] for side in (True, False))
    if not depots or not stops:
        return [_grid(source, source, rows, notes)]
    return [
        _grid(f"{source}, stops", "Stops", stops, notes),
        _grid(f"{source}, depots", "Depots", depots, ()),
    ]


def _type(item: Any) -> Any:
    return item.get("type") if isinstance(item, dict) else None


def _axes(document: Any, source: str) -> tuple[str, str]:
    """Files from before RFC 7946 may name another system of coordinates, or none."""
    if not isinstance(document, dict) or "crs" not in document:
        return "lon", "lat"
    if document["crs"] is None:
        return "x", "y"
    about = document["crs"].get("properties") if isinstance(document["crs"], dict) else None
    name = str(about.get("name", about.get("code")) if isinstance(about, dict) else document["crs"])
    if not _ON_THE_GLOBE.search(name):
        raise InputError(
            f"{source} is in the coordinate system '{name[:60]}'. Save it from your mapping "
            "program in WGS 84 (EPSG:4326), as longitudes and latitudes."
        )
    return "lon", "lat"


def _features(document: Any, source: str) -> list[Any]:
    if _type(document) == "FeatureCollection":
        document = document.get("features")
        if not isinstance(document, list):
            raise InputError(f'{source} has no list of "features". Export the points again.')
    elif isinstance(document, dict):
        document = [document if _type(document) == "Feature" else {"geometry": document}]
    check_extent(source, len(document))
    return document


def _rows(feature: Any, axes: tuple[str, str]) -> Iterator[Row]:
    if not isinstance(feature, dict) or not isinstance(feature.get("properties") or {}, dict):
        raise InputError('it is not an object with "geometry" and "properties". Mend or remove it.')
    geometry, row = feature.get("geometry"), dict(_cells(feature.get("properties") or {}))
    if "id" in feature and "id" not in map(str.casefold, row):
        row = {"id": _cell(feature["id"]), **row}
    if geometry is None:  # it may have an address, or its position among the properties
        yield row
        return
    row = {name: cell for name, cell in row.items() if not _POSITION.fullmatch(name)}
    if _type(geometry) in ("Point", "MultiPoint"):
        points = geometry.get("coordinates")
        if _type(geometry) == "Point" or not isinstance(points, list):
            points = [points]
        if len(points) > 1 and row:
            raise InputError(
                f"it has {len(points):,} points for one set of properties. Split it into single "
                "points, each with its own load."
            )
        for point in points:
            yield row | dict(zip(axes, _position(point), strict=True))


def _position(point: Any) -> list[Cell]:
    pair = point[:2] if isinstance(point, list) else []
    if len(pair) < 2 or not all(type(value) in (int, float, str) for value in pair):
        raise InputError("its coordinates are not two numbers. Write [longitude, latitude].")
    return pair


def _cells(properties: dict[str, Any]) -> Iterator[tuple[str, Cell]]:
    for name, value in properties.items():
        if isinstance(value, dict):
            yield from ((f"{name} {inner}", _cell(part)) for inner, part in value.items())
        elif not _STYLE.fullmatch(name):
            yield name, _cell(value)


def _cell(value: Any) -> Cell:
    if isinstance(value, str | int | float):
        return value
    if isinstance(value, list) and all(isinstance(part, str | int | float) for part in value):
        return ", ".join(map(str, value))
    return "" if value is None else json.dumps(value, ensure_ascii=False)


def _is_depot(row: Row) -> bool:
    return any(k.casefold() in _ROLES and str(v).casefold() == "depot" for k, v in row.items())


def _grid(source: str, name: str, rows: list[Row], notes: tuple[str, ...]) -> Grid:
    titles = list(dict.fromkeys(title for row in rows for title in row))
    check_extent(source, len(rows), len(titles))
    cells: list[list[Cell]] = [[row.get(title, "") for title in titles] for row in rows]
    return Grid(source, name, [list(titles), *cells], notes=notes)
