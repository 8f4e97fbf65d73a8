"""Where the stops, depots or vehicles of a table are."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Literal

from emvrp_core.formats.sheets.cells.degrees import parse_degrees, parse_pair
from emvrp_core.formats.sheets.cells.numbers import in_model_units, parse_number
from emvrp_core.formats.sheets.cells.spelling import words
from emvrp_core.formats.sheets.files.grid import Cell, cell_text, quoted
from emvrp_core.formats.sheets.findings import CellError
from emvrp_core.formats.sheets.layout.fields import Kind
from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.formats.sheets.records.addresses import (
    Position,
    address_field,
    look_up,
    read_addresses,
)
from emvrp_core.formats.sheets.records.reader import Reader, Record, fill
from emvrp_core.model.instance import Depot

AddressUse = Literal["needed", "if found", "as text"]
SWAP_ADVICE = "latitude and longitude look swapped"
_COMPASS = {"lat": ({"n", "north"}, {"s", "south"}), "lon": ({"e", "east"}, {"w", "west"})}
_ORDERS = {"lat-lon": "Latitude and longitude", "lon-lat": "Longitude and latitude"}
LEFT_OUT = "left out"  # marks the record of a stop whose address was not found


def in_degrees(table: Table) -> bool:
    return table.has("lat", "lon", "lat,lon", "lon,lat")


def read_places(
    reader: Reader, swapped: bool, optional: bool, use: AddressUse, side: str = ""
) -> list[Record]:
    """Each row's position and address. They are `optional` if a matrix or a depot stands in.

    `side` is "end:" for where a vehicle ends.
    """
    table, addresses = reader.table, read_addresses(reader, side)
    names = _position_fields(table, side)
    looks_up = reader.context.geographic and use != "as text" and any(addresses)
    positions: list[Position] = [(None, None)] * len(reader.rows)
    if names:
        for name in (side + name for name in ("x", "y", "lat,lon", "lon,lat")):
            if table.has(name) and name not in names:
                reader.note(f"not used, as the position is in {reader.title(names[0])}.", name)
        positions = [(y, x) if swapped else (x, y) for x, y in _read(reader, names)]
        _report_missing(reader, names, optional, addresses if looks_up else [""] * len(addresses))
        if names[0] != side + "x":
            _report_off_the_globe(reader, positions, names[::-1] if swapped else names)
    elif table.has(*(side + name for name in ("lat", "lon", "x", "y"))) or not (
        optional or looks_up
    ):
        reader.table_problem(_no_coordinates(table))
    elif not optional:
        for row in (row for row, address in enumerate(addresses) if not address):
            reader.problem(row, address_field(reader), "the cell is empty. Enter the address.")
    records: list[Record] = [{"x": x, "y": y} for x, y in positions]
    fill(records, "address", [address or None for address in addresses])
    found = look_up(reader, addresses, positions, use == "needed", side) if looks_up else {}
    for row, placement in found.items():
        if placement.point:
            records[row]["x"], records[row]["y"] = placement.point
        elif placement.left_out and not optional:
            records[row][LEFT_OUT] = True
    return records


def settle_unnamed_axes(readers: Mapping[Kind, Reader], depots: Sequence[Depot] | None) -> None:
    """With no header, the order is the one that puts the places nearest to the others."""
    near = next(((d.x, d.y) for d in depots or () if d.x is not None and d.y is not None), None)
    placed = [r for r in readers.values() if r.table.has("lat") and r.table.has("lon") and r.rows]
    for reader in sorted(placed, key=lambda reader: reader.table.headerless):
        lon, lat = (reader.table.keyed(axis)[0] for axis in ("lon", "lat"))
        try:
            x, y = (parse_degrees(reader.rows[0][column.index])[0] for column in (lon, lat))
        except CellError:
            continue
        if reader.table.headerless and not (lon.chosen or lat.chosen):
            turned = abs(y) > 90 or bool(near and math.dist((y, x), near) < math.dist((x, y), near))
            default = "lon-lat" if turned else "lat-lon"
            both = f"the columns {lat.title} and {lon.title}"
            text = f"there is no header, so {both} are read as {_ORDERS[default].lower()}."
            key = f"axes:{reader.table.kind}"
            if (
                reader.settle(
                    key, f"With no header, {both} are", _ORDERS, default, text, doubtful=True
                )
                == "lon-lat"
            ):
                reader.remap(lat.index, "lon", "")
                reader.remap(lon.index, "lat", "")
                x, y = y, x
        near = near or (x, y)


def _position_fields(table: Table, side: str) -> tuple[str, ...]:
    for names in (("lon", "lat"), ("lat,lon",), ("lon,lat",), ("x", "y")):
        if all(table.has(side + name) for name in names) and (
            names[0] != "x" or not in_degrees(table)
        ):
            return tuple(side + name for name in names)
    return ()


def _read(reader: Reader, names: tuple[str, ...]) -> list[Position]:
    axes = [name.removeprefix("end:") for name in names]
    if len(names) == 1:
        pairs = reader.values(names[0], partial(parse_pair, lon_first=axes[0] == "lon,lat"))
        return [(pair[1], pair[0]) if pair else (None, None) for pair in pairs]
    xs, ys = (
        reader.values(name, partial(_degrees, axis, _counts_backwards(axis, reader.title(name))))
        if axis in ("lon", "lat")
        else reader.values(name, partial(_length, reader.decimal_mark(name), reader.unit(name)))
        for name, axis in zip(names, axes, strict=True)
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


def _report_missing(
    reader: Reader, names: tuple[str, ...], optional: bool, addresses: list[str]
) -> None:
    for index, cells in enumerate(zip(*map(reader.cells, names), strict=True)):
        empty = [name for name, cell in zip(names, cells, strict=True) if not cell_text(cell)]
        if empty and not ((optional or addresses[index]) and len(empty) == len(names)):
            text = "the cell is empty. Enter the coordinates, or delete the row."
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


def _no_coordinates(table: Table) -> str:
    if len(table.columns) < 2 and not table.has("id", "name"):
        return (
            "this is not a table, an instance file, or a Solomon, Cordeau or VRPLIB file. Check "
            "that it is whole, or copy the stops into the template from the Data page."
        )
    if table.headerless:
        return (
            "row 1 holds values, where the names of the columns should be. Add them, or say which "
            f'columns hold the position (--column "{table.kind}:A=lat" --column '
            f'"{table.kind}:B=lon").'
        )
    found = f"the header in row {table.body} has no pair of coordinate columns"
    return (
        f"{found}. Add the columns lat and lon, x and y, or address; say which columns they are "
        '(--column "NAME=lat"), or supply a distance matrix.'
    )
