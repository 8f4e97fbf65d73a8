"""Matching each column of a grid to a field, by its name and its cells."""

from collections.abc import Callable, Collection
from dataclasses import replace

from emvrp_core.formats.sheets.cells.clock import looks_like_time, parse_moment, split_range
from emvrp_core.formats.sheets.cells.degrees import parse_degrees, parse_pair
from emvrp_core.formats.sheets.cells.numbers import looks_like_number
from emvrp_core.formats.sheets.cells.unit_names import UNITS, is_unit
from emvrp_core.formats.sheets.files.grid import Cell, Grid, cell_text
from emvrp_core.formats.sheets.findings import parses
from emvrp_core.formats.sheets.layout.fields import FIELDS, LISTS, PREFIXES, ROLES, Field, Kind
from emvrp_core.formats.sheets.layout.header_row import COLUMNS_MATCHED, find_header
from emvrp_core.formats.sheets.layout.headers import Match, matches, names_a_weight, squashed
from emvrp_core.formats.sheets.layout.table import Column, Table


def make_table(grid: Grid, kind: Kind, known: Collection[str] = ()) -> Table:
    """`known` are squashed column names that the user has explained."""
    if kind not in LISTS:
        return Table(grid, kind)
    headers, body = find_header(grid, kind, known)
    table = Table(grid, kind, body=body)
    found = [_first_fitting(table, index, header) for index, header in enumerate(headers)]
    columns = []
    for index, (header, match) in enumerate(zip(headers, found, strict=True)):
        if not match:
            columns.append(Column(index, header))
        elif _winner(table, found, match.field) == index:
            columns.append(Column(index, header, match.field.name, match.unit))
        else:
            columns.append(Column(index, header, "", match.unit, match.field.name))
    return _with_load(_with_id(replace(table, columns=tuple(columns))))


def _first_fitting(table: Table, index: int, header: str) -> Match | None:
    for match in matches(header, table.kind) if index < COLUMNS_MATCHED else ():
        if not match.must_fit or _fits(table.sample(index), match.field):
            return match
    return None


def _fits(cells: list[Cell], field: Field) -> bool:
    if field.measure == "role":
        return any(ROLES.get(squashed(cell_text(cell)), "stop") != "stop" for cell in cells)
    checks: dict[str, Callable[[Cell], bool]] = {
        "text": lambda cell: parse_moment(cell) is None,
        "degrees": lambda cell: parses(parse_degrees, cell),
        "pair": lambda cell: parses(parse_pair, cell),
        "period": lambda cell: parses(split_range, cell),
        "time": looks_like_time,
        "duration": looks_like_time,
    }
    return 2 * sum(map(checks.get(field.measure, looks_like_number), cells)) >= max(len(cells), 1)


def _winner(table: Table, found: list[Match | None], field: Field) -> int:
    """Of several columns for one field: a filled one, then one with a true unit, then by name."""
    rivals = {index: match for index, match in enumerate(found) if match and match.field == field}

    def merit(index: int) -> tuple[bool, bool, bool, int]:
        unit = rivals[index].unit
        weighed = unit in UNITS.get(field.measure, ())
        counted = is_unit(unit, field.measure) and field.measure == "weight" and not weighed
        return not table.sample(index, 1), not weighed, counted, rivals[index].rank

    return min(rivals, key=merit)


def _with_id(table: Table) -> Table:
    """Of "Customer" and "Name", the first holds the ids if nothing else does."""
    spare = next((column for column in table.columns if column.rival_to == "name"), None)
    if not spare or table.has("id") or squashed(spare.header) not in PREFIXES[table.kind].split():
        return table
    cells = table.sample(spare.index, len(table.grid.rows))
    return (
        table.remapped(spare.index, "id", chosen=False) if len(set(cells)) == len(cells) else table
    )


def _with_load(table: Table) -> Table:
    """A lone column of weights is the load, whatever is weighed: "Glass (kg)", "Bin weight"."""
    if table.kind != "stops" or table.has("quantity", "delivery"):
        return table
    weights = [
        column
        for column in table.columns[:COLUMNS_MATCHED]
        if not column.field
        and names_a_weight(column.header)
        and _fits(table.sample(column.index), FIELDS["stops"]["quantity"])
    ]
    return (
        table.remapped(weights[0].index, "quantity", chosen=False) if len(weights) == 1 else table
    )
