"""The digest that ties stored fronts to their instance. What goes into it must never change."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from dataclasses import astuple, is_dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from emvrp_core.model.fields import FIELDS, values_set
from emvrp_core.model.parts import Floats, Profile

if TYPE_CHECKING:
    from emvrp_core.model.instance import Instance

# Version 1 hashed these by position. They are spelt out, so that the table can change freely.
_VERSION_1 = {
    "depots": "id x y",
    "customers": "id x y quantity earliest latest service delivery priority",
    "vehicles": "id depot capacity curb_weight shift_start shift_end end_depot",
}


def fingerprint_of(instance: Instance) -> str:
    """A later field counts only where it differs from its default, in the order of names."""
    digest = hashlib.sha256(instance.coordinates.encode())
    values: list[object] = [instance.speed, instance.detour_factor]
    for kind, names in ((kind, text.split()) for kind, text in _VERSION_1.items()):
        values += [getattr(item, name) for item in getattr(instance, kind) for name in names]
    digest.update(ascii([_canonical(value) for value in values]).encode())
    _add_matrices(digest, instance.distances, instance.durations)
    for owner, fields in sorted(FIELDS.items()):
        for name, field in sorted(fields.items()):
            if field.version > 1 and field.affects_cost:
                for row, value in values_set(instance, field):
                    digest.update(ascii((owner, name, row, _canonical(value))).encode())
    for _, profile in sorted(instance.profiles.items()):
        _add_matrices(digest, profile.distances, profile.durations)
    return digest.hexdigest()[:16]


def _add_matrices(digest: Any, *matrices: Floats | None) -> None:
    for matrix in matrices:
        digest.update(b"-" if matrix is None else matrix.astype("<f8", copy=False).data)


def _canonical(value: Any) -> object:
    """The same for 2 and 2.0, and for lists and maps in any order."""
    if isinstance(value, str):
        return str(value)
    if isinstance(value, int | float | np.number | np.bool_):
        return float(value) + 0.0
    if isinstance(value, Mapping):
        return sorted((str(key), _canonical(entry)) for key, entry in value.items())
    if isinstance(value, tuple):
        return sorted(map(_canonical, value), key=ascii)
    if isinstance(value, Profile):
        return None
    if is_dataclass(value) and not isinstance(value, type):
        return [_canonical(part) for part in astuple(value)]
    return value
