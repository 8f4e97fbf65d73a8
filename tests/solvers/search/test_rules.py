"""The search under the rules of a real day, against brute force and the referee."""

import json

import pytest

from emvrp_core import evaluate, solve
from emvrp_core.formats.front_json import front_to_json
from tests.support.exhaustive.fronts import missed, solved_day
from tests.support.shared import referee
from tests.support.small_days import OBJECTIVES, RULES, instance_of, random_rules, small_day


def refereed(day, iterations, **settings):
    front = solve(instance_of(day), "search", iterations=iterations, workers=1, **settings)
    return front, referee().checked_points(day, json.loads(front_to_json(front)))


def assert_equals_brute_force(seed, rules, stops, objective):
    # A route has one timetable, its least late; it is not made later in order to save pay.
    choices = {"dodging": objective != "money", "ending_later": False}
    day, truth = solved_day(seed, tuple(rules), stops, objective, **choices)
    front, points = refereed(day, 30_000)
    assert not front.unserved
    assert missed(points, truth) == []


@pytest.mark.parametrize(("seed", "rule"), list(enumerate(RULES)))
def test_each_rule_alone_gives_the_brute_force_front(seed, rule):
    assert_equals_brute_force(seed, [rule], 5 + seed % 2, "energy")


@pytest.mark.parametrize("seed", range(100, 132))
def test_random_mixes_give_the_brute_force_front(seed):
    assert_equals_brute_force(seed, random_rules(seed), 5, OBJECTIVES[seed % 4])


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("rules", [(), ("traffic", "profiles", "speed_factor")])
def test_each_objective_gives_the_brute_force_front_of_six_stops(objective, rules):
    assert_equals_brute_force(1, rules, 6, objective)


@pytest.mark.parametrize("seed", range(24))
def test_larger_mixes_pass_the_referee_also_from_a_warm_start(seed):
    day = small_day(seed, random_rules(seed, 12), 30, OBJECTIVES[seed % 4], vehicles=9)
    first, points = refereed(day, 3000)
    again, more = refereed(day, 300, start=first, seed=1)
    assert len(again.unserved) <= len(first.unserved)
    if again.unserved == first.unserved:
        for cost, lateness in points:
            assert any(c <= cost + 1e-6 and late <= lateness + 1e-6 for c, late in more)
    left_out = [stop.id for stop in first.unserved]
    assert evaluate(instance_of(day), first.plans[0], unserved=left_out).violations == ()
