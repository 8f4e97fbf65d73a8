"""The warning that latitude and longitude look swapped, with the offer to swap them."""

from collections.abc import Callable, Collection

import streamlit as st

from emvrp_core.formats.sheets.records.plausibility import position_warnings, swapped_stops
from emvrp_core.model.instance import Instance
from emvrp_core.model.units import count_text
from emvrp_core.ui.data.wording import without_flags
from emvrp_core.ui.frame import shell

Swap = Callable[[Collection[str], Collection[str]], None]  # the ids of stops, and of depots


def offer_swap(instance: Instance, swap: Swap) -> None:
    for warning in without_flags(position_warnings(instance)):
        st.warning(shell.plain(warning), icon=":material/wrong_location:")
    ids = {stop.id for stop in swapped_stops(instance)}
    if not ids:
        return
    with st.container(horizontal=True):
        if st.button(f"Swap them for {count_text(len(ids), 'stop')}", icon=":material/swap_horiz:"):
            swap(ids, ())
            st.rerun()
        if len(ids) == len(instance.customers) and st.button("Swap them for the depots instead"):
            swap((), instance.depot_index)
            st.rerun()
