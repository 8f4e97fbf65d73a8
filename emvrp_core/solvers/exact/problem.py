"""The instance as the kernels read it. Stops count from 0, and a set of them is a bit mask."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from emvrp_core.model.arrays import Ints, deadlines, fleet_columns, place_columns, rule_columns
from emvrp_core.model.drive import LEEWAY, SLACK
from emvrp_core.model.instance import Floats, Instance, Vehicle
from emvrp_core.model.rates import cost_rates
from emvrp_core.solvers.vehicle_kinds import kind_legs, soonest_departure, vehicle_kinds

# Covers the rounding of sums that are taken in another order than the evaluator's.
ROUNDING = 1e-12


class Stops(NamedTuple):
    """`deadline` is the hard limit on arriving; `closed` is as in `RuleColumns`."""

    quantity: Floats
    delivery: Floats
    earliest: Floats
    latest: Floats
    service: Floats
    priority: Floats
    deadline: Floats
    closed: Floats


class VehicleType(NamedTuple):
    """One kind of vehicle. Row i of a matrix leaves stop i, and the last row leaves its depot.

    The columns of `distance`, `duration` and `setup` are the stops; those of `end_distance`,
    `end_duration` and `end_deadline` are the depots. A leg costs its length times `empty_rate`
    plus `load_rate` times the load. What the other vehicles cannot carry, it must:
    `least_quantity` and `least_delivery`, or all if `alone`. With `strict_times`, a delay can
    break a rule or grow on the way.
    """

    distance: Floats
    duration: Floats
    setup: Floats
    end_distance: Floats
    end_duration: Floats
    end_deadline: Floats
    capacity: float
    fixed_cost: float
    empty_rate: float
    load_rate: float
    shift_start: float
    shift_end: float
    max_distance: float
    max_stops: int
    least_quantity: float
    least_delivery: float
    alone: bool
    strict_times: bool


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


def problem_of(instance: Instance) -> ProofProblem:
    places, depots = place_columns(instance)._asdict(), len(instance.depots)
    places |= {"deadline": deadlines(instance) + LEEWAY, "closed": rule_columns(instance).closed}
    stops = Stops(*(places[name][depots:].copy() for name in Stops._fields))
    kinds = vehicle_kinds(instance)
    types = [_vehicle_type(instance, stops, vehicles[0]) for vehicles in kinds]
    return ProofProblem(instance, stops, kinds, types)


def _vehicle_type(instance: Instance, stops: Stops, vehicle: Vehicle) -> VehicleType:
    fleet, rates = fleet_columns(instance), cost_rates(instance)
    row, depots = instance.vehicle_index[vehicle.id], len(instance.depots)
    origins = [*range(depots, len(instance.places)), fleet.depot[row]]
    legs = kind_legs(instance, vehicle)
    distance, duration, setup = (np.ascontiguousarray(m[origins, depots:]) for m in legs[:3])
    end_distance, end_duration = (np.ascontiguousarray(m[origins, :depots]) for m in legs[:2])
    others = np.delete(fleet.capacity + SLACK, row).sum()
    limits = np.concatenate([legs.end_deadline, stops.deadline])
    return VehicleType(
        distance=distance,
        duration=duration,
        setup=setup,
        end_distance=end_distance,
        end_duration=end_duration,
        end_deadline=legs.end_deadline,
        capacity=float(fleet.capacity[row] + SLACK),
        fixed_cost=float(rates.fixed[row]),
        empty_rate=float(rates.distance[row]),
        load_rate=float(rates.carried[row]),
        shift_start=soonest_departure(instance, vehicle),
        shift_end=float(legs.end_deadline.max()),
        max_distance=np.inf if vehicle.max_distance is None else vehicle.max_distance + LEEWAY,
        max_stops=len(stops.service) if vehicle.max_stops is None else int(vehicle.max_stops),
        least_quantity=float(stops.quantity.sum() * (1 - ROUNDING) - others),
        least_delivery=float(stops.delivery.sum() * (1 - ROUNDING) - others),
        alone=len(instance.vehicles) == 1,
        strict_times=bool(np.isfinite(limits).any() or stops.closed.size),
    )
