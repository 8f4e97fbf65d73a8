"""A list of legs (from, to, km), laid out as the matrix that it spells."""

from dataclasses import replace

from emvrp_core.formats.sheets.files.grid import Cell, cell_text, quoted
from emvrp_core.formats.sheets.findings import CellError
from emvrp_core.formats.sheets.layout.body import TOTAL, is_ruled
from emvrp_core.formats.sheets.layout.leg_list import LegList
from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.formats.sheets.records.identity import loosely
from emvrp_core.formats.sheets.records.matrix_gaps import MIRROR
from emvrp_core.formats.sheets.records.matrix_values import MatrixValues
from emvrp_core.formats.sheets.records.reader import Context
from emvrp_core.model.errors import InputError

_MOST_PLACES = 2000
_MODEL_UNITS = {"distances": "km", "durations": "min"}


def as_matrix(table: Table, legs: LegList, unit: str, context: Context) -> Table:
    source, findings = table.grid.source, context.findings
    column = (legs.values.get(table.kind) or next(iter(legs.values.values())))[0]
    title = cell_text(table.grid.rows[legs.body - 1][column]) if legs.body else "C"
    rows = []
    for number, row in enumerate(table.grid.rows[legs.body :], legs.body + 1):
        cells = [row[at] if at < len(row) else "" for at in (legs.origin, legs.target, column)]
        is_total = TOTAL.fullmatch(cell_text(cells[0])) and not cell_text(cells[1])
        if not (is_ruled(cells) or is_total):
            rows.append((number, cells))
    values = MatrixValues(table, unit, context, [[row[2] for _, row in rows]])
    labels: dict[str, Cell] = {}
    given: dict[tuple[str, str], tuple[float, int]] = {}
    for number, (origin, target, cell) in rows:
        leg = loosely(cell_text(origin)), loosely(cell_text(target))
        try:
            if not all(leg):
                raise CellError("a leg needs both its ends. Enter two ids, or delete the row.")
            value = values.value(cell)
            if (earlier := given.setdefault(leg, (value, number)))[0] != value:
                raise CellError(
                    f"{quoted(cell)} differs from row {earlier[1]}, for the same leg. Keep one."
                )
        except CellError as error:
            findings.problem(source, str(error), number, title)
        labels |= {key: end for key, end in zip(leg, (origin, target), strict=True) if key}
    if len(labels) > _MOST_PLACES:
        raise InputError(
            f"{source} names {len(labels):,} places, and the limit for a list of legs is "
            f"{_MOST_PLACES:,}. Remove the legs that the day does not need, or give a matrix."
        )
    if one_way := [leg for leg in given if leg[::-1] not in given]:
        text = f"{source}: {len(one_way):,} legs are given one way only, so they are mirrored."
        if (
            findings.settle("mirror", "A way back that is not given is", MIRROR, "mirror", text)
            == "mirror"
        ):
            given |= {leg[::-1]: given[leg] for leg in one_way}
    if missing := len(labels) * (len(labels) - 1) - sum(a != b for a, b in given):
        findings.note(source, f"{missing:,} legs are not listed, so there is no direct way there.")
    lengths = {leg: value for leg, (value, _) in given.items() if value != float("inf")}
    matrix: list[list[Cell]] = [
        [name, *(lengths.get((a, b), "") for b in labels)] for a, name in labels.items()
    ]
    grid = replace(table.grid, rows=[["", *labels.values()], *matrix], separator="")
    return Table(grid, table.kind, unit=_MODEL_UNITS[table.kind])
