"""Which two plans the Compare page shows. Other pages can set them."""

from typing import NamedTuple

import streamlit as st

from emvrp_core.analysis.choose import pick
from emvrp_core.figures.wording import cheapest_title
from emvrp_core.model.front import Front
from emvrp_core.model.plan import Plan
from emvrp_core.ui.widgets.method import front_names
from emvrp_core.workspace.choice import Preference
from emvrp_core.workspace.planning.today import todays_plan
from emvrp_core.workspace.scenario import Scenario

VIEW, TWO_PLANS = "compare.view", "Two plans"
CHOSEN, TODAY = "Chosen plan", "Today's routes"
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
        numbers = (
            Pick(scenario.id, title, front.plans.index(plan) + 1)
            for title, front in numbered_fronts(scenario).items()
            if plan in front.plans
        )
        picks[name] = (
            Pick(scenario.id, named) if named else next(numbers, Pick(scenario.id, CHOSEN))
        )
    st.session_state[PICKS], st.session_state[VIEW] = picks, TWO_PLANS


def named_plans(scenario: Scenario) -> dict[str, Plan]:
    named = {CHOSEN: scenario.chosen.plan} if scenario.chosen else {}
    if front := scenario.front:
        instance, price = scenario.instance, Preference.saved(scenario.values).late_price
        for rule, title in (
            ("least-late", "Least late"),
            ("recommended", "Recommended"),
            ("cheapest", cheapest_title(instance)),
            ("balanced", "Balanced"),
        ):
            named[title] = front.plans[pick(front, rule, instance, price)]
    if today := todays_plan(scenario):
        named[TODAY] = today
    return named


def numbered_fronts(scenario: Scenario) -> dict[str, Front]:
    """By the title under which a plan of each is picked by its number."""
    if len(scenario.fronts) == 1:
        return {"Plan number": scenario.fronts[0]}
    pairs = zip(front_names(scenario), scenario.fronts, strict=True)
    return {f"{name}: plan number": front for name, front in pairs}
