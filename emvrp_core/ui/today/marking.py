"""Saying which plan is being driven."""

import streamlit as st

from emvrp_core.analysis.replan.belonging import route_problems
from emvrp_core.formats.routes.reading import ROUTES_ENDINGS, read_routes
from emvrp_core.model.errors import refuse
from emvrp_core.model.front import Unserved
from emvrp_core.model.units import count_text
from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.widgets.comparing import offer_to_find_plans
from emvrp_core.ui.widgets.driven import driven_button
from emvrp_core.workspace.planning import driven as todays
from emvrp_core.workspace.runs.run import new_id
from emvrp_core.workspace.scenario import Scenario

_UPLOAD = "today.routes_upload"


def offer_to_mark(scenario: Scenario) -> None:
    if (chosen := scenario.chosen) is None or scenario.running:
        offer_to_find_plans(scenario, "Find some, and mark the one that goes out as today's.")
    else:
        with st.container(border=True):
            stops = count_text(sum(len(route.stops) for route in chosen.plan.routes), "stop")
            st.markdown(
                f"**No plan is marked as today's yet.** The one chosen in "
                f"{shell.plain(scenario.name)} serves {stops} with "
                f"{count_text(len(chosen.plan.routes), 'vehicle')}."
            )
            driven_button(scenario)
    with st.expander("The routes being driven are in a file"):
        _upload(scenario)


def other_plan_menu(scenario: Scenario, driven: todays.Driven) -> None:
    with st.popover("Another plan", key=f"another-{driven.marked}"), st.container(width=330):
        if driven.previous:
            st.button(
                "Back to the plan before",
                icon=":material/undo:",
                on_click=todays.take_back,
                args=(scenario,),
            )
        st.button("Stop following this plan", on_click=todays.save_driven, args=(scenario, None))
        shell.link("Plan", "Choose another on Plan", ":material/route:")
        _upload(scenario)


def _upload(scenario: Scenario) -> None:
    key = session.widget_key(st.session_state.setdefault(_UPLOAD, new_id()))
    if file := st.file_uploader("Routes file", list(ROUTES_ENDINGS), key=key, max_upload_size=50):
        with shell.guard():
            read = read_routes(scenario.instance, file.getvalue(), file.name)
            refuse(route_problems(scenario.instance, read.routes))
            left_out = [Unserved(*each) for each in read.left_out.items()]
            todays.mark_driven(scenario, read.routes, left_out, arrivals=read.arrivals)
            st.session_state[_UPLOAD] = new_id()
            st.rerun()
