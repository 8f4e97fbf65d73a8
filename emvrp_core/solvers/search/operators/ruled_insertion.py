"""Insertion under rules: estimates rank the positions, and a walk of the route decides."""

from typing import Annotated

import numpy as np

from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.operators.further_gaps import scan_new_trip, scan_pair
from emvrp_core.solvers.search.operators.gaps import scan_trip
from emvrp_core.solvers.search.operators.reloads import add_last_reload
from emvrp_core.solvers.search.state.costs import (
    Prices,
    moves,
    priced_change,
    route_costs,
    unmet_change,
)
from emvrp_core.solvers.search.state.loads import may_join
from emvrp_core.solvers.search.state.problem import NONE, Problem, Record, signed
from emvrp_core.solvers.search.state.refresh import refresh
from emvrp_core.solvers.search.state.rng import uniform
from emvrp_core.solvers.search.state.solution import (
    MOST_POSITIONS,
    POSITION,
    Solution,
    link_in,
    link_in_reload,
    start_node,
    touch,
    unlink,
)
from emvrp_core.solvers.separate import separate_kernel

_FEW_REQUESTS = 12  # up to which every doubtful position is walked


@separate_kernel
def walk_best(
    problem: Problem,
    solution: Solution,
    stop: int,
    routes: int,
    prices: Prices,
    ceiling: float,
    blink: float,
    thorough: bool,
) -> float:
    """Take the best estimate if the route bears it out, and else the best of a few walked."""
    counts, positions, parameters = solution.counts, solution.positions, problem.parameters
    counts["wanted"] = 1
    _scan(problem, solution, stop, routes, prices, ceiling, blink, thorough)
    if counts["positions"] == 0:
        return np.inf
    few = len(problem.requests) <= _FEW_REQUESTS
    error = problem.day["typical_cost"] * (1e-9 if few else parameters["estimate_error"])
    best = positions[MOST_POSITIONS - 1]
    positions[MOST_POSITIONS - 1] = positions[0]
    least = _try(problem, solution, stop, best, prices, min(ceiling, best["cost"] + error))
    if solution.nodes[stop]["route"] != NONE:
        return least
    counts["wanted"] = MOST_POSITIONS - 1 if few or thorough else parameters["positions_walked"]
    first = best["gap"], best["drop_gap"], best["reload_before"], best["reload_after"]
    _scan(problem, solution, stop, routes, prices, min(least, ceiling), blink, thorough)
    for rank in range(counts["positions"]):
        other = positions[rank]
        own = other["gap"], other["drop_gap"], other["reload_before"], other["reload_after"]
        if other["cost"] < least and own != first:
            rival = (
                positions[rank + 1]["cost"] + error if rank + 1 < counts["positions"] else np.inf
            )
            cost = _try(problem, solution, stop, other, prices, min(least, ceiling, rival))
            if solution.nodes[stop]["route"] != NONE:
                return cost
            if cost < least:
                positions[MOST_POSITIONS - 1], least = other, cost
    return _try(problem, solution, stop, best, prices, np.inf) if least < ceiling else np.inf


@separate_kernel
def _scan(
    problem: Problem,
    solution: Solution,
    stop: int,
    routes: int,
    prices: Prices,
    ceiling: float,
    blink: float,
    thorough: bool,
) -> None:
    """Rank the cheapest positions in the queued routes."""
    day, place = problem.day, problem.places[stop]
    drop = int(place["partner"])
    solution.counts["positions"] = 0
    for position in range(routes):
        route = int(solution.queue[position])
        vehicle, summary = problem.fleet[route], solution.routes[route]
        room = vehicle["max_stops"] - summary["size"] - (drop != NONE)
        if room < 1 or not problem.allowed[place["kind"], route]:
            continue
        base = _bias(problem, solution, stop, route, prices)
        base += vehicle["fixed_cost"] * (not summary["used"])
        base += day["move_price"] * moves(problem, stop, route)
        ceiling = _scan_trips(
            problem, solution, stop, route, prices, base, ceiling, blink, thorough
        )


@inner_kernel
def _scan_trips(
    problem: Problem,
    solution: Solution,
    stop: int,
    route: int,
    prices: Prices,
    base: float,
    ceiling: float,
    blink: float,
    thorough: bool,
) -> float:
    vehicle, place, start = problem.fleet[route], problem.places[stop], start_node(problem, route)
    drop, head = int(place["partner"]), start
    spare_trips = solution.routes[route]["trips"] < vehicle["max_trips"]
    further = vehicle["reloads"] and spare_trips and not place["on_board"]
    if drop != NONE:
        base += problem.day["move_price"] * moves(problem, drop, route)
    while head != NONE:
        trip, first = solution.nodes[head], head == start
        begun = trip["last"] != head or (first and vehicle["trip_begun"])
        joins = may_join(vehicle, place, first) and (begun or spare_trips)
        if joins and drop == NONE:
            ceiling = scan_trip(
                problem,
                solution,
                stop,
                head,
                prices,
                base,
                ceiling,
                blink,
                thorough,
            )
        elif joins and may_join(vehicle, problem.places[drop], first):
            ceiling = scan_pair(
                problem, solution, stop, head, prices, base, ceiling, blink, thorough
            )
        for reload_first in (True, False):
            fits = (
                begun or not joins if reload_first else first and begun and not vehicle["underway"]
            )
            if further and fits and uniform(solution.rng) >= blink:
                gap = int(trip["last"]) if reload_first else head
                ceiling = scan_new_trip(
                    problem, solution, stop, gap, reload_first, prices, base, ceiling, thorough
                )
        head = int(trip["next_head"])
    return ceiling


@inner_kernel
def _bias(problem: Problem, solution: Solution, stop: int, route: int, prices: Prices) -> float:
    """What steers a stop to a route or away from it, beyond that route's own costs."""
    bias = 0.0
    if solution.counts["free_vehicles"] and not solution.routes[route]["used"]:
        bias -= problem.fleet[route]["fixed_cost"]
    if problem.day["goals"]:
        bias += prices.unmet * unmet_change(problem, solution, stop, route)
    return bias


@separate_kernel
def _try(
    problem: Problem,
    solution: Solution,
    stop: int,
    position: Annotated[Record, POSITION, 0],
    prices: Prices,
    good: float,
) -> float:
    """The true cost of a position. The request stays there only if that is below `good`."""
    gap, drop = int(position["gap"]), signed(problem.places[stop]["partner"])
    route = int(solution.nodes[gap]["route"])
    before, bias = (
        route_costs(solution.routes[route]),
        _bias(problem, solution, stop, route, prices),
    )
    reload = NONE
    if position["reload_before"] != NONE:
        gap = reload = link_in_reload(problem, solution, gap, position["reload_before"])
    link_in(solution, gap, stop)
    if drop != NONE:
        link_in(solution, position["drop_gap"], drop)
    if position["reload_after"] != NONE:
        last = stop if drop == NONE else drop
        reload = link_in_reload(problem, solution, last, position["reload_after"])
    unloading = add_last_reload(problem, solution, route)
    refresh(problem, solution, route)
    cost = bias + priced_change(before, route_costs(solution.routes[route]), prices)
    if cost < good:
        touch(solution, route)
    else:
        for node in (int(stop), drop, reload, unloading):
            if node != NONE:
                unlink(solution, node)
        refresh(problem, solution, route)
    return cost
