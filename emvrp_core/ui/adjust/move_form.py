"""Choosing a stop and its new place, with the price of the move shown before it is made."""

import streamlit as st

from emvrp_core.analysis.compare import figures_of
from emvrp_core.analysis.loads import with_partner
from emvrp_core.analysis.moves import (
    OWN_TRIP,
    move_stop,
    nearest_vehicles,
    position_of,
    possible_ways,
    receiving_route,
)
from emvrp_core.analysis.open_route import OpenRoute, calls
from emvrp_core.analysis.replan.situation import Situation
from emvrp_core.figures.differences import change_phrase
from emvrp_core.formats.export.wording import window_text
from emvrp_core.model.evaluator import evaluate, score_plans
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.plan import Plan, Reload, Route
from emvrp_core.model.schedule import Evaluation, Schedule
from emvrp_core.model.units import duration_text, number_text, time_text, weight_text
from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.frame.remembered import showing
from emvrp_core.ui.widgets.comparing import show_broken_rules, show_verdict
from emvrp_core.workspace.choice import Chosen
from emvrp_core.workspace.planning import adjusting
from emvrp_core.workspace.planning.replanning import under_way
from emvrp_core.workspace.scenario import Scenario

_STOP = "adjust.stop"
_BEST = -2


def select_stop(stop: str | None) -> None:
    st.session_state[_STOP] = stop


def stop_picker(instance: Instance, result: Evaluation) -> str | None:
    stop = st.session_state.get(_STOP)
    stop = stop if stop in instance.customer_index else None
    st.selectbox(
        "Stop",
        list(instance.customer_index),
        None,
        lambda id: label(instance.customer(id)),
        placeholder="Click one on the map, or type its name"
        if instance.has_coordinates
        else "Choose, or type its name",
        **showing("adjust-stop", stop, select_stop),
    )
    if stop:
        window = window_text(instance, instance.customer(stop))
        st.caption(shell.plain(f"{_whereabouts(instance, result, stop)} Window: {window}."))
    return stop


def move_form(scenario: Scenario, chosen: Chosen, result: Evaluation, stop: str) -> None:
    instance, routes = scenario.instance, chosen.plan.routes
    vehicles, open_routes, on_board = nearest_vehicles(instance, routes, stop), None, False
    if situation := under_way(scenario):
        if settled := _why_settled(situation, stop):
            st.caption(shell.plain(settled))
            return
        routes, open_routes = situation.routes, situation.open_routes
        carriers = [id for id, day in situation.vehicles.items() if stop in day.on_board]
        on_board = bool(carriers)
        vehicles = carriers or [id for id in vehicles if id in open_routes]
    receiving = {id: receiving_route(instance, routes, stop, id, open_routes) for id in vehicles}
    ways = {id: possible_ways(instance, r, stop, on_board=on_board) for id, r in receiving.items()}
    if not (vehicles := [id for id in vehicles if ways[id]]):
        st.caption("No vehicle can still load it today.")
        return
    # The labels tell of this plan, so the inputs start afresh with each plan and each stop.
    key = session.widget_key(f"move-{stop}-{hash(routes)}")
    left, right = st.columns(2, gap="xsmall")
    with left:
        vehicle = _vehicle_input(instance, result, vehicles, stop, key)
    with right:
        positions = {position_of(instance, way, stop) for way in ways[vehicle]}
        position = _position_input(instance, receiving[vehicle], positions, f"{key}-{vehicle}")
    if len(halves := with_partner(instance, stop)) > 1:
        other = instance.customer(halves[halves[0] == stop])
        st.caption(shell.plain(f"{label(other)}, the other half of its pair, moves along."))
    moved = move_stop(instance, routes, stop, vehicle, position, open_routes, on_board=on_board)
    if [(r.vehicle, calls(r)) for r in moved] == [(r.vehicle, calls(r)) for r in routes]:
        # The same stops count as a change only where timing them anew mends a rule.
        mends = len(evaluate(instance, moved).breaches) < len(evaluate(instance, routes).breaches)
        moved = moved if mends else routes
    with st.container(key="preview", gap="xsmall"):
        if moved != routes:
            _preview(instance, chosen, result, moved, stop)
        else:
            st.caption("It is there already. Choose another vehicle or position.")
    st.button(
        "Move stop",
        type="primary",
        icon=":material/move_down:",
        disabled=moved == routes,
        key=f"{key}-move",
        on_click=shell.guard()(adjusting.move),
        args=(scenario, stop, moved),
    )


