"""The cheapest gap for one stop."""

from emvrp_core.solvers.compiled import inline_kernel, lean_kernel
from emvrp_core.solvers.search.state.costs import Prices, excess
from emvrp_core.solvers.search.state.problem import NONE, Problem, neighbour_kind
from emvrp_core.solvers.search.state.refresh import refresh, way_home
from emvrp_core.solvers.search.state.rng import below, uniform
from emvrp_core.solvers.search.state.solution import Solution, link, start_node, touch

_FEW_ROUTES = 6
_NEAR_STOPS, _RANDOM_ROUTES = 16, 2
_IDLE_WINDOW = 64  # vehicles to look through for idle ones


@inline_kernel
def insert(problem: Problem, solution: Solution, stop: int, gap: int) -> None:
    route = solution.nodes[gap]["route"]
    touch(solution, route)
    link(solution, stop, solution.nodes[gap]["next"])
    link(solution, gap, stop)
    refresh(problem, solution, route)


@lean_kernel
def best_gap(
    problem: Problem,
    solution: Solution,
    stop: int,
    prices: Prices,
    ceiling: float,
    blink: float,
    everywhere: bool,
) -> tuple[int, float]:
    """The node to follow and the added cost, or NONE if no gap costs less than `ceiling`.

    Each gap is overlooked with probability `blink`.
    """
    best, cost, queue = NONE, ceiling, solution.queue
    for position in range(_promising_routes(problem, solution, stop, everywhere)):
        gap, cost = _best_in_route(problem, solution, stop, queue[position], prices, cost, blink)
        if gap != NONE:
            best = gap
    return best, cost


@inline_kernel
def _promising_routes(problem: Problem, solution: Solution, stop: int, everywhere: bool) -> int:
    """Queue the routes worth a look, likeliest first, and count them."""
    routes, counts, vehicles = solution.routes, solution.counts[0], len(solution.routes)
    if problem.places[stop]["locked_to"] != NONE:
        solution.queue[0] = problem.places[stop]["locked_to"]
        return 1
    counts["scans"] += 1
    queued = 0
    for position in range(counts["touched"]):
        queued = _enqueue(solution, solution.touched[position], queued)
    if everywhere or vehicles <= _FEW_ROUTES:
        for route in range(vehicles):
            queued = _enqueue(solution, route, queued)
        return queued
    near = problem.neighbours[neighbour_kind(solution.rng), stop]
    for position in range(1, min(_NEAR_STOPS, len(near))):
        if solution.nodes[near[position]]["route"] != NONE:
            queued = _enqueue(solution, solution.nodes[near[position]]["route"], queued)
    for _ in range(_RANDOM_ROUTES):
        queued = _enqueue(solution, below(solution.rng, vehicles), queued)
    first = below(solution.rng, vehicles) if vehicles > _IDLE_WINDOW else 0
    for route in range(first, first + min(vehicles, _IDLE_WINDOW)):
        route -= vehicles * (route >= vehicles)
        if routes[route]["size"] == 0:
            queued = _enqueue(solution, route, queued)
    return queued


@inline_kernel
def _enqueue(solution: Solution, route: int, queued: int) -> int:
    fresh = solution.routes[route]["seen"] != solution.counts[0]["scans"]
    solution.routes[route]["seen"], solution.queue[queued] = solution.counts[0]["scans"], route
    return queued + fresh


@inline_kernel
def _best_in_route(
    problem: Problem,
    solution: Solution,
    stop: int,
    route: int,
    prices: Prices,
    cost: float,
    blink: float,
) -> tuple[int, float]:
    nodes, summary = solution.nodes, solution.routes[route]
    vehicle, place = problem.fleet[route], problem.places[stop]
    quantity, delivery, latest = place["quantity"], place["delivery"], place["latest"]
    room, gap = vehicle["capacity"] - summary["delivered"], start_node(solution, route)
    least_peak = max(delivery, nodes[summary["last"]]["load"] + quantity)
    least_overload = max(0.0, excess(least_peak, room) - summary["overload"])
    least_penalty = prices.overload * least_overload
    if least_penalty > 0.0 and least_penalty + place["least_energy"] >= cost:
        return NONE, cost
    best, pace = NONE, 1.0 / problem.speed
    base_weight = vehicle["curb_weight"] + summary["delivered"]
    own_price, length = prices.lateness * place["priority"], summary["distance"]
    while gap != NONE:
        here, node = gap, nodes[gap]
        gap = node["next"]
        if own_price * (node["departure"] - latest) >= cost:
            break  # later gaps are later still
        to_stop = problem.distance_into[stop, node["place"]]
        arrival = node["departure"] + problem.duration_into[stop, node["place"]] * pace
        departure = max(arrival, place["earliest"]) + place["service"]
        if gap == NONE:
            end_depot, next_arrival = way_home(problem, route, stop, departure)
            from_stop = problem.distance[stop, end_depot]
        else:
            from_stop = problem.distance[stop, gap]
            next_arrival = departure + problem.duration[stop, gap] * pace
        delay = next_arrival - node["next_arrival"]
        added = (
            (base_weight + node["load"]) * (to_stop + from_stop - node["leg"])
            + delivery * (node["driven"] + to_stop)
            + quantity * (from_stop + length - node["driven"] - node["leg"])
            + own_price * max(0.0, arrival - latest)
        )
        # Lateness is convex in the delay, so its tangent is a lower bound.
        passed_on = prices.lateness * node["delay_cost"] * delay
        if added + passed_on + least_penalty >= cost:
            continue
        peak = max(node["peak_before"] + delivery, node["peak_after"] + quantity)
        added += prices.overload * max(0.0, excess(peak, room) - summary["overload"])
        end = summary["earliest_end"] + max(min(delay, 0.0), delay - node["waiting_after"])
        added += prices.overtime * (excess(end, vehicle["shift_end"]) - summary["overtime"])
        added += prices.forbidden * ((to_stop >= problem.no_way) + (from_stop >= problem.no_way))
        if added + passed_on < cost and not 0.0 <= delay <= node["delay_range"]:
            budget = (cost - added) / prices.lateness
            passed_on = prices.lateness * pushed_lateness(problem, solution, here, delay, budget)
        if added + passed_on < cost and uniform(solution.rng) >= blink:
            best, cost = here, added + passed_on
    return best, cost


@inline_kernel
def pushed_lateness(
    problem: Problem, solution: Solution, gap: int, delay: float, budget: float
) -> float:
    """The lateness that a delay after `gap` adds; only a bound, once it passes `budget`."""
    added, node = 0.0, solution.nodes[gap]
    while node["next"] != NONE:
        bound = added + node["delay_cost"] * delay
        if bound >= budget or 0.0 <= delay <= node["delay_range"]:
            return bound
        stop, arrival = problem.places[node["next"]], node["next_arrival"]
        overdue = arrival - stop["latest"]
        added += stop["priority"] * (max(0.0, overdue + delay) - max(0.0, overdue))
        delay = max(arrival + delay, stop["earliest"]) - max(arrival, stop["earliest"])
        node = solution.nodes[node["next"]]
    return added
