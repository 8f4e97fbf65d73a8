"""The instance as the kernels read it. Stops count from 0, and a set of them is a bit mask."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from emvrp_core.model.arrays import ANY_DEPOT, Ints, PlaceColumns, fleet_columns, place_columns
from emvrp_core.model.drive import SLACK
from emvrp_core.model.instance import Floats, Instance, Vehicle
from emvrp_core.model.legs import legs

# Covers the rounding of sums that are taken in another order than the evaluator's.
ROUNDING = 1e-12


# The columns without the rows of the depots.
Stops = PlaceColumns


class VehicleType(NamedTuple):
    """One kind of vehicle. Row i of a matrix leaves stop i, and the last row leaves its depot.

    The columns of `distance` and `duration` are the stops; those of `end_distance` and
    `end_duration` are the depots, with no way to those where it may not end. What the other
    vehicles cannot carry, it must: `least_quantity` and `least_delivery`, or all if `alone`.
    """

    distance: Floats
    duration: Floats
    end_distance: Floats
    end_duration: Floats
    capacity: float
    curb_weight: float
    shift_start: float
    shift_end: float
    least_quantity: float
    least_delivery: float
    alone: bool


@dataclass(frozen=True)
class ProofProblem:
    """`kinds[k]` lists the interchangeable vehicles that `types[k]` describes."""

    instance: Instance
    stops: Stops
    kinds: Sequence[Sequence[Vehicle]]
    types: Sequence[VehicleType]

    @property
    def size(self) -> int:
        return len(self.instance.customers)

    @property
    def counts(self) -> Ints:
        return np.array([len(vehicles) for vehicles in self.kinds], dtype=np.int64)


def kind_of(vehicle: Vehicle) -> Vehicle:
    return replace(vehicle, id="", name="")


def vehicle_kinds(instance: Instance) -> list[list[Vehicle]]:
    """Groups of interchangeable vehicles, none larger than a plan could use."""
    kinds: dict[Vehicle, list[Vehicle]] = {}
    for vehicle in instance.vehicles:
        kinds.setdefault(kind_of(vehicle), []).append(vehicle)
    return [vehicles[: len(instance.customers)] for vehicles in kinds.values()]


def problem_of(instance: Instance) -> ProofProblem:
    places, depots = place_columns(instance), len(instance.depots)
    stops = Stops(*(column[depots:].copy() for column in places))
    kinds = vehicle_kinds(instance)
    types = [_vehicle_type(instance, stops, vehicles[0]) for vehicles in kinds]
    return ProofProblem(instance, stops, kinds, types)


def _vehicle_type(instance: Instance, stops: Stops, vehicle: Vehicle) -> VehicleType:
    fleet, row = fleet_columns(instance), instance.vehicle_index[vehicle.id]
    depots = np.arange(len(instance.depots))
    customers = np.arange(len(instance.depots), len(instance.places))
    origins = np.append(customers, fleet.depot[row])[:, None]
    barred = (fleet.end_depot[row] != ANY_DEPOT) & (depots != fleet.end_depot[row])
    inward = [np.ascontiguousarray(matrix) for matrix in legs(instance, origins, customers)]
    homeward = [np.where(barred, np.inf, matrix) for matrix in legs(instance, origins, depots)]
    others = np.delete(fleet.capacity + SLACK, row).sum()
    return VehicleType(
        distance=inward[0],
        duration=inward[1],
        end_distance=homeward[0],
        end_duration=homeward[1],
        capacity=float(fleet.capacity[row] + SLACK),
        curb_weight=float(fleet.curb_weight[row]),
        shift_start=float(fleet.shift_start[row]),
        shift_end=float(fleet.shift_end[row] + SLACK),
        least_quantity=float(stops.quantity.sum() * (1 - ROUNDING) - others),
        least_delivery=float(stops.delivery.sum() * (1 - ROUNDING) - others),
        alone=len(instance.vehicles) == 1,
    )
