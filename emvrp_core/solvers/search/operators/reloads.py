"""Where a vehicle reloads: keeping that in order, and moves that change it."""

import numpy as np

from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.state.problem import NONE, Problem
from emvrp_core.solvers.search.state.refresh import refresh
from emvrp_core.solvers.search.state.rng import below, uniform
from emvrp_core.solvers.search.state.solution import (
    Solution,
    is_reload,
    is_stop,
    link_in_reload,
    start_node,
    touch,
    unlink,
)
from emvrp_core.solvers.separate import separate_kernel


@inner_kernel
def nearest_reload(problem: Problem, route: int, origin: int, target: int) -> int:
    """The depot with the least detour between two places; a target of NONE is the route's end."""
    vehicle, best, least = problem.fleet[route], NONE, np.inf
    target = int(vehicle["end_depot"]) if target == NONE else target
    for depot in range(problem.day["depots"]):
        if problem.allowed[depot, route]:
            detour = problem.distance[vehicle["rows"] + origin, depot]
            if target != NONE:
                detour += problem.distance[vehicle["rows"] + depot, target]
            if detour < least:
                best, least = depot, detour
    return best


@separate_kernel
def settle(problem: Problem, solution: Solution) -> None:
    """Refresh the touched routes, without the reloads that have lost their use."""
    for position in range(solution.counts["touched"]):
        route = int(solution.touched[position])
        if problem.day["reloads"]:
            _drop_idle_reloads(problem, solution, route)
            add_last_reload(problem, solution, route)
        refresh(problem, solution, route)


@inner_kernel
def add_last_reload(problem: Problem, solution: Solution, route: int) -> int:
    """Let a vehicle that must end empty unload, if it has to. Return the new node, or NONE."""
    vehicle, here = problem.fleet[route], start_node(problem, route)
    if not (vehicle["end_empty"] and vehicle["reloads"]):
        return NONE
    loaded = vehicle["must_unload"]
    while solution.nodes[here]["next"] != NONE:
        here = int(solution.nodes[here]["next"])
        loaded = is_stop(problem, here) and (loaded or problem.places[here]["leaves_load"])
    if not loaded:
        return NONE
    depot = nearest_reload(problem, route, solution.nodes[here]["place"], NONE)
    return link_in_reload(problem, solution, here, depot)


@inner_kernel
def _drop_idle_reloads(problem: Problem, solution: Solution, route: int) -> None:
    nodes, vehicle = solution.nodes, problem.fleet[route]
    here = int(nodes[start_node(problem, route)]["next"])
    while here != NONE:
        node, following = nodes[here], int(nodes[here]["next"])
        if is_reload(problem, here):
            first = node["previous"] == start_node(problem, route)
            after_stop = is_stop(problem, node["previous"]) or (first and vehicle["trip_closed"])
            # Loading at another depot first, or unloading before the way home, can pay.
            optional = after_stop if following == NONE else first and is_stop(problem, following)
            elsewhere = node["place"] != (vehicle["start"] if first else vehicle["end_depot"])
            useful = after_stop and is_stop(problem, following)
            useful = useful or (optional and elsewhere and uniform(solution.rng) < 0.5)
            if not (useful and vehicle["reloads"]):
                unlink(solution, here)
            elif not problem.allowed[node["place"], route]:
                origin = nodes[node["previous"]]["place"]
                node["place"] = nearest_reload(problem, route, origin, following)
        here = following


@separate_kernel
def move_reload(problem: Problem, solution: Solution, stop: int) -> None:
    """Add a reload beside a stop, or drop or shift one that bounds its trip."""
    nodes, rng, parameters = solution.nodes, solution.rng, problem.parameters
    route, head = int(nodes[stop]["route"]), int(nodes[stop]["head"])
    if not problem.fleet[route]["reloads"]:
        return
    touch(solution, route)
    old = head if is_reload(problem, head) and below(rng, 2) else int(nodes[head]["next_head"])
    gap, kind = stop if below(rng, 2) else int(nodes[stop]["previous"]), uniform(rng)
    if old != NONE and kind >= parameters["add_reload_share"]:
        if gap == old or below(rng, 2):  # a short shift, or only another depot
            gap = int(nodes[old]["previous"])
        unlink(solution, old)
        forward = below(rng, 2)
        for _ in range(below(rng, 3)):
            onward = int(nodes[gap]["next"] if forward else nodes[gap]["previous"])
            gap = onward if is_stop(problem, gap) and is_stop(problem, onward) else gap
        if kind < parameters["add_reload_share"] + parameters["drop_reload_share"]:
            gap = NONE
    if gap != NONE:
        following = int(nodes[gap]["next"])
        target = NONE if following == NONE else int(nodes[following]["place"])
        depot = nearest_reload(problem, route, nodes[gap]["place"], target)
        other = below(rng, problem.day["depots"])
        if problem.allowed[other, route] and uniform(rng) < parameters["any_depot_share"]:
            depot = other
        link_in_reload(problem, solution, gap, depot)
    add_last_reload(problem, solution, route)
    refresh(problem, solution, route)
