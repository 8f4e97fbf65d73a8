"""The matrices of all road profiles, and what the search learns from them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from emvrp_core.model.instance import Floats, Instance
from emvrp_core.model.legs import distance_matrix, distance_per_time, given_matrices, matrices
from emvrp_core.solvers.search.state.problem import Records, Rows

_NEIGHBOURS = 64
_WAIT_WEIGHT = 0.2
_ROWS_AT_ONCE = 256
_SAMPLED_DETOURS = 2000


class Matrices(NamedTuple):
    """One profile's rows after another's. Driving time is `duration / speed`.

    A leg with no way has the finite length `no_way`, since infinities would not cancel.
    """

    distance: Floats
    distance_into: Floats
    duration: Floats
    duration_into: Floats
    speed: float
    no_way: float


def stacked_matrices(instance: Instance, profiles: Sequence[str | None]) -> Matrices:
    if all(given_matrices(instance, profile).durations is None for profile in profiles):
        distance = duration = _stacked([distance_matrix(instance, name) for name in profiles])
        speed = float(distance_per_time(instance))
    else:
        distances, durations = zip(*(matrices(instance, name) for name in profiles), strict=True)
        distance, duration, speed = _stacked(distances), _stacked(durations), 1.0
    no_way = _close_legs(distance)
    into = _transposed(distance)
    if duration is distance:
        return Matrices(distance, into, distance, into, speed, no_way)
    _close_legs(duration)
    return Matrices(distance, into, duration, _transposed(duration), speed, no_way)


def neighbours_of(places: Records, stops: Rows, roads: Matrices) -> Rows:
    """Each stop's nearest stops on the first profile, itself first."""
    count = min(_NEIGHBOURS, len(stops))
    neighbours = np.zeros((2, len(places), count), dtype=np.int32)
    opens, closes = places["earliest"][stops], places["latest"][stops]
    service = places["service"][stops]
    windows = np.isfinite(closes).any()
    for first in range(0, len(stops), _ROWS_AT_ONCE):
        own = np.arange(first, min(first + _ROWS_AT_ONCE, len(stops)))
        gaps = [roads.distance[stops[own]][:, stops]]
        if windows:
            drive = roads.duration[stops[own]][:, stops] / roads.speed
            mine, theirs = (opens[own, None], closes[own, None]), (opens, closes)
            onward = _mismatch(mine, theirs, drive + service[own, None])
            gaps.append(drive + np.minimum(onward, _mismatch(theirs, mine, drive + service)))
        for kind, gap in enumerate(gaps):
            gap[own - first, own] = -1
            near = np.argpartition(gap, count - 1, axis=1)[:, :count]
            order = np.argsort(np.take_along_axis(gap, near, axis=1), axis=1, kind="stable")
            neighbours[kind:, stops[own]] = stops[np.take_along_axis(near, order, axis=1)]
    return neighbours


def _mismatch(first: tuple[Floats, Floats], second: tuple[Floats, Floats], time: Floats) -> Floats:
    """The least wait, weighted, or the least delay, in going from one window to another."""
    return np.maximum(
        _WAIT_WEIGHT * (second[0] - first[1] - time), first[0] + time - second[1]
    ).clip(min=0)


def has_shortcuts(matrix: Floats, neighbours: Rows) -> bool:
    """Whether going by way of a stop is often much shorter than going straight."""
    draw, size = np.random.default_rng(0).integers, matrix.shape[1]
    rows = neighbours[draw(len(neighbours), size=_SAMPLED_DETOURS)]
    origin, via, target = np.take_along_axis(rows, draw(rows.shape[1], size=(len(rows), 3)), 1).T
    profile = size * draw(len(matrix) // size, size=len(rows))
    by_way = matrix[profile + origin, via] + matrix[profile + via, target]
    return bool((by_way < 0.8 * matrix[profile + origin, target]).mean() > 0.01)


def _stacked(blocks: Sequence[Floats]) -> Floats:
    return blocks[0] if len(blocks) == 1 else np.concatenate(blocks)


def _close_legs(matrix: Floats) -> float:
    closed = np.isinf(matrix)
    no_way = 100.0 * float(matrix.max(where=~closed, initial=0.0)) or 1.0
    matrix[closed] = no_way
    return no_way


def _transposed(matrix: Floats) -> Floats:
    blocks = matrix.reshape(-1, matrix.shape[1], matrix.shape[1])
    turned = blocks.transpose(0, 2, 1)
    same = np.array_equal(blocks, turned)
    return matrix if same else np.ascontiguousarray(turned).reshape(matrix.shape)
