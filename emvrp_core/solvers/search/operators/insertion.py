"""Cheapest insertion of one request: a stop, or a pair by its pickup."""

import numpy as np

from emvrp_core.solvers.search.operators.nearby_routes import find_idle, promising_routes
from emvrp_core.solvers.search.operators.plain_gaps import cheapest_gap, gaps_nearby, gaps_of_routes
from emvrp_core.solvers.search.operators.ruled_insertion import walk_best
from emvrp_core.solvers.search.state.costs import (
    Prices,
)
from emvrp_core.solvers.search.state.problem import NONE, Problem
from emvrp_core.solvers.search.state.refresh import refresh
from emvrp_core.solvers.search.state.rng import uniform
from emvrp_core.solvers.search.state.solution import (
    Solution,
    link_in,
    touch,
)
from emvrp_core.solvers.separate import separate_kernel

_FEW_FOR_GRANULAR = 40  # requests, up to which whole routes are scanned


@separate_kernel
def insert(
    problem: Problem,
    solution: Solution,
    stop: int,
    prices: Prices,
    ceiling: float,
    blink: float,
    thorough: bool,
) -> float:
    """Return the added cost, or infinity if no position costs less than `ceiling`.

    Each position is overlooked with probability `blink`. Unless `thorough`, only nearby routes and
    those of `find_idle` are scanned.
    """
    day = problem.day
    granular = not (day["ruled"] or thorough or problem.places[stop]["locked_to"] != NONE)
    granular = granular and len(problem.requests) > _FEW_FOR_GRANULAR
    granular = granular and uniform(solution.rng) >= problem.parameters["whole_routes_share"]
    routes = 0 if granular else promising_routes(problem, solution, stop, thorough)
    if day["ruled"]:
        cost = walk_best(problem, solution, stop, routes, prices, ceiling, blink, thorough)
    else:
        gaps = (
            gaps_nearby(problem, solution, stop)
            if granular
            else gaps_of_routes(problem, solution, stop, routes)
        )
        gap, cost = cheapest_gap(problem, solution, stop, gaps, prices, ceiling, blink)
        if gap == NONE:
            return np.inf
        touch(solution, solution.nodes[gap]["route"])
        link_in(solution, gap, stop)
        refresh(problem, solution, solution.nodes[gap]["route"])
    if cost < np.inf and not thorough:
        size = 1 + (problem.places[stop]["partner"] != NONE)
        if solution.routes[solution.nodes[stop]["route"]]["size"] == size:
            find_idle(problem, solution)
    return cost
