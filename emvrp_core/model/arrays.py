"""An instance's fields as columns of numbers, for the evaluator and the solvers."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from emvrp_core.model.instance import Customer, Floats, Instance

Ints = NDArray[np.int64]
ANY_DEPOT = -1


class PlaceColumns(NamedTuple):
    """One entry per place. A depot is like a customer that asks for nothing."""

    x: Floats
    y: Floats
    quantity: Floats
    delivery: Floats
    earliest: Floats
    latest: Floats
    service: Floats
    priority: Floats


class FleetColumns(NamedTuple):
    """One entry per vehicle."""

    depot: Ints
    end_depot: Ints
    capacity: Floats
    curb_weight: Floats
    shift_start: Floats
    shift_end: Floats


class RuleColumns(NamedTuple):
    """One entry per place. For a depot, `opens` and `handling` are those of a reload.

    `closed` has the same number of periods for each place, sorted and padded with empty ones.
    `pickup` is the place whose load is dropped here, or -1.
    """

    opens: Floats
    handling: Floats
    setup: Floats
    ready: Floats
    closed: Floats
    pickup: Ints


@lru_cache(maxsize=4)
def rule_columns(instance: Instance) -> RuleColumns:
    """Shared between callers: never write to these."""
    depots, stops = instance.depots, instance.customers
    nothing, rows = [0.0] * len(depots), instance.customer_index
    closed = np.zeros((len(instance.places), max(len(stop.closed) for stop in stops), 2))
    pickup = np.full(len(instance.places), -1, dtype=np.int64)
    for row, stop in enumerate(stops, len(depots)):
        if stop.closed:
            closed[row, : len(stop.closed)] = sorted(stop.closed)
        if stop.deliver_to:
            pickup[rows[stop.deliver_to]] = row
    return RuleColumns(
        opens=np.array([d.opens for d in depots] + [s.earliest for s in stops], dtype=float),
        handling=np.array([place.service for place in instance.places], dtype=float),
        setup=np.array(nothing + [stop.setup for stop in stops], dtype=float),
        ready=np.array(nothing + [stop.ready for stop in stops], dtype=float),
        closed=closed,
        pickup=pickup,
    )


@lru_cache(maxsize=4)
def load_columns(instance: Instance) -> tuple[Floats, Floats]:
    """What each place picks up and what it has delivered, with a column for each load kind."""
    column = {kind: number for number, kind in enumerate(instance.load_kinds)}
    pickups, deliveries = np.zeros((2, len(instance.places), len(column)))
    for row, stop in enumerate(instance.customers if column else (), len(instance.depots)):
        for table, amounts in ((pickups, stop.quantities), (deliveries, stop.deliveries)):
            for kind, amount in amounts.items():
                table[row, column[kind]] = amount
    return pickups, deliveries


@lru_cache(maxsize=4)
def place_columns(instance: Instance) -> PlaceColumns:
    """Shared between callers: never write to these. No limit is infinity, no position is NaN."""
    places = [Customer(d.id, d.x, d.y) for d in instance.depots] + list(instance.customers)
    columns = {
        name: np.array([getattr(place, name) for place in places], dtype=np.float64)
        for name in PlaceColumns._fields
    }
    columns["latest"][np.isnan(columns["latest"])] = np.inf
    return PlaceColumns(**columns)


def closing_times(instance: Instance) -> Floats:
    """Of each depot; infinite where it never closes."""
    return np.array(
        [np.inf if d.closes is None else d.closes for d in instance.depots], dtype=float
    )


def deadlines(instance: Instance) -> Floats:
    """For each place, the hard limit on arriving there; infinite where there is none."""
    late = np.array([instance.max_late_at(stop) for stop in instance.customers], dtype=float)
    latest = place_columns(instance).latest[len(instance.depots) :]
    return np.concatenate(
        [closing_times(instance), latest + np.where(np.isnan(late), np.inf, late)]
    )


def fleet_columns(instance: Instance) -> FleetColumns:
    fleet, row = instance.vehicles, instance.depot_index
    return FleetColumns(
        np.array([row[v.depot] for v in fleet], dtype=np.int64),
        np.array([row[v.end_depot] if v.end_depot else ANY_DEPOT for v in fleet], dtype=np.int64),
        np.array([v.capacity for v in fleet], dtype=np.float64),
        np.array([v.curb_weight for v in fleet], dtype=np.float64),
        np.array([v.shift_start for v in fleet], dtype=np.float64),
        np.array([np.inf if v.shift_end is None else v.shift_end for v in fleet], dtype=np.float64),
    )
