"""The fronts, and the ways to choose a plan from them."""

import streamlit as st

from emvrp_core.analysis.price import price_sentence
from emvrp_core.figures.wording import cheapest_title
from emvrp_core.model.front import Front
from emvrp_core.ui.frame import shell
from emvrp_core.ui.frame.remembered import showing
from emvrp_core.ui.plan.chart import chart_menu, clickable_chart
from emvrp_core.ui.plan.late_price import late_price_menu
from emvrp_core.ui.plan.paper import compares_with_paper, show_measures
from emvrp_core.ui.plan.searching import search_buttons
from emvrp_core.ui.plan.targets import targets_menu, targets_outcome
from emvrp_core.ui.widgets.method import front_names, run_text
from emvrp_core.workspace import choice
from emvrp_core.workspace.choice import Chosen, Preference
from emvrp_core.workspace.scenario import Scenario

_ROOM_FOR_MEASURES = 50


def show_trade_off(scenario: Scenario, chosen: Chosen, height: int) -> None:
    """The rules choose among all fronts; the plan's number counts within its own."""
    number = chosen.front or 0
    front = scenario.fronts[number]
    several = sum(len(each.plans) for each in scenario.fronts) > 1
    _heading(scenario, front, chosen, several)
    with st.container(
        horizontal=True, horizontal_alignment="distribute", vertical_alignment="center", gap=None
    ):
        if several:
            _shortcuts(scenario)
        targets_menu(scenario)
    targets_outcome(scenario, chosen)
    measured = compares_with_paper(scenario)
    clickable_chart(scenario, chosen, height - _ROOM_FOR_MEASURES * measured)
    if measured:
        show_measures(scenario)
    if several:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            _stepper(scenario, number, chosen.index)
            st.space("stretch")
            chart_menu(scenario)
    with st.container(key="price", gap=None):
        if chosen.index is None:
            st.markdown(
                "This is your adjusted plan. If you choose another, "
                "*Undo* on the Adjust page brings it back."
            )
        else:
            st.markdown(shell.plain(price_sentence(scenario.instance, front, chosen.index)))
        if several:
            late_price_menu(scenario)


def _heading(scenario: Scenario, front: Front, chosen: Chosen, several: bool) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.subheader("Choose a plan" if several else "One plan", anchor=False, width="content")
        how = f"{run_text(front)}."
        if front.proven:
            proof = f"No plan outside the chart is better on both counts. {how}"
            st.badge("Proven best", icon=":material/verified:", color="green", help=proof)
        else:
            st.badge("Best found", color="gray", help=f"Not proven: better plans may exist. {how}")
        st.space("stretch")
        with st.container(horizontal=True, width="content", key="search_more"):
            search_buttons(scenario, chosen)


def _shortcuts(scenario: Scenario) -> None:
    """The rule that is pressed goes on choosing, also from later runs and other data."""
    instance, preference = scenario.instance, Preference.saved(scenario.values)
    titles = {
        "cheapest": cheapest_title(instance),
        "recommended": "Recommended",
        "least-late": "Least late",
    }
    rule = choice.rule_in_force(instance, scenario.fronts, preference)

    def follow(pressed: str | None) -> None:
        scenario.put(choice.RULE, pressed or rule)
        scenario.choose_by_rule()

    with st.container(key="shortcuts", width="content"):
        st.segmented_control(
            "Way of choosing",
            list(titles),
            format_func=titles.__getitem__,
            label_visibility="collapsed",
            **showing(
                "shortcut", rule if rule in titles and not scenario.picked_by_hand else None, follow
            ),
        )


def _stepper(scenario: Scenario, number: int, index: int | None) -> None:
    """The keyboard's way to every plan."""
    instance, fronts = scenario.instance, scenario.fronts
    count = len(fronts[number].plans)

    def switch(to: int) -> None:
        preference = Preference.saved(scenario.values)
        scenario.choose(choice.position(instance, fronts[to], preference), to)

    if len(fronts) > 1:
        st.selectbox(
            "Front",
            range(len(fronts)),
            format_func=front_names(scenario).__getitem__,
            label_visibility="collapsed",
            width=150,
            **showing("front", number, switch),
        )
    st.markdown("Plan", width="content")
    st.number_input(
        "Plan number",
        1,
        count,
        value=None if index is None else "min",
        label_visibility="collapsed",
        width=130,
        **showing(
            "plan_number",
            None if index is None else index + 1,
            lambda n: scenario.choose(n - 1, number) if n else None,
        ),
    )
    st.markdown(f"of {count:,}", width="content")
