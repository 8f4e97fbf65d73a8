"""The efficient routes of one kind of vehicle, by labelling over sets of stops."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from emvrp_core.model.arrays import Ints
from emvrp_core.model.drive import LEEWAY
from emvrp_core.model.instance import Floats
from emvrp_core.model.plan import Route
from emvrp_core.model.timetable import timetabled
from emvrp_core.solvers.compiled import inline_kernel, lean_kernel
from emvrp_core.solvers.exact.completion import Completion, finishing_cost
from emvrp_core.solvers.exact.effort import CHUNK, Effort, GaveUp
from emvrp_core.solvers.exact.labels import (
    ROOT,
    Future,
    Label,
    LabelPool,
    new_pool,
    offer,
    steps_to,
)
from emvrp_core.solvers.exact.problem import ROUNDING, ProofProblem, Stops, VehicleType
from emvrp_core.solvers.exact.zones import Zone

# A label's state is its last stop, or this once it has reached a depot.
_ENDED = -1


class RouteQuery(NamedTuple):
    """Asks for the routes whose cost in `zone`, less their stops' prices, is at most `ceiling`."""

    stops: Stops
    vehicle: VehicleType
    zone: Zone
    prices: Floats
    bounds: Completion
    ceiling: float


class Routes(NamedTuple):
    """A row of `steps` holds the end depot, the stops from last to first, and then -1."""

    served: Ints
    cost: Floats
    lateness: Floats
    net_cost: Floats
    steps: NDArray[np.int16]


class _Totals(NamedTuple):
    """Sums over the stops that a label has served, and over the others."""

    visits: int
    level: int
    price: float
    quantity: float
    delivery: float
    priority_left: float
    delivery_left: float


def find_routes(query: RouteQuery, effort: Effort, beam: int | None = None) -> Routes:
    """All that the query asks for; or, extending only the `beam` best labels a layer, some."""
    size = len(query.prices)
    pool = new_pool(effort.most_labels if beam is None else (beam * size + 2) * (size + 1))
    parents, ended = np.array([ROOT], dtype=np.int64), []
    while len(parents):
        first = pool.used[0]
        _extend_layer(pool, parents, query, effort)
        layer = pool.labels[first : pool.used[0]]
        alive, done = layer["alive"] == 1, layer["state"] == _ENDED
        ended.append(first + np.flatnonzero(alive & done))
        parents = first + np.flatnonzero(alive & ~done)
        if beam is not None and len(parents) > beam:
            parents = parents[np.argpartition(pool.labels["bound"][parents], beam)[:beam]]
    ends = np.concatenate(ended)
    if len(ends) > effort.most_routes:
        raise GaveUp
    columns = (pool.labels[name][ends] for name in ("served", "cost", "lateness", "bound"))
    served, cost, lateness, net_cost = columns
    steps = steps_to(pool.labels, ends, size + 1).astype(np.int16)
    return Routes(served, cost, lateness, net_cost, steps)


def plan_of(problem: ProofProblem, kinds: list[int], steps: list[list[int]]) -> list[Route]:
    """Give each row of `Routes.steps` to an idle vehicle of its kind."""
    instance, idle = problem.instance, [iter(vehicles) for vehicles in problem.kinds]
    routes = []
    for kind, (end_depot, *backwards) in zip(kinds, steps, strict=True):
        stops = tuple(instance.customers[stop].id for stop in reversed(backwards) if stop >= 0)
        vehicle = next(idle[kind])
        end = None if vehicle.open_end else instance.depots[end_depot].id
        routes.append(Route(vehicle.id, stops, end))
    routes.sort(key=lambda route: instance.vehicle_index[route.vehicle])
    return timetabled(instance, routes)


