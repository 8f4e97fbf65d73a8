"""The rules of a benchmark file that are applied only on request, and otherwise named."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from emvrp_core.model.instance import Instance, Vehicle

Change = Callable[[Instance], Instance]


class FileRule(NamedTuple):
    """`name` is the subject of a note. A rule's own lines are read only when it is applied."""

    name: str
    apply: Change


def number_of(vehicle: Vehicle) -> int:
    """As the file counts its vehicles, from 1."""
    return int(vehicle.id.removeprefix("T"))


def on_vehicles(fields: Callable[[Vehicle], Mapping[str, Any]]) -> Change:
    return lambda instance: replace(
        instance, vehicles=tuple(replace(v, **fields(v)) for v in instance.vehicles)
    )


def with_allowed_vehicles(instance: Instance, allowed: Mapping[str, Collection[int]]) -> Instance:
    """Stops that admit the same vehicles, given by their numbers, share a skill of those alone."""
    everyone = frozenset(map(number_of, instance.vehicles))
    skill_of: dict[frozenset[int], str] = {}
    stops = []
    for stop in instance.customers:
        if (admitted := everyone.intersection(allowed[stop.id])) != everyone:
            skill = skill_of.setdefault(admitted, f"access {len(skill_of) + 1}")
            stop = replace(stop, skills=(skill,))
        stops.append(stop)
    fleet = tuple(
        replace(
            v, skills=tuple(skill for group, skill in skill_of.items() if number_of(v) in group)
        )
        for v in instance.vehicles
    )
    return replace(instance, customers=tuple(stops), vehicles=fleet)