def _whereabouts(instance: Instance, result: Evaluation, stop: str) -> str:
    for schedule in result.schedules:
        for order, visit in enumerate(schedule.stops, 1):
            if visit.place.id == stop:
                late = f", {duration_text(instance, visit.overdue)} late" if visit.late else ""
                trip = f", trip {visit.trip}" if schedule.trips > 1 else ""
                return (
                    f"Stop {order} of {len(schedule.stops)} on {label(schedule.vehicle)}{trip}. "
                    f"Arrives at {time_text(instance, visit.arrival)}{late}."
                )
    return "On no vehicle."


def _why_settled(situation: Situation, stop: str) -> str:
    now = time_text(situation.instance, situation.events.now)
    if stop in situation.given_up:
        return situation.given_up[stop]
    for day in situation.vehicles.values():
        begun = day.open.begun if day.open else day.route
        if begun and set(with_partner(situation.instance, stop)) & set(begun.stops):
            return f"The day was replanned at {now}. By then, this stop was under way or done."
    return ""


def _vehicle_input(
    instance: Instance, result: Evaluation, order: list[str], stop: str, key: str
) -> str:
    states = {schedule.vehicle.id: _room(instance, schedule) for schedule in result.schedules}

    def name(id: str) -> str:
        vehicle = instance.vehicle(id)
        lacking = [skill for skill in instance.customer(stop).skills if skill not in vehicle.skills]
        state = f"no {', '.join(lacking)}" if lacking else states.get(id, "idle")
        return f"{label(vehicle)} · {state}"

    hint = "Those that pass nearest to the stop come first."
    return st.selectbox("To vehicle", order, 0, name, f"{key}-vehicle", hint)


def _room(instance: Instance, schedule: Schedule) -> str:
    """At its fullest, in the kind of load that it is shortest of."""
    vehicle = schedule.vehicle
    loads = [(vehicle.capacity, schedule.peak_load, "")]
    for kind, capacity in vehicle.capacities.items():
        loads.append((capacity, max(v.loads.get(kind, 0.0) for v in schedule.visits), kind))
    capacity, peak, kind = max(loads, key=lambda load: load[1] / load[0] if load[0] else load[1])
    room = round(capacity - peak, 6)
    amount = f"{number_text(abs(room))} {kind}" if kind else weight_text(instance, abs(room))
    return f"{amount} {'over' if room < 0 else 'free'}"


def _position_input(
    instance: Instance, route: OpenRoute, positions: set[int], key: str
) -> int | None:
    names = {0: "Next" if route.begun else "First", OWN_TRIP: "On a trip of its own"}
    number = len(route.begun.stops) if route.begun else 0
    for position, call in enumerate(route.rest, 1):
        if isinstance(call, Reload):
            names[position] = f"After reloading at {label(instance.depot(call.depot))}"
        else:
            number += 1
            names[position] = f"After {number}: {label(instance.customer(call))}"
    position = st.selectbox(
        "Position",
        [_BEST, *sorted(positions)],
        format_func=lambda position: names.get(position, "Best place"),
        key=f"{key}-position",
        help="The best place keeps the rules if any does, then adds the least lateness, then "
        "the least cost. Breaks and the departure are placed anew.",
    )
    return None if position == _BEST else position


def _preview(
    instance: Instance, chosen: Chosen, now: Evaluation, moved: tuple[Route, ...], stop: str
) -> None:
    then = evaluate(instance, moved, unserved=[each.id for each in chosen.unserved])
    before, after = figures_of(instance, [chosen.plan, *score_plans(instance, [moved])])
    show_verdict(f"**This move:** {shell.plain(change_phrase(instance, before, after))}.")
    outcome = [
        "Then:",
        _whereabouts(instance, then, stop),
        *_new_ends(instance, chosen.plan, moved),
    ]
    st.caption(shell.plain(" ".join(outcome)))
    broken = set(now.violations)
    show_broken_rules([rule for rule in then.violations if rule not in broken], "It would break")


def _new_ends(instance: Instance, plan: Plan, moved: tuple[Route, ...]) -> list[str]:
    ends = {route.vehicle: route.end_depot for route in plan.routes}
    return [
        f"{label(instance.vehicle(route.vehicle))} then ends at "
        f"{label(instance.depot(route.end_depot))}."
        for route in moved
        if route.end_depot and ends.get(route.vehicle, route.end_depot) != route.end_depot
    ]
