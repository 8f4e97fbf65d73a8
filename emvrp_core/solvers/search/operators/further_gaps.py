"""Insertions of two nodes at once: a stop with a new reload, and a pair."""

import numpy as np

from emvrp_core.solvers.search.operators.estimates import (
    least_other_overload,
    propose,
    rejoin,
    visit,
)
from emvrp_core.solvers.search.operators.reloads import nearest_reload
from emvrp_core.solvers.search.state.costs import Prices, excess
from emvrp_core.solvers.search.state.problem import NONE, Problem, signed
from emvrp_core.solvers.search.state.rng import uniform
from emvrp_core.solvers.search.state.solution import Solution
from emvrp_core.solvers.separate import separate_kernel


@separate_kernel
def scan_new_trip(
    problem: Problem,
    solution: Solution,
    stop: int,
    gap: int,
    reload_first: bool,
    prices: Prices,
    base: float,
    ceiling: float,
    thorough: bool,
) -> float:
    """Propose a trip for a request alone: after a trip's last node, or before the first trip."""
    node, place = solution.nodes[gap], problem.places[stop]
    vehicle, origin, clock = problem.fleet[node["route"]], int(node["place"]), node["departure"]
    drop, target = (
        signed(place["partner"]),
        NONE if node["next"] == NONE else int(node["next_place"]),
    )
    last = stop if drop == NONE else drop
    if reload_first:
        depot = nearest_reload(problem, node["route"], origin, stop)
    else:
        depot, clock = nearest_reload(problem, node["route"], last, target), vehicle["soonest"]
    delivered = place["delivery"] + (0.0 if drop == NONE else problem.places[drop]["delivery"])
    over = excess(max(delivered, place["quantity"]), vehicle["capacity"])
    added, driven, work, load = base + prices.overload * over, 0.0, 0.0, delivered
    for step in (depot if reload_first else NONE, stop, drop, NONE if reload_first else depot):
        if step != NONE:
            clock = max(clock, place["ready"]) if step == stop else clock
            leg, clock, price, worked = visit(problem, vehicle, origin, step, clock, prices)
            added += price + vehicle["per_carried"] * leg * load * (step != depot)
            load += problem.places[step]["change"]
            origin, driven, work = step, driven + leg, work + worked
    if added + vehicle["per_distance"] * (driven - node["leg"]) >= ceiling:
        return ceiling
    _, price = rejoin(
        problem,
        solution,
        gap,
        origin,
        clock,
        (driven, work, np.inf),
        prices,
        ceiling - added,
        thorough,
    )
    if added + price < ceiling:
        reloads = (depot, NONE) if reload_first else (NONE, depot)
        return propose(
            solution, added + price, ceiling, (gap, NONE if drop == NONE else stop), reloads
        )
    return ceiling


@separate_kernel
def scan_pair(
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
    """Propose gaps of one trip for a pickup, each with the later gaps for its drop."""
    nodes, place, trip = solution.nodes, problem.places[stop], solution.nodes[head]
    vehicle, drop, end = problem.fleet[trip["route"]], int(place["partner"]), int(trip["next_head"])
    per_distance, per_carried = vehicle["per_distance"], vehicle["per_carried"]
    room = vehicle["capacity"] - trip["delivered"]
    base += prices.overload * least_other_overload(problem, solution, stop, head)
    soonest = max(place["ready"], problem.places[drop]["ready"]) - trip["work"]
    following = head
    while following != end:
        gap, node = following, nodes[following]
        following, clock = int(node["next"]), max(node["departure"], soonest + node["work"])
        if base + prices.overtime * excess(clock, place["deadline"]) >= ceiling:
            break
        driven, clock, price, work = visit(problem, vehicle, node["place"], stop, clock, prices)
        on_board = trip["delivered"] + node["load"]
        added, peak = base + price + per_carried * on_board * driven, node["load"]
        origin, drop_gap, here = stop, stop, gap
        # `driven` and `work` are what the new nodes add, up to leaving `origin`.
        while added + per_distance * (driven - nodes[here]["leg"]) < ceiling:
            passed = nodes[here]
            on_board = trip["delivered"] + passed["load"]
            leg, left, price, worked = visit(problem, vehicle, origin, drop, clock, prices)
            over = max(0.0, excess(peak + place["quantity"], room) - trip["overload"])
            cost = added + price + prices.overload * over
            cost += per_carried * ((on_board + place["quantity"]) * leg - on_board * passed["leg"])
            if cost + per_distance * (driven + leg - passed["leg"]) < ceiling:
                extra = driven + leg, work + worked, np.inf
                leg, price = rejoin(
                    problem, solution, here, drop, left, extra, prices, ceiling - cost, thorough
                )
                cost += price + per_carried * on_board * leg
                if cost < ceiling and uniform(solution.rng) >= blink:
                    ceiling = propose(solution, cost, ceiling, (gap, drop_gap), (NONE, NONE))
            if passed["next"] == end or clock > problem.places[drop]["deadline"]:
                break
            here = drop_gap = int(passed["next"])
            leg, clock, price, worked = visit(problem, vehicle, origin, here, clock, prices)
            visited = problem.places[here]
            overdue = min(passed["next_arrival"], visited["deadline"]) - visited["latest"]
            price -= prices.lateness * visited["priority"] * max(0.0, overdue)
            added += price + per_carried * (
                on_board * (leg - passed["leg"]) + place["quantity"] * leg
            )
            driven += leg - passed["leg"]
            work += worked - (nodes[here]["work"] - passed["work"])
            clock, origin = clock + nodes[here]["floor"] * (not thorough), here
            peak = max(peak, nodes[here]["load"])
            if added + per_distance * driven >= ceiling:
                break
    return ceiling
