import json
from pathlib import Path

import pytest

from emvrp_core import InputError, evaluate, read, solve
from emvrp_core.formats.front_json import front_from_json, front_to_json
from emvrp_core.formats.instance_json import instance_from_json, instance_to_json
from tests.support.instances import PLUS_FIELDS, random_instance, tiny

FIXTURES = Path(__file__).parents[1] / "fixtures"


def edited(**changes):
    return json.dumps(json.loads(instance_to_json(tiny())) | changes)


def test_version_1_files_open_whole_and_still_belong_together():
    instance = read(FIXTURES / "instance-v1.json")
    text = (FIXTURES / "front-v1.json").read_text("utf-8")
    front = front_from_json(text)
    assert json.loads(instance_to_json(instance)) == json.loads(
        (FIXTURES / "instance-v1.json").read_bytes()
    )
    assert json.loads(front_to_json(front)) == json.loads(text)
    assert front.instance_fingerprint == instance.fingerprint
    for plan in front.plans:
        result = evaluate(instance, plan, unserved=[stop.id for stop in front.unserved])
        assert (result.energy, result.lateness) == pytest.approx((plan.energy, plan.lateness))
        assert not result.violations


@pytest.mark.parametrize("no_way", [0, 0.2])
def test_instances_and_fronts_read_back_unchanged(no_way):
    instance = random_instance(1, 8, plus=PLUS_FIELDS, no_way=no_way)
    text, front = instance_to_json(instance), solve(instance, "search", iterations=2000)
    assert instance_from_json(text).instance == instance
    assert ("null" in text) == bool(no_way)
    assert front_from_json(front_to_json(front)) == front


def test_an_unknown_field_is_reported():
    (note,) = instance_from_json(edited(sped=3)).notes
    assert "'sped'" in note and "Did you mean 'speed'" in note


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"format": "emvrp-instance",\n  oops', "line 2, column 3"),
        (edited(coordinates="Geographic"), "^day.json: coordinates: 'Geographic' is unknown"),
        (edited(version=3), "version 3"),
        (edited(format="emvrp-front"), "is an emvrp-front file"),
        (edited(vehicles=[{"id": "T", "depot": "A"}]), "has no 'capacity'"),
        (edited(distances=[[0, 1], [1]]), "row 2"),
        (edited(distances=[[0, 1], [1, 0]]), "there are 4 places"),
    ],
)
def test_a_broken_instance_file_says_what_and_where(text, message):
    with pytest.raises(InputError, match=message):
        instance_from_json(text, "day.json")


@pytest.mark.parametrize("plans", [[], [{"energy": "x"}], [{"routes": [{"stops": [1]}]}], 3])
def test_a_damaged_front_is_refused(plans):
    with pytest.raises(InputError, match="Solve again"):
        front_from_json(json.dumps({"format": "emvrp-front", "version": 1, "plans": plans}))
