"""Data without a file of one's own: the template, the samples, and made-up data."""

from dataclasses import replace

import streamlit as st

from emvrp_core.formats.samples import load_sample, sample_names
from emvrp_core.formats.sheets.writing.instance_workbook import WORKBOOK_MIME, template_workbook
from emvrp_core.generate.blueprint import LAYOUTS, RULES, WORK, Blueprint
from emvrp_core.generate.synthetic import generate
from emvrp_core.model.instance import Instance
from emvrp_core.model.validation import MAX_CUSTOMERS, MAX_DEPOTS, MAX_VEHICLES
from emvrp_core.ui.data.outcome import open_as_new
from emvrp_core.ui.data.upload import clear_upload
from emvrp_core.ui.frame import shell
from emvrp_core.ui.widgets.briefing import size_text

_WORK_LABELS = {"collection": "Pickups", "delivery": "Deliveries", "both": "Both"}


def show_sources() -> None:
    with st.container(horizontal=True, width="content"):
        st.download_button(
            "Download the template",
            template_workbook(),
            "emvrp-template.xlsx",
            WORKBOOK_MIME,
            icon=":material/table_view:",
            on_click="ignore",
        )
        if st.button("Open a sample", icon=":material/folder_open:"):
            _samples()
        if st.button("Generate data", icon=":material/casino:"):
            _generator()


@st.dialog("Open a sample", width="medium")
def _samples() -> None:
    st.caption("All samples are made up. Your current work stays under Saved work.")
    for name in sample_names():
        sample = load_sample(name)
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            with st.container(gap=None):
                st.markdown(f"**{shell.plain(sample.name)}**")
                where = "on a map" if sample.geographic else "on a plane, without units"
                st.caption(f"{size_text(sample)} · {where}")
            if st.button("Open", key=f"sample-{name}"):
                _open(sample)


@st.dialog("Generate data", width="medium")
def _generator() -> None:
    st.caption("Made-up stops, which always fit their fleet. The same choices give the same data.")
    with st.container(horizontal=True):
        stops = st.number_input("Stops", 1, MAX_CUSTOMERS, 60)
        depots = st.number_input("Depots", 1, MAX_DEPOTS, 2)
        vehicles = st.number_input("Vehicles", 1, MAX_VEHICLES, None, placeholder="To suit")
    with st.container(horizontal=True):
        layout = st.selectbox("Layout", LAYOUTS, LAYOUTS.index("mixed"), format_func=str.title)
        work = st.selectbox("Work", WORK, format_func=_WORK_LABELS.__getitem__)
        window = st.number_input(
            "Window width", 0, value=None, step=15, placeholder="To suit", help="Minutes on a map."
        )
    rules = st.multiselect("Rules", RULES, format_func=RULES.__getitem__, placeholder="None")
    centre = _centre()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        seed = st.number_input(
            "Seed", 0, value=0, help="Another seed gives other stops.", width=160
        )
        shifts = st.checkbox("Early and late shifts")
    if st.button("Generate", type="primary"):
        with shell.guard(), st.spinner("Generating"):
            blueprint = Blueprint(
                stops,
                depots,
                vehicles,
                layout,
                window,
                seed,
                centre,
                work=work,
                shifts=shifts,
                rules=tuple(rules),
            )
            _open(generate(blueprint))


def _centre() -> tuple[float, float] | None:
    if st.radio("Where", ["Around a place", "On a plane"], horizontal=True) == "On a plane":
        return None
    with st.container(horizontal=True):
        return (
            st.number_input("Latitude", -90.0, 90.0, 52.48, format="%.4f"),
            st.number_input("Longitude", -180.0, 180.0, -1.9, format="%.4f"),
        )


def _open(instance: Instance) -> None:
    clear_upload()
    open_as_new(replace(instance, just_in_time=True) if instance.geographic else instance)
    st.rerun()
