"""The Today page's body: events or a replan's result beside the map, and the fleet beneath."""

from collections.abc import Mapping, Sequence
from datetime import datetime

import streamlit as st

from emvrp_core.analysis.replan.route_changes import route_changes
from emvrp_core.analysis.replan.situation import Situation
from emvrp_core.formats.export.report import Edition, PlanReport
from emvrp_core.model.evaluator import evaluate, score_plans
from emvrp_core.model.front import Unserved
from emvrp_core.model.plan import Plan
from emvrp_core.model.units import count_text
from emvrp_core.travel.shapes import leg_shapes
from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.today import happenings
from emvrp_core.ui.today.fleet_now import show_fleet
from emvrp_core.ui.today.marking import offer_to_mark, other_plan_menu
from emvrp_core.ui.today.new_orders import show_best_places
from emvrp_core.ui.today.proposal import show_changes, show_proposal
from emvrp_core.ui.widgets.charts import vehicle_colours
from emvrp_core.ui.widgets.comparing import show_broken_rules
from emvrp_core.ui.widgets.downloads import download_sheets, show_downloads
from emvrp_core.ui.widgets.faults import unserved_warning
from emvrp_core.ui.widgets.headline import show_headline
from emvrp_core.ui.widgets.map_view import show_map
from emvrp_core.ui.widgets.plan_details import show_details
from emvrp_core.workspace.planning import replanning
from emvrp_core.workspace.planning.driven import Driven, driven_routes, edition_title, saved_driven
from emvrp_core.workspace.scenario import Scenario
from emvrp_core.workspace.work import Workspace

_PURPOSE = "The plan that is being driven. Say what has happened, and replan from now."


def show_today_page(work: Workspace) -> None:
    driven = saved_driven(work)
    scenario = (driven and work.scenario(driven.scenario_id)) or session.scenario()
    with st.container(horizontal=True, vertical_alignment="center", key="header"):
        with st.container(gap=None):
            name = f" It is a plan of {shell.plain(scenario.name)}." * bool(
                driven and scenario.parent
            )
            shell.heading("Today", _PURPOSE + name)
        if driven:
            other_plan_menu(scenario, driven)
            shell.link("Data", "New day", ":material/event_upcoming:")
    if driven is None:
        offer_to_mark(scenario)
    else:
        _show_day(scenario, driven)


def _show_day(scenario: Scenario, driven: Driven) -> None:
    """Every part has its container in every state, so that the map is never loaded twice."""
    instance, proposed = scenario.instance, replanning.proposal(scenario)
    plan = proposed.plan if proposed else score_plans(instance, [driven_routes(scenario)])[0]
    left_out = proposed.unserved if proposed else replanning.left_out_today(scenario)
    result = evaluate(instance, plan, unserved=instance.customer_index)
    changes = _changes(scenario, driven, plan, proposed=proposed is not None)
    with st.container(key="alerts", gap="xsmall"):
        show_broken_rules(result.violations, "This plan breaks")
        unserved_warning(instance, [s for s in left_out if s.id not in driven.events.cancelled])
        situation = None
        with shell.guard():
            situation = replanning.situation_of(scenario)
    left, right = st.container(key="side_by_side").columns([5, 7], gap="medium")
    with left, st.container(gap="xsmall"):
        if proposed and situation:
            show_proposal(scenario, situation, proposed, changes)
        else:
            _controls(scenario, driven, situation)
            if changes:
                st.subheader("What the last change means for whom", anchor=False)
                show_changes(instance, changes)
    with right, st.container(gap="xsmall"):
        tools = st.container(horizontal=True, horizontal_alignment="right")
        waiting = situation.without_vehicle if situation and not proposed else ()
        show_map(instance, result, key="driven", height=480, unserved=left_out, marked=waiting)
        with tools:
            _downloads(scenario, plan, left_out, changes)
    with st.container():
        show_headline(instance, result)
    with st.container():
        if situation and not proposed:
            show_fleet(situation)
    show_details(instance, result, key="driven_details", unserved=left_out)


def _controls(scenario: Scenario, driven: Driven, situation: Situation | None) -> None:
    with st.container(border=True, gap="xsmall"):
        happenings.time_input(scenario, driven)
        if situation:
            happenings.event_input(scenario, situation)
        happenings.entered_events(scenario, driven)
        if situation:
            happenings.replan_bar(scenario, situation)
    if situation:
        with shell.guard():
            show_best_places(scenario, situation)


def _changes(
    scenario: Scenario, driven: Driven, plan: Plan, *, proposed: bool
) -> dict[str, list[str]]:
    """Against the sheets that the drivers hold."""
    held = driven if proposed else driven.previous
    return route_changes(scenario.instance, held.plan, plan.routes) if held else {}


def _downloads(
    scenario: Scenario,
    plan: Plan,
    left_out: Sequence[Unserved],
    changes: Mapping[str, Sequence[str]],
) -> None:
    instance, title = scenario.instance, edition_title(scenario, plan)
    if changes:
        report = PlanReport(
            instance,
            plan,
            None,
            left_out,
            leg_shapes(instance, plan),
            edition=Edition(scenario.owner.name, f"{title}, changed sheets", datetime.now()),
            colours=vehicle_colours(instance),
            only_vehicles=changes.keys(),
            changes=changes,
        )
        download_sheets(scenario, report, f"Print {count_text(len(changes), 'changed sheet')}")
    show_downloads(instance, plan, key="driven", unserved=left_out, title=title, changes=changes)
