"""How each sheet and column of an upload is understood, for the user to check and correct."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd
import streamlit as st

from emvrp_core.formats.guesses import Guess
from emvrp_core.formats.read_options import LOADS, ReadOptions
from emvrp_core.formats.sheets.files.grid import cell_text, column_letter, is_blank
from emvrp_core.formats.sheets.layout.fields import (
    FIELDS,
    KIND_LABELS,
    LISTS,
    MATRICES,
    Kind,
    meanings,
)
from emvrp_core.formats.sheets.layout.table import Column, Table
from emvrp_core.formats.sheets.records.matrix import MEASURES, matrix_unit
from emvrp_core.formats.sheets.records.positions import in_degrees
from emvrp_core.ui.data.upload import Upload
from emvrp_core.ui.data.wording import distinct
from emvrp_core.ui.frame import shell

_TIME_UNITS = {
    "": "as written",
    "min": "minutes",
    "h": "hours",
    "s": "seconds",
    "hhmm": "hhmm, as 830",
}
_UNITS = {
    "weight": {"": "kg", "t": "tonnes", "lb": "pounds"},
    "length": {"": "as written", "km": "km", "m": "metres", "mi": "miles"},
    "duration": {"": "minutes", "h": "hours", "s": "seconds"},
    "breaks": {"": "minutes", "h": "hours", "s": "seconds"},
    "size": {"": "metres", "cm": "cm", "ft": "feet"},
    "time": _TIME_UNITS,
    "period": _TIME_UNITS,
}
_SAME_AS_NO_UNIT = {"weight": "kg", "duration": "min", "breaks": "min", "size": "m"}
_COLUMNS_SHOWN, _ROWS_SHOWN, _ROWS_IN_VIEW = 60, 200, 6
_COLUMN_WIDTH = 174


def show_mapping(
    upload: Upload, tables: Sequence[Table], guesses: Sequence[Guess], as_read: Sequence[Table]
) -> None:
    tables = [_as_read(table, as_read) for table in tables]
    loads_apart = any(guess.key == LOADS for guess in guesses)
    shown = [
        (n, table) for n, table in enumerate(tables) if not all(map(is_blank, table.grid.rows))
    ]
    if not shown:
        return
    names = [shell.plain(table.grid.name) for _, table in shown]
    first = next((n for n, (_, t) in zip(names, shown, strict=True) if t.kind == "stops"), None)
    for tab, (number, table) in zip(st.tabs(names, default=first), shown, strict=True):
        with tab:
            _TableView(upload, number, table, loads_apart).show()


def _as_read(table: Table, as_read: Sequence[Table]) -> Table:
    """Some columns get their meaning only from the other tables, such as a load from its limit."""
    for read in as_read:
        if (read.grid.source, read.kind) == (table.grid.source, table.kind):
            own = read.columns[: len(table.columns)]
            if [column.header for column in own] == [column.header for column in table.columns]:
                return replace(table, columns=own)
    return table


@dataclass
class _TableView:
    """With `loads_apart`, a control elsewhere says whether loads are picked up or delivered."""

    upload: Upload
    number: int
    table: Table
    loads_apart: bool

    def show(self) -> None:
        table = self.table
        with st.container(horizontal=True, vertical_alignment="bottom"):
            self.select(
                "This table holds", "kind", KIND_LABELS, table.kind, self.as_kind, width=180
            )
            if table.kind in MATRICES:
                self.unit("Unit", "unit", MEASURES[table.kind], matrix_unit(table), self.in_unit)
            if in_degrees(table):
                self.swap_switch()
        if table.kind in FIELDS:
            self.columns()
        self.preview()

    def as_kind(self, kind: Kind) -> ReadOptions:
        return self.upload.options.with_sheet(self.table.grid.name, kind)

    def in_unit(self, unit: str) -> ReadOptions:
        return self.upload.options.answering(f"unit:{self.table.kind}", unit)

    def meaning(self, column: Column, field: str, unit: str = "") -> ReadOptions:
        """By its name if that is its own, so that the choice fits a file in another order too."""
        titles = [other.title for other in self.table.columns]
        named = column.header == column.title and titles.count(column.title) == 1
        meaning = f"{field} ({unit})" if unit else field or "ignore"
        name = column.header if named else column.index
        return self.upload.options.with_column(self.table.kind, name, meaning)

    def swap_switch(self) -> None:
        kind, swap = self.table.kind, self.upload.options.swap
        key = self.key("swap")
        if st.checkbox("Swap latitude and longitude", kind in swap, key=key) != (kind in swap):
            self.upload.change(swap=tuple({*swap} ^ {kind}))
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
        choices = {"": "Kept as a detail" if table.kind in LISTS else "Not used"} | meanings(
            table, column
        )
        choices = {name: label.removesuffix(" (yes or no)") for name, label in choices.items()}
        if self.loads_apart:
            choices = {
                name: label.replace(" to pick up", ", see above") for name, label in choices.items()
            }
        title = f"**{shell.plain(column.title)}**"
        self.select(
            title, f"field{index}", choices, column.field, lambda f: self.meaning(column, f)
        )
        if column.field and fields[column.field].measure in _UNITS:
            self.unit(
                f"Unit of {shell.plain(column.title)}",
                f"unit{index}",
                fields[column.field].measure,
                column.unit,
                lambda unit: self.meaning(column, column.field, unit),
                label_visibility="collapsed",
            )

    def unit(
        self,
        label: str,
        name: str,
        measure: str,
        unit: str,
        change: Callable[[str], ReadOptions],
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
        change: Callable[[Any], ReadOptions],
        **more: Any,
    ) -> None:
        key, choices = self.key(f"{name}-{now}"), distinct(choices)
        st.selectbox(
            label,
            list(choices),
            list(choices).index(now),
            format_func=choices.__getitem__,
            key=key,
            on_change=lambda: self.upload.choose(change(st.session_state[key])),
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
