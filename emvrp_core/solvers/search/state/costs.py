"""A solution's costs, broken rules included, and the prices that make one number of them."""

from typing import NamedTuple

from emvrp_core.model.drive import SLACK
from emvrp_core.solvers.compiled import inline_kernel
from emvrp_core.solvers.search.state.solution import Solution

# Half the evaluator's, so that its different rounding cannot turn a plan invalid.
_TOLERANCE = SLACK / 2
HARD = 1e200  # a price that nothing outweighs, yet finite, so that it can multiply zero


class Costs(NamedTuple):
    energy: float
    lateness: float
    overload: float
    overtime: float
    forbidden: float


class Prices(NamedTuple):
    """What a unit of each other cost is worth in energy."""

    lateness: float
    overload: float
    overtime: float
    forbidden: float


@inline_kernel
def totals(solution: Solution) -> Costs:
    energy = lateness = overload = overtime = forbidden = 0.0
    for route in solution.routes:
        energy += route["energy"]
        lateness += route["lateness"]
        overload += route["overload"]
        overtime += route["overtime"]
        forbidden += route["forbidden"]
    return Costs(energy, lateness, overload, overtime, forbidden)


@inline_kernel
def feasible(costs: Costs) -> bool:
    return costs.overload + costs.overtime + costs.forbidden == 0.0


@inline_kernel
def priced(costs: Costs, prices: Prices) -> float:
    return (
        costs.energy
        + prices.lateness * costs.lateness
        + prices.overload * costs.overload
        + prices.overtime * costs.overtime
        + prices.forbidden * costs.forbidden
    )


@inline_kernel
def excess(amount: float, limit: float) -> float:
    return amount - limit if amount > limit + _TOLERANCE else 0.0
