"""The chart on which a click chooses a plan."""

import streamlit as st

from emvrp_core.analysis.choose import front_figures
from emvrp_core.analysis.compare import figures_of
from emvrp_core.figures.front_chart import CLICKABLE_PLANS, Mark, Series, front_chart
from emvrp_core.figures.wording import lateness_title, titled
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance
from emvrp_core.model.units import count_text
from emvrp_core.ui.frame.remembered import remembered, showing
from emvrp_core.ui.widgets.charts import CHART_CONFIG
from emvrp_core.ui.widgets.method import front_names
from emvrp_core.workspace import choice
from emvrp_core.workspace.choice import Chosen, Preference
from emvrp_core.workspace.planning.today import todays_plan
from emvrp_core.workspace.scenario import Scenario

_CHART, _MEASURE, _ALL_PLANS = "front_chart", "chart_measure", "all_plans"
_ONE_FRONT, _CLICKED = "one_front", "front_chart.clicked"


def clickable_chart(scenario: Scenario, chosen: Chosen, height: int) -> None:
    instance, fronts, measure = scenario.instance, scenario.fronts, _measure(scenario)
    wanted = choice.wanted(instance, fronts, Preference.saved(scenario.values).targets)
    series = [
        Series(name, _points(instance, front, measure), None if wanted is None else wanted[number])
        for number, (name, front) in enumerate(zip(front_names(scenario), fronts, strict=True))
    ]
    if scenario.get(_ONE_FRONT) and not chosen.adjusted:
        series = [s if n == chosen.front else Series(s.name, ()) for n, s in enumerate(series)]
    others = {
        "Today's routes": todays_plan(scenario),
        "Adjusted plan": chosen.plan if chosen.adjusted else None,
    }
    figure = front_chart(
        instance,
        series,
        selected=None if chosen.index is None else (chosen.front or 0, chosen.index),
        marks=[
            Mark(name, plan.cost, getattr(figures_of(instance, [plan])[0], measure))
            for name, plan in others.items()
            if plan
        ],
        limit=None if scenario.get(_ALL_PLANS) else CLICKABLE_PLANS,
        height=height,
        hint="Each point is a plan. Click one to see it.",
        up=_measures(instance)[measure],
    )

    def clicked() -> None:
        for point in st.session_state[_CHART]["selection"]["points"]:
            if where := point.get("customdata"):
                scenario.choose(where[1], where[0])
                st.session_state[_CLICKED] = True

    st.plotly_chart(
        figure,
        key=_CHART,
        theme=None,
        config=CHART_CONFIG,
        on_select=clicked,
        selection_mode="points",
        alt="Cost against lateness, with a point for each plan",
    )


def just_clicked() -> bool:
    """True once after a click has chosen a plan."""
    return st.session_state.pop(_CLICKED, False)


def chart_menu(scenario: Scenario) -> None:
    menu = st.popover("Chart", type="tertiary", key="chart_menu", on_change="rerun")
    with menu, st.container(width=260):
        if not menu.open:
            return
        titles = _measures(scenario.instance)
        st.radio(
            "Show lateness as",
            list(titles),
            format_func=titles.__getitem__,
            **showing(_MEASURE, _measure(scenario), lambda name: scenario.put(_MEASURE, name)),
        )
        if len(scenario.fronts) > 1:
            st.toggle("Only the selected plan's front", **remembered(_ONE_FRONT, False))
        if (most := max(len(front.plans) for front in scenario.fronts)) > CLICKABLE_PLANS:
            hint = f"Otherwise the chart shows an even spread of the {count_text(most, 'plan')}."
            st.toggle("Show all plans", help=hint, **remembered(_ALL_PLANS, False))


def _measures(instance: Instance) -> dict[str, str]:
    """By the names of a plan's figures."""
    return {
        "lateness": lateness_title(instance),
        "late_stops": "Late stops",
        "worst_overdue": titled(instance, "Worst delay", "min"),
    }


def _measure(scenario: Scenario) -> str:
    saved = scenario.get(_MEASURE)
    return saved if saved in ("late_stops", "worst_overdue") else "lateness"


def _points(instance: Instance, front: Front, measure: str) -> list[tuple[float, float]]:
    if measure == "lateness":
        return front.points
    heights = getattr(front_figures(instance, front), measure).tolist()
    return [(plan.cost, height) for plan, height in zip(front.plans, heights, strict=True)]
