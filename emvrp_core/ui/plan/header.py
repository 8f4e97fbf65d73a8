"""The top of the first screen: what is being planned, and the button that plans it."""

from functools import cache

import streamlit as st

from emvrp_core.formats.samples import DEFAULT_SAMPLE, load_sample
from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.plan.factors import fuels_form, objective_form
from emvrp_core.ui.plan.paper import paper_menu
from emvrp_core.ui.widgets.briefing import size_text
from emvrp_core.ui.widgets.comparing import scenario_switch
from emvrp_core.ui.widgets.fairness import fairness_form
from emvrp_core.ui.widgets.map_view import tiles_switch
from emvrp_core.ui.widgets.method import METHOD_NAMES, method_form
from emvrp_core.ui.widgets.running import find_plans_button
from emvrp_core.workspace.scenario import Scenario


def show_header(scenario: Scenario) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="header"):
        with st.container(gap=None):
            st.header(shell.plain(session.current().name), anchor=False)
            method = scenario.get("method", "auto")
            unusual = "" if method == "auto" else f" · Method: {METHOD_NAMES[method]}"
            st.caption(size_text(scenario.instance) + unusual)
        with st.container(horizontal=True, vertical_alignment="center", width="content"):
            scenario_switch(scenario, "Plan")
            _data_link(scenario)
            paper_menu(scenario)
            _settings(scenario)
            find_plans_button(scenario)


def _data_link(scenario: Scenario) -> None:
    if scenario.instance.name == _sample_name():
        shell.link("Data", "Use your own stops", ":material/upload_file:")
    else:
        shell.link("Data", "Edit the data", ":material/edit:")


@cache
def _sample_name() -> str:
    return load_sample(DEFAULT_SAMPLE).name


def _settings(scenario: Scenario) -> None:
    menu = st.popover("Settings", icon=":material/tune:", key="settings", on_change="rerun")
    with menu, st.container(width=560):
        if not menu.open:
            return
        method, fair, factors = st.tabs(["Finding plans", "Fair loads", "Fuel and map"])
        with method:
            objective_form(scenario)
            method_form(scenario)
        with fair:
            fairness_form(scenario)
        with factors:
            fuels_form(scenario)
            tiles_switch(scenario.instance)
