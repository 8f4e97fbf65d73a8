"""Random routes, valid or not, get the referee's verdict and the referee's figures."""

import random

import pytest

from emvrp_core import evaluate
from emvrp_core.model.ends import completed
from emvrp_core.model.evaluator import score_plans
from emvrp_core.model.route_codec import route_from_json, route_to_json
from tests.support.shared import referee
from tests.support.small_days import OBJECTIVES, RULES, instance_of, random_rules, small_day


def random_route(day, rng):
    """Mostly sensible, with a slip here and there."""
    vehicle = rng.choice(day["vehicles"])
    stops = rng.sample([stop["id"] for stop in day["customers"]], rng.randint(1, 4))
    extras = [{"reload": depot} for depot in vehicle.get("reload_depots", ()) for _ in "12"]
    extras += [
        {"break": rule["duration"] - (rng.random() < 0.1), "start": rng.randint(20, 130)}
        for rule in vehicle.get("breaks", ())
    ]
    extras = [extra for extra in extras if rng.random() < 0.6]
    extras += [e for e in ({"reload": "D2"}, {"wait_until": 70}) if rng.random() < 0.1]
    steps = list(stops)
    for extra in extras:
        steps.insert(rng.randint(0, len(steps)), extra)
    end = None if vehicle.get("open_end") else vehicle.get("end_depot", rng.choice(["D1", "D2"]))
    end = rng.choice([None, "D1"]) if rng.random() < 0.05 else end
    route = {"vehicle": vehicle["id"], "stops": stops, "steps": steps, "end_depot": end}
    return route | ({"departure": rng.randint(0, 120)} if rng.random() < 0.4 else {})


def verdicts(seed, tries):
    """Yields whether each route is valid, once evaluator and referee agree on it."""
    rng, rules = random.Random(seed), list(RULES)[seed : seed + 1] or random_rules(seed, 8)
    day = small_day(seed, rules, 4, OBJECTIVES[seed % 4])
    instance, judge = instance_of(day), referee().Referee(day)
    for _ in range(tries):
        given = route_from_json(random_route(day, rng))
        left_out = [id for id in judge.customers if id not in given.stops]
        for route in (given, *completed(instance, [given.untimed()])):
            result = evaluate(instance, [route], unserved=left_out)
            try:
                truth = judge.plan([route_to_json(route)], left_out)
            except referee().WrongPlan as fault:
                assert result.violations, (route, fault)
                yield False
                continue
            assert not result.violations, route
            [plan] = score_plans(instance, [[route]])
            assert (plan.cost, plan.lateness) == pytest.approx(judge.point(truth), abs=1e-7)
            for figure in ("energy", "distance", "co2", "money", "lateness"):
                assert getattr(result, figure) == pytest.approx(getattr(truth, figure), abs=1e-7)
            yield True


def test_the_evaluator_and_the_referee_agree():
    outcomes = [valid for seed in range(48) for valid in verdicts(seed, 8)]
    assert 0.2 < sum(outcomes) / len(outcomes) < 0.8
