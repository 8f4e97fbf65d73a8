import pytest

from emvrp_core.analysis.choose import RULES, Targets, meeting, pick
from emvrp_core.model.errors import InputError
from emvrp_core.model.evaluator import plan_figures, score_plans
from emvrp_core.model.front import Front
from emvrp_core.model.plan import Plan, Route
from tests.support.instances import tiny


def front_of(*points):
    return Front(tuple(Plan((), *point) for point in points), "search")


def test_the_rules_pick_the_ends_and_the_knee():
    front = front_of((100, 90), (101, 60), (110, 10), (150, 5), (200, 0))
    assert [pick(front, rule) for rule in ("least-energy", "balanced", "least-late")] == [0, 2, 4]


def test_least_energy_keeps_its_meaning_under_another_objective():
    plans = [
        Plan((), e, late, objective_value=c) for e, late, c in ((9, 5, 1), (7, 3, 2), (8, 0, 3))
    ]
    front = Front(tuple(plans), "search")
    assert [pick(front, rule) for rule in ("cheapest", "least-energy")] == [0, 1]


@pytest.mark.parametrize("scale", [1e-6, 1, 1e9])
def test_the_balanced_plan_does_not_depend_on_units(scale):
    points = [(100, 90), (101, 60), (110, 10), (150, 5), (200, 0)]
    assert pick(front_of(*((e * scale, late) for e, late in points)), "balanced") == 2


def test_of_two_plans_the_punctual_one_counts_as_balanced():
    assert pick(front_of((1, 5), (2, 0)), "balanced") == 1


@pytest.mark.parametrize("rule", RULES)
def test_a_single_plan_is_every_pick(rule):
    assert pick(front_of((7, 0)), rule, tiny()) == 0


def test_an_unknown_rule_is_refused_with_the_choices():
    with pytest.raises(InputError, match="balanced, least-energy, least-late"):
        pick(front_of((7, 0)), "nearest")


@pytest.mark.parametrize(
    ("targets", "expected"),
    [
        (Targets(), [0, 1]),
        (Targets(overdue=3), [0, 1]),
        (Targets(overdue=2.9), [1]),
        (Targets(late_stops=0), [1]),
        (Targets(worst_overdue=0), [1]),
        (Targets(vehicles=1), [0]),
        (Targets(vehicles=1, late_stops=0), []),
    ],
)
def test_targets_are_upper_limits_that_all_hold(targets, expected):
    one_vehicle_3_late = [Route("T1", ("1", "2"), "B")]
    two_vehicles_on_time = [Route("T1", ("1",), "A"), Route("T2", ("2",), "B")]
    plans = score_plans(tiny(), [one_vehicle_3_late, two_vehicles_on_time])
    assert meeting(plan_figures(tiny(), plans), targets) == expected
