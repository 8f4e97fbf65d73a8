"""The work to be planned, before there are plans: its size, its load and its warnings."""

import streamlit as st

from emvrp_core.figures import tables
from emvrp_core.model.instance import Instance
from emvrp_core.model.units import count_text, weight_text
from emvrp_core.ui.frame import shell
from emvrp_core.ui.widgets.always_late import always_late_warning
from emvrp_core.ui.widgets.guesses import STILL_A_GUESS
from emvrp_core.ui.widgets.table_view import show_table
from emvrp_core.workspace.scenario import Scenario

_PURPOSE = "Plan your fleet's routes, and choose between saving energy and being on time."
_STEPS = """
1. **Find plans.** You get a range of them, from the least energy to the most punctual.
2. **Choose one.** See its routes on the map, and what it saves for its late arrivals.
3. **Download the routes**, for a spreadsheet or as a sheet for each driver.
"""


def size_text(instance: Instance) -> str:
    parts = {"stop": instance.customers, "depot": instance.depots, "vehicle": instance.vehicles}
    return " · ".join(count_text(len(items), noun) for noun, items in parts.items())


def show_briefing(scenario: Scenario) -> None:
    instance = scenario.instance
    if scenario.stale:
        st.info("The data has changed since the last plans were found. Find plans again.")
    else:
        with st.container(key="steps"):
            st.subheader(_PURPOSE, anchor=False)
            st.markdown(_STEPS)
    with st.container(border=True):
        if instance.description:
            st.caption(shell.plain(instance.description))
        show_load(instance)
    if (guess := STILL_A_GUESS["depots"]) in scenario.notes:
        st.warning(f"{guess} It is under *Depots* on the Data page.", icon=":material/warehouse:")
    always_late_warning(instance)
    if scenario.notes:
        with st.expander(f"{count_text(len(scenario.notes), 'note')} on this data"):
            st.markdown("\n".join(f"- {shell.plain(note)}" for note in scenario.notes))


def show_instance_tables(instance: Instance) -> None:
    builders = {"Stops": tables.stop_rows, "Depots": tables.depot_rows, "Fleet": tables.fleet_rows}
    tabs = st.tabs(list(builders), key="instance_tables", on_change="rerun")
    for tab, rows in zip(tabs, builders.values(), strict=True):
        if tab.open:
            with tab:
                show_table(rows(instance))


def show_load(instance: Instance) -> None:
    capacity = sum(vehicle.capacity for vehicle in instance.vehicles)
    loads = {
        "To pick up": sum(stop.quantity for stop in instance.customers),
        "To deliver": sum(stop.delivery for stop in instance.customers),
    }
    room = weight_text(instance, capacity)
    for title, load in loads.items():
        if load and capacity:
            text = f"**{weight_text(instance, load)}**, {load / capacity:.0%} of the fleet's {room}"
            st.progress(min(load / capacity, 1.0), f"{title}: {text}")
    most = max(loads.values())
    if not most:
        st.markdown(f"No stop has a load. The fleet can carry {room}.")
    elif most > capacity * (1 + 1e-12):
        st.warning(
            f"The fleet is too small: the load is {weight_text(instance, most)} and it can carry "
            f"{room}, which is {weight_text(instance, most - capacity)} short. Add a vehicle on "
            "the Data page, or find plans that leave some stops out."
        )
