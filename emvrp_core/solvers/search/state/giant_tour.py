"""A solution as one array: the vehicles' stops in turn, each route closed by -1 - its end depot."""

import numpy as np
from numpy.typing import NDArray

from emvrp_core.solvers.compiled import lean_kernel
from emvrp_core.solvers.search.state.problem import NONE, Problem
from emvrp_core.solvers.search.state.refresh import refresh
from emvrp_core.solvers.search.state.solution import Solution, keep, link, start_node, touch

Tour = NDArray[np.int16]


def empty_tour(problem: Problem) -> Tour:
    return np.full(len(problem.places) - problem.depots + len(problem.fleet), NONE, np.int16)


@lean_kernel
def save(solution: Solution, tour: Tour) -> None:
    position = 0
    for route in range(len(solution.routes)):
        here = solution.nodes[start_node(solution, route)]["next"]
        while here != NONE:
            tour[position] = here
            position, here = position + 1, solution.nodes[here]["next"]
        tour[position] = -1 - solution.routes[route]["end_depot"]
        position += 1


@lean_kernel
def load(problem: Problem, solution: Solution, tour: Tour) -> None:
    for node in solution.nodes:
        node["route"] = NONE
    position = 0
    for route in range(len(solution.routes)):
        touch(solution, route)
        here = start_node(solution, route)
        while tour[position] >= 0:
            link(solution, here, tour[position])
            position, here = position + 1, int(tour[position])
        link(solution, here, NONE)
        position += 1
        refresh(problem, solution, route)
    keep(solution)
