"""One annealing run's aim, temperature and penalties, which adapt to the instance's scale."""

import numpy as np

from emvrp_core.solvers.compiled import inline_kernel
from emvrp_core.solvers.search.state.costs import HARD, Costs, Prices, priced
from emvrp_core.solvers.search.state.problem import Problem, Records

_TEMPERATURE_STEP = 0.01
_PENALTY_STEP = 0.002
_PENALTY_RANGE, _PRICE_RANGE = 1e6, 1e3
_BROKEN_SHARE = 0.3  # of the time, the current plan should be over a capacity or a shift

CHAIN = np.dtype(
    [
        ("price", "f8"),
        ("bound", "f8"),  # lateness above it costs `bound_price` more
        ("bound_price", "f8"),
        ("uphill_share", "f8"),  # of worse candidates to accept; the temperature follows it
        ("exchange_routes_share", "f8"),
        ("wild_share", "f8"),  # of steps that insert carelessly, to leave any rut
        ("temperature", "f8"),
        ("overload_price", "f8"),
        ("overtime_price", "f8"),
        ("least_price", "f8"),  # if set, the price adapts upward from it to hold `bound`
        ("best", "f8"),
        ("steps_left", "i8"),
    ],
    align=True,
)


def new_chain(problem: Problem) -> Records:
    """An array of one record, so that compiled code can change it."""
    chain = np.zeros(1, CHAIN)
    chain["price"], chain["temperature"] = problem.typical_price, problem.typical_energy
    chain["overload_price"] = 10 * problem.typical_energy / problem.typical_load
    chain["overtime_price"] = 10 * problem.typical_price
    return chain


@inline_kernel
def prices_of(chain: Records) -> Prices:
    return Prices(chain[0]["price"], chain[0]["overload_price"], chain[0]["overtime_price"], HARD)


@inline_kernel
def value_of(chain: Records, costs: Costs) -> float:
    beyond = max(0.0, costs.lateness - chain[0]["bound"])
    return priced(costs, prices_of(chain)) + chain[0]["bound_price"] * beyond


@inline_kernel
def adapt_temperature(chain: Records, accepted: bool, value: float) -> None:
    """Call after each candidate that is worse than the current `value`."""
    state = chain[0]
    factor = 1.0 + _TEMPERATURE_STEP * (state["uphill_share"] - accepted)
    state["temperature"] = min(max(state["temperature"] * factor, 1e-9 * value), value)


@inline_kernel
def adapt_penalties(problem: Problem, chain: Records, current: Costs) -> None:
    state = chain[0]
    least = state["temperature"] + 1e-9 * problem.typical_energy
    if state["least_price"] > 0.0:
        later = current.lateness > state["bound"]
        state["price"] = _adapted(state["price"], later, state["least_price"], _PRICE_RANGE)
    per_load, per_time = (
        least / problem.typical_load,
        least * problem.typical_price / problem.typical_energy,
    )
    state["overload_price"] = _adapted(
        state["overload_price"], current.overload > 0.0, per_load, _PENALTY_RANGE
    )
    state["overtime_price"] = _adapted(
        state["overtime_price"], current.overtime > 0.0, per_time, _PENALTY_RANGE
    )


@inline_kernel
def _adapted(price: float, broken: bool, least: float, span: float) -> float:
    return min(max(price * (1.0 + _PENALTY_STEP * (broken - _BROKEN_SHARE)), least), span * least)