def _extend_layer(pool: LabelPool, parents: Ints, query: RouteQuery, effort: Effort) -> None:
    children = len(query.prices) + 1
    for first in range(0, len(parents), CHUNK // children):
        chunk = parents[first : first + CHUNK // children]
        effort.spend(len(chunk) * children)
        if pool.used[0] + len(chunk) * children >= len(pool.labels):
            raise GaveUp
        _extend(pool, chunk, query)


@lean_kernel
def _extend(pool: LabelPool, parents: Ints, query: RouteQuery) -> None:
    labels, stops, vehicle, zone = pool.labels, query.stops, query.vehicle, query.zone
    size = len(query.prices)
    for number in parents:
        parent = labels[number]
        totals = _totals(parent.served, stops, query.prices, query.bounds.size)
        here, clock, so_far = parent.state, parent.departure, parent.cost
        if number == ROOT:
            here, clock, so_far = size, vehicle.shift_start, vehicle.fixed_cost
        else:
            _end(pool, number, query, totals)
        if totals.visits >= vehicle.max_stops:
            continue
        for stop in range(size):
            leg, delivery = vehicle.distance[here, stop], stops.delivery[stop]
            level = totals.level + query.bounds.size[stop]
            if parent.served >> stop & 1 or leg == np.inf or level >= len(query.bounds.table):
                continue
            peak_load = max(parent.peak_load + delivery, totals.quantity + stops.quantity[stop])
            arrival, distance = clock + vehicle.duration[here, stop], parent.distance + leg
            if arrival > stops.deadline[stop] or distance > vehicle.max_distance:
                continue
            cost = so_far + leg * (vehicle.empty_rate + vehicle.load_rate * totals.quantity)
            cost += vehicle.load_rate * delivery * distance
            overdue = max(0.0, arrival - stops.latest[stop])
            lateness = parent.lateness + stops.priority[stop] * overdue
            if peak_load > vehicle.capacity or not _within(zone, cost, lateness):
                continue
            bound = _weighted(zone, cost, lateness) - totals.price - query.prices[stop]
            if vehicle.alone:
                undelivered = vehicle.load_rate * (totals.delivery_left - delivery)
                bound += zone.cost_weight * distance * undelivered
            elapsed = arrival - vehicle.shift_start
            bound += finishing_cost(query.bounds, parent.served, level, stop, elapsed)
            handling = stops.service[stop] + vehicle.setup[here, stop]
            departure = _service_start(stops, stop, arrival) + handling
            if bound > query.ceiling or departure > vehicle.shift_end:
                continue
            candidate = labels[pool.used[0]]
            candidate.served, candidate.state = parent.served | 1 << stop, stop
            candidate.cost, candidate.lateness, candidate.bound = cost, lateness, bound
            candidate.departure, candidate.distance = departure, distance
            candidate.peak_load = peak_load
            candidate.parent, candidate.step = number, stop
            offer(pool, _future(totals, vehicle))


@inline_kernel
def _service_start(stops: Stops, stop: int, arrival: float) -> float:
    start = max(arrival, stops.earliest[stop])
    for period in range(stops.closed.shape[1]):
        if stops.closed[stop, period, 0] + LEEWAY < start:
            start = max(start, stops.closed[stop, period, 1])
    return start


@inline_kernel
def _end(pool: LabelPool, number: int, query: RouteQuery, totals: _Totals) -> None:
    """Offer the label's route, ended at the nearest depot that it can reach in time."""
    vehicle, parent = query.vehicle, pool.labels[number]
    if (
        (vehicle.alone and totals.visits < len(query.prices))
        or totals.quantity < vehicle.least_quantity
        or totals.delivery < vehicle.least_delivery
    ):
        return
    leg, end_depot = np.inf, 0
    for depot in range(vehicle.end_distance.shape[1]):
        arrival = parent.departure + vehicle.end_duration[parent.state, depot]
        in_time = arrival <= vehicle.end_deadline[depot]
        if in_time and vehicle.end_distance[parent.state, depot] < leg:
            leg, end_depot = vehicle.end_distance[parent.state, depot], depot
    if leg == np.inf or parent.distance + leg > vehicle.max_distance:
        return
    cost = parent.cost + leg * (vehicle.empty_rate + vehicle.load_rate * totals.quantity)
    net_cost = _weighted(query.zone, cost, parent.lateness) - totals.price
    if net_cost <= query.ceiling and _within(query.zone, cost, parent.lateness):
        candidate: Label = pool.labels[pool.used[0]]
        candidate.served, candidate.state = parent.served, _ENDED
        candidate.cost, candidate.lateness, candidate.bound = cost, parent.lateness, net_cost
        candidate.departure = candidate.distance = candidate.peak_load = 0.0
        candidate.parent, candidate.step = number, end_depot
        offer(pool, Future(0.0, 0.0, 0.0))


@inline_kernel
def _totals(served: int, stops: Stops, prices: Floats, size: Ints) -> _Totals:
    visits = level = 0
    price = quantity = delivery = priority_left = delivery_left = 0.0
    for stop in range(len(prices)):
        if served >> stop & 1:
            visits += 1
            level += size[stop]
            price += prices[stop]
            quantity += stops.quantity[stop]
            delivery += stops.delivery[stop]
        else:
            priority_left += stops.priority[stop] if stops.latest[stop] < np.inf else 0.0
            delivery_left += stops.delivery[stop]
    return _Totals(visits, level, price, quantity, delivery, priority_left, delivery_left)


@inline_kernel
def _future(totals: _Totals, vehicle: VehicleType) -> Future:
    # A delay of d makes each later stop at most d later, unless times are strict.
    lateness_per_delay = np.inf if vehicle.strict_times else totals.priority_left
    # Whatever is delivered later has been on board all the way.
    carrying = vehicle.load_rate * totals.delivery_left
    cost_per_distance = carrying if vehicle.max_distance == np.inf else np.inf
    harmless_peak = vehicle.capacity - totals.delivery_left * (1 + ROUNDING)
    return Future(lateness_per_delay, cost_per_distance, harmless_peak)


@inline_kernel
def _weighted(zone: Zone, cost: float, lateness: float) -> float:
    return zone.cost_weight * cost + zone.lateness_weight * lateness


@inline_kernel
def _within(zone: Zone, cost: float, lateness: float) -> bool:
    return cost <= zone.most_cost and lateness <= zone.most_lateness
