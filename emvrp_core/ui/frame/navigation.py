"""The pages, and the ways between them. All keep the address of the work."""

from contextlib import nullcontext

import streamlit as st

from emvrp_core.ui.frame import session

PAGES = {
    "Plan": "app.py",
    "Data": "pages/data.py",
    "Today": "pages/today.py",
    "What if": "pages/what_if.py",
    "Adjust": "pages/adjust.py",
    "Compare": "pages/compare.py",
    "Saved work": "pages/saved_work.py",
    "Experiments": "pages/experiments.py",
}


def link(title: str, label: str | None = None, icon: str | None = None) -> None:
    st.page_link(PAGES[title], label=label or title, icon=icon, query_params=session.address())


def go(title: str) -> None:
    st.switch_page(PAGES[title], query_params=session.address())


def navigation_bar(current: str) -> None:
    with st.container(key="navigation", horizontal=True, vertical_alignment="center", gap=None):
        st.html('<span class="brand">emvrp</span>', width="content")
        for title in PAGES:
            marked = title == current
            with st.container(key="current_page", width="content") if marked else nullcontext():
                link(title)
