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
from emvrp_core.solvers.search.state.problem import NONE, Problem
from emvrp_core.solvers.search.state.solution import Solution, link, start_node
from emvrp_core.solvers.search.state.timetable import timetable
from emvrp_core.solvers.separate import separate_kernel


@inner_kernel
def refresh(problem: Problem, solution: Solution, route: int) -> None:
    """Recompute a route's costs and gaps from its links."""
    if problem.day["ruled"]:
        _refresh_ruled(problem, solution, route)
    else:
        _refresh_plain(problem, solution, route)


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
def _refresh_plain(problem: Problem, solution: Solution, route: int) -> None:
    _refresh(problem, solution, route, False)


@separate_kernel
def _refresh_ruled(problem: Problem, solution: Solution, route: int) -> None:
    _refresh(problem, solution, route, True)


@inner_kernel
def _refresh(problem: Problem, solution: Solution, route: int, ruled: bool) -> None:
    """`ruled` is a constant in each caller, so that plain days pay nothing for the rules."""
    day, vehicle, summary = problem.day, problem.fleet[route], solution.routes[route]
    carried, head = lay_out(problem, solution, route, ruled)
    last, trip = solution.nodes[summary["last"]], solution.nodes[head]
    duration = overtime = lateness = 0.0
    pauses = ruled and summary["used"] and vehicle["windows"] + vehicle["driving_rules"] > 0
    if ruled:
        check_trips(problem, solution, route)
    if pauses:
        duration, overtime = timetable(problem, solution, route, False)
        lateness = solution.labels[len(solution.labels) - 1]["lateness"]
    warp = late = 0.0
    if ruled or day["timed"]:
        warp, late = _run_clock(problem, solution, route, ruled, pauses)
    last["leg"], last["free_flow"], spare = 0.0, 0.0, np.inf
    if summary["used"]:
        depot, spare = way_home(problem, vehicle, last["place"], last["departure"])
        summary["end_depot"] = depot = summary["end_depot"] if pauses else depot
        last["leg"], last["free_flow"] = last_leg(problem, vehicle, last["place"], depot)
    else:
        summary["end_depot"] = 0
    summary["end"] = last["next_arrival"] = arrival_after(
        problem, last["departure"], last["free_flow"]
    )
    last["latest_next"] = summary["end"] + max(0.0, spare)
    if not pauses:
        overtime, lateness = warp + excess(-spare, 0.0), late
    if ruled:
        summary["work"] = last["work"] + summary["end"] - last["departure"]
        first = solution.nodes[start_node(problem, route)]
        leave_by = min(last["leave_by"], last["latest_next"] - summary["work"])
        shortest = max(summary["work"], summary["end"] - leave_by)
        summary["overlong"] = excess(shortest, vehicle["max_duration"]) * summary["used"]
        if summary["used"] and not pauses:
            left = vehicle["departed"] if vehicle["underway"] else first["departure"]
            duration = summary["end"] - left
            if vehicle["per_duration"] > 0.0 or duration > vehicle["max_duration"]:
                duration, overtime = timetable(problem, solution, route, False)
                lateness = solution.labels[len(solution.labels) - 1]["lateness"]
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
    summary["lateness"] = lateness
    summary["overtime"] = overtime + too_far * day["time_per_distance"]
    summary["forbidden"] += last["leg"] >= day["no_way"]
    _look_back(problem, solution, route, ruled)


@inner_kernel
def _run_clock(
    problem: Problem, solution: Solution, route: int, ruled: bool, pauses: bool
) -> tuple[float, float]:
    """The soonest times, with the clock put back at each deadline. Return that warp and lateness."""
    nodes, vehicle = solution.nodes, problem.fleet[route]
    node = nodes[start_node(problem, route)]
    clock = max(vehicle["soonest"], node["ready"]) if ruled else vehicle["soonest"]
    warp = lateness = work = 0.0
    leave_by = vehicle["departed"] if vehicle["underway"] else np.inf
    while True:
        node["departure"] = clock
        if ruled:
            node["work"], node["leave_by"] = work, leave_by
        if node["next"] == NONE:
            return warp, lateness
        place = problem.places[node["next_place"]]
        arrival = clock + node["free_flow"]
        if ruled:
            arrival = arrival_after(problem, clock, node["free_flow"])
            work += arrival - clock
        node["next_arrival"], node = arrival, nodes[node["next"]]
        over = excess(arrival, place["deadline"])
        warp, arrival = warp + over, arrival - over
        lateness += place["priority"] * max(0.0, arrival - place["latest"])
        if ruled:
            leave_by = min(leave_by, place["deadline"] + warp - work)
            node["start"] = start_after(problem, place, arrival)
            clock = max(node["start"] + node["handling"], node["ready"])
            node["floor"] = max(0.0, node["floor"] - clock) if pauses else 0.0
            clock, work = clock + node["floor"], work + node["handling"]
        else:
            clock = max(arrival, place["earliest"]) + place["service"]


@inner_kernel
def _look_back(problem: Problem, solution: Solution, route: int, ruled: bool) -> None:
    nodes, day, start = solution.nodes, problem.day, start_node(problem, route)
    here = int(solution.routes[route]["last"])
    delay_cost, delay_range, waiting, peak = 0.0, np.inf, 0.0, -np.inf
    latest, timed, soft = nodes[here]["latest_next"], day["timed"], day["soft"]
    while True:
        node = nodes[here]
        node["peak_after"] = peak = max(peak, node["load"])
        if soft:
            node["delay_cost"], node["delay_range"] = delay_cost, delay_range
        if ruled:
            node["waiting_after"] = waiting
        if here == start:
            return
        if ruled and here >= len(problem.places):
            peak = -np.inf
        here = int(node["previous"])
        if not (ruled or timed):
            continue
        place, before = problem.places[node["place"]], nodes[here]
        arrival = before["next_arrival"]
        if ruled:
            stay = node["handling"] + node["floor"]
            latest = max(departure_for(problem, latest, node["free_flow"]), node["ready"]) - stay
            latest = start_by(problem, place, latest)
            wait = max(0.0, node["departure"] - stay - arrival)
            waiting += wait
        else:
            latest -= node["free_flow"] + place["service"]
            wait = max(0.0, place["earliest"] - arrival)
        latest = min(max(latest, place["earliest"]), place["deadline"])
        before["latest_next"] = max(latest, arrival)
        if soft:
            if wait > 0.0:
                delay_range = wait if delay_cost > 0.0 else wait + delay_range
                delay_cost = 0.0
            if ruled:
                room = node["start"] - arrival + open_for(problem, place, node["start"])
                delay_range = min(delay_range, room)
            if arrival >= place["latest"]:
                delay_cost += place["priority"]
            else:
                delay_range = min(delay_range, place["latest"] - arrival)
