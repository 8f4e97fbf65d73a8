"""Laying out a route's legs and trips, and what is on board."""

import numpy as np

from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.state.clock import handling
from emvrp_core.solvers.search.state.costs import excess, moves
from emvrp_core.solvers.search.state.problem import (
    CAPACITY,
    CHANGE,
    DELIVERY,
    NONE,
    ON_BOARD,
    WEIGHT,
    Problem,
    Record,
)
from emvrp_core.solvers.search.state.solution import Solution, is_stop, start_node
from emvrp_core.solvers.separate import separate_kernel


@inner_kernel
def lay_out(problem: Problem, solution: Solution, route: int) -> tuple[float, int]:
    """All but the way home. Return distance x load so far, and the last trip's head."""
    nodes, vehicle, summary = solution.nodes, problem.fleet[route], solution.routes[route]
    here = head = start_node(problem, route)
    place, rows, pace = int(vehicle["start"]), int(vehicle["rows"]), vehicle["pace"]
    load = peak = vehicle["load"]
    delivered = driven = carried = overload = 0.0
    size = length = forbidden = moved = 0
    while True:
        node = nodes[here]
        node["route"], node["driven"], node["load"], node["peak_before"] = route, driven, load, peak
        following = int(node["next"])
        at_reload = following >= len(problem.places)
        if following != NONE:
            target = nodes[following]["place"]
            stop, leg = problem.places[target], problem.distance[rows + place, target]
            node["leg"], node["next_place"] = leg, target
            node["free_flow"] = problem.duration[rows + place, target] * pace
            driven, carried, length = driven + leg, carried + leg * load, length + 1
            forbidden += leg >= problem.day["no_way"] or not problem.allowed[stop["kind"], route]
            nodes[following]["handling"] = handling(problem, stop, place, leg)
            place = target
        if following == NONE or at_reload:
            trip = nodes[head]
            trip["delivered"], trip["end_load"], trip["end_driven"] = delivered, load, driven
            trip["overload"] = excess(delivered + peak, vehicle["capacity"])
            trip["next_head"], trip["last"] = following, here
            carried += delivered * (driven - trip["driven"])
            overload += trip["overload"]
            if following == NONE:
                break
            head, load, peak, delivered = following, 0.0, 0.0, 0.0
        else:
            load, delivered = load + stop["change"], delivered + stop["delivery"]
            peak, size = max(peak, load), size + 1
            moved += moves(problem, following, route)
        here = following
    counts, used = solution.counts, size + vehicle["served"] > 0
    counts["used"] += int(used) - int(summary["used"])
    counts["moved"] += moved - summary["moved"]
    summary["size"], summary["length"], summary["last"], summary["used"] = size, length, here, used
    summary["moved"], summary["overload"] = moved, overload
    summary["forbidden"] = forbidden + max(0, size - vehicle["max_stops"])
    return carried, head


@separate_kernel
def check_trips(problem: Problem, solution: Solution, route: int) -> None:
    """Add what the trips break: pairs, other kinds of load, and where goods are loaded."""
    nodes, vehicle, summary = solution.nodes, problem.fleet[route], solution.routes[route]
    head, trips, forbidden = start_node(problem, route), 0, 0
    while head != NONE:
        trip, first = nodes[head], head == start_node(problem, route)
        solution.counts["scans"] += 1
        trip["head"], trip["ready"], here = head, 0.0, int(trip["next"])
        open_pairs, loaded = 0, first and vehicle["must_unload"]
        while is_stop(problem, here):
            node, stop = nodes[here], problem.places[here]
            node["head"], node["walk"] = head, solution.counts["scans"]
            trip["ready"], loaded = max(trip["ready"], stop["ready"]), loaded or stop["leaves_load"]
            if stop["is_drop"]:
                collected = nodes[stop["partner"]]["walk"] == solution.counts["scans"]
                open_pairs, forbidden = open_pairs - collected, forbidden + (not collected)
            elif stop["partner"] != NONE:
                open_pairs += 1
            forbidden += not may_join(vehicle, stop, first)
            here = int(node["next"])
        begun = trip["last"] != head or (first and vehicle["trip_begun"])
        trips, forbidden = trips + begun, forbidden + open_pairs
        forbidden += here == NONE and vehicle["end_empty"] and loaded
        if not begun:
            forbidden += _pointless(problem, solution, route, head)
        summary["overload"] += _other_overload(problem, solution, route, head)
        head = here
    summary["trips"] = trips
    summary["forbidden"] += forbidden + max(0, trips - vehicle["max_trips"])


@inner_kernel
def may_join(vehicle: Record, stop: Record, first_trip: bool) -> bool:
    """Goods are where they are: those on board stay on the trip under way, and others miss it."""
    if stop["on_board"]:
        return first_trip
    missed = stop["needs_loading"] and vehicle["trip_closed"]
    return not (first_trip and (missed or stop["ready"] > vehicle["loaded_at"]))


@inner_kernel
def _pointless(problem: Problem, solution: Solution, route: int, head: int) -> bool:
    """Whether a trip without stops gains nothing. A first one can load at another depot."""
    trip, vehicle = solution.nodes[head], problem.fleet[route]
    if head == start_node(problem, route):
        if trip["next"] == NONE:
            return False
        return trip["next_place"] == trip["place"] and not vehicle["trip_closed"]
    return trip["next"] != NONE or not (vehicle["end_empty"] or _ends_elsewhere(vehicle, trip))


@inner_kernel
def _ends_elsewhere(vehicle: Record, trip: Record) -> bool:
    fixed_end = vehicle["end_depot"] != NONE and vehicle["end_depot"] != trip["place"]
    return not vehicle["open_end"] and (fixed_end or vehicle["chooses_end"])


@inner_kernel
def _other_overload(problem: Problem, solution: Solution, route: int, head: int) -> float:
    amounts, nodes, overload = problem.amounts, solution.nodes, 0.0
    own = start_node(problem, route)
    for kind in range(amounts.shape[1]):
        if amounts[own, kind, CAPACITY] < np.inf:
            load = peak = amounts[own, kind, ON_BOARD] * (head == own)
            delivered, here = 0.0, int(nodes[head]["next"])
            while is_stop(problem, here):
                load += amounts[here, kind, CHANGE]
                delivered += amounts[here, kind, DELIVERY]
                peak, here = max(peak, load), int(nodes[here]["next"])
            solution.trip_loads[head - len(problem.places), kind, 0] = delivered
            solution.trip_loads[head - len(problem.places), kind, 1] = delivered + load
            over = excess(delivered + peak, amounts[own, kind, CAPACITY])
            overload += over * amounts[own, kind, WEIGHT]
    return overload
