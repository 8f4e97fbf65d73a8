"""Load, check and edit the stops, depots and vehicles."""

import streamlit as st

from emvrp_core.ui.data.current import show_current
from emvrp_core.ui.data.new_day import ask_for_orders
from emvrp_core.ui.data.outcome import show_news
from emvrp_core.ui.data.review import show_review
from emvrp_core.ui.data.sources import show_sources
from emvrp_core.ui.data.uploader import show_uploader
from emvrp_core.ui.frame import session, shell
from emvrp_core.ui.frame.unsaved_edits import has_unsaved_edits

with shell.page("Data"):
    with st.container(horizontal=True, vertical_alignment="center"):
        shell.heading("Data", "Your stops, depots and vehicles.")
        show_sources()
    upload = show_uploader(disabled=has_unsaved_edits())
    show_news()
    if upload and upload.files:
        show_review(upload, session.scenario().instance)
    elif upload and upload.new_day:
        ask_for_orders()
    else:
        show_current(session.scenario())
