"""A solution as one array: the vehicles' places in turn, each route closed by -1 - its end depot.

A depot among them is a reload.
"""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from emvrp_core.solvers.search.state.problem import NONE, Problem
from emvrp_core.solvers.search.state.refresh import refresh
from emvrp_core.solvers.search.state.solution import (
    Solution,
    keep,
    link_in,
    link_in_reload,
    most_reloads,
    start_node,
    touch,
)
from emvrp_core.solvers.separate import separate_kernel

Tour = Annotated[NDArray[np.int16], np.int16, 1]


def empty_tour(problem: Problem) -> Tour:
    stops = len(problem.places) - problem.day["depots"]
    return np.full(stops + len(problem.fleet) + most_reloads(problem), NONE, np.int16)


@separate_kernel
def save(problem: Problem, solution: Solution, tour: Tour) -> None:
    position = 0
    for route in range(len(solution.routes)):
        here = solution.nodes[start_node(problem, route)]["next"]
        while here != NONE:
            tour[position] = solution.nodes[here]["place"]
            position, here = position + 1, solution.nodes[here]["next"]
        tour[position] = -1 - solution.routes[route]["end_depot"]
        position += 1
    if problem.day["reloads"]:
        for unused in range(position, len(tour)):
            tour[unused] = NONE


@separate_kernel
def load(problem: Problem, solution: Solution, tour: Tour) -> None:
    for node in solution.nodes:
        node["route"] = NONE
    position = 0
    for route in range(len(solution.routes)):
        position = load_route(problem, solution, route, tour, position)
    keep(problem, solution)


@separate_kernel
def load_route(problem: Problem, solution: Solution, route: int, tour: Tour, position: int) -> int:
    """Fill a route whose nodes are all free, and return the position after its end."""
    touch(solution, route)
    here = start_node(problem, route)
    solution.nodes[here]["route"], solution.nodes[here]["next"] = route, NONE
    while tour[position] >= 0:
        place = int(tour[position])
        if place < problem.day["depots"]:
            here = link_in_reload(problem, solution, here, place)
        else:
            link_in(solution, here, place)
            here = place
        position += 1
    refresh(problem, solution, route)
    return position + 1
