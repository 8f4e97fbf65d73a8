"""The brute force is truth for other tests, so blind guesses that the referee accepts test it."""

import contextlib
import random

import pytest

from tests.support.exhaustive.fronts import fronts_by_served_set, missed
from tests.support.shared import referee
from tests.support.small_days import RULES, random_rules, small_day


def guessed_route(day, vehicle, rng):
    stops = rng.sample([stop["id"] for stop in day["customers"]], rng.randint(1, 3))
    steps = list(stops)
    if vehicle.get("reload_depots"):
        for gap in sorted(rng.sample(range(len(stops) + 1), rng.randint(0, 2)), reverse=True):
            steps.insert(gap, {"reload": rng.choice(vehicle["reload_depots"])})
    for rule in vehicle.get("breaks", ()):
        if rng.random() < 0.7:
            pause = {"break": rule["duration"], "start": rng.randint(20, 130)}
            steps.insert(rng.randint(0, len(steps)), pause)
    end = None if vehicle.get("open_end") else vehicle.get("end_depot", rng.choice(["D1", "D2"]))
    route = {"vehicle": vehicle["id"], "stops": stops, "steps": steps, "end_depot": end}
    return route | ({"departure": rng.uniform(0, 130)} if rng.random() < 0.6 else {})


@pytest.mark.parametrize(
    "rules", [*((rule,) for rule in RULES), *(random_rules(seed, 9) for seed in range(12))], ids=str
)
def test_no_guess_beats_the_brute_force(rules):
    rng = random.Random(str(rules))
    day = small_day(0, rules, stops=3, objective=rng.choice(["energy", "co2"]))
    judge, fronts, accepted = referee().Referee(day), fronts_by_served_set(day), 0
    for _ in range(1000):
        route = guessed_route(day, rng.choice(day["vehicles"]), rng)
        left_out = [id for id in judge.customers if id not in route["stops"]]
        with contextlib.suppress(referee().WrongPlan):
            cost, lateness = judge.point(judge.plan([route], left_out))
            front = fronts[frozenset(route["stops"])]
            assert any(b.cost <= cost + 1e-6 and b.lateness <= lateness + 1e-4 for b in front)
            accepted += 1
    assert accepted


def test_hourly_pay_leaves_as_late_as_is_on_time():
    day = {
        "objective": "money",
        "depots": [{"id": "D", "x": 0, "y": 0}],
        "customers": [
            {"id": "a", "x": 10, "y": 0, "latest": 30},
            {"id": "b", "x": 20, "y": 0, "earliest": 100},
        ],
        "vehicles": [
            {"id": "V", "depot": "D", "capacity": 1, "curb_weight": 1, "cost_per_hour": 60}
        ],
    }
    front = fronts_by_served_set(day)[frozenset("ab")]
    assert [(b.cost, b.lateness, b.routes[0]["departure"]) for b in front] == [
        (40, 80, 80),
        (100, 0, 20),
    ]
    assert missed([(40, 80), (101, 0)], front) == front[1:]
