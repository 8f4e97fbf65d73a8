"""Putting an instance on roads, and taking it off them."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import BinaryIO

import numpy as np

from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Floats, Instance, Roads, Vehicle
from emvrp_core.travel.extract import shelf
from emvrp_core.travel.profiles import (
    Share,
    add_share,
    by_size,
    close_off_road,
    profile_fields,
    state_memory,
)
from emvrp_core.travel.reach import Trouble, linked_places, troubles
from emvrp_core.travel.source import (
    EXTRACT,
    OFF_ROAD_METRES,
    OSRM,
    Line,
    Progress,
    RoadSource,
    part,
    positions,
    silent,
)

OSRM_ROADS = Roads(OSRM, "OSRM server")
_PROBLEMS_QUOTED = 5
_OPENING_SHARE = 0.6


@dataclass(frozen=True)
class Routed:
    """`notes` say what was assumed, and name the places far from a road or out of reach."""

    instance: Instance
    notes: tuple[str, ...] = ()


def with_extract(instance: Instance, path: Path, progress: Progress | None = None) -> Routed:
    """Roads from an .osm.pbf file, which stays where it is."""
    _check_geographic(instance)
    progress = progress or silent
    progress(0, f"Opening {path.name}")
    return with_roads(instance, shelf.remember(path), progress)


def with_upload(
    instance: Instance, stream: BinaryIO, name: str, progress: Progress | None = None
) -> Routed:
    """Roads from an uploaded .osm.pbf file, of which a copy is kept if it proves useful."""
    _check_geographic(instance)
    progress = progress or silent
    progress(0, f"Opening {name}")
    with shelf.keeping(stream, name) as roads:
        return with_roads(instance, roads, progress)


def with_osrm(instance: Instance, progress: Progress | None = None) -> Routed:
    return with_roads(instance, OSRM_ROADS, progress or silent)


def with_roads(
    instance: Instance, roads: Roads, progress: Progress, warn: Callable[[str], None] | None = None
) -> Routed:
    """Roads from the operator's servers, or from an extract that has been used here before.

    A large need of memory goes to `warn` before it is taken, or else stands in the progress.
    """
    _check_geographic(instance)
    points, notices = positions(instance.places), list[str]()
    opening = _OPENING_SHARE if roads.kind == EXTRACT else 0
    source = open_source(roads, points, instance.vehicles, part(progress, 0, opening))
    groups = defaultdict(list)
    for vehicle in by_size(instance.vehicles):
        groups[source.roads_of(vehicle)].append(vehicle)
    state_memory(len(points), len(groups), warn or notices.append)
    measuring = part(lambda share, text: progress(share, " ".join([*notices, text])), opening, 1)
    shares, gaps = list[Share](), np.full(len(points), np.inf)
    for done, (own_roads, vehicles) in enumerate(groups.items()):
        step = part(measuring, done / len(groups), (done + 1) / len(groups))
        table = own_roads.table(points, points, step)
        close_off_road(table)
        gaps = np.minimum(gaps, table.gaps)
        add_share(shares, Share(*table[:2], vehicles, source.profile_name(vehicles[0])))
    routed = replace(instance, roads=roads, **profile_fields(instance.vehicles, shares))
    found = troubles(routed, gaps, source)
    if not linked_places(routed).any():
        raise _nothing_reached(routed, roads, gaps, found)
    return Routed(routed, (*source.notes(instance.vehicles), *map(str, found)))


def without_roads(instance: Instance) -> Instance:
    """On straight lines: also without tables of its own."""
    fleet = tuple(replace(vehicle, profile=None) for vehicle in instance.vehicles)
    return replace(
        instance, distances=None, durations=None, roads=None, profiles={}, vehicles=fleet
    )


def open_source(
    roads: Roads, places: Line, vehicles: Sequence[Vehicle | None], progress: Progress = silent
) -> RoadSource:
    """For questions about `places`, and about no other points."""
    # Imported here, so that an instance without roads never pays for loading the libraries.
    if roads.kind == EXTRACT:
        from emvrp_core.travel.extract.source import Extract

        return Extract(roads, places, vehicles, progress)
    if roads.kind != OSRM:
        raise InputError(f"The road source '{roads.kind}' is unknown. Add a map file instead.")
    from emvrp_core.travel.osrm_servers import OsrmServers

    return OsrmServers()


def _check_geographic(instance: Instance) -> None:
    if not instance.geographic or not instance.has_coordinates:
        raise InputError(
            "Roads need a latitude and a longitude for every stop and depot. Give them as "
            "'lat' and 'lon', or go on without roads."
        )


def _nothing_reached(
    routed: Instance, roads: Roads, gaps: Floats, found: list[Trouble]
) -> InputError:
    source = roads.name if roads.kind == EXTRACT else "the OSRM server"
    headline = f"No stop can be reached from a depot on the roads of {source}."
    depots = len(routed.depots)
    if (gaps[depots:] <= OFF_ROAD_METRES).any():
        found = found[:depots]  # the stops are on the map, so the depots are to blame
    elif not any(trouble.is_barred for trouble in found):
        headline += (
            " Use a map that covers them, and check that latitude and longitude are not swapped."
        )
    return InputError(headline, *map(str, found[:_PROBLEMS_QUOTED]))
