"""The rules that are set for the whole day, or for all vehicles at once."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from emvrp_core.analysis.fleet_edits import most_trips, with_eu_break, with_trips
from emvrp_core.model.fields import FIELDS
from emvrp_core.model.instance import Instance
from emvrp_core.model.parts import EU_BREAK
from emvrp_core.ui.data.outcome import change_current
from emvrp_core.ui.frame import session, shell

_DAY = FIELDS["instance"]


def show_day_rules(instance: Instance) -> None:
    _setting(
        st.toggle,
        _DAY["just_in_time"].label,
        instance.just_in_time,
        lambda wanted: replace(instance, just_in_time=wanted),
        help=_DAY["just_in_time"].help,
    )
    if instance.geographic:
        _eu_break_switch(instance)
    with st.container(horizontal=True):
        _trips_box(instance)
        _setting(
            st.number_input,
            _DAY["max_late"].label,
            None if instance.max_late is None else float(instance.max_late),
            lambda minutes: replace(instance, max_late=minutes),
            min_value=0.0,
            step=5.0,
            format="%g",
            placeholder="No limit",
            help=f"{_DAY['max_late'].help} With 0, a stop is served on time or left out.",
            width=220,
        )
    st.caption(
        "Skills, pallets, lunch breaks, pairs and limits belong to single stops and vehicles. "
        "Use **Add a column** under their table."
    )


def _eu_break_switch(instance: Instance) -> None:
    having = sum(EU_BREAK in vehicle.breaks for vehicle in instance.vehicles)
    with st.container(gap="xxsmall"):
        _setting(
            st.toggle,
            "EU break: 45 minutes after 4.5 hours of driving",
            having == len(instance.vehicles),
            lambda wanted: with_eu_break(instance, wanted),
        )
        some = 0 < having < len(instance.vehicles)
        st.caption(
            f"{having} of the {len(instance.vehicles)} vehicles have it already. "
            * some
            + "This is not a tachograph check: split breaks, daily driving limits and rest "
            "periods are not planned."
        )


def _trips_box(instance: Instance) -> None:
    trips = set(map(most_trips, instance.vehicles))
    _setting(
        st.number_input,
        "Trips per vehicle",
        min(trips) if len(trips) == 1 else None,  # type: ignore[type-var]
        lambda count: with_trips(instance, count) if count else instance,
        min_value=1,
        step=1,
        placeholder="No limit" if trips == {None} else "Differs by vehicle",
        help="With more than 1, a vehicle may go back to its depot, reload and set out again.",
        width=220,
    )


def _setting(
    widget: Callable[..., Any],
    label: str,
    value: object,
    change: Callable[[Any], Instance],
    **more: Any,
) -> None:
    key = session.widget_key(f"{label}-{value}")
    if widget is st.number_input:  # only a box that starts from None can be emptied again
        st.session_state.setdefault(key, value)
        more["value"] = None
    wanted = widget(label, key=key, **({"value": value} | more))
    if wanted != value:
        with shell.guard():
            if (changed := change(wanted)) is not session.scenario().instance:
                change_current(changed)
                st.rerun()
