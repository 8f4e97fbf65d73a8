import json
import math
import random
from pathlib import Path

import pytest

from emvrp_core import InputError, Route, Vehicle, evaluate, read
from emvrp_core.formats.front_json import front_from_json, front_to_json
from emvrp_core.formats.instance_json import instance_from_json, instance_to_json
from emvrp_core.model.address import Candidate, Lookup, Match
from emvrp_core.model.ends import completed
from emvrp_core.model.fields import FIELDS
from tests.support.instances import tiny
from tests.support.small_days import instance_of, small_day

FIXTURES = Path(__file__).parents[1] / "fixtures"
LUNCH = {"earliest": 60, "latest": 90, "duration": 30}


def changed(kind, **fields):
    day = small_day(0)
    (day if kind == "day" else day[kind][0]).update(fields)
    return day


def test_version_2_files_open_whole_and_still_belong_together():
    instance = read(FIXTURES / "instance-v2.json")
    text = (FIXTURES / "front-v2.json").read_text("utf-8")
    front = front_from_json(text)
    assert json.loads(instance_to_json(instance)) == json.loads(
        (FIXTURES / "instance-v2.json").read_bytes()
    )
    assert json.loads(front_to_json(front)) == json.loads(text)
    assert front.instance_fingerprint == instance.fingerprint
    for plan in front.plans:
        result = evaluate(instance, plan)
        assert (result.cost, result.lateness) == pytest.approx((plan.cost, plan.lateness))
        assert not result.violations


def test_python_takes_rules_as_the_file_writes_them():
    rush = [{"from": 5, "to": 9, "slowdown": 2}]
    instance = tiny(vehicles=[Vehicle("T", "A", 1, 1, breaks=[LUNCH])], traffic=rush)
    document = json.loads(instance_to_json(instance))
    assert (document["traffic"], document["vehicles"][0]["breaks"]) == (rush, [LUNCH])
    with pytest.raises(InputError, match="is not a break"):
        tiny(vehicles=[Vehicle("T", "A", 1, 1, breaks=[{"minutes": 30}])])


@pytest.mark.parametrize(
    ("day", "message"),
    [
        (changed("vehicles", breaks=[LUNCH], shift_start=0, shift_end=20), "V1, breaks: .* longer"),
        (changed("customers", deliver_to="9"), "Stop 1, deliver_to: there is no stop '9'"),
        (changed("customers", deliver_to="1"), "Stop 1, deliver_to: it names itself"),
        (changed("customers", closed=[[9, 5]]), "Stop 1, closed: 9 to 5 ends before"),
        (changed("vehicles", reload_depots=["X"]), "V1, reload_depots: there is no depot 'X'"),
        (changed("vehicles", profile="lorry"), "V1, profile: there is no profile 'lorry'"),
        (changed("day", traffic=[{"from": 0, "to": 9, "slowdown": 2}] * 2), "overlaps"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_rule_that_cannot_hold_is_named_with_its_place(day, message):
    with pytest.raises(InputError, match=message):
        instance_of(day)


def test_a_loop_of_pairs_is_named():
    day = changed("customers", deliver_to="2")
    day["customers"][1]["deliver_to"] = "1"
    with pytest.raises(InputError, match="loop of pairs"):
        instance_of(day)


@pytest.mark.parametrize(
    ("kind", "field", "entry"),
    [
        ("customers", "skills", "a"),
        ("customers", "closed", [1, 2]),
        ("vehicles", "breaks", LUNCH),
        ("day", "traffic", {"from": 0, "to": 0, "slowdown": 2}),
    ],
)
def test_thousands_of_entries_are_refused_at_a_stated_limit(kind, field, entry):
    with pytest.raises(InputError, match=f"{field}: it has 5,000 entries, and the limit is"):
        instance_of(changed(kind, **{field: [entry] * 5000}))


def test_thousands_of_profiles_or_unknown_fields_get_one_answer():
    many = {f"p{n}": {} for n in range(5000)}
    with pytest.raises(InputError, match="profiles: it has 5,000 entries"):
        instance_of(changed("day", profiles=many))
    notes = instance_from_json(json.dumps(changed("day", **many))).notes
    assert len(notes) < 60 and "further fields" in notes[-1]


def test_a_field_without_effect_is_noted():
    (note,) = instance_from_json(json.dumps(changed("vehicles", max_trips=2))).notes
    assert "max_trips has no effect" in note


def test_places_with_only_an_address_are_looked_up():
    def geocoder(addresses, wanted):
        found = Match((Candidate((9.5, 47.1), "Mill Lane 1", "house"),), best=1)
        return [found if "Mill" in address else Match() for address in addresses]

    day = {
        **{"format": "emvrp-instance", "version": 2, "speed": 30},
        "depots": [{"id": "D", "address": "Mill Lane 1"}],
        "customers": [
            {"id": "a", "address": "Mill Lane 1", "lat": 47.101, "lon": 9.5},
            {"id": "b", "address": "Mill Lane 1", "deliver_to": "c"},
            {"id": "c", "address": "Nowhere 2"},
        ],
        "vehicles": [{"id": "V", "depot": "D", "capacity": 1, "curb_weight": 1}],
    }
    for lookup, message in ((None, "--roads"), (Lookup(geocoder), "Stop c: .* was not found")):
        with pytest.raises(InputError, match=message):
            instance_from_json(json.dumps(day), lookup=lookup)
    loaded = instance_from_json(json.dumps(day), lookup=Lookup(geocoder, skip_unmatched=True))
    assert [(p.id, p.y) for p in loaded.instance.places] == [("D", 47.1), ("a", 47.101)]
    assert "Stop c: left out" in loaded.notes[0]


def test_the_manual_names_every_new_field_and_its_example_opens():
    manual = (Path(__file__).parents[2] / "docs" / "rules.md").read_text("utf-8")
    loaded = instance_from_json(manual.split("```json")[1].split("```")[0])
    assert loaded.instance.objective == "money" and not loaded.notes
    new = {field.name for own in FIELDS.values() for field in own.values() if field.version > 1}
    assert {name for name in new if f"`{name}`" not in manual} == set()


def test_any_wrong_value_gives_an_input_error_or_a_day_that_can_be_driven():
    odd = [None, True, -1, 0, 1e300, 10**400, 0.5, "", "x", "1", [], [[]], [1], [{}], {}, {"a": []}]
    text, rng, refused = (FIXTURES / "instance-v2.json").read_text("utf-8"), random.Random(0), 0
    for _ in range(800):
        day = holder = json.loads(text)
        key = rng.choice([*day, *["customers", "vehicles"] * 6])
        while holder[key] and isinstance(holder[key], list | dict) and rng.random() < 0.8:
            holder = holder[key]
            key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        holder[key] = rng.choice(odd)
        try:
            instance = instance_of(day)
        except InputError:
            refused += 1
            continue
        route = Route(instance.vehicles[0].id, list(instance.customer_index), None)
        assert math.isfinite(evaluate(instance, completed(instance, [route])).cost)
        assert instance_from_json(instance_to_json(instance)).instance == instance
    assert 400 < refused < 800
