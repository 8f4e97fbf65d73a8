"""The paper's measures of a front A against a reference front R. None means undefined.

Q is simply the number of points. Points are (cost, lateness).
"""

from collections.abc import Iterable, Sequence

import moocore
import numpy as np

from emvrp_core.model.front import EQUAL_WITHIN, non_dominated
from emvrp_core.model.plan import Plan

Point = tuple[float, float]

# With the corner this share of R's range beyond its nadir, the ends of a front count too.
WIDE_MARGIN = 0.1


def union(fronts: Iterable[Sequence[Point]]) -> list[Point]:
    """The efficient points of several fronts together, by rising cost."""
    plans = non_dominated(Plan((), *point) for front in fronts for point in front)
    return [(plan.energy, plan.lateness) for plan in plans]


def hypervolume_ratio(
    points: Sequence[Point], reference: Sequence[Point], margin: float = 0.0
) -> float | None:
    """H: the area that A dominates over the area that R does, both up to R's nadir point.

    Without a margin, a reference of two points or fewer dominates no area. With one, an axis on
    which R has no range counts as having a range of 1.
    """
    if not len(reference):
        return None
    ranges = np.ptp(reference, axis=0)
    corner = np.max(reference, axis=0) + margin * np.where(ranges > 0, ranges, 1.0)
    whole = moocore.hypervolume(reference, ref=corner)
    if whole == 0:
        return None
    return float(moocore.hypervolume(points, ref=corner) / whole) if len(points) else 0.0


def distance_ratio(points: Sequence[Point], reference: Sequence[Point]) -> float | None:
    """D: by what factor, on average, a reference point must worsen before `points` match it.

    Points of R with a cost of zero cannot divide, and are left out of the mean.
    """
    targets = [point for point in reference if min(point) > EQUAL_WITHIN]
    if not targets or not len(points):
        return None
    costs = np.array(points)
    return float(np.mean([(costs / target).max(axis=1).min() for target in targets]))
