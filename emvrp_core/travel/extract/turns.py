"""The turns that a vehicle may make from one arc into another, and the time that each takes."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from emvrp_core.model.arrays import Ints
from emvrp_core.model.instance import Floats
from emvrp_core.travel.extract.roadmap import Flags, RoadMap, spans

_SHARPEST_SECONDS = 7.5
_ONCOMING_SECONDS = 2.0
_U_TURN_SECONDS = 20.0
_LEFT_BIAS = 1.075
_HEADING_METRES = 12.0


class Turns(NamedTuple):
    before: Ints
    after: Ints
    seconds: Floats


def allowed_turns(roads: RoadMap) -> Turns:
    arcs = np.flatnonzero(np.isfinite(roads.seconds))
    leaving = arcs[np.argsort(roads.start[arcs], kind="stable")]
    exits = np.bincount(roads.start[arcs], minlength=len(roads.delay))
    ends = roads.start[arcs ^ 1]
    before = np.repeat(arcs, exits[ends])
    after = leaving[spans((np.cumsum(exits) - exits)[ends], exits[ends])]
    junction = roads.start[after]
    u_turn = after == before ^ 1
    allowed = ~_restricted(roads, before, after) & (u_turn | np.isfinite(roads.delay[junction]))
    # A vehicle turns round only where it cannot go on.
    allowed &= ~u_turn | ~np.isin(before, before[allowed & ~u_turn])
    before, after = before[allowed], after[allowed]
    return Turns(before, after, _seconds(roads, before, after))


def _restricted(roads: RoadMap, before: Ints, after: Ints) -> Flags:
    junction = roads.start[after]
    turns_from = defaultdict(list)
    for turn in np.flatnonzero(np.isin(junction, roads.rules[:, 1])).tolist():
        turns_from[int(roads.way[before[turn] // 2]), int(junction[turn])].append(turn)
    banned, commanded, bound = (np.zeros(len(before), dtype=bool) for _ in range(3))
    for from_way, via, to_way, only in roads.rules.tolist():
        turns = np.array(turns_from[from_way, via], dtype=np.int64)
        named = roads.way[after[turns] // 2] == to_way
        if from_way == to_way and not only:
            named &= after[turns] == before[turns] ^ 1
        (commanded if only else banned)[turns[named]] = True
        # An order to take a road that is closed is a slip in the map.
        bound[turns] |= bool(only and named.any())
    return banned | (bound & ~commanded)


def _seconds(roads: RoadMap, before: Ints, after: Ints) -> Floats:
    junction = roads.start[after]
    heading = _headings(roads)
    u_turn = after == before ^ 1
    # In half circles, positive to the right. Traffic is taken to keep right.
    angle = np.where(u_turn, -1.0, (heading[after] - heading[before ^ 1]) / np.pi % 2 - 1)
    bias = np.where(angle < 0, _LEFT_BIAS, 1 / _LEFT_BIAS)
    slowing = _SHARPEST_SECONDS * _logistic(13 * bias * np.abs(angle) - 6.5 / bias)
    circling = roads.roundabout[before // 2] | roads.roundabout[after // 2]
    crosses = (angle < 0) & ~u_turn & ~circling
    waiting = crosses * _ONCOMING_SECONDS * _logistic(13 * np.abs(angle) - 3.25)
    is_turn = u_turn | (np.bincount(roads.start)[junction] > 2)
    delay = np.nan_to_num(roads.delay[junction], posinf=0)
    return delay + is_turn * (slowing + waiting) + u_turn * _U_TURN_SECONDS


def _headings(roads: RoadMap) -> Floats:
    """The compass direction, in radians, in which each arc leaves its junction."""
    if not len(roads.points):
        return np.zeros(0)
    heads, tails = roads.first[:-1], roads.first[1:] - 1
    ahead = np.minimum(_HEADING_METRES, roads.metres() / 2)
    origin = roads.ends()
    at = np.stack([roads.along[heads] + ahead, roads.along[tails] - ahead], axis=1).ravel()
    east, north = (np.interp(at, roads.along, roads.points[:, i]) - origin[:, i] for i in (0, 1))
    return np.arctan2(east * np.cos(np.radians(origin[:, 1])), north)


def _logistic(x: Floats) -> Floats:
    return 1 / (1 + np.exp(-x))
