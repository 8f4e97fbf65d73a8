"""All that most days do without, behind one line of the page."""

import streamlit as st

from emvrp_core.model.instance import Instance
from emvrp_core.ui.data.day_rules import show_day_rules
from emvrp_core.ui.data.fleet_figures import show_sizes, show_use_and_costs
from emvrp_core.ui.data.fuels import show_fuels
from emvrp_core.ui.data.traffic import show_traffic
from emvrp_core.ui.frame import shell


def show_settings(instance: Instance, editing: bool) -> None:
    panel = st.expander(
        "Rules, costs and traffic", icon=":material/rule:", key="data_settings", on_change="rerun"
    )
    if not panel.open:
        return
    parts = {
        "Rules": show_day_rules,
        "Fuel and costs": show_use_and_costs,
        "Prices": show_fuels,
        **({"Sizes": show_sizes} if instance.geographic else {}),
        "Traffic": show_traffic,
    }
    with panel:
        if editing:  # any change here would draw the tables anew, and lose what was typed
            st.caption("Save or discard your changes to the tables first.")
            return
        tabs = st.tabs(list(parts), key="data_settings_tab", on_change="rerun")
        for tab, show in zip(tabs, parts.values(), strict=True):
            if tab.open:
                with tab, shell.guard():
                    show(instance)
