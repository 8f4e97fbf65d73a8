"""Putting a variant together, one change after another."""

from dataclasses import dataclass, field

import streamlit as st

from emvrp_core.analysis.changes import Change
from emvrp_core.analysis.variants import Variant
from emvrp_core.ui.frame import shell
from emvrp_core.ui.what_if.forms import FORMS
from emvrp_core.workspace.planning.variants import try_variant
from emvrp_core.workspace.runs.run import new_id
from emvrp_core.workspace.scenario import Scenario
from emvrp_core.workspace.work import Workspace

_DRAFT = "what_if.draft"
_LONGEST_DEFAULT_NAME = 40


@dataclass
class _Draft:
    """`stages` starts with the parent's data, and grows by one for each change that is made.

    A new `form_key` empties the form, so a double click cannot make the same change twice.
    """

    parent: str
    stages: list[Variant]
    kinds: list[str] = field(default_factory=list)
    id: str = field(default_factory=new_id)
    form_key: str = field(default_factory=new_id)


def show_builder(work: Workspace) -> None:
    with st.container():  # keeps the inputs below in place, whatever it holds
        st.subheader("New variant", anchor=False)
        parent = _parent(work)
        draft = _draft_for(parent)
        _changes_so_far(draft)
    with st.container():
        kind = st.pills("Change", list(FORMS), key=draft.form_key, label_visibility="collapsed")
        key = f"{draft.form_key}-{kind}"
        change = FORMS[kind](draft.stages[-1].instance, key) if kind else None
    if kind is None and len(draft.stages) == 1:
        st.caption("Choose a change. Your plans stay as they are.")
        return
    name = st.text_input("Name of the variant", placeholder="Optional", key=f"{draft.id}-name")
    with st.container(horizontal=True):
        # Never disabled: the click that leaves the last field must count.
        tried = st.button("Try it", type="primary", key=f"{draft.id}-try")
        added = kind and st.button("Add another change", key=f"{draft.form_key}-add")
    if (tried or added) and kind and change is None:
        st.warning(
            f"*{kind}* is not filled in yet. Complete it, or click it again to leave it out."
        )
    elif tried or added:
        with shell.guard():
            if kind and change:
                _take(draft, kind, change)
            if tried:
                del st.session_state[_DRAFT]
                try_variant(work, parent, draft.stages[-1], name.strip() or _default_name(draft))
            st.rerun()


def _parent(work: Workspace) -> Scenario:
    if len(work.scenarios) == 1:
        return work.current
    by_id = {scenario.id: scenario for scenario in work.scenarios}
    id = st.selectbox(
        "Starting from",
        list(by_id),
        work.scenarios.index(work.current),
        lambda id: by_id[id].name,
        key=f"parent-{work.current.id}",
    )
    return by_id[id]


def _draft_for(parent: Scenario) -> _Draft:
    draft = st.session_state.get(_DRAFT)
    if not (draft and draft.parent == parent.id and draft.stages[0].instance is parent.instance):
        draft = st.session_state[_DRAFT] = _Draft(parent.id, [Variant(parent.instance)])
    return draft


def _changes_so_far(draft: _Draft) -> None:
    if len(draft.stages) == 1:
        return
    variant = draft.stages[-1]
    with st.container(horizontal=True, vertical_alignment="center", key="changes_so_far"):
        st.markdown(f"**{shell.plain(variant.summary)}**, and …", width="stretch")
        if st.button(
            "Take back", type="tertiary", icon=":material/undo:", key=f"{draft.form_key}-x"
        ):
            del draft.stages[-1], draft.kinds[-1]
            draft.form_key = new_id()
            st.rerun()
    for note in variant.notes:
        st.warning(shell.plain(note))


def _take(draft: _Draft, kind: str, change: Change) -> None:
    with st.spinner("Making the change"):
        draft.stages.append(draft.stages[-1].then(change))
        draft.kinds.append(kind)
        draft.form_key = new_id()


def _default_name(draft: _Draft) -> str:
    """The most telling one that fits a chart's legend."""
    kinds = ", ".join(dict.fromkeys(draft.kinds)).capitalize()
    names = draft.stages[-1].summary, kinds, f"{len(draft.kinds)} changes"
    return next(name for name in names if len(name) <= _LONGEST_DEFAULT_NAME)
