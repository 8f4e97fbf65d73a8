"""Filling in the front: short, cool runs from archive members toward the gaps beside them."""

import numpy as np

from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.annealing.anneal import anneal
from emvrp_core.solvers.search.annealing.chain import Chain, new_chain
from emvrp_core.solvers.search.state.archive import Archive
from emvrp_core.solvers.search.state.giant_tour import load
from emvrp_core.solvers.search.state.problem import Problem
from emvrp_core.solvers.search.state.rng import Rng, below, uniform
from emvrp_core.solvers.search.state.solution import Solution
from emvrp_core.solvers.separate import separate_kernel

_SMALL = 20  # stops, up to which careless steps are cheap enough to try nearly everything


def careless_share(problem: Problem) -> float:
    return problem.parameters["careless_share"] * min(1.0, _SMALL / len(problem.requests)) ** 2


def local_search_chain(problem: Problem) -> Chain:
    chain, parameters = new_chain(problem), problem.parameters
    chain["heat"] = parameters["local_heat"]
    chain["exchange_share"] = parameters["local_exchange_share"]
    chain["careless_share"] = careless_share(problem)
    return chain


@separate_kernel
def pareto_local_search(
    problem: Problem, solution: Solution, archive: Archive, chain: Chain, steps: int
) -> None:
    while steps > 0:
        if chain["steps_left"] == 0:
            member = _pick(problem, archive, solution.rng)
            _aim(problem, archive, chain, member, solution.rng)
            load(problem, solution, archive.tours[archive.slot[member]])
            chain["steps_left"], chain["steps"] = problem.parameters["steps_per_restart"], 0
        taken = min(steps, int(chain["steps_left"]))
        anneal(problem, solution, archive, chain, taken)
        chain["steps_left"] -= taken
        steps -= taken


@inner_kernel
def _pick(problem: Problem, archive: Archive, rng: Rng) -> int:
    """Most picks go by length along the front, which favours members beside wide gaps."""
    last, way = archive.size[0] - 1, uniform(rng) - problem.parameters["end_pick_share"]
    if way < 0.0:
        return last * below(rng, 2)
    if way < problem.parameters["even_pick_share"] or last < 2:
        return below(rng, last + 1)
    cost, lateness = archive.cost, archive.lateness
    aim, low, high = 2.0 * uniform(rng), 0, last
    while high - low > 1:
        middle = (low + high) // 2
        along = (cost[middle] - cost[0]) / (cost[last] - cost[0])
        along += (lateness[0] - lateness[middle]) / (lateness[0] - lateness[last])
        low, high = (middle, high) if along < aim else (low, middle)
    return low + below(rng, 2)


@inner_kernel
def _aim(problem: Problem, archive: Archive, chain: Chain, member: int, rng: Rng) -> None:
    last = archive.size[0] - 1
    low, high = max(0, member - 1 - last // 20), min(last, member + 1 + last // 20)
    slope = problem.day["typical_price"] * np.exp(10.0 * uniform(rng) - 5.0)
    if low < high:
        saved = archive.lateness[low] - archive.lateness[high]
        slope = (archive.cost[high] - archive.cost[low]) / saved
    beyond = (member == last) - (member == 0)  # at an end, push further out
    chain["price"] = slope * np.exp(1.4 * uniform(rng) - 0.7 + 6.0 * beyond * uniform(rng))
    chain["bound_price"], chain["tolerated"] = 0.0, archive.unmet[0]
    if not beyond and uniform(rng) < problem.parameters["bounded_share"]:
        # The least cost while just less late than a member: this reaches the front's dents.
        chain["bound"] = archive.lateness[max(0, member - below(rng, 2))] * (1.0 - 1e-6)
        chain["price"], chain["bound_price"] = 0.1 * slope, 5.0 * slope
