"""A reminder, wherever plans are found, that some of the day is locked."""

import streamlit as st

from emvrp_core.analysis.locking import locks_text
from emvrp_core.solvers.settings import Locks
from emvrp_core.workspace.planning.saved_routes import save_locks, saved_locks
from emvrp_core.workspace.scenario import Scenario


def locks_note(scenario: Scenario) -> None:
    if locks := saved_locks(scenario):
        with st.container(horizontal=True, vertical_alignment="center", key="locks_note"):
            st.caption(
                f":material/lock: Locked: {locks_text(locks)}. Finding plans keeps them in place.",
                width="content",
            )
            st.button("Unlock all", type="tertiary", on_click=save_locks, args=(scenario, Locks()))
