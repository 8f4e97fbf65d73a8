"""Making data current, and saying so on the next drawing of the page."""

from collections.abc import Iterable

import streamlit as st

from emvrp_core.model.instance import Instance
from emvrp_core.ui.data.wording import bullets, without_flags
from emvrp_core.ui.frame import session
from emvrp_core.ui.widgets.guesses import notes_after_edit

_NEWS = "data.news"
_SAVED = "Your changes are saved."


def open_as_new(instance: Instance, notes: Iterable[str] = ()) -> None:
    session.open_new(instance, without_flags(notes))


def change_current(instance: Instance, notes: Iterable[str] = ()) -> None:
    scenario = session.scenario()
    scenario.replace_instance(
        instance, notes_after_edit(scenario.notes, scenario.instance, instance)
    )
    st.session_state[_NEWS] = tuple(notes)


def show_news() -> None:
    notes = st.session_state.pop(_NEWS, None)
    # One place is kept either way, so that the map below is not drawn anew.
    with st.container(key="alerts"):
        if notes:
            st.info(f"{_SAVED}\n{bullets(notes)}", icon=":material/info:")
        elif notes is not None:
            st.toast(_SAVED, icon=":material/check:", duration=2)
