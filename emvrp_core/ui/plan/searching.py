"""Going on from the plans found: along the whole front, or around the chosen plan."""

from typing import Any

import streamlit as st

from emvrp_core.solvers.settings import Settings
from emvrp_core.ui.frame import shell
from emvrp_core.workspace.choice import Chosen
from emvrp_core.workspace.planning.wishes import run_conditions
from emvrp_core.workspace.scenario import Scenario

_LONGER_AT_LEAST, _LONGER_AT_MOST = 20, 600
_FOCUSED_AT_LEAST = 10


def replanned(scenario: Scenario) -> bool:
    """A free search would rewrite the part of such a day that has been driven."""
    return all("now" in front.settings for front in scenario.fronts)


def search_buttons(scenario: Scenario, chosen: Chosen) -> None:
    if replanned(scenario):
        shell.link("Today", "Replan again", ":material/update:")
        return
    if scenario.fronts[chosen.front or 0].proven:
        return
    run = scenario.shown_runs[chosen.front or 0]
    limit = run.parameters.get("max_vehicles")
    same_fleet = {} if limit is None else {"max_vehicles": int(limit)}
    longest = max(front.seconds for front in scenario.fronts)
    longer = round(min(max(2 * longest, _LONGER_AT_LEAST), _LONGER_AT_MOST))
    st.button(
        "Improve this plan",
        type="tertiary",
        icon=":material/my_location:",
        help=f"Spends {focused_seconds(scenario)} seconds on the selected plan alone.",
        on_click=search_on,
        args=(scenario, focused_seconds(scenario)),
        kwargs={"focus": chosen.plan, **same_fleet},
    )
    st.button(
        "Search longer",
        type="tertiary",
        icon=":material/more_time:",
        help=f"Goes on from all these plans for {longer} seconds, to find better ones.",
        on_click=search_on,
        args=(scenario, longer),
        kwargs=same_fleet,
    )


def focused_seconds(scenario: Scenario) -> int:
    longest = max(front.seconds for front in scenario.fronts)
    return round(min(max(longest, _FOCUSED_AT_LEAST), _LONGER_AT_MOST))


@shell.guard()
def search_on(scenario: Scenario, seconds: int, **aim: Any) -> None:
    """`aim` holds further settings. The seed is new, or the search would retrace its steps."""
    seed = max((front.seed or 0 for front in scenario.fronts), default=0) + 1
    settings = {"seed": seed, "start": scenario.front, **run_conditions(scenario), **aim}
    scenario.start(Settings("search", seconds, **settings))
