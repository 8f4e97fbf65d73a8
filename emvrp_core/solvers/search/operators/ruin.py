"""Adjacent string removal (Christiaens and Vanden Berghe 2020, Transportation Science 54(2))."""

from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.operators.nearby_routes import neighbour_kind
from emvrp_core.solvers.search.operators.reloads import settle
from emvrp_core.solvers.search.state.problem import NONE, Problem
from emvrp_core.solvers.search.state.rng import below, uniform
from emvrp_core.solvers.search.state.solution import Solution, is_stop, start_node, unassign
from emvrp_core.solvers.separate import separate_kernel

_LONGEST_ROUTE_REMOVED = 40


@separate_kernel
def ruin(problem: Problem, solution: Solution, seed: int) -> None:
    """Unassign one string of stops from each of a few routes that pass near `seed`."""
    rng, counts, parameters = solution.rng, solution.counts, problem.parameters
    stops = len(problem.requests)
    longest = min(parameters["longest_string"], max(4.0, 1.5 * stops / len(problem.fleet)))
    removed = min(parameters["mean_removed"], 1.0 + stops / 2)
    strings = 1 + int(uniform(rng) * max(2.0, 4.0 * removed / (1.0 + longest) - 1.0))
    if problem.day["vehicle_prices"] and uniform(rng) < parameters["route_removal_share"]:
        seed = _remove_route(problem, solution, seed)
    counts["scans"] += 1
    for stop in problem.neighbours[neighbour_kind(problem, solution), seed]:
        route = solution.nodes[stop]["route"]
        if route == NONE:
            continue
        summary = solution.routes[route]
        # A long route passes by more than once, and can lose a string each time.
        if summary["seen"] == counts["scans"] and summary["length"] < 3 * longest:
            continue
        summary["seen"] = counts["scans"]
        length, spared = 1 + int(uniform(rng) * min(summary["length"], longest)), 0
        if 1 < length < summary["length"] and uniform(rng) < parameters["split_string_share"]:
            spared = 1
            while length + spared < summary["length"] and uniform(rng) > parameters["split_ends"]:
                spared += 1
        _remove_string(problem, solution, int(stop), length, spared)
        strings -= 1
        if strings == 0:
            break
    settle(problem, solution)


@inner_kernel
def _remove_string(
    problem: Problem, solution: Solution, stop: int, length: int, spared: int
) -> None:
    """Unassign the stops among `length` nodes around `stop`; `spared` more in their middle stay."""
    nodes, start = solution.nodes, start_node(problem, solution.nodes[stop]["route"])
    span, before, after = length + spared, 0, 0
    first = last = stop
    while before < span - 1 and nodes[first]["previous"] != start:
        first, before = int(nodes[first]["previous"]), before + 1
    while after < span - 1 and nodes[last]["next"] != NONE:
        last, after = int(nodes[last]["next"]), after + 1
    for _ in range(below(solution.rng, before + after + 2 - span)):
        first = int(nodes[first]["next"])
    gap, chosen = 1 + below(solution.rng, length - 1), 0
    for position in range(span):
        solution.queue[chosen] = first
        chosen += is_stop(problem, first) and not gap <= position < gap + spared
        first = int(nodes[first]["next"])
    for position in range(chosen):  # only now, as a partner's leaving would cut the string
        if nodes[solution.queue[position]]["route"] != NONE:
            unassign(problem, solution, int(solution.queue[position]))


@inner_kernel
def _remove_route(problem: Problem, solution: Solution, seed: int) -> int:
    """Empty the shortest of three routes, and return a stop of it."""
    nodes, routes, route = solution.nodes, solution.routes, NONE
    for _ in range(3):
        other = below(solution.rng, len(routes))
        if routes[other]["size"] and (
            route == NONE or routes[other]["size"] < routes[route]["size"]
        ):
            route = other
    if route == NONE or routes[route]["size"] > _LONGEST_ROUTE_REMOVED:
        return seed
    here = start_node(problem, route)
    while nodes[here]["next"] != NONE:
        if is_stop(problem, nodes[here]["next"]):
            seed = int(nodes[here]["next"])
            unassign(problem, solution, seed)
        else:
            here = int(nodes[here]["next"])
    return seed
