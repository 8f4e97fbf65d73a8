import json

import pytest

from emvrp_core import evaluate
from emvrp_core.formats.instance_json import instance_from_json, instance_to_json
from emvrp_core.model.route_codec import route_from_json, route_to_json
from emvrp_core.model.timetable import timetabled
from tests.support.exhaustive.fronts import solved_day
from tests.support.shared import referee
from tests.support.small_days import OBJECTIVES, RULES, random_rules

DAYS = [(3, (rule,)) for rule in RULES] + [(seed, tuple(random_rules(seed))) for seed in range(40)]


@pytest.mark.parametrize(("seed", "rules"), DAYS)
def test_the_best_plans_are_scored_truly_and_timetabled_again_as_well(seed, rules):
    day, truth = solved_day(seed, rules, 4, OBJECTIVES[seed % 4], ending_later=False)
    instance = instance_from_json(json.dumps(day)).instance
    assert instance_from_json(instance_to_json(instance)).instance == instance
    for best in truth:
        routes = [route_from_json(route) for route in best.routes]
        again = timetabled(instance, [route.untimed() for route in routes])
        for result in (evaluate(instance, routes), evaluate(instance, again)):
            assert result.violations == ()
            assert result.lateness <= best.lateness + 0.01
            assert result.cost <= best.cost + 0.01 or result.lateness < best.lateness
        written = [route_to_json(route) for route in again]
        assert referee().evaluate(day, written) == pytest.approx((result.cost, result.lateness))
