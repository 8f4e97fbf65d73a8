"""The fuels with their prices and CO₂, and the currency."""

from collections.abc import Mapping
from dataclasses import replace

import streamlit as st

from emvrp_core.analysis.fleet_edits import fuels_for
from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.formats.sheets.records.fuels import read_fuel_table
from emvrp_core.formats.sheets.records.reader import Context, Reader
from emvrp_core.formats.sheets.writing.exact_cells import exact_text
from emvrp_core.model.fields import FIELDS
from emvrp_core.model.instance import Instance
from emvrp_core.model.parts import Fuel
from emvrp_core.model.rates import fleet_fuel
from emvrp_core.ui.data.entry_table import Rows, settings_table
from emvrp_core.ui.data.outcome import change_current
from emvrp_core.ui.frame import session, shell

_CURRENCY = FIELDS["instance"]["currency"]


def show_fuels(instance: Instance) -> None:
    fleet = fleet_fuel(instance)
    fuels = fuels_for(instance, fleet.vehicles)
    rows = Rows(
        ["id", "unit", "co2", "price"],
        [[exact_text(name), f.unit, f.co2, f.price or ""] for name, f in fuels.items()],
    )
    st.caption("The price, and the kg of CO₂, of one litre or kWh. Add other fuels at the bottom.")
    typed = settings_table("fuels", rows, instance.geographic)
    used = dict.fromkeys(vehicle.fuel for vehicle in fleet.vehicles if vehicle.fuel)
    unpriced = shell.plain(" and ".join(name for name in used if not fuels[name].price))
    if unpriced and fleet.assumed_prices:
        st.caption(f"Until you enter a price for {unpriced}, plans show an assumed one.")
    elif unpriced:
        st.warning(f"There is no price for {unpriced}, so the cost of plans leaves it out.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        currency = st.text_input(
            _CURRENCY.label,
            instance.currency,
            max_chars=4,
            key=session.widget_key(f"currency-{instance.currency}"),
            help=_CURRENCY.help,
            width=110,
        )
        saved = st.button("Save the prices", type="primary" if typed else "secondary")
    if saved:
        kept = _read(typed, instance) if typed else instance.fuels
        change_current(replace(instance, fuels=kept, currency=currency.strip()))
        st.rerun()


def _read(table: Table, instance: Instance) -> Mapping[str, Fuel]:
    context = Context(exact=True, geographic=instance.geographic)
    read_fuel_table(Reader(table, context))
    fuels: Mapping[str, Fuel] = context.settings["fuels"]
    for name in sorted({v.fuel for v in instance.vehicles if v.fuel and v.fuel not in fuels}):
        text = f"vehicles run on {name}. Keep its row, or change their fuel first."
        context.findings.problem(table.grid.source, text)
    context.findings.refuse()
    return fuels
