"""The cheapest gap for a stop on a plain day, where every cost is exact in O(1) or nearly so."""

import numpy as np

from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.operators.estimates import passed_on
from emvrp_core.solvers.search.state.clock import arrival_after, last_leg, way_home
from emvrp_core.solvers.search.state.costs import TOLERANCE, Prices, excess, moves
from emvrp_core.solvers.search.state.problem import NONE, Problem, signed, unsigned
from emvrp_core.solvers.search.state.rng import below, uniform
from emvrp_core.solvers.search.state.solution import Solution, start_node
from emvrp_core.solvers.separate import separate_kernel

# The columns of `bounds`: with the lateness passed on bounded, without it, and leaving the stop.
_BOUND, _OWN, _LEAVING = range(3)


@inner_kernel
def gaps_of_routes(problem: Problem, solution: Solution, stop: int, routes: int) -> int:
    """List every gap of the queued routes that may take the stop, and count them."""
    count = 0
    for position in range(routes):
        route = solution.queue[position]
        if problem.allowed[problem.places[stop]["kind"], route]:
            count = _list_route(problem, solution, route, count)
    return count


@inner_kernel
def gaps_nearby(problem: Problem, solution: Solution, stop: int) -> int:
    """List a granular neighbourhood, likeliest first, and count it.

    That is where the stop was, the gaps beside its neighbours, the ends of their routes, and idle
    vehicles.
    """
    nodes, counts, parameters = solution.nodes, solution.counts, problem.parameters
    counts["scans"] += 1
    count, hole = 0, signed(nodes[stop]["previous"])
    while hole < len(problem.places) and hole >= problem.day["depots"] and count < 16:
        if nodes[hole]["route"] != NONE:
            break
        hole, count = signed(nodes[hole]["previous"]), count + 1
    count = _list_gap(solution, hole, 0) if nodes[hole]["route"] != NONE else 0
    for kind in range(1 + problem.day["timed"]):
        wanted = parameters["near_in_time"] if kind else parameters["near_in_space"]
        for rank in range(1, min(int(wanted), problem.neighbours.shape[2])):
            near = problem.neighbours[kind, stop, rank]
            route = nodes[near]["route"]
            if route != NONE:
                count = _list_gap(solution, near, count)
                count = _list_gap(solution, nodes[near]["previous"], count)
                if solution.routes[route]["seen"] != counts["scans"]:
                    solution.routes[route]["seen"] = counts["scans"]
                    count = _list_gap(solution, start_node(problem, route), count)
                    count = _list_gap(solution, solution.routes[route]["last"], count)
    for position in range(counts["idle"]):
        count = _list_gap(solution, start_node(problem, solution.idle[position]), count)
    for _ in range(int(parameters["random_routes"])):
        route = below(solution.rng, len(solution.routes))
        count = _list_gap(solution, start_node(problem, route), count)
        count = _list_gap(solution, solution.routes[route]["last"], count)
    return count


@inner_kernel
def _list_route(problem: Problem, solution: Solution, route: int, count: int) -> int:
    gap = start_node(problem, route)
    while gap != NONE:
        solution.gaps[count], gap, count = gap, solution.nodes[gap]["next"], count + 1
    return count


@inner_kernel
def _list_gap(solution: Solution, gap: int, count: int) -> int:
    fresh = solution.nodes[gap]["walk"] != solution.counts["scans"]
    solution.nodes[gap]["walk"], solution.gaps[count] = solution.counts["scans"], gap
    return count + fresh


@separate_kernel
def cheapest_gap(
    problem: Problem,
    solution: Solution,
    stop: int,
    gaps: int,
    prices: Prices,
    ceiling: float,
    blink: float,
) -> tuple[int, float]:
    """Of the listed gaps, with its cost; NONE if none costs less than `ceiling`.

    Each pass keeps the gaps whose bound is below it. The first two hardly branch, which is what
    makes them fast; indices are unsigned, which spares numba's test for negative ones.
    """
    gaps = _keep_within_limits(problem, solution, stop, gaps, prices, ceiling)
    gaps, lowest = _keep_promising(problem, solution, stop, gaps, prices, ceiling)
    bounds, best = solution.bounds, NONE
    for turn in range(gaps):
        position = lowest if turn == 0 else 0 if turn == lowest else turn
        if bounds[position, _BOUND] < ceiling:
            gap = solution.gaps[position]
            cost = _cost_at(problem, solution, stop, gap, position, prices, ceiling)
            if cost < ceiling and uniform(solution.rng) >= blink:
                best, ceiling = gap, cost
    return best, ceiling


@inner_kernel
def _keep_within_limits(
    problem: Problem, solution: Solution, stop: int, gaps: int, prices: Prices, ceiling: float
) -> int:
    """By capacity and windows alone, before any matrix is read."""
    place, kept = problem.places[stop], unsigned(0)
    quantity, delivery, earliest = place["quantity"], place["delivery"], place["earliest"]
    latest, deadline, service = place["latest"], place["deadline"], place["service"]
    own_price, least = prices.lateness * place["priority"], place["least_cost"]
    for position in range(gaps):
        gap = solution.gaps[unsigned(position)]
        node = solution.nodes[unsigned(gap)]
        summary, leaving = solution.routes[unsigned(node["route"])], node["departure"]
        peak = max(node["peak_before"] + delivery, node["peak_after"] + quantity)
        over = max(0.0, peak - summary["room"] - summary["overload"] - TOLERANCE)
        warp = max(leaving - deadline, max(leaving, earliest) + service - node["latest_next"])
        warp = max(0.0, warp - TOLERANCE) if node["next"] != NONE else 0.0
        penalty = prices.overload * over + prices.overtime * warp
        penalty += own_price * max(0.0, min(leaving, deadline) - latest)
        solution.gaps[kept], solution.bounds[kept, _OWN] = gap, prices.overload * over
        kept = unsigned(kept + ((penalty == 0.0) | (penalty + least < ceiling)))
    return kept


