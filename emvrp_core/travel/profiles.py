"""Giving each vehicle the matrices of its own roads. Vehicles whose matrices agree share them.

The smallest vehicle's are the instance's own, so that a fleet of one kind needs no profiles.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any

import numpy as np

from emvrp_core.model.errors import InputError
from emvrp_core.model.fields import FIELDS
from emvrp_core.model.instance import Floats, Instance, Roads, Vehicle
from emvrp_core.model.memory import matrix_bytes, memory_notice
from emvrp_core.model.parts import Profile
from emvrp_core.model.units import count_text
from emvrp_core.travel.sizes import size_of
from emvrp_core.travel.source import (
    OFF_ROAD_METRES,
    OSRM,
    RoadSource,
    RoadTable,
    VehicleRoads,
    positions,
    silent,
)

_SAME_WITHIN = 1e-6  # km and minutes


@dataclass
class Share:
    """Matrices and the vehicles that use them. `name` is the source's own, if it has one."""

    km: Floats
    minutes: Floats
    vehicles: list[Vehicle] = field(default_factory=list)
    name: str | None = None

    def equals(self, other: "Share") -> bool:
        pairs = (self.km, other.km), (self.minutes, other.minutes)
        return self.name == other.name and all(
            np.allclose(a, b, rtol=0, atol=_SAME_WITHIN)  # row by row, to spare memory
            for ours, theirs in pairs
            if ours is not theirs
            for a, b in zip(ours, theirs, strict=True)
        )


def by_size(vehicles: Iterable[Vehicle]) -> list[Vehicle]:
    return sorted(vehicles, key=lambda vehicle: size_of(vehicle).order)


def smallest_of_each(instance: Instance) -> dict[str | None, Vehicle]:
    """For each profile in use, the vehicle that stands for it; None is the instance's own."""
    found: dict[str | None, Vehicle] = {}
    for vehicle in by_size(instance.vehicles):
        found.setdefault(vehicle.profile, vehicle)
    return found


def matrices_of(instance: Instance, profile: str | None) -> tuple[Floats | None, Floats | None]:
    owner = instance if profile is None else instance.profiles[profile]
    return owner.distances, owner.durations


def roads_in_use(roads: Roads | None, source: RoadSource, vehicle: Vehicle) -> VehicleRoads:
    """Those that its matrices came from. Another server must not stand in for its profile's."""
    by_server = roads is not None and roads.kind == OSRM
    if by_server and vehicle.profile is None:
        return source.roads_of(None)
    if by_server and source.profile_name(vehicle) != vehicle.profile:
        raise InputError(
            f"No OSRM server is named for the profile '{vehicle.profile}'. Whoever starts emvrp "
            f"names it with --osrm-profile {vehicle.profile}=URL."
        )
    return source.roads_of(vehicle)


def misfits(instance: Instance, source: RoadSource) -> list[Vehicle]:
    """The largest of each profile, if the ways from its depot are not the stored ones.

    So it is in work from before lorries had roads of their own, or resized without the map.
    """
    points = positions(instance.places)
    found = []
    for vehicle in {each.profile: each for each in by_size(instance.vehicles)}.values():
        row, stored = instance.depot_index[vehicle.depot], matrices_of(instance, vehicle.profile)[0]
        km = source.roads_of(vehicle).table([points[row]], points, silent).km[0]
        others = np.arange(len(points)) != row
        if stored is not None and not np.allclose(km[others], stored[row, others], 0.02, 0.05):
            found.append(vehicle)
    return found


def state_memory(places: int, profiles: int, warn: Callable[[str], None]) -> None:
    what = f"Measuring {places:,} places for {count_text(profiles, 'road profile')}"
    remedy = "Close other programs, split the work by region, or use fewer sizes of vehicle."
    if notice := memory_notice(matrix_bytes(places, 2 * profiles), what, remedy):
        warn(notice)


def add_share(shares: list[Share], new: Share) -> None:
    if same := next((share for share in shares if share.equals(new)), None):
        same.vehicles += new.vehicles
    elif len(shares) < (most := FIELDS["instance"]["profiles"].longest):
        shares.append(new)
    else:
        raise InputError(
            f"The vehicles need more than {most} different sets of roads, which is the limit. Give "
            "similar vehicles one gross weight, height, width and length: those of the largest."
        )


def close_off_road(table: RoadTable) -> None:
    """The nearest road to such a place says nothing about how to get there."""
    off_road = table.gaps > OFF_ROAD_METRES
    for matrix in table[:2]:
        matrix[off_road] = matrix[:, off_road] = np.inf
        np.fill_diagonal(matrix, 0)


def profile_fields(vehicles: Sequence[Vehicle], shares: Sequence[Share]) -> Mapping[str, Any]:
    """The fields of an instance with these vehicles, in their order."""
    shares = sorted(
        shares, key=lambda s: (s.name is not None, size_of(by_size(s.vehicles)[0]).order)
    )
    profiles: dict[str, Profile] = {}
    names: dict[str, str | None] = {}
    for share in shares:
        share.km.flags.writeable = share.minutes.flags.writeable = False  # so they are not copied
        name = share.name or (None if share is shares[0] else _free_name(share, profiles))
        names |= {vehicle.id: name for vehicle in share.vehicles}
        if name:
            profiles[name] = Profile(share.km, share.minutes)
    return {
        "distances": shares[0].km,
        "durations": shares[0].minutes,
        "profiles": profiles,
        "vehicles": tuple(replace(vehicle, profile=names[vehicle.id]) for vehicle in vehicles),
    }


def _free_name(share: Share, taken: Mapping[str, Profile]) -> str:
    size = size_of(by_size(share.vehicles)[-1])
    name = "bicycle" if size.mode == "bicycle" else f"{size.mode} {round(size.weight, 1):g} t"
    numbered = (name if number == 1 else f"{name} ({number})" for number in count(1))
    return next(free for free in numbered if free not in taken)
