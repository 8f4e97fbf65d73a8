"""The work behind the page's address. Pages keep nothing of value in Streamlit's own state."""

from collections.abc import Iterable

import streamlit as st

from emvrp_core.formats.samples import DEFAULT_SAMPLE, load_sample
from emvrp_core.model.instance import Instance
from emvrp_core.workspace.library import library
from emvrp_core.workspace.scenario import Scenario
from emvrp_core.workspace.sharing import is_shared
from emvrp_core.workspace.storage.database import StoreError
from emvrp_core.workspace.work import Workspace

PARAMETER = "work"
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
    return current().current


def open_new(instance: Instance, notes: Iterable[str] = ()) -> Workspace:
    """Continue with new work. The old work stays saved at its own address."""
    work = library().create(instance, notes)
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
    return {PARAMETER: work.id} if work.touched else {}


def visited() -> frozenset[str]:
    """The ids of the saved work that this tab has had open."""
    return st.session_state.get(_VISITED, frozenset())


def address_problem() -> str:
    """Why the work that the address names is not the one shown, if it is not."""
    current()
    return _failure()[1]


def widget_key(name: str) -> str:
    """A key under which a widget forgets its state when the scenario or its data changes."""
    work = current()
    return f"{name}-{work.id[:8]}{work.current.id}-{work.current.instance.fingerprint}"


def served_to_others() -> bool:
    return is_shared(st.get_option("server.address"), st.context.headers)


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
