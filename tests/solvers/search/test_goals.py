"""What a planner can ask of a whole plan: steadiness, fairness, vehicles, and where to look."""

from dataclasses import replace
from itertools import permutations

import pytest

from emvrp_core import Route, evaluate
from emvrp_core.solvers.dispatch import solve
from emvrp_core.solvers.settings import Fairness, Settings, Steadiness
from tests.support.instances import random_instance

_DRAWN = random_instance(1, 24, 2, 6)
DAY = replace(_DRAWN, vehicles=[replace(v, capacity=3 * v.capacity) for v in _DRAWN.vehicles])


def search(instance=DAY, iterations=20_000, **settings):
    front = solve(instance, Settings("search", iterations=iterations, workers=2, **settings))
    assert not front.unserved
    assert not any(evaluate(instance, plan).violations for plan in front.plans)
    return front


def vehicle_of(plan):
    return {stop: route.vehicle for route in plan.routes for stop in route.stops}


def test_a_limit_on_vehicles_holds_in_every_plan():
    assert max(len(plan.routes) for plan in search().plans) > 3
    assert max(len(plan.routes) for plan in search(max_vehicles=3).plans) <= 3


def test_all_vehicles_or_the_fewest_are_used():
    assert {len(plan.routes) for plan in search(fairness=Fairness(fleet="all")).plans} == {6}
    load, fewest = sum(stop.quantity for stop in DAY.customers), 0
    for capacity in sorted((vehicle.capacity for vehicle in DAY.vehicles), reverse=True):
        load, fewest = load - capacity, fewest + (load > 0)
    plans = search(fairness=Fairness(fleet="fewest")).plans
    assert {len(plan.routes) for plan in plans} == {fewest}


def test_even_stops_keep_their_spread():
    for plan in search(fairness=Fairness("stops", 0, "all")).plans:
        assert {len(route.stops) for route in plan.routes} == {4}


def test_even_hours_keep_their_spread_without_detours():
    untimed = replace(
        DAY, customers=[replace(s, earliest=0, latest=None) for s in DAY.customers[:12]]
    )
    untimed = replace(untimed, objective="distance", vehicles=untimed.vehicles[:4])
    (plan,) = search(untimed, fairness=Fairness("hours", 15, "all")).plans
    hours = [schedule.working for schedule in evaluate(untimed, plan).schedules]
    assert len(hours) == 4 and max(hours) - min(hours) <= 15 + 1e-6

    def length(route, stops):
        other = [Route(route.vehicle, stops, route.end_depot)]
        return evaluate(untimed, other, unserved=untimed.customer_index).distance

    for route in (route for route in plan.routes if len(route.stops) <= 3):
        shortest = min(length(route, order) for order in permutations(route.stops))
        assert length(route, route.stops) == pytest.approx(shortest)


@pytest.mark.parametrize(("price", "most"), [(0.0, 3), (1e12, None)])
def test_steady_routes_move_few_stops(price, most):
    free = search()
    usual = vehicle_of(free.plans[0])
    steady = search(start=free, steadiness=Steadiness(usual, price, most))
    moved = [len(vehicle_of(plan).items() - usual.items()) for plan in steady.plans]
    assert len(vehicle_of(free.plans[-1]).items() - usual.items()) > 3
    assert moved[0] == 0 and (most is None or 0 < max(moved) <= most)


def test_on_time_first_returns_just_the_least_late_end():
    (plan,) = search(on_time_first=True).plans
    assert plan.lateness <= search().plans[-1].lateness + 1e-6


def test_improving_a_plan_beats_it_and_keeps_the_rest_of_the_front():
    day = random_instance(2, 80, 2, 8)
    rough = search(day, 500)
    chosen = rough.plans[len(rough.plans) // 2]
    better = search(day, start=rough, focus=chosen)
    assert any(p.cost < chosen.cost and p.lateness <= chosen.lateness for p in better.plans)
    for cost, lateness in rough.points:
        assert any(c <= cost + 1e-6 and late <= lateness + 1e-6 for c, late in better.points)
