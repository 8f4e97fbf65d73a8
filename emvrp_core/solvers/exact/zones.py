"""Where a plan that the known front lacks could lie.

Such a plan beats a corner of the known front's staircase on both costs. Neighbouring corners
form a zone, in which one weighted sum of the two costs stays below a ceiling.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from emvrp_core.model.front import EQUAL_WITHIN
from emvrp_core.model.instance import Floats

Point = tuple[float, float]


class Zone(NamedTuple):
    """The plans within both limits whose weighted cost is at most 1."""

    cost_weight: float
    lateness_weight: float
    most_cost: float
    most_lateness: float

    def weighted(self, cost: Floats, lateness: Floats) -> Floats:
        return self.cost_weight * cost + self.lateness_weight * lateness


EVERYWHERE = Zone(0.0, 0.0, math.inf, math.inf)


def open_zones(points: Sequence[Point]) -> list[Zone]:
    """Zones that hold every efficient plan besides `points`, which go by rising cost."""
    if not points:
        return [EVERYWHERE]
    staircase = [(0.0, math.inf), *points, (math.inf, 0.0)]
    corners = [(_below(right[0]), _below(left[1])) for left, right in pairwise(staircase)]
    zones = [_zone(1.0, 0.0, corners[:1]), _zone(0.0, 1.0, corners[-1:])]
    for first, last in pairwise(_lower_hull(points)):
        # Along an edge of the hull, its own slope leaves the least room under the corners.
        rise, drop = points[last][0] - points[first][0], points[first][1] - points[last][1]
        zones.append(_zone(drop, rise, corners[first + 1 : last + 1]))
    return [zone for zone in zones if zone is not None]


def _below(cost: float) -> float:
    """A plan must gain at least this much to count as another point."""
    return cost * (1 - 1e-14) - EQUAL_WITHIN / 2


def _zone(cost_weight: float, lateness_weight: float, corners: Sequence[Point]) -> Zone | None:
    most_cost, most_lateness = corners[-1][0], corners[0][1]
    if min(most_cost, most_lateness) < 0:
        return None
    ceiling = max(
        (cost_weight and cost_weight * cost) + (lateness_weight and lateness_weight * late)
        for cost, late in corners
    )
    ceiling = ceiling or EQUAL_WITHIN
    return Zone(cost_weight / ceiling, lateness_weight / ceiling, most_cost, most_lateness)


def _lower_hull(points: Sequence[Point]) -> list[int]:
    hull: list[int] = []
    for number, point in enumerate(points):
        while len(hull) > 1 and not _turns_left(points[hull[-2]], points[hull[-1]], point):
            hull.pop()
        hull.append(number)
    return hull


def _turns_left(a: Point, b: Point, c: Point) -> bool:
    return (b[0] - a[0]) * (c[1] - b[1]) > (b[1] - a[1]) * (c[0] - b[0])
