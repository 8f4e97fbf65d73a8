"""What was typed into the Data page's tables and is not saved yet. It outlives a change of page."""

from dataclasses import dataclass, field

import streamlit as st

from emvrp_core.formats.sheets.files.grid import Cell
from emvrp_core.ui.frame import session
from emvrp_core.ui.frame.navigation import link
from emvrp_core.workspace.runs.run import new_id

_EDITS = "data.edits"
_ASK_BEFORE_CLOSING = """<script>
window.onbeforeunload = (event) => {
  if (document.querySelector(".st-key-unsaved_edits")) event.preventDefault();
};
</script>"""


@dataclass
class TableEdits:
    """The rows that a widget `started` from, and as last `typed`; None while they are untouched.

    `restarted` says that the widget's own rows already hold earlier edits.
    """

    fields: list[str]
    started: list[list[Cell]]
    typed: list[list[Cell]] | None = None
    restarted: bool = False
    key: str = field(default_factory=lambda: f"table-{new_id()}")

    @property
    def touched(self) -> bool:
        widget = st.session_state.get(self.key)
        if widget is None:
            return self.restarted or self.typed is not None
        return self.restarted or any(widget.values())


@dataclass
class UnsavedEdits:
    """By the table's name. `added` are the empty columns that the user has asked for."""

    tables: dict[str, TableEdits] = field(default_factory=dict)
    added: dict[str, list[str]] = field(default_factory=dict)

    @property
    def touched(self) -> bool:
        return any(table.touched for table in self.tables.values())

    def clear(self) -> None:
        self.tables.clear()
        self.added.clear()


def current_edits() -> UnsavedEdits:
    """Those for other data are kept only if they hold something, as each has a copy of its rows."""
    key, held = session.widget_key(_EDITS), st.session_state.get(_EDITS, {})
    held = st.session_state[_EDITS] = {k: e for k, e in held.items() if k == key or e.touched}
    return held.setdefault(key, UnsavedEdits())


def has_unsaved_edits() -> bool:
    return current_edits().touched


def ask_before_closing() -> None:
    """The browser asks before a reload too, for as long as this is on the page."""
    with st.container(key="unsaved_edits"):
        st.html(_ASK_BEFORE_CLOSING, unsafe_allow_javascript=True)


def unsaved_edits_reminder() -> None:
    if not has_unsaved_edits():
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(
            "Your changes to the data are not saved yet, so plans do not use them.",
            icon=":material/edit_note:",
        )
        link("Data", "Back to your changes", ":material/arrow_forward:")
        ask_before_closing()
