"""Where the stops or depots of a table are."""

import math
from functools import partial

from emvrp_core.formats.sheets.cells.degrees import parse_degrees, parse_pair
from emvrp_core.formats.sheets.cells.numbers import looks_like_number, parse_number
from emvrp_core.formats.sheets.files.grid import Cell, cell_text, quoted
from emvrp_core.formats.sheets.findings import CellError
from emvrp_core.formats.sheets.layout.headers import words
from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.formats.sheets.records.reader import Reader, in_model_units

Position = tuple[float | None, float | None]  # x and y, or longitude and latitude
SWAP_ADVICE = "latitude and longitude look swapped"
_COMPASS = {"lat": ({"n", "north"}, {"s", "south"}), "lon": ({"e", "east"}, {"w", "west"})}
_ADDRESS_WORDS = {"address", "street", "postcode", "zip", "city", "adresse", "strasse", "plz"}


def in_degrees(table: Table) -> bool:
    return table.has("lat", "lon", "lat,lon", "lon,lat")


def read_positions(reader: Reader, swapped: bool, optional: bool) -> list[Position]:
    """Positions are `optional` if a distance matrix stands in for them."""
    table = reader.table
    names = _position_fields(table)
    if not names:
        if not optional or table.has("lat", "lon", "x", "y"):
            reader.table_problem(_no_coordinates(table))
        return [(None, None)] * len(reader.rows)
    for name in ("x", "y", "lat,lon", "lon,lat"):
        if table.has(name) and name not in names:
            reader.note(f"not used, as the position is in {reader.title(names[0])}.", name)
    positions = _read(reader, names)
    if swapped:
        positions = [(y, x) for x, y in positions]
    _report_missing(reader, names, optional)
    if in_degrees(table):
        _report_off_the_globe(reader, positions, names[::-1] if swapped else names)
    elif not reader.context.exact and _could_be_degrees(positions):
        reader.note(
            "x and y are read as points on a plane, but look like degrees. If they are, name the "
            "columns lon and lat."
        )
    return positions


def _position_fields(table: Table) -> tuple[str, ...]:
    plane = () if in_degrees(table) else (("x", "y"),)
    for names in (("lon", "lat"), ("lat,lon",), ("lon,lat",), *plane):
        if all(map(table.has, names)):
            return names
    return ()


def _read(reader: Reader, names: tuple[str, ...]) -> list[Position]:
    if len(names) == 1:
        pairs = reader.values(names[0], partial(parse_pair, lon_first=names[0] == "lon,lat"))
        return [(pair[1], pair[0]) if pair else (None, None) for pair in pairs]
    xs, ys = (
        reader.values(name, partial(_degrees, name, _counts_backwards(name, reader.title(name))))
        if name in ("lon", "lat")
        else reader.values(name, partial(_length, reader.decimal_mark(name), reader.unit(name)))
        for name in names
    )
    return list(zip(xs, ys, strict=True))


def _counts_backwards(axis: str, header: str) -> bool:
    """Under "Longitude (°W)", 1.9 is -1.9; "Longitude (E/W)" says nothing."""
    forwards, backwards = _COMPASS[axis]
    parts = words(header)
    return bool(backwards.intersection(parts[-1:])) and forwards.isdisjoint(parts)


def _degrees(axis: str, backwards: bool, cell: Cell) -> float:
    value, lettered = parse_degrees(cell)
    if lettered not in ("", axis):
        raise CellError(f"{quoted(cell)} belongs in the other column. Swap the two.")
    return -abs(value) if backwards and not lettered else value


def _length(mark: str, unit: str, cell: Cell) -> float:
    remedy = "Enter the coordinate as a number."
    return in_model_units(cell, parse_number(cell, mark, remedy), unit, "length", remedy, True)


def _report_missing(reader: Reader, names: tuple[str, ...], optional: bool) -> None:
    address = _address_column(reader.table)
    for index, cells in enumerate(zip(*map(reader.cells, names), strict=True)):
        empty = [name for name, cell in zip(names, cells, strict=True) if not cell_text(cell)]
        if not empty or (optional and len(empty) == len(names)):
            continue
        given = reader.rows[index][address] if address is not None else ""
        reason = f", and the address {quoted(given)} is not looked up" if cell_text(given) else ""
        text = f"the cell is empty{reason}. Enter the coordinates, or delete the row."
        reader.problem(index, empty[-1], text)


def _report_off_the_globe(
    reader: Reader, positions: list[Position], names: tuple[str, ...]
) -> None:
    cells = {name: reader.cells(name) for name in names}
    for index, (lon, lat) in enumerate(positions):
        if lon is None or lat is None:
            continue
        name = names[-1] if not abs(lat) <= 90 else names[0]
        if abs(lon) <= 90 < abs(lat) <= 180:
            which = reader.table.kind
            text = f"is beyond 90 degrees, so {SWAP_ADVICE}. Swap them (--swap {which})."
        elif not (abs(lat) <= 90 and abs(lon) <= 180):
            text = (
                "is off the globe. Enter degrees, with latitude from -90 to 90 and longitude from "
                "-180 to 180; check that the decimal mark is there."
            )
        elif lon == lat == 0 and not reader.context.exact:
            text = "puts it at 0, 0 in the ocean, as a failed look-up does. Enter its coordinates."
        else:
            continue
        reader.problem(index, name, f"{quoted(cells[name][index])} {text}")


def _could_be_degrees(positions: list[Position]) -> bool:
    points = [(x, y) for x, y in positions if x is not None and y is not None]
    return bool(points) and all(
        max(abs(x), abs(y)) <= 180 and round(x, 3) != x and math.dist((x, y), points[0]) < 5
        for x, y in points[:3]
    )


def _address_column(table: Table) -> int | None:
    return next((c.index for c in table.columns if _ADDRESS_WORDS & set(words(c.header))), None)


def _no_coordinates(table: Table) -> str:
    address = _address_column(table)
    if len(table.columns) < 2 and not table.has("id", "name") and address is None:
        return (
            "this is not a table, an instance file, or a Solomon, Cordeau or VRPLIB file. Check "
            "that it is whole, or copy the stops into the template from the Data page."
        )
    if address is not None and not table.has("lat", "lon", "x", "y"):
        found = f"column {table.columns[address].title} holds addresses, which are not looked up"
    elif any(looks_like_number(column.header) for column in table.columns):
        found = f"row {table.body} holds values, where the names of the columns should be"
    else:
        found = f"the header in row {table.body} has no pair of coordinate columns"
    return (
        f"{found}. Add the columns lat and lon (or x and y), say which columns they are "
        '(--column "NAME=lat"), or supply a distance matrix.'
    )
