"""Filling in the front: short, cool runs from archive members toward the gaps beside them."""

import numpy as np

from emvrp_core.solvers.compiled import inline_kernel, lean_kernel
from emvrp_core.solvers.search.annealing.anneal import anneal
from emvrp_core.solvers.search.annealing.chain import new_chain
from emvrp_core.solvers.search.state.archive import Archive
from emvrp_core.solvers.search.state.giant_tour import load
from emvrp_core.solvers.search.state.problem import Problem, Records
from emvrp_core.solvers.search.state.rng import Rng, below, uniform
from emvrp_core.solvers.search.state.solution import Solution

_STEPS_PER_RESTART = 100
_SMALL = 20  # stops, up to which careless steps are cheap enough to try nearly everything


def polishing_chain(problem: Problem) -> Records:
    chain = new_chain(problem)
    chain["uphill_share"], chain["exchange_routes_share"] = 0.02, 0.1
    chain["wild_share"] = 0.5 * min(1.0, _SMALL / len(problem.stops)) ** 2
    return chain


@lean_kernel
def pareto_local_search(
    problem: Problem, solution: Solution, archive: Archive, chain: Records, steps: int
) -> None:
    state = chain[0]
    while steps > 0:
        if state["steps_left"] == 0:
            member = _pick(archive, solution.rng)
            _aim(problem, archive, chain, member, solution.rng)
            load(problem, solution, archive.tours[archive.slot[member]])
            state["steps_left"] = _STEPS_PER_RESTART
        taken = min(steps, state["steps_left"])
        anneal(problem, solution, archive, chain, taken)
        state["steps_left"] -= taken
        steps -= taken


@inline_kernel
def _pick(archive: Archive, rng: Rng) -> int:
    """Most picks go by length along the front, which favours members beside wide gaps."""
    last, way = archive.size[0] - 1, uniform(rng)
    if way < 0.1:
        return last * below(rng, 2)
    if way < 0.35 or last < 2:
        return below(rng, last + 1)
    energy, lateness = archive.energy, archive.lateness
    aim, low, high = 2.0 * uniform(rng), 0, last
    while high - low > 1:
        middle = (low + high) // 2
        along = (energy[middle] - energy[0]) / (energy[last] - energy[0])
        along += (lateness[0] - lateness[middle]) / (lateness[0] - lateness[last])
        low, high = (middle, high) if along < aim else (low, middle)
    return low + below(rng, 2)


@inline_kernel
def _aim(problem: Problem, archive: Archive, chain: Records, member: int, rng: Rng) -> None:
    state, last = chain[0], archive.size[0] - 1
    low, high = max(0, member - 1 - last // 20), min(last, member + 1 + last // 20)
    slope = problem.typical_price * np.exp(10.0 * uniform(rng) - 5.0)
    if low < high:
        saved = archive.lateness[low] - archive.lateness[high]
        slope = (archive.energy[high] - archive.energy[low]) / saved
    beyond = (member == last) - (member == 0)  # at an end, push further out
    state["price"] = slope * np.exp(1.4 * uniform(rng) - 0.7 + 6.0 * beyond * uniform(rng))
    state["bound_price"] = 0.0
    if not beyond and uniform(rng) < 0.5:
        # The least energy while just less late than a member: this reaches the front's dents.
        state["bound"] = archive.lateness[max(0, member - below(rng, 2))] * (1.0 - 1e-6)
        state["price"], state["bound_price"] = 0.1 * slope, 5.0 * slope
