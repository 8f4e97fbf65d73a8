"""Where distances and travel times come from: straight lines, own tables, or roads."""

from dataclasses import replace

import streamlit as st

from emvrp_core.model.instance import Instance
from emvrp_core.travel.places import has_tables
from emvrp_core.travel.roads import without_roads
from emvrp_core.ui.data.outcome import change_current
from emvrp_core.ui.data.roads import roads_panel
from emvrp_core.ui.frame import session, shell


def show_travel(instance: Instance, editing: bool) -> None:
    if editing:  # any change here would draw the tables anew, and lose what was typed
        st.caption("Save or discard your changes to set the speed, distances or roads.")
        return
    left, right = st.columns(2, border=True)
    with left, shell.guard():
        st.subheader("Speed and distances", anchor=False)
        _numbers(instance)
        _own_tables(instance)
    with right, shell.guard():
        st.subheader("Roads", anchor=False)
        roads_panel(instance, change_current)


def _numbers(instance: Instance) -> None:
    with st.container(horizontal=True):
        speed = _number(
            "Average speed (km/h)" if instance.geographic else "Speed",
            instance.speed,
            step=5.0 if instance.geographic else 0.1,
            used=instance.durations is None,
            help="Turns distance into time. Not used with roads or a table of travel times.",
        )
        detour = instance.detour_factor
        if instance.geographic:
            detour = _number(
                "Detour factor",
                detour,
                step=0.05,
                used=instance.distances is None,
                help="Kilometres driven for each kilometre of straight line; about 1.3 in a town. "
                "Not used with roads or a table of distances.",
            )
    if (speed, detour) != (instance.speed, instance.detour_factor):
        change_current(replace(instance, speed=speed, detour_factor=detour))
        st.rerun()


def _number(label: str, value: float, step: float, used: bool, help: str) -> float:
    key = session.widget_key(label)
    return st.number_input(
        label, value=float(value), step=step, format="%g", key=key, disabled=not used, help=help
    )


def _own_tables(instance: Instance) -> None:
    st.caption(
        "Have your own distances or travel times? Upload each as a table at the top of this page, "
        "with the ids of all depots and stops across the first row and down the first column. "
        "It reads from row to column, and an empty cell means that there is no way."
    )
    removable = has_tables(instance) and not instance.roads and instance.has_coordinates
    if removable and st.button("Remove my tables, and use straight lines"):
        change_current(without_roads(instance))
        st.rerun()
