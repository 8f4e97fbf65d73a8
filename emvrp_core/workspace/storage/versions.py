"""The versions of the manifest, and the way from each to the next."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from emvrp_core.model.instance import Instance, Vehicle
from emvrp_core.model.parts import Fuel
from emvrp_core.model.units import KG_PER_TONNE
from emvrp_core.workspace.scenario import Scenario

FORMAT, VERSION = "emvrp-project", 2
# By unit: the fuel, and the use per tonne-km that version 1 offered until the planner changed it.
_VERSION_1_FUELS = {"litres": ("diesel", 0.03), "kWh": ("electric", 0.09)}


class NewerPart(Exception):
    """A part is in a version of its format that this emvrp does not know yet."""


def upgraded(document: Any) -> Any:
    return _from_version_1(document) if document["version"] == 1 else document


def _from_version_1(document: Any) -> Any:
    """It had no ids for runs and rounds, and nothing passed from one round to the next."""

    def round(entry: Any, id: str) -> Any:
        runs = [
            {**run, "id": f"{id}-{number}", "parameters": {}, "constraints": {}}
            for number, run in enumerate(entry["runs"])
        ]
        return {**entry, "id": id, "runs": runs, "earlier": [], "picked_before": None}

    def scenario(entry: Any) -> Any:
        return {
            **entry,
            "rounds": [round(each, f"{entry['id']}-{n}") for n, each in enumerate(entry["rounds"])],
            "matrices": {kind: entry[kind] for kind in ("distances", "durations") if entry[kind]},
            "large_values": {},
        }

    scenarios = [scenario(entry) for entry in document["scenarios"]]
    return {**document, "scenarios": scenarios, "values": {}, "preferences": {}}


def adopt_fuel_factors(scenario: Scenario) -> None:
    """Version 1 had one set of factors beside the instance. They become the fleet's own figures.

    Factors that make no valid instance stay where they were.
    """
    with suppress(TypeError, ValueError, LookupError, OverflowError):
        scenario.instance = _with_factors(scenario.instance, scenario.values["fuel"])
        scenario.values = {key: value for key, value in scenario.values.items() if key != "fuel"}


def _with_factors(instance: Instance, factors: Any) -> Instance:
    name, offered = _VERSION_1_FUELS[factors["unit"]]
    per_kg = 100 * factors["per_tonne_km"] / KG_PER_TONNE  # for 100 km

    def with_use(vehicle: Vehicle) -> Vehicle:
        if factors["per_tonne_km"] == offered:  # a preset is nearer the truth
            return replace(vehicle, fuel=name)
        empty, full = vehicle.curb_weight, vehicle.curb_weight + vehicle.capacity
        return replace(vehicle, fuel=name, use_empty=per_kg * empty, use_full=per_kg * full)

    return replace(
        instance,
        fuels={name: Fuel(factors["unit"], factors["co2_per_unit"], factors["price_per_unit"])},
        currency=factors["currency"],
        vehicles=tuple(map(with_use, instance.vehicles)),
    )
