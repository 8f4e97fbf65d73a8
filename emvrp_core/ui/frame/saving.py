"""What every page says about saving, and the short list of recent work."""

import time

import streamlit as st

from emvrp_core.model.units import count_text
from emvrp_core.ui.frame import session
from emvrp_core.ui.frame.messages import plain
from emvrp_core.ui.frame.navigation import PAGES
from emvrp_core.ui.frame.unsaved_edits import unsaved_edits_reminder
from emvrp_core.workspace.library import library
from emvrp_core.workspace.runs.warm_up import warm_up
from emvrp_core.workspace.storage import manifest
from emvrp_core.workspace.storage.database import StoreError
from emvrp_core.workspace.storage.project_file import project_name, write_project
from emvrp_core.workspace.storage.store import SavedWork
from emvrp_core.workspace.work import Workspace

RECENT_SHOWN = 4
_LONGEST_LINK = 32
_PROJECT, _MADE_UNASKED_BYTES = "saved_work.project", 12_000_000
_WARM_UP_NOTE = (
    '<div role="status" style="position: fixed; left: 1rem; bottom: 1rem; z-index: 100; '
    "padding: 0.4rem 0.9rem; border-radius: 1rem; background: #1d2a2e; color: white; "
    'font-size: 0.85rem; pointer-events: none">'
    "Preparing the solver for this computer. This happens once; you can carry on.</div>"
)


def notices(page: str) -> None:
    """One container whatever it holds, so that a message does not remount the page below it."""
    work = session.current()
    work.jobs.get_ready()
    with st.container(key="notices"):
        if problem := work.problem or _damage():
            _not_saved(work, problem)
        elif problem := session.address_problem():
            text = f"{plain(problem)} The sample is shown instead."
            st.warning(text, icon=":material/link_off:")
        if page != "Data":
            unsaved_edits_reminder()
        if warm_up.compiling:
            _warm_up_note()


def recent_work() -> None:
    try:
        entries = other_work()[:RECENT_SHOWN]
    except StoreError:
        return  # the Saved work page says why
    if entries and not session.served_to_others():
        with st.container(key="recent_work", gap="xsmall"):
            st.markdown("**Recent work**")
            for entry in entries:
                name = entry.name[:_LONGEST_LINK] + "…" * (len(entry.name) > _LONGEST_LINK)
                label = f"{plain(name)} :gray[· {entry.summary} · {ago(entry.updated)}]"
                address = {session.PARAMETER: entry.id}
                st.page_link(
                    PAGES["Plan"], label=label, icon=":material/history:", query_params=address
                )


def other_work() -> list[SavedWork]:
    """On a shared server, only the work that this very tab has had open."""
    current = session.current().id
    among = session.visited() if session.served_to_others() else None
    return [entry for entry in library().entries(among) if entry.id != current]


def project_download(work: Workspace, key: str) -> None:
    """The file is made beforehand: Streamlit can drop one made on demand before it is fetched."""
    version, parts = manifest.describe(work)
    made_for, data = st.session_state.get(_PROJECT, (None, b""))
    if made_for != version:
        large = sum(getattr(part, "nbytes", 0) for part in parts.values()) > _MADE_UNASKED_BYTES
        if large and not st.button("Prepare project file", key=f"{key}_prepare"):
            return
        st.session_state[_PROJECT] = version, (data := write_project(work))
    st.download_button(
        "Download project file",
        data,
        project_name(work.name),
        "application/zip",
        key=key,
        on_click="ignore",
        icon=":material/download:",
    )


def ago(moment: float) -> str:
    """Unlike a clock time, this is right in every visitor's time zone."""
    seconds = time.time() - moment
    for unit, length in (("day", 86400), ("hour", 3600), ("minute", 60)):
        if (count := int(seconds // length)) > 0:
            return f"{count_text(count, unit)} ago"
    return "just now"


def _damage() -> str:
    try:
        library().database.check()
    except StoreError as error:
        return str(error)
    return ""


def _not_saved(work: Workspace, problem: str) -> None:
    st.error(
        f"**Your changes are not being saved.** {plain(problem)} You can carry on, and "
        "download a project file to keep what you do.",
        icon=":material/sync_problem:",
    )
    with st.container(horizontal=True):
        project_download(work, "rescue_download")
        if work.deleted_elsewhere:
            st.button("Keep it after all", on_click=library().save_anew, args=(work,))
        else:
            st.button("Try saving again", on_click=library().save_again)
        if library().database.damaged and not session.served_to_others():
            st.button(
                "Start a new file",
                on_click=_start_new_store,
                help="The damaged file stays in its folder, under another name.",
            )


def _start_new_store() -> None:
    try:
        kept = library().start_new_store()
    except StoreError as error:
        st.toast(plain(str(error)), duration="long")
    else:
        st.toast(f"The damaged file is kept as {plain(kept.name)}.", duration="long")


@st.fragment(run_every=2)
def _warm_up_note() -> None:
    if warm_up.compiling:
        st.html(_WARM_UP_NOTE)
