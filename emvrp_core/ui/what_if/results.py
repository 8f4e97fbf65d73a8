"""The scenarios' fronts in one chart, and a table of what each change cost."""

from collections.abc import Iterator

import streamlit as st

from emvrp_core.figures.colours import SERIES
from emvrp_core.figures.differences import Difference, change_phrase, differences
from emvrp_core.figures.front_chart import Series, front_chart
from emvrp_core.figures.wording import cheapest_title
from emvrp_core.model.figure_text import cost_name
from emvrp_core.model.units import count_text
from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.widgets.charts import show_chart
from emvrp_core.ui.widgets.comparing import (
    offer_to_find_plans,
    show_verdict,
)
from emvrp_core.ui.widgets.running import poll_seconds
from emvrp_core.ui.widgets.stacked_table import Cell, stacked_table
from emvrp_core.workspace.planning.outcomes import LIKE_CHOSEN, Outcome, outcomes
from emvrp_core.workspace.planning.wishes import STARTED_FROM, steadiness_level
from emvrp_core.workspace.work import Workspace

_RULE = "what_if.rule"
_COLUMNS = ("cost", "money", "overdue", "lateness", "late_stops", "vehicles")


def show_overlay(work: Workspace) -> None:
    if len(work.scenarios) == 1 and not session.scenario().fronts:
        offer_to_find_plans(
            session.scenario(), "Find some first, to have something to compare with."
        )
        return
    pace = _pace(work)
    st.fragment(_overlay, run_every=pace)(work, pace)


def show_costs(work: Workspace) -> None:
    names = {
        LIKE_CHOSEN: "As punctual as now",
        "cheapest": cheapest_title(work.scenarios[0].instance),
        "recommended": "Recommended",
        "least-late": "Least late",
    }
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("What it costs", anchor=False)
        st.pills(
            "Plan that stands for each scenario",
            list(names),
            default=LIKE_CHOSEN,
            required=True,
            format_func=names.__getitem__,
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
            stale = " :orange-badge[outdated]" * bool(newest.outdated)
            show_verdict(f"**{names[0]}**{stale}, against {names[1]}: {shell.plain(phrase)}.")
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
        rows = [_row(each, found.get(each.scenario.parent or "")) for each in found.values()]
        stacked_table(rows)
        st.caption(shell.plain(" ".join(_notes(work, list(found.values())))))


def _notes(work: Workspace, found: list[Outcome]) -> Iterator[str]:
    base = work.scenarios[0]
    yield "Differences are against the scenario that a variant started from."
    if _rule() == LIKE_CHOSEN:
        yield (
            f"Each variant shows its plan of least {cost_name(base.instance)} that is no later "
            f"than the one chosen in {base.name}, or else its least late one."
        )
    elif any(STARTED_FROM.get(s) and steadiness_level(s) != "free" for s in work.scenarios):
        yield (
            "Variants stay close to the plan that was chosen, so far from it they cost more than "
            "they need to. Try a change as Free to compare there."
        )
    for each in found:
        if each.borrowed:
            yield f"{each.scenario.name} shows its plan as improved by its variants' search."
    if any(each.front and not each.front.proven for each in found):
        yield "Small differences can come from the search alone."
    if any(each.figures and each.figures.unserved for each in found):
        yield "Stops that are not served cost nothing here, and are never late."


def _row(outcome: Outcome, parent: Outcome | None) -> dict[str, Cell | str]:
    scenario = outcome.scenario
    origin = f"(from {parent.scenario.name})" if parent and parent.scenario.parent else ""
    state = "finding plans …" if scenario.running else "" if outcome.figures else "no plans yet"
    row: dict[str, Cell | str] = {
        "Scenario": Cell(scenario.name, state),
        "What changed": Cell(scenario.change, origin) if scenario.change else "",
    }
    if outcome.figures:
        before = (parent and parent.figures) or outcome.figures
        figures = differences(scenario.instance, before, outcome.figures)
        # First, since losing stops would otherwise pass for a saving.
        for name in (name for name in ("unserved", *_COLUMNS) if name in figures):
            earned = figures["unserved"].change <= 0
            cell = _cell(figures[name], earned=earned, outdated=bool(outcome.outdated))
            flag = "outdated" if outcome.outdated and name == "cost" else ""
            row[figures[name].title] = cell._replace(flag=flag)
    return row


def _cell(figure: Difference, *, earned: bool, outdated: bool) -> Cell:
    """A saving that comes of serving fewer stops is not `earned`, and is not green."""
    cell = Cell(figure.text(figure.after), figure.change_text)
    if outdated or (figure.change < 0 and not earned):
        return cell
    return cell._replace(tone="worse" if figure.change > 0 else "better")
