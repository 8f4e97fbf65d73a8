"""Starting a run, watching it, and saying how it ended."""

import time

import streamlit as st

from emvrp_core.figures.front_chart import Series, front_chart
from emvrp_core.model.errors import InputError
from emvrp_core.ui.frame import shell
from emvrp_core.ui.widgets.charts import show_chart
from emvrp_core.ui.widgets.method import METHOD_NAMES, chosen_settings
from emvrp_core.workspace.scenario import Scenario

_POLL_SECONDS, _SLOW_POLL_SECONDS = 0.5, 2.0
_WATCHED_SECONDS = 30


def find_plans_button(scenario: Scenario) -> None:
    """It stays where it is during a run, so that a double click cannot land on anything else."""
    st.button(
        "Find plans",
        type="secondary" if scenario.fronts else "primary",
        icon=":material/route:",
        disabled=scenario.running,
        on_click=_find_plans,
        args=(scenario,),
    )


def live_run(scenario: Scenario, height: int = 400) -> None:
    pace = poll_seconds(scenario)
    st.fragment(_progress, run_every=pace)(scenario, height, pace)


def poll_seconds(scenario: Scenario) -> float | None:
    """Each look at a run takes time from the solver, so long runs and full servers get fewer."""
    if not scenario.running:
        return None
    long = time.time() - scenario.rounds[-1].started > _WATCHED_SECONDS
    stopping = any(run.stop.is_set() for run in scenario.runs)
    slow = (long or scenario.owner.jobs.crowded) and not stopping
    return _SLOW_POLL_SECONDS if slow else _POLL_SECONDS


def _progress(scenario: Scenario, height: int, pace: float | None) -> None:
    """A plain chart, since clicks get lost on one that is being redrawn."""
    if not scenario.running or poll_seconds(scenario) != pace:
        st.rerun()
    with shell.guard():
        runs = scenario.runs
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader("Finding plans", anchor=False)
            st.button("Stop", on_click=scenario.stop, help="Keeps the plans found so far.")
        for run in runs:
            who = f"{METHOD_NAMES[run.method]}: " if len(runs) > 1 else ""
            st.progress(min(max(run.fraction, 0.0), 1.0), who + shell.plain(run.message))
        found = [(run.method, run.front) for run in runs]
        series = [Series(METHOD_NAMES[method], front.points) for method, front in found if front]
        if series:
            chart = front_chart(scenario.instance, series, height=height - 50 * (len(runs) - 1))
            show_chart(chart, key="live_front")


def run_outcome(scenario: Scenario) -> None:
    """Nothing, unless a run failed or was cut short."""
    if scenario.running:
        return
    for error in dict.fromkeys(run.error for run in scenario.runs if run.status == "failed"):
        shell.show_problems(InputError(error))
    if any(run.status == "interrupted" for run in scenario.runs):
        kept = "These are the plans it had saved." if scenario.fronts else "Find plans again."
        st.info(f"The dashboard was shut down during the last run. {kept}")


@shell.guard()
def _find_plans(scenario: Scenario) -> None:
    scenario.start(*chosen_settings(scenario))
