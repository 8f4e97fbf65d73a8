"""The Adjust page's body: the controls beside the map, under the plan's costs and broken rules."""

import streamlit as st

from emvrp_core.analysis.compare import figures_of
from emvrp_core.figures.differences import differences
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.schedule import Evaluation
from emvrp_core.travel.wording import distances_in_use
from emvrp_core.ui.adjust.lock_form import lock_form
from emvrp_core.ui.adjust.move_form import move_form, select_stop, stop_picker
from emvrp_core.ui.frame import shell
from emvrp_core.ui.widgets.comparing import offer_to_find_plans, show_broken_rules, vehicle_focus
from emvrp_core.ui.widgets.downloads import show_downloads
from emvrp_core.ui.widgets.driven import driven_button
from emvrp_core.ui.widgets.faults import unserved_warning
from emvrp_core.ui.widgets.map_view import show_map
from emvrp_core.ui.widgets.plan_details import show_details
from emvrp_core.ui.widgets.running import live_run, run_outcome
from emvrp_core.workspace.choice import Chosen
from emvrp_core.workspace.planning import adjusting
from emvrp_core.workspace.planning.driven import show_driven_again
from emvrp_core.workspace.scenario import Scenario

_FIGURES = ("cost", "overdue", "lateness", "late_stops", "vehicles")


def show_adjust_page(scenario: Scenario) -> None:
    """Every part has its container in every state, so that the map is never loaded twice."""
    running = scenario.running  # read once, as a run can end while the page is drawn
    if not running:
        adjusting.finish_reoptimising(scenario)
    show_driven_again(scenario)
    instance, chosen = scenario.instance, scenario.chosen
    if chosen is None:
        offer_to_find_plans(scenario, "Find some, and change the one you like by hand here.")
        return
    result = evaluate(instance, chosen.plan, unserved=[stop.id for stop in chosen.unserved])
    left, right = st.container(key="form_beside_map").columns([5, 7], gap="medium")
    with left, st.container(gap="xsmall"):
        stop = None
        if running:
            live_run(scenario)
        else:
            stop = _controls(scenario, chosen, result)
    with right, st.container(gap="xsmall"):
        _costs(scenario, chosen)
        with st.container(key="broken", gap="xsmall"):
            show_broken_rules(result.violations, "This plan breaks")
            unserved_warning(instance, chosen.unserved)
        map_place = st.container()
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            focus = vehicle_focus(instance.vehicles, "adjust-focus")
            st.space("stretch")
            driven_button(scenario)
            show_downloads(instance, chosen.plan, key="adjusted", unserved=chosen.unserved)
        st.caption(shell.plain(distances_in_use(instance)))
    with map_place:
        show_map(
            instance,
            result,
            key="adjust",
            height=500,
            focus=focus,
            unserved=chosen.unserved,
            marked=[stop] if stop else [],
            on_stop_click=select_stop,
        )
    show_details(instance, result, key="adjust_details", focus=focus, unserved=chosen.unserved)


def _controls(scenario: Scenario, chosen: Chosen, result: Evaluation) -> str | None:
    """Returns the stop that is selected."""
    run_outcome(scenario)
    _undo_bar(scenario)
    with st.container(border=True, gap="xsmall"):
        st.subheader("Move a stop", anchor=False)
        if stop := stop_picker(scenario.instance, result):
            move_form(scenario, chosen, result, stop)
    with st.container(border=True, gap="xsmall"):
        st.subheader("Lock what must stay", anchor=False)
        lock_form(scenario, chosen.plan, stop)
    return stop


def _undo_bar(scenario: Scenario) -> None:
    history = adjusting.steps(scenario)
    with st.container(horizontal=True, vertical_alignment="center", key="undo_bar"):
        st.button(
            "Undo",
            icon=":material/undo:",
            disabled=len(history) == 1,
            on_click=shell.guard()(adjusting.undo),
            args=(scenario,),
        )
        st.caption(shell.plain(history[-1].action) if len(history) > 1 else "No changes yet")


def _costs(scenario: Scenario, chosen: Chosen) -> None:
    instance = scenario.instance
    before, after = figures_of(instance, [adjusting.starting_plan(scenario), chosen.plan])
    figures = differences(instance, before, after)
    with st.container(horizontal=True, horizontal_alignment="distribute", border=True, key="costs"):
        for figure in (figures[name] for name in _FIGURES if name in figures):
            st.metric(
                figure.title,
                figure.text(figure.after),
                figure.change_text.replace("−", "-") or "no change",
                "inverse" if figure.change else "off",
                delta_arrow="auto" if figure.change else "off",
                width="content",
            )
