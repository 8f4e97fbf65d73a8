"""The open work on the Saved work page: its name, address, scenarios and earlier runs."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import streamlit as st

from emvrp_core.model.front import Front
from emvrp_core.model.units import count_text
from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.frame.saving import ago, project_download
from emvrp_core.ui.widgets.method import run_text
from emvrp_core.ui.widgets.work_forms import confirm_delete, rename_form
from emvrp_core.workspace.library import library
from emvrp_core.workspace.runs.round import Round
from emvrp_core.workspace.runs.run import Run
from emvrp_core.workspace.scenario import Scenario
from emvrp_core.workspace.work import Workspace

_CONSTRAINTS = {"locks": "with locks", "steadiness": "steady routes", "fairness": "fair loads"}


def show_this_work() -> None:
    work = session.current()
    st.subheader("This work", anchor=False)
    with st.container(border=True, key="this_work", gap="xsmall"):
        st.subheader(shell.plain(work.name), anchor=False)
        _address(work)
        with st.container(horizontal=True, gap="xsmall"):
            project_download(work, "project_download")
            with st.popover("Rename", icon=":material/edit:", key=f"rename-{work.id}-{work.name}"):
                rename_form(work.id, work.name, work.rename)
            if work.touched:
                with st.popover("Delete", icon=":material/delete:", key=f"delete-{work.id}"):
                    confirm_delete(work.id, "this work", _delete_and_leave)
                if st.button("New work", icon=":material/add:"):
                    session.start_afresh()
                    shell.go("Plan")
    st.subheader("Scenarios", anchor=False)
    for scenario in work.scenarios:
        _scenario_row(work, scenario)
    _earlier_runs(session.scenario())


def _delete_and_leave() -> None:
    library().delete(session.current().id)
    session.start_afresh()


def _address(work: Workspace) -> None:
    if not work.touched:
        st.caption("This is the sample. It is saved as soon as you find plans or change anything.")
        return
    state = "Not saved just now." if work.problem else "Saved as you work."
    reach = (
        "This address is the only way back to it, so bookmark it. Anyone who has it can see and "
        "change this work."
        if session.served_to_others()
        else "This address brings it back."
    )
    st.caption(f"{state} {reach}")
    home = (st.context.url or "").removesuffix("/").removesuffix("/saved_work")
    st.code(f"{home}/?{session.PARAMETER}={work.id}", language=None, wrap_lines=True)


def _scenario_row(work: Workspace, scenario: Scenario) -> None:
    parent = work.parent_of(scenario)
    facts = [f"From {parent.name}: {scenario.change}"] if parent else []
    facts += [count_text(len(scenario.instance.customers), "stop"), _state(scenario)]
    in_view = "in view" if scenario is session.scenario() else ""
    with row(scenario.id, scenario.name, facts, in_view):
        if st.button("Open", key=f"open-{scenario.id}"):
            session.select(scenario)
            shell.go("Plan")
        with st.popover("More", key=f"more-{scenario.id}-{scenario.name}"):
            rename_form(scenario.id, scenario.name, scenario.rename)
            if parent:
                confirm_delete(scenario.id, "this scenario", partial(work.remove, scenario))


@contextmanager
def row(key: str, title: str, facts: list[str], badge: str = "") -> Iterator[None]:
    """A line of a list. The block adds its buttons."""
    with st.container(
        border=True, horizontal=True, wrap=False, vertical_alignment="center", key=f"row-{key}"
    ):
        with st.container(gap=None):
            st.markdown(f"**{shell.plain(title)}**" + (f" :green-badge[{badge}]" if badge else ""))
            st.caption(shell.plain(" · ".join(facts)))
        with st.container(horizontal=True, wrap=False, width="content", gap="xsmall"):
            yield


def _state(scenario: Scenario) -> str:
    if scenario.running:
        return "finding plans now"
    if scenario.fronts:
        return count_text(sum(len(front.plans) for front in scenario.fronts), "plan")
    return "changed since its last plans" if scenario.stale else "no plans yet"


def _earlier_runs(scenario: Scenario) -> None:
    results = [result for result in scenario.results if result.fronts]
    if not results:
        return
    st.subheader(f"Latest runs of “{shell.plain(scenario.name)}”", anchor=False)
    for result in results:
        shown = result is results[0]
        plans = count_text(sum(len(front.plans) for front in result.fronts), "plan")
        with row(result.id, plans, _run_facts(result), "in view" if shown else ""):
            if not shown and st.button("Show again", key=result.id, disabled=scenario.running):
                scenario.bring_back(result)
                shell.go("Plan")


def _run_facts(result: Round) -> list[str]:
    runs = [_run_text(run, run.front) for run in result.shown_runs if run.front]
    adjusted = ["with your adjusted plan"] if result.choice and result.choice.adjusted else []
    return [ago(result.started), *runs, *adjusted]


def _run_text(run: Run, front: Front) -> str:
    asked = [_CONSTRAINTS[name] for name in _CONSTRAINTS if name in run.constraints]
    if most := run.parameters.get("max_vehicles"):
        asked.append(f"at most {count_text(int(most), 'vehicle')}")
    if run.parameters.get("on_time_first"):
        asked.append("on time first")
    return ", ".join([run_text(front), *asked, *[run.status] * (run.status != "done")])
