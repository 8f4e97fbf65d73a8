"""The frame around every page, and all that a page needs of it."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files

import streamlit as st

from emvrp_core.ui.frame import saving
from emvrp_core.ui.frame.messages import guard, plain, show_problems
from emvrp_core.ui.frame.navigation import PAGES, go, link, navigation_bar
from emvrp_core.ui.frame.remembered import tracking_widgets

__all__ = ["PAGES", "go", "guard", "heading", "link", "page", "plain", "show_problems"]

_STYLE = files("emvrp_core.ui.frame").joinpath("shell.css").read_text("utf-8")
_ICON = files("emvrp_core.ui.frame").joinpath("icon.svg").read_text("utf-8")


@contextmanager
def page(title: str) -> Iterator[None]:
    st.set_page_config(page_title=f"{title} · emvrp", page_icon=_ICON, layout="wide")
    st.html(f"<style>{_STYLE}</style>")
    with guard():
        navigation_bar(title)
        saving.notices(title)
    with tracking_widgets(), guard():
        yield


def heading(title: str, purpose: str) -> None:
    with st.container(gap=None):
        st.header(title, anchor=False)
        st.caption(purpose)
