"""Targets in the planner's terms, which narrow a front to the plans that meet them."""

from dataclasses import fields
from functools import partial

import streamlit as st

from emvrp_core.analysis.choose import Targets, meeting
from emvrp_core.figures.wording import overdue_title
from emvrp_core.model.evaluator import PlanFigures, plan_figures
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance
from emvrp_core.model.units import count_text, number_text
from emvrp_core.ui.frame.remembered import showing
from emvrp_core.workspace.scenario import Scenario

_FIGURES = "front_figures"


def wanted_plans(scenario: Scenario, front: Front) -> list[int] | None:
    """None while there are no targets."""
    targets = _saved(scenario)
    return meeting(_figures(scenario.instance, front), targets) if targets.limits else None


def targets_popover(scenario: Scenario, number: int) -> None:
    """`number` is the position of the front in view among the scenario's."""
    targets, titles = _saved(scenario), _titles(scenario.instance)
    menu = st.popover("Targets", icon=":material/flag:", key="targets", on_change="rerun")
    with menu, st.container(width=250):
        if not menu.open:
            return
        st.caption("Picks the plan of least energy with at most:")
        for field in fields(Targets):
            limit, whole = getattr(targets, field.name), field.name in ("late_stops", "vehicles")
            st.number_input(
                titles[field.name],
                0 if whole else 0.0,
                value=None,
                step=1 if whole else 5.0,
                format="%d" if whole else "%g",
                placeholder="No limit",
                **showing(
                    f"target_{field.name}", limit, partial(_set, scenario, number, field.name)
                ),
            )
        st.button(
            "Clear targets",
            disabled=not targets.limits,
            on_click=scenario.put,
            args=("targets", None),
        )


def targets_outcome(scenario: Scenario, front: Front, index: int | None) -> None:
    wanted = wanted_plans(scenario, front)
    if wanted is None:
        return
    if wanted:
        verb = "meets" if len(wanted) == 1 else "meet"
        selected = "" if index in wanted else " The selected plan does not."
        st.caption(f"{count_text(len(wanted), 'plan')} {verb} your targets.{selected}")
        return
    figures, titles = _figures(scenario.instance, front), _titles(scenario.instance)
    best = ", ".join(
        f"{titles[name].lower()} {number_text(getattr(figures, name).min())}"
        for name in _saved(scenario).limits
    )
    st.warning(f"None of these plans meets all your targets. The best of each: {best}.")


def _titles(instance: Instance) -> dict[str, str]:
    return {
        "overdue": f"{overdue_title(instance)} in all",
        "late_stops": "Late stops",
        "worst_overdue": f"{overdue_title(instance)} at the worst stop",
        "vehicles": "Vehicles",
    }


def _saved(scenario: Scenario) -> Targets:
    return Targets(**scenario.get("targets", {}))


def _set(scenario: Scenario, number: int, name: str, limit: float | None) -> None:
    scenario.put("targets", scenario.get("targets", {}) | {name: limit})
    fronts = scenario.fronts
    if number < len(fronts) and (wanted := wanted_plans(scenario, fronts[number])):
        scenario.choose(wanted[0], number)


def _figures(instance: Instance, front: Front) -> PlanFigures:
    """Driving every plan of a large front is too slow to repeat at each click."""
    known = st.session_state.get(_FIGURES)
    if known is None or known[0] is not front:
        known = st.session_state[_FIGURES] = front, plan_figures(instance, front.plans)
    return known[1]
