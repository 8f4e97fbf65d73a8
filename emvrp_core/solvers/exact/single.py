"""The efficient plans of one zone, for a fleet of one vehicle.

Its route serves every stop, so the linear relaxation is content with any prices. Subgradient
ascent finds those that make the best relaxed route dear, and so the completion bounds tight.
"""

import numpy as np

from emvrp_core.model.arrays import Ints
from emvrp_core.model.instance import Floats
from emvrp_core.model.plan import Route
from emvrp_core.solvers.exact.completion import completion_bounds
from emvrp_core.solvers.exact.effort import Effort
from emvrp_core.solvers.exact.lattice import COARSE, FINE, REVISIT, LoadTimeLattice, lattice_of
from emvrp_core.solvers.exact.prices import rounding_margin
from emvrp_core.solvers.exact.problem import ProofProblem
from emvrp_core.solvers.exact.routes import RouteQuery, find_routes, plan_of
from emvrp_core.solvers.exact.zones import Zone

_ROUNDS = 60
_SHRINK = 0.8


def single_vehicle_plans(
    problem: ProofProblem, zone: Zone, horizon: float, effort: Effort
) -> list[list[Route]]:
    """Raises GaveUp if the effort does not suffice."""
    stops, (vehicle,) = problem.stops, problem.types
    prices = _prices(lattice_of(stops, vehicle, zone, horizon, COARSE), effort)
    bounds = completion_bounds(lattice_of(stops, vehicle, zone, horizon, FINE), prices)
    ceiling = 1 - float(prices.sum()) + rounding_margin(prices)
    tours = find_routes(RouteQuery(stops, vehicle, zone, prices, bounds, ceiling), effort)
    return [plan_of(problem, [0], [steps]) for steps in tours.steps.tolist()]


def _prices(lattice: LoadTimeLattice, effort: Effort) -> Floats:
    prices = best_prices = np.zeros(len(lattice.size))
    best_bound, boldness = -np.inf, 1.0
    for _ in range(_ROUNDS):
        table = completion_bounds(lattice, prices).table
        effort.spend(table.size // 8)
        net_cost, visits = _best_relaxed_route(lattice, table, prices)
        bound, missed = net_cost + prices.sum(), 1 - visits
        if bound > best_bound:
            best_bound, best_prices = bound, prices
        else:
            boldness *= _SHRINK
        if bound >= 1 or not missed.any():
            break
        prices = prices + boldness * (1 - bound) / (missed @ missed) * missed
    return best_prices


def _best_relaxed_route(
    lattice: LoadTimeLattice, table: np.ndarray, prices: Floats
) -> tuple[float, Ints]:
    """Its net cost, and how often it visits each stop."""
    stops, visits = np.arange(len(prices)), np.zeros(len(prices), dtype=np.int64)
    level, here, memory, tick, net_cost = 0, -1, 0, 0, np.inf
    while not lattice.may_end[level]:
        levels, after = level + lattice.size, lattice.memory_after[here, memory]
        ticks = np.minimum(tick + lattice.ticks_between[here], table.shape[3] - 1)
        costs = lattice.weight[level] * lattice.distance[here] - prices
        costs += table[np.minimum(levels, len(table) - 1), stops, after, ticks]
        costs[(after == REVISIT) | (levels >= len(table))] = np.inf
        here = int(costs.argmin())
        if costs[here] == np.inf:
            break
        net_cost = net_cost if level else float(costs[here])
        level, memory, tick = levels[here], after[here], max(ticks[here], lattice.first_tick[here])
        visits[here] += 1
    return net_cost, visits
