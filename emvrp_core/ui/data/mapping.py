"""How each sheet and column of an upload is understood, for the user to check and correct."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from emvrp_core.formats.sheets.files.grid import cell_text, column_letter, is_blank
from emvrp_core.formats.sheets.layout.fields import FIELDS, LISTS, MATRICES, Kind
from emvrp_core.formats.sheets.layout.matching import make_table
from emvrp_core.formats.sheets.layout.table import Column, Table
from emvrp_core.formats.sheets.records.matrix import MEASURES, matrix_unit
from emvrp_core.formats.sheets.records.positions import in_degrees
from emvrp_core.ui.data.upload import Upload
from emvrp_core.ui.frame import shell

_KINDS: dict[Kind, str] = {
    "stops": "Stops",
    "depots": "Depots",
    "vehicles": "Vehicles",
    "distances": "Distances",
    "durations": "Travel times",
    "settings": "Settings",
    "ignore": "Not used",
}
_TIME_UNITS = {"": "as written", "min": "minutes", "h": "hours", "hhmm": "hhmm, as 830"}
_UNITS = {
    "weight": {"": "kg", "t": "tonnes", "lb": "pounds"},
    "length": {"": "as written", "km": "km", "m": "metres", "mi": "miles"},
    "duration": {"": "minutes", "h": "hours", "s": "seconds"},
    "time": _TIME_UNITS,
    "period": _TIME_UNITS,
}
_SAME_AS_NO_UNIT = {"weight": "kg", "duration": "min"}
_COLUMNS_SHOWN, _ROWS_SHOWN, _ROWS_IN_VIEW = 60, 200, 6
_COLUMN_WIDTH = 190


def show_mapping(upload: Upload, tables: Sequence[Table]) -> None:
    shown = [
        (n, table) for n, table in enumerate(tables) if not all(map(is_blank, table.grid.rows))
    ]
    if not shown:
        return
    names = [shell.plain(table.grid.name) for _, table in shown]
    first = next((n for n, (_, t) in zip(names, shown, strict=True) if t.kind == "stops"), None)
    for tab, (number, table) in zip(st.tabs(names, default=first), shown, strict=True):
        with tab:
            _TableView(upload, number, table).show()


class _TableView:
    def __init__(self, upload: Upload, number: int, table: Table) -> None:
        self.upload, self.number, self.table = upload, number, table

    def show(self) -> None:
        table = self.table
        with st.container(horizontal=True, vertical_alignment="bottom"):
            self.select("This table holds", "kind", _KINDS, table.kind, self.as_kind, width=180)
            if table.kind in MATRICES:
                self.unit("Unit", "unit", MEASURES[table.kind], matrix_unit(table), self.in_unit)
            if in_degrees(table):
                self.swap_switch()
        if table.kind in LISTS:
            self.columns()
        self.preview()

    def as_kind(self, kind: Kind) -> Table:
        return make_table(self.table.grid, kind)

    def in_unit(self, unit: str) -> Table:
        return replace(self.table, unit=unit)

    def swap_switch(self) -> None:
        kind, swap = self.table.kind, self.upload.options.swap
        key = self.key("swap")
        if st.checkbox("Swap latitude and longitude", kind in swap, key=key) != (kind in swap):
            self.upload.choose(swap=tuple({*swap} ^ {kind}))
            st.rerun()

    def columns(self) -> None:
        table = self.table
        columns = [
            c
            for c in table.columns
            if c.field or (c.index < _COLUMNS_SHOWN and (c.header or table.sample(c.index, 1)))
        ]
        st.caption("Your columns, and what each is read as:")
        with st.container(horizontal=True):
            for column in columns:
                with st.container(width=_COLUMN_WIDTH, gap="xsmall"):
                    self.column(column)

    def column(self, column: Column) -> None:
        table, index, fields = self.table, column.index, FIELDS[self.table.kind]
        meanings = {"": "— not used —"} | {name: field.label for name, field in fields.items()}
        title = f"**{shell.plain(column.title)}**"
        self.select(
            title, f"field{index}", meanings, column.field, lambda f: table.remapped(index, f)
        )
        if column.field and fields[column.field].measure in _UNITS:
            self.unit(
                f"Unit of {shell.plain(column.title)}",
                f"unit{index}",
                fields[column.field].measure,
                column.unit,
                lambda unit: table.remapped(index, column.field, unit),
                label_visibility="collapsed",
            )

    def unit(
        self,
        label: str,
        name: str,
        measure: str,
        unit: str,
        change: Callable[[str], Table],
        **more: Any,
    ) -> None:
        plain_unit = _SAME_AS_NO_UNIT.get(measure, "")
        units = {
            key or plain_unit: f"in {text}" if key or plain_unit else text
            for key, text in _UNITS[measure].items()
        }
        unit = unit or plain_unit
        self.select(
            label, name, {**units, unit: units.get(unit, f"in {unit}")}, unit, change, **more
        )

    def select(
        self,
        label: str,
        name: str,
        choices: Mapping[Any, str],
        now: str,
        change: Callable[[Any], Table],
        **more: Any,
    ) -> None:
        key = self.key(name)
        st.selectbox(
            label,
            list(choices),
            list(choices).index(now),
            format_func=choices.__getitem__,
            key=key,
            on_change=lambda: self.upload.correct(self.number, change(st.session_state[key])),
            **more,
        )

    def preview(self) -> None:
        table = self.table
        rows = table.grid.rows[table.body : table.body + _ROWS_SHOWN]
        frame = pd.DataFrame(
            [[cell_text(cell) for cell in row[:_COLUMNS_SHOWN]] for row in rows],
            index=pd.RangeIndex(table.body + 1, table.body + 1 + len(rows), name="Row"),
        ).rename(columns=column_letter)
        height: Any = "content" if len(rows) <= _ROWS_IN_VIEW else 240
        titles = {column_letter(column.index): column.title for column in table.columns}
        st.dataframe(frame, column_config=titles, height=height, placeholder="")

    def key(self, name: str) -> str:
        return self.upload.key(f"{name}-{self.number}-{self.upload.version}")
