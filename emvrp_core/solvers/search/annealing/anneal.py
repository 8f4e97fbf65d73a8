"""Simulated annealing toward one chain's aim. Every valid candidate goes to the archive."""

import numpy as np

from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.annealing.chain import (
    Chain,
    adapt_penalties,
    adapt_temperature,
    prices_of,
    value_of,
)
from emvrp_core.solvers.search.operators.recreate import recreate
from emvrp_core.solvers.search.operators.repair import remove_detours
from emvrp_core.solvers.search.operators.route_exchange import exchange_routes
from emvrp_core.solvers.search.operators.ruin import ruin
from emvrp_core.solvers.search.operators.two_opt import two_opt
from emvrp_core.solvers.search.state.archive import Archive, count_up_to, offer
from emvrp_core.solvers.search.state.costs import (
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
from emvrp_core.solvers.separate import separate_kernel


@separate_kernel
def anneal(
    problem: Problem, solution: Solution, archive: Archive, chain: Chain, steps: int
) -> None:
    rng, parameters, current = solution.rng, problem.parameters, totals(problem, solution)
    balances = problem.day["spread"] < np.inf
    for _ in range(steps):
        value = value_of(chain, current)
        allowed = value + chain["temperature"] * exponential(rng)
        seed, move = random_stop(problem, solution), uniform(rng)
        if not feasible(current) and uniform(rng) < parameters["mending_share"]:
            seed = _stop_of_broken_route(problem, solution, seed)
        exchanging = move > 1.0 - chain["exchange_share"]
        ruining = move >= parameters["two_opt_share"] and not exchanging
        reshaping = move < parameters["two_opt_share"] + parameters["two_opt_then_ruin_share"]
        if balances:
            centre_band(problem, solution)
        if exchanging:
            _exchange_with_nearby(problem, solution, archive, current.cost)
        elif reshaping and solution.nodes[seed]["route"] != NONE:
            two_opt(problem, solution, seed)
        if ruining:
            ruin(problem, solution, seed)
        candidate, new_value = current, np.inf
        if solution.counts["unassigned"] == 0 or _rebuild(problem, solution, chain, allowed):
            candidate = totals(problem, solution)
            new_value = value_of(chain, candidate)
            offered = True
            if balances and not problem.day["spread_in_stops"]:
                offered = new_value <= allowed
                for position in range(solution.counts["touched"] * offered):
                    remove_detours(problem, solution, int(solution.touched[position]))
                candidate = totals(problem, solution)
                new_value = value_of(chain, candidate)
            if offered and feasible(candidate):
                offer(problem, archive, solution, candidate)
                chain["best"] = min(chain["best"], new_value)
        if new_value <= allowed:
            keep(problem, solution)
            current = candidate
        else:
            undo(problem, solution)
        if ruining:
            if new_value > value * (1.0 + 1e-12):
                adapt_temperature(problem, chain, new_value <= allowed, value)
            adapt_penalties(problem, chain, current)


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
