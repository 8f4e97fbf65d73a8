"""Driving a route of a plain day, in one pass forward and one back.

A plain day has no rule that makes an insertion's cost an estimate. `refresh` handles the others.
"""

import numpy as np

from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.state.clock import arrival_after, departure_for, last_leg, way_home
from emvrp_core.solvers.search.state.costs import excess, moves
from emvrp_core.solvers.search.state.problem import NONE, Problem, unsigned
from emvrp_core.solvers.search.state.solution import Solution, start_node
from emvrp_core.solvers.separate import separate_kernel


@separate_kernel
def refresh_plain(problem: Problem, solution: Solution, route: int) -> None:
    nodes, day, vehicle, summary = (
        solution.nodes,
        problem.day,
        problem.fleet[route],
        solution.routes[route],
    )
    here, place = unsigned(start_node(problem, route)), unsigned(vehicle["start"])
    clock, pace, rows = vehicle["soonest"], vehicle["pace"], vehicle["rows"]
    timed, restricted = day["timed"], day["restricted"]
    load = peak = delivered = driven = carried = lateness = warp = longest = 0.0
    size = forbidden = moved = 0
    node = nodes[here]
    while True:
        node["route"], node["departure"], node["driven"] = route, clock, driven
        node["load"], node["peak_before"] = load, peak
        if node["next"] == NONE:
            break
        here, row = unsigned(node["next"]), unsigned(rows + place)
        stop, leg = problem.places[here], problem.distance[row, here]
        node["leg"], node["next_place"] = leg, here
        driven, carried, longest = driven + leg, carried + leg * load, max(longest, leg)
        load, delivered = load + stop["change"], delivered + stop["delivery"]
        if timed:
            node["free_flow"] = problem.duration[row, here] * pace
            node["next_arrival"] = clock = arrival_after(problem, clock, node["free_flow"])
            over = excess(clock, stop["deadline"])
            if over > 0.0:
                warp, clock = warp + over, stop["deadline"]
            lateness += stop["priority"] * max(0.0, clock - stop["latest"])
            clock = max(clock, stop["earliest"]) + stop["service"]
        if restricted:
            forbidden += not problem.allowed[stop["kind"], route]
            moved += moves(problem, here, route)
        node, place, peak, size = nodes[here], here, max(peak, load), size + 1
    depot, spare, leg, free_flow = 0, np.inf, 0.0, 0.0
    if size:
        depot, spare = way_home(problem, vehicle, place, clock)
        leg, free_flow = last_leg(problem, vehicle, place, depot)
    node["leg"], node["free_flow"], node["next_arrival"] = (
        leg,
        free_flow,
        arrival_after(problem, clock, free_flow),
    )
    node["latest_next"] = node["next_arrival"] + max(0.0, spare)
    driven += leg
    carried += leg * load + driven * delivered
    summary["cost"] = vehicle["per_distance"] * driven + vehicle["per_carried"] * carried
    summary["cost"] += vehicle["fixed_cost"] * (size > 0) + day["move_price"] * moved
    summary["lateness"], summary["distance"] = lateness, driven
    summary["room"] = vehicle["capacity"] - delivered
    summary["overload"] = excess(delivered + peak, vehicle["capacity"])
    too_far = excess(driven, vehicle["max_distance"]) * day["time_per_distance"]
    summary["overtime"] = warp + excess(-spare, 0.0) + too_far
    forbidden += max(longest, leg) >= day["no_way"]
    summary["forbidden"] = forbidden + max(0, size - vehicle["max_stops"])
    summary["size"] = summary["length"] = size
    summary["last"], summary["end_depot"], summary["used"] = here, depot, size > 0
    _look_back(problem, solution, route, delivered)


@inner_kernel
def _look_back(problem: Problem, solution: Solution, route: int, delivered: float) -> None:
    nodes, vehicle, timed, soft = (
        solution.nodes,
        problem.fleet[route],
        problem.day["timed"],
        problem.day["soft"],
    )
    here, per_carried = unsigned(solution.routes[route]["last"]), vehicle["per_carried"]
    rate, latest = vehicle["per_distance"] + per_carried * delivered, nodes[here]["latest_next"]
    delay_cost, delay_range, peak = 0.0, np.inf, -np.inf
    for steps_left in range(solution.routes[route]["size"], -1, -1):
        node = nodes[here]
        node["peak_after"] = peak = max(peak, node["load"])
        node["rate"] = rate + per_carried * node["load"]
        node["delay_cost"], node["delay_range"] = delay_cost, delay_range
        if steps_left == 0:
            return
        stop, free_flow = problem.places[unsigned(node["place"])], node["free_flow"]
        here = unsigned(node["previous"])
        if timed:
            arrival = nodes[here]["next_arrival"]
            latest = min(
                max(departure_for(problem, latest, free_flow) - stop["service"], stop["earliest"]),
                stop["deadline"],
            )
            nodes[here]["latest_next"] = max(latest, arrival)
            if soft:
                wait = stop["earliest"] - arrival
                if wait > 0.0:
                    delay_range = wait if delay_cost > 0.0 else wait + delay_range
                    delay_cost = 0.0
                if arrival >= stop["latest"]:
                    delay_cost += stop["priority"]
                else:
                    delay_range = min(delay_range, stop["latest"] - arrival)
