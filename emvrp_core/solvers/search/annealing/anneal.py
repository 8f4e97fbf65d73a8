"""Simulated annealing toward one chain's aim. Every valid candidate goes to the archive."""

import numpy as np

from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.annealing.chain import (
    Chain,
    adapt_penalties,
    marginal_prices,
    prices_of,
    set_temperature,
    value_of,
)
from emvrp_core.solvers.search.operators.recreate import recreate
from emvrp_core.solvers.search.operators.reloads import settle
from emvrp_core.solvers.search.operators.repair import remove_detours
from emvrp_core.solvers.search.operators.route_exchange import exchange_routes
from emvrp_core.solvers.search.operators.ruin import ruin
from emvrp_core.solvers.search.operators.stretch_moves import move_stretches
from emvrp_core.solvers.search.operators.two_opt import two_opt
from emvrp_core.solvers.search.state.archive import Archive, count_up_to, offer
from emvrp_core.solvers.search.state.costs import (
    Costs,
    Prices,
    centre_band,
    feasible,
    priced,
    route_costs,
    totals,
)
from emvrp_core.solvers.search.state.problem import NONE, Problem
from emvrp_core.solvers.search.state.refresh import undo
from emvrp_core.solvers.search.state.rng import below, exponential, uniform
from emvrp_core.solvers.search.state.solution import Solution, is_stop, keep, random_stop
from emvrp_core.solvers.search.state.stretches import sum_up
from emvrp_core.solvers.separate import separate_kernel

_STEPS_PER_ADAPTING = 8


@separate_kernel
def anneal(
    problem: Problem, solution: Solution, archive: Archive, chain: Chain, steps: int
) -> None:
    rng, day, current = solution.rng, problem.day, totals(problem, solution)
    for route in range(len(solution.routes)):
        sum_up(problem, solution, route)
    for _ in range(steps):
        if chain["steps"] % _STEPS_PER_ADAPTING == 0:
            set_temperature(problem, solution, chain, current)
            adapt_penalties(problem, solution, chain, current)
        chain["steps"] += 1
        if uniform(rng) < day["stretch_share"]:
            current = _stretch_step(problem, solution, archive, chain, current)
        else:
            current = _ruin_step(problem, solution, archive, chain, current)


@inner_kernel
def _stretch_step(
    problem: Problem, solution: Solution, archive: Archive, chain: Chain, current: Costs
) -> Costs:
    shapes = problem.parameters["shapes_per_step"]
    while shapes > 0:
        slack = chain["temperature"] * exponential(solution.rng)
        if move_stretches(problem, solution, marginal_prices(chain, current), slack):
            settle(problem, solution)
            allowed = value_of(chain, current) + slack
            current = _judge(problem, solution, archive, chain, current, allowed)
            shapes -= problem.day["ruled"]  # whose refreshes take long
        shapes -= 1
    return current


@inner_kernel
def _ruin_step(
    problem: Problem, solution: Solution, archive: Archive, chain: Chain, current: Costs
) -> Costs:
    rng, parameters = solution.rng, problem.parameters
    allowed = value_of(chain, current) + chain["temperature"] * exponential(rng)
    seed, move = random_stop(problem, solution), uniform(rng)
    if not feasible(current) and uniform(rng) < parameters["mending_share"]:
        seed = _stop_of_broken_route(problem, solution, seed)
    exchanging = move > 1.0 - chain["exchange_share"]
    ruining = move >= parameters["two_opt_share"] and not exchanging
    reshaping = move < parameters["two_opt_share"] + parameters["two_opt_then_ruin_share"]
    if problem.day["spread"] < np.inf:
        centre_band(problem, solution)
    if exchanging:
        _exchange_with_nearby(problem, solution, archive, current.cost)
    elif reshaping and solution.nodes[seed]["route"] != NONE:
        two_opt(problem, solution, seed)
    if ruining:
        ruin(problem, solution, seed)
    if solution.counts["unassigned"] == 0 or _rebuild(problem, solution, chain, allowed):
        return _judge(problem, solution, archive, chain, current, allowed)
    undo(problem, solution)
    return current


@separate_kernel
def _judge(
    problem: Problem,
    solution: Solution,
    archive: Archive,
    chain: Chain,
    current: Costs,
    allowed: float,
) -> Costs:
    """Keep or undo a candidate. Return the costs that then hold."""
    day, candidate, offered = problem.day, totals(problem, solution), True
    if day["spread"] < np.inf and not day["spread_in_stops"]:
        offered = value_of(chain, candidate) <= allowed
        for position in range(solution.counts["touched"] * offered):
            remove_detours(problem, solution, int(solution.touched[position]))
        candidate = totals(problem, solution)
    value = value_of(chain, candidate)
    if offered and feasible(candidate):
        offer(problem, archive, solution, candidate)
        chain["best"] = min(chain["best"], value)
    if not value <= allowed:
        undo(problem, solution)
        return current
    for position in range(solution.counts["touched"]):
        sum_up(problem, solution, int(solution.touched[position]))
    keep(problem, solution)
    return candidate


@inner_kernel
def _stop_of_broken_route(problem: Problem, solution: Solution, otherwise: int) -> int:
    """Left to chance, a breach on a large day would last until its price had run away."""
    routes, first = solution.routes, below(solution.rng, len(solution.routes))
    for route in range(first - len(routes), first):
        summary = routes[route]
        if not feasible(route_costs(summary)):
            here = summary["last"]
            for _ in range(below(solution.rng, summary["length"])):
                here = solution.nodes[here]["previous"]
            return here if is_stop(problem, here) else otherwise
    return otherwise


@separate_kernel
def _rebuild(problem: Problem, solution: Solution, chain: Chain, allowed: float) -> bool:
    rng, day, parameters = solution.rng, problem.day, problem.parameters
    lateness, overload, overtime, forbidden, unmet = prices_of(chain)
    budget, blink = np.inf, parameters["blink"]
    # With these, a later insertion can win back what an earlier one cost.
    unsteady = day["shortcuts"] or day["spread"] < np.inf or day["least_vehicles"] > 0
    if uniform(rng) < chain["careless_share"]:
        lateness *= np.exp(8.0 * uniform(rng) - 4.0)
        blink = 0.6 * uniform(rng)
        if uniform(rng) < 0.5:
            forbidden, overtime = 0.0, overtime * uniform(rng) ** 8
    elif chain["bound_price"] > 0.0:
        lateness += uniform(rng) * chain["bound_price"]
    elif not unsteady:
        spent = priced(totals(problem, solution), Prices(lateness, overload, overtime, 0.0, 0.0))
        budget = allowed - spent + unmet * chain["tolerated"]
    solution.counts["free_vehicles"] = day["vehicle_prices"] and (
        uniform(rng) < parameters["free_vehicle_share"]
    )
    prices = Prices(lateness, overload, overtime, forbidden, unmet)
    rebuilt = recreate(problem, solution, prices, budget, blink)
    solution.counts["free_vehicles"] = False
    return rebuilt


@inner_kernel
def _exchange_with_nearby(
    problem: Problem, solution: Solution, archive: Archive, cost: float
) -> None:
    size, rng = archive.size[0], solution.rng
    member = count_up_to(archive, cost) + int(size * (2.0 * uniform(rng) - 1.0) ** 3)
    donor = archive.tours[archive.slot[min(max(member, 0), size - 1)]]
    routes = 1 + int(uniform(rng) ** 2 * problem.parameters["most_routes_exchanged"])
    exchange_routes(problem, solution, donor, routes)
