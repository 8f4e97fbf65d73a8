"""One scenario in detail: what it leaves out, what to beware of, and where to go with it."""

from functools import partial

import streamlit as st

from emvrp_core.analysis.steadiness import usual_vehicles
from emvrp_core.figures.tables import unserved_rows
from emvrp_core.model.units import count_text
from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.what_if.results import shown_outcomes
from emvrp_core.ui.widgets.compared_plans import compare_next
from emvrp_core.ui.widgets.running import run_outcome
from emvrp_core.ui.widgets.steadiness import steadiness_price
from emvrp_core.ui.widgets.table_view import show_table
from emvrp_core.ui.widgets.work_forms import confirm_delete, rename_form
from emvrp_core.workspace.planning.variants import caveats, search_longer
from emvrp_core.workspace.planning.wishes import STARTED_FROM
from emvrp_core.workspace.scenario import Scenario
from emvrp_core.workspace.work import Workspace


def show_scenario(work: Workspace) -> None:
    """The newest, until another is asked for."""
    by_id = {scenario.id: scenario for scenario in reversed(work.scenarios)}
    with st.container(horizontal=True, vertical_alignment="bottom", key="scenario_actions"):
        id = st.selectbox(
            "Go on with",
            list(by_id),
            format_func=lambda id: by_id[id].name,
            key=f"details-{[scenario.name for scenario in work.scenarios]}",
            width=340,
        )
        scenario = by_id[id]
        _actions(work, scenario)
    run_outcome(scenario)
    parent = work.parent_of(scenario)
    for note in (*scenario.notes, *caveats(work, scenario)) if parent else ():
        st.warning(shell.plain(note), icon=":material/info:")
    plan, started = shown_outcomes(work)[scenario.id].plan, STARTED_FROM.get(scenario)
    if plan and started and scenario.front and not scenario.running:
        with st.container(key="steadiness"):
            steadiness_price(scenario, plan, usual_vehicles(scenario.instance, started[0]))
    if scenario.front and (unserved := scenario.front.unserved):
        count = count_text(len(unserved), "stop")
        st.markdown(f"**{count} not served in {shell.plain(scenario.name)}**")
        show_table(unserved_rows(scenario.instance, unserved))


def _start_from_table(work: Workspace, scenario: Scenario) -> None:
    """The plan whose costs were just shown, unless the planner has chosen one already."""
    plan = shown_outcomes(work)[scenario.id].plan
    if plan and scenario.parent and not scenario.picked_by_hand:
        scenario.choose_plan(plan)


def _actions(work: Workspace, scenario: Scenario) -> None:
    parent, front = work.parent_of(scenario), scenario.front
    if st.button("Open its plans", icon=":material/route:"):
        _start_from_table(work, scenario)
        session.select(scenario)
        shell.go("Plan")
    comparable = bool(front and parent and parent.front)
    hint = "The two plans of the table, with both maps and the stops that change vehicle."
    if parent and st.button("Compare the plans", disabled=not comparable, help=hint):
        found = shown_outcomes(work)
        compare_next(*((each, found[each.id].plan) for each in (parent, scenario)))
        shell.go("Compare")
    if not (front and front.proven):
        st.button(
            "Search longer" if front else "Find plans",
            disabled=scenario.running,
            on_click=search_longer,
            args=(scenario,),
        )
    with st.popover("More", key=f"more-{scenario.id}-{scenario.name}"):
        rename_form(scenario.id, scenario.name, scenario.rename)
        if parent:
            confirm_delete(scenario.id, "this variant", partial(work.remove, scenario))
