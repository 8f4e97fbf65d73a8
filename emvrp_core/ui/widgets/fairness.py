"""Asking for fair loads, and what they cost."""

from dataclasses import replace
from typing import Any

import streamlit as st

from emvrp_core.analysis.fairness import DEFAULT_SPREADS, shortfall_text, workload_text
from emvrp_core.analysis.yardstick import Yardstick, evenness_text
from emvrp_core.model.schedule import Evaluation
from emvrp_core.solvers.settings import Fairness
from emvrp_core.ui.frame import shell
from emvrp_core.ui.frame.remembered import showing
from emvrp_core.ui.widgets.steadiness import against_free_solve
from emvrp_core.workspace.planning import yardsticks
from emvrp_core.workspace.planning.wishes import FAIRNESS, saved_fairness
from emvrp_core.workspace.scenario import Scenario

_MEASURES = {
    "": "Whatever is cheapest",
    "hours": "Even working hours",
    "stops": "Even numbers of stops",
}
_FLEETS = {"any": "As many as pay", "all": "All of them", "fewest": "The fewest"}


def fairness_form(scenario: Scenario) -> None:
    asked = saved_fairness(scenario) or Fairness()
    measure = "" if asked.spread is None else asked.measure

    def save(**changes: Any) -> None:
        wish = replace(asked, **changes)
        FAIRNESS.put(scenario, None if wish.spread is None and wish.fleet == "any" else wish)

    def even(chosen: str) -> None:
        save(measure=chosen or "hours", spread=DEFAULT_SPREADS.get(chosen))

    with st.container(horizontal=True):
        st.selectbox(
            "Sharing the work",
            list(_MEASURES),
            format_func=_MEASURES.__getitem__,
            width=230,
            **showing("fair-measure", measure, even),
        )
        if asked.spread is not None:
            unit = " (stops)" if measure == "stops" else " (min)" * scenario.instance.geographic
            st.number_input(
                f"Days differ by at most{unit}",
                0.0,
                1e9,
                step=1.0 if measure == "stops" else 15.0,
                format="%g",
                width=230,
                **showing("fair-spread", float(asked.spread), lambda most: save(spread=most)),
            )
    st.selectbox(
        "Vehicles to use",
        list(_FLEETS),
        format_func=_FLEETS.__getitem__,
        width=230,
        **showing("fair-fleet", asked.fleet, lambda fleet: save(fleet=fleet)),
    )
    st.caption(
        "Work is driving, serving and reloading. Days are evened out by handing stops over, never "
        "by detours or waiting. This holds from the next run on."
    )


def fairness_note(scenario: Scenario, evaluation: Evaluation) -> None:
    """Nothing, unless fair loads are asked for."""
    asked, chosen, instance = saved_fairness(scenario), scenario.chosen, scenario.instance
    if asked is None or chosen is None or scenario.running:
        return
    if not yardsticks.was_fair(scenario):
        st.caption("These plans were found without the fair loads asked for. Find plans again.")
        return
    facts = [shortfall_text(instance, evaluation, asked)]
    if asked.measure == "stops":
        facts.insert(0, workload_text(instance, evaluation, "stops"))

    def text(free: Yardstick) -> str:
        return " ".join([*filter(None, facts), evenness_text(instance, chosen.plan, asked, free)])

    with st.container(key="evenness"), shell.guard():
        against_free_solve(lambda: yardsticks.without_fairness(scenario), text)
