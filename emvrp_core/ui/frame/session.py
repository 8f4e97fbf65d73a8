"""The work behind the page's address. Pages keep nothing of value in Streamlit's own state."""

from collections.abc import Iterable, Mapping
from typing import Any

import streamlit as st

from emvrp_core.formats.samples import DEFAULT_SAMPLE, load_sample
from emvrp_core.model.instance import Instance
from emvrp_core.workspace.library import library
from emvrp_core.workspace.scenario import Scenario
from emvrp_core.workspace.sharing import is_shared
from emvrp_core.workspace.storage.database import StoreError
from emvrp_core.workspace.work import Workspace

PARAMETER, SCENARIO_PARAMETER = "work", "scenario"
_SCENARIOS = "session.scenarios"
_WORK, _FAILED, _VISITED = "session.work", "session.failed", "session.visited"
_NOT_FOUND = "There is no saved work at this address. It was deleted, or the link is incomplete."


def current() -> Workspace:
    """The address decides; without one, this tab's work goes on, or starts from the sample."""
    held: Workspace | None = st.session_state.get(_WORK)
    asked = st.query_params.get(PARAMETER)
    if held is not None and held.deleted:
        asked, held = asked or held.id, None
    if asked and not (held and asked in (held.id, _failure()[0])):
        return _open(asked)
    if held is None:
        return start_afresh()
    if not asked:
        st.session_state.pop(_FAILED, None)
    work = st.session_state[_WORK] = library().in_memory(held.id) or held
    if work.touched and asked != work.id:  # a change of page drops the address
        switch_to(work)
    return work


def scenario() -> Scenario:
    """This tab's own. It stands in the address, so that a reload keeps it too."""
    work = current()
    held = st.session_state.setdefault(_SCENARIOS, {})
    asked = st.query_params.get(SCENARIO_PARAMETER)
    found = work.scenario(asked) or work.scenario(held.get(work.id)) or work.current
    if held.get(work.id) != found.id or asked != _in_address(work, found):
        _hold(work, found)
    return found


def select(scenario: Scenario) -> None:
    work = current()
    if scenario in work.scenarios:
        _hold(work, scenario)
        work.select(scenario)


def open_new(
    instance: Instance, notes: Iterable[str] = (), values: Mapping[str, Any] | None = None
) -> Workspace:
    """Continue with new work and the same preferences. The old work stays at its own address."""
    work = library().create(instance, notes, after=current(), values=values)
    work.changed()
    return switch_to(work)


def start_afresh() -> Workspace:
    return switch_to(library().create(load_sample(DEFAULT_SAMPLE)))


def switch_to(work: Workspace) -> Workspace:
    st.session_state[_WORK] = work
    st.session_state.pop(_FAILED, None)
    if work.touched:
        st.session_state[_VISITED] = visited() | {work.id}
        # Also when it seems set: a link to the same page does not change the browser's address.
        st.query_params[PARAMETER] = work.id
    else:
        # Untouched work has no address, so a link to the first screen shares nothing.
        st.query_params.pop(PARAMETER, None)
        work.on_first_change = switch_to
    return work


def address() -> dict[str, str]:
    """The query parameters for a link to another page of the same work."""
    work = current()
    parameters = {PARAMETER: work.id, SCENARIO_PARAMETER: _in_address(work, scenario())}
    return {name: id for name, id in parameters.items() if id and work.touched}


def visited() -> frozenset[str]:
    """The ids of the saved work that this tab has had open."""
    return st.session_state.get(_VISITED, frozenset())


def address_problem() -> str:
    """Why the work that the address names is not the one shown, if it is not."""
    current()
    return _failure()[1]


def widget_key(name: str) -> str:
    """A key under which a widget forgets its state when the scenario or its data changes."""
    shown = scenario()
    return f"{name}-{shown.owner.id[:8]}{shown.id}-{shown.instance.fingerprint}"


def served_to_others() -> bool:
    return is_shared(st.get_option("server.address"), st.context.headers)


def _hold(work: Workspace, scenario: Scenario) -> None:
    st.session_state.setdefault(_SCENARIOS, {})[work.id] = scenario.id
    if id := _in_address(work, scenario):
        st.query_params[SCENARIO_PARAMETER] = id
    elif SCENARIO_PARAMETER in st.query_params:
        del st.query_params[SCENARIO_PARAMETER]


def _in_address(work: Workspace, scenario: Scenario) -> str | None:
    return scenario.id if len(work.scenarios) > 1 else None


def _open(id: str) -> Workspace:
    try:
        if work := library().open(id):
            return switch_to(work)
        problem = _NOT_FOUND
    except StoreError as error:
        problem = str(error)
    # The address stays, so that a reload tries it again.
    work = st.session_state[_WORK] = library().create(load_sample(DEFAULT_SAMPLE))
    st.session_state[_FAILED] = id, problem
    work.on_first_change = switch_to
    return work


def _failure() -> tuple[str, str]:
    return st.session_state.get(_FAILED, ("", ""))
