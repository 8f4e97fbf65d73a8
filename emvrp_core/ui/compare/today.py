"""Today's routes: checking the file, and the plans that beat them."""

import streamlit as st

from emvrp_core.analysis.compare import figures_of, plans_beating
from emvrp_core.analysis.moves import vehicle_of
from emvrp_core.figures.differences import change_phrase
from emvrp_core.figures.front_chart import Mark, Series, front_chart
from emvrp_core.formats.routes.reading import ROUTES_ENDINGS
from emvrp_core.model.front import Front, spread
from emvrp_core.model.plan import Plan
from emvrp_core.model.units import count_text
from emvrp_core.travel.wording import distances_in_use
from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.widgets.charts import show_chart
from emvrp_core.ui.widgets.compared_plans import compare_next
from emvrp_core.ui.widgets.comparing import offer_to_find_plans, show_broken_rules
from emvrp_core.ui.widgets.headline import show_headline
from emvrp_core.ui.widgets.map_view import show_map
from emvrp_core.ui.widgets.running import live_run, run_outcome
from emvrp_core.workspace.planning import today as todays
from emvrp_core.workspace.planning.adjusting import take_over
from emvrp_core.workspace.runs.run import new_id
from emvrp_core.workspace.scenario import Scenario

_UPLOAD = "today.upload"
_PLANS_OFFERED = 15
_FILE_HELP = (
    "Upload the routes that you drive now, or an exported plan that you have edited. They are "
    "checked against every rule, and placed beside the plans found. The file needs one row for "
    "each stop, in driving order, with the columns **vehicle** and **id**."
)


def show_today(scenario: Scenario) -> None:
    today = todays.saved_today(scenario)
    if today is None:
        st.markdown(_FILE_HELP)
        _upload(scenario)
        return
    plan, result = todays.todays_plan(scenario), today.evaluation(scenario)
    _file_bar(scenario, today, plan, sound=not result.violations)
    for note in today.notes:
        st.caption(shell.plain(note))
    show_broken_rules(result.violations, "These routes break")
    if plan is None:
        return
    show_headline(scenario.instance, result)
    left, right = st.columns(2, gap="medium")
    with left:
        if scenario.front is None:
            offer_to_find_plans(scenario, "Find some, to see which beat today's routes.")
        elif scenario.running:
            live_run(scenario, 340)
        else:
            run_outcome(scenario)
            _against_front(scenario, scenario.front, plan, sound=not result.violations)
    with right:
        show_map(scenario.instance, result, key="today", height=480)
        st.caption(shell.plain(distances_in_use(scenario.instance)))


def _upload(scenario: Scenario) -> None:
    key = session.widget_key(st.session_state.setdefault(_UPLOAD, new_id()))
    if file := st.file_uploader("Routes file", list(ROUTES_ENDINGS), key=key, max_upload_size=50):
        with shell.guard():
            todays.upload_today(scenario, file.getvalue(), file.name)
            st.session_state[_UPLOAD] = new_id()
            st.rerun()


def _file_bar(scenario: Scenario, today: todays.Today, plan: Plan | None, *, sound: bool) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="today_file"):
        verdict = " :green-badge[:material/check: No rule is broken]" if sound else ""
        st.markdown(f"**{shell.plain(today.source)}**{verdict}", width="stretch")
        if plan and st.button("Adjust these routes"):
            take_over(scenario, plan, "Took over today's routes")
            shell.go("Adjust")
        with st.popover("Another file", key=f"another-{st.session_state.get(_UPLOAD)}"):
            _upload(scenario)
        st.button("Remove", on_click=todays.remove_today, args=(scenario,))


def _against_front(scenario: Scenario, front: Front, today: Plan, *, sound: bool) -> None:
    beating = plans_beating(front, today)
    left_out = {stop.id for stop in front.unserved} & vehicle_of(today.routes).keys()
    with st.container(key="verdict", gap="xsmall"):
        st.subheader(_verdict(front, len(beating)), anchor=False)
        if left_out:
            count = count_text(len(left_out), "stop")
            st.warning(f"Not like for like: the plans found leave out {count} served today.")
        elif not sound:
            st.caption("The plans found keep every rule, which today's routes do not.")
    chosen = _better_plan(scenario, front, today, beating) if beating else None
    if not (beating or front.proven) and st.button("Search from today's routes", type="primary"):
        todays.search_from_today(scenario)
        st.rerun()
    chart = front_chart(
        scenario.instance,
        [Series("Plans found", front.points, beating or None)],
        selected=None if chosen is None else (0, chosen),
        marks=[Mark("Today's routes", today.cost, today.lateness)],
        height=290,
    )
    show_chart(chart, key="today_chart")


def _verdict(front: Front, beating: int) -> str:
    if beating:
        verb = "beats" if beating == 1 else "beat"
        return f"{count_text(beating, 'plan')} {verb} today's routes on both counts"
    return f"No plan {'can beat' if front.proven else 'found beats'} today's routes on both counts"


def _better_plan(scenario: Scenario, front: Front, today: Plan, beating: list[int]) -> int:
    """Offers the plans that beat today's routes, and returns the position of the one picked."""
    instance = scenario.instance
    beating = [beating[n] for n in spread(map(front.points.__getitem__, beating), _PLANS_OFFERED)]
    before, *figures = figures_of(instance, [today, *(front.plans[n] for n in beating)])
    names = {
        position: f"Plan {position + 1:,}: {change_phrase(instance, before, after)}"
        for position, after in zip(beating, figures, strict=True)
    }
    position = st.selectbox(
        "Better plans", beating, len(beating) // 2, names.__getitem__, label_visibility="collapsed"
    )
    with st.container(horizontal=True):
        if st.button("Use this plan", type="primary"):
            scenario.choose_plan(front.plans[position])
            shell.go("Plan")
        pair = (scenario, today), (scenario, front.plans[position])
        st.button("Compare with today's routes", on_click=compare_next, args=pair)
    return position
