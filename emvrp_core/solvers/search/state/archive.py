"""The non-dominated plans found so far, by rising cost."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from emvrp_core.model.instance import Floats
from emvrp_core.solvers.bundle import Bundle
from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.state.costs import Costs
from emvrp_core.solvers.search.state.giant_tour import Tour, save
from emvrp_core.solvers.search.state.problem import NONE, Problem, Rows, Vector
from emvrp_core.solvers.search.state.solution import Solution
from emvrp_core.solvers.separate import separate_kernel

# Sums of the same routes in another order differ by less.
_SAME = 1e-12


@dataclass(frozen=True, eq=False)
class Archive(Bundle):
    """Member m has the tour `tours[slot[m]]`. The slots after the members' are free.

    `fresh` marks the slots that other workers have not been offered yet. All members are equally
    far from the goals, by `unmet`: a nearer plan displaces them all.
    """

    size: Rows
    unmet: Vector
    cost: Vector
    lateness: Vector
    slot: Rows
    fresh: Annotated[NDArray[np.bool_], bool, 1]
    tours: Annotated[NDArray[np.int16], np.int16, 2]


def new_archive(capacity: int, tour_length: int) -> Archive:
    room = capacity + 1
    return Archive(
        size=np.zeros(1, np.int32),
        unmet=np.zeros(1),
        cost=np.zeros(room),
        lateness=np.zeros(room),
        slot=np.arange(room, dtype=np.int32),
        fresh=np.zeros(room, np.bool_),
        tours=np.zeros((room, tour_length), np.int16),
    )


def points(archive: Archive) -> tuple[Floats, Floats]:
    return archive.cost[: archive.size[0]], archive.lateness[: archive.size[0]]


def member_tour(archive: Archive, member: int) -> Tour:
    return archive.tours[archive.slot[member]]


def all_tours(archive: Archive) -> Tour:
    """A copy, with one row for each member."""
    return archive.tours[archive.slot[: archive.size[0]]]


@separate_kernel
def offer(problem: Problem, archive: Archive, solution: Solution, costs: Costs) -> None:
    if _as_near(archive, costs.unmet):
        slot = admit(archive, costs.cost, costs.lateness)
        if slot != NONE:
            save(problem, solution, archive.tours[slot])


@inner_kernel
def _as_near(archive: Archive, unmet: float) -> bool:
    if archive.size[0] == 0 or unmet < archive.unmet[0] * (1.0 - 1e-9):
        archive.size[0], archive.unmet[0] = 0, unmet
    return unmet <= archive.unmet[0] * (1.0 + 1e-9)


@separate_kernel
def admit(archive: Archive, cost: float, lateness: float) -> int:
    """Add a point unless it is dominated; return the slot to write its tour to, or NONE."""
    size = archive.size[0]
    first = count_up_to(archive, cost * (1.0 + _SAME))
    if first and archive.lateness[first - 1] <= lateness * (1.0 + _SAME):
        return NONE
    first = last = count_up_to(archive, cost * (1.0 - _SAME) - 1e-300)
    while last < size and archive.lateness[last] >= lateness * (1.0 - _SAME):
        last += 1
    if first == last:
        _open(archive, first)
    for member in range(last - 1, first, -1):
        _close(archive, member)
    archive.cost[first], archive.lateness[first] = cost, lateness
    slot = archive.slot[first]
    archive.fresh[slot] = True
    if archive.size[0] == len(archive.slot):
        dropped = _least_useful(archive)
        _close(archive, dropped)
        if dropped == first:
            return NONE
    return slot


@separate_kernel
def pass_on(source: Archive, target: Archive) -> None:
    """Offer the fresh members of one archive to another."""
    for member in range(source.size[0]):
        if source.fresh[source.slot[member]] and _as_near(target, source.unmet[0]):
            slot = admit(target, source.cost[member], source.lateness[member])
            if slot != NONE:
                tour, copy = source.tours[source.slot[member]], target.tours[slot]
                for position in range(len(tour)):
                    copy[position] = tour[position]


@inner_kernel
def count_up_to(archive: Archive, cost: float) -> int:
    low, high = 0, archive.size[0]
    while low < high:
        middle = (low + high) // 2
        if archive.cost[middle] <= cost:
            low = middle + 1
        else:
            high = middle
    return low


@inner_kernel
def _open(archive: Archive, member: int) -> None:
    free = archive.slot[archive.size[0]]
    for position in range(archive.size[0], member, -1):
        _move(archive, position - 1, position)
    archive.slot[member] = free
    archive.size[0] += 1


@inner_kernel
def _close(archive: Archive, member: int) -> None:
    free = archive.slot[member]
    archive.size[0] -= 1
    for position in range(member, archive.size[0]):
        _move(archive, position + 1, position)
    archive.slot[archive.size[0]] = free


@inner_kernel
def _move(archive: Archive, source: int, target: int) -> None:
    archive.cost[target] = archive.cost[source]
    archive.lateness[target] = archive.lateness[source]
    archive.slot[target] = archive.slot[source]


@inner_kernel
def _least_useful(archive: Archive) -> int:
    """The inner member that adds the least hypervolume."""
    cost, lateness = archive.cost, archive.lateness
    weakest, least = 1, np.inf
    for member in range(1, archive.size[0] - 1):
        area = (cost[member + 1] - cost[member]) * (lateness[member - 1] - lateness[member])
        if area < least:
            weakest, least = member, area
    return weakest
