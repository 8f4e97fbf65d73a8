"""One annealing run's aim, temperature and penalties, which adapt to the instance's scale."""

from typing import Annotated

import numpy as np

from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.state.costs import HARD, Costs, Prices, priced
from emvrp_core.solvers.search.state.problem import Problem, Record, record_type
from emvrp_core.solvers.separate import separate_kernel

_PENALTY_RANGE, _PRICE_RANGE = 1e6, 1e3

CHAIN = record_type(
    "price "
    "bound bound_price "  # lateness above the bound costs that much more
    "least_price "  # if set, the price adapts upward from it to hold `bound`
    "uphill_share "  # of worse candidates to accept; the temperature follows it
    "exchange_share "
    "careless_share "  # of steps that insert carelessly, to leave any rut
    "tolerated "  # how far from the goals a solution may be for free
    "scheduled "  # if set, the temperature; otherwise that follows `uphill_share`
    "temperature overload_price overtime_price unmet_price best",
    "steps_left",
)
Chain = Annotated[Record, CHAIN, 0]


def new_chain(problem: Problem) -> Chain:
    chain, day = np.zeros(1, CHAIN)[0], problem.day
    chain["price"], chain["temperature"] = day["typical_price"], day["typical_cost"]
    chain["overload_price"] = 10 * day["typical_cost"] / day["typical_load"]
    chain["overtime_price"] = 10 * day["typical_price"]
    chain["unmet_price"] = day["typical_cost"]
    return chain


@inner_kernel
def prices_of(chain: Chain) -> Prices:
    return Prices(
        chain["price"], chain["overload_price"], chain["overtime_price"], HARD, chain["unmet_price"]
    )


@inner_kernel
def value_of(chain: Chain, costs: Costs) -> float:
    beyond = max(0.0, costs.lateness - chain["bound"])
    forgiven = chain["unmet_price"] * min(costs.unmet, chain["tolerated"])
    return priced(costs, prices_of(chain)) - forgiven + chain["bound_price"] * beyond


@separate_kernel
def adapt_temperature(problem: Problem, chain: Chain, accepted: bool, value: float) -> None:
    """Call after each candidate that is worse than the current `value`."""
    factor = 1.0 + problem.parameters["temperature_step"] * (chain["uphill_share"] - accepted)
    chain["temperature"] = min(max(chain["temperature"] * factor, 1e-9 * value), value)
    if chain["scheduled"] > 0.0:
        chain["temperature"] = chain["scheduled"]


@inner_kernel
def adapt_penalties(problem: Problem, chain: Chain, current: Costs) -> None:
    day, step = problem.day, problem.parameters["penalty_step"]
    least = chain["temperature"] + problem.parameters["least_penalty"] * day["typical_cost"]
    if chain["least_price"] > 0.0:
        price = chain["price"] * _factor(problem, step, current.lateness > chain["bound"])
        chain["price"] = _within(price, chain["least_price"], _PRICE_RANGE)
    price = chain["overload_price"] * _factor(problem, step, current.overload > 0.0)
    chain["overload_price"] = _within(price, least / day["typical_load"], _PENALTY_RANGE)
    price = chain["overtime_price"] * _factor(problem, step, current.overtime > 0.0)
    chain["overtime_price"] = _within(price, least / day["typical_time"], _PENALTY_RANGE)
    if day["goals"]:
        unmet = current.unmet > chain["tolerated"] * (1.0 + 1e-9)
        price = chain["unmet_price"] * _factor(problem, problem.parameters["goal_step"], unmet)
        chain["unmet_price"] = _within(price, 0.01 * least, _PENALTY_RANGE)


@inner_kernel
def _factor(problem: Problem, step: float, broken: bool) -> float:
    return 1.0 + step * (broken - problem.parameters["broken_share"])


@inner_kernel
def _within(price: float, least: float, span: float) -> float:
    return min(max(price, least), span * least)
