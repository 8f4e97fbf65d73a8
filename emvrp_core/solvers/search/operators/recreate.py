"""Putting unassigned stops back, greedily, in one of a few orders."""

from emvrp_core.solvers.compiled import inline_kernel, lean_kernel
from emvrp_core.solvers.search.operators.insertion import best_gap, insert
from emvrp_core.solvers.search.state.costs import Prices
from emvrp_core.solvers.search.state.problem import NONE, Problem
from emvrp_core.solvers.search.state.rng import uniform
from emvrp_core.solvers.search.state.solution import Solution


@lean_kernel
def recreate(
    problem: Problem, solution: Solution, prices: Prices, budget: float, blink: float
) -> bool:
    """Insert every unassigned stop; give up as soon as that must cost more than `budget`."""
    order_unassigned(problem, solution)
    unassigned = solution.unassigned[: solution.counts[0]["unassigned"]]
    for stop in unassigned:
        budget -= problem.places[stop]["least_energy"]
    for stop in unassigned:
        budget += problem.places[stop]["least_energy"]
        gap, cost = best_gap(problem, solution, stop, prices, budget, blink, False)
        if gap == NONE:
            return False
        insert(problem, solution, stop, gap)
        budget -= cost
    return True


@lean_kernel
def order_unassigned(problem: Problem, solution: Solution) -> None:
    rule = uniform(solution.rng)
    for position in range(solution.counts[0]["unassigned"]):
        stop = solution.unassigned[position]
        place = problem.places[stop]
        from_depot = problem.distance[stop, place["nearest_depot"]]
        if rule < 0.3:
            key = 0.0
        elif rule < 0.6:
            key = -max(place["quantity"], place["delivery"])
        elif rule < 0.75:
            key = -from_depot
        elif rule < 0.8:
            key = from_depot
        elif rule < 0.9:
            key = min(place["latest"], 1e18)
        else:
            key = -place["earliest"]
        solution.sort_keys[position] = key + (abs(key) + 1e-300) * 1e-6 * uniform(solution.rng)
    sort_unassigned(solution)


@inline_kernel
def sort_unassigned(solution: Solution) -> None:
    """Insertion sort by `sort_keys`: there are few stops, and nothing may be allocated."""
    unassigned, keys = solution.unassigned, solution.sort_keys
    for position in range(1, solution.counts[0]["unassigned"]):
        stop, key = unassigned[position], keys[position]
        while position > 0 and keys[position - 1] > key:
            unassigned[position], keys[position] = unassigned[position - 1], keys[position - 1]
            position -= 1
        unassigned[position], keys[position] = stop, key
