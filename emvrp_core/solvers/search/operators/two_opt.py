"""2-opt and 2-opt*: moves of whole stretches, which insertion one stop at a time rarely finds."""

from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.operators.reloads import move_reload, settle
from emvrp_core.solvers.search.state.problem import NONE, Problem
from emvrp_core.solvers.search.state.rng import below, uniform
from emvrp_core.solvers.search.state.solution import Solution, link, start_node, touch
from emvrp_core.solvers.separate import separate_kernel


@separate_kernel
def two_opt(problem: Problem, solution: Solution, stop: int) -> None:
    """One random move at `stop`, which must be on a route."""
    rng, nodes, parameters = solution.rng, solution.nodes, problem.parameters
    route, other_route = int(nodes[stop]["route"]), below(rng, len(solution.routes))
    start, other_start = start_node(problem, route), start_node(problem, other_route)
    near = problem.neighbours[below(rng, 2), stop]
    rank = 1 + int(uniform(rng) ** 2 * parameters["two_opt_neighbours"])
    other = int(near[min(rank, len(near) - 1)])
    swap = uniform(rng) - parameters["reverse_route_share"]
    hand_over = swap - parameters["swap_vehicles_share"]
    if problem.day["reloads"] and uniform(rng) < parameters["reload_move_share"]:
        if uniform(rng) >= parameters["swap_trips_share"]:
            move_reload(problem, solution, stop)
            return
        _swap_trips(problem, solution, stop, other_route)
    elif swap < 0.0:
        reverse(solution, route, start, int(solution.routes[route]["last"]))
    elif hand_over < 0.0:
        if problem.fleet[route]["kind"] != problem.fleet[other_route]["kind"]:
            swap_tails(solution, start, other_start)
    elif hand_over < parameters["hand_over_tail_share"] / 2:
        swap_tails(solution, stop, other_start)
    elif hand_over < parameters["hand_over_tail_share"]:
        swap_tails(
            solution, int(nodes[stop]["previous"]), int(solution.routes[other_route]["last"])
        )
    elif nodes[other]["route"] == route:
        first, last = (stop, other) if _precedes(solution, stop, other) else (other, stop)
        if below(rng, 2):
            first, last = int(nodes[first]["previous"]), int(nodes[last]["previous"])
        reverse(solution, route, first, last)
    elif nodes[other]["route"] != NONE:
        other_route = int(nodes[other]["route"])
        swap_tails(solution, stop, int(nodes[other]["previous"]))
        if uniform(rng) < parameters["swap_heads_share"]:
            swap_tails(solution, start, start_node(problem, other_route))
    settle(problem, solution)


@inner_kernel
def reverse(solution: Solution, route: int, before: int, last: int) -> None:
    """Turn round the nodes after `before`, up to and including `last`."""
    touch(solution, route)
    here, following = int(solution.nodes[before]["next"]), int(solution.nodes[last]["next"])
    end = following
    while here != end:
        ahead = int(solution.nodes[here]["next"])
        link(solution, here, following)
        here, following = ahead, here
    link(solution, before, following)


@inner_kernel
def swap_tails(solution: Solution, one: int, other: int) -> None:
    """Exchange all that follows two nodes of different routes."""
    routes = solution.nodes[one]["route"], solution.nodes[other]["route"]
    if routes[0] != routes[1]:
        tail = int(solution.nodes[one]["next"])
        link(solution, one, int(solution.nodes[other]["next"]))
        link(solution, other, tail)
        touch(solution, routes[0])
        touch(solution, routes[1])


@inner_kernel
def _swap_trips(problem: Problem, solution: Solution, stop: int, route: int) -> None:
    """Exchange the stops of a stop's trip and of a trip of `route`, or all from those trips on."""
    nodes, one, other = (
        solution.nodes,
        int(solution.nodes[stop]["head"]),
        start_node(problem, route),
    )
    for _ in range(below(solution.rng, solution.routes[route]["trips"] + 1)):
        other = other if nodes[other]["next_head"] == NONE else int(nodes[other]["next_head"])
    if nodes[one]["route"] != route and below(solution.rng, 2):
        swap_tails(solution, one, other)
    elif one != other and nodes[other]["last"] != other:
        touch(solution, nodes[one]["route"])
        touch(solution, route)
        firsts = int(nodes[one]["next"]), int(nodes[other]["next"])
        link(solution, one, firsts[1])
        link(solution, other, firsts[0])
        link(solution, int(nodes[other]["last"]), int(nodes[one]["next_head"]))
        link(solution, int(nodes[one]["last"]), int(nodes[other]["next_head"]))


@inner_kernel
def _precedes(solution: Solution, stop: int, other: int) -> bool:
    while stop != NONE and stop != other:
        stop = int(solution.nodes[stop]["next"])
    return stop == other
