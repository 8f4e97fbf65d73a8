"""The routes that are worth a look for a stop."""

from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.state.problem import NONE, Problem, signed
from emvrp_core.solvers.search.state.rng import below, uniform
from emvrp_core.solvers.search.state.solution import (
    Solution,
)
from emvrp_core.solvers.separate import separate_kernel

_FEW_ROUTES = 6
_MOST_IDLE = 48  # kinds of idle vehicle to look at


@separate_kernel
def find_idle(problem: Problem, solution: Solution) -> None:
    """List a vehicle of each kind that has no stops to plan yet."""
    counts, routes, vehicles = solution.counts, solution.routes, len(solution.routes)
    first = below(solution.rng, vehicles) if vehicles > _MOST_IDLE else 0
    counts["scans"] += 1
    counts["idle"] = 0
    for route in range(first, first + vehicles):
        route -= vehicles * (route >= vehicles)
        if routes[route]["size"] == 0:
            kind = routes[problem.fleet[route]["kind"]]
            solution.idle[counts["idle"]] = route
            counts["idle"] += kind["seen"] != counts["scans"]
            kind["seen"] = counts["scans"]
            if counts["idle"] == _MOST_IDLE:
                return


@inner_kernel
def neighbour_kind(problem: Problem, solution: Solution) -> int:
    return int(uniform(solution.rng) < problem.parameters["timed_neighbours_share"])


@inner_kernel
def promising_routes(problem: Problem, solution: Solution, stop: int, thorough: bool) -> int:
    """Queue the routes worth a look, likeliest first, and count them."""
    counts, vehicles, place = solution.counts, len(solution.routes), problem.places[stop]
    if place["locked_to"] != NONE:
        solution.queue[0] = place["locked_to"]
        return 1
    counts["scans"] += 1
    queued = 0
    if 0 <= place["usual_route"] < vehicles:
        queued = _enqueue(solution, place["usual_route"], queued)
    for position in range(counts["touched"]):
        queued = _enqueue(solution, solution.touched[position], queued)
    if thorough or vehicles <= _FEW_ROUTES:
        for route in range(vehicles):
            queued = _enqueue(solution, route, queued)
        return queued
    for end in (stop, signed(place["partner"])):
        if end != NONE:
            near = problem.neighbours[neighbour_kind(problem, solution), end]
            for position in range(1, min(int(problem.parameters["near_stops"]), len(near))):
                if solution.nodes[near[position]]["route"] != NONE:
                    queued = _enqueue(solution, solution.nodes[near[position]]["route"], queued)
    for _ in range(int(problem.parameters["random_routes"])):
        queued = _enqueue(solution, below(solution.rng, vehicles), queued)
    for position in range(counts["idle"]):
        queued = _enqueue(solution, solution.idle[position], queued)
    return queued


@inner_kernel
def _enqueue(solution: Solution, route: int, queued: int) -> int:
    fresh = solution.routes[route]["seen"] != solution.counts["scans"]
    solution.routes[route]["seen"], solution.queue[queued] = solution.counts["scans"], route
    return queued + fresh
