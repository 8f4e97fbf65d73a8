"""The first screen: the trade-off beside the map, and the chosen plan beneath."""

import time

import streamlit as st

from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.instance import label
from emvrp_core.model.schedule import Evaluation
from emvrp_core.travel.wording import distances_in_use
from emvrp_core.ui.frame import shell
from emvrp_core.ui.frame.remembered import showing
from emvrp_core.ui.frame.saving import recent_work
from emvrp_core.ui.plan.chart import just_clicked
from emvrp_core.ui.plan.header import show_header
from emvrp_core.ui.plan.paper import paper_note
from emvrp_core.ui.plan.trade_off import show_trade_off
from emvrp_core.ui.widgets.briefing import show_briefing, show_instance_tables
from emvrp_core.ui.widgets.downloads import show_downloads
from emvrp_core.ui.widgets.driven import driven_button, driven_note
from emvrp_core.ui.widgets.fairness import fairness_note
from emvrp_core.ui.widgets.faults import unserved_warning, violations_warning
from emvrp_core.ui.widgets.foreseen import stops_warned_of
from emvrp_core.ui.widgets.headline import show_headline
from emvrp_core.ui.widgets.locks import locks_note
from emvrp_core.ui.widgets.map_view import show_map
from emvrp_core.ui.widgets.plan_details import show_details
from emvrp_core.ui.widgets.running import live_run, run_outcome
from emvrp_core.workspace.choice import Chosen
from emvrp_core.workspace.planning.driven import show_driven_again
from emvrp_core.workspace.planning.paper_scenario import is_paper_scenario
from emvrp_core.workspace.scenario import Scenario

_MAP_HEIGHT = 540
_CHART_HEIGHT = 360
_EVERY_VEHICLE = ""
# The server hardly sends while a script computes, since both need Python's global lock, and the
# browser does not paint while the rest of the page arrives.
_SECONDS_TO_DRAW_THE_MAP = 0.18


def show_plan_page(scenario: Scenario) -> None:
    """Every part has its container in every state, so that the map is never loaded twice.

    The map is filled first: after a click on the chart, that is what the planner waits for.
    """
    running = scenario.running  # first, or a run that ends meanwhile would go unnoticed
    show_driven_again(scenario)
    instance, chosen = scenario.instance, scenario.chosen
    unserved = chosen.unserved if chosen else ()
    excused = [stop.id for stop in unserved]
    evaluation = evaluate(instance, chosen.plan, unserved=excused) if chosen else None
    header, alerts = st.container(), st.container(key="alerts", gap="xsmall")
    left, right = st.container(key="side_by_side").columns([5, 7], gap="medium")
    with right, st.container(gap="xsmall"):
        tools = st.container(
            horizontal=True, vertical_alignment="center", gap="xsmall", key="map_tools"
        )
        with tools:
            focus = _focus(scenario, evaluation) if evaluation else None
        show_map(
            instance,
            evaluation,
            key="plan",
            height=_MAP_HEIGHT,
            focus=focus,
            unserved=unserved,
            marked=() if chosen else stops_warned_of(instance),
        )
        st.caption(shell.plain(distances_in_use(instance)))
    if just_clicked():
        time.sleep(_SECONDS_TO_DRAW_THE_MAP)
    with header:
        show_header(scenario)
    with alerts:
        run_outcome(scenario)
        paper_note(scenario)
        unserved_warning(instance, unserved)
        violations_warning(evaluation.violations if evaluation else ())
        locks_note(scenario)
        driven_note(scenario)
    with left:
        _left_side(scenario, chosen, running)
    if chosen and evaluation:
        with tools:
            st.space("stretch")
            if not is_paper_scenario(scenario):
                driven_button(scenario)
            _downloads(scenario, chosen)
        with st.container():
            show_headline(instance, evaluation)
            fairness_note(scenario, evaluation)
        show_details(instance, evaluation, key="details", focus=focus, unserved=unserved)
    else:
        show_instance_tables(instance)


def _left_side(scenario: Scenario, chosen: Chosen | None, running: bool) -> None:
    if running:
        live_run(scenario, _CHART_HEIGHT + 80)
    elif chosen and scenario.fronts:
        with st.container(gap="xsmall"):
            show_trade_off(scenario, chosen, _CHART_HEIGHT)
    else:
        show_briefing(scenario)
        recent_work()


def _focus(scenario: Scenario, evaluation: Evaluation) -> str | None:
    names = {_EVERY_VEHICLE: "All vehicles"}
    names |= {schedule.vehicle.id: label(schedule.vehicle) for schedule in evaluation.schedules}
    saved = scenario.get("focus")
    focus = st.selectbox(
        "Focus on a vehicle",
        list(names),
        format_func=names.__getitem__,
        label_visibility="collapsed",
        width=210,
        **showing(
            "focus",
            saved if saved in names else _EVERY_VEHICLE,
            lambda id: scenario.put("focus", id),
        ),
    )
    return focus or None


def _downloads(scenario: Scenario, chosen: Chosen) -> None:
    front = scenario.fronts[chosen.front] if chosen.front is not None else scenario.front
    show_downloads(
        scenario.instance, chosen.plan, key="download", front=front, unserved=chosen.unserved
    )
