"""A table that the user types into, read by the same code as a spreadsheet."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

import pandas as pd
import streamlit as st

from emvrp_core.formats.sheets.files.grid import Cell, Grid
from emvrp_core.formats.sheets.layout.fields import FIELDS, Kind
from emvrp_core.formats.sheets.layout.table import Column, Table
from emvrp_core.model.units import clock_text

_TITLES = {
    "quantity": "Pick up",
    "delivery": "Deliver",
    "earliest": "Earliest",
    "latest": "Latest",
    "service": "At stop",
}
_UNITS = {"weight": "kg", "duration": "min"}
_WIDTHS = {"name": 125, "lat": 90, "lon": 94, "x": 80, "y": 80, "shift_start": 92, "depot": 104}
_HELP = {
    "earliest": "A vehicle that arrives sooner waits. Empty means any time.",
    "latest": "The latest arrival that is on time; work may end after it. Empty means any time.",
    "service": "The time spent at the stop.",
    "priority": "Multiplies the stop's lateness: 1 is normal, 2 counts twice.",
    "depot": "The id of a depot.",
    "curb_weight": "The vehicle's own weight. It takes energy to move too.",
    "shift_end": "It must be at its end depot by then. Empty means no limit.",
    "end_depot": "The id of a depot. Empty means the best one.",
}


def entry_table(
    kind: Kind,
    fields: Sequence[str],
    rows: Sequence[Sequence[Cell]],
    *,
    geographic: bool,
    key: str,
    height: int | None = None,
) -> Table:
    """What the table holds now. `rows` must stay the same for one `key`, or edits are lost."""
    measures = {name: FIELDS[kind][name].measure for name in fields}
    texts = {n for n, m in measures.items() if m == "text" or (m == "time" and geographic)}
    units = {name: _UNITS.get(measures[name], "") if geographic else "" for name in fields}
    titles = {
        name: _TITLES.get(name, FIELDS[kind][name].label) + (f" ({unit})" if unit else "")
        for name, unit in units.items()
    }
    frame = pd.DataFrame(
        [[_shown(cell) for cell in row] for row in rows],
        index=pd.RangeIndex(1, len(rows) + 1),
        columns=list(fields),
    ).astype({name: "string" if name in texts else float for name in fields})
    config = {name: _column(name, titles[name], name in texts) for name in fields}
    edited = st.data_editor(
        frame,
        key=key,
        num_rows="dynamic",
        height=height or "auto",
        hide_index=True,
        placeholder="",
        column_config=config,
    )
    cells = [
        ["" if pd.isna(cell) else cell for cell in row] for row in edited.astype(object).values
    ]
    columns = (Column(index, titles[name], name, units[name]) for index, name in enumerate(fields))
    return Table(Grid(kind.title(), kind, cells), kind, tuple(columns))


def has_edits(key: str) -> bool:
    return any(st.session_state.get(key, {}).values())


def _shown(cell: Cell) -> Cell | None:
    if isinstance(cell, timedelta):
        return clock_text(cell.total_seconds() / 60)
    return None if cell == "" else cell


def _column(name: str, title: str, is_text: bool) -> Any:
    width = _WIDTHS.get(name, 44 + round(4.8 * len(title)))
    if is_text:
        return st.column_config.TextColumn(
            title, width=None if name == "id" else width, help=_HELP.get(name)
        )
    return st.column_config.NumberColumn(title, width=width, help=_HELP.get(name), format="%.10g")
