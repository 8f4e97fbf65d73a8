"""Whether places lie on the globe or on a plane, and what columns named x and y hold."""

from collections.abc import Mapping
from dataclasses import replace

from emvrp_core.formats.sheets.cells.clock import parse_moment
from emvrp_core.formats.sheets.cells.numbers import parse_number
from emvrp_core.formats.sheets.cells.spelling import squashed
from emvrp_core.formats.sheets.findings import CellError, Findings
from emvrp_core.formats.sheets.layout.fields import FIELDS, LISTS, MATRICES, Kind
from emvrp_core.formats.sheets.layout.table import Column, Table
from emvrp_core.formats.sheets.records.matrix import matrix_unit
from emvrp_core.formats.sheets.records.positions import in_degrees

_MEANINGS = {
    "lon-lat": "Longitude and latitude",
    "lat-lon": "Latitude and longitude",
    "metres": "Metres on a map grid, such as UTM",
    "plane": "Points on a plane, with no unit",
}
_AXES = {"lon-lat": {"x": "lon", "y": "lat"}, "lat-lon": {"x": "lat", "y": "lon"}}
_ONE_REGION = 5  # degrees
_GRID_METRES = 100_000


def with_axes_settled(
    tables: Mapping[Kind, Table], findings: Findings, real: bool
) -> dict[Kind, Table]:
    """`real` says that the places are known to be on the globe."""
    planar = [
        t
        for kind, t in tables.items()
        if kind in LISTS and t.has("x") and t.has("y") and not in_degrees(t)
    ]
    if not planar or any(c.unit or c.chosen for t in planar for c in t.keyed("x", "y")):
        return dict(tables)
    xs, ys = ([v for table in planar for v in _numbers(table, axis)] for axis in "xy")
    real = real or _has_real_figures(tables) or any(in_degrees(table) for table in tables.values())
    if not (xs and ys) or not (default := _likely_meaning(xs, ys, planar[0], real)):
        return dict(tables)
    stops = planar[0]
    titles = " and ".join(column.title for axis in "xy" for column in stops.keyed(axis))
    doubt = ", but look like degrees" if default == "plane" else ""
    text = (
        f"{stops.grid.source}: {titles} are read as "
        f"{_MEANINGS[default][0].lower()}{_MEANINGS[default][1:]}{doubt}."
    )
    meaning = findings.settle("xy", f"{titles} are", _MEANINGS, default, text, doubtful=True)
    return {
        kind: _with_meaning(table, meaning) if table in planar else table
        for kind, table in tables.items()
    }


def is_geographic(tables: Mapping[Kind, Table]) -> bool:
    """With no coordinates at all, addresses, clock times or units show real figures."""
    places = [tables[kind] for kind in LISTS[:2] if kind in tables]
    for table in places:
        if in_degrees(table) or table.has("x", "y"):
            return in_degrees(table)
    if "distances" not in tables and any(t.has("address", "postcode", "town") for t in places):
        return True
    return any(
        matrix_unit(tables[kind]) for kind in MATRICES if kind in tables
    ) or _has_real_figures(tables)


def in_metres(tables: Mapping[Kind, Table]) -> bool:
    columns = (
        column for kind, table in tables.items() if kind in LISTS for column in table.keyed("x")
    )
    return any(column.unit in ("m", "metres", "meters", "metre", "meter") for column in columns)


def _has_real_figures(tables: Mapping[Kind, Table]) -> bool:
    return any(
        column.unit
        or (
            (FIELDS[kind][column.field].measure in ("time", "period"))
            and any(parse_moment(cell) or ":" in str(cell) for cell in table.sample(column.index))
        )
        for kind, table in tables.items()
        for column in table.columns
        if column.field
    )


def _numbers(table: Table, axis: str) -> list[float]:
    try:
        cells = table.sample(table.keyed(axis)[0].index)
        return [parse_number(cell, "," if "," in str(cell) else ".").value for cell in cells]
    except CellError:
        return []


def _likely_meaning(xs: list[float], ys: list[float], table: Table, real: bool) -> str:
    """Empty where nothing suggests more than a plane."""
    named = any(
        squashed(c.header) not in ("x", "xcoord", "xcoordinate", "coordx", "xpos", "posx")
        for c in table.keyed("x")
    )
    if min(*xs, *ys) >= _GRID_METRES or (min(*xs, *ys) >= 1000 and (named or real)):
        return "metres"
    widest, highest = max(map(abs, xs)), max(map(abs, ys))
    near = max(max(xs) - min(xs), max(ys) - min(ys)) < _ONE_REGION
    on_land = _ONE_REGION < max(widest, highest) <= 180 and min(widest, highest) <= 90
    if not (near and on_land and any(value % 1 for value in (*xs, *ys))):
        return ""
    return "plane" if not real else "lon-lat" if highest <= 90 else "lat-lon"


def _with_meaning(table: Table, meaning: str) -> Table:
    def changed(column: Column) -> Column:
        side, _, axis = column.field.rpartition(":")
        if axis not in ("x", "y") or side not in ("", "end"):
            return column
        if meaning in _AXES:
            return replace(column, field=column.field[:-1] + _AXES[meaning][axis])
        return replace(column, unit="m") if meaning == "metres" else column

    return replace(table, columns=tuple(map(changed, table.columns)))
