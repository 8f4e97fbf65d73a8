"""Choosing a stop and its new place, with the price of the move shown before it is made."""

import streamlit as st

from emvrp_core.analysis.compare import figures_of
from emvrp_core.analysis.moves import move_stop, nearest_vehicles, stops_of
from emvrp_core.figures.differences import change_phrase
from emvrp_core.formats.export.wording import window_text
from emvrp_core.model.evaluator import evaluate, score_plans
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.plan import Plan, Route
from emvrp_core.model.schedule import Evaluation
from emvrp_core.model.units import duration_text, time_text, weight_text
from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.frame.remembered import showing
from emvrp_core.ui.widgets.comparing import show_broken_rules, show_verdict
from emvrp_core.workspace.planning import adjusting
from emvrp_core.workspace.planning.choice import Chosen
from emvrp_core.workspace.scenario import Scenario

_STOP = "adjust.stop"
_BEST = -1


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
    # The labels tell of this plan, so the inputs start afresh with each plan and each stop.
    key = session.widget_key(f"move-{stop}-{hash(routes)}")
    left, right = st.columns(2, gap="xsmall")
    with left:
        vehicle = _vehicle_input(instance, result, nearest_vehicles(instance, routes, stop), key)
    with right:
        position = _position_input(
            instance, stops_of(routes, vehicle, but=stop), f"{key}-{vehicle}"
        )
    moved = move_stop(instance, routes, stop, vehicle, position)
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
                return (
                    f"Stop {order} of {len(schedule.stops)} on {label(schedule.vehicle)}. "
                    f"Arrives at {time_text(instance, visit.arrival)}{late}."
                )
    return "On no vehicle."


def _vehicle_input(instance: Instance, result: Evaluation, order: list[str], key: str) -> str:
    names = {vehicle.id: f"{label(vehicle)} · idle" for vehicle in instance.vehicles}
    for schedule in result.schedules:
        vehicle = schedule.vehicle
        room = round(vehicle.capacity - schedule.peak_load, 6)
        state = "over" if room < 0 else "free"
        names[vehicle.id] = f"{label(vehicle)} · {weight_text(instance, abs(room))} {state}"
    hint = "Those that pass nearest to the stop come first."
    return st.selectbox("To vehicle", order, 0, names.__getitem__, f"{key}-vehicle", hint)


def _position_input(instance: Instance, others: tuple[str, ...], key: str) -> int | None:
    names = {_BEST: "Best place", 0: "First"}
    names |= {n: f"After {n}: {label(instance.customer(id))}" for n, id in enumerate(others, 1)}
    position = st.selectbox(
        "Position",
        list(names),
        format_func=names.__getitem__,
        key=f"{key}-position",
        help="The best place keeps the rules if any does, then adds the least lateness, then "
        "the least energy.",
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
        if ends.get(route.vehicle, route.end_depot) != route.end_depot
    ]
