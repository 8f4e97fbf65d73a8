"""Moves that are judged from sums, against the evaluator."""

from dataclasses import replace

import numpy as np
import pytest

from emvrp_core.model.parts import TrafficPeriod
from emvrp_core.solvers.search.operators.reloads import settle
from emvrp_core.solvers.search.operators.stretch_moves import move_stretches
from emvrp_core.solvers.search.state.costs import Prices, feasible, totals
from emvrp_core.solvers.search.state.refresh import undo
from emvrp_core.solvers.search.state.solution import keep
from emvrp_core.solvers.search.state.stretches import sum_up
from tests.support.worked_solution import MIXES, Worked, plain_day, ruled_day


def moved(worked, prices, allowed):
    for route in range(len(worked.solution.routes)):
        sum_up(*worked.state, route)
    made = move_stretches(*worked.state, prices, allowed)
    settle(*worked.state)
    return made


def value(worked, price):
    result = worked.result()
    return result.cost + price * result.lateness


@pytest.mark.parametrize("price", [0.0, 30.0])
@pytest.mark.parametrize("seed", range(6))
def test_a_move_never_adds_more_than_was_allowed(seed, price):
    traffic = [TrafficPeriod(20, 90, 1.8), TrafficPeriod(120, 200, 1.3)] if seed > 3 else []
    worked, made = Worked(replace(plain_day(seed), traffic=traffic)), 0
    before = value(worked, price)
    allowed = 0.03 * before
    for _ in range(150):
        if moved(worked, Prices(price, 0.0, 0.0, 0.0, 0.0), allowed):
            keep(*worked.state)
            after = value(worked, price)
            assert after - before < allowed * (1 + 1e-9)
            before, made = after, made + 1
    assert made > 20


@pytest.mark.parametrize("price", [0.0, 30.0])
@pytest.mark.parametrize("seed", range(4))
def test_a_descent_ends_where_no_single_stop_has_a_better_place_on_its_route(seed, price):
    worked = Worked(plain_day(seed))
    worked.build(price=1e4 if price == 0 else 0.0)
    start = value(worked, price)
    for _ in range(8000):
        if moved(worked, Prices(price, 0.0, 0.0, 0.0, 0.0), -1e-9 * start):
            keep(*worked.state)
    result = worked.result()
    assert value(worked, price) < start
    for schedule, route in zip(result.schedules, worked.routes(), strict=True):
        stops = route.untimed().all_steps
        for stop in stops:
            others = [other for other in stops if other != stop]
            orders = [[*others[:gap], stop, *others[gap:]] for gap in range(len(stops))]
            least = min(
                s.cost + price * s.lateness for s, _ in worked.judged(route.vehicle, orders)
            )
            assert least == pytest.approx(schedule.cost + price * schedule.lateness)


@pytest.mark.parametrize(("seed", "rules"), [mix for mix in MIXES if "pairs" not in mix[1]])
def test_any_move_loses_no_stop_keeps_costs_true_and_can_be_undone(seed, rules):
    worked, made = Worked(ruled_day(seed, rules)), 0
    routed = worked.routed()
    for _ in range(60):
        before = worked.tour()
        made += moved(worked, Prices(1.0, 1.0, 1.0, 0.0, 0.0), 1e30)
        assert sorted(worked.tour()[worked.tour() >= worked.problem.day["depots"]]) == routed
        worked.assert_costs_are_true()
        if feasible(totals(*worked.state)):
            keep(*worked.state)
        else:
            undo(*worked.state)
            assert np.array_equal(worked.tour(), before)
    assert made
