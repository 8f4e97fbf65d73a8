"""The scenarios' fronts in one chart, and a table of what each change cost."""

import streamlit as st

from emvrp_core.analysis.choose import RULES
from emvrp_core.figures.colours import SERIES
from emvrp_core.figures.differences import change_phrase, differences
from emvrp_core.figures.front_chart import Series, front_chart
from emvrp_core.model.units import count_text
from emvrp_core.ui.frame import shell
from emvrp_core.ui.widgets.charts import show_chart
from emvrp_core.ui.widgets.comparing import (
    coloured_change,
    markdown_table,
    offer_to_find_plans,
    show_verdict,
)
from emvrp_core.ui.widgets.running import poll_seconds
from emvrp_core.workspace.planning.variants import LIKE_CHOSEN, Outcome, outcomes
from emvrp_core.workspace.work import Workspace

_RULE = "what_if.rule"
_RULE_NAMES = {LIKE_CHOSEN: "As punctual as now"} | {
    rule: rule.replace("-", " ").capitalize() for rule in RULES
}
_COLUMNS = ("cost", "money", "overdue", "lateness", "late_stops", "vehicles", "unserved")


def show_overlay(work: Workspace) -> None:
    if len(work.scenarios) == 1 and not work.current.fronts:
        offer_to_find_plans(work.current, "Find some first, to have something to compare with.")
        return
    pace = _pace(work)
    st.fragment(_overlay, run_every=pace)(work, pace)


def show_costs(work: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("What it costs", anchor=False)
        st.segmented_control(
            "Plan that stands for each scenario",
            list(_RULE_NAMES),
            default=LIKE_CHOSEN,
            required=True,
            format_func=_RULE_NAMES.__getitem__,
            label_visibility="collapsed",
            key=_RULE,
        )
    st.fragment(_table, run_every=_pace(work))(work)


def shown_outcomes(work: Workspace) -> dict[str, Outcome]:
    return outcomes(work, _rule())


def _rule() -> str:
    return st.session_state.get(_RULE) or LIKE_CHOSEN


def _pace(work: Workspace) -> float | None:
    return min(filter(None, map(poll_seconds, work.scenarios)), default=None)


def _overlay(work: Workspace, pace: float | None) -> None:
    if _pace(work) != pace:
        st.rerun()
    with shell.guard():
        found = shown_outcomes(work)
        base, *variants = found.values()
        shown = [base, *variants[1 - len(SERIES) :]]
        _verdict(found, shown[-1])
        series = [Series(_legend(each), each.front.points if each.front else []) for each in shown]
        show_chart(front_chart(base.scenario.instance, series, limit=20, height=370), key="overlay")
        if len(shown) < len(found):
            st.caption(f"The chart shows the {len(shown) - 1} newest variants.")


def _verdict(found: dict[str, Outcome], newest: Outcome) -> None:
    scenario, parent = newest.scenario, found.get(newest.scenario.parent or "")
    with st.container(key="verdict", gap="xsmall"):
        if parent and parent.figures and newest.figures:
            matched = _rule() == LIKE_CHOSEN
            phrase = change_phrase(
                scenario.instance, parent.figures, newest.figures, matched=matched
            )
            names = shell.plain(scenario.name), shell.plain(parent.scenario.name)
            show_verdict(f"**{names[0]}**, against {names[1]}: {shell.plain(phrase)}.")
        elif parent and not scenario.running and not newest.figures:
            st.caption(f"{shell.plain(scenario.name)} has no plans yet; see below.")
        elif parent is None:
            st.caption("Each variant will appear here, beside the plans that you have now.")
        for each in found.values():
            if run := next((run for run in each.scenario.runs if run.active), None):
                with st.container(horizontal=True, vertical_alignment="center"):
                    text = shell.plain(f"{each.scenario.name}: {run.message}")
                    st.progress(min(max(run.fraction, 0.0), 1.0), text)
                    st.button("Stop", on_click=each.scenario.stop, key=f"stop-{each.scenario.id}")


def _legend(outcome: Outcome) -> str:
    left_out = len(outcome.front.unserved) if outcome.front else 0
    note = f" ({count_text(left_out, 'stop')} not served)" if left_out else ""
    return outcome.scenario.name + note


@shell.guard()
def _table(work: Workspace) -> None:
    found = shown_outcomes(work)
    with st.container(key="costs", gap="xsmall"):
        markdown_table(
            [_row(each, found.get(each.scenario.parent or "")) for each in found.values()]
        )
        notes = ["Differences are against the scenario that a variant started from."]
        if _rule() == LIKE_CHOSEN:
            base = shell.plain(work.scenarios[0].name)
            notes.append(
                "Each row is the scenario's least-energy plan that is no later than the plan "
                f"chosen in {base}, or else its least late one."
            )
        if any(each.front and not each.front.proven for each in found.values()):
            notes.append("Small differences can come from the search alone.")
        if any(each.figures and each.figures.unserved for each in found.values()):
            notes.append("Stops that are not served add no energy and no lateness.")
        st.caption(" ".join(notes))


def _row(outcome: Outcome, parent: Outcome | None) -> dict[str, str]:
    scenario = outcome.scenario
    change = shell.plain(scenario.change) or "–"
    if parent and parent.scenario.parent:
        change += f" :gray[(from {shell.plain(parent.scenario.name)})]"
    state = "finding plans …" if scenario.running else "" if outcome.figures else "no plans yet"
    name = f"**{shell.plain(scenario.name)}**" + (f" :gray[{state}]" if state else "")
    row = {"Scenario": name, "What changed": change}
    if outcome.figures:
        before = (parent and parent.figures) or outcome.figures
        figures = differences(scenario.instance, before, outcome.figures)
        earned = figures["unserved"].change <= 0
        for figure in (figures[name] for name in _COLUMNS if name in figures):
            value, mark = figure.text(figure.after), coloured_change(figure, earned=earned)
            row[shell.plain(figure.title)] = f"{shell.plain(value)} &nbsp;{mark}"
    return row
