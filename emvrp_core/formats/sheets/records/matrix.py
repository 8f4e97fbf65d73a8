"""A matrix of distances or durations, labelled by id, from row to column."""

import re
from collections.abc import Sequence

from emvrp_core.formats.sheets.files.grid import cell_text, quoted
from emvrp_core.formats.sheets.findings import listed
from emvrp_core.formats.sheets.layout.headers import named_unit
from emvrp_core.formats.sheets.layout.leg_list import find_leg_list
from emvrp_core.formats.sheets.layout.matrix_layout import find_layout
from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.formats.sheets.records.leg_rows import as_matrix
from emvrp_core.formats.sheets.records.matrix_gaps import mirrored, without_false_zeros
from emvrp_core.formats.sheets.records.matrix_keys import label_positions
from emvrp_core.formats.sheets.records.matrix_values import MEASURES as MEASURES
from emvrp_core.formats.sheets.records.matrix_values import MatrixValues
from emvrp_core.formats.sheets.records.reader import Context
from emvrp_core.model.instance import Customer, Depot, Floats


def matrix_unit(table: Table) -> str:
    """Chosen, or named in the corner cell, a title, or the name of the sheet or file."""
    if legs := find_leg_list(table.grid):
        index = (legs.values.get(table.kind) or next(iter(legs.values.values())))[0]
        caption = cell_text(table.grid.rows[legs.body - 1][index]) if legs.body else ""
    else:
        caption = layout.caption if (layout := find_layout(table.grid)) else ""
    # A file called m.csv is not thereby in metres.
    texts = (caption, re.sub(r"^\w\b", "", table.grid.name))
    named = (named_unit(text, MEASURES[table.kind]) for text in texts)
    return table.unit or next(filter(None, named), "")


def read_matrix(
    table: Table, places: Sequence[Depot | Customer], context: Context
) -> Floats | None:
    """In the order of `places`; None if its labels do not fit them."""
    if legs := not context.exact and find_leg_list(table.grid):
        table = as_matrix(table, legs, matrix_unit(table), context)
    grid, findings, layout = table.grid, context.findings, find_layout(table.grid)
    labels = (
        [label_positions(side, places, context, table) for side in layout[2:4]] if layout else []
    )
    if layout and context.numbered and any(len(found) < len(places) for found in labels):
        findings.problem(
            grid.source,
            f"the {' and '.join(sorted(context.numbered))} have no ids, so they cannot be found in "
            'this matrix. Add a column of ids, or say which one it is (--column "NAME=id").',
        )
        return None
    if not layout or not any(labels) or not any(labels[0].values()):
        findings.problem(
            grid.source,
            "this is not a matrix labelled by id. Put the ids of all depots and stops in the "
            "first row, and again in the first column.",
        )
        return None
    for side, found in zip(("column", "row"), labels, strict=True):
        if missing := [quoted(place.id) for row, place in enumerate(places) if row not in found]:
            text = f"there is no {side} for {listed(missing)}. Add one for every depot and stop."
            findings.problem(grid.source, text)
    if any(len(found) < len(places) for found in labels):
        return None
    columns, rows = ([found[place] for place in range(len(places))] for found in labels)
    if unused := [quoted(layout.columns[c]) for c in sorted(layout.columns.keys() - columns)]:
        findings.note(grid.source, f"not a depot or stop, and so not used: {listed(unused)}.")
    width = max(layout.columns) + 1
    for r in rows:
        if any(map(cell_text, grid.rows[r][width:])):
            text = "there are more values than labels. Check the decimal marks and the first row."
            findings.problem(grid.source, text, r + 1)
    cells = [
        [row[c] if c < len(row) else "" for c in columns] for row in (grid.rows[r] for r in rows)
    ]
    matrix = MatrixValues(table, matrix_unit(table), context, cells).matrix(rows, places)
    if context.exact:
        return matrix
    if not legs:
        matrix = mirrored(matrix, rows, table, context)
    return without_false_zeros(matrix, places, rows, table, context)
