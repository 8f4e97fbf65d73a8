"""Entering what has happened. A form returns all the events, or None until it is filled in."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import streamlit as st

from emvrp_core.analysis.moves import vehicle_of
from emvrp_core.analysis.replan.events import Events
from emvrp_core.analysis.replan.situation import Situation
from emvrp_core.model.instance import Customer, label
from emvrp_core.ui.widgets import inputs

Form = Callable[[Situation, str], Events | None]
_NO_ANSWER = ""


def _behind(situation: Situation, key: str) -> Events | None:
    instance, events = situation.instance, situation.events
    moving = [
        instance.vehicle(day.id)
        for day in situation.vehicles.values()
        if day.route and day.state not in ("out", "finished")
    ]
    if not moving:
        st.caption("No vehicle has anything left to do.")
        return None
    left, right = st.columns([3, 2], gap="xsmall")
    with left:
        id = inputs.one_of("Vehicle that is behind", moving, key)
    with right:
        minutes = inputs.duration(instance, "Behind by", 30, f"{key}-minutes")
    not_done = events.not_done
    if reached := situation.vehicles[id].reached:
        names = {_NO_ANSWER: "Yes"}
        names |= {s: f"No, {label(instance.customer(s))} is still to come" for s in reached[::-1]}
        next_stop = st.selectbox(
            f"By the plan it has reached {len(reached)} of its stops. Has it?",
            list(names),
            format_func=names.__getitem__,
            key=f"{key}-{id}",
        )
        not_done += (next_stop,) if next_stop else ()
    done = tuple(stop for stop in events.done if stop not in not_done)
    return replace(events, behind={**events.behind, id: minutes}, not_done=not_done, done=done)


def _done(situation: Situation, key: str) -> Events | None:
    st.caption("Stops that the plan reaches by now count as done. Mark those done early.")
    ids = inputs.some_of("Stops that are done", _stops(situation, _to_come(situation)), key)
    return _marked(situation.events, "done", ids)


def _failed(situation: Situation, key: str) -> Events | None:
    ids = inputs.some_of("Stops that failed", _stops(situation, vehicle_of(situation.routes)), key)
    again = st.checkbox("Try again today", key=f"{key}-again")
    return _marked(situation.events, "retry" if again else "failed", ids)


def _cancelled(situation: Situation, key: str) -> Events | None:
    wanted = _stops(situation, (*_to_come(situation), *situation.without_vehicle))
    return _marked(situation.events, "cancelled", inputs.some_of("Cancelled orders", wanted, key))


def _vehicle_out(situation: Situation, key: str) -> Events | None:
    instance, events = situation.instance, situation.events
    fleet = [vehicle for vehicle in instance.vehicles if vehicle.id not in events.out]
    ids = inputs.some_of("Vehicles that are out", fleet, key)
    resend = events.resend
    if on_board := sum(len(situation.vehicles[id].on_board) for id in ids):
        st.caption(f"Goods for {on_board} of the stops are on board, and stay there.")
        resend = st.checkbox("Send those again from a depot", resend, key=f"{key}-resend")
    return replace(events, out=(*events.out, *ids), resend=resend) if ids else None


def _to_come(situation: Situation) -> list[str]:
    reached = {stop for day in situation.vehicles.values() for stop in day.reached}
    return [stop for stop in vehicle_of(situation.routes) if stop not in reached]


def _stops(situation: Situation, ids: Iterable[str]) -> list[Customer]:
    return [situation.instance.customer(id) for id in ids]


def _marked(events: Events, mark: str, ids: tuple[str, ...]) -> Events | None:
    return events.marking(ids, mark) if ids else None


FORMS: dict[str, Form] = {
    "Cancelled": _cancelled,
    "Behind": _behind,
    "Done": _done,
    "Failed": _failed,
    "Vehicle out": _vehicle_out,
}
