"""What was typed into the Data page's tables and is not saved yet. It outlives a change of page."""

from dataclasses import dataclass, field

import streamlit as st

from emvrp_core.formats.sheets.files.grid import Cell
from emvrp_core.ui.frame import session
from emvrp_core.ui.frame.navigation import link
from emvrp_core.workspace.runs.run import new_id

_DRAFT = "data.draft"
_ASK_BEFORE_CLOSING = """<script>
window.onbeforeunload = (event) => {
  if (document.querySelector(".st-key-unsaved_edits")) event.preventDefault();
};
</script>"""


@dataclass
class UnsavedEdits:
    """By kind of table, the rows as last `typed`, and those that its widget `started` from."""

    typed: dict[str, list[list[Cell]]] = field(default_factory=dict)
    started: dict[str, list[list[Cell]]] = field(default_factory=dict)
    id: str = field(default_factory=new_id)


def current_draft() -> UnsavedEdits:
    return st.session_state.setdefault(session.widget_key(_DRAFT), UnsavedEdits())


def discard_draft() -> None:
    st.session_state.pop(session.widget_key(_DRAFT), None)


def ask_before_closing() -> None:
    """The browser asks before a reload too, for as long as this is on the page."""
    with st.container(key="unsaved_edits"):
        st.html(_ASK_BEFORE_CLOSING, unsafe_allow_javascript=True)


def draft_reminder() -> None:
    if not current_draft().typed:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(
            "Your changes to the data are not saved yet, so plans do not use them.",
            icon=":material/edit_note:",
        )
        link("Data", "Back to your changes", ":material/arrow_forward:")
        ask_before_closing()
