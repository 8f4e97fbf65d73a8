"""Borrowing routes from another plan, so that what one price finds can serve the others."""

from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.operators.reloads import settle
from emvrp_core.solvers.search.state.giant_tour import Tour
from emvrp_core.solvers.search.state.problem import NONE, Problem
from emvrp_core.solvers.search.state.rng import below
from emvrp_core.solvers.search.state.solution import (
    Solution,
    is_stop,
    link_in,
    link_in_reload,
    random_stop,
    start_node,
    touch,
    unassign,
    unlink,
)
from emvrp_core.solvers.separate import separate_kernel


@separate_kernel
def exchange_routes(problem: Problem, solution: Solution, donor: Tour, routes: int) -> None:
    """Copy up to `routes` routes: that of a random stop, then those of the stops displaced."""
    counts, stop = solution.counts, random_stop(problem, solution)
    counts["scans"] += 1
    for _ in range(routes):
        given, position = _find(donor, stop)
        route = _counterpart(problem, solution, donor, given, position)
        if route == NONE:
            break
        solution.routes[route]["seen"] = counts["scans"]
        _copy_route(problem, solution, donor, position, route)
        if counts["unassigned"] == 0:
            break
        stop = int(solution.unassigned[below(solution.rng, counts["unassigned"])])
    settle(problem, solution)


@inner_kernel
def _find(tour: Tour, stop: int) -> tuple[int, int]:
    """A stop's route, and where that begins; NONE if the tour lacks the stop."""
    route = first = 0
    for position in range(len(tour)):
        if tour[position] == stop:
            return route, first
        if tour[position] < 0:
            route, first = route + 1, position + 1
    return NONE, 0


@inner_kernel
def _counterpart(problem: Problem, solution: Solution, donor: Tour, given: int, first: int) -> int:
    """Of the like vehicles not yet overwritten, the one that shares most stops, or an idle one."""
    if given == NONE:
        return NONE
    routes, shared, best = solution.routes, solution.queue, NONE
    for route in range(len(routes)):
        shared[route] = 0
    while donor[first] >= 0:
        route, first = solution.nodes[donor[first]]["route"], first + 1
        if route != NONE:
            shared[route] += 1
    most = -len(donor)
    for route in range(len(routes)):
        alike = problem.fleet[route]["kind"] == problem.fleet[given]["kind"]
        if alike and routes[route]["seen"] != solution.counts["scans"]:
            score = 3 * shared[route] - routes[route]["size"]
            if score > most:
                best, most = route, score
    return best


@inner_kernel
def _copy_route(
    problem: Problem, solution: Solution, donor: Tour, position: int, route: int
) -> None:
    nodes, counts, last = solution.nodes, solution.counts, start_node(problem, route)
    touch(solution, route)
    while nodes[last]["next"] != NONE:
        if is_stop(problem, nodes[last]["next"]):
            unassign(problem, solution, int(nodes[last]["next"]))
        else:
            unlink(solution, int(nodes[last]["next"]))
    while donor[position] >= 0:
        place, position = int(donor[position]), position + 1
        if place < problem.day["depots"]:
            last = link_in_reload(problem, solution, last, place)
            continue
        if nodes[place]["route"] != NONE:
            touch(solution, nodes[place]["route"])
            unlink(solution, place)
        link_in(solution, last, place)
        last = place
    still = 0
    for stop in solution.unassigned[: counts["unassigned"]]:
        solution.unassigned[still] = stop
        still += nodes[stop]["route"] == NONE
    counts["unassigned"] = still
