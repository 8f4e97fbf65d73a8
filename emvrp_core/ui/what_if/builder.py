"""Putting a variant together, one change after another."""

from dataclasses import dataclass, field

import streamlit as st

from emvrp_core.analysis.changes import Change
from emvrp_core.analysis.variants import Variant
from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.what_if.forms import FORMS
from emvrp_core.ui.widgets.steadiness import steadiness_choice
from emvrp_core.workspace.planning.variants import try_variant
from emvrp_core.workspace.runs.run import new_id
from emvrp_core.workspace.scenario import Scenario
from emvrp_core.workspace.work import Workspace

_COMPOSITION = "what_if.composition"
_LONGEST_DEFAULT_NAME = 40


@dataclass
class _Composition:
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
        so_far = _composition_for(parent)
        _changes_so_far(so_far)
    with st.container():
        kind = st.pills("Change", list(FORMS), key=so_far.form_key, label_visibility="collapsed")
        key = f"{so_far.form_key}-{kind}"
        change = FORMS[kind](so_far.stages[-1].instance, key) if kind else None
    if kind is None and len(so_far.stages) == 1:
        st.caption("Choose a change. Your plans stay as they are.")
        return
    left, right = st.columns(2, gap="xsmall")
    name = left.text_input("Name of the variant", placeholder="Optional", key=f"{so_far.id}-name")
    with right:
        steadiness_choice(parent, "what-if")
    with st.container(horizontal=True):
        # Never disabled: the click that leaves the last field must count.
        tried = st.button("Try it", type="primary", key=f"{so_far.id}-try")
        added = kind and st.button("Add another change", key=f"{so_far.form_key}-add")
    if (tried or added) and kind and change is None:
        st.warning(
            f"*{kind}* is not filled in yet. Complete it, or click it again to leave it out."
        )
    elif tried or added:
        with shell.guard():
            if kind and change:
                _take(so_far, kind, change)
            if tried:
                del st.session_state[_COMPOSITION]
                with st.spinner(
                    f"Solving {shell.plain(parent.name)} first, to compare like with like"
                ):
                    try_variant(
                        work, parent, so_far.stages[-1], name.strip() or _default_name(so_far)
                    )
            st.rerun()


def _parent(work: Workspace) -> Scenario:
    if len(work.scenarios) == 1:
        return session.scenario()
    by_id = {scenario.id: scenario for scenario in work.scenarios}
    id = st.selectbox(
        "Starting from",
        list(by_id),
        work.scenarios.index(session.scenario()),
        lambda id: by_id[id].name,
        key=f"parent-{session.scenario().id}",
    )
    return by_id[id]


def _composition_for(parent: Scenario) -> _Composition:
    so_far = st.session_state.get(_COMPOSITION)
    if not (so_far and so_far.parent == parent.id and so_far.stages[0].instance is parent.instance):
        so_far = st.session_state[_COMPOSITION] = _Composition(
            parent.id, [Variant(parent.instance)]
        )
    return so_far


def _changes_so_far(so_far: _Composition) -> None:
    if len(so_far.stages) == 1:
        return
    variant = so_far.stages[-1]
    with st.container(horizontal=True, vertical_alignment="center", key="changes_so_far"):
        st.markdown(f"**{shell.plain(variant.summary)}**, and …", width="stretch")
        if st.button(
            "Take back", type="tertiary", icon=":material/undo:", key=f"{so_far.form_key}-x"
        ):
            del so_far.stages[-1], so_far.kinds[-1]
            so_far.form_key = new_id()
            st.rerun()
    for note in variant.notes:
        st.warning(shell.plain(note))


def _take(so_far: _Composition, kind: str, change: Change) -> None:
    with st.spinner("Making the change"):
        so_far.stages.append(so_far.stages[-1].then(change))
        so_far.kinds.append(kind)
        so_far.form_key = new_id()


def _default_name(so_far: _Composition) -> str:
    """The most telling one that fits a chart's legend."""
    kinds = ", ".join(dict.fromkeys(so_far.kinds)).capitalize()
    names = so_far.stages[-1].summary, kinds, f"{len(so_far.kinds)} changes"
    return next(name for name in names if len(name) <= _LONGEST_DEFAULT_NAME)