@inner_kernel
def _keep_promising(
    problem: Problem, solution: Solution, stop: int, gaps: int, prices: Prices, ceiling: float
) -> tuple[int, int]:
    """Note each gap's bounds. Return how many are kept, and the position of the lowest."""
    place, bounds, timed = problem.places[stop], solution.bounds, problem.day["timed"]
    quantity, delivery, earliest = place["quantity"], place["delivery"], place["earliest"]
    latest, deadline, service = place["latest"], place["deadline"], place["service"]
    delay_price = prices.lateness * problem.day["least_stretch"]
    own_price, kept, lowest, least = prices.lateness * place["priority"], unsigned(0), 0, np.inf
    for position in range(gaps):
        gap = solution.gaps[unsigned(position)]
        node = solution.nodes[unsigned(gap)]
        vehicle, summary = (
            problem.fleet[unsigned(node["route"])],
            solution.routes[unsigned(node["route"])],
        )
        row, at_end = unsigned(vehicle["rows"] + stop), node["next"] == NONE
        end = problem.nearest_depot[row] if vehicle["end_depot"] == NONE else vehicle["end_depot"]
        origin, target = unsigned(node["place"]), unsigned(end if at_end else node["next_place"])
        to_stop = problem.distance_into[row, origin]
        from_stop = problem.distance[row, target] * (not (at_end & vehicle["open_end"]))
        carried = delivery * (node["driven"] + to_stop)
        carried += quantity * (from_stop + summary["distance"] - node["driven"] - node["leg"])
        own = bounds[unsigned(position), _OWN] + vehicle["per_carried"] * carried
        bound = own = own + node["rate"] * (to_stop + from_stop - node["leg"])
        if timed:
            drive = problem.duration_into[row, origin] * vehicle["pace"]
            arrival = arrival_after(problem, node["departure"], drive)
            warp, arrival = max(0.0, arrival - deadline - TOLERANCE), min(arrival, deadline)
            bounds[kept, _LEAVING] = leaving = max(arrival, earliest) + service
            onward = arrival_after(
                problem, leaving, problem.duration[row, target] * vehicle["pace"]
            )
            warp += max(0.0, onward - node["latest_next"] - TOLERANCE) * (not at_end)
            own += own_price * max(0.0, arrival - latest) + prices.overtime * warp
            # Lateness is convex in the delay, so its tangent is a lower bound.
            bound = own + delay_price * node["delay_cost"] * (onward - node["next_arrival"])
        solution.gaps[kept], bounds[kept, _OWN], bounds[kept, _BOUND] = gap, own, bound
        lowest, least = (signed(kept), bound) if bound < least else (lowest, least)
        kept = unsigned(kept + (bound < ceiling))
    return signed(kept), lowest


@inner_kernel
def _cost_at(
    problem: Problem,
    solution: Solution,
    stop: int,
    gap: int,
    position: int,
    prices: Prices,
    ceiling: float,
) -> float:
    node, cost, leaving = (
        solution.nodes[gap],
        solution.bounds[position, _OWN],
        solution.bounds[position, _LEAVING],
    )
    vehicle, summary = problem.fleet[node["route"]], solution.routes[node["route"]]
    row = vehicle["rows"] + stop
    to_stop = problem.distance_into[row, node["place"]]
    if node["next"] == NONE:
        depot, spare = way_home(problem, vehicle, stop, leaving)
        from_stop = last_leg(problem, vehicle, stop, depot)[0]
        cost += prices.overtime * max(0.0, excess(-spare, 0.0) - summary["overtime"])
        if vehicle["chooses_end"] and not vehicle["open_end"]:
            farther = from_stop - problem.distance[row, problem.nearest_depot[row]]
            cost += farther * (
                node["rate"] + vehicle["per_carried"] * problem.places[stop]["quantity"]
            )
    else:
        from_stop = problem.distance[row, node["next_place"]]
    cost += _price_of_route(
        problem, solution, stop, node["route"], to_stop + from_stop - node["leg"], prices
    )
    cost += prices.forbidden * (max(to_stop, from_stop) >= problem.day["no_way"])
    if problem.day["soft"] and node["next"] != NONE and cost < np.inf:
        drive = problem.duration[row, node["next_place"]] * vehicle["pace"]
        arrival = arrival_after(problem, leaving, drive)
        cost += passed_on(problem, solution, gap, arrival, prices, ceiling - cost, False)
    return cost


@inner_kernel
def _price_of_route(
    problem: Problem, solution: Solution, stop: int, route: int, detour: float, prices: Prices
) -> float:
    """What does not depend on the gap, and the limit on distance."""
    vehicle, summary, day = problem.fleet[route], solution.routes[route], problem.day
    if (
        not problem.allowed[problem.places[stop]["kind"], route]
        or summary["size"] >= vehicle["max_stops"]
    ):
        return np.inf
    too_far = excess(summary["distance"] + detour, vehicle["max_distance"])
    too_far = max(0.0, too_far - excess(summary["distance"], vehicle["max_distance"]))
    opening = not (summary["used"] or solution.counts["free_vehicles"])
    return (
        vehicle["fixed_cost"] * opening
        + day["move_price"] * moves(problem, stop, route)
        + prices.overtime * day["time_per_distance"] * too_far
    )
