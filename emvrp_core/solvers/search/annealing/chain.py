"""One annealing run's aim, temperature and penalties, which adapt to the instance's scale."""

from typing import Annotated

import numpy as np

from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.state.costs import HARD, Costs, Prices, priced
from emvrp_core.solvers.search.state.problem import Problem, Record, record_type
from emvrp_core.solvers.search.state.solution import Solution
from emvrp_core.solvers.separate import separate_kernel

_PENALTY_RANGE, _PRICE_RANGE = 1e6, 1e3
_STEEPEST_RISE = 4.0  # in steps of a penalty
_LEAST_UNIT = 0.1  # in typical costs of a leg

CHAIN = record_type(
    "price "
    "bound bound_price "  # lateness above the bound costs that much more
    "least_price "  # if set, the price adapts upward from it to hold `bound`
    "heat "  # the temperature, in the unit of `set_temperature`
    "least_delay "  # for the temperature, the mean lateness of a stop is at least this
    "exchange_share "
    "careless_share "  # of steps that insert carelessly, to leave any rut
    "broken "  # routes that should break each kind of limit, on average
    "tolerated "  # how far from the goals a solution may be for free
    "temperature overload_price overtime_price unmet_price best",
    "steps_left",
    steps="i8",
)
Chain = Annotated[Record, CHAIN, 0]


def new_chain(problem: Problem) -> Chain:
    chain, day = np.zeros(1, CHAIN)[0], problem.day
    chain["price"], chain["heat"] = day["typical_price"], problem.parameters["last_heat"]
    chain["overload_price"] = 10 * day["typical_cost"] / day["typical_load"]
    chain["overtime_price"] = 10 * day["typical_price"]
    chain["unmet_price"] = day["typical_cost"]
    chain["broken"] = problem.parameters["last_broken_routes"]
    return chain


@inner_kernel
def prices_of(chain: Chain) -> Prices:
    return Prices(
        chain["price"], chain["overload_price"], chain["overtime_price"], HARD, chain["unmet_price"]
    )


@inner_kernel
def marginal_prices(chain: Chain, costs: Costs) -> Prices:
    lateness, overload, overtime, forbidden, unmet = prices_of(chain)
    lateness += chain["bound_price"] * (costs.lateness > chain["bound"])
    return Prices(lateness, overload, overtime, forbidden, unmet)


@inner_kernel
def value_of(chain: Chain, costs: Costs) -> float:
    beyond = max(0.0, costs.lateness - chain["bound"])
    forgiven = chain["unmet_price"] * min(costs.unmet, chain["tolerated"])
    return priced(costs, prices_of(chain)) - forgiven + chain["bound_price"] * beyond


@separate_kernel
def set_temperature(problem: Problem, solution: Solution, chain: Chain, current: Costs) -> None:
    """Its unit is what a stop costs beyond what no plan can avoid, whatever the day's scale."""
    day, cost = problem.day, current.cost - problem.day["least_cost"]
    if day["vehicle_prices"]:
        for route in range(len(solution.routes)):
            cost -= problem.fleet[route]["fixed_cost"] * solution.routes[route]["used"]
    stops = len(problem.requests)
    delay = max(chain["least_delay"], (current.lateness - day["least_lateness"]) / stops)
    unit = max(0.0, cost) / stops + chain["price"] * delay
    chain["temperature"] = chain["heat"] * max(unit, _LEAST_UNIT * day["typical_cost"])


@separate_kernel
def adapt_penalties(problem: Problem, solution: Solution, chain: Chain, current: Costs) -> None:
    day, step = problem.day, problem.parameters["penalty_step"]
    least = chain["temperature"] + problem.parameters["least_penalty"] * day["typical_cost"]
    if chain["least_price"] > 0.0:
        price = chain["price"] * _factor(problem, step, current.lateness > chain["bound"])
        chain["price"] = _within(price, chain["least_price"], _PRICE_RANGE)
    overloaded = overdue = 0
    for route in solution.routes:
        overloaded += route["overload"] > 0.0
        overdue += route["overtime"] > 0.0
    price = chain["overload_price"] * _penalty_factor(chain, step, overloaded)
    chain["overload_price"] = _within(price, least / day["typical_load"], _PENALTY_RANGE)
    price = chain["overtime_price"] * _penalty_factor(chain, step, overdue)
    chain["overtime_price"] = _within(price, least / day["typical_time"], _PENALTY_RANGE)
    if day["goals"]:
        unmet = current.unmet > chain["tolerated"] * (1.0 + 1e-9)
        price = chain["unmet_price"] * _factor(problem, problem.parameters["goal_step"], unmet)
        chain["unmet_price"] = _within(price, 0.01 * least, _PENALTY_RANGE)


@inner_kernel
def _factor(problem: Problem, step: float, missed: bool) -> float:
    return 1.0 + step * (missed - problem.parameters["missed_share"])


@inner_kernel
def _penalty_factor(chain: Chain, step: float, broken: int) -> float:
    return 1.0 + step * min(broken / chain["broken"] - 1.0, _STEEPEST_RISE)


@inner_kernel
def _within(price: float, least: float, span: float) -> float:
    return min(max(price, least), span * least)
