"""Driving a solution's route, to learn its costs and those of a change in each of its gaps."""

import numpy as np

from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.state.clock import (
    arrival_after,
    departure_for,
    last_leg,
    open_for,
    start_after,
    start_by,
    way_home,
)
from emvrp_core.solvers.search.state.costs import excess
from emvrp_core.solvers.search.state.loads import check_trips, lay_out
from emvrp_core.solvers.search.state.plain_refresh import refresh_plain
from emvrp_core.solvers.search.state.problem import NONE, Problem, signed
from emvrp_core.solvers.search.state.solution import Solution, link, start_node
from emvrp_core.solvers.search.state.timetable import timetable
from emvrp_core.solvers.separate import separate_kernel

_NO_WAIT = 1e-7  # what rounding leaves of none


@inner_kernel
def refresh(problem: Problem, solution: Solution, route: int) -> None:
    """Recompute a route's costs and gaps from its links."""
    if problem.day["ruled"]:
        _refresh_under_rules(problem, solution, route)
    else:
        refresh_plain(problem, solution, route)


@separate_kernel
def undo(problem: Problem, solution: Solution) -> None:
    """Go back to the last `keep`."""
    nodes, counts = solution.nodes, solution.counts
    for position in range(counts["touched"]):
        here = int(nodes[start_node(problem, solution.touched[position])]["next"])
        while here != NONE:
            nodes[here]["route"], here = NONE, int(nodes[here]["next"])
    for position in range(counts["touched"]):
        route = solution.touched[position]
        solution.routes[route]["touched"] = False
        here = start_node(problem, route)
        while here != NONE:
            following = int(nodes[here]["kept_next"])
            link(solution, here, following)
            if here >= len(problem.places):
                nodes[here]["place"] = nodes[here]["kept_place"]
            here = following
        refresh(problem, solution, route)
    counts["touched"] = counts["unassigned"] = 0


@separate_kernel
def _refresh_under_rules(problem: Problem, solution: Solution, route: int) -> None:
    day, vehicle, summary = problem.day, problem.fleet[route], solution.routes[route]
    carried, head = lay_out(problem, solution, route)
    check_trips(problem, solution, route)
    duration, summary["lateness"], overtime = _time(problem, solution, route)
    last, trip = solution.nodes[summary["last"]], solution.nodes[head]
    summary["distance"] = trip["end_driven"] = last["driven"] + last["leg"]
    carried += last["leg"] * (last["load"] + trip["delivered"])
    summary["cost"] = summary["used"] * (
        vehicle["fixed_cost"]
        + vehicle["per_distance"] * summary["distance"]
        + vehicle["per_carried"] * carried
        + vehicle["per_duration"] * duration
        + day["move_price"] * summary["moved"]
    )
    too_far = excess(summary["distance"], vehicle["max_distance"])
    summary["overtime"] = overtime + too_far * day["time_per_distance"]
    summary["forbidden"] += last["leg"] >= day["no_way"]
    _look_back(problem, solution, route)


