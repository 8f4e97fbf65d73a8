"""Targets in the planner's terms, which narrow the choice to the plans that meet them."""

from dataclasses import asdict, fields
from functools import partial

import streamlit as st

from emvrp_core.analysis.choose import Targets, front_figures
from emvrp_core.figures.wording import overdue_title
from emvrp_core.model.instance import Instance
from emvrp_core.model.units import count_text, number_text
from emvrp_core.ui.frame.remembered import showing
from emvrp_core.ui.plan.searching import focused_seconds, replanned, search_on
from emvrp_core.workspace import choice
from emvrp_core.workspace.choice import Chosen, Preference
from emvrp_core.workspace.scenario import Scenario


def targets_menu(scenario: Scenario) -> None:
    targets, titles = _saved(scenario), _titles(scenario.instance)
    title = f"Targets ({len(targets.limits)})" if targets.limits else "Targets"
    menu = st.popover(title, icon=":material/flag:", key="targets", on_change="rerun")
    with menu, st.container(width=250):
        if not menu.open:
            return
        st.caption("Choose only among plans with at most:")
        for field in fields(Targets):
            limit, whole = getattr(targets, field.name), field.name in ("late_stops", "vehicles")
            least, number = int(field.name == "vehicles"), int if whole else float
            st.number_input(
                titles[field.name],
                number(least),
                value=None,
                step=number(1 if whole else 5),
                format="%d" if whole else "%g",
                placeholder="No limit",
                **showing(
                    f"target_{field.name}",
                    None if limit is None else number(max(limit, least)),
                    partial(_set, scenario, field.name),
                ),
            )
        st.button(
            "Clear targets",
            disabled=not targets.limits,
            on_click=scenario.put,
            args=(choice.TARGETS, None),
        )


def targets_outcome(scenario: Scenario, chosen: Chosen) -> None:
    """One container whatever it holds, so that the chart below is not drawn anew."""
    instance, fronts, targets = scenario.instance, scenario.fronts, _saved(scenario)
    box, wanted = st.container(key="targets_outcome"), choice.wanted(instance, fronts, targets)
    if wanted is None:
        return
    if count := sum(map(len, wanted)):
        verb = "meets" if count == 1 else "meet"
        met = chosen.index in wanted[chosen.front or 0]
        selected = "" if met else " The selected plan does not."
        box.caption(f"{count_text(count, 'plan')} {verb} your targets.{selected}")
        return
    with box, st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        st.warning(_shortfall(scenario, targets))
        if not replanned(scenario):
            _offer_to_search(scenario, targets)


def _shortfall(scenario: Scenario, targets: Targets) -> str:
    instance, titles = scenario.instance, _titles(scenario.instance)
    fewest = min(len(front.unserved) for front in scenario.fronts)
    figures = [front_figures(instance, f) for f in scenario.fronts if len(f.unserved) == fewest]
    best = ", ".join(
        f"{titles[name].lower()} {number_text(min(getattr(each, name).min() for each in figures))}"
        for name in targets.limits
    )
    text = f"No plan found meets all your targets. The best of each: {best}."
    for run, front in zip(scenario.shown_runs, scenario.fronts, strict=True):
        if targets.vehicles and run.parameters.get("max_vehicles") == targets.vehicles:
            fleet = count_text(int(targets.vehicles), "vehicle")
            if lost := len(front.unserved) - fewest:
                return f"{text} With {fleet}, the search left out {count_text(lost, 'stop')}."
            if front_figures(instance, front).vehicles.min() > targets.vehicles:
                return f"{text} A search found no way to serve every stop with {fleet}."
    return text


def _offer_to_search(scenario: Scenario, targets: Targets) -> None:
    """Within the fleet that is asked for; for the least lateness, once that fleet has plans."""
    fleet_only = Targets(vehicles=targets.vehicles)
    small_enough = choice.wanted(scenario.instance, scenario.fronts, fleet_only)
    aim: dict[str, object] = {"on_time_first": small_enough is None or any(small_enough)}
    if targets.vehicles is not None:
        aim["max_vehicles"] = max(1, int(targets.vehicles))
    st.button(
        "Search for it",
        type="primary",
        on_click=search_on,
        args=(scenario, focused_seconds(scenario)),
        kwargs=aim,
    )


def _titles(instance: Instance) -> dict[str, str]:
    return {
        "overdue": f"{overdue_title(instance)} in all",
        "late_stops": "Late stops",
        "worst_overdue": f"{overdue_title(instance)} at the worst stop",
        "vehicles": "Vehicles",
    }


def _saved(scenario: Scenario) -> Targets:
    return Preference.saved(scenario.values).targets


def _set(scenario: Scenario, name: str, limit: float | None) -> None:
    scenario.put(choice.TARGETS, asdict(_saved(scenario)) | {name: limit})
    if name != "vehicles" and limit is not None:
        scenario.put(choice.RULE, choice.WITHIN_TARGETS)
    scenario.choose_by_rule()
