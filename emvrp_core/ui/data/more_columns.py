"""Adding the column of a rule to a table. A column that stays empty goes again on saving."""

from collections.abc import Sequence

import streamlit as st

from emvrp_core.formats.sheets.cells.spelling import squashed
from emvrp_core.formats.sheets.cells.unit_names import COUNTED
from emvrp_core.formats.sheets.layout.fields import FIELDS, Kind
from emvrp_core.ui.data.entry_table import column_help
from emvrp_core.ui.frame import shell
from emvrp_core.ui.frame.unsaved_edits import UnsavedEdits

_LONGEST_NAME = 40
_FIELDS_OF_A_LOAD: dict[Kind, tuple[str, ...]] = {
    "stops": ("quantities", "deliveries"),
    "vehicles": ("capacities",),
}


def offer_columns(edits: UnsavedEdits, kind: Kind, addable: Sequence[str], hint: str = "") -> None:
    """`hint` stands beside the menu until a new column needs explaining."""
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container():
            _explain(edits, kind, hint)
        _menu(edits, kind, addable)


def _menu(edits: UnsavedEdits, kind: Kind, addable: Sequence[str]) -> None:
    names = [name for name in addable if name not in edits.added.get(kind, ())]
    key = f"more-{kind}-{len(edits.added.get(kind, ()))}"
    with st.popover("Add a column", icon=":material/add:", type="tertiary", key=key):
        st.selectbox(
            "A rule or a figure",
            names,
            index=None,
            format_func=lambda name: FIELDS[kind][name].label,
            placeholder="Choose, or type to search",
            key=f"{key}-field",
            on_change=lambda: _add(edits, kind, st.session_state[f"{key}-field"]),
            width=340,
        )
        if kind in _FIELDS_OF_A_LOAD:
            st.text_input(
                "Or another kind of load",
                placeholder="pallets, m³, cages…",
                max_chars=_LONGEST_NAME,
                help="It gets columns under both Stops and Vehicles.",
                key=f"{key}-load",
                on_change=lambda: _add_load(edits, st.session_state[f"{key}-load"]),
            )


def _explain(edits: UnsavedEdits, kind: Kind, otherwise: str) -> None:
    if added := edits.added.get(kind):
        field = FIELDS[kind][added[-1]]
        text = column_help(field) or "Leave it empty where it does not apply."
        st.caption(f"**{shell.plain(field.label)}:** {shell.plain(text)}")
    else:
        st.caption(shell.plain(otherwise))


def _add(edits: UnsavedEdits, kind: Kind, name: str | None) -> None:
    if name and name not in edits.added.setdefault(kind, []):
        edits.added[kind].append(name)


def _add_load(edits: UnsavedEdits, typed: str) -> None:
    """Under the name that a spreadsheet's column would give it, so that the two meet."""
    if load := COUNTED.get(squashed(typed), " ".join(typed.lower().split())):
        for kind, fields in _FIELDS_OF_A_LOAD.items():
            for field in fields:
                _add(edits, kind, f"{field}:{load}")
