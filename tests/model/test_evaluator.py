import json
import math
import random
from dataclasses import replace

import pytest

from emvrp_core import Customer, Depot, Route, Vehicle, evaluate
from emvrp_core.formats.instance_json import instance_to_json
from emvrp_core.model.evaluator import plan_figures, score_plans
from emvrp_core.model.route_codec import route_to_json
from tests.support.instances import random_instance, tiny
from tests.support.shared import referee

BOTH = Route("T1", ("1", "2"), "B")


def test_a_hand_worked_schedule():
    result = evaluate(tiny(), [BOTH])
    assert result.energy == 5 * 100 + 4 * 110 + 3 * 130
    assert (result.lateness, result.distance, result.violations) == (3, 12, ())
    assert [(v.arrival, v.wait, v.departure, v.load) for v in result.schedules[0].visits] == [
        (0, 0, 0, 0),
        (5, 3, 10, 10),
        (14, 0, 15, 30),
        (18, 0, 18, 30),
    ]
    assert result.schedules[0].latest_departure == 3  # the wait at stop 1


def test_deliveries_priorities_and_shift_starts():
    first, second = tiny().customers
    instance = tiny(
        customers=[first, replace(second, delivery=45, priority=2)],
        vehicles=[Vehicle("T1", "A", 50, 100, shift_start=4)],
    )
    result = evaluate(instance, [BOTH])
    assert result.energy == 5 * 145 + 4 * 155 + 3 * 130
    assert result.lateness == 2 * (15 - 11)
    assert "carries 55" in result.violations[0]


def test_a_degree_along_the_equator():
    instance = tiny(
        coordinates="geographic",
        speed=60,
        detour_factor=1.5,
        depots=[Depot("A", 0, 0)],
        customers=[Customer("1", 1, 0)],
        vehicles=[Vehicle("T", "A", 1, 1)],
    )
    stop = evaluate(instance, [Route("T", ("1",), "A")]).schedules[0].stops[0]
    assert (stop.distance, stop.arrival) == pytest.approx((1.5 * 111.195, 1.5 * 111.195), rel=1e-5)


@pytest.mark.parametrize(
    ("changes", "routes", "violation"),
    [
        ({}, [Route("T1", ("1",), "A")], "Stop 2 is missing"),
        ({}, [BOTH, Route("T2", ("1",), "B")], "visited 2 times"),
        ({}, [Route("T1", ("1",), "A"), Route("T1", ("2",), "A")], "has 2 routes"),
        ({}, [BOTH, Route("T9", ("1",), "A")], "no vehicle 'T9'"),
        ({}, [Route("T1", ("1", "2", "3"), "B")], "not a known stop"),
        ({}, [Route("T1", ("1", "2"), "Z")], "not a known depot"),
        ({"vehicles": [Vehicle("T1", "A", 50, 1, shift_end=17)]}, [BOTH], "after its shift"),
        ({"vehicles": [Vehicle("T1", "A", 50, 1, end_depot="A")]}, [BOTH], "must end at A"),
        ({"durations": [[0, 1, math.inf, 1], *[[1] * 4] * 3]}, [BOTH], "no way from A to 1"),
    ],
)
def test_each_broken_rule_is_named(changes, routes, violation):
    (found,) = evaluate(tiny(**changes), routes).violations
    assert violation in found


@pytest.mark.parametrize("seed", range(10))
def test_agrees_with_the_referee_on_random_plans(seed):
    drawn = random_instance(seed, 12, 3, 3, ("delivery", "priority", "shift_start"), seed % 2)
    instance = replace(drawn, vehicles=[replace(v, capacity=1000) for v in drawn.vehicles])
    ids = random.Random(seed).sample(list(instance.customer_index), 12)
    routes = [Route(f"T{n}", ids[n - 1 :: 3], f"D{n}") for n in (1, 2, 3)]
    written = [route_to_json(route) for route in routes]
    result, (plan,) = evaluate(instance, routes), score_plans(instance, [routes])
    truth = referee().evaluate(json.loads(instance_to_json(instance)), written)
    assert (result.energy, result.lateness) == pytest.approx(truth)
    assert (plan.energy, plan.lateness) == (result.energy, result.lateness)
    assert plan_figures(instance, [plan]).late_stops[0] == len(result.late_visits)


@pytest.mark.parametrize("seed", range(10))
def test_leaving_at_the_latest_departure_adds_no_lateness_but_later_does(seed):
    drawn = random_instance(seed, 3, 1, 1)
    instance = replace(
        drawn, customers=[replace(s, latest=s.earliest + 60) for s in drawn.customers]
    )
    route = [Route("T1", ("1", "2", "3"), "D1")]

    def lateness(start):
        fleet = [replace(instance.vehicles[0], shift_start=start)]
        return evaluate(replace(instance, vehicles=fleet), route).lateness

    latest = evaluate(instance, route).schedules[0].latest_departure
    assert lateness(latest) == pytest.approx(lateness(0))
    assert lateness(latest + 0.1) > lateness(0)
