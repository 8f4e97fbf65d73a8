"""Renaming and deleting a work or a scenario."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from emvrp_core.ui.frame import shell
from emvrp_core.workspace.scenario import LONGEST_NAME
from emvrp_core.workspace.storage.database import StoreError


def rename_form(key: str, name: str, rename: Callable[[str], None]) -> None:
    with st.form(f"name-{key}", border=False, width=340):
        typed = st.text_input("Name", name, max_chars=LONGEST_NAME, key=f"name-{key}-{name}")
        if st.form_submit_button("Save name"):
            attempt(partial(rename, typed))


def confirm_delete(key: str, what: str, delete: Callable[[], None]) -> None:
    st.caption(f"Deleting {what} removes its plans too, and cannot be undone.", width=340)
    if st.button("Delete for good", key=f"confirm-{key}", icon=":material/delete:"):
        attempt(delete)


def attempt(action: Callable[[], None]) -> None:
    """Redraw the page if the action succeeds, and say why if it does not."""
    with shell.guard():
        try:
            action()
        except StoreError as error:
            st.error(shell.plain(str(error)), icon=":material/error:")
        else:
            st.rerun()
