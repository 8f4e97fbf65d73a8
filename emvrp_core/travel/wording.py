"""Sentences about distances, for pages and commands alike."""

from collections.abc import Sequence

from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle, label
from emvrp_core.model.units import number_text
from emvrp_core.travel.source import EXTRACT, OSRM


def distances_in_use(instance: Instance) -> str:
    if roads := instance.roads:
        origin = {EXTRACT: f"the map file {roads.name}", OSRM: "an OSRM routing server"}
        return f"Road distances and driving times, from {origin.get(roads.kind, roads.name)}."
    if instance.durations is not None:
        times = "travel times from your own table"
    elif instance.geographic:
        times = f"driven at {number_text(instance.speed)} km/h"
    else:
        times = f"driven at speed {number_text(instance.speed)}"
    if instance.distances is None:
        return f"Straight-line distances{_detour_text(instance)}, {times}."
    if instance.durations is None:
        return f"Distances from your own table, {times}."
    return "Distances and travel times from your own tables."


def place_text(place: Depot | Customer) -> str:
    kind, name = "Depot" if isinstance(place, Depot) else "Stop", label(place)
    return name if name.casefold().split()[0] == kind.casefold() else f"{kind} {name}"


def names_text(items: Sequence[Depot | Customer | Vehicle], most: int = 10) -> str:
    names = ", ".join(label(item) for item in items[:most])
    more = len(items) - most
    return f"{names} and {more:,} more" if more > 0 else names


def _detour_text(instance: Instance) -> str:
    if not instance.geographic or instance.detour_factor == 1:
        return ""
    return f" × {instance.detour_factor:g} for detours"
