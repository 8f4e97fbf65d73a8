"""What an insertion does to the rest of its route, in O(1) where that is possible.

Under rules these are estimates: they rank positions, and a walk of the route decides.
"""

import numpy as np

from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.state.clock import arrival_after, last_leg, start_after, way_home
from emvrp_core.solvers.search.state.costs import Prices, excess
from emvrp_core.solvers.search.state.problem import (
    CAPACITY,
    DELIVERY,
    NONE,
    PICKUP,
    WEIGHT,
    Problem,
    Record,
)
from emvrp_core.solvers.search.state.solution import Solution, start_node


@inner_kernel
def propose(
    solution: Solution, cost: float, ceiling: float, gaps: tuple[int, int], reloads: tuple[int, int]
) -> float:
    """Rank a position among the cheapest; return the cost that further ones must stay below."""
    counts, positions = solution.counts, solution.positions
    rank = min(counts["positions"], counts["wanted"] - 1)
    counts["positions"] = rank + 1
    while rank > 0 and positions[rank - 1]["cost"] > cost:
        positions[rank] = positions[rank - 1]
        rank -= 1
    position = positions[rank]
    position["cost"], position["gap"], position["drop_gap"] = cost, gaps[0], gaps[1]
    position["reload_before"], position["reload_after"] = reloads
    full = counts["positions"] == counts["wanted"]
    return positions[counts["wanted"] - 1]["cost"] if full else ceiling


@inner_kernel
def visit(
    problem: Problem, vehicle: Record, origin: int, target: int, clock: float, prices: Prices
) -> tuple[float, float, float, float]:
    """Go to a place: the leg, the departure from there, the price of its rules, and the work."""
    place, row = problem.places[target], vehicle["rows"] + origin
    leg = problem.distance[row, target]
    arrival = arrival_after(problem, clock, problem.duration[row, target] * vehicle["pace"])
    warp, work = excess(arrival, place["deadline"]), arrival - clock + place["service"]
    price = prices.overtime * warp + prices.forbidden * (leg >= problem.day["no_way"])
    price += prices.lateness * place["priority"] * max(0.0, arrival - warp - place["latest"])
    setup = place["setup"] * (leg > 0.0 or origin < problem.day["depots"])
    leaving = start_after(problem, place, arrival - warp) + place["service"] + setup
    return leg, leaving, price, work + setup


@inner_kernel
def rejoin(
    problem: Problem,
    solution: Solution,
    gap: int,
    origin: int,
    clock: float,
    extra: tuple[float, float, float],
    prices: Prices,
    budget: float,
    thorough: bool,
) -> tuple[float, float]:
    """The leg from the last new node to what followed `gap`, and the price of detour and delay.

    `extra` is the distance and the work that the new nodes add so far, and the latest
    departure that their deadlines allow. A price over `budget` may be only a bound.
    """
    node = solution.nodes[gap]
    vehicle, summary = problem.fleet[node["route"]], solution.routes[node["route"]]
    if node["next"] == NONE:
        depot, spare = way_home(problem, vehicle, origin, clock)
        leg, free_flow = last_leg(problem, vehicle, origin, depot)
        arrival = arrival_after(problem, clock, free_flow)
        warp = max(0.0, excess(-spare, 0.0) - summary["overtime"])
    else:
        row = vehicle["rows"] + origin
        leg, free_flow = (
            problem.distance[row, node["next_place"]],
            problem.duration[row, node["next_place"]],
        )
        arrival = arrival_after(problem, clock, free_flow * vehicle["pace"])
        if leg == 0.0:
            following = solution.nodes[node["next"]]
            arrival -= following["handling"] - problem.places[following["place"]]["service"]
        warp = excess(arrival, node["latest_next"])
    detour = extra[0] + leg - node["leg"]
    too_far = excess(summary["distance"] + detour, vehicle["max_distance"])
    too_far = max(0.0, too_far - excess(summary["distance"], vehicle["max_distance"]))
    price = vehicle["per_distance"] * detour + prices.forbidden * (leg >= problem.day["no_way"])
    price += prices.overtime * problem.day["time_per_distance"] * too_far
    price += price_of_warp(problem, vehicle, warp, prices, thorough)
    if price >= budget:
        return leg, price
    if vehicle["per_duration"] > 0.0 or vehicle["max_duration"] < np.inf:
        work = extra[1] + arrival - clock
        price += price_of_duration(problem, solution, gap, arrival, work, extra[2], prices)
    if problem.day["soft"]:
        price += passed_on(problem, solution, gap, arrival, prices, budget - price, True)
    return leg, price


