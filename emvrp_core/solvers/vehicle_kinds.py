"""Interchangeable vehicles and their legs, as the two methods that prove fronts see them."""

from typing import NamedTuple

import numpy as np

from emvrp_core.model.arrays import closing_times, rule_columns
from emvrp_core.model.drive import LEEWAY, SLACK
from emvrp_core.model.instance import Floats, Instance, Vehicle, kind_of
from emvrp_core.model.legs import vehicle_legs


class KindLegs(NamedTuple):
    """Matrices over all places, with no way to a stop or an end that the vehicle may not take.

    An open end is a way of no length to every depot. `setup` is the time at the leg's target,
    and `end_deadline` the last moment to end at each depot.
    """

    distance: Floats
    duration: Floats
    setup: Floats
    end_deadline: Floats


def vehicle_kinds(instance: Instance) -> list[list[Vehicle]]:
    """Groups of interchangeable vehicles, none larger than a plan could use."""
    kinds: dict[Vehicle, list[Vehicle]] = {}
    for vehicle in instance.vehicles:
        kinds.setdefault(kind_of(vehicle), []).append(vehicle)
    return [vehicles[: len(instance.customers)] for vehicles in kinds.values()]


def soonest_departure(instance: Instance, vehicle: Vehicle) -> float:
    return float(max(vehicle.shift_start, instance.depot(vehicle.depot).opens))


def kind_legs(instance: Instance, vehicle: Vehicle) -> KindLegs:
    rows, depots = np.arange(len(instance.places)), len(instance.depots)
    legs = np.array(vehicle_legs(instance, vehicle, rows[:, None], rows))
    closes = closing_times(instance) + LEEWAY
    barred = [vehicle.end_depot not in (None, depot.id) for depot in instance.depots]
    if vehicle.open_end:
        legs[:, :, :depots], closes[:], barred = 0.0, np.inf, [False] * depots
    barred += [not set(stop.skills) <= set(vehicle.skills) for stop in instance.customers]
    legs[:, :, barred] = np.inf
    same_door = (legs[0] == 0) & (rows[:, None] >= depots)
    shift_end = np.inf if vehicle.shift_end is None else vehicle.shift_end + SLACK
    setup = rule_columns(instance).setup * ~same_door
    return KindLegs(legs[0], legs[1], setup, np.minimum(closes, shift_end))
