from dataclasses import replace

import pytest

from emvrp_core.analysis.compare import Figures
from emvrp_core.figures.differences import Difference, change_phrase, differences
from tests.support.instances import tiny

TOWN = tiny(coordinates="geographic")
BEFORE = Figures(
    200_000, 10, 10, 6, late_stops=2, distance=50, vehicles=2, unserved=0, cost=200_000
)


@pytest.mark.parametrize(
    ("figure", "text"),
    [
        (Difference("", 200, 190, in_percent=True), "−10 (−5.0%)"),
        (Difference("", 0, 3, in_percent=True), "+3"),
        (Difference("", 1e9, 1e9 + 1e-6), ""),
    ],
)
def test_a_change_has_its_sign_and_rounding_is_no_change(figure, text):
    assert figure.change_text == text


def test_geographic_figures_come_in_units_with_estimates():
    before = replace(BEFORE, fuel={"litres": 60}, co2=150, money=90, estimated=True)
    after = replace(before, energy=100_000, fuel={"litres": 10, "kWh": 40}, co2=50, money=30)
    found = differences(TOWN, before, after)
    assert found["cost"][:3] == ("Energy (tonne-km)", 200, 100)
    changes = [found[name].change for name in ("fuel:litres", "fuel:kWh", "co2", "money")]
    assert changes == [-50, 40, -100, -60]
    assert found["co2"].title == "CO₂ (kg), estimated"
    assert not {"co2", "money"} & differences(tiny(), BEFORE, BEFORE).keys()


def test_a_change_is_told_in_the_objective():
    instance, after = tiny(objective="distance"), replace(BEFORE, distance=45)
    assert change_phrase(instance, BEFORE, after) == "10% less distance and the same lateness"


@pytest.mark.parametrize(
    ("instance", "changes", "phrase"),
    [
        (TOWN, {}, "the same energy and the same late minutes"),
        (tiny(), {"energy": 150_000, "overdue": 4}, "25% less energy and 6 less lateness"),
        (
            TOWN,
            {"energy": 205_000, "overdue": 22, "unserved": 1},
            "1 more stop not served; 2.5% more energy and 12 more late minutes",
        ),
    ],
)
def test_a_change_is_told_in_words(instance, changes, phrase):
    assert change_phrase(instance, BEFORE, replace(BEFORE, **changes)) == phrase


def test_a_matched_plan_is_as_punctual_only_if_it_is_no_later():
    earlier = replace(BEFORE, energy=220_000, lateness=8, overdue=8)
    later = replace(earlier, lateness=12, overdue=12)
    assert [change_phrase(TOWN, BEFORE, after, matched=True) for after in (earlier, later)] == [
        "10% more energy while staying as punctual",
        "10% more energy and 2 more late minutes",
    ]


def test_priorities_are_named_where_plain_minutes_point_the_other_way():
    instance = replace(TOWN, customers=[replace(stop, priority=3) for stop in TOWN.customers])
    after = replace(BEFORE, lateness=4, overdue=12)
    assert change_phrase(instance, BEFORE, after).endswith("6 fewer late minutes by priority")
