"""The best places for an order that is on no route."""

import streamlit as st

from emvrp_core.analysis.replan.best_places import best_places
from emvrp_core.analysis.replan.situation import Situation
from emvrp_core.model.instance import label
from emvrp_core.model.units import count_text
from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.widgets import inputs
from emvrp_core.workspace.planning.replanning import drive_without_replan
from emvrp_core.workspace.scenario import Scenario


def show_best_places(scenario: Scenario, situation: Situation) -> None:
    instance, waiting = scenario.instance, situation.without_vehicle[::-1]
    if not waiting:
        return
    with st.container(border=True, gap="xsmall", key="best_places"):
        stop = waiting[0]
        if len(waiting) > 1:
            st.subheader(f"{count_text(len(waiting), 'order')} without a vehicle", anchor=False)
            orders = [instance.customer(id) for id in waiting]
            stop = inputs.one_of("Best places for", orders, session.widget_key("waiting"))
        else:
            st.subheader(
                f"Best places for {shell.plain(label(instance.customer(stop)))}", anchor=False
            )
        places = best_places(situation, stop)
        for number, place in enumerate(places):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                price = shell.plain(place.price_text(instance))
                st.markdown(f"{shell.plain(place.where)}  \n**{price}**", width="stretch")
                st.button(
                    "Put it here",
                    key=f"place-{stop}-{number}-{hash(place.route)}",
                    on_click=shell.guard()(drive_without_replan),
                    args=(scenario, [place.route]),
                )
        if not places:
            st.caption(
                "It fits nowhere as the routes stand. A replan may make room, or says why not."
            )
