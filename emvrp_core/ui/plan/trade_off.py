"""The front, and the ways to choose a plan from it."""

import streamlit as st

from emvrp_core.analysis.choose import pick
from emvrp_core.analysis.price import price_sentence
from emvrp_core.figures.front_chart import CLICKABLE_PLANS, Mark, Series, front_chart
from emvrp_core.model.front import Front
from emvrp_core.model.units import count_text
from emvrp_core.ui.frame import shell
from emvrp_core.ui.frame.remembered import remembered, showing
from emvrp_core.ui.plan.targets import targets_outcome, targets_popover, wanted_plans
from emvrp_core.ui.widgets.charts import CHART_CONFIG
from emvrp_core.ui.widgets.method import METHOD_NAMES
from emvrp_core.ui.widgets.running import search_longer_button
from emvrp_core.workspace.planning.choice import Chosen
from emvrp_core.workspace.planning.today import todays_plan
from emvrp_core.workspace.scenario import Scenario

_SHORTCUTS = {"least-energy": "Least energy", "balanced": "Balanced", "least-late": "Least late"}
_CHART = "front_chart"


def show_trade_off(scenario: Scenario, chosen: Chosen, height: int) -> None:
    """With two methods side by side, the controls work on the front of the chosen plan."""
    number = chosen.front or 0
    front = scenario.fronts[number]
    _heading(scenario, front)
    if len(front.plans) > 1:
        with st.container(
            horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"
        ):
            _shortcuts(scenario, number, chosen.index)
            targets_popover(scenario, number)
    _chart(scenario, chosen, height)
    _stepper(scenario, number, chosen.index)
    with st.container(key="price"):
        if chosen.index is None:
            st.markdown(
                "This is your adjusted plan. If you choose another, "
                "*Undo* on the Adjust page brings it back."
            )
        else:
            st.markdown(shell.plain(price_sentence(scenario.instance, front, chosen.index)))
    if len(front.plans) > 1:
        targets_outcome(scenario, front, chosen.index)


def _heading(scenario: Scenario, front: Front) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        title = "Choose a plan" if sum(len(f.plans) for f in scenario.fronts) > 1 else "One plan"
        st.subheader(title, anchor=False, width="content")
        how = f"{METHOD_NAMES.get(front.method, 'Search')}, {front.seconds:,.1f} seconds."
        if front.proven:
            proof = f"No plan outside the chart is better on both counts. {how}"
            st.badge("Proven best", icon=":material/verified:", color="green", help=proof)
        else:
            st.badge("Best found", color="gray", help=f"Not proven: better plans may exist. {how}")
        st.space("stretch")
        search_longer_button(scenario)


def _shortcuts(scenario: Scenario, number: int, index: int | None) -> None:
    picks = {rule: pick(scenario.fronts[number], rule) for rule in _SHORTCUTS}
    # Two rules can pick one plan; the one that was pressed stays lit.
    preferred = (st.session_state.get("last_rule", "balanced"), *picks)
    lit = next((rule for rule in preferred if picks[rule] == index), None)

    def choose(rule: str | None) -> None:
        if rule:
            st.session_state["last_rule"] = rule
            scenario.choose(picks[rule], number)

    st.segmented_control(
        "Shortcuts",
        list(_SHORTCUTS),
        format_func=_SHORTCUTS.__getitem__,
        label_visibility="collapsed",
        **showing("shortcut", lit, choose),
    )


def _chart(scenario: Scenario, chosen: Chosen, height: int) -> None:
    series = [
        Series(
            METHOD_NAMES.get(front.method, front.method),
            front.points,
            wanted_plans(scenario, front) if number == chosen.front else None,
        )
        for number, front in enumerate(scenario.fronts)
    ]
    extras = {
        "Today's routes": todays_plan(scenario),
        "Adjusted plan": chosen.adjusted and chosen.plan,
    }
    figure = front_chart(
        scenario.instance,
        series,
        selected=None if chosen.index is None else (chosen.front or 0, chosen.index),
        marks=[Mark(name, plan.energy, plan.lateness) for name, plan in extras.items() if plan],
        limit=None if scenario.get("all_plans") else CLICKABLE_PLANS,
        height=height,
        hint="Each point is a plan. Click one to see it.",
    )

    def clicked() -> None:
        for point in st.session_state[_CHART]["selection"]["points"]:
            if where := point.get("customdata"):
                scenario.choose(where[1], where[0])

    st.plotly_chart(
        figure,
        key=_CHART,
        theme=None,
        config=CHART_CONFIG,
        on_select=clicked,
        selection_mode="points",
        alt="Energy against lateness, with a point for each plan",
    )


def _stepper(scenario: Scenario, number: int, index: int | None) -> None:
    """The keyboard's way to every plan."""
    fronts = scenario.fronts
    count = len(fronts[number].plans)
    if count == len(fronts) == 1:
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if len(fronts) > 1:
            st.segmented_control(
                "Method of the plan",
                range(len(fronts)),
                format_func=lambda n: METHOD_NAMES[fronts[n].method],
                required=True,
                label_visibility="collapsed",
                **showing(
                    "front", number, lambda n: scenario.choose(pick(fronts[n], "balanced"), n)
                ),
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
        if (most := max(len(front.plans) for front in fronts)) > CLICKABLE_PLANS:
            st.space("stretch")
            hint = f"The chart shows an even spread of the {count_text(most, 'plan')}."
            st.toggle("Show all", help=hint, **remembered("all_plans", False))
