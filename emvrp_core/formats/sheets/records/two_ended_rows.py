"""Rows that hold both ends of a shipment, unfolded into a row for each end."""

from collections.abc import Mapping
from dataclasses import replace

from emvrp_core.formats.sheets.files.grid import Cell, cell_text
from emvrp_core.formats.sheets.layout.fields import LOAD_FIELDS, PLACE_FIELDS
from emvrp_core.formats.sheets.layout.header_words import side_of
from emvrp_core.formats.sheets.layout.table import Column, Table
from emvrp_core.formats.sheets.records.reader import Reader


def unfold_shipments(reader: Reader) -> None:
    """A row with one end only is a plain pickup or delivery."""
    ends = {column.key: column for column in reader.table.keyed("end")}
    if not ends:
        return
    table = _with_columns_for_both(reader.table, ends)
    at = {column.field: column.index for column in table.columns}
    places = [at[name] for name in PLACE_FIELDS if name in at]
    of_the_pickup = [column.index for column in reader.table.columns if _is_the_pickups(column)]
    rows: list[list[Cell]] = []
    numbers = []
    for number, row in zip(reader.numbers, reader.rows, strict=True):
        pickup = row + [""] * (len(table.columns) - len(row))
        drop = ["" if index in of_the_pickup else cell for index, cell in enumerate(pickup)]
        for name, column in ends.items():
            drop[at[name]] = row[column.index]
        halves = {"pickup": pickup, "delivery": drop}
        roles = [role for role, half in halves.items() if any(cell_text(half[n]) for n in places)]
        id = cell_text(pickup[at["id"]]) or f"Row {number}"
        for role in roles or ["pickup"]:
            half = halves[role]
            half[at["role"]], half[at["pair"]] = role, str(number)
            half[at["id"]] = f"{id} {role}" if len(roles) == 2 else id
            rows.append(half)
            numbers.append(number)
    reader.table, reader.rows, reader.numbers = table, rows, numbers
    reader.note("each row is a shipment: a stop to collect it, and a later one to drop it.")


def _is_the_pickups(column: Column) -> bool:
    is_shared = column.base in ("", "id", *LOAD_FIELDS)
    return column.field in PLACE_FIELDS or (not is_shared and side_of(column.header) == "start")


def _with_columns_for_both(table: Table, ends: Mapping[str, Column]) -> Table:
    """A column that will hold either end's cells is named for both, as problems will cite it."""
    columns = []
    for column in table.columns:
        if column.field in ends:
            column = replace(column, header=f"{column.header} or {ends[column.field].header}")
        columns.append(replace(column, field="") if column.field in ("role", "pair") else column)
    for name in ("id", *ends, "role", "pair"):
        if all(column.field != name for column in columns):
            like = ends.get(name, Column(0, name))
            columns.append(Column(len(columns), like.header, name, like.unit))
    return replace(table, columns=tuple(columns))
