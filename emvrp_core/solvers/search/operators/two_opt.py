"""Moves of whole stretches, which insertion one stop at a time rarely finds."""

from emvrp_core.solvers.compiled import inline_kernel, lean_kernel
from emvrp_core.solvers.search.state.problem import NONE, Problem
from emvrp_core.solvers.search.state.refresh import refresh
from emvrp_core.solvers.search.state.rng import below, uniform
from emvrp_core.solvers.search.state.solution import Solution, link, start_node, touch, unassign


@lean_kernel
def two_opt(problem: Problem, solution: Solution, stop: int) -> None:
    """One random move at `stop`, which must be on a route."""
    rng, nodes, route = solution.rng, solution.nodes, solution.nodes[stop]["route"]
    start, kind = start_node(solution, route), uniform(rng)
    other_route = below(rng, len(solution.routes))
    other_start = start_node(solution, other_route)
    near = problem.neighbours[below(rng, 2), stop]
    other = near[min(1 + int(uniform(rng) ** 2 * 20), len(near) - 1)]
    if kind < 0.05:
        reverse(problem, solution, start, solution.routes[route]["last"])
    elif kind < 0.3:
        swap_tails(problem, solution, start, other_start)
    elif kind < 0.35:
        swap_tails(problem, solution, stop, other_start)
    elif kind < 0.4:
        swap_tails(problem, solution, nodes[stop]["previous"], solution.routes[other_route]["last"])
    elif nodes[other]["route"] == route:
        first, last = (stop, other) if _precedes(solution, stop, other) else (other, stop)
        if uniform(rng) < 0.5:
            first, last = nodes[first]["previous"], nodes[last]["previous"]
        reverse(problem, solution, first, last)
    elif nodes[other]["route"] != NONE:
        other_start = start_node(solution, nodes[other]["route"])
        swap_tails(problem, solution, stop, nodes[other]["previous"])
        if kind < 0.7:  # the same cut, but the vehicles trade heads
            swap_tails(problem, solution, start, other_start)


@lean_kernel
def swap_tails(problem: Problem, solution: Solution, one: int, other: int) -> None:
    """Exchange all that follows two nodes of different routes."""
    routes = solution.nodes[one]["route"], solution.nodes[other]["route"]
    if routes[0] == routes[1]:
        return
    tail = solution.nodes[one]["next"]
    link(solution, one, solution.nodes[other]["next"])
    link(solution, other, tail)
    for route in routes:
        touch(solution, route)
        refresh(problem, solution, route)


@lean_kernel
def reverse(problem: Problem, solution: Solution, before: int, last: int) -> None:
    """Turn round the stops after the node `before`, up to and including `last`."""
    route = solution.nodes[before]["route"]
    touch(solution, route)
    here, following = solution.nodes[before]["next"], solution.nodes[last]["next"]
    end = following
    while here != end:
        ahead = solution.nodes[here]["next"]
        link(solution, here, following)
        here, following = ahead, here
    link(solution, before, following)
    refresh(problem, solution, route)


@lean_kernel
def repair(problem: Problem, solution: Solution, route: int) -> None:
    """Unassign stops, onward from a random one, until the route breaks no rule."""
    summary, start = solution.routes[route], start_node(solution, route)
    here = start
    for _ in range(below(solution.rng, summary["size"])):
        here = solution.nodes[here]["next"]
    while summary["size"] and summary["overload"] + summary["overtime"] + summary["forbidden"] > 0:
        if solution.nodes[here]["next"] == NONE:
            here = start
        touch(solution, route)
        unassign(solution, solution.nodes[here]["next"])
        refresh(problem, solution, route)


@inline_kernel
def _precedes(solution: Solution, stop: int, other: int) -> bool:
    while stop != NONE and stop != other:
        stop = solution.nodes[stop]["next"]
    return stop == other
