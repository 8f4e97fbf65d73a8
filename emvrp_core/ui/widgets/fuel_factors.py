"""The factors that turn energy into estimates of fuel, CO2 and money."""

from dataclasses import asdict, replace
from functools import partial

import streamlit as st

from emvrp_core.model.fuel import DIESEL, PRESETS, FuelFactors
from emvrp_core.ui.frame import session
from emvrp_core.ui.frame.remembered import showing


def saved_factors() -> FuelFactors:
    saved = session.scenario().get("fuel")
    return FuelFactors(**saved) if saved else DIESEL


def edit_factors() -> None:
    factors = saved_factors()
    st.caption(
        "Fuel, CO₂ and cost are estimates, in proportion to tonne-km. "
        "Enter your fleet's own figures; the order of the plans stays the same."
    )
    drive = next(name for name, preset in PRESETS.items() if preset.unit == factors.unit)
    st.segmented_control(
        "Drive",
        list(PRESETS),
        required=True,
        **showing("fuel_preset", drive, lambda name: _save(PRESETS[name])),
    )
    one = factors.unit.removesuffix("s")
    row = st.container(horizontal=True)
    for field, title in (
        ("per_tonne_km", f"{factors.unit.replace('litres', 'Litres')} per tonne-km"),
        ("co2_per_unit", f"kg of CO₂ per {one}"),
        ("price_per_unit", f"Price per {one}"),
    ):
        widget = showing(f"fuel_{field}", getattr(factors, field), partial(_change, field))
        row.number_input(title, 0.0, step=0.01, format="%g", **widget)
    currency = showing("fuel_currency", factors.currency, partial(_change, "currency"))
    row.text_input("Currency", max_chars=4, width=80, **currency)


def _change(field: str, value: object) -> None:
    _save(replace(saved_factors(), **{field: value}))  # type: ignore[arg-type]


def _save(factors: FuelFactors) -> None:
    session.scenario().put("fuel", asdict(factors))
