"""Fuels and vehicle presets: what a vehicle is taken to use when its planner gives no figures.

docs/outputs.md says where the figures come from, and which are assumptions.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from emvrp_core.model.instance import Instance, Vehicle
from emvrp_core.model.parts import Fuel
from emvrp_core.model.units import KG_PER_TONNE

# The prices are assumptions, used only where an instance has no money figures at all.
FUELS = {"diesel": Fuel("litres", 2.513, 1.60), "electric": Fuel("kWh", 0.207, 0.25)}
_VAN_LITRES_PER_TONNE = 2.6
# Assumption: an electric lorry stands to a diesel one as the largest vans do.
_KWH_PER_LITRE = 40 / 10.9


class VehiclePreset(NamedTuple):
    """It fits vehicles of up to `heaviest` kg gross. The weights are typical, and assumed."""

    name: str
    fuel: str
    heaviest: float
    curb_weight: float
    capacity: float
    use_empty: float
    use_full: float

    def applied_to(self, vehicle: Vehicle) -> Vehicle:
        """Its use, and not its weights. The instance must have the fuel."""
        use = {"use_empty": self.use_empty, "use_full": self.use_full}
        return replace(vehicle, fuel=vehicle.fuel or self.fuel, preset=self.name, **use)  # type: ignore[arg-type]


def _presets() -> Iterator[VehiclePreset]:
    for name, heaviest, curb, capacity, litres, kwh in (
        ("Small van", 1900, 1200, 600, 6.1, 19),
        ("Medium van", 2800, 1600, 1000, 7.5, 29),
        ("Large van", 3500, 2200, 1300, 10.9, 40),
    ):
        # The average is taken to be at half load, and load to weigh alike on either drive.
        swing = _VAN_LITRES_PER_TONNE * capacity / KG_PER_TONNE / 2 / litres
        for fuel, average in (("diesel", litres), ("electric", kwh)):
            empty, full = (round(average * (1 + side * swing), 2) for side in (-1, 1))
            yield VehiclePreset(f"{name}, {fuel}", fuel, heaviest, curb, capacity, empty, full)
    for name, heaviest, curb, capacity, empty, full in (
        ("Rigid lorry, 3.5 to 7.5 t", 7500, 4500, 3000, 18.1, 21.2),
        ("Rigid lorry, 7.5 to 17 t", 17000, 6500, 7500, 21.7, 27.8),
        ("Rigid lorry, over 17 t", 32000, 11000, 15000, 29.8, 42.8),
        ("Articulated lorry, to 33 t", 33000, 13000, 20000, 24.5, 36.5),
        ("Articulated lorry, over 33 t", 44000, 15000, 25000, 25.2, 41.6),
    ):
        for fuel, scale in (("diesel", 1.0), ("electric", _KWH_PER_LITRE)):
            use = round(empty * scale, 1), round(full * scale, 1)
            yield VehiclePreset(f"{name}, {fuel}", fuel, heaviest, curb, capacity, *use)


VEHICLE_PRESETS = {preset.name: preset for preset in _presets()}


def gross_weight(vehicle: Vehicle) -> float:
    return vehicle.gross_weight or vehicle.curb_weight + vehicle.capacity


def fitting_preset(instance: Instance, vehicle: Vehicle) -> VehiclePreset:
    """By its gross weight, and electric if its fuel is counted in kWh."""
    unit = instance.fuels[vehicle.fuel].unit if vehicle.fuel else "litres"
    fuel = "electric" if unit.lower() == "kwh" else "diesel"
    presets = [preset for preset in VEHICLE_PRESETS.values() if preset.fuel == fuel]
    return next((p for p in presets if gross_weight(vehicle) <= p.heaviest), presets[-1])


def with_estimate(instance: Instance, vehicle: Vehicle) -> Vehicle:
    """With a preset's use if it has none. Its fuel may then be one that only `FUELS` has."""
    if not instance.geographic or vehicle.bicycle:
        return vehicle
    if vehicle.use_empty is None and vehicle.use_full is None:
        return fitting_preset(instance, vehicle).applied_to(vehicle)
    return vehicle if vehicle.fuel else replace(vehicle, fuel="diesel")


def with_objective(instance: Instance, objective: str) -> Instance:
    """Estimates become the vehicles' own figures, where the objective could count them."""
    if objective == instance.objective:
        return instance
    fuels, fleet = dict(instance.fuels), list(instance.vehicles)
    for row, vehicle in enumerate(fleet if objective in ("co2", "money") else ()):
        estimated = with_estimate(instance, vehicle)
        if name := estimated.fuel:
            fuel = fuels.get(name) or replace(FUELS[name], price=0.0)
            if objective == "co2" or fuel.price:
                fleet[row], fuels[name] = estimated, fuel
    return replace(instance, objective=objective, fuels=fuels, vehicles=tuple(fleet))
