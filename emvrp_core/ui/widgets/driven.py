"""Today's plan, on the pages that show other plans too."""

import streamlit as st

from emvrp_core.ui.frame import shell
from emvrp_core.workspace.planning.driven import is_driven
from emvrp_core.workspace.planning.replanning import drive_chosen
from emvrp_core.workspace.scenario import Scenario

_HELP = (
    "Marks it as the plan being driven. It stays on the Today page whatever you search, edit or "
    "try, and can be replanned there."
)


def driven_button(scenario: Scenario) -> None:
    if (chosen := scenario.chosen) is None or scenario.running:
        return
    if is_driven(scenario, chosen.plan.routes):
        shell.link("Today", "Today's plan", ":material/event_available:")
    else:
        st.button(
            "Drive this plan",
            icon=":material/today:",
            help=_HELP,
            on_click=shell.guard()(drive_chosen),
            args=(scenario,),
        )


def driven_note(scenario: Scenario) -> None:
    """After an edit, this is the one plan that is still shown."""
    chosen = scenario.chosen
    if chosen and not scenario.fronts and is_driven(scenario, chosen.plan.routes):
        st.caption(":material/event_available: This is today's plan, checked on the data as it is.")
