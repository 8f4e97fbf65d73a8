"""What the pages that hold one plan against another have in common."""

from collections.abc import Iterable, Mapping, Sequence

import pandas as pd
import streamlit as st

from emvrp_core.figures.differences import Difference
from emvrp_core.model.instance import Vehicle, label
from emvrp_core.model.units import count_text
from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.frame.remembered import showing
from emvrp_core.ui.widgets.running import find_plans_button, live_run, run_outcome
from emvrp_core.workspace.scenario import Scenario

_RULES_IN_VIEW = 4
_EVERY_VEHICLE = ""


def scenario_heading(title: str, purpose: str) -> Scenario:
    """The page's heading, beside the switch between scenarios. Returns the open one."""
    scenario = session.scenario()
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(gap=None):
            shell.heading(title, purpose)
        scenario_switch(scenario, title)
    return scenario


def scenario_switch(scenario: Scenario, page: str) -> None:
    work = session.current()
    if len(work.scenarios) == 1:
        return
    by_id = {other.id: other for other in work.scenarios}
    st.selectbox(
        "Scenario",
        list(by_id),
        format_func=lambda id: by_id[id].name,
        label_visibility="collapsed",
        width=200,
        **showing(f"scenario-{page}", scenario.id, lambda id: session.select(by_id[id])),
    )


def offer_to_find_plans(scenario: Scenario, why: str) -> None:
    with st.container(border=True):
        if scenario.running:
            live_run(scenario, 300)
            return
        if scenario.fronts:  # its run has ended since the caller looked
            st.rerun()
        run_outcome(scenario)
        state = "The data has changed since the last run." if scenario.stale else "No plans yet."
        st.markdown(f"**{state}** {why}")
        find_plans_button(scenario)


def show_broken_rules(violations: Sequence[str], subject: str) -> None:
    """`subject` carries the verb: "This plan breaks"."""
    if not violations:
        return
    lines = [f"- {shell.plain(violation)}" for violation in violations[:_RULES_IN_VIEW]]
    title = f"**{subject} {count_text(len(violations), 'rule')}.**"
    st.error("\n".join([title, "", *lines]), icon=":material/report:")
    if len(violations) > _RULES_IN_VIEW:
        with st.expander(f"All {len(violations):,} broken rules"):
            st.dataframe({"Broken rule": violations}, hide_index=True)


def show_verdict(text: str) -> None:
    """The sentence that sums a comparison up, in Markdown; it looks like the price of a plan."""
    st.container(key="price").markdown(text)


def vehicle_focus(vehicles: Iterable[Vehicle], name: str) -> str | None:
    names = {_EVERY_VEHICLE: "All vehicles"} | {each.id: label(each) for each in vehicles}
    focus = st.selectbox(
        "Focus on a vehicle",
        list(names),
        format_func=names.__getitem__,
        key=session.widget_key(name),
        label_visibility="collapsed",
        width=210,
    )
    return focus or None


def coloured_change(figure: Difference, *, earned: bool = True, neutral: bool = False) -> str:
    """Markdown. A saving that comes of serving fewer stops is not `earned`, and is not green."""
    colour = "red" if figure.change > 0 else "green" if earned else "gray"
    colour = "gray" if neutral else colour
    return f":{colour}[{shell.plain(figure.change_text)}]" if figure.change else ""


def markdown_table(rows: Sequence[Mapping[str, str]]) -> None:
    """For a few rows whose titles and cells are Markdown, and may wrap."""
    st.table(pd.DataFrame(rows).fillna(""), border="horizontal", hide_index=True)
