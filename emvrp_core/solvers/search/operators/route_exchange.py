"""Borrowing routes from another plan, so that what one price finds can serve the others."""

from emvrp_core.solvers.compiled import inline_kernel, lean_kernel
from emvrp_core.solvers.search.state.giant_tour import Tour
from emvrp_core.solvers.search.state.problem import NONE, Problem
from emvrp_core.solvers.search.state.refresh import refresh
from emvrp_core.solvers.search.state.rng import below
from emvrp_core.solvers.search.state.solution import Solution, link, start_node, touch, unassign


@lean_kernel
def exchange_routes(problem: Problem, solution: Solution, donor: Tour, routes: int) -> None:
    """Copy up to `routes` routes: a random one, then those that hold the stops it displaces."""
    counts, route = solution.counts[0], below(solution.rng, len(solution.routes))
    for _ in range(routes):
        _copy_route(solution, donor, route)
        if counts["unassigned"] == 0:
            break
        route = _route_of(donor, solution.unassigned[below(solution.rng, counts["unassigned"])])
    for position in range(counts["touched"]):
        refresh(problem, solution, solution.touched[position])


@inline_kernel
def _copy_route(solution: Solution, donor: Tour, route: int) -> None:
    nodes, counts, last = solution.nodes, solution.counts[0], start_node(solution, route)
    touch(solution, route)
    while nodes[last]["next"] != NONE:
        unassign(solution, nodes[last]["next"])
    position = passed = 0
    while passed < route:
        position, passed = position + 1, passed + (donor[position] < 0)
    while donor[position] >= 0:
        stop = int(donor[position])
        if nodes[stop]["route"] != NONE:
            touch(solution, nodes[stop]["route"])
            link(solution, nodes[stop]["previous"], nodes[stop]["next"])
        link(solution, last, stop)
        nodes[stop]["route"], nodes[stop]["next"] = route, NONE
        position, last = position + 1, stop
    still_unassigned = 0
    for stop in solution.unassigned[: counts["unassigned"]]:
        solution.unassigned[still_unassigned] = stop
        still_unassigned += nodes[stop]["route"] == NONE
    counts["unassigned"] = still_unassigned


@inline_kernel
def _route_of(tour: Tour, stop: int) -> int:
    position = route = 0
    while tour[position] != stop:
        position, route = position + 1, route + (tour[position] < 0)
    return route
