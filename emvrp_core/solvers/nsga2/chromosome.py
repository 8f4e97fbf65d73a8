"""The three-part chromosome, as one row of integers: counts, order and ends.

`counts` says how many customers each vehicle serves, `order` lists the customers route after
route, and `ends` gives each vehicle's end depot. Customers and depots count from 0.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from emvrp_core.model.arrays import fleet_columns, place_columns
from emvrp_core.model.instance import Floats, Instance
from emvrp_core.model.plan import Route
from emvrp_core.solvers.compiled import kernel

Genes = NDArray[np.int32]


class Tables(NamedTuple):
    """What the operators need to know of an instance. Amounts are per customer."""

    depots: int
    quantity: Floats
    delivery: Floats
    capacity: Floats
    end_depot: NDArray[np.int64]


def tables_of(instance: Instance) -> Tables:
    depots, places, fleet = len(instance.depots), place_columns(instance), fleet_columns(instance)
    amounts = places.quantity[depots:], places.delivery[depots:]
    return Tables(depots, *amounts, fleet.capacity, fleet.end_depot)


def length_of(instance: Instance) -> int:
    return len(instance.customers) + 2 * len(instance.vehicles)


@kernel
def parts(genes: Genes, vehicles: int) -> tuple[Genes, Genes, Genes]:
    """Views of the counts, the order and the ends."""
    return genes[:vehicles], genes[vehicles:-vehicles], genes[-vehicles:]


@kernel
def route_of(genes: Genes, vehicles: int, vehicle: int) -> Genes:
    """A view of one vehicle's customers."""
    first = vehicles + genes[:vehicle].sum()
    return genes[first : first + genes[vehicle]]


@kernel
def owners(genes: Genes, vehicles: int) -> Genes:
    """Each customer's vehicle."""
    counts, order, _ = parts(genes, vehicles)
    owner, position = np.empty_like(order), 0
    for vehicle in range(vehicles):
        for _step in range(counts[vehicle]):
            owner[order[position]] = vehicle
            position += 1
    return owner


@kernel
def arrange(genes: Genes, vehicles: int, owner: Genes, sequence: Genes) -> None:
    """Write counts and order, so that each vehicle visits its customers as in `sequence`."""
    counts, order, _ = parts(genes, vehicles)
    counts[:] = 0
    for vehicle in owner:
        counts[vehicle] += 1
    filled = np.zeros(vehicles, np.int32)
    for vehicle in range(1, vehicles):
        filled[vehicle] = filled[vehicle - 1] + counts[vehicle - 1]
    for customer in sequence:
        order[filled[owner[customer]]] = customer
        filled[owner[customer]] += 1


def decode(instance: Instance, genes: Genes) -> tuple[Route, ...]:
    counts, order, ends = (part.tolist() for part in parts(genes, len(instance.vehicles)))
    stops, first, routes = [instance.customers[number].id for number in order], 0, []
    for vehicle, count, end in zip(instance.vehicles, counts, ends, strict=True):
        if count:
            visited = tuple(stops[first : first + count])
            end_depot = None if vehicle.open_end else instance.depots[end].id
            routes.append(Route(vehicle.id, visited, end_depot))
        first += count
    return tuple(routes)


def encode(instance: Instance, routes: Sequence[Route]) -> Genes:
    """The chromosome of routes that serve every customer once. Idle vehicles end at home."""
    given = {route.vehicle: route for route in routes if route.stops}
    fleet = [given.get(v.id) or Route(v.id, (), v.end_depot or v.depot) for v in instance.vehicles]
    counts = [len(route.stops) for route in fleet]
    rows = [instance.customer_index[stop] for route in fleet for stop in route.stops]
    ends = [instance.depot_index.get(route.end_depot or "", 0) for route in fleet]
    return np.array([*counts, *(row - len(instance.depots) for row in rows), *ends], np.int32)
