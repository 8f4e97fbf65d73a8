"""Changing an instance's places or fleet while all its matrices stay true."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from emvrp_core.model.arrays import Ints
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Customer, Depot, Floats, Instance, Vehicle
from emvrp_core.model.parts import Profile
from emvrp_core.travel.profiles import matrices_of
from emvrp_core.travel.refreshing import Refresh
from emvrp_core.travel.roads import Routed
from emvrp_core.travel.sizes import size_of
from emvrp_core.travel.source import Progress, silent
from emvrp_core.travel.wording import names_text

NEW = -1
Places = tuple[Depot | Customer, ...]


def with_places(
    instance: Instance,
    *,
    depots: Iterable[Depot] | None = None,
    customers: Iterable[Customer] | None = None,
    progress: Progress | None = None,
    rows: Ints | None = None,
    **changes: Any,
) -> Routed:
    """Like `dataclasses.replace`, but the matrices follow the places, and on roads the vehicles.

    Places that stay where they were keep their cells; `rows` may say which row each one takes.
    Added and moved ones are measured on the instance's roads; without that source, InputError
    names them.
    """
    changes["depots"] = instance.depots if depots is None else tuple(depots)
    changes["customers"] = instance.customers if customers is None else tuple(customers)
    places: Places = changes["depots"] + changes["customers"]
    if not has_tables(instance):
        return Routed(replace(instance, **changes))
    rows = _old_rows(instance, places) if rows is None else rows
    new = np.flatnonzero(rows == NEW)
    carry = _carrier(rows, len(instance.places))
    if _is_on_roads(instance):
        changes["vehicles"] = vehicles = tuple(changes.get("vehicles", instance.vehicles))
        if len(new) or _sizes(vehicles) != _sizes(instance.vehicles):
            return Refresh(instance, changes, carry, new, progress or silent).routed()
        pairs = zip(vehicles, instance.vehicles, strict=True)
        changes["vehicles"] = tuple(replace(now, profile=was.profile) for now, was in pairs)
    elif len(new):
        raise InputError(
            "Your own travel tables do not cover these added or moved places: "
            f"{names_text([places[row] for row in new])}. Supply tables that include them, or "
            "switch to straight lines or roads first."
        )

    def carried(profile: str | None) -> list[Floats | None]:
        return [None if each is None else carry(each) for each in matrices_of(instance, profile)]

    fields: dict[str, Any] = dict(zip(("distances", "durations"), carried(None), strict=True))
    fields["profiles"] = {name: Profile(*carried(name)) for name in instance.profiles}
    return Routed(replace(instance, **(fields | changes)))


def has_tables(instance: Instance) -> bool:
    return any(
        m is not None for name in (None, *instance.profiles) for m in matrices_of(instance, name)
    )


def _is_on_roads(instance: Instance) -> bool:
    measured = all(
        m is not None for name in (None, *instance.profiles) for m in matrices_of(instance, name)
    )
    return bool(instance.roads) and measured and instance.geographic and instance.has_coordinates


def _sizes(vehicles: Sequence[Vehicle]) -> list[object]:
    return [(vehicle.id, size_of(vehicle)) for vehicle in vehicles]


def _old_rows(instance: Instance, places: Places) -> Ints:
    """Each place's row in the old matrices: its own, or else that of a place on the same spot."""
    own = {(type(p), p.id, p.x, p.y): row for row, p in enumerate(instance.places)}
    spots = {(p.x, p.y): row for row, p in enumerate(instance.places)}
    spots.pop((None, None), None)
    rows = [own.get((type(p), p.id, p.x, p.y), spots.get((p.x, p.y), NEW)) for p in places]
    return np.array(rows, dtype=np.int64)


def _carrier(rows: Ints, old_count: int) -> Callable[[Floats], Floats]:
    """From an old matrix to the new one. The cells of new places are yet to be filled."""
    if np.array_equal(rows, np.arange(old_count)):
        return lambda matrix: matrix
    repeated = np.flatnonzero(np.bincount(rows[rows != NEW], minlength=1) > 1)
    twins = [np.flatnonzero(rows == row) for row in repeated]

    def carry(matrix: Floats) -> Floats:
        carried = matrix[np.ix_(rows, rows)]
        for same in twins:  # some files mark the diagonal as "no way", or as very long
            carried[np.ix_(same, same)] = 0.0
        return carried

    return carry
