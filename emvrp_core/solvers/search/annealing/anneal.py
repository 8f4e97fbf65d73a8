"""Simulated annealing toward one chain's aim. Every valid candidate goes to the archive."""

import numpy as np

from emvrp_core.solvers.compiled import inline_kernel, lean_kernel
from emvrp_core.solvers.search.annealing.chain import (
    adapt_penalties,
    adapt_temperature,
    prices_of,
    value_of,
)
from emvrp_core.solvers.search.operators.recreate import recreate
from emvrp_core.solvers.search.operators.route_exchange import exchange_routes
from emvrp_core.solvers.search.operators.ruin import ruin
from emvrp_core.solvers.search.operators.two_opt import two_opt
from emvrp_core.solvers.search.state.archive import Archive, count_up_to, offer
from emvrp_core.solvers.search.state.costs import Prices, feasible, priced, totals
from emvrp_core.solvers.search.state.problem import NONE, Problem, Records
from emvrp_core.solvers.search.state.refresh import undo
from emvrp_core.solvers.search.state.rng import exponential, uniform
from emvrp_core.solvers.search.state.solution import Solution, keep, random_stop

_RESHAPE_ALONE = 0.4
_RESHAPE_THEN_RUIN = 0.15
_BLINK = 0.01
_MOST_GRAFTED = 12


@lean_kernel
def anneal(
    problem: Problem, solution: Solution, archive: Archive, chain: Records, steps: int
) -> None:
    rng, state, current = solution.rng, chain[0], totals(solution)
    for _ in range(steps):
        value = value_of(chain, current)
        allowed = value + state["temperature"] * exponential(rng)
        seed, move = random_stop(problem, solution), uniform(rng)
        grafting = move > 1.0 - state["exchange_routes_share"]
        ruining = move >= _RESHAPE_ALONE and not grafting
        if grafting:
            _exchange_routes_from_nearby(problem, solution, archive, current.energy)
        elif move < _RESHAPE_ALONE + _RESHAPE_THEN_RUIN and solution.nodes[seed]["route"] != NONE:
            two_opt(problem, solution, seed)
        if ruining:
            ruin(problem, solution, seed)
        candidate, new_value = current, np.inf
        if solution.counts[0]["unassigned"] == 0 or _rebuild(problem, solution, chain, allowed):
            candidate = totals(solution)
            new_value = value_of(chain, candidate)
            if feasible(candidate):
                offer(archive, solution, candidate)
                state["best"] = min(state["best"], new_value)
        if new_value <= allowed:
            keep(solution)
            current = candidate
        else:
            undo(problem, solution)
        if ruining:
            if new_value > value * (1.0 + 1e-12):
                adapt_temperature(chain, new_value <= allowed, value)
            adapt_penalties(problem, chain, current)


@inline_kernel
def _rebuild(problem: Problem, solution: Solution, chain: Records, allowed: float) -> bool:
    rng, state = solution.rng, chain[0]
    lateness, overload, overtime, forbidden = prices_of(chain)
    budget, blink = np.inf, _BLINK
    if uniform(rng) < state["wild_share"]:
        lateness *= np.exp(8.0 * uniform(rng) - 4.0)
        forbidden, blink = 0.0, 0.6 * uniform(rng)
    elif state["bound_price"] > 0.0:
        lateness += uniform(rng) * state["bound_price"]
    elif not problem.shortcuts:  # or else a later insertion could win back the cost
        budget = allowed - priced(totals(solution), Prices(lateness, overload, overtime, 0.0))
    return recreate(
        problem, solution, Prices(lateness, overload, overtime, forbidden), budget, blink
    )


@inline_kernel
def _exchange_routes_from_nearby(
    problem: Problem, solution: Solution, archive: Archive, energy: float
) -> None:
    size = archive.size[0]
    member = count_up_to(archive, energy) + int(size * (2.0 * uniform(solution.rng) - 1.0) ** 3)
    donor = archive.tours[archive.slot[min(max(member, 0), size - 1)]]
    exchange_routes(problem, solution, donor, 1 + int(uniform(solution.rng) ** 2 * _MOST_GRAFTED))
