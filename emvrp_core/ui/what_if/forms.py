"""The inputs of each kind of change. A form returns None until it is filled in."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import streamlit as st

from emvrp_core.analysis import changes
from emvrp_core.analysis.changes import Change
from emvrp_core.model.instance import Depot, Instance, label
from emvrp_core.model.legs import legs
from emvrp_core.ui.what_if.rule_forms import rule_relaxed, rush_hours
from emvrp_core.ui.widgets import inputs
from emvrp_core.ui.widgets.new_stop import new_stop_form

Form = Callable[[Instance, str], Change | None]
_OUT_OF_SERVICE = ""


def _vehicles_out(instance: Instance, key: str) -> Change | None:
    ids = inputs.some_of("Vehicles that are out", instance.vehicles, key)
    return changes.VehiclesOut(ids) if ids else None


def _vehicles_added(instance: Instance, key: str) -> Change | None:
    left, right = st.columns(2)
    with left:
        hint = "The new vehicles take its empty weight, shift, equipment and rules."
        like = instance.vehicle(inputs.one_of("Like vehicle", instance.vehicles, key, help=hint))
        key = f"{key}-{like.id}"
        capacity = inputs.weight(instance, "Capacity", like.capacity, key)
    with right:
        depot = inputs.one_of("Based at", instance.depots, f"{key}-depot", like.depot)
        number = st.number_input("How many", 1, 100, key=f"{key}-number")
    return changes.VehiclesAdded(replace(changes.based_at(like, depot), capacity=capacity), number)


def _depot_closed(instance: Instance, key: str) -> Change | None:
    if len(instance.depots) == 1:
        st.caption("This is the only depot. Add another one first, then close this one.")
        return None
    closed = inputs.one_of("Depot that closes", instance.depots, key)
    rows = np.arange(len(instance.depots))
    distances = legs(instance, np.array(instance.depot_index[closed]), rows)[0]
    nearest_first = (instance.depots[row] for row in np.argsort(distances))
    fates = {depot.id: f"Move to {label(depot)}" for depot in nearest_first if depot.id != closed}
    fates[_OUT_OF_SERVICE] = "Are out of service"
    fate = st.selectbox(
        "Its vehicles", list(fates), format_func=fates.__getitem__, key=f"{key}-{closed}"
    )
    return changes.DepotClosed(closed, fate or None)


def _depot_added(instance: Instance, key: str) -> Change | None:
    id = inputs.new_id("Name of the depot", instance.depots, key)
    site = inputs.site(instance, key)
    hint = "Other vehicles may end their day there too, unless they have a fixed end depot."
    moved = inputs.some_of("Vehicles that move there", instance.vehicles, key, help=hint)
    if site is None:
        return None
    return changes.DepotAdded(Depot(id, site.x, site.y, address=site.address), moved, site.beside)


def _demand(instance: Instance, key: str) -> Change | None:
    hint = "Every pickup and delivery changes by this much. Below 0, demand falls."
    title = "Demand up by (%)"
    return changes.DemandChanged(st.number_input(title, -99.0, 1000.0, 10.0, 5.0, "%g", key, hint))


def _traffic(instance: Instance, key: str) -> Change | None:
    hint = "Distances and the time spent at stops stay the same. Below 0, traffic is faster."
    title = "Driving takes longer by (%)"
    return changes.TrafficChanged(st.number_input(title, -99.0, 1000.0, 20.0, 5.0, "%g", key, hint))


def _windows(instance: Instance, key: str) -> Change | None:
    left, right = st.columns(2)
    with left:
        earlier = inputs.duration(instance, "Open earlier by", 15, f"{key}-earlier")
    with right:
        later = inputs.duration(instance, "Close later by", 15, f"{key}-later")
    return changes.WindowsWidened(earlier, later)


def _stops_dropped(instance: Instance, key: str) -> Change | None:
    ids = inputs.some_of("Stops to drop", instance.customers, key)
    return changes.StopsDropped(ids) if ids else None


FORMS: dict[str, Form] = {
    "Vehicle out": _vehicles_out,
    "Vehicle added": _vehicles_added,
    "Depot closed": _depot_closed,
    "Depot added": _depot_added,
    "Demand up": _demand,
    "Slower traffic": _traffic,
    "Rush hours": rush_hours,
    "Wider windows": _windows,
    "Rule relaxed": rule_relaxed,
    "Stop added": new_stop_form,
    "Stop dropped": _stops_dropped,
}
