"""A hash table of labels, partial routes or partial plans, that keeps only the undominated."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from emvrp_core.model.arrays import Ints
from emvrp_core.solvers.compiled import inline_kernel

LABEL = np.dtype(
    [
        ("served", np.int64),  # labels compete only if `served` and `state` are the same
        ("state", np.int64),
        ("cost", np.float64),
        ("lateness", np.float64),
        ("departure", np.float64),
        ("distance", np.float64),
        ("peak_load", np.float64),
        ("bound", np.float64),  # on the reduced cost of whatever it grows into
        ("parent", np.int32),
        ("step", np.int32),  # what was added to the parent
        ("next", np.int32),
        ("alive", np.int32),
    ]
)
Labels = NDArray[np.void]
Label = Any
ROOT = 0


class LabelPool(NamedTuple):
    """`labels[used[0]]` is the candidate that `offer` decides on. In a chain, ROOT is the end."""

    labels: Labels
    chains: NDArray[np.int32]
    used: Ints


class Future(NamedTuple):
    """What the rest of a route could make of a head start in time, distance or load."""

    lateness_per_delay: float
    cost_per_distance: float
    harmless_peak: float


def new_pool(capacity: int) -> LabelPool:
    """Holds just the root. The system supplies memory only as it is written to."""
    labels = np.empty(capacity, dtype=LABEL)
    labels[ROOT] = 0
    labels[ROOT]["alive"] = 1
    chains = np.zeros(1 << (capacity // 8).bit_length(), dtype=np.int32)
    return LabelPool(labels, chains, np.ones(1, dtype=np.int64))


def steps_to(labels: Labels, ends: Ints, width: int) -> NDArray[np.int32]:
    """A row for each end: its steps from the last to the first, then -1."""
    steps = np.full((len(ends), width), -1, dtype=np.int32)
    for column in range(width):
        if not ends.any():
            break
        steps[:, column] = np.where(ends == ROOT, -1, labels["step"][ends])
        ends = labels["parent"][ends]
    return steps


@inline_kernel
def offer(pool: LabelPool, future: Future) -> None:
    """Keep the candidate unless a rival is as good, and retire the rivals that it beats."""
    labels, number = pool.labels, pool.used[0]
    candidate = labels[number]
    chain = _hash(candidate.served, candidate.state) & (len(pool.chains) - 1)
    previous, current = ROOT, pool.chains[chain]
    while current != ROOT:
        rival = labels[current]
        if rival.served == candidate.served and rival.state == candidate.state:
            if _dominates(rival, candidate, future):
                return
            if _dominates(candidate, rival, future):
                rival.alive = 0
        if rival.alive:
            previous = current
        elif previous == ROOT:
            pool.chains[chain] = rival.next
        else:
            labels[previous].next = rival.next
        current = rival.next
    candidate.alive, candidate.next = 1, pool.chains[chain]
    pool.chains[chain] = number
    pool.used[0] += 1


@inline_kernel
def _dominates(one: Label, other: Label, future: Future) -> bool:
    lateness = one.lateness
    if one.departure > other.departure:
        lateness += (one.departure - other.departure) * future.lateness_per_delay
    cost = one.cost
    if one.distance > other.distance:
        cost += (one.distance - other.distance) * future.cost_per_distance
    return (
        lateness <= other.lateness
        and cost <= other.cost
        and one.peak_load <= max(other.peak_load, future.harmless_peak)
    )


@inline_kernel
def _hash(served: int, state: int) -> int:
    mixed = served * 0x2545F4914F6CDD1D + state * 0x1B03738712FAD5C9
    return ((mixed ^ (mixed >> 29)) * 0x2545F4914F6CDD1D) >> 32
