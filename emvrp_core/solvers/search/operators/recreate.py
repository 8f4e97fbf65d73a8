"""Putting unassigned requests back, greedily, in one of a few orders."""

import numpy as np

from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.operators.insertion import insert
from emvrp_core.solvers.search.operators.nearby_routes import find_idle
from emvrp_core.solvers.search.state.costs import Prices
from emvrp_core.solvers.search.state.problem import Problem
from emvrp_core.solvers.search.state.rng import uniform
from emvrp_core.solvers.search.state.solution import Solution
from emvrp_core.solvers.separate import separate_kernel


@inner_kernel
def recreate(
    problem: Problem, solution: Solution, prices: Prices, budget: float, blink: float
) -> bool:
    """Insert every unassigned request; give up as soon as that must cost more than `budget`."""
    order_unassigned(problem, solution)
    find_idle(problem, solution)
    unassigned = solution.unassigned[: solution.counts["unassigned"]]
    for stop in unassigned:
        budget -= problem.places[stop]["least_cost"]
    for stop in unassigned:
        budget += problem.places[stop]["least_cost"]
        cost = insert(problem, solution, int(stop), prices, budget, blink, False)
        if cost == np.inf:
            return False
        budget -= cost
    return True


@separate_kernel
def order_unassigned(problem: Problem, solution: Solution) -> None:
    parameters = problem.parameters
    largest = uniform(solution.rng) - parameters["random_order_share"]
    farthest = largest - parameters["largest_first_share"]
    nearest = farthest - parameters["farthest_first_share"]
    urgent = nearest - parameters["nearest_first_share"]
    for position in range(solution.counts["unassigned"]):
        place = problem.places[solution.unassigned[position]]
        if largest < 0.0:
            key = 0.0
        elif farthest < 0.0:
            key = -max(place["quantity"], place["delivery"])
        elif nearest < 0.0:
            key = -place["from_depot"]
        elif urgent < 0.0:
            key = place["from_depot"]
        elif urgent < parameters["most_urgent_first_share"]:
            key = min(place["latest"], 1e18)
        else:
            key = -place["earliest"]
        solution.sort_keys[position] = key + (abs(key) + 1e-300) * 1e-6 * uniform(solution.rng)
    sort_unassigned(solution)


@inner_kernel
def sort_unassigned(solution: Solution) -> None:
    """Insertion sort by `sort_keys`: there are few stops, and nothing may be allocated."""
    stops, keys = solution.unassigned, solution.sort_keys
    for position in range(1, solution.counts["unassigned"]):
        stop, key = stops[position], keys[position]
        while position > 0 and keys[position - 1] > key:
            stops[position], keys[position] = stops[position - 1], keys[position - 1]
            position -= 1
        stops[position], keys[position] = stop, key
