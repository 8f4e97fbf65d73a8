"""One kind of vehicle in one zone, rounded to levels of load and ticks of time, never upwards."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from emvrp_core.model.arrays import Ints
from emvrp_core.model.instance import Floats
from emvrp_core.solvers.exact.problem import ROUNDING, Stops, VehicleType
from emvrp_core.solvers.exact.zones import Zone

REVISIT = -1


class Resolution(NamedTuple):
    levels: int
    ticks: int
    neighbours: int


COARSE, FINE = Resolution(32, 32, 2), Resolution(128, 128, 3)


class LoadTimeLattice(NamedTuple):
    """A route's level is the sum of its stops' `size`. Ticks count from the start of the shift.

    `weight[level]` is the least that a unit of distance then costs, times the zone's weight.
    A memory has a bit for each of a stop's `neighbours`, set if that one has been visited.
    As in `VehicleType`, the last row of an array from `here` to `there` leaves the depot.
    """

    size: Ints
    weight: Floats
    may_end: NDArray[np.bool_]
    neighbours: Ints
    memory_after: Ints
    distance: Floats
    end_distance: Floats
    delivery_cost: Floats
    tick: float
    ticks_between: Ints
    first_tick: Ints
    last_tick: Ints
    late_cost: NDArray[np.float32]


def lattice_of(
    stops: Stops, vehicle: VehicleType, zone: Zone, horizon: float, resolution: Resolution
) -> LoadTimeLattice:
    """Times after `horizon` are not told apart."""
    levels, ticks, remembered = resolution
    if not zone.lateness_weight and np.isinf(vehicle.shift_end):
        ticks, remembered = 1, remembered + 2
    size, load, may_end = _load_levels(stops, vehicle, levels)
    closed = np.isinf(vehicle.distance) | np.eye(len(size) + 1, len(size), dtype=bool)
    distance = np.where(closed, 0.0, vehicle.distance)
    neighbours = _nearest(vehicle.distance[:-1], remembered)
    tick = max(horizon - vehicle.shift_start, 0.0) / ticks or 1.0

    def rounded(times: Floats) -> Ints:
        return np.floor(np.clip(times / tick, -1, ticks - 1)).astype(np.int64)

    end_distance = vehicle.end_distance[:-1].min(axis=1)
    ends = np.isfinite(end_distance)
    way_home = np.where(ends, stops.service + vehicle.end_duration[:-1].min(axis=1), 0.0)
    spare = vehicle.shift_end * (1 + ROUNDING) - vehicle.shift_start
    weight = zone.cost_weight * (
        vehicle.empty_rate + vehicle.load_rate * np.nan_to_num(load, posinf=0.0)
    )
    carried = 0.0 if vehicle.alone else _shortest_from_depot(vehicle)[:, None] + distance
    delivered = vehicle.load_rate * stops.delivery
    return LoadTimeLattice(
        size=size,
        weight=np.where(np.isinf(load), np.inf, weight),
        may_end=may_end,
        neighbours=neighbours,
        memory_after=np.where(closed[:, None, :], REVISIT, _memory_after(neighbours)),
        distance=distance,
        end_distance=np.where(ends, end_distance, 0.0),
        delivery_cost=np.where(closed, 0.0, zone.cost_weight * carried * delivered),
        tick=tick,
        ticks_between=rounded(np.append(stops.service, 0.0)[:, None] + vehicle.duration),
        first_tick=rounded(stops.earliest - vehicle.shift_start),
        last_tick=np.where(ends, rounded(spare - way_home), -1),
        late_cost=_late_cost(stops, zone, vehicle.shift_start + tick * np.arange(ticks)),
    )


def _load_levels(
    stops: Stops, vehicle: VehicleType, levels: int
) -> tuple[Ints, Floats, NDArray[np.bool_]]:
    """Each stop's size; for each level, the least load on board and whether a route may end."""
    quantity, delivery = stops.quantity, stops.delivery
    most = sum(min(column.sum(), vehicle.capacity) for column in (quantity, delivery))
    # Every stop climbs at least one level, so that the relaxed routes cannot circle for ever.
    share = np.minimum((quantity + delivery) / (most or 1.0), 1.0)
    size = np.maximum(np.rint(share * levels), 1).astype(np.int64)
    columns = np.array([quantity, delivery, quantity - delivery])
    least, greatest = _least_sums(size, columns), -_least_sums(size, -columns)
    fits = (least[:2] * (1 - ROUNDING) <= vehicle.capacity).all(axis=0)
    may_end = (greatest[0] >= vehicle.least_quantity) & (greatest[1] >= vehicle.least_delivery)
    load = least[0]
    if vehicle.alone:  # only then is it known which deliveries are on board
        load, may_end[:-1] = np.maximum(least[2] + delivery.sum(), 0.0), False
    top = np.flatnonzero(fits)[-1] + 1
    return size, np.where(fits, load, np.inf)[:top], may_end[:top]


def _least_sums(size: Ints, columns: Floats) -> Floats:
    """For each column and level, the least sum over a set of stops with that level."""
    sums = np.full((len(columns), size.sum() + 1), np.inf)
    sums[:, 0] = 0.0
    for step, values in zip(size, columns.T, strict=True):
        sums[:, step:] = np.minimum(sums[:, step:], sums[:, :-step] + values[:, None])
    return sums


def _nearest(distance: Floats, count: int) -> Ints:
    round_trip = distance + distance.T
    np.fill_diagonal(round_trip, -1.0)
    return np.argsort(round_trip, axis=1, kind="stable")[:, 1 : count + 1].copy()


def _memory_after(neighbours: Ints) -> Ints:
    """[here, memory, there]: the memory on reaching `there`, or REVISIT."""
    stops, count = neighbours.shape
    bits = np.arange(count)
    flags = np.arange(1 << count)[:, None] >> bits & 1
    visited = (1 << neighbours) @ flags.T | 1 << np.arange(stops)[:, None]
    after = (visited[:, :, None, None] >> neighbours & 1) @ (1 << bits)
    after = np.where(visited[:, :, None] >> np.arange(stops) & 1, REVISIT, after)
    return np.concatenate([after, np.zeros_like(after[:1])])


def _shortest_from_depot(vehicle: VehicleType) -> Floats:
    shortest = vehicle.distance[-1]
    for _ in shortest:
        shortest = np.minimum(shortest, (shortest[:, None] + vehicle.distance[:-1]).min(axis=0))
    return np.append(np.nan_to_num(shortest, posinf=0.0), 0.0)


def _late_cost(stops: Stops, zone: Zone, times: Floats) -> NDArray[np.float32]:
    overdue = np.maximum(0.0, times * (1 - ROUNDING) - stops.latest[:, None])
    lateness = stops.priority[:, None] * overdue
    barred = (lateness > zone.most_lateness) | (times * (1 - ROUNDING) > stops.deadline[:, None])
    cost = np.where(barred, np.inf, zone.lateness_weight * lateness)
    return cost.astype(np.float32)
