"""Finding a valid plan that serves as many stops as possible, higher ranks first."""

from typing import NamedTuple

from emvrp_core.solvers.compiled import inline_kernel, lean_kernel
from emvrp_core.solvers.search.operators.insertion import best_gap, insert
from emvrp_core.solvers.search.operators.recreate import order_unassigned, sort_unassigned
from emvrp_core.solvers.search.operators.ruin import ruin
from emvrp_core.solvers.search.operators.two_opt import repair, two_opt
from emvrp_core.solvers.search.state.costs import HARD, Prices, feasible, priced, totals
from emvrp_core.solvers.search.state.problem import NONE, Problem, Rows
from emvrp_core.solvers.search.state.refresh import undo
from emvrp_core.solvers.search.state.rng import below, exponential, uniform
from emvrp_core.solvers.search.state.solution import Solution, keep, random_stop

_MISSING_PER_STEP = 6


class Ties(NamedTuple):
    """Among plans that serve equally many: the prices of lateness and of load left out."""

    price: float
    load_price: float
    temperature: float


@lean_kernel
def fill(problem: Problem, solution: Solution, wanted: Rows, price: float) -> int:
    """Mend broken routes, add the wanted stops that fit in their order, and count the others."""
    for route in range(len(solution.routes)):
        repair(problem, solution, route)
    keep(solution)
    missing = 0
    for stop in wanted:
        if solution.nodes[stop]["route"] == NONE:
            # An estimate can round the other way than the route itself, right at a limit.
            if _place(problem, solution, stop, _strict(price), 0.0) and feasible(totals(solution)):
                keep(solution)
            else:
                undo(problem, solution)
                solution.nodes[stop]["route"] = NONE
                missing += 1
    return missing


@lean_kernel
def squeeze(problem: Problem, solution: Solution, missing: Rows, ties: Ties, steps: int) -> int:
    """Ruin and recreate to make room. Return how many of `missing`, now reordered, still are.

    What is served never gets worse.
    """
    rng, counts, count, prices = solution.rng, solution.counts[0], len(missing), _strict(ties.price)
    value = priced(totals(solution), prices)
    for _ in range(steps):
        if count == 0:
            break
        tried = 1 + below(rng, min(count, _MISSING_PER_STEP))
        for position in range(count - 1, count - 1 - tried, -1):
            other = below(rng, position + 1)
            missing[position], missing[other] = missing[other], missing[position]
        _make_room(problem, solution, missing[count - 1])
        for stop in missing[count - tried : count]:
            solution.unassigned[counts["unassigned"]] = stop
            counts["unassigned"] += 1
        failed = _refill(problem, solution, prices)
        left_out, before = solution.unassigned[:failed], missing[count - tried : count]
        gain, costs = _rank_gain(problem, before, left_out), totals(solution)
        extra_load = _load(problem, left_out) - _load(problem, before)
        change = priced(costs, prices) - value + ties.load_price * extra_load
        tolerated = ties.temperature * exponential(rng) * (1.0 if uniform(rng) < 0.99 else 100.0)
        if feasible(costs) and failed <= tried and (gain > 0 or (gain == 0 and change < tolerated)):
            for position in range(failed):
                missing[count - tried + position] = left_out[position]
            count, value = count - tried + failed, priced(costs, prices)
            keep(solution)
        else:
            undo(problem, solution)
    return count


@inline_kernel
def _strict(price: float) -> Prices:
    return Prices(price, HARD, HARD, HARD)


@inline_kernel
def _make_room(problem: Problem, solution: Solution, stop: int) -> None:
    seed = random_stop(problem, solution)
    if solution.nodes[seed]["route"] != NONE and uniform(solution.rng) < 0.2:
        two_opt(problem, solution, seed)
        for position in range(solution.counts[0]["touched"]):
            repair(problem, solution, solution.touched[position])
    else:
        ruin(problem, solution, stop if uniform(solution.rng) < 0.5 else seed)


@inline_kernel
def _refill(problem: Problem, solution: Solution, prices: Prices) -> int:
    """Insert the unassigned stops that fit. The others move to the front, and are counted."""
    rng, unassigned, count = solution.rng, solution.unassigned, solution.counts[0]["unassigned"]
    order_unassigned(problem, solution)
    if uniform(rng) < 0.5:
        for position in range(count):
            solution.sort_keys[position] = -problem.places[unassigned[position]]["rank"]
        sort_unassigned(solution)
    blink, failed = 0.01 if uniform(rng) < 0.8 else 0.5 * uniform(rng), 0
    # Some stops can be reached only through others, and so fit together but not one by one.
    forced = uniform(rng) < 0.05
    for position in range(count):
        stop = unassigned[position]
        if forced and uniform(rng) < 0.8:
            fits = _place(problem, solution, stop, Prices(prices.lateness, HARD, 0.0, 0.0), 0.5)
        else:
            fits = _place(problem, solution, stop, prices, blink)
        if not fits:
            unassigned[position], unassigned[failed] = unassigned[failed], stop
            failed += 1
    return failed


@lean_kernel
def _place(problem: Problem, solution: Solution, stop: int, prices: Prices, blink: float) -> bool:
    gap, _ = best_gap(problem, solution, stop, prices, HARD * 1e-50, blink, True)
    if gap != NONE:
        insert(problem, solution, stop, gap)
    return gap != NONE


@inline_kernel
def _rank_gain(problem: Problem, before: Rows, after: Rows) -> int:
    """How many fewer stops are left out, in the highest rank where that number changes."""
    gain, decisive = 0, -1
    for side in (before, after):
        for stop in side:
            rank, fewer = problem.places[stop]["rank"], 0
            for other in before:
                fewer += problem.places[other]["rank"] == rank
            for other in after:
                fewer -= problem.places[other]["rank"] == rank
            if fewer and rank > decisive:
                gain, decisive = fewer, rank
    return gain


@inline_kernel
def _load(problem: Problem, stops: Rows) -> float:
    load = 0.0
    for stop in stops:
        load += problem.places[stop]["quantity"] + problem.places[stop]["delivery"]
    return load
