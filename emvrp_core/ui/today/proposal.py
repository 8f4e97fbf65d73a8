"""The result of a replan: its plans, and what each changes for whom."""

from collections.abc import Mapping, Sequence

import streamlit as st

from emvrp_core.analysis.compare import figures_of
from emvrp_core.analysis.moves import vehicle_of
from emvrp_core.analysis.replan.situation import Situation
from emvrp_core.analysis.steadiness import moved_stops
from emvrp_core.figures.differences import change_phrase
from emvrp_core.model.evaluator import score_plans
from emvrp_core.model.figure_text import cost_text
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.plan import Plan
from emvrp_core.model.units import count_text, duration_text, time_text
from emvrp_core.ui.frame import shell
from emvrp_core.ui.frame.remembered import showing
from emvrp_core.ui.widgets.comparing import show_verdict
from emvrp_core.ui.widgets.stacked_table import stacked_table
from emvrp_core.ui.widgets.steadiness import steadiness_price
from emvrp_core.workspace.choice import Chosen
from emvrp_core.workspace.planning import replanning
from emvrp_core.workspace.planning.driven import driven_routes
from emvrp_core.workspace.scenario import Scenario


def show_proposal(
    scenario: Scenario, situation: Situation, chosen: Chosen, changes: Mapping[str, Sequence[str]]
) -> None:
    instance, usual = scenario.instance, vehicle_of(situation.routes)
    st.subheader(f"Replanned from {time_text(instance, situation.events.now)}", anchor=False)
    if len(plans := scenario.fronts[0].plans) > 1:
        st.selectbox(
            f"{len(plans)} plans, from the cheapest to the least late",
            range(len(plans)),
            None,
            lambda number: _plan_text(instance, plans[number], usual),
            placeholder="Your adjusted plan",
            **showing(
                "today-plan", chosen.index, lambda n: None if n is None else scenario.choose(n)
            ),
        )
    before, after = figures_of(
        instance, [*score_plans(instance, [driven_routes(scenario)]), chosen.plan]
    )
    show_verdict(
        f"**Against today's plan:** {shell.plain(change_phrase(instance, before, after))}."
    )
    with st.container(key="steadiness"):
        steadiness_price(scenario, chosen.plan, usual)
    with st.container(horizontal=True):
        st.button(
            "Drive this plan",
            type="primary",
            icon=":material/today:",
            on_click=shell.guard()(replanning.drive_chosen),
            args=(scenario,),
        )
        st.button(
            "Back to the events", on_click=shell.guard()(replanning.decline), args=(scenario,)
        )
    show_changes(instance, changes)


def show_changes(instance: Instance, changes: Mapping[str, Sequence[str]]) -> None:
    with st.container(key="route_changes"):
        if not changes:
            st.markdown("Nothing changes for any driver.")
            return
        stacked_table(
            [
                {"Driver of": label(instance.vehicle(id)), "What changes": " ".join(sentences)}
                for id, sentences in changes.items()
            ]
        )


def _plan_text(instance: Instance, plan: Plan, usual: Mapping[str, str]) -> str:
    late = f"{duration_text(instance, plan.lateness)} late" if plan.lateness else "on time"
    moved = count_text(moved_stops(usual, plan.routes), "stop")
    return f"{cost_text(instance, plan.cost)} · {late} · {moved} moved"
