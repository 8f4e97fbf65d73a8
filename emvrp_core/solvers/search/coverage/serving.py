"""Finding a valid plan that serves as many stops as possible, higher ranks first."""

from typing import NamedTuple

import numpy as np

from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.operators.insertion import insert
from emvrp_core.solvers.search.operators.recreate import order_unassigned, sort_unassigned
from emvrp_core.solvers.search.operators.repair import remove_detours, repair
from emvrp_core.solvers.search.operators.ruin import ruin
from emvrp_core.solvers.search.operators.two_opt import two_opt
from emvrp_core.solvers.search.state.costs import HARD, Prices, feasible, priced, totals
from emvrp_core.solvers.search.state.problem import NONE, Problem, Rows
from emvrp_core.solvers.search.state.refresh import undo
from emvrp_core.solvers.search.state.rng import below, exponential, uniform
from emvrp_core.solvers.search.state.solution import Solution, keep, random_stop
from emvrp_core.solvers.separate import separate_kernel


class Ties(NamedTuple):
    """Among plans that serve equally many: the prices of lateness and of load left out."""

    price: float
    load_price: float
    temperature: float


@separate_kernel
def fill(problem: Problem, solution: Solution, wanted: Rows, price: float) -> int:
    """Mend broken routes, add the wanted requests that fit in their order, and count the others."""
    for route in range(len(solution.routes)):
        repair(problem, solution, route)
        keep(problem, solution)
    missing = 0
    for stop in wanted:
        if solution.nodes[stop]["route"] == NONE:
            placed = _place(problem, solution, int(stop), _strict(problem, price), 0.0)
            # An estimate can round the other way than the route itself, right at a limit.
            if placed and feasible(totals(problem, solution)):
                keep(problem, solution)
            else:
                undo(problem, solution)
                missing += 1
    if problem.day["spread"] < np.inf and not problem.day["spread_in_stops"]:
        for route in range(len(solution.routes)):
            remove_detours(problem, solution, route)
        keep(problem, solution)
    return missing


@separate_kernel
def squeeze(problem: Problem, solution: Solution, missing: Rows, ties: Ties, steps: int) -> int:
    """Ruin and recreate to make room. Return how many of `missing`, now reordered, still are.

    What is served never gets worse.
    """
    rng, counts, count, parameters = solution.rng, solution.counts, len(missing), problem.parameters
    prices = _strict(problem, ties.price)
    value = priced(totals(problem, solution), prices)
    for _ in range(steps):
        if count == 0:
            break
        tried = 1 + below(rng, min(count, int(parameters["missing_per_step"])))
        for position in range(count - 1, count - 1 - tried, -1):
            other = below(rng, position + 1)
            missing[position], missing[other] = missing[other], missing[position]
        _make_room(problem, solution, int(missing[count - 1]))
        for stop in missing[count - tried : count]:
            solution.unassigned[counts["unassigned"]] = stop
            counts["unassigned"] += 1
        failed = _refill(problem, solution, prices)
        left_out, before = solution.unassigned[:failed], missing[count - tried : count]
        gain, costs = _rank_gain(problem, before, left_out), totals(problem, solution)
        extra_load = _load(problem, left_out) - _load(problem, before)
        change = priced(costs, prices) - value + ties.load_price * extra_load
        tolerated = ties.temperature * exponential(rng)
        tolerated *= 100.0 if uniform(rng) < parameters["room_leap_share"] else 1.0
        if feasible(costs) and failed <= tried and (gain > 0 or (gain == 0 and change < tolerated)):
            for position in range(failed):
                missing[count - tried + position] = left_out[position]
            count, value = count - tried + failed, priced(costs, prices)
            keep(problem, solution)
        else:
            undo(problem, solution)
    return count


@inner_kernel
def _strict(problem: Problem, price: float) -> Prices:
    return Prices(price, HARD, HARD, HARD, problem.day["typical_cost"])


@inner_kernel
def _make_room(problem: Problem, solution: Solution, stop: int) -> None:
    seed, rng = random_stop(problem, solution), solution.rng
    routed = solution.nodes[seed]["route"] != NONE
    if routed and uniform(rng) < problem.parameters["room_two_opt_share"]:
        two_opt(problem, solution, seed)
        for position in range(solution.counts["touched"]):
            repair(problem, solution, int(solution.touched[position]))
    else:
        ruin(problem, solution, stop if below(rng, 2) else seed)


@separate_kernel
def _refill(problem: Problem, solution: Solution, prices: Prices) -> int:
    """Insert the unassigned requests that fit. The others move to the front, and are counted."""
    rng, stops, count = solution.rng, solution.unassigned, solution.counts["unassigned"]
    parameters = problem.parameters
    order_unassigned(problem, solution)
    if below(rng, 2):
        for position in range(count):
            solution.sort_keys[position] = -problem.places[stops[position]]["rank"]
        sort_unassigned(solution)
    careless = uniform(rng) < parameters["room_careless_share"]
    blink, failed = 0.5 * uniform(rng) if careless else parameters["blink"], 0
    # Some stops can be reached only through others, and so fit together but not one by one.
    forced = uniform(rng) < parameters["room_forced_share"]
    for position in range(count):
        stop, force = int(stops[position]), forced and below(rng, 5) > 0
        own = Prices(prices.lateness, HARD, 0.0, 0.0, 0.0) if force else prices
        if not _place(problem, solution, stop, own, 0.5 if force else blink):
            stops[position], stops[failed] = stops[failed], stop
            failed += 1
    return failed


@inner_kernel
def _place(problem: Problem, solution: Solution, stop: int, prices: Prices, blink: float) -> bool:
    return insert(problem, solution, stop, prices, HARD * 1e-50, blink, True) < np.inf


@inner_kernel
def _rank_gain(problem: Problem, before: Rows, after: Rows) -> int:
    """How many fewer stops are left out, in the highest rank where that number changes."""
    gain, decisive = 0, -1
    for side in (before, after):
        for stop in side:
            rank = problem.places[stop]["rank"]
            fewer = _count(problem, before, rank) - _count(problem, after, rank)
            if fewer and rank > decisive:
                gain, decisive = fewer, rank
    return gain


@inner_kernel
def _count(problem: Problem, requests: Rows, rank: int) -> int:
    stops = 0
    for request in requests:
        place = problem.places[request]
        stops += (place["rank"] == rank) * (1 + (place["partner"] != NONE))
    return stops


@inner_kernel
def _load(problem: Problem, stops: Rows) -> float:
    load = 0.0
    for stop in stops:
        load += problem.places[stop]["quantity"] + problem.places[stop]["delivery"]
    return load
