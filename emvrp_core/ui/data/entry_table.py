"""A table that the user types into, read by the same code as a spreadsheet."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

from emvrp_core.formats.sheets.files.grid import Cell
from emvrp_core.formats.sheets.layout.fields import FIELDS, Kind, SheetField, is_text
from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.formats.sheets.writing.instance_grids import typed_table
from emvrp_core.model.fuel import VEHICLE_PRESETS
from emvrp_core.model.units import clock_text
from emvrp_core.ui.frame import session
from emvrp_core.ui.frame.unsaved_edits import TableEdits, UnsavedEdits

_NAMING = ("id", "name")
_EXAMPLES = {
    "breaks": "'30 min in 11:30-13:30', '45 min after 270 min driving', or both with ';' between",
    "period": "'12:00-13:00', or several with commas",
    "skills": "words with commas, like 'fridge, tail lift'",
    "list": "ids with commas",
    "stop": "its id",
    "fuel": "diesel, electric, or another of your fuels",
    "yes_no": "yes or no",
}
_ROWS_MEASURED, _WIDEST, _SETTINGS_WIDTH = 50, 260, 560


class Rows(NamedTuple):
    fields: list[str]
    cells: list[list[Cell]]


def entry_table(
    edits: UnsavedEdits, kind: Kind, offered: Rows, *, geographic: bool, height: int | None = None
) -> Table:
    """What the table holds now. It follows the `offered` rows until the user types in it."""
    added = [name for name in edits.added.get(kind, ()) if name not in offered.fields]
    state = edits.tables[kind] = _continued(edits.tables.get(kind), offered, added)
    fields = {name: FIELDS[kind][name] for name in state.fields}
    frame = pd.DataFrame(
        [[_shown(cell) for cell in row] for row in state.started],
        index=pd.RangeIndex(1, len(state.started) + 1),
        columns=state.fields,
    ).astype({name: "string" if is_text(f, geographic) else float for name, f in fields.items()})
    columns = typed_table(kind, state.fields, [], geographic).columns
    edited = st.data_editor(
        frame,
        key=state.key,
        num_rows="dynamic",
        height=height or "auto",
        hide_index=True,
        placeholder="",
        # A new column comes first, where it is seen without scrolling.
        column_order=sorted(fields, key=lambda name: (name not in _NAMING, name not in added)),
        column_config={
            name: _column(field, column.header, frame[name])
            for (name, field), column in zip(fields.items(), columns, strict=True)
        },
    )
    cells = [
        ["" if pd.isna(cell) else cell for cell in row] for row in edited.astype(object).values
    ]
    state.typed = cells if state.touched else None
    return typed_table(kind, state.fields, cells, geographic)


def settings_table(kind: Kind, offered: Rows, geographic: bool) -> Table | None:
    """A short table with a button of its own to save it; None while nothing is typed in it."""
    held, data = f"data.{kind}", session.widget_key(repr(offered))
    if st.session_state.get(held, (None,))[0] != data:
        st.session_state[held] = data, UnsavedEdits()
    edits: UnsavedEdits = st.session_state[held][1]
    with st.container(width=_SETTINGS_WIDTH):
        table = entry_table(edits, kind, offered, geographic=geographic)
    if not edits.touched:
        return None
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Not saved yet.", width="content")
        st.button("Discard", type="tertiary", on_click=edits.clear)
    return table


def column_help(field: SheetField) -> str:
    example = _EXAMPLES.get(field.measure)
    return " ".join(filter(None, (field.help, example and f"Type {example}.")))


def _continued(state: TableEdits | None, offered: Rows, added: Sequence[str]) -> TableEdits:
    """A widget forgets its edits when its rows or columns change, or when it leaves the page."""
    if state is None or not state.touched:
        fresh = _widened(offered, added)
        if state is None or (state.fields, state.started) != fresh:
            return TableEdits(*fresh)
    elif state.key not in st.session_state or not set(added) <= set(state.fields):
        typed = Rows(state.fields, state.started if state.typed is None else state.typed)
        return TableEdits(*_widened(typed, added), restarted=True)
    return state


def _widened(rows: Rows, added: Sequence[str]) -> Rows:
    new = [name for name in added if name not in rows.fields]
    empty: list[Cell] = [""] * len(new)
    return Rows(rows.fields + new, [row + empty for row in rows.cells] if new else rows.cells)


def _shown(cell: Cell) -> Cell | None:
    if isinstance(cell, timedelta):
        return clock_text(cell.total_seconds() / 60)
    return None if cell == "" else cell


def _column(field: SheetField, title: str, values: pd.Series) -> Any:
    text = not pd.api.types.is_numeric_dtype(values)
    shown = (value if text else f"{value:.10g}" for value in values.dropna()[:_ROWS_MEASURED])
    longest = max(map(len, shown), default=0)
    title_width = 42 + sum(3.4 if letter in " ()ilt" else 6.6 for letter in title)
    width = round(max(title_width, min(22 + 6.8 * longest, _WIDEST)))
    common: dict[str, Any] = {"width": width, "help": column_help(field) or None}
    if field.name == "preset":
        presets = list(dict.fromkeys([*VEHICLE_PRESETS, *values.dropna()]))
        return st.column_config.SelectboxColumn(
            title, options=presets, width=_WIDEST, help=common["help"]
        )
    if text:
        return st.column_config.TextColumn(title, pinned=field.name == "id" or None, **common)
    return st.column_config.NumberColumn(title, format="%.10g", **common)
