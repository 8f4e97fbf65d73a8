"""What driving costs. Every objective, and fuel too, has one form for each vehicle."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from emvrp_core.model.conflicts import has_money_figures
from emvrp_core.model.drive import Visits
from emvrp_core.model.fuel import FUELS, with_estimate
from emvrp_core.model.instance import Floats, Instance, Vehicle
from emvrp_core.model.parts import Fuel


class Rates(NamedTuple):
    """One entry per vehicle: for being used, per distance, per distance x load, per duration."""

    fixed: Floats
    distance: Floats
    carried: Floats
    duration: Floats

    def of_routes(self, visits: Visits) -> Floats:
        vehicle = visits.itinerary.vehicle
        return (
            self.fixed[vehicle]
            + self.distance[vehicle] * visits.per_route(visits.distance)
            + self.carried[vehicle] * visits.per_route(visits.distance * np.roll(visits.load, 1))
            + self.duration[vehicle] * visits.durations
        )


class FleetFuel(NamedTuple):
    """The fleet as its figures are shown: with estimates where the planner gave none."""

    vehicles: tuple[Vehicle, ...]
    fuels: tuple[Fuel | None, ...]
    assumed_prices: bool


def cost_rates(instance: Instance) -> Rates:
    return rates(instance, instance.objective)


@lru_cache(maxsize=16)
def rates(instance: Instance, figure: str) -> Rates:
    """For an objective or for "fuel". The instance's own objective counts no estimates."""
    if figure in ("energy", "distance", instance.objective):
        fleet = instance.vehicles
        fuels = tuple(instance.fuels.get(v.fuel or "") for v in fleet)
    else:
        fleet, fuels, _ = fleet_fuel(instance)
    rows = [_rates(v, fuel or Fuel(), figure) for v, fuel in zip(fleet, fuels, strict=True)]
    return Rates(*np.array(rows, dtype=float).T)


@lru_cache(maxsize=4)
def fleet_fuel(instance: Instance) -> FleetFuel:
    fleet = tuple(with_estimate(instance, vehicle) for vehicle in instance.vehicles)
    priced = has_money_figures(instance) or any(fuel.price for fuel in instance.fuels.values())
    assumed = instance.geographic and not priced
    usual_price = {fuel.unit: fuel.price for fuel in FUELS.values()}
    fuels = {name: replace(fuel, price=0.0) for name, fuel in FUELS.items()} | dict(instance.fuels)
    if assumed:
        fuels = {n: replace(f, price=usual_price.get(f.unit, 0.0)) for n, f in fuels.items()}
    return FleetFuel(fleet, tuple(fuels.get(v.fuel or "") for v in fleet), assumed)


def _rates(vehicle: Vehicle, fuel: Fuel, figure: str) -> tuple[float, float, float, float]:
    if figure in ("energy", "distance"):
        return (0.0, vehicle.curb_weight, 1.0, 0.0) if figure == "energy" else (0.0, 1.0, 0.0, 0.0)
    empty = vehicle.use_empty or 0.0
    for_load = 0.0 if vehicle.use_full is None else vehicle.use_full - empty
    per_unit = {"fuel": 1.0, "co2": fuel.co2, "money": fuel.price}[figure] / 100
    distance, carried = per_unit * empty, per_unit * for_load / (vehicle.capacity or 1.0)
    if figure != "money":
        return 0.0, distance, carried, 0.0
    return vehicle.fixed_cost, vehicle.cost_per_km + distance, carried, vehicle.cost_per_hour / 60
