"""A solution's costs, broken rules included, and the prices that make one number of them."""

from typing import NamedTuple

import numpy as np

from emvrp_core.model.drive import SLACK
from emvrp_core.solvers.compiled import inline_kernel, inner_kernel
from emvrp_core.solvers.search.state.problem import Problem, Record
from emvrp_core.solvers.search.state.solution import Solution
from emvrp_core.solvers.separate import separate_kernel

# Half the evaluator's, so that its different rounding cannot turn a plan invalid.
TOLERANCE = SLACK / 2
HARD = 1e200  # a price that nothing outweighs, yet finite, so that it can multiply zero
_VEHICLE_WEIGHT = 10.0  # of a vehicle too many or too few, against a stop moved or out of balance


class Costs(NamedTuple):
    """`unmet` says how far the whole plan is from its goals: vehicles, spread and stops moved."""

    cost: float
    lateness: float
    overload: float
    overtime: float
    forbidden: float
    unmet: float


class Prices(NamedTuple):
    """What a unit of each other figure is worth in cost."""

    lateness: float
    overload: float
    overtime: float
    forbidden: float
    unmet: float


@separate_kernel
def totals(problem: Problem, solution: Solution) -> Costs:
    cost = lateness = overload = overtime = forbidden = 0.0
    for route in solution.routes:
        cost += route["cost"]
        lateness += route["lateness"]
        overload += route["overload"]
        overtime += route["overtime"]
        forbidden += route["forbidden"]
    unmet = _unmet(problem, solution) if problem.day["goals"] else 0.0
    return Costs(cost, lateness, overload, overtime, forbidden, unmet)


@inner_kernel
def route_costs(route: Record) -> Costs:
    forbidden = float(route["forbidden"])
    return Costs(
        route["cost"], route["lateness"], route["overload"], route["overtime"], forbidden, 0.0
    )


@inline_kernel
def feasible(costs: Costs) -> bool:
    return costs.overload + costs.overtime + costs.forbidden == 0.0


@inner_kernel
def priced(costs: Costs, prices: Prices) -> float:
    return priced_change(Costs(0.0, 0.0, 0.0, 0.0, 0.0, 0.0), costs, prices)


@inner_kernel
def priced_change(before: Costs, after: Costs, prices: Prices) -> float:
    """Figure by figure, since a hard price would swallow the others."""
    return (
        (after.cost - before.cost)
        + prices.lateness * (after.lateness - before.lateness)
        + prices.overload * (after.overload - before.overload)
        + prices.overtime * (after.overtime - before.overtime)
        + prices.forbidden * (after.forbidden - before.forbidden)
        + prices.unmet * (after.unmet - before.unmet)
    )


@inner_kernel
def excess(amount: float, limit: float) -> float:
    return amount - limit if amount > limit + TOLERANCE else 0.0


@inner_kernel
def workload(problem: Problem, solution: Solution, route: int) -> float:
    summary, vehicle = solution.routes[route], problem.fleet[route]
    if problem.day["spread_in_stops"]:
        return float(summary["size"] + vehicle["served"])
    return summary["work"] + vehicle["worked"]


@separate_kernel
def unmet_change(problem: Problem, solution: Solution, stop: int, route: int) -> float:
    """Roughly, by giving a stop to a route. It is the same at every position, detour or not."""
    day, counts, used = problem.day, solution.counts, solution.routes[route]["used"]
    change = 0.0
    if not used:
        change += _VEHICLE_WEIGHT * (counts["used"] >= day["most_vehicles"])
        change -= _VEHICLE_WEIGHT * (counts["used"] < day["least_vehicles"])
    if moves(problem, stop, route) and counts["moved"] >= day["most_moved"]:
        change += 1.0
    if day["spread"] < np.inf:
        before = workload(problem, solution, route)
        step = problem.places[stop]["service"] + day["typical_time"]
        after = before + (1.0 if day["spread_in_stops"] else step)
        change += _outside(problem, after, counts["least"], counts["most"])
        change -= used * _outside(problem, before, counts["least"], counts["most"])
    return change


@inner_kernel
def moves(problem: Problem, stop: int, route: int) -> bool:
    usual = problem.places[stop]["usual_route"]
    return usual >= 0 and usual != route


@separate_kernel
def centre_band(problem: Problem, solution: Solution) -> None:
    """Put the band of allowed workloads around the present ones, as near their mean as it fits."""
    day, counts = problem.day, solution.counts
    least, most, total = day["fixed_least"], day["fixed_most"], 0.0
    for route in range(len(solution.routes)):
        if solution.routes[route]["used"]:
            load = workload(problem, solution, route)
            least, most, total = min(least, load), max(most, load), total + load
    low, high = most - day["spread"], least
    wanted = total / max(1, counts["used"]) - day["spread"] / 2
    if day["spread_in_stops"]:
        wanted = np.floor(wanted + 0.5)
    counts["least"] = min(max(wanted, min(low, high)), max(low, high))
    counts["most"] = counts["least"] + day["spread"]


@separate_kernel
def _unmet(problem: Problem, solution: Solution) -> float:
    day, counts = problem.day, solution.counts
    vehicles = max(0, counts["used"] - day["most_vehicles"], day["least_vehicles"] - counts["used"])
    unmet = _VEHICLE_WEIGHT * vehicles + max(0, counts["moved"] - day["most_moved"])
    if day["spread"] < np.inf and counts["used"]:
        band = counts["least"], counts["most"]
        centre_band(problem, solution)
        least, most = counts["least"], counts["most"]
        counts["least"], counts["most"] = band
        if day["fixed_least"] < np.inf:
            unmet += _outside(problem, day["fixed_least"], least, np.inf)
            unmet += _outside(problem, day["fixed_most"], -np.inf, most)
        for route in range(len(solution.routes)):
            if solution.routes[route]["used"]:
                unmet += _outside(problem, workload(problem, solution, route), least, most)
    return unmet


@inner_kernel
def _outside(problem: Problem, load: float, least: float, most: float) -> float:
    unit = 1.0 if problem.day["spread_in_stops"] else problem.day["typical_time"]
    return (excess(load, most) + excess(least, load)) / unit
