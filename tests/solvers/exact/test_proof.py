import math
import random
from dataclasses import replace
from threading import Event

import numpy as np
import pytest

from emvrp_core.model.evaluator import evaluate
from emvrp_core.solvers.exact import exploring
from emvrp_core.solvers.exact.completion import completion_bounds
from emvrp_core.solvers.exact.effort import Effort
from emvrp_core.solvers.exact.labels import Future, new_pool, offer
from emvrp_core.solvers.exact.lattice import COARSE, FINE, lattice_of
from emvrp_core.solvers.exact.problem import problem_of
from emvrp_core.solvers.exact.proof import prove
from emvrp_core.solvers.exact.routes import RouteQuery, find_routes
from emvrp_core.solvers.exact.zones import Zone, open_zones
from tests.support.awkward import awkward_instance, true_front
from tests.support.brute_force import same_points
from tests.support.instances import random_instance


def effort(**changes):
    return replace(Effort(Event(), 1_000_000), **changes)


def proof_from(instance, plans, **changes):
    return prove(instance, plans, effort(**changes), 2, lambda proof: True)


def points(proof):
    return [(plan.cost, plan.lateness) for plan in proof.plans]


@pytest.mark.parametrize("seed", range(60))
def test_the_brute_force_front_is_proven_from_nothing_or_from_any_part_of_it(seed):
    instance = awkward_instance(seed, 5)
    expected, whole = true_front(instance), proof_from(instance, [])
    rng = random.Random(seed)
    for proof in (whole, proof_from(instance, [p for p in whole.plans if rng.random() < 0.5])):
        assert proof.complete
        assert same_points(points(proof), expected)
        assert not any(evaluate(instance, plan).violations for plan in proof.plans)


@pytest.mark.parametrize("seed", range(8))
def test_fine_bounds_prune_nothing_that_exhaustion_finds(seed, monkeypatch):
    instance = awkward_instance(seed, 9)
    whole = proof_from(instance, [])
    monkeypatch.setattr(exploring, "_COARSE_SUFFICES", 0)
    assert same_points(points(proof_from(instance, whole.plans[1::2])), points(whole))


@pytest.mark.parametrize("resolution", [COARSE, FINE])
@pytest.mark.parametrize("seed", range(10))
def test_completion_bounds_cut_off_no_route_under_the_ceiling_at_any_prices(seed, resolution):
    problem = problem_of(awkward_instance(seed, 7))
    stops, vehicle = problem.stops, problem.types[0]
    prices = np.random.default_rng(seed).uniform(-0.1, 0.4, 7)

    def routes(zone, ceiling):
        bounds = completion_bounds(lattice_of(stops, vehicle, zone, 200.0, resolution), prices)
        return find_routes(RouteQuery(stops, vehicle, zone, prices, bounds, ceiling), effort())

    sample = routes(Zone(0.0, 0.0, math.inf, math.inf), math.inf)
    weights = (0.5 / costs.max(initial=1.0) for costs in (sample.cost, sample.lateness))
    zone = Zone(*map(float, weights), math.inf, math.inf)
    costs = routes(zone, math.inf).net_cost
    for ceiling in np.sort(costs)[[0, len(costs) // 10]] if len(costs) else ():
        assert sorted(routes(zone, float(ceiling)).net_cost) == sorted(costs[costs <= ceiling])


def test_the_zones_hold_every_point_that_the_front_does_not_beat():
    front = [(10.0, 90.0), (12.0, 85.0), (20.0, 30.0), (45.0, 28.0), (50.0, 5.0)]
    zones = open_zones(front)
    for cost, lateness in np.random.default_rng(0).uniform(0, 100, (2000, 2)):
        beaten = any(e <= cost and late <= lateness for e, late in front)
        assert beaten or any(
            z.weighted(cost, lateness) <= 1 and cost <= z.most_cost and lateness <= z.most_lateness
            for z in zones
        )


def test_nothing_is_left_to_explore_below_a_plan_that_costs_nothing():
    assert open_zones([(0.0, 0.0)]) == []


def test_a_label_competes_only_with_those_of_the_same_stops_and_state():
    pool = new_pool(16)
    candidates = [(1, 5, 5), (1, 6, 6), (1, 4, 9), (2, 9, 9), (1, 5, 4)]
    for served, cost, lateness in candidates:
        pool.labels[pool.used[0]] = (served, 0, cost, lateness, *[0] * 8)
        offer(pool, Future(0.0, 0.0, 0.0))
    kept = pool.labels[1 : pool.used[0]]
    assert kept[kept["alive"] == 1][["served", "cost", "lateness"]].tolist() == candidates[2:]


@pytest.mark.parametrize("limit", [{"most_labels": 100}, {"steps": 10}, {"deadline": 0.0}])
def test_too_little_effort_keeps_the_plans_and_proves_nothing(limit):
    instance = random_instance(3, 7)
    known = proof_from(instance, []).plans[:1]
    proof = proof_from(instance, known, **limit)
    assert not proof.complete and proof.zones_given_up
    assert proof.plans == known
