"""Driving a solution's route, to learn its costs and those of a change in each of its gaps."""

import numpy as np

from emvrp_core.solvers.compiled import inline_kernel, lean_kernel
from emvrp_core.solvers.search.state.costs import excess
from emvrp_core.solvers.search.state.problem import NONE, Problem
from emvrp_core.solvers.search.state.solution import Solution, link, start_node


@lean_kernel
def refresh(problem: Problem, solution: Solution, route: int) -> None:
    """Recompute a route's costs and gaps from its links."""
    _drive(problem, solution, route)
    _look_back(problem, solution, route)


@lean_kernel
def undo(problem: Problem, solution: Solution) -> None:
    for position in range(solution.counts[0]["unassigned"]):
        solution.nodes[solution.unassigned[position]]["route"] = NONE
    for position in range(solution.counts[0]["touched"]):
        route = solution.touched[position]
        solution.routes[route]["touched"] = False
        here = start_node(solution, route)
        while here != NONE:
            following = solution.nodes[here]["kept_next"]
            link(solution, here, following)
            here = following
        refresh(problem, solution, route)
    solution.counts[0]["touched"] = solution.counts[0]["unassigned"] = 0


@inline_kernel
def way_home(problem: Problem, route: int, place: int, departure: float) -> tuple[int, float]:
    """The nearest end depot that keeps the shift, and the earliest time to end at any."""
    vehicle, stop = problem.fleet[route], problem.places[place]
    nearest, fastest = int(stop["nearest_depot"]), int(stop["fastest_depot"])
    if vehicle["end_depot"] != NONE:
        nearest = fastest = int(vehicle["end_depot"])
    if vehicle["shift_end"] == np.inf:
        return nearest, 0.0
    earliest_end = departure + problem.duration[place, fastest] / problem.speed
    if nearest == fastest:
        return nearest, earliest_end
    best = fastest
    for depot in range(problem.depots):
        end = departure + problem.duration[place, depot] / problem.speed
        nearer = problem.distance[place, depot] < problem.distance[place, best]
        if nearer and excess(end, vehicle["shift_end"]) == 0.0:
            best = depot
    return best, earliest_end


@inline_kernel
def _drive(problem: Problem, solution: Solution, route: int) -> None:
    vehicle, summary = problem.fleet[route], solution.routes[route]
    here = start_node(solution, route)
    clock, place = vehicle["shift_start"], int(vehicle["depot"])
    load = peak = delivered = driven = carried = lateness = 0.0
    size = forbidden = 0
    while True:
        node = solution.nodes[here]
        node["route"], node["departure"], node["driven"] = route, clock, driven
        node["load"], node["peak_before"] = load, peak
        if node["next"] == NONE:
            break
        here = node["next"]
        stop, leg = problem.places[here], problem.distance[place, here]
        clock += problem.duration[place, here] / problem.speed
        node["leg"], node["next_arrival"] = leg, clock
        driven += leg
        carried += leg * load
        lateness += stop["priority"] * max(0.0, clock - stop["latest"])
        clock = max(clock, stop["earliest"]) + stop["service"]
        load += stop["quantity"] - stop["delivery"]
        delivered += stop["delivery"]
        peak = max(peak, load)
        forbidden += leg >= problem.no_way
        forbidden += (stop["locked_to"] != NONE) & (stop["locked_to"] != route)
        place, size = here, size + 1
    leg, end_depot, earliest_end = 0.0, place, clock
    if size:
        end_depot, earliest_end = way_home(problem, route, place, clock)
        leg = problem.distance[place, end_depot]
    node["leg"], node["next_arrival"] = leg, earliest_end
    driven += leg
    summary["energy"] = carried + leg * load + driven * (vehicle["curb_weight"] + delivered)
    summary["lateness"], summary["distance"] = lateness, driven
    summary["overload"] = excess(delivered + peak, vehicle["capacity"])
    summary["overtime"] = excess(earliest_end, vehicle["shift_end"])
    summary["forbidden"] = forbidden + (leg >= problem.no_way)
    summary["size"], summary["last"], summary["delivered"] = size, here, delivered
    summary["end_depot"], summary["earliest_end"] = end_depot, earliest_end


@inline_kernel
def _look_back(problem: Problem, solution: Solution, route: int) -> None:
    here, start = int(solution.routes[route]["last"]), start_node(solution, route)
    delay_cost, delay_range, waiting, peak = 0.0, np.inf, 0.0, -np.inf
    while True:
        node = solution.nodes[here]
        peak = max(peak, node["load"])
        node["delay_cost"], node["delay_range"] = delay_cost, delay_range
        node["waiting_after"], node["peak_after"] = waiting, peak
        if here == start:
            return
        stop = problem.places[here]
        here = int(node["previous"])
        arrival = solution.nodes[here]["next_arrival"]
        wait = max(0.0, stop["earliest"] - arrival)
        waiting += wait
        if wait > 0.0:
            delay_range = wait if delay_cost > 0.0 else wait + delay_range
            delay_cost = 0.0
        if arrival >= stop["latest"]:
            delay_cost += stop["priority"]
        else:
            delay_range = min(delay_range, stop["latest"] - arrival)
