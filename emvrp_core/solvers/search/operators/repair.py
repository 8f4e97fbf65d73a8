"""Making routes valid by leaving stops out, and free of detours."""

import numpy as np

from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.operators.reloads import settle
from emvrp_core.solvers.search.operators.two_opt import reverse
from emvrp_core.solvers.search.state.clock import last_leg
from emvrp_core.solvers.search.state.costs import feasible, route_costs
from emvrp_core.solvers.search.state.problem import NONE, Problem, signed
from emvrp_core.solvers.search.state.refresh import refresh
from emvrp_core.solvers.search.state.rng import below
from emvrp_core.solvers.search.state.solution import (
    Solution,
    is_stop,
    link_in,
    start_node,
    touch,
    unassign,
    unlink,
)
from emvrp_core.solvers.separate import separate_kernel


@separate_kernel
def repair(problem: Problem, solution: Solution, route: int) -> None:
    """Unassign stops until the route breaks no rule: those it may not serve, then any."""
    nodes, summary = solution.nodes, solution.routes[route]
    position = below(solution.rng, summary["size"])
    while not feasible(route_costs(summary)):
        here, chosen, passed = int(nodes[start_node(problem, route)]["next"]), NONE, 0
        while here != NONE:
            if is_stop(problem, here):
                if not problem.allowed[problem.places[here]["kind"], route]:
                    chosen = here
                    break
                chosen, passed = here if passed <= position else chosen, passed + 1
            here = int(nodes[here]["next"])
        touch(solution, route)
        if chosen != NONE:
            unassign(problem, solution, chosen)
        settle(problem, solution)
        if chosen == NONE:
            return


@separate_kernel
def remove_detours(problem: Problem, solution: Solution, route: int) -> None:
    """Reverse stretches and move stops while that is shorter, and neither dearer nor later.

    Even hours could otherwise be had by driving round.
    """
    nodes, first = solution.nodes, start_node(problem, route)
    while nodes[first]["next"] != NONE:
        stop = last = int(nodes[first]["next"])
        gap, improved = start_node(problem, route), False
        while gap != NONE and is_stop(problem, stop) and not improved:
            if gap != first and gap != stop:
                improved = _relocated(problem, solution, route, stop, gap)
            gap = int(nodes[gap]["next"])
        while nodes[last]["next"] != NONE and not improved:
            last = int(nodes[last]["next"])
            improved = _reversed(problem, solution, route, first, last)
        first = start_node(problem, route) if improved else stop


@inner_kernel
def _leg(problem: Problem, solution: Solution, route: int, origin: int, target: int) -> float:
    vehicle, place = problem.fleet[route], solution.nodes[origin]["place"]
    if target == NONE:
        return last_leg(problem, vehicle, place, solution.routes[route]["end_depot"])[0]
    return problem.distance[vehicle["rows"] + place, solution.nodes[target]["place"]]


@inner_kernel
def _relocated(problem: Problem, solution: Solution, route: int, stop: int, gap: int) -> bool:
    nodes, before = solution.nodes, signed(solution.nodes[stop]["previous"])
    change = _leg(problem, solution, route, before, int(nodes[stop]["next"]))
    change += _leg(problem, solution, route, gap, stop)
    change += _leg(problem, solution, route, stop, int(nodes[gap]["next"]))
    if change >= (nodes[before]["leg"] + nodes[stop]["leg"] + nodes[gap]["leg"]) * (1.0 - 1e-9):
        return False
    old = _standing(solution, route)
    for target in (gap, before):
        unlink(solution, stop)
        link_in(solution, target, stop)
        refresh(problem, solution, route)
        if target == gap and _better(_standing(solution, route), old):
            return True
    return False


@inner_kernel
def _reversed(problem: Problem, solution: Solution, route: int, before: int, last: int) -> bool:
    nodes, first = solution.nodes, signed(solution.nodes[before]["next"])
    change = _leg(problem, solution, route, before, last)
    change += _leg(problem, solution, route, first, int(nodes[last]["next"]))
    if change >= (nodes[before]["leg"] + nodes[last]["leg"]) * (1.0 - 1e-9):
        return False
    old = _standing(solution, route)
    for end in (last, first):
        reverse(solution, route, before, end)
        refresh(problem, solution, route)
        if end == last and _better(_standing(solution, route), old):
            return True
    return False


@inner_kernel
def _standing(solution: Solution, route: int) -> tuple[float, float, float]:
    summary = solution.routes[route]
    distance = summary["distance"] if feasible(route_costs(summary)) else np.inf
    return distance, summary["cost"], summary["lateness"]


@inner_kernel
def _better(new: tuple[float, float, float], old: tuple[float, float, float]) -> bool:
    return new[0] < old[0] * (1.0 - 1e-9) and new[1] <= old[1] and new[2] <= old[2] + 1e-9
