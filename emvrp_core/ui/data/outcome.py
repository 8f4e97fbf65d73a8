"""Making data current, and saying so on the next drawing of the page."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import streamlit as st

from emvrp_core.analysis.fleet_edits import fuels_for, with_estimates_counted
from emvrp_core.model.instance import Instance, Vehicle
from emvrp_core.travel.places import with_places
from emvrp_core.ui.data.wording import bullets, without_flags
from emvrp_core.ui.frame import session
from emvrp_core.ui.widgets.guesses import notes_after_edit
from emvrp_core.ui.widgets.progress_bar import progress_bar
from emvrp_core.workspace.scenario import Scenario

_NEWS = "data.news"
_SAVED = "Your changes are saved."


def open_as_new(
    instance: Instance, notes: Iterable[str] = (), values: Mapping[str, Any] | None = None
) -> Scenario:
    return session.open_new(instance, without_flags(notes), values).scenarios[0]


def change_current(instance: Instance, notes: Iterable[str] = ()) -> None:
    scenario = session.scenario()
    scenario.replace_instance(
        instance, notes_after_edit(scenario.notes, scenario.instance, instance)
    )
    st.session_state[_NEWS] = tuple(notes)


def change_fleet(fleet: Sequence[Vehicle], **changes: Any) -> None:
    """Fuels, estimates and roads follow the vehicles, and the places among `changes`."""
    instance = session.scenario().instance
    changes.setdefault("fuels", fuels_for(instance, fleet))
    with st.spinner("Saving"), progress_bar() as progress:
        routed = with_places(instance, vehicles=tuple(fleet), progress=progress, **changes)
    change_current(with_estimates_counted(routed.instance), routed.notes)


def show_news() -> None:
    notes = st.session_state.pop(_NEWS, None)
    # One place is kept either way, so that the map below is not drawn anew.
    with st.container(key="alerts"):
        if notes:
            st.info(bullets(notes), icon=":material/info:")
        if notes is not None:  # the top of the page may be out of view
            more = " Please read the notes at the top of the page." * bool(notes)
            st.toast(_SAVED + more, icon=":material/check:", duration=5 if notes else 2)
