"""Editing, adding and removing the stops, depots and vehicles of the current data."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from emvrp_core.analysis.fleet_edits import with_presets_in_step
from emvrp_core.formats.read_options import ReadOptions
from emvrp_core.formats.sheets.findings import listed
from emvrp_core.formats.sheets.layout.fields import FIELDS, LISTS, Kind
from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.formats.sheets.records.assemble import read_without_travel
from emvrp_core.formats.sheets.records.lists import Lists
from emvrp_core.formats.sheets.records.reader import Context
from emvrp_core.formats.sheets.writing.instance_grids import addable_fields, list_fields, list_rows
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Instance
from emvrp_core.model.units import count_text
from emvrp_core.ui.data.entry_table import Rows, entry_table
from emvrp_core.ui.data.more_columns import offer_columns
from emvrp_core.ui.data.outcome import change_fleet
from emvrp_core.ui.data.wording import as_settled, bullets, show_problems
from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.frame.unsaved_edits import (
    ask_before_closing,
    current_edits,
    has_unsaved_edits,
)
from emvrp_core.ui.widgets.address_input import usual_lookup

_HEIGHT, _COLUMNS_IN_VIEW = 388, 9
_HOW_TO = (
    "Double-click a cell to change it. Add a row at the bottom; to remove rows, tick them on the "
    "left and press Delete."
)


def show_editor(instance: Instance) -> None:
    tables = []
    for kind, tab in zip(LISTS, st.tabs([kind.title() for kind in LISTS]), strict=True):
        with tab:
            tables.append(_table(instance, kind))
    if not has_unsaved_edits():
        return
    buttons = st.container(horizontal=True, vertical_alignment="center", key="save_bar")
    checked, status = None, "Plans use your changes once they are saved."
    try:
        checked = read_without_travel(tables, _options(instance, tables), instance, exact=True)
    except InputError as error:
        show_problems(error)
        status = f"{count_text(len(error.problems), 'thing')} to mend first: see below."
    if checked and (found := checked[1].findings).notes:
        st.info(bullets(as_settled(found.notes, found.guesses.values())), icon=":material/info:")
    with buttons:
        save = st.button("Save changes", type="primary", disabled=not checked)
        st.button("Discard", on_click=current_edits().clear)
        ending = " Saving stops the run that is under way." if session.scenario().running else ""
        st.caption(status + ending)
        ask_before_closing()
    if save and checked:
        with shell.guard():
            _save(instance, *checked)


def _table(instance: Instance, kind: Kind) -> Table:
    edits = current_edits()
    rows = Rows(list_fields(instance, kind), list_rows(instance, kind)[1:])
    table = entry_table(edits, kind, rows, geographic=instance.geographic, height=_HEIGHT)
    addable = [
        name
        for name in addable_fields(instance, kind)
        if name != "profile" or (instance.profiles and not instance.roads)  # on roads, size decides
    ]
    further = listed([FIELDS[kind][name].label for name in rows.fields[_COLUMNS_IN_VIEW:]])
    has_rules = len(rows.fields) > _COLUMNS_IN_VIEW + 1
    offer_columns(edits, kind, addable, _HOW_TO + f" Further right: {further}." * has_rules)
    return table


def _options(instance: Instance, tables: Sequence[Table]) -> ReadOptions:
    """Checking every address takes a while, so they are looked up only if a row needs it."""
    for table in tables:
        address, latitude = table.column("address"), table.column("lat")
        rows = table.grid.rows
        if address and latitude and any(r[address.index] and r[latitude.index] == "" for r in rows):
            return ReadOptions(lookup=usual_lookup(instance))
    return ReadOptions()


def _save(instance: Instance, lists: Lists, context: Context) -> None:
    edits = current_edits()
    fleet = with_presets_in_step(instance, lists.vehicles or ())
    places: dict[str, Any] = {"depots": lists.depots, "customers": lists.customers}
    change_fleet(fleet, **places | context.settings)
    edits.clear()
    st.rerun()
