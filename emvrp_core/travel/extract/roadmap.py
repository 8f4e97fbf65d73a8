"""One vehicle's roads as arrays. A link runs from one junction to the next.

An arc is a link in one direction: arc 2 x link runs forward, and the next one back.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from emvrp_core.model.arrays import Ints
from emvrp_core.model.instance import Floats

Flags = NDArray[np.bool_]
LONG_RULE_COLUMNS = 8


class RoadMap(NamedTuple):
    points: Floats  # (lon, lat) of every bend, link after link
    along: Floats  # for each point, the metres of all links up to it
    first: Ints  # each link's first point, and lastly the number of points
    way: Ints  # for each link, the id of its OpenStreetMap way
    rank: Ints
    can_stop: Flags
    roundabout: Flags
    start: Ints  # for each arc, the junction that it leaves
    seconds: Floats  # infinite if closed
    reluctance: Floats
    access_only: Flags
    delay: Floats  # for each junction, in seconds; infinite at a barrier
    rules: Ints  # turn restrictions: from way, junction, to way, and 1 for "only" or 0 for "no"
    long_rules: Ints  # those through ways: 1 or 0 as above, the ways in order, and then zeros
    private: Flags  # for each junction, whether it is passed only to reach a place behind it

    def metres(self) -> Floats:
        """Of each link."""
        return link_metres(self.along, self.first)

    def ends(self) -> Floats:
        """The point where each arc starts."""
        return self.points[np.stack([self.first[:-1], self.first[1:] - 1], axis=1).ravel()]

    def link_of_points(self) -> Ints:
        return np.repeat(np.arange(len(self.way)), np.diff(self.first))

    def open_links(self) -> Flags:
        return np.isfinite(self.seconds[0::2]) | np.isfinite(self.seconds[1::2])


def link_metres(along: Floats, first: Ints) -> Floats:
    return along[first[1:] - 1] - along[first[:-1]]


def spans(starts: Ints, counts: Ints) -> Ints:
    """`counts` numbers rising from each of `starts`, all in one array."""
    return np.repeat(starts - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
