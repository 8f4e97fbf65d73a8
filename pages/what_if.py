"""Try a change on a copy of the day, and see what it costs."""

import streamlit as st

from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.what_if.builder import show_builder
from emvrp_core.ui.what_if.details import show_scenario
from emvrp_core.ui.what_if.results import show_costs, show_overlay

with shell.page("What if"):
    work = session.current()
    with st.container(gap=None):
        shell.heading("What if", "Try a change on a copy of the day, and see what it costs.")
    left, right = st.container(key="side_by_side").columns([5, 7], gap="medium")
    with left, st.container(border=True), shell.guard():
        show_builder(work)
    with right:
        show_overlay(work)
    if len(work.scenarios) > 1:
        show_costs(work)
        show_scenario(work)
