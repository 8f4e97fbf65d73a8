"""The rest of the Saved work page: opening a project file, and the list of all saved work."""

from functools import partial

import streamlit as st

from emvrp_core.ui.frame import session
from emvrp_core.ui.frame.navigation import PAGES
from emvrp_core.ui.frame.saving import ago, other_work
from emvrp_core.ui.saved_work.this_work import row
from emvrp_core.ui.widgets.work_forms import attempt, confirm_delete, rename_form
from emvrp_core.workspace.library import library
from emvrp_core.workspace.storage.database import StoreError
from emvrp_core.workspace.storage.project_file import ENDING
from emvrp_core.workspace.storage.store import SavedWork

LISTED_AT_ONCE = 12


def show_project_upload() -> None:
    st.subheader("Open a project file", anchor=False)
    upload = st.file_uploader(
        f"A file ending in {ENDING}. It becomes new work, and replaces nothing.",
        key=f"project_upload-{session.current().id}",
    )
    if upload is not None:
        attempt(partial(_open_project, upload.getvalue(), upload.name))


def show_other_work() -> None:
    shared = session.served_to_others()
    try:
        entries = other_work()
    except StoreError:
        return  # the notice at the top of the page says why
    if shared:
        st.caption(
            "This dashboard is shared, so saved work is not listed. Use your bookmarks or "
            "project files."
        )
    if entries or not shared:
        st.subheader("Earlier in this tab" if shared else "Other work", anchor=False)
    if not entries and not shared:
        st.caption("Nothing else is saved yet.")
    if len(entries) > LISTED_AT_ONCE:
        entries = _narrowed(entries)
    for entry in entries:
        _row(entry)


def _open_project(data: bytes, name: str) -> None:
    session.switch_to(library().import_project(data, name))


def _narrowed(entries: list[SavedWork]) -> list[SavedWork]:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        words = st.text_input("Find by name").casefold().split()
        found = [entry for entry in entries if all(w in entry.name.casefold() for w in words)]
        pages = max(1, -(-len(found) // LISTED_AT_ONCE))
        page = st.number_input(f"Page (of {pages})", 1, pages, width=130)
    if not found:
        st.caption("No saved work has such a name.")
    return found[(page - 1) * LISTED_AT_ONCE :][:LISTED_AT_ONCE]


def _row(entry: SavedWork) -> None:
    with row(entry.id, entry.name, [ago(entry.updated), entry.summary]):
        if st.button("Open", key=f"open-{entry.id}"):
            st.switch_page(PAGES["Plan"], query_params={session.PARAMETER: entry.id})
        with st.popover("More", key=f"more-{entry.id}-{entry.name}"):
            rename_form(entry.id, entry.name, partial(_rename, entry.id))
            confirm_delete(entry.id, "this work", partial(library().delete, entry.id))


def _rename(id: str, name: str) -> None:
    if work := library().open(id):
        work.rename(name)
        if work.problem:
            raise StoreError(work.problem)
