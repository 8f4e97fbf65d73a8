"""The Compare page's two views. Only one is drawn, since a hidden map stays blank."""

import streamlit as st

from emvrp_core.ui.compare.today import show_today
from emvrp_core.ui.compare.two_plans import show_two_plans
from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.frame.remembered import showing
from emvrp_core.ui.widgets.compared_plans import TODAY, TWO_PLANS, VIEW
from emvrp_core.ui.widgets.comparing import scenario_switch


def show_comparison() -> None:
    scenario = session.scenario()
    view = st.session_state.get(VIEW, TWO_PLANS)
    with st.container(horizontal=True, vertical_alignment="center", key="compare_heading"):
        with st.container(gap=None):
            shell.heading("Compare", "See how two plans differ, or check the routes you drive now.")
        if view == TODAY:
            scenario_switch(scenario, "Compare")
        st.segmented_control(
            "What to compare",
            [TWO_PLANS, TODAY],
            required=True,
            label_visibility="collapsed",
            **showing("compare-view", view, lambda new: st.session_state.update({VIEW: new})),
        )
    if view == TODAY:
        show_today(scenario)
    else:
        show_two_plans(session.current())
