"""Lower bounds on the reduced cost of finishing a route, from a relaxed problem solved backwards.

Loads and times are rounded down to a lattice, and a route forgets all its visits but those near its
present stop (the ng-routes of Baldacci, Mingozzi and Roberti, 2011).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from emvrp_core.model.arrays import Ints
from emvrp_core.model.instance import Floats
from emvrp_core.solvers.compiled import inline_kernel, lean_kernel
from emvrp_core.solvers.exact.lattice import REVISIT, LoadTimeLattice

Singles = NDArray[np.float32]


class Completion(NamedTuple):
    """`table[level, stop, memory, tick]` covers everything from arriving at `stop` on.

    That includes the stop's own `late_cost[stop, tick]`. Bounds may be `error` too high.
    """

    table: Singles
    late_cost: Singles
    size: Ints
    neighbours: Ints
    tick: float
    error: float


def completion_bounds(lattice: LoadTimeLattice, prices: Floats) -> Completion:
    _, memories, stops = lattice.memory_after.shape
    shape = len(lattice.weight), stops, memories, lattice.late_cost.shape[1]
    table = np.full(shape, np.inf, dtype=np.float32)
    _fill(table, lattice, prices, np.empty(shape[-1], dtype=np.float32))
    # Single precision: a route worth having adds up terms that total no more than this.
    magnitude = 1 + 2 * float(np.abs(prices).sum())
    error = 4 * stops * magnitude * float(np.finfo(np.float32).eps)
    return Completion(
        table, lattice.late_cost, lattice.size, lattice.neighbours, lattice.tick, error
    )


@inline_kernel
def finishing_cost(bounds: Completion, served: int, level: int, stop: int, clock: float) -> float:
    """The least that can follow an arrival at `stop`, `clock` after the start of the shift."""
    memory = 0
    for bit in range(bounds.neighbours.shape[1]):
        memory |= (served >> bounds.neighbours[stop, bit] & 1) << bit
    tick = int(min(clock / bounds.tick, bounds.table.shape[3] - 1))
    cost = bounds.table[level, stop, memory, tick]
    if cost == np.inf:
        return np.inf
    return cost - bounds.late_cost[stop, tick] - bounds.error


@lean_kernel
def _fill(table: Singles, lattice: LoadTimeLattice, prices: Floats, best: Singles) -> None:
    levels, stops, memories, ticks = table.shape
    for level in range(levels - 1, 0, -1):
        weight = lattice.weight[level]
        for here in range(stops):
            if weight == np.inf or level < lattice.size[here]:
                continue
            ending = weight * lattice.end_distance[here] if lattice.may_end[level] else np.inf
            for memory in range(memories):
                for tick in range(ticks):
                    best[tick] = ending if tick <= lattice.last_tick[here] else np.inf
                for there in range(stops):
                    after, higher = (
                        lattice.memory_after[here, memory, there],
                        level + lattice.size[there],
                    )
                    if after == REVISIT or higher >= levels:
                        continue
                    leg = (
                        weight * lattice.distance[here, there] + lattice.delivery_cost[here, there]
                    )
                    onward = table[higher, there, after, lattice.ticks_between[here, there] :]
                    _lower(best, onward, np.float32(leg - prices[there]))
                for tick in range(ticks):
                    begin = max(tick, lattice.first_tick[here])
                    table[level, here, memory, tick] = lattice.late_cost[here, tick] + best[begin]


@inline_kernel
def _lower(best: Singles, onward: Singles, leg: np.float32) -> None:
    """Past the end of the lattice, its last tick stands for all later times."""
    for tick in range(len(onward)):
        cost = leg + onward[tick]
        best[tick] = cost if cost < best[tick] else best[tick]
    beyond, rest = leg + onward[-1], best[len(onward) :]
    for tick in range(len(rest)):
        rest[tick] = beyond if beyond < rest[tick] else rest[tick]
