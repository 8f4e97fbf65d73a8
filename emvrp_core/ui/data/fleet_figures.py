"""Presets, fuel use, costs and sizes, for several vehicles at once."""

from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from emvrp_core.analysis.fleet_edits import edited_fleet, preset_fleet
from emvrp_core.model.fields import FIELDS, Field
from emvrp_core.model.fuel import FUELS, VEHICLE_PRESETS, gross_weight
from emvrp_core.model.instance import Instance, Vehicle, label
from emvrp_core.model.rates import fleet_fuel
from emvrp_core.model.units import count_text, weight_text
from emvrp_core.ui.data.outcome import change_fleet
from emvrp_core.ui.frame import session, shell

_VEHICLE = FIELDS["vehicle"]
_USE = ("fuel", "use_empty", "use_full")
_COSTS = ("fixed_cost", "cost_per_km", "cost_per_hour")
_SIZES = ("gross_weight", "height", "width", "length", "bicycle")
_BOX_WIDTH = 158


def show_use_and_costs(instance: Instance) -> None:
    chosen = _choose_vehicles(instance, "costs")
    if instance.geographic:
        _offer_presets(instance, chosen)
    _form(instance, chosen, "costs", (*_USE, *_COSTS))
    fleet = fleet_fuel(instance)
    rows = [
        {
            "Vehicle": label(vehicle),
            "Fuel": vehicle.fuel,
            "Empty": vehicle.use_empty,
            "Full": vehicle.use_empty if vehicle.use_full is None else vehicle.use_full,
            "Per 100 km": fuel and fuel.unit,
            "Source": _source(vehicle),
            **{_title(instance, _VEHICLE[name]): getattr(vehicle, name) or None for name in _COSTS},
        }
        for vehicle, fuel in zip(fleet.vehicles, fleet.fuels, strict=True)
    ]
    st.dataframe(pd.DataFrame(rows).round({"Empty": 2, "Full": 2}), hide_index=True, placeholder="")


def show_sizes(instance: Instance) -> None:
    st.caption(
        "On real roads, these decide which bridges, tunnels and streets a vehicle may use."
        + ("" if instance.roads else " They take effect once you add roads below.")
    )
    _form(instance, _choose_vehicles(instance, "sizes"), "sizes", _SIZES)
    rows = [
        {"Vehicle": label(vehicle)}
        | {_title(instance, _VEHICLE[name]): getattr(vehicle, name) for name in _SIZES}
        | {_title(instance, _VEHICLE["gross_weight"]): gross_weight(vehicle)}
        for vehicle in instance.vehicles
    ]
    st.dataframe(rows, hide_index=True, placeholder="")


def _source(vehicle: Vehicle) -> str:
    if vehicle.preset:
        return f"Estimate: {vehicle.preset}"
    return "" if vehicle.use_empty is None and vehicle.use_full is None else "Your figures"


def _choose_vehicles(instance: Instance, purpose: str) -> Sequence[Vehicle]:
    labels = {vehicle.id: label(vehicle) for vehicle in instance.vehicles}
    ids = st.multiselect(
        "Vehicles to change",
        list(labels),
        format_func=labels.__getitem__,
        placeholder="All vehicles",
        key=f"vehicles-{purpose}-{hash(tuple(labels))}",
    )
    return [instance.vehicle(id) for id in ids] or instance.vehicles


def _offer_presets(instance: Instance, chosen: Sequence[Vehicle]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox(
            "Preset",
            list(VEHICLE_PRESETS),
            index=None,
            placeholder="A kind of van or lorry",
            help="Typical figures, which are marked as estimates until you enter your own.",
            width=320,
        )
        if not name:
            return
        preset = VEHICLE_PRESETS[name]
        weights = st.checkbox("With its weights", True)
        pressed = st.button(f"Apply to {count_text(len(chosen), 'vehicle')}")
    st.caption(
        f"{preset.use_empty:g} {FUELS[preset.fuel].unit} per 100 km empty, and {preset.use_full:g} "
        f"full. It weighs {weight_text(instance, preset.curb_weight)}, and carries "
        f"{weight_text(instance, preset.capacity)}."
    )
    if pressed:
        with shell.guard():
            change_fleet(preset_fleet(instance, {v.id for v in chosen}, preset, weights))
            st.rerun()


def _form(instance: Instance, chosen: Sequence[Vehicle], name: str, names: Sequence[str]) -> None:
    """A box shows what the chosen vehicles share. Only the boxes that were changed are saved."""
    key = session.widget_key(f"{name}-{hash(tuple(chosen))}")
    changed = {}
    with st.form(key, border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        for field in (_VEHICLE[name] for name in names):
            values = {getattr(vehicle, field.name) for vehicle in chosen}
            shared = next(iter(values)) if len(values) == 1 else field.default
            typed = _box(instance, field, shared, len(values) > 1, f"{key}-{field.name}")
            if typed != shared or (len(values) > 1 and typed is not field.default):
                changed[field.name] = typed
        saved = st.form_submit_button(f"Save for {count_text(len(chosen), 'vehicle')}")
    if saved and changed:
        with shell.guard():
            change_fleet(edited_fleet(instance, {v.id for v in chosen}, changed))
            st.rerun()


def _box(instance: Instance, field: Field, value: Any, differs: bool, key: str) -> Any:
    title = _title(instance, field, shell.plain)
    if field.kind == "flag":
        return st.checkbox(title, value, key=key, help=field.help)
    # Only a box that starts from None can be emptied again.
    if value != field.default:
        st.session_state.setdefault(key, value if field.kind == "reference" else float(value))
    common: dict[str, Any] = {
        "key": key,
        "placeholder": "Differs" if differs else " ",
        "help": field.help or None,
        "width": _BOX_WIDTH,
    }
    if field.kind == "reference":
        return st.selectbox(title, list({**instance.fuels, **FUELS}), None, **common)
    typed = st.number_input(title, value=None, step=0.1, format="%g", **common)
    return field.default if typed is None else typed


def _title(instance: Instance, field: Field, escape: Callable[[str], str] = str) -> str:
    unit = {"money": escape(instance.currency), "per 100 km": "/100 km"}.get(field.unit, field.unit)
    return f"{field.label} ({unit})" if unit else field.label
