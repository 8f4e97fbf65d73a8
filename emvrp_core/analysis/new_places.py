"""One more stop or depot, at a position of its own or at an address that is already known."""

from dataclasses import replace

import numpy as np

from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Customer, Depot, Instance
from emvrp_core.travel.places import Routed, has_tables, with_places


def can_measure(instance: Instance) -> bool:
    """False where the user's own matrices leave no means to measure the way to a new position."""
    return instance.roads is not None or not has_tables(instance)


def with_new_place(
    instance: Instance, place: Depot | Customer, beside: Depot | Customer | None
) -> Routed:
    """Beside a known place, the new one takes its position and its cells of the matrices."""
    if beside is not None:
        place = replace(place, x=beside.x, y=beside.y)
    depots, customers = instance.depots, instance.customers
    if isinstance(place, Depot):
        new_row, depots = len(depots), (*depots, place)
    else:
        new_row, customers = len(instance.places), (*customers, place)
    if beside is None:
        return with_places(instance, depots=depots, customers=customers)

    rows = np.insert(np.arange(len(instance.places)), new_row, _row(instance, beside))
    return with_places(instance, depots=depots, customers=customers, rows=rows)


def _row(instance: Instance, place: Depot | Customer) -> int:
    rows = instance.depot_index if isinstance(place, Depot) else instance.customer_index
    if place.id not in rows:
        raise InputError(f"There is no place '{place.id}'. Choose another address.")
    return rows[place.id]
