"""Places that lie far from a road, or that some or all of the vehicles cannot get to."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Customer, Depot, Floats, Instance, Vehicle
from emvrp_core.model.units import number_text
from emvrp_core.travel.profiles import matrices_of, smallest_of_each
from emvrp_core.travel.source import (
    EXTRACT,
    NEAR_ROAD_METRES,
    OFF_ROAD_METRES,
    Line,
    RoadSource,
    positions,
)
from emvrp_core.travel.wording import names_text, place_text

Flags = NDArray[np.bool_]
_MOST_EXPLAINED = 100  # each takes a search of the roads
_VEHICLES_NAMED = 3


@dataclass(frozen=True)
class Trouble:
    place: Depot | Customer
    problem: str
    outcome: str
    usable: bool
    is_barred: bool = False  # a road leads there, but not for every vehicle

    def __str__(self) -> str:
        return f"{place_text(self.place)} {self.problem}. {self.outcome}"


def troubles(
    instance: Instance, gaps: Floats | None, source: RoadSource | None = None
) -> list[Trouble]:
    """The unusable places first. `gaps` are the metres from each place to a road, if known."""
    if gaps is None:
        gaps = np.zeros(len(instance.places))
    smallest, points = smallest_of_each(instance), positions(instance.places)
    linked = {profile: _linked(instance, profile) for profile in smallest}
    found: list[Trouble] = []
    for row in np.flatnonzero((gaps > NEAR_ROAD_METRES) | ~np.all([*linked.values()], axis=0)):
        barred = [vehicle for vehicle in instance.vehicles if not linked[vehicle.profile][row]]
        is_linked, obstacle = len(barred) < len(instance.vehicles), ""
        if barred and source and len(found) < _MOST_EXPLAINED:
            vehicle = next(smallest[name] for name in smallest if not linked[name][row])
            obstacle = next(_obstacles(instance, source, points, vehicle, int(row)), "")
        place = instance.places[row]
        if barred and (is_linked or obstacle):
            found.append(_barred(place, barred, is_linked, obstacle))
        else:
            found.append(_off_road(place, gaps[row], is_linked))
    return sorted(found, key=lambda trouble: trouble.usable)


def linked_places(instance: Instance) -> Flags:
    """For any of the vehicles."""
    return np.any([_linked(instance, profile) for profile in smallest_of_each(instance)], axis=0)


def _linked(instance: Instance, profile: str | None) -> Flags:
    """Stops with a way from a depot and to one; depots with a way to or from such a stop."""
    depots, distances = len(instance.depots), matrices_of(instance, profile)[0]
    if distances is None:
        return np.ones(len(instance.places), dtype=bool)
    out = np.isfinite(distances[:depots, depots:])
    back = np.isfinite(distances[depots:, :depots]).T
    stops = out.any(axis=0) & back.any(axis=0)
    return np.concatenate([((out | back) & stops).any(axis=1), stops])


def _obstacles(
    instance: Instance, source: RoadSource, points: Line, vehicle: Vehicle, row: int
) -> Iterator[str]:
    if not instance.roads or instance.roads.kind != EXTRACT:
        return
    depots = len(instance.depots)
    other = depots if row < depots else instance.depot_index[vehicle.depot]
    with suppress(InputError):
        for a, b in ((other, row), (row, other)):
            if obstacle := source.roads_of(vehicle).obstacle(points[a], points[b]):
                yield obstacle


def _barred(place: Depot | Customer, barred: list[Vehicle], usable: bool, obstacle: str) -> Trouble:
    whom = names_text(barred, _VEHICLES_NAMED) if usable else "every vehicle"
    problem = f"is out of reach for {whom}" + (obstacle and f", because of {obstacle}")
    if isinstance(place, Depot):
        outcome = "Only the others can use it." if usable else "No vehicle can use it: move it."
    elif usable:
        outcome = "Only the others can serve it."
    else:
        outcome = "It cannot be served: add a smaller vehicle, or move it."
    return Trouble(place, problem, outcome, usable, is_barred=True)


def _off_road(place: Depot | Customer, gap: float, linked: bool) -> Trouble:
    if linked:
        outcome = "Routes go to the nearest point on that road."
        return Trouble(place, f"is {_gap_text(gap)} from the nearest usable road", outcome, True)
    is_depot = isinstance(place, Depot)
    if np.isinf(gap):
        problem = "has no road near it on this map"
    elif gap > OFF_ROAD_METRES:
        problem = f"is {_gap_text(gap)} from the nearest usable road on this map"
    else:
        problem = "has no road to any stop" if is_depot else "has no road from a depot and back"
    effect = "No vehicle can use it" if is_depot else "It cannot be served"
    return Trouble(place, problem, f"{effect}: move it to a road, or use a wider map.", False)


def _gap_text(metres: float) -> str:
    return f"{metres:.0f} m" if metres < 1000 else f"{number_text(round(metres / 1000, 1))} km"
