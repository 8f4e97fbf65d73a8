"""The work to be planned, before there are plans: its size, its load and its warnings."""

import math

import streamlit as st

from emvrp_core.figures import tables
from emvrp_core.model.figure_text import cost_name
from emvrp_core.model.instance import Instance
from emvrp_core.model.units import count_text, number_text, weight_text
from emvrp_core.solvers.diagnosis import shortfall
from emvrp_core.solvers.dispatch import memory_need
from emvrp_core.ui.frame import shell
from emvrp_core.ui.widgets.foreseen import foreseen_warnings
from emvrp_core.ui.widgets.guesses import STILL_A_GUESS
from emvrp_core.ui.widgets.table_view import show_table
from emvrp_core.workspace.scenario import Scenario

_KINDS_SHOWN = 4
_PURPOSE = "Plan your fleet's routes, and choose between saving {} and being on time."
_STEPS = """
1. **Find plans.** They range from the cheapest to the most punctual.
2. **Choose one.** See its routes, its costs and who would be late.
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
        saving = "money" if instance.objective == "money" else cost_name(instance)
        with st.container(key="steps"):
            st.subheader(_PURPOSE.format(saving), anchor=False)
            st.markdown(_STEPS)
    with st.container(border=True):
        if instance.description:
            st.caption(shell.plain(instance.description))
        show_load(instance)
    if (guess := STILL_A_GUESS["depots"]) in scenario.notes:
        st.warning(f"{guess} It is under *Depots* on the Data page.", icon=":material/warehouse:")
    with shell.guard():
        if need := memory_need(instance):
            st.info(shell.plain(need), icon=":material/memory:")
    foreseen_warnings(instance)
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
    """By weight, and by each other kind of load that is limited on every vehicle."""
    fleet, stops = instance.vehicles, instance.customers
    room = sum(vehicle.capacity for vehicle in fleet)
    if not (instance.load_kinds or any(stop.quantity or stop.delivery for stop in stops)):
        st.markdown(f"No stop has a load. The fleet can carry {weight_text(instance, room)}.")
    lacking = shortfall(instance, stops, fleet)
    kept = [stop for stop in stops if not stop.deliver_to]  # a pair's load is dropped on the way
    loads = [
        (
            "kg" * instance.geographic,
            room,
            sum(s.quantity for s in kept),
            sum(s.delivery for s in stops),
        )
    ]
    for kind in instance.load_kinds:
        room = sum(vehicle.capacities.get(kind, math.inf) for vehicle in fleet)
        pickups = sum(stop.quantities.get(kind, 0) for stop in kept)
        loads.append((kind, room, pickups, sum(stop.deliveries.get(kind, 0) for stop in stops)))
    for unit, room, *amounts in loads[:_KINDS_SHOWN]:
        for title, load in zip(("To pick up", "To deliver"), amounts, strict=True):
            if load and 0 < room < math.inf:
                ours, theirs = (shell.plain(f"{number_text(n)} {unit}") for n in (load, room))
                text = f"{title}: **{ours}**, {load / room:.0%} of the fleet's {theirs}"
                reloads = ", so some vehicles will reload" * (load > room and not lacking)
                st.progress(min(load / room, 1.0), text + reloads)
    if lacking:
        st.warning(
            f"The fleet is too small: {shell.plain(lacking)}. Add a vehicle or allow more trips "
            "on the Data page, or find plans that leave some stops out."
        )
