"""The fields of the model, and which of them an instance uses."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from emvrp_core.model.fields import table
from emvrp_core.model.fields.field import COLLECTION_KINDS
from emvrp_core.model.fields.field import Field as Field
from emvrp_core.model.fields.field import Owner as Owner
from emvrp_core.model.fields.table import OBJECTIVES as OBJECTIVES

if TYPE_CHECKING:
    from emvrp_core.model.instance import Instance

FIELDS: dict[Owner, dict[str, Field]] = {
    fields[0].owner: {field.name: field for field in fields}
    for fields in (table.INSTANCE, table.DEPOT, table.CUSTOMER, table.VEHICLE)
}
COLLECTIONS = {
    owner: [field.name for field in fields.values() if field.kind in COLLECTION_KINDS]
    for owner, fields in FIELDS.items()
}


def fields_of(owner: Owner) -> tuple[Field, ...]:
    return tuple(FIELDS[owner].values())


def items_of(instance: Instance, owner: Owner) -> Sequence[Any]:
    return (instance,) if owner == "instance" else getattr(instance, owner + "s")


def values_set(instance: Instance, field: Field) -> Iterator[tuple[int, Any]]:
    """The position and value of each item whose field differs from its default."""
    default, matrix = field.default, field.kind == "matrix"
    values = map(attrgetter(field.name), items_of(instance, field.owner))
    return (
        (row, value)
        for row, value in enumerate(values)
        if value is not default and (matrix or value != default)
    )


def fields_in_use(instance: Instance) -> list[Field]:
    """Those that are set on at least one item."""
    every = (field for fields in FIELDS.values() for field in fields.values())
    return [field for field in every if next(values_set(instance, field), None)]


def rules_in_use(instance: Instance) -> tuple[str, ...]:
    """What a method must honour beyond version 1, each by its `Field.rule`."""
    return tuple(dict.fromkeys(field.rule for field in fields_in_use(instance) if field.rule))
