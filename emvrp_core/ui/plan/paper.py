"""The paper's heuristics beside the search: Table 1, one run of all three, and Q, H and D."""

import streamlit as st

from emvrp_core.analysis.metrics import WIDE_MARGIN, distance_ratio, hypervolume_ratio, union
from emvrp_core.model.figure_text import cost_name, cost_text
from emvrp_core.solvers.paper_version import dropped_for_paper, paper_version
from emvrp_core.solvers.settings import Settings
from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.widgets.comparing import markdown_table
from emvrp_core.ui.widgets.method import (
    PAPER_METHODS,
    front_names,
    parameter_table,
    run_conditions,
    tuned_options,
)
from emvrp_core.workspace.planning.paper_scenario import is_paper_scenario, paper_scenario
from emvrp_core.workspace.scenario import Scenario

_WHY = (
    "H1 and H2 trail because they only breed random plans (some 10,000 under Table 1), and never "
    "move a stop to its best place, as Search does at every step."
)
_MEASURES = (
    "**Q** counts a front's plans. **H** is its share of the hypervolume of all the fronts "
    "together, and **D** the factor by which its costs exceed theirs. Both are 1 at best."
)


def paper_menu(scenario: Scenario) -> None:
    menu = st.popover("The paper's methods", type="tertiary", key="paper", on_change="rerun")
    with menu, st.container(width=470, gap="xsmall"):
        if not menu.open:
            return
        st.button(
            "Run H1, H2 and Search side by side",
            type="primary",
            icon=":material/science:",
            disabled=scenario.running,
            on_click=_run,
            args=(scenario,),
        )
        about = "H1 and H2 are the genetic algorithms of Wang and others (2018)."
        if dropped := dropped_for_paper(scenario.instance):
            about += (
                f" They know nothing of {', '.join(dropped)}, so all three will plan a copy of "
                "the day without these."
            )
        st.caption(shell.plain(about))
        parameter_table(scenario, PAPER_METHODS)


def paper_note(scenario: Scenario) -> None:
    """A plan that ignores the day's rules must not pass for one to send out."""
    parent = scenario.owner.parent_of(scenario)
    if parent and is_paper_scenario(scenario):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.info(shell.plain(f"{scenario.change}. Its plans are for comparison only."))
            st.button("Back to your day", on_click=session.select, args=(parent,))


def compares_with_paper(scenario: Scenario) -> bool:
    fronts = scenario.fronts
    return len(fronts) > 1 and any(front.method in PAPER_METHODS for front in fronts)


def show_measures(scenario: Scenario) -> None:
    """Q, H and D, against all the fronts that serve the most stops together."""
    instance, fronts = scenario.instance, scenario.fronts
    fewest = min(len(front.unserved) for front in fronts)
    reference = union(front.points for front in fronts if len(front.unserved) == fewest)
    # Two points or fewer enclose no area up to their own worst values.
    margin = WIDE_MARGIN if len(reference) <= 2 else 0.0
    rows = []
    for name, front in zip(front_names(scenario), fronts, strict=True):
        points = front.points if len(front.unserved) == fewest else []
        measures = hypervolume_ratio(points, reference, margin), distance_ratio(points, reference)
        h, d = ("–" if value is None or not points else f"{value:.3f}" for value in measures)
        least = shell.plain(cost_text(instance, front.plans[0].cost))
        rows.append(
            {"Method": name, "Q": f"{len(front.plans):,}", "H": h, "D": d}
            | {f"Least {cost_name(instance)}": least, "Seconds": f"{front.seconds:,.1f}"}
        )
    with st.container(key="measures", gap="xsmall"):
        markdown_table(rows)
        st.caption(_WHY, help=_MEASURES)


@shell.guard()
def _run(scenario: Scenario) -> None:
    # H1 and H2 take no locks and no fair loads either.
    if paper_version(scenario.instance) is not scenario.instance or run_conditions(scenario):
        scenario = paper_scenario(session.current(), scenario)
        session.select(scenario)
    limits = {"time_limit": scenario.get("time_limit"), "seed": scenario.get("seed", 0)}
    scenario.start(
        *(
            Settings(method, **limits, options=tuned_options(scenario, method))
            for method in (*PAPER_METHODS, "search")
        )
    )
    st.session_state["paper"] = False
