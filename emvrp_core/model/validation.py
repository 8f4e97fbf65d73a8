"""What makes an instance valid, and how large one may be."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from emvrp_core.model.conflicts import rule_conflicts
from emvrp_core.model.fields import FIELDS, Field, Owner, items_of
from emvrp_core.model.fields.field import LARGEST_NUMBER as LARGEST_NUMBER
from emvrp_core.model.fields.values import is_number, value_problems

if TYPE_CHECKING:
    from emvrp_core.model.instance import Customer, Depot, Instance

MAX_CUSTOMERS = 10_000
MAX_VEHICLES = 2_000
MAX_DEPOTS = 500
_NOUNS: dict[Owner, str] = {"depot": "Depot", "customer": "Stop", "vehicle": "Vehicle"}


def size_problems(customers: int, depots: int, vehicles: int) -> Iterator[str]:
    """Readers call this early, to refuse oversized input before they build anything."""
    for kind, count, most in (
        ("stop", customers, MAX_CUSTOMERS),
        ("depot", depots, MAX_DEPOTS),
        ("vehicle", vehicles, MAX_VEHICLES),
    ):
        if count < 1:
            yield f"There are no {kind}s. Add at least one {kind}."
        elif count > most:
            yield (
                f"There are {count:,} {kind}s, and the limit is {most:,}. "
                "Split the work by region or by day."
            )


def coordinates_problems(coordinates: object) -> Iterator[str]:
    field = FIELDS["instance"]["coordinates"]
    return (f"coordinates: {problem}" for problem in value_problems(field, coordinates))


def instance_problems(instance: Instance) -> list[str]:
    """In stages, each of which may rely on those before it."""
    sizes = len(instance.customers), len(instance.depots), len(instance.vehicles)
    return (
        list(size_problems(*sizes))
        or list(_item_problems(instance, "instance"))
        or [*_list_problems(instance), *_matrix_problems(instance)]
        or list(rule_conflicts(instance))
    )


def _list_problems(instance: Instance) -> Iterator[str]:
    for owner, noun in _NOUNS.items():
        yield from _id_problems(noun, [item.id for item in items_of(instance, owner)])
    optional = all(
        instance.profiles.get(str(vehicle.profile), instance).distances is not None
        for vehicle in instance.vehicles
    )
    for noun, places in (("Depot", instance.depots), ("Stop", instance.customers)):
        for place in places:
            if not (optional and place.x is None and place.y is None):
                yield from _position_problems(f"{noun} {place.id}", place, instance)
    for owner in _NOUNS:
        yield from _item_problems(instance, owner)


def _item_problems(instance: Instance, owner: Owner) -> Iterator[str]:
    checked = [
        (field, field.name, field.default, field.kind == "number", _known(instance, field))
        for field in FIELDS[owner].values()
        if field.kind not in ("id", "coordinate", "matrix")
    ]
    for item in items_of(instance, owner):
        for field, name, default, numeric, known in checked:
            value = getattr(item, name)
            if value is default:
                continue
            if numeric and is_number(value, field.least, field.most):
                if field.not_below:
                    yield from _order_problems(item, field, value)
                continue
            for problem in list(value_problems(field, value)) or _unknown(field, value, known):
                where = f"{_NOUNS[owner]} {item.id}, " if owner in _NOUNS else ""
                yield f"{where}{name}: {problem}"


def _order_problems(item: Any, field: Field, value: float) -> Iterator[str]:
    lower = getattr(item, field.not_below)
    if is_number(lower) and value < lower:
        yield (
            f"{_NOUNS[field.owner]} {item.id}: {field.name} ({value:g}) is "
            f"{'before' if field.unit == 'time' else 'below'} {field.not_below} ({lower:g}). "
            "Correct one of them."
        )


def _known(instance: Instance, field: Field) -> Collection[str]:
    if not field.refers_to:
        return ()
    entries = getattr(instance, field.refers_to + "s")
    return dict.fromkeys(str(getattr(entry, "id", entry)) for entry in entries)


def _unknown(field: Field, value: Any, known: Collection[str]) -> Iterator[str]:
    if field.refers_to:
        noun = field.refers_to.replace("customer", "stop")
        for name in (value,) if field.kind == "reference" else value:
            if name not in known:
                some = ", ".join(list(known)[:10])
                remedy = f"Use one of: {some}." if some else f"Add it to the {noun}s."
                yield f"there is no {noun} {name!r:.60}. {remedy}"


def _id_problems(kind: str, ids: list[str]) -> Iterator[str]:
    for number, id in enumerate(ids, 1):
        if not isinstance(id, str) or not id.strip():
            yield f"{kind} number {number} has no id as text. Give it one, such as '{number}'."
    for id, count in Counter(id for id in ids if isinstance(id, str) and id.strip()).items():
        if count > 1:
            yield f"{kind} id '{id}' is used {count} times. Give each {kind.lower()} its own id."


def _position_problems(where: str, place: Depot | Customer, instance: Instance) -> Iterator[str]:
    axes = (("lon", 180), ("lat", 90)) if instance.geographic else (("x", None), ("y", None))
    for (axis, most), value in zip(axes, (place.x, place.y), strict=True):
        if value is None:
            yield f"{where} has no {axis}. Give its coordinates, or supply a distance matrix."
        elif not is_number(value):
            yield f"{where}, {axis}: {value!r} cannot be used. Enter a finite number."
        elif most and abs(value) > most:
            yield f"{where}, {axis}: {value!r} is off the globe. Enter -{most} to {most} degrees."


def _matrix_problems(instance: Instance) -> Iterator[str]:
    size = len(instance.places)
    holders = {"": instance} | {f"Profile {name}, ": p for name, p in instance.profiles.items()}
    for name, matrix in (
        (where + kind, getattr(holder, kind))
        for where, holder in holders.items()
        for kind in ("distances", "durations")
    ):
        if matrix is None:
            continue
        if matrix.shape != (size, size):
            yield (
                f"{name}: the matrix is {' x '.join(map(str, matrix.shape))}, but there are {size} "
                "places. Give one row and one column to each depot, then to each stop."
            )
            continue
        usable = ((matrix >= 0) & (matrix <= LARGEST_NUMBER)) | np.isposinf(matrix)
        for row, column in np.argwhere(~usable)[:20]:
            yield (
                f"{name}, from {instance.places[row].id} to {instance.places[column].id}: "
                f"{matrix[row, column]:g} cannot be used. Enter 0 or more, or no value for no way."
            )
