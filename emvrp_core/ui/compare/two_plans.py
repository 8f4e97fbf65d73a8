"""Two plans side by side: each figure, both maps, and the stops that change vehicle."""

from typing import Any, NamedTuple

import streamlit as st

from emvrp_core.analysis.compare import Reassigned, figures_of, reassigned
from emvrp_core.analysis.moves import stops_of
from emvrp_core.figures.differences import change_phrase, differences
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.front import Unserved
from emvrp_core.model.plan import Plan
from emvrp_core.model.units import count_text
from emvrp_core.travel.wording import distances_in_use
from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.frame.remembered import showing
from emvrp_core.ui.widgets.compared_plans import (
    CHOSEN,
    PICKS,
    SIDES,
    TODAY,
    Pick,
    named_plans,
    numbered_fronts,
)
from emvrp_core.ui.widgets.comparing import (
    coloured_change,
    markdown_table,
    offer_to_find_plans,
    show_broken_rules,
    show_verdict,
    vehicle_focus,
)
from emvrp_core.ui.widgets.map_view import show_map
from emvrp_core.workspace.scenario import Scenario
from emvrp_core.workspace.work import Workspace


class _Side(NamedTuple):
    scenario: Scenario
    plan: Plan
    unserved: tuple[Unserved, ...]


def show_two_plans(work: Workspace) -> None:
    scenarios = {each.id: each for each in work.scenarios if named_plans(each)}
    if not session.scenario().fronts:
        offer_to_find_plans(session.scenario(), "Find some, and compare any two of them here.")
    if not scenarios or not any(each.chosen for each in scenarios.values()):
        return
    columns, picks = st.columns(2, gap="medium"), _picks(work, scenarios)
    sides = []
    for column, name in zip(columns, SIDES, strict=True):
        with column:
            sides.append(_picker(name, scenarios, picks))
    first, second = sides
    changed = reassigned(*((side.scenario.instance, side.plan) for side in sides))
    with st.container(horizontal=True, vertical_alignment="center", key="compare_verdict"):
        top = st.container(key="verdict")
        fleet = {each.id: each for side in sides for each in side.scenario.instance.vehicles}
        focus = vehicle_focus(fleet.values(), "compare-focus")
    if focus:
        carried = {stop for side in sides for stop in stops_of(side.plan.routes, focus)}
        changed = [stop for stop in changed if stop.id in carried]
    # Rings on most of the stops would point at nothing.
    few = len(changed) <= max(10, min(40, len(second.scenario.instance.customers) // 3))
    marked = {stop.id for stop in changed} if few else set()
    for column, name, side in zip(st.columns(2, gap="medium"), SIDES, sides, strict=True):
        with column:
            _map(name, side, marked, focus)
    left, right = st.columns(2, gap="medium")
    with left, st.container(key="differences"):
        verdict = _figures(first, second)
    with top:
        show_verdict(verdict)
    with right, st.container(key="reassigned"):
        _reassigned(changed, focus, ringed=few and second.scenario.instance.has_coordinates)


def _picks(work: Workspace, scenarios: dict[str, Scenario]) -> dict[str, Pick]:
    """At first, the chosen plan against the parent's, or else against one that differs from it."""
    picks = st.session_state.get(PICKS, {})
    if picks and all(each.scenario in scenarios for each in picks.values()):
        return picks
    scenario = scenarios.get(session.scenario().id) or next(iter(scenarios.values()))
    named = named_plans(scenario)
    rivals = (
        name for name in (TODAY, *named) if name in named and named[name] != named.get(CHOSEN)
    )
    first = Pick(scenario.id, next(rivals, CHOSEN))
    if scenario.parent in scenarios:
        first = Pick(scenario.parent or "", CHOSEN)
    return dict(zip(SIDES, (first, Pick(scenario.id, CHOSEN)), strict=True))


def _picker(name: str, scenarios: dict[str, Scenario], picks: dict[str, Pick]) -> _Side:
    wanted = picks[name]
    scenario = scenarios[wanted.scenario]
    named, front = named_plans(scenario), scenario.front
    numbered = numbered_fronts(scenario)
    options = [*named, *numbered]
    which = wanted.which if wanted.which in options else options[0]

    def shown(field: str, value: object) -> dict[str, Any]:
        def save(new: Any) -> None:
            st.session_state[PICKS] = picks | {name: wanted._replace(**{field: new})}

        return showing(f"compare-{name}-{field}", value, save)

    with st.container(horizontal=True, vertical_alignment="bottom", key=f"pick_{name}"):
        if len(scenarios) > 1:
            st.selectbox(
                f"Scenario {name}",
                list(scenarios),
                format_func=lambda id: scenarios[id].name,
                **shown("scenario", scenario.id),
            )
        st.selectbox(f"Plan {name}", options, **shown("which", which))
        if source := numbered.get(which):
            count = len(source.plans)
            number = min(wanted.number, count)
            st.number_input(f"1 to {count:,}", 1, count, width=130, **shown("number", number))
            return _Side(scenario, source.plans[number - 1], source.unserved)
    if which == CHOSEN and scenario.chosen:
        return _Side(scenario, named[which], scenario.chosen.unserved)
    return _Side(scenario, named[which], front.unserved if front and which != TODAY else ())


def _map(name: str, side: _Side, marked: set[str], focus: str | None) -> None:
    instance = side.scenario.instance
    result = evaluate(instance, side.plan, unserved=[stop.id for stop in side.unserved])
    show_map(
        instance,
        result,
        key=f"map_{name}",
        height=420,
        focus=focus,
        unserved=side.unserved,
        marked=marked,
    )
    st.caption(shell.plain(distances_in_use(instance)))
    show_broken_rules(result.violations, f"Plan {name} breaks")


def _figures(first: _Side, second: _Side) -> str:
    """Draws the table, and returns the sentence that sums it up."""
    instance = second.scenario.instance
    before, after = (figures_of(s.scenario.instance, [s.plan])[0] for s in (first, second))
    earned = after.unserved <= before.unserved
    st.subheader("The figures", anchor=False)
    markdown_table(
        [
            {
                "Figure": shell.plain(figure.title),
                "Plan A": shell.plain(figure.text(figure.before)),
                "Plan B": shell.plain(figure.text(figure.after)),
                "B against A": coloured_change(figure, earned=earned, neutral=name == "shortest")
                or "–",
            }
            for name, figure in differences(instance, before, after).items()
        ]
    )
    if first[:2] == second[:2]:
        return "A and B are the same plan."
    return f"**B against A:** {shell.plain(change_phrase(instance, before, after))}."


def _reassigned(changed: list[Reassigned], focus: str | None, *, ringed: bool) -> None:
    count = count_text(len(changed), "stop") if changed else "No stop"
    verb = "change" if len(changed) > 1 else "changes"
    which = f", to or from {shell.plain(focus)}" if focus else ""
    st.subheader(f"{count} {verb} vehicle{which}", anchor=False)
    if not changed:
        return
    rows = [{"Stop": s.stop, "In plan A": s.first, "In plan B": s.second} for s in changed]
    # Left to itself, one long name would push the vehicles out of sight.
    st.dataframe(rows, hide_index=True, column_config={"Stop": st.column_config.Column(width=170)})
    if ringed:
        st.caption("Ringed on both maps.")
