"""The cheapest gaps of one trip for a single stop."""

import numpy as np

from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.operators.estimates import (
    least_other_overload,
    passed_on,
    price_of_duration,
    price_of_warp,
    propose,
)
from emvrp_core.solvers.search.operators.reloads import nearest_reload
from emvrp_core.solvers.search.state.clock import (
    arrival_after,
    handling,
    last_leg,
    start_after,
    way_home,
)
from emvrp_core.solvers.search.state.costs import Prices, excess
from emvrp_core.solvers.search.state.problem import NONE, Problem
from emvrp_core.solvers.search.state.rng import uniform
from emvrp_core.solvers.search.state.solution import Solution


@inner_kernel
def scan_trip(
    problem: Problem,
    solution: Solution,
    stop: int,
    head: int,
    prices: Prices,
    base: float,
    ceiling: float,
    blink: float,
    thorough: bool,
    ruled: bool,
    soft: bool,
) -> float:
    """Propose the gaps that cost less than `ceiling`, with `base` added, and return the new one.

    `ruled` and `soft` are constants in each caller, so that a day pays only for what it has.
    """
    nodes, day, place, trip = (
        solution.nodes,
        problem.day,
        problem.places[stop],
        solution.nodes[head],
    )
    vehicle, summary = problem.fleet[trip["route"]], solution.routes[trip["route"]]
    delivery, kept = place["delivery"], place["change"] + place["delivery"]
    room, old_overload = vehicle["capacity"] - trip["delivered"], trip["overload"]
    least_overload = max(0.0, excess(max(delivery, trip["end_load"] + kept), room) - old_overload)
    soonest = -np.inf
    if ruled:
        base += prices.overload * least_other_overload(problem, solution, stop, head)
        if place["ready"] > trip["departure"]:  # the whole trip leaves later
            soonest = place["ready"] - trip["work"]
            arrival = arrival_after(problem, place["ready"], trip["free_flow"])
            if trip["next"] != trip["next_head"]:
                warp = excess(arrival, trip["latest_next"])
                base += price_of_warp(problem, vehicle, warp, prices, thorough)
        if vehicle["end_empty"] and place["leaves_load"] and trip["next_head"] == NONE:
            base += _price_of_unloading(problem, solution, stop, head, prices)
    floor = base + prices.overload * least_overload
    if floor > 0.0 and floor + place["least_cost"] >= ceiling:
        return ceiling
    row, pace, per_carried = vehicle["rows"] + stop, vehicle["pace"], vehicle["per_carried"]
    per_distance = vehicle["per_distance"] + per_carried * trip["delivered"]
    own_price, deadline = prices.lateness * place["priority"], place["deadline"]
    done = place["earliest"] + place["service"] - (vehicle["break_time"] if thorough else 0.0)
    following, end = head, int(trip["next_head"])
    while following != end:
        gap, node = following, nodes[following]
        following, leaving = int(node["next"]), node["departure"]
        if ruled:
            leaving = max(leaving, soonest + node["work"])
        overdue = prices.overtime * excess(leaving, deadline)
        if soft:
            overdue += own_price * max(0.0, min(leaving, deadline) - place["latest"])
        if floor + overdue >= ceiling and overdue > 0.0:
            break  # later gaps are later still
        if following != NONE and floor + prices.overtime * (done - node["latest_next"]) >= ceiling:
            if done > node["latest_next"]:
                continue
        origin, target = node["place"], node["next_place"]
        to_stop, depot, spare = problem.distance_into[row, origin], 0, 0.0
        if following == NONE:
            arrival = arrival_after(problem, leaving, problem.duration_into[row, origin] * pace)
            arrival = start_after(problem, place, min(arrival, deadline))
            arrival += handling(problem, place, origin, to_stop)
            depot, spare = way_home(problem, vehicle, stop, arrival)
            from_stop = last_leg(problem, vehicle, stop, depot)[0]
        else:
            from_stop = problem.distance[row, target]
        detour = to_stop + from_stop - node["leg"]
        carried = node["load"] * detour + delivery * (node["driven"] - trip["driven"] + to_stop)
        carried += kept * (from_stop + trip["end_driven"] - node["driven"] - node["leg"])
        added = per_distance * detour + per_carried * carried
        if added + floor >= ceiling:
            continue
        peak = max(node["peak_before"] + delivery, node["peak_after"] + kept)
        added += base + prices.overload * max(0.0, excess(peak, room) - old_overload)
        added += prices.forbidden * (max(to_stop, from_stop) >= day["no_way"])
        if vehicle["max_distance"] < np.inf:
            too_far = excess(summary["distance"] + detour, vehicle["max_distance"])
            too_far -= excess(summary["distance"], vehicle["max_distance"])
            added += prices.overtime * day["time_per_distance"] * max(0.0, too_far)
        if ruled or day["timed"]:
            drive = problem.duration_into[row, origin] * pace
            arrival = arrival_after(problem, leaving, drive) if ruled else leaving + drive
            warp, drive = excess(arrival, deadline), arrival - leaving
            added += prices.overtime * warp
            if soft:
                added += own_price * max(0.0, arrival - warp - place["latest"])
            if added >= ceiling and not soft:
                continue
            stay, start = place["service"], max(arrival - warp, place["earliest"])
            if ruled:
                stay = handling(problem, place, origin, to_stop)
                start = start_after(problem, place, start)
            if following == NONE:
                onward = last_leg(problem, vehicle, stop, depot)[1]
                arrival = arrival_after(problem, start + stay, onward)
                warp = max(0.0, excess(-spare, 0.0) - summary["overtime"])
            else:
                onward = problem.duration[row, target] * pace
                arrival = start + stay + onward
                if ruled:
                    arrival = arrival_after(problem, start + stay, onward)
                    if from_stop == 0.0:  # the next stop may be spared its setup
                        arrival -= nodes[following]["handling"] - problem.places[target]["service"]
                warp = excess(arrival, node["latest_next"])
            if ruled:
                added += price_of_warp(problem, vehicle, warp, prices, thorough)
                if vehicle["per_duration"] > 0.0 or vehicle["max_duration"] < np.inf:
                    work = drive + arrival - start
                    by = max(deadline, leaving + drive) - node["work"] - drive
                    added += price_of_duration(problem, solution, gap, arrival, work, by, prices)
            else:
                added += prices.overtime * warp
            if soft:
                added += passed_on(problem, solution, gap, arrival, prices, ceiling - added, ruled)
        if added < ceiling and uniform(solution.rng) >= blink:
            ceiling = propose(solution, added, ceiling, (gap, NONE), (NONE, NONE))
    return ceiling


@inner_kernel
def _price_of_unloading(
    problem: Problem, solution: Solution, stop: int, head: int, prices: Prices
) -> float:
    """Roughly, of the reload that must then end the route."""
    route = solution.nodes[head]["route"]
    vehicle = problem.fleet[route]
    if not vehicle["reloads"]:
        return prices.forbidden
    depot = nearest_reload(problem, route, stop, NONE)
    direct = last_leg(problem, vehicle, stop, way_home(problem, vehicle, stop, 0.0)[0])[0]
    onward = last_leg(problem, vehicle, depot, way_home(problem, vehicle, depot, 0.0)[0])[0]
    detour = problem.distance[vehicle["rows"] + stop, depot] + onward - direct
    return vehicle["per_distance"] * max(0.0, detour)
