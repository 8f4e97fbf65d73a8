"""Which two plans the Compare page shows. Other pages can set them."""

from typing import NamedTuple

import streamlit as st

from emvrp_core.analysis.choose import RULES, pick
from emvrp_core.model.plan import Plan
from emvrp_core.workspace.planning.today import todays_plan
from emvrp_core.workspace.scenario import Scenario

VIEW, TWO_PLANS = "compare.view", "Two plans"
CHOSEN, TODAY, NUMBERED = "Chosen plan", "Today's routes", "Plan number"
PICKS = "compare.picks"
SIDES = ("A", "B")


class Pick(NamedTuple):
    scenario: str
    which: str
    number: int = 1


def compare_next(*sides: tuple[Scenario, Plan | None]) -> None:
    """Set up the Compare page with two plans, each today's routes or a plan of its front."""
    picks = {}
    for name, (scenario, plan) in zip(SIDES, sides, strict=True):
        named = next((n for n, other in named_plans(scenario).items() if other == plan), None)
        plans = scenario.front.plans if scenario.front else ()
        number = plans.index(plan) + 1 if plan in plans else 1
        picks[name] = Pick(scenario.id, named or NUMBERED, number)
    st.session_state[PICKS], st.session_state[VIEW] = picks, TWO_PLANS


def named_plans(scenario: Scenario) -> dict[str, Plan]:
    named = {CHOSEN: scenario.chosen.plan} if scenario.chosen else {}
    if front := scenario.front:
        for rule in RULES:
            named[rule.replace("-", " ").capitalize()] = front.plans[
                pick(front, rule, scenario.instance)
            ]
    if today := todays_plan(scenario):
        named[TODAY] = today
    return named
