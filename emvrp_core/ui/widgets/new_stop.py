"""The inputs for one more order."""

from dataclasses import replace

import numpy as np
import streamlit as st

from emvrp_core.analysis.changes import StopAdded
from emvrp_core.model.instance import Customer, Instance
from emvrp_core.ui.frame.messages import plain
from emvrp_core.ui.widgets import inputs


def new_stop_form(instance: Instance, key: str) -> StopAdded | None:
    """It starts as the day's usual order, and is None until it has a place."""
    stops = instance.customers
    id = inputs.new_id("Name of the stop", stops, key)
    site = inputs.site(instance, key)

    def usual(field: str) -> float:
        return float(np.median([getattr(stop, field) for stop in stops]))

    left, middle, right = st.columns(3, gap="xsmall")
    with left:
        quantity = inputs.weight(instance, "Pick up", usual("quantity"), key)
    with middle:
        delivery = inputs.weight(instance, "Deliver", usual("delivery"), key)
    with right:
        service = inputs.duration(instance, "Time there", usual("service"), f"{key}-service")
    earliest, latest = inputs.window(instance, key, left, middle)
    hint = "Its lateness counts this many times."
    priority = right.number_input("Priority", 0.0, 1e6, 1.0, 1.0, "%g", f"{key}-priority", hint)
    with st.container(horizontal=True, gap="xsmall"):
        quantities = _other_loads(instance, "quantities", "Pick up", key)
        deliveries = _other_loads(instance, "deliveries", "Deliver", key)
        needs = sorted({skill for vehicle in instance.vehicles for skill in vehicle.skills})
        skills = st.multiselect("Needs", needs, key=f"{key}-needs") if needs else []
    if site is None:
        return None
    stop = Customer(id, site.x, site.y, quantity, earliest, latest, service, delivery, priority)
    stop = replace(
        stop,
        quantities=quantities,
        deliveries=deliveries,
        skills=tuple(skills),
        address=site.address,
    )
    return StopAdded(stop, site.beside)


def _other_loads(instance: Instance, field: str, verb: str, key: str) -> dict[str, float]:
    loads = [getattr(stop, field) for stop in instance.customers]
    entered = {
        kind: inputs.amount(
            f"{verb} ({plain(kind)})",
            float(np.median([load.get(kind, 0.0) for load in loads])),
            f"{key}-{field}-{kind}",
        )
        for kind in sorted({kind for load in loads for kind in load})
    }
    return {kind: amount for kind, amount in entered.items() if amount}
