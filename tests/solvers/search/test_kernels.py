"""Each compiled step against the evaluator or a plain Python equivalent."""

import random
from dataclasses import replace

import numpy as np
import pytest

from emvrp_core.model.parts import TrafficPeriod
from emvrp_core.solvers.search.operators.insertion import insert
from emvrp_core.solvers.search.operators.route_exchange import exchange_routes
from emvrp_core.solvers.search.operators.ruin import ruin
from emvrp_core.solvers.search.operators.two_opt import two_opt
from emvrp_core.solvers.search.state import archive as archives
from emvrp_core.solvers.search.state.costs import HARD, Prices, feasible, totals
from emvrp_core.solvers.search.state.giant_tour import load
from emvrp_core.solvers.search.state.refresh import undo
from emvrp_core.solvers.search.state.solution import keep
from tests.support.shared import referee
from tests.support.worked_solution import MIXES, Worked, plain_day, ruled_day


@pytest.mark.parametrize("asymmetric", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_an_insertion_is_the_cheapest_and_its_cost_is_exact(seed, asymmetric):
    traffic = [TrafficPeriod(20, 90, 1.8), TrafficPeriod(120, 200, 1.3)] if seed > 3 else []
    worked, price = Worked(replace(plain_day(seed, asymmetric), traffic=traffic)), 30.0

    def value(result):
        return result.cost + price * result.lateness

    for stop in worked.routed()[:6]:
        worked.take_out(stop)
        before = worked.result()
        was = {schedule.vehicle: value(schedule) for schedule in before.schedules}
        least = min(value(s) - was.get(s.vehicle, 0) for s, _ in worked.with_stop_anywhere(stop))
        cost = insert(*worked.state, stop, Prices(price, 0.0, 0.0, 0.0, 0.0), np.inf, 0.0, True)
        assert cost == pytest.approx(value(worked.result()) - value(before))
        if not asymmetric:  # pruning assumes that a detour never saves anything
            assert cost == pytest.approx(least)
        keep(*worked.state)


@pytest.mark.parametrize(("seed", "rules"), MIXES)
def test_no_bound_rejects_every_position_where_a_full_walk_accepts_one(seed, rules):
    worked, strict = Worked(ruled_day(seed, rules)), Prices(1.0, HARD, HARD, HARD, 0.0)
    whole, routed = worked.tour(), worked.routed()
    assert routed
    for stop in worked.problem.requests.tolist():
        load(*worked.state, whole)
        if stop in routed:
            worked.take_out(stop)
        if not feasible(totals(*worked.state)):
            continue
        walked = worked.with_stop_anywhere(stop)
        for vehicle in {schedule.vehicle.id for schedule, breaches in walked if not breaches}:
            worked.problem.places[stop]["locked_to"] = worked.instance.vehicle_index[vehicle]
            assert insert(*worked.state, stop, strict, HARD * 1e-50, 0.0, True) < np.inf, vehicle
            worked.assert_costs_are_true()
            undo(*worked.state)


@pytest.mark.parametrize("move", [ruin, two_opt])
@pytest.mark.parametrize(("seed", "rules"), MIXES[20:40])
def test_a_move_loses_no_stop_keeps_costs_true_and_can_be_undone(move, seed, rules):
    worked = Worked(ruled_day(seed, rules))
    before, routed, changed = worked.tour(), worked.routed(), 0
    for stop in routed * 3:
        move(*worked.state, stop)
        changed += not np.array_equal(worked.tour(), before)
        assert worked.routed_and_unassigned() == routed
        worked.assert_costs_are_true()
        undo(*worked.state)
        assert np.array_equal(worked.tour(), before)
    assert changed


def test_a_route_exchange_copies_a_route_of_the_donor_and_loses_no_stop():
    worked = Worked(plain_day(2))
    donor, donated = worked.tour(), set(worked.routes())
    worked.build(price=0.001)
    assert not donated & set(worked.routes())
    exchange_routes(*worked.state, donor, 1)
    assert donated & set(worked.routes())
    assert worked.routed_and_unassigned() == worked.problem.requests.tolist()
    worked.assert_costs_are_true()


def test_archive_holds_exactly_the_efficient_points_with_their_tours():
    rng, archive = random.Random(1), archives.new_archive(100, 2)
    offered = [(e := rng.randint(0, 60), 60 - e + rng.randint(0, 15)) for _ in range(400)]
    for point in offered:
        if (slot := archives.admit(archive, *map(float, point))) >= 0:
            archive.tours[slot] = point
    kept = list(zip(*archives.points(archive), strict=True))
    assert kept == referee().non_dominated(offered)
    assert list(map(tuple, archives.all_tours(archive))) == kept


def test_a_full_archive_drops_the_least_useful_inner_point():
    archive = archives.new_archive(3, 1)
    for point in [(0.0, 10.0), (10.0, 0.0), (1.0, 9.5), (3.0, 3.0)]:
        archives.admit(archive, *point)
    assert archives.points(archive)[0].tolist() == [0, 3, 10]
