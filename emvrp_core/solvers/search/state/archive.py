"""The non-dominated plans found so far, by rising energy."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from emvrp_core.model.instance import Floats
from emvrp_core.solvers.compiled import inline_kernel, lean_kernel
from emvrp_core.solvers.search.state.costs import Costs
from emvrp_core.solvers.search.state.giant_tour import Tour, save
from emvrp_core.solvers.search.state.problem import NONE, Rows
from emvrp_core.solvers.search.state.solution import Solution

# Sums of the same routes in another order differ by less.
_SAME = 1e-12


class Archive(NamedTuple):
    """Member m has the tour `tours[slot[m]]`. The slots after the members' are free.

    `fresh` marks the slots that other workers have not been offered yet.
    """

    size: NDArray[np.int64]
    energy: Floats
    lateness: Floats
    slot: Rows
    fresh: NDArray[np.bool_]
    tours: Tour


def new_archive(capacity: int, tour_length: int) -> Archive:
    room = capacity + 1
    return Archive(
        size=np.zeros(1, np.int64),
        energy=np.zeros(room),
        lateness=np.zeros(room),
        slot=np.arange(room, dtype=np.int32),
        fresh=np.zeros(room, np.bool_),
        tours=np.zeros((room, tour_length), np.int16),
    )


def points(archive: Archive) -> tuple[Floats, Floats]:
    return archive.energy[: archive.size[0]], archive.lateness[: archive.size[0]]


def member_tour(archive: Archive, member: int) -> Tour:
    return archive.tours[archive.slot[member]]


def all_tours(archive: Archive) -> Tour:
    """A copy, with one row for each member."""
    return archive.tours[archive.slot[: archive.size[0]]]


@lean_kernel
def offer(archive: Archive, solution: Solution, costs: Costs) -> None:
    slot = admit(archive, costs.energy, costs.lateness)
    if slot != NONE:
        save(solution, archive.tours[slot])


@lean_kernel
def admit(archive: Archive, energy: float, lateness: float) -> int:
    """Add a point unless it is dominated; return the slot to write its tour to, or NONE."""
    size = archive.size[0]
    first = count_up_to(archive, energy * (1.0 + _SAME))
    if first and archive.lateness[first - 1] <= lateness * (1.0 + _SAME):
        return NONE
    first = last = count_up_to(archive, energy * (1.0 - _SAME) - 1e-300)
    while last < size and archive.lateness[last] >= lateness * (1.0 - _SAME):
        last += 1
    if first == last:
        _open(archive, first)
    for member in range(last - 1, first, -1):
        _close(archive, member)
    archive.energy[first], archive.lateness[first] = energy, lateness
    slot = archive.slot[first]
    archive.fresh[slot] = True
    if archive.size[0] == len(archive.slot):
        dropped = _least_useful(archive)
        _close(archive, dropped)
        if dropped == first:
            return NONE
    return slot


@lean_kernel
def pass_on(source: Archive, target: Archive) -> None:
    """Offer the fresh members of one archive to another."""
    for member in range(source.size[0]):
        if source.fresh[source.slot[member]]:
            slot = admit(target, source.energy[member], source.lateness[member])
            if slot != NONE:
                tour, copy = source.tours[source.slot[member]], target.tours[slot]
                for position in range(len(tour)):
                    copy[position] = tour[position]


@inline_kernel
def count_up_to(archive: Archive, energy: float) -> int:
    low, high = 0, archive.size[0]
    while low < high:
        middle = (low + high) // 2
        if archive.energy[middle] <= energy:
            low = middle + 1
        else:
            high = middle
    return low


@inline_kernel
def _open(archive: Archive, member: int) -> None:
    free = archive.slot[archive.size[0]]
    for position in range(archive.size[0], member, -1):
        _move(archive, position - 1, position)
    archive.slot[member] = free
    archive.size[0] += 1


@inline_kernel
def _close(archive: Archive, member: int) -> None:
    free = archive.slot[member]
    archive.size[0] -= 1
    for position in range(member, archive.size[0]):
        _move(archive, position + 1, position)
    archive.slot[archive.size[0]] = free


@inline_kernel
def _move(archive: Archive, source: int, target: int) -> None:
    archive.energy[target] = archive.energy[source]
    archive.lateness[target] = archive.lateness[source]
    archive.slot[target] = archive.slot[source]


@inline_kernel
def _least_useful(archive: Archive) -> int:
    """The inner member that adds the least hypervolume."""
    energy, lateness = archive.energy, archive.lateness
    weakest, least = 1, np.inf
    for member in range(1, archive.size[0] - 1):
        area = (energy[member + 1] - energy[member]) * (lateness[member - 1] - lateness[member])
        if area < least:
            weakest, least = member, area
    return weakest
