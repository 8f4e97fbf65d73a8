"""The cheapest gaps of one trip for a single stop, under any rules."""

from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.operators.estimates import (
    least_other_overload,
    price_of_warp,
    propose,
    rejoin,
    visit,
)
from emvrp_core.solvers.search.operators.reloads import nearest_reload
from emvrp_core.solvers.search.state.clock import (
    arrival_after,
    last_leg,
    way_home,
)
from emvrp_core.solvers.search.state.costs import Prices, excess
from emvrp_core.solvers.search.state.problem import NONE, Problem
from emvrp_core.solvers.search.state.rng import uniform
from emvrp_core.solvers.search.state.solution import Solution
from emvrp_core.solvers.separate import separate_kernel


@separate_kernel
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
) -> float:
    """Propose the gaps that cost less than `ceiling`, with `base` added, and return the new one."""
    nodes, place, trip = solution.nodes, problem.places[stop], solution.nodes[head]
    vehicle = problem.fleet[trip["route"]]
    delivery, kept = place["delivery"], place["change"] + place["delivery"]
    room, overload = vehicle["capacity"] - trip["delivered"], trip["overload"]
    least_peak = max(delivery, trip["end_load"] + kept)
    floor = prices.overload * max(0.0, excess(least_peak, room) - overload)
    if base + floor > 0.0 and base + floor + place["least_cost"] >= ceiling:
        return ceiling
    base += _price_of_trip(problem, solution, stop, head, prices, thorough)
    floor += base
    if floor > 0.0 and floor + place["least_cost"] >= ceiling:
        return ceiling
    row, per_carried = vehicle["rows"] + stop, vehicle["per_carried"]
    per_distance = vehicle["per_distance"] + per_carried * trip["delivered"]
    own_price, deadline = prices.lateness * place["priority"], place["deadline"]
    done = place["earliest"] + place["service"] - (vehicle["break_time"] if thorough else 0.0)
    soonest, following, end = place["ready"] - trip["work"], head, trip["next_head"]
    while following != end:
        gap, node = following, nodes[following]
        following, leaving = node["next"], max(node["departure"], soonest + node["work"])
        overdue = prices.overtime * excess(leaving, deadline)
        overdue += own_price * max(0.0, min(leaving, deadline) - place["latest"])
        if floor + overdue >= ceiling and overdue > 0.0:
            break  # later gaps are later still
        warp = excess(done, node["latest_next"])
        if following != NONE and warp > 0.0 and floor + prices.overtime * warp >= ceiling:
            continue
        to_stop = problem.distance_into[row, node["place"]]
        if following != NONE:
            from_stop = problem.distance[row, node["next_place"]]
        else:
            depot = (
                problem.nearest_depot[row] if vehicle["end_depot"] == NONE else vehicle["end_depot"]
            )
            from_stop = last_leg(problem, vehicle, stop, depot)[0]
        detour = to_stop + from_stop - node["leg"]
        carried = node["load"] * detour + delivery * (node["driven"] - trip["driven"] + to_stop)
        carried += kept * (from_stop + trip["end_driven"] - node["driven"] - node["leg"])
        if per_distance * detour + per_carried * carried + floor + overdue >= ceiling:
            continue
        peak = max(node["peak_before"] + delivery, node["peak_after"] + kept)
        added = base + prices.overload * max(0.0, excess(peak, room) - overload)
        added += per_carried * (carried + trip["delivered"] * detour)
        _, leaving, price, work = visit(problem, vehicle, node["place"], stop, leaving, prices)
        added += price
        if added + vehicle["per_distance"] * detour < ceiling:
            leave_by = deadline + place["service"] + place["setup"] - node["work"] - work
            extra, budget = (to_stop, work, leave_by), ceiling - added
            added += rejoin(problem, solution, gap, stop, leaving, extra, prices, budget, thorough)[
                1
            ]
            if added < ceiling and uniform(solution.rng) >= blink:
                ceiling = propose(solution, added, ceiling, (gap, NONE), (NONE, NONE))
    return ceiling


@inner_kernel
def _price_of_trip(
    problem: Problem, solution: Solution, stop: int, head: int, prices: Prices, thorough: bool
) -> float:
    """What a stop costs a trip at any gap."""
    place, trip = problem.places[stop], solution.nodes[head]
    vehicle = problem.fleet[trip["route"]]
    price = prices.overload * least_other_overload(problem, solution, stop, head)
    if place["ready"] > trip["departure"] and trip["next"] != trip["next_head"]:
        warp = excess(
            arrival_after(problem, place["ready"], trip["free_flow"]), trip["latest_next"]
        )
        price += price_of_warp(problem, vehicle, warp, prices, thorough)
    if vehicle["end_empty"] and place["leaves_load"] and trip["next_head"] == NONE:
        price += _price_of_unloading(problem, solution, stop, head, prices)
    return price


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
