"""Widgets that show a value kept elsewhere, so that it outlives a page change or a reload."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from emvrp_core.ui.frame import session
from emvrp_core.ui.frame.messages import guard

_DRAWN, _ON_SCREEN = "remembered.drawn", "remembered.on_screen"


@contextmanager
def tracking_widgets() -> Iterator[None]:
    """Around a page's script. One that is cut short may have taken widgets away, but adds none."""
    state = st.session_state
    state[_ON_SCREEN] = state.get(_ON_SCREEN, set()) & state.get(_DRAWN, set())
    state[_DRAWN] = set()
    yield
    state[_ON_SCREEN] = state[_DRAWN]


def showing(name: str, value: object, save: Callable[[Any], object]) -> dict[str, Any]:
    """The arguments that make a widget show `value`, and pass the user's changes to `save`.

    In a popover, draw the widget only while that is open: a closed one drops the value.
    No two pages may share a `name`: the second would show its default instead of `value`.
    """
    key = session.widget_key(name)
    st.session_state.setdefault(_DRAWN, set()).add(key)
    # A widget that returns to the page starts from its default, unless its value is set anew.
    stayed = key in st.session_state and key in st.session_state.get(_ON_SCREEN, ())
    if not stayed or st.session_state[key] != value:
        st.session_state[key] = value

    def changed() -> None:
        nonlocal value
        # Streamlit also calls this for a widget that has merely left the page.
        if st.session_state[key] != value:
            value = st.session_state[key]
            with guard():
                save(value)

    return {"key": key, "on_change": changed}


def remembered(name: str, default: object = None) -> dict[str, Any]:
    """The arguments that keep a widget's value with the scenario, under `name`."""
    scenario = session.scenario()
    return showing(name, scenario.get(name, default), lambda value: scenario.put(name, value))
