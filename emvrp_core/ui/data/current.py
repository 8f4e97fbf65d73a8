"""The data in use: its size and load, its tables and its map."""

from collections.abc import Collection
from functools import partial

import streamlit as st

from emvrp_core.analysis.homeward import all_return_home, with_return_home
from emvrp_core.formats.instance_json import instance_to_json
from emvrp_core.formats.sheets.records.plausibility import with_axes_swapped
from emvrp_core.formats.sheets.writing.instance_workbook import (
    WORKBOOK_MIME,
    instance_to_workbook,
)
from emvrp_core.model.instance import Instance
from emvrp_core.model.units import count_text
from emvrp_core.travel.places import with_places
from emvrp_core.travel.wording import distances_in_use
from emvrp_core.ui.data.editor import show_editor
from emvrp_core.ui.data.new_day import new_day_button, usual_vehicles_note
from emvrp_core.ui.data.outcome import change_current
from emvrp_core.ui.data.settings import show_settings
from emvrp_core.ui.data.swap_offer import offer_swap
from emvrp_core.ui.data.travel import show_travel
from emvrp_core.ui.data.wording import bullets
from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.frame.unsaved_edits import has_unsaved_edits
from emvrp_core.ui.widgets.briefing import show_load, size_text
from emvrp_core.ui.widgets.foreseen import foreseen_warnings, stops_warned_of
from emvrp_core.ui.widgets.map_view import show_map
from emvrp_core.workspace.scenario import Scenario


def show_current(scenario: Scenario) -> None:
    instance, editing = scenario.instance, has_unsaved_edits()
    _title_row(scenario, editing)
    with st.container(), shell.guard():
        if not editing:
            offer_swap(instance, partial(_swap, instance))
        foreseen_warnings(instance)
    tables, picture = st.container(key="side_by_side").columns([5, 2], gap="medium")
    with tables:
        show_editor(instance)
        _return_home_switch(instance, editing)
        usual_vehicles_note(scenario)
    with picture:
        show_load(instance)
        show_map(instance, key="data_map", height=400, marked=stops_warned_of(instance))
        st.caption(shell.plain(distances_in_use(instance)))
    if scenario.notes:
        with st.expander(f"{count_text(len(scenario.notes), 'note')} from reading the file"):
            st.markdown(bullets(scenario.notes))
    show_settings(instance, editing)
    show_travel(instance, editing)


def _title_row(scenario: Scenario, editing: bool) -> None:
    instance = scenario.instance
    variant = f" · {shell.plain(scenario.name)}" if scenario.parent else ""
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(gap=None, key="current_data"):
            st.subheader(shell.plain(instance.name) + variant, anchor=False)
            about = filter(None, (size_text(instance), shell.plain(instance.description)))
            st.caption(" · ".join(about))
        new_day_button(disabled=editing)
        if st.button("Download this data", icon=":material/download:", disabled=editing):
            _downloads(instance)
        if st.button(
            "Go to Plan", type="primary", icon=":material/arrow_forward:", disabled=editing
        ):
            shell.go("Plan")


@st.dialog("Download this data")
def _downloads(instance: Instance) -> None:
    stem = "".join(c if c.isalnum() else "-" for c in instance.name[:60]).strip("-") or "data"
    st.caption("Edit the workbook in your spreadsheet program, and upload it again.")
    with shell.guard(), st.spinner("Writing the workbook"):
        workbook = instance_to_workbook(instance)
        st.download_button(
            "Workbook (xlsx)", workbook, f"{stem}.xlsx", WORKBOOK_MIME, on_click="ignore"
        )
    st.caption("The instance file is for the emvrp command, and for programs.")
    text = instance_to_json(instance)
    st.download_button(
        "Instance file (JSON)", text, f"{stem}.json", "application/json", on_click="ignore"
    )


def _return_home_switch(instance: Instance, editing: bool) -> None:
    home = all_return_home(instance)
    wanted = st.toggle(
        "Every vehicle returns home",
        home,
        key=session.widget_key("return_home"),
        disabled=editing,
        help="Each vehicle ends at the depot where it started. Switched off, each ends at the "
        "depot that suits its route best.",
    )
    if wanted != home:
        change_current(with_return_home(instance, wanted))
        st.rerun()


def _swap(instance: Instance, stops: Collection[str], depots: Collection[str]) -> None:
    routed = with_places(
        instance,
        customers=with_axes_swapped(instance.customers, stops),
        depots=with_axes_swapped(instance.depots, depots),
    )
    change_current(routed.instance, routed.notes)
