"""Rename, delete, download and reopen work."""

import streamlit as st

from emvrp_core.ui.frame import shell
from emvrp_core.ui.saved_work.other_work import show_other_work, show_project_upload
from emvrp_core.ui.saved_work.this_work import show_this_work

with shell.page("Saved work"):
    shell.heading("Saved work", "Your scenarios, runs and chosen plans are saved as you work.")
    this, other = st.columns([11, 9], gap="large")
    with this:
        show_this_work()
    with other:
        show_project_upload()
        show_other_work()
