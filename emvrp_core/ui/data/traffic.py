"""The periods of the day in which driving is slower."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.formats.sheets.records.reader import Context, Reader
from emvrp_core.formats.sheets.records.traffic import read_traffic
from emvrp_core.formats.sheets.writing.instance_grids import traffic_rows
from emvrp_core.model.instance import Instance
from emvrp_core.model.parts import TrafficPeriod
from emvrp_core.ui.data.entry_table import Rows, settings_table
from emvrp_core.ui.data.outcome import change_current
from emvrp_core.ui.data.wording import as_settled

EXAMPLE_RUSH_HOURS = (TrafficPeriod(420, 570, 1.4), TrafficPeriod(960, 1110, 1.4))


def show_traffic(instance: Instance) -> None:
    if instance.traffic == EXAMPLE_RUSH_HOURS:
        st.info("These rush hours are an example, not measurements. Type your own over them.")
    st.caption("Slower periods of the day, such as rush hours. 1.4 makes 10 minutes of driving 14.")
    rows = Rows(["earliest", "latest", "slowdown"], traffic_rows(instance)[1:])
    if typed := settings_table("traffic", rows, instance.geographic):
        if st.button("Save the traffic", type="primary"):
            _save(instance, *_read(typed, instance))
    elif instance.traffic:
        if st.button("Plan without traffic"):
            _save(instance, ())
    elif instance.geographic and st.button("Fill in an example of rush hours"):
        _save(instance, EXAMPLE_RUSH_HOURS)


def _read(table: Table, instance: Instance) -> tuple[Sequence[TrafficPeriod], Sequence[str]]:
    context = Context(geographic=instance.geographic)
    periods = read_traffic(Reader(table, context))
    context.findings.refuse()
    return periods, as_settled(context.findings.notes, context.findings.guesses.values())


def _save(instance: Instance, periods: Sequence[TrafficPeriod], notes: Sequence[str] = ()) -> None:
    change_current(replace(instance, traffic=tuple(periods)), notes)
    st.rerun()
