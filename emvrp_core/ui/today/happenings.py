"""The time, what has happened by then, and the button that replans."""

from collections.abc import Iterator
from dataclasses import replace

import streamlit as st

from emvrp_core.analysis.replan.belonging import parse_time
from emvrp_core.analysis.replan.events import MARKS, Events
from emvrp_core.analysis.replan.situation import Situation
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.units import duration_text, time_text
from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.frame.remembered import showing
from emvrp_core.ui.today.event_forms import FORMS
from emvrp_core.ui.widgets.new_stop import new_stop_form
from emvrp_core.ui.widgets.steadiness import steadiness_choice
from emvrp_core.workspace.planning import replanning
from emvrp_core.workspace.planning.driven import Driven, save_driven
from emvrp_core.workspace.runs.run import new_id
from emvrp_core.workspace.scenario import Scenario

_FORM = "today.form"
_NEW_ORDER = "New order"


def time_input(scenario: Scenario, driven: Driven) -> None:
    instance, events = scenario.instance, driven.events

    def save(text: str) -> None:
        replanning.enter(scenario, replace(events, now=parse_time(instance, text)))

    shown = time_text(instance, events.now) if instance.geographic else f"{events.now:.12g}"
    hint = "What the plan has begun by then stays as it is."
    st.text_input("Time now", help=hint, width=110, **showing("today-now", shown, save))


def event_input(scenario: Scenario, situation: Situation) -> None:
    """A new key empties the form, so a double click cannot enter an event twice."""
    key = session.widget_key(st.session_state.setdefault(_FORM, new_id()))
    kind = st.pills("What has happened?", [_NEW_ORDER, *FORMS], key=key)
    if kind is None:
        return
    order = new_stop_form(scenario.instance, f"{key}-order") if kind == _NEW_ORDER else None
    events = FORMS[kind](situation, f"{key}-{kind}") if kind in FORMS else None
    # Never disabled: the click that leaves the last field must count.
    if not st.button("Add the order" if kind == _NEW_ORDER else "Enter it", key=f"{key}-enter"):
        return
    if not (order or events):
        st.warning(f"*{kind}* is not filled in yet.")
        return
    with shell.guard():
        if order:
            with st.spinner("Adding the order"):
                routed = order.apply(scenario.instance)
            scenario.replace_instance(routed.instance, (*scenario.notes, *routed.notes))
        elif events:
            replanning.enter(scenario, events)
        st.session_state[_FORM] = new_id()
        st.rerun()


def entered_events(scenario: Scenario, driven: Driven) -> None:
    """Those that today's plan does not reflect yet come first."""
    entered = dict(_entries(scenario.instance, driven.events))
    earlier = dict(_entries(scenario.instance, driven.settled)) if driven.settled else {}

    def show(texts: list[str]) -> None:
        for text in texts:
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                st.markdown(shell.plain(text), width="stretch")
                st.button(
                    "Take back",
                    type="tertiary",
                    icon=":material/undo:",
                    key=f"take-back-{text}",
                    on_click=save_driven,
                    args=(scenario, replace(driven, events=entered[text])),
                )

    if pending := [text for text in entered if text not in earlier]:
        with st.container(key="events", gap=None):
            show(pending)
    if settled := [text for text in entered if text in earlier]:
        with st.expander(f"Earlier today ({len(settled)})"), st.container(gap=None):
            show(settled)


def replan_bar(scenario: Scenario, situation: Situation) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        steadiness_choice(scenario, "today")
        now = time_text(scenario.instance, situation.events.now)
        asked = st.button(
            f"Replan from {now}", type="primary", icon=":material/update:", key="replan"
        )
    if asked:
        with shell.guard():
            with st.spinner("Replanning"):
                replanning.replan_now(scenario)
            st.rerun()


def _entries(instance: Instance, events: Events) -> Iterator[tuple[str, Events]]:
    """Each event in words, with the events that remain without it."""

    def vehicle(id: str) -> str:
        return label(instance.vehicle(id)) if id in instance.vehicle_index else id

    for id, minutes in events.behind.items():
        others = {other: delay for other, delay in events.behind.items() if other != id}
        text = f"{vehicle(id)} is {duration_text(instance, minutes)} behind"
        yield text, replace(events, behind=others)
    for id in events.out:
        rest = tuple(other for other in events.out if other != id)
        resent = ", and its goods are sent again" if events.resend else ""
        yield (
            f"{vehicle(id)} is out{resent}",
            replace(events, out=rest, resend=events.resend and bool(rest)),
        )
    for mark, words in MARKS.items():
        for id in getattr(events, mark):
            name = label(instance.customer(id)) if id in instance.customer_index else id
            yield f"{name}: {words}", events.marking((id,), None)
