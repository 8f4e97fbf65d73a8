"""Temperatures and penalties follow the day's own scale."""

from dataclasses import replace

import pytest

from emvrp_core.solvers.search.annealing.chain import adapt_penalties, new_chain, set_temperature
from emvrp_core.solvers.search.annealing.cooling import (
    broken_at,
    heat_at,
    rivals_per_worker,
    stage_at,
)
from emvrp_core.solvers.search.parameters import PARAMETERS
from emvrp_core.solvers.search.state.costs import totals
from tests.support.worked_solution import Worked, plain_day


def test_a_quick_cooling_reaches_the_last_heat_before_the_long_one_starts_hot():
    parameters, sketch = PARAMETERS.record(), PARAMETERS.sketch_share
    heats = [heat_at(parameters, stage_at(parameters, c)) for c in (sketch - 1e-9, sketch, 0.5, 1)]
    assert heats[0] == pytest.approx(heats[-1]) == pytest.approx(PARAMETERS.last_heat)
    assert heats[1] > heats[2] > heats[3]


@pytest.mark.parametrize("routes", [0, 3, 200])
def test_at_the_end_a_broken_route_is_rare_in_any_fleet(routes):
    parameters = PARAMETERS.record()
    assert broken_at(parameters, 0, routes) >= broken_at(parameters, 0.5, routes)
    assert broken_at(parameters, 1, routes) == pytest.approx(PARAMETERS.last_broken_routes)


@pytest.mark.parametrize(
    ("steps", "workers", "each"), [(10, 2, 1), (17_000, 2, 5), (17_000, 32, 1), (1e15, 2, 8)]
)
def test_rivals_come_only_with_time_to_spare(steps, workers, each):
    assert rivals_per_worker(PARAMETERS.record(), steps, workers) == each


def test_the_temperature_is_the_same_share_of_the_cost_in_any_unit_of_distance():
    def share(scale):
        day = plain_day(1)
        depots, stops = (
            [replace(place, x=scale * place.x, y=scale * place.y) for place in places]
            for places in (day.depots, day.customers)
        )
        worked = Worked(replace(day, depots=depots, customers=stops, speed=scale * day.speed))
        worked.build(price=50.0 * scale)
        chain, costs = new_chain(worked.problem), totals(*worked.state)
        set_temperature(*worked.state, chain, costs)
        return chain["temperature"] / costs.cost

    assert share(1024) == pytest.approx(share(1))
    assert share(1) > 0


@pytest.mark.parametrize(("overload", "rises"), [(0.0, False), (1.0, True)])
def test_the_price_of_overload_rises_only_while_too_many_routes_are_overloaded(overload, rises):
    worked = Worked(plain_day(1))
    chain = new_chain(worked.problem)
    worked.solution.routes["overload"], before = overload, chain["overload_price"]
    adapt_penalties(*worked.state, chain, totals(*worked.state))
    assert chain["overload_price"] > before if rises else chain["overload_price"] < before
