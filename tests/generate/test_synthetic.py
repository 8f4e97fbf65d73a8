import json
import random
from dataclasses import replace

import numpy as np
import pytest

from emvrp_core.formats.instance_json import instance_to_json
from emvrp_core.generate.blueprint import LAYOUTS, RULES, WORK, Blueprint
from emvrp_core.generate.synthetic import generate, with_hidden_plan
from emvrp_core.model.errors import InputError
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.fields import OBJECTIVES
from emvrp_core.model.legs import great_circle_km, matrices
from emvrp_core.model.route_codec import route_to_json
from tests.support.shared import referee


def any_blueprint(seed):
    rng = random.Random(seed)
    return Blueprint(
        stops=rng.choice([1, 2, 7, 40, 150]),
        depots=rng.choice([1, 3, 12]),
        vehicles=rng.choice([None, 1, 5, 60]),
        layout=rng.choice(LAYOUTS),
        window=rng.choice([None, 0, 7.5, 500]),
        seed=seed,
        centre=rng.choice([None, (52.5, -1.9), (-17, 180), (90, 0)]),
        radius=rng.choice([None, 0.01, 300]),
        work=rng.choice(WORK),
        shifts=rng.random() < 0.5,
    )


@pytest.mark.parametrize("seed", range(60))
def test_every_instance_has_an_on_time_plan_that_breaks_no_rule(seed):
    blueprint = any_blueprint(seed)
    instance, routes = with_hidden_plan(blueprint)
    evaluation = evaluate(instance, routes)
    assert evaluation.violations == ()
    assert evaluation.lateness == pytest.approx(0, abs=1e-9)
    assert (len(instance.customers), len(instance.depots)) == (blueprint.stops, blueprint.depots)
    assert blueprint.vehicles in (None, len(instance.vehicles))
    if blueprint.window is not None:
        assert {stop.latest - stop.earliest for stop in instance.customers} == {blueprint.window}


@pytest.mark.parametrize("seed", range(60))
def test_the_referee_accepts_the_hidden_plan_under_any_rules(seed):
    rng = random.Random(seed)
    rules = rng.sample(list(RULES), rng.choice([1, 3, 8, len(RULES)]))
    more = {"objective": rng.choice(OBJECTIVES), "fill": rng.choice([None, 1])}
    instance, routes = with_hidden_plan(replace(any_blueprint(seed), rules=rules, **more))
    document = json.loads(instance_to_json(instance))
    _, lateness = referee().evaluate(document, [route_to_json(route) for route in routes])
    assert lateness == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize("rule", RULES)
def test_each_rule_changes_the_day(rule):
    plain = Blueprint(stops=30, centre=(50, 8))
    ruled = generate(replace(plain, rules=[rule]))
    assert json.loads(instance_to_json(ruled))["version"] == 2
    assert ruled.fingerprint != generate(plain).fingerprint


def test_a_full_fleet_of_heavy_vehicles():
    instance = generate(Blueprint(stops=100, fill=0.97, curb_share=3))
    capacity = sum(vehicle.capacity for vehicle in instance.vehicles)
    assert sum(s.quantity for s in instance.customers) / capacity == pytest.approx(0.97, abs=0.003)
    assert {vehicle.curb_weight / vehicle.capacity for vehicle in instance.vehicles} == {3}


def test_a_seed_repeats_an_instance():
    assert generate(Blueprint(seed=4)) == generate(Blueprint(seed=4))
    assert generate(Blueprint(seed=4)).fingerprint != generate(Blueprint(seed=5)).fingerprint


@pytest.mark.parametrize("centre", [(48.1, 11.6), (-33.9, 151.2), (64, -179.99), (-90, 0)])
def test_stops_fill_the_circle_around_the_centre(centre):
    instance = generate(Blueprint(stops=200, centre=centre, radius=20, layout="random"))
    reach = [great_circle_km(centre[1], centre[0], s.x, s.y) for s in instance.customers]
    assert 19 < max(reach) < 20.01


def test_clustered_stops_have_nearer_neighbours():
    def gap(layout):
        distances = matrices(generate(Blueprint(stops=200, layout=layout)))[0]
        return np.sort(distances, axis=1)[:, 1].mean()

    assert gap("clustered") < gap("mixed") < gap("random")


def test_all_faults_of_a_blueprint_are_named_at_once():
    with pytest.raises(InputError) as error:
        Blueprint(stops=0, vehicles=0, layout="ring", window=float("nan"), centre=(120, 0))
    assert len(error.value.problems) == 5
