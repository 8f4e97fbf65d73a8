"""Changes to several vehicles at once, as the Data page offers them."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any

from emvrp_core.model.fuel import FUELS, VEHICLE_PRESETS, VehiclePreset, with_objective
from emvrp_core.model.instance import Instance, Vehicle
from emvrp_core.model.parts import EU_BREAK, Fuel


def with_eu_break(instance: Instance, wanted: bool) -> Instance:
    """Other breaks stay."""
    fleet = (
        replace(v, breaks=(*(b for b in v.breaks if b != EU_BREAK), *[EU_BREAK] * wanted))
        for v in instance.vehicles
    )
    return replace(instance, vehicles=tuple(fleet))


def with_trips(instance: Instance, trips: int) -> Instance:
    """A vehicle with nowhere to reload does so at its own depot."""

    def allowed(vehicle: Vehicle) -> Vehicle:
        if trips == 1 and not vehicle.end_empty and set(vehicle.reload_depots) <= {vehicle.depot}:
            return replace(vehicle, reload_depots=(), max_trips=None)
        return replace(
            vehicle, reload_depots=vehicle.reload_depots or (vehicle.depot,), max_trips=trips
        )

    return replace(instance, vehicles=tuple(map(allowed, instance.vehicles)))


def most_trips(vehicle: Vehicle) -> int | None:
    """None for no limit."""
    return vehicle.max_trips if vehicle.reload_depots else 1


def preset_fleet(
    instance: Instance, ids: Collection[str], preset: VehiclePreset, weights: bool
) -> list[Vehicle]:
    def changed(vehicle: Vehicle) -> Vehicle:
        if weights:
            vehicle = replace(
                vehicle, curb_weight=preset.curb_weight, capacity=preset.capacity, gross_weight=None
            )
        return _with_use_of(preset, vehicle, instance)

    return [changed(vehicle) if vehicle.id in ids else vehicle for vehicle in instance.vehicles]


def edited_fleet(
    instance: Instance, ids: Collection[str], values: Mapping[str, Any]
) -> list[Vehicle]:
    fleet = (replace(v, **values) if v.id in ids else v for v in instance.vehicles)
    return with_presets_in_step(instance, fleet)


def with_presets_in_step(before: Instance, fleet: Iterable[Vehicle]) -> list[Vehicle]:
    """A newly named preset gives its use; a use that was typed over is no estimate any more."""

    def in_step(new: Vehicle) -> Vehicle:
        old = before.vehicle(new.id) if new.id in before.vehicle_index else None
        preset = VEHICLE_PRESETS.get(new.preset)
        if old and (old.preset, _use(old), old.fuel) == (new.preset, _use(new), new.fuel):
            return new
        untyped = _use(new) == (None, None) or (old and _use(old) == _use(new))
        if preset and old and new.fuel != old.fuel and new.preset == old.preset and untyped:
            return _refuelled(new, preset, before)
        if preset and (untyped or _use(new) == (preset.use_empty, preset.use_full)):
            return _with_use_of(preset, new, before)
        return replace(new, preset="")

    return [in_step(vehicle) for vehicle in fleet]


def fuels_for(instance: Instance, fleet: Iterable[Vehicle]) -> dict[str, Fuel]:
    """The instance's fuels, used or not, and the standard ones that this fleet needs besides."""
    needed = {vehicle.fuel for vehicle in fleet} - instance.fuels.keys()
    added = {name: replace(fuel, price=0.0) for name, fuel in FUELS.items() if name in needed}
    return {**instance.fuels, **added}


def with_estimates_counted(instance: Instance) -> Instance:
    """Else a vehicle added without figures would look free to a search for CO₂ or money."""
    unknown = any(v.use_empty is None and v.use_full is None for v in instance.vehicles)
    if not unknown or instance.objective not in ("co2", "money"):
        return instance
    return with_objective(replace(instance, objective="energy"), instance.objective)


def _with_use_of(preset: VehiclePreset, vehicle: Vehicle, instance: Instance) -> Vehicle:
    """The vehicle keeps its own fuel, such as HVO, if that is counted in the preset's unit."""
    fits = _counted_alike(instance, vehicle.fuel, preset)
    return preset.applied_to(vehicle if fits else replace(vehicle, fuel=None))


def _refuelled(vehicle: Vehicle, preset: VehiclePreset, instance: Instance) -> Vehicle:
    """An estimate in litres is none in kWh, so it goes, and one that fits is made as usual."""
    if _counted_alike(instance, vehicle.fuel, preset):
        return vehicle
    return replace(vehicle, preset="", use_empty=None, use_full=None)


def _counted_alike(instance: Instance, name: str | None, preset: VehiclePreset) -> bool:
    fuel = {**FUELS, **instance.fuels}.get(name or "")
    return fuel is not None and fuel.unit.lower() == FUELS[preset.fuel].unit.lower()


def _use(vehicle: Vehicle) -> tuple[float | None, float | None]:
    return vehicle.use_empty, vehicle.use_full
