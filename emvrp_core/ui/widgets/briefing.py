"""The work to be planned, before there are plans: its size, its load and its warnings."""

import math

import streamlit as st

from emvrp_core.figures import tables
from emvrp_core.model.figure_text import cost_name
from emvrp_core.model.instance import Instance
from emvrp_core.model.units import count_text, number_text, weight_text
from emvrp_core.ui.frame import shell
from emvrp_core.ui.widgets.always_late import always_late_warning
from emvrp_core.ui.widgets.guesses import STILL_A_GUESS
from emvrp_core.ui.widgets.table_view import show_table
from emvrp_core.workspace.scenario import Scenario

_PURPOSE = "Plan your fleet's routes, and choose between saving {} and being on time."
_STEPS = """
1. **Find plans.** You get a range of them, from the cheapest to the most punctual.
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
    """By weight, and by each other kind of load that is limited on every vehicle."""
    fleet, stops = instance.vehicles, instance.customers
    weights = [s.quantity for s in stops if not s.deliver_to], [s.delivery for s in stops]
    unit = " kg" if instance.geographic else ""
    if any(stop.quantity or stop.delivery for stop in stops) or instance.load_kinds:
        _load_against_room(instance, unit, *map(sum, weights), [v.capacity for v in fleet])
    else:
        room = weight_text(instance, sum(vehicle.capacity for vehicle in fleet))
        st.markdown(f"No stop has a load. The fleet can carry {room}.")
    for kind in instance.load_kinds:
        if all(kind in vehicle.capacities for vehicle in fleet):
            pickups = sum(stop.quantities.get(kind, 0) for stop in stops if not stop.deliver_to)
            deliveries = sum(stop.deliveries.get(kind, 0) for stop in stops)
            rooms = [vehicle.capacities[kind] for vehicle in fleet]
            _load_against_room(instance, f" {shell.plain(kind)}", pickups, deliveries, rooms)


def _load_against_room(
    instance: Instance, unit: str, pickups: float, deliveries: float, rooms: list[float]
) -> None:
    """Loads that are dropped on the way, those of pairs, need no room at the end."""

    def amount(value: float) -> str:
        return number_text(value) + unit

    trips = [(v.max_trips or math.inf) if v.reload_depots else 1 for v in instance.vehicles]
    room, most = sum(rooms), max(pickups, deliveries)
    all_day = sum(each * count for each, count in zip(rooms, trips, strict=True) if each)
    for title, load in (("To pick up", pickups), ("To deliver", deliveries)):
        if load and room:
            text = f"{title}: **{amount(load)}**, {load / room:.0%} of the fleet's {amount(room)}"
            reloads = ", so some vehicles will reload" * (room < load <= all_day)
            st.progress(min(load / room, 1.0), text + reloads)
    if most > all_day * (1 + 1e-12):
        st.warning(
            f"The fleet is too small: the load is {amount(most)} and it can carry "
            f"{amount(all_day)}, which is {amount(most - all_day)} short. Add a vehicle or allow "
            "more trips on the Data page, or find plans that leave some stops out."
        )