@inner_kernel
def _time(problem: Problem, solution: Solution, route: int) -> tuple[float, float, float]:
    """Settle the times and the way home. Return the duration, the lateness and the overtime."""
    vehicle, summary = problem.fleet[route], solution.routes[route]
    last, chosen = solution.nodes[summary["last"]], solution.labels[len(solution.labels) - 1]
    pauses = summary["used"] and vehicle["windows"] + vehicle["driving_rules"] > 0
    duration, overtime = timetable(problem, solution, route, False) if pauses else (0.0, 0.0)
    warp, lateness = _run_clock(problem, solution, route, pauses)
    depot, spare, last["leg"], last["free_flow"] = 0, np.inf, 0.0, 0.0
    if summary["used"]:
        depot, spare = way_home(problem, vehicle, last["place"], last["departure"])
        depot = summary["end_depot"] if pauses else depot
        last["leg"], last["free_flow"] = last_leg(problem, vehicle, last["place"], depot)
    end = last["next_arrival"] = arrival_after(problem, last["departure"], last["free_flow"])
    last["latest_next"] = end + max(0.0, spare)
    summary["end_depot"], summary["end"] = depot, end
    summary["work"] = last["work"] + end - last["departure"]
    leave_by = min(last["leave_by"], last["latest_next"] - summary["work"])
    shortest = max(summary["work"], end - leave_by)
    summary["overlong"] = excess(shortest, vehicle["max_duration"]) * summary["used"]
    if pauses:
        return duration, chosen["lateness"], overtime
    left = solution.nodes[start_node(problem, route)]["departure"]
    duration = end - (vehicle["departed"] if vehicle["underway"] else left)
    if summary["used"] and (vehicle["per_duration"] > 0.0 or duration > vehicle["max_duration"]):
        duration, overtime = timetable(problem, solution, route, False)
        return duration, chosen["lateness"], overtime
    return duration, lateness, warp + excess(-spare, 0.0)


@inner_kernel
def _run_clock(
    problem: Problem, solution: Solution, route: int, pauses: bool
) -> tuple[float, float]:
    """The soonest times, with the clock put back at each deadline; that warp and the lateness."""
    nodes, vehicle = solution.nodes, problem.fleet[route]
    node = nodes[start_node(problem, route)]
    clock, warp, lateness, work = max(vehicle["soonest"], node["ready"]), 0.0, 0.0, 0.0
    leave_by = vehicle["departed"] if vehicle["underway"] else np.inf
    while True:
        node["departure"], node["work"], node["leave_by"] = clock, work, leave_by
        if node["next"] == NONE:
            return warp, lateness
        place = problem.places[node["next_place"]]
        node["next_arrival"] = arrival = arrival_after(problem, clock, node["free_flow"])
        node, work = nodes[node["next"]], work + arrival - clock
        over = excess(arrival, place["deadline"])
        warp, arrival = warp + over, arrival - over
        lateness += place["priority"] * max(0.0, arrival - place["latest"])
        leave_by = min(leave_by, place["deadline"] + warp - work)
        node["start"] = start_after(problem, place, arrival)
        clock = max(node["start"] + node["handling"], node["ready"])
        node["floor"] = max(0.0, node["floor"] - clock) if pauses else 0.0
        clock, work = clock + node["floor"], work + node["handling"]


@inner_kernel
def _look_back(problem: Problem, solution: Solution, route: int) -> None:
    nodes, start, soft = solution.nodes, start_node(problem, route), problem.day["soft"]
    here = signed(solution.routes[route]["last"])
    delay_cost, delay_range, waiting, peak = 0.0, np.inf, 0.0, -np.inf
    latest = nodes[here]["latest_next"]
    while True:
        node = nodes[here]
        node["peak_after"] = peak = max(peak, node["load"])
        node["delay_cost"], node["delay_range"], node["waiting_after"] = (
            delay_cost,
            delay_range,
            waiting,
        )
        if here == start:
            return
        peak = -np.inf if here >= len(problem.places) else peak
        here, place = node["previous"], problem.places[node["place"]]
        arrival, stay = nodes[here]["next_arrival"], node["handling"] + node["floor"]
        latest = max(departure_for(problem, latest, node["free_flow"]), node["ready"]) - stay
        latest = min(max(start_by(problem, place, latest), place["earliest"]), place["deadline"])
        nodes[here]["latest_next"] = max(latest, arrival)
        wait = max(0.0, node["departure"] - stay - arrival)
        waiting += wait
        if soft:
            if wait > _NO_WAIT:
                delay_range = wait if delay_cost > 0.0 else wait + delay_range
                delay_cost = 0.0
            room = node["start"] - arrival + open_for(problem, place, node["start"])
            delay_range = min(delay_range, room)
            if arrival >= place["latest"]:
                delay_cost += place["priority"]
            else:
                delay_range = min(delay_range, place["latest"] - arrival)
