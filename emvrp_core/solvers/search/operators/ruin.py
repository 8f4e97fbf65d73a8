"""Adjacent string removal (Christiaens and Vanden Berghe 2020, Transportation Science 54(2))."""

from emvrp_core.solvers.compiled import inline_kernel, lean_kernel
from emvrp_core.solvers.search.state.problem import NONE, Problem, neighbour_kind
from emvrp_core.solvers.search.state.refresh import refresh
from emvrp_core.solvers.search.state.rng import below, uniform
from emvrp_core.solvers.search.state.solution import Solution, start_node, touch, unassign

_MEAN_REMOVED, _LONGEST_STRING = 10.0, 7.0
_SPLIT_SHARE, _SPLIT_ENDS = 0.5, 0.1


@lean_kernel
def ruin(problem: Problem, solution: Solution, seed: int) -> None:
    """Unassign one string of stops from each of a few routes that pass near `seed`."""
    rng, counts = solution.rng, solution.counts[0]
    stops = len(problem.stops)
    longest = min(_LONGEST_STRING, max(4.0, 1.5 * stops / len(problem.fleet)))
    removed = min(_MEAN_REMOVED, 1.0 + stops / 2)
    strings = 1 + int(uniform(rng) * max(2.0, 4.0 * removed / (1.0 + longest) - 1.0))
    counts["scans"] += 1
    for stop in problem.neighbours[neighbour_kind(rng), seed]:
        route = solution.nodes[stop]["route"]
        if route == NONE:
            continue
        summary = solution.routes[route]
        # A long route passes by more than once, and can lose a string each time.
        if summary["seen"] == counts["scans"] and summary["size"] < 3 * longest:
            continue
        summary["seen"] = counts["scans"]
        length = 1 + int(uniform(rng) * min(summary["size"], longest))
        spared = 0
        if 1 < length < summary["size"] and uniform(rng) < _SPLIT_SHARE:
            spared = 1
            while length + spared < summary["size"] and uniform(rng) > _SPLIT_ENDS:
                spared += 1
        remove_string(problem, solution, stop, length, spared)
        strings -= 1
        if strings == 0:
            return


@inline_kernel
def remove_string(
    problem: Problem, solution: Solution, stop: int, length: int, spared: int
) -> None:
    """Unassign `length` stops of a stretch around `stop`; `spared` stops in its middle stay."""
    nodes, route = solution.nodes, solution.nodes[stop]["route"]
    span, before, after = length + spared, 0, 0
    first = last = stop
    while before < span - 1 and nodes[first]["previous"] != start_node(solution, route):
        first, before = nodes[first]["previous"], before + 1
    while after < span - 1 and nodes[last]["next"] != NONE:
        last, after = nodes[last]["next"], after + 1
    for _ in range(below(solution.rng, before + after + 2 - span)):
        first = nodes[first]["next"]
    gap = 1 + below(solution.rng, length - 1)
    touch(solution, route)
    for position in range(span):
        following = nodes[first]["next"]
        if not gap <= position < gap + spared:
            unassign(solution, first)
        first = following
    refresh(problem, solution, route)
