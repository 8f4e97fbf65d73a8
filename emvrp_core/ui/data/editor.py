"""Editing, adding and removing the stops, depots and vehicles of the current data."""

import streamlit as st

from emvrp_core.formats.read_options import ReadOptions
from emvrp_core.formats.sheets.layout.fields import LISTS, Kind
from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.formats.sheets.records.assemble import read_without_travel
from emvrp_core.formats.sheets.records.lists import Lists
from emvrp_core.formats.sheets.writing.instance_grids import list_fields, list_rows
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Instance
from emvrp_core.travel.places import with_places
from emvrp_core.ui.data.entry_table import entry_table, has_edits
from emvrp_core.ui.data.outcome import change_current
from emvrp_core.ui.data.wording import show_problems
from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.frame.unsaved_edits import ask_before_closing, current_draft, discard_draft

_HEIGHT = 388


def has_unsaved_edits() -> bool:
    return bool(current_draft().typed) or any(has_edits(_key(kind)) for kind in LISTS)


def show_editor(instance: Instance) -> None:
    tables = []
    for kind, tab in zip(LISTS, st.tabs([kind.title() for kind in LISTS]), strict=True):
        with tab:
            tables.append(_table(instance, kind))
    if not has_unsaved_edits():
        st.caption(
            "Double-click a cell to change it. Add a row at the bottom; to remove rows, tick them "
            "on the left and press Delete."
        )
        return
    buttons = st.container(horizontal=True, vertical_alignment="center")
    checked = None
    try:
        checked = read_without_travel(tables, ReadOptions(), instance, exact=True)
    except InputError as error:
        show_problems(error)
    with buttons:
        save = st.button("Save changes", type="primary", disabled=not checked)
        st.button("Discard", on_click=discard_draft)
        ending = " Saving stops the run that is under way." if session.scenario().running else ""
        st.caption(f"Plans use your changes once they are saved.{ending}")
        ask_before_closing()
    if save and checked:
        with shell.guard():
            _save(instance, checked[0], checked[1].findings.notes)


def _table(instance: Instance, kind: Kind) -> Table:
    draft, key = current_draft(), _key(kind)
    if key not in st.session_state and kind in draft.typed:  # back from another page
        draft.started[kind] = draft.typed[kind]
    rows = draft.started[kind] if kind in draft.started else list_rows(instance, kind)[1:]
    fields = list_fields(instance, kind)
    table = entry_table(kind, fields, rows, geographic=instance.geographic, key=key, height=_HEIGHT)
    if kind in draft.started or has_edits(key):
        draft.typed[kind] = [list(row) for row in table.grid.rows]
    else:
        draft.typed.pop(kind, None)
    return table


def _save(instance: Instance, lists: Lists, notes: list[str]) -> None:
    with st.spinner("Saving"):
        routed = with_places(
            instance, depots=lists.depots, customers=lists.customers, vehicles=lists.vehicles
        )
    discard_draft()
    change_current(routed.instance, (*notes, *routed.notes))
    st.rerun()


def _key(kind: str) -> str:
    return f"edit-{kind}-{current_draft().id}"
