"""What is traded against lateness, and the factors of the fuels. Both belong to the instance."""

from dataclasses import replace
from functools import partial

import streamlit as st

from emvrp_core.model.fuel import FUELS, with_objective
from emvrp_core.model.instance import Instance
from emvrp_core.model.parts import Fuel
from emvrp_core.model.rates import fleet_fuel
from emvrp_core.ui.frame import shell
from emvrp_core.ui.frame.remembered import showing
from emvrp_core.ui.widgets.method import chosen_settings
from emvrp_core.workspace.scenario import Scenario

_OBJECTIVES = {"energy": "Energy", "distance": "Distance", "co2": "CO₂", "money": "Money"}
_ABOUT = {
    "energy": "Distance times the weight moved, as in the paper.",
    "distance": "The length of all routes together.",
    "co2": "Each vehicle's fuel, which grows with its load, times that fuel's CO₂.",
    "money": "Fuel, and each vehicle's cost per day, km and hour.",
}
_LARGEST_FACTOR = 1e9


def objective_form(scenario: Scenario) -> None:
    instance = scenario.instance
    st.segmented_control(
        "Trade against lateness",
        list(_OBJECTIVES),
        format_func=_OBJECTIVES.__getitem__,
        required=True,
        disabled=scenario.running,
        **showing(
            "objective",
            instance.objective,
            lambda objective: _use(scenario, with_objective(scenario.instance, objective)),
        ),
    )
    st.caption(_ABOUT[instance.objective])


def fuels_form(scenario: Scenario) -> None:
    """A row for each fuel that the fleet uses. An assumed price stays in its box's background."""
    instance = scenario.instance
    for name, shown in _fuels_in_use(instance).items():
        own, one = _own(instance, name), shell.plain(shown.unit.removesuffix("s"))
        title = shell.plain(name[:1].upper() + name[1:])
        with st.container(horizontal=True):
            st.number_input(
                f"{title}: price per {one}",
                0.0,
                max(_LARGEST_FACTOR, own.price),
                value=None,
                step=0.01,
                format="%g",
                placeholder=f"{shown.price:.2f}, assumed" if shown.price else "None",
                **showing(
                    f"price_{name}",
                    float(own.price) or None,
                    partial(_set, scenario, name, "price"),
                ),
            )
            st.number_input(
                f"{title}: kg of CO₂ per {one}",
                0.0,
                max(_LARGEST_FACTOR, own.co2),
                step=0.01,
                format="%g",
                **showing(f"co2_{name}", float(own.co2), partial(_set, scenario, name, "co2")),
            )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input(
            "Currency",
            max_chars=8,
            width=110,
            **showing(
                "currency",
                instance.currency,
                lambda sign: _use(scenario, replace(scenario.instance, currency=sign.strip())),
            ),
        )
        shell.link("Data", "Each vehicle's fuel use and costs", ":material/local_shipping:")


def _fuels_in_use(instance: Instance) -> dict[str, Fuel]:
    fleet = fleet_fuel(instance)
    pairs = zip(fleet.vehicles, fleet.fuels, strict=True)
    return {vehicle.fuel: fuel for vehicle, fuel in pairs if vehicle.fuel and fuel}


def _own(instance: Instance, name: str) -> Fuel:
    return instance.fuels.get(name) or replace(FUELS[name], price=0.0)


def _set(scenario: Scenario, name: str, factor: str, value: float | None) -> None:
    instance = scenario.instance
    fuel = replace(_own(instance, name), **{factor: value or 0.0})  # type: ignore[arg-type]
    changed = replace(instance, fuels={**instance.fuels, name: fuel}, objective="energy")
    # A fuel that now has a price starts to count for the vehicles whose use is an estimate.
    _use(scenario, with_objective(changed, instance.objective))


def _use(scenario: Scenario, instance: Instance) -> None:
    """If that outdates the plans in view, new ones are found from them."""
    had_plans = bool(scenario.fronts)
    scenario.replace_instance(instance)
    if had_plans and not scenario.fronts:
        scenario.start(*chosen_settings(scenario))