@inner_kernel
def passed_on(
    problem: Problem,
    solution: Solution,
    gap: int,
    arrival: float,
    prices: Prices,
    budget: float,
    ruled: bool,
) -> float:
    """The price of the lateness that a new arrival after `gap` adds; a bound, if over `budget`."""
    nodes, added = solution.nodes, 0.0
    node, steady = nodes[gap], problem.day["traffic"] == 0
    delay, budget = arrival - node["next_arrival"], budget / prices.lateness
    while node["next"] != NONE and delay != 0.0:
        # Lateness is convex in the delay, or rises faster, so its tangent is a lower bound.
        bound = added + node["delay_cost"] * delay * (
            1.0 if steady else problem.day["least_stretch"]
        )
        if bound >= budget or (steady and 0.0 <= delay <= node["delay_range"]):
            return prices.lateness * bound
        place, before = problem.places[node["next_place"]], node["next_arrival"]
        overdue, node = before - place["latest"], nodes[node["next"]]
        added += place["priority"] * (max(0.0, overdue + delay) - max(0.0, overdue))
        if ruled:
            leaving = start_after(problem, place, before + delay) + node["handling"]
            leaving = max(leaving, node["ready"]) + node["floor"]
        elif steady:
            delay = max(before + delay, place["earliest"]) - max(before, place["earliest"])
            continue
        else:
            leaving = max(before + delay, place["earliest"]) + place["service"]
        delay = arrival_after(problem, leaving, node["free_flow"]) - node["next_arrival"]
        delay *= leaving != node["departure"]
    return prices.lateness * added


@inner_kernel
def price_of_warp(
    problem: Problem, vehicle: Record, warp: float, prices: Prices, thorough: bool
) -> float:
    """Breaks can move, so a thorough look only doubts a delay that they might make up for."""
    doubtful = min(warp, vehicle["break_time"]) if thorough else 0.0
    return prices.overtime * (warp - doubtful) + 100.0 * problem.day["typical_price"] * doubtful


@inner_kernel
def price_of_duration(
    problem: Problem,
    solution: Solution,
    gap: int,
    arrival: float,
    work: float,
    leave_by: float,
    prices: Prices,
) -> float:
    """`work` is the time without waits from leaving `gap` to the new `arrival` at the next node."""
    node = solution.nodes[gap]
    vehicle, summary = problem.fleet[node["route"]], solution.routes[node["route"]]
    more = work - (node["next_arrival"] - node["departure"])
    delay = arrival - node["next_arrival"]
    later = max(min(delay, 0.0), delay - node["waiting_after"])
    start = solution.nodes[start_node(problem, node["route"])]
    waits = summary["end"] - start["departure"] - summary["work"] > 1e-6 and summary["used"]
    price = vehicle["per_duration"] * (min(more, max(later, 0.0)) if waits else more)
    if vehicle["max_duration"] < np.inf and problem.day["traffic"] == 0:
        leave_by = min(leave_by, node["leave_by"])
        if node["next"] != NONE:
            leave_by = min(leave_by, max(arrival, node["latest_next"]) - node["work"] - work)
        shortest = max(summary["work"] + more, summary["end"] + later - leave_by)
        over = excess(shortest - vehicle["break_time"], vehicle["max_duration"])
        price += prices.overtime * max(0.0, over - summary["overlong"])
    return price


@inner_kernel
def least_other_overload(problem: Problem, solution: Solution, stop: int, head: int) -> float:
    """What a stop adds to a trip's overload of other kinds, at the least."""
    amounts, added = problem.amounts, 0.0
    own = start_node(problem, solution.nodes[head]["route"])
    for kind in range(amounts.shape[1]):
        capacity = amounts[own, kind, CAPACITY]
        if capacity < np.inf:
            at_start = solution.trip_loads[head - len(problem.places), kind, 0]
            at_end = solution.trip_loads[head - len(problem.places), kind, 1]
            kept = amounts[stop, kind, PICKUP] * (problem.places[stop]["partner"] == NONE)
            peak = max(at_start + amounts[stop, kind, DELIVERY], at_end + kept)
            over = excess(max(peak, amounts[stop, kind, PICKUP]), capacity)
            over -= excess(max(at_start, at_end), capacity)
            added += over * amounts[own, kind, WEIGHT]
    return added
