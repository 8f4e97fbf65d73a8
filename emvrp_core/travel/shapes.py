"""What a map needs from the roads: the line of each leg, and the streets behind them.

Nothing here raises. Where the source is gone there are no lines, and `shapes_note` says so.
"""

import os
from collections.abc import Hashable
from functools import lru_cache
from itertools import groupby
from typing import Protocol

import numpy as np

from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.instance import Customer, Depot, Floats, Instance, Roads, Vehicle
from emvrp_core.model.plan import Plan
from emvrp_core.model.schedule import Evaluation
from emvrp_core.paths import home
from emvrp_core.travel.atlas import Atlas, Review
from emvrp_core.travel.profiles import matrices_of, smallest_of_each
from emvrp_core.travel.reach import troubles
from emvrp_core.travel.server import PROFILES_VARIABLE, server_url
from emvrp_core.travel.source import Line, Point, Streets, positions

CREDIT = "© OpenStreetMap contributors, ODbL"
CREDIT_URL = "https://www.openstreetmap.org/copyright"


class Shapes(Protocol):
    def __call__(self, origin: int, target: int, vehicle: str | None = None, /) -> Line | None:
        """The way that the vehicle with this id takes between two rows of `instance.places`."""


def leg_shapes(instance: Instance, plan: Plan | Evaluation | None = None) -> Shapes | None:
    """Given the `plan` to be drawn, its legs are fetched route by route, which spares a server."""
    atlas = _atlas_of(instance)
    if not atlas or not atlas.is_open():
        return None
    evaluation = evaluate(instance, plan) if isinstance(plan, Plan) else plan
    for schedule in evaluation.schedules if evaluation else ():
        rows = (_row(instance, visit.place) for visit in schedule.visits)
        atlas.fetch(schedule.vehicle.profile, [row for row, _ in groupby(rows)])
    usual = next(iter(smallest_of_each(instance)))

    def shape(origin: int, target: int, vehicle: str | None = None) -> Line | None:
        profile = usual if vehicle is None else instance.vehicle(vehicle).profile
        closed = matrices_of(instance, profile)[0]
        if origin == target or (closed is not None and np.isinf(closed[origin, target])):
            return None
        return atlas.leg(profile, origin, target)

    return shape


def shapes_note(instance: Instance) -> str | None:
    """Why legs are drawn straight although the distances are by road. Ask after drawing."""
    atlas = _atlas_of(instance)
    if not atlas or (atlas.is_open() and not atlas.failure):
        return None
    return f"Routes are drawn as straight lines; distances and times are by road. {atlas.failure}"


def main_streets(instance: Instance) -> tuple[Streets, ...]:
    """Empty unless the roads come from an extract that is at hand."""
    atlas = _atlas_of(instance)
    return atlas.streets() if atlas else ()


def road_gaps(instance: Instance) -> Floats | None:
    """The metres from each place to a road, if the source is at hand."""
    atlas = _atlas_of(instance)
    return atlas.gaps() if atlas else None


def road_review(instance: Instance) -> Review:
    """What a planner should know about these roads; with reasons, if the source is at hand."""
    atlas = _atlas_of(instance)
    return atlas.review(instance) if atlas else Review([], troubles(instance, None))


def _row(instance: Instance, place: Depot | Customer) -> int:
    return (instance.depot_index if isinstance(place, Depot) else instance.customer_index)[place.id]


def _atlas_of(instance: Instance) -> Atlas | None:
    if not instance.roads or not instance.geographic or not instance.has_coordinates:
        return None
    smallest = tuple(smallest_of_each(instance).values())
    servers = server_url(), os.environ.get(PROFILES_VARIABLE)
    return _atlas(instance.roads, positions(instance.places), smallest, (*servers, home()))


@lru_cache(maxsize=8)
def _atlas(
    roads: Roads, points: tuple[Point, ...], vehicles: tuple[Vehicle, ...], origin: Hashable
) -> Atlas:
    """`origin` only tells apart what came from other servers or another cache."""
    return Atlas(roads, points, vehicles)
