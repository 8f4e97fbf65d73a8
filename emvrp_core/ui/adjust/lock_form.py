"""Locking stops and routes, and re-optimising the rest."""

import streamlit as st

from emvrp_core.analysis import locking
from emvrp_core.analysis.moves import vehicle_of
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.plan import Plan
from emvrp_core.solvers.settings import Locks
from emvrp_core.ui.frame import shell
from emvrp_core.ui.frame.remembered import showing
from emvrp_core.ui.widgets.steadiness import steadiness_choice, steadiness_price
from emvrp_core.workspace.planning import adjusting
from emvrp_core.workspace.planning.saved_routes import saved_locks
from emvrp_core.workspace.scenario import Scenario


def lock_form(scenario: Scenario, plan: Plan, stop: str | None) -> None:
    locks = saved_locks(scenario)
    if stop and (vehicle := vehicle_of(plan.routes).get(stop)):
        _stop_switch(scenario, locks, stop, vehicle)
    if locks.stops:
        _locked_stops(scenario, locks)
    _locked_routes(scenario, locks, plan)
    if not locking.keeps(plan.routes, locks):
        st.caption("The plan shown does not keep every lock. Re-optimising will.")
    hint = "Whatever is not locked may change, your moves included. You can undo it."
    with st.container(horizontal=True, vertical_alignment="bottom"):
        steadiness_choice(scenario, "adjust")
        asked = st.button("Re-optimise the rest", icon=":material/autorenew:", help=hint)
    if asked:
        with shell.guard():
            with st.spinner("Re-optimising"):
                adjusting.reoptimise(scenario)
            st.rerun()
    if usual := adjusting.vehicles_before_reoptimising(scenario):
        with st.container(key="steadiness"):
            steadiness_price(scenario, plan, usual)


def _stop_switch(scenario: Scenario, locks: Locks, stop: str, vehicle: str) -> None:
    instance = scenario.instance
    names = label(instance.customer(stop)), label(instance.vehicle(vehicle))

    def switch(on: bool) -> None:
        if on:
            action = f"Locked {names[0]} to {names[1]}"
            adjusting.set_locks(scenario, locking.lock_stop(locks, stop, vehicle), action)
        else:
            adjusting.set_locks(scenario, locking.unlock_stop(locks, stop), f"Unlocked {names[0]}")

    locked = locks.stops.get(stop) == vehicle
    st.toggle(
        f"Lock this stop to {shell.plain(names[1])}",
        **showing("lock-stop", locked, switch),
    )


def _locked_stops(scenario: Scenario, locks: Locks) -> None:
    def keep(stops: list[str]) -> None:
        kept = Locks({stop: locks.stops[stop] for stop in stops}, locks.routes)
        adjusting.set_locks(scenario, kept, "Unlocked a stop")

    st.multiselect(
        "Locked stops",
        list(locks.stops),
        format_func=lambda stop: _lock_name(scenario.instance, stop, locks.stops[stop]),
        **showing(f"locked-stops-{dict(locks.stops)}", list(locks.stops), keep),
    )


def _locked_routes(scenario: Scenario, locks: Locks, plan: Plan) -> None:
    instance = scenario.instance
    routes = {route.vehicle: route for route in (*plan.routes, *locks.routes)}
    locked = [route.vehicle for route in locks.routes]

    def keep(vehicles: list[str]) -> None:
        kept = Locks(locks.stops, tuple(r for r in locks.routes if r.vehicle in vehicles))
        for vehicle in vehicles:
            if vehicle not in locked:
                kept = locking.lock_route(kept, routes[vehicle])
        verb = "Locked" if len(vehicles) > len(locked) else "Unlocked"
        adjusting.set_locks(scenario, kept, f"{verb} a route")

    st.multiselect(
        "Locked routes",
        sorted(routes, key=instance.vehicle_index.__getitem__),
        format_func=lambda id: label(instance.vehicle(id)),
        placeholder="Choose vehicles whose routes stay as they are",
        **showing("locked-routes", locked, keep),
    )


def _lock_name(instance: Instance, stop: str, vehicle: str) -> str:
    return f"{label(instance.customer(stop))} → {vehicle}"
