from emvrp_core.analysis.compare import (
    ABSENT,
    UNSERVED,
    Figures,
    as_punctual_as,
    figures_of,
    plans_beating,
    reassigned,
)
from emvrp_core.model.evaluator import score_plans
from emvrp_core.model.front import Front
from emvrp_core.model.plan import Plan, Route
from tests.support.instances import tiny

TOGETHER, APART, ONLY_FIRST = score_plans(
    tiny(),
    [
        [Route("T1", ("1", "2"), "B")],
        [Route("T1", ("1",), "A"), Route("T2", ("2",), "B")],
        [Route("T1", ("1",), "A")],
    ],
)
FRONT = Front(tuple(Plan((), *point) for point in [(10, 9), (12, 5), (15, 2), (20, 1)]), "search")


def test_figures_match_a_hand_count():
    assert figures_of(tiny(), [TOGETHER, ONLY_FIRST]) == [
        Figures(
            5 * 100 + 4 * 110 + 3 * 130,
            3,
            3,
            3,
            1,
            distance=12,
            vehicles=1,
            unserved=0,
            cost=1330,
            duration=18,
            longest=15,
            shortest=15,
        ),
        Figures(
            5 * 100 + 5 * 110,
            0,
            0,
            0,
            0,
            distance=10,
            vehicles=1,
            unserved=1,
            cost=1050,
            duration=15,
            longest=12,
            shortest=12,
        ),
    ]


def test_only_stops_that_change_vehicle_are_listed():
    assert reassigned((tiny(), TOGETHER), (tiny(), APART)) == [("2", "2", "T1", "T2")]
    assert reassigned((tiny(), APART), (tiny(), APART)) == []


def test_an_unserved_stop_differs_from_a_dropped_one():
    smaller = tiny(customers=tiny().customers[:1])
    assert reassigned((smaller, ONLY_FIRST), (tiny(), ONLY_FIRST)) == [("2", "2", ABSENT, UNSERVED)]


def test_a_plan_is_beaten_by_those_no_worse_on_either_count():
    assert plans_beating(FRONT, Plan((), 16, 6)) == [1, 2]
    assert plans_beating(FRONT, Plan((), 15, 5)) == [1, 2]
    assert plans_beating(FRONT, Plan((), 12 + 1e-9, 5)) == []
    assert plans_beating(FRONT, Plan((), 9, 99)) == []


def test_the_counterpart_is_the_cheapest_plan_that_is_no_later():
    assert [as_punctual_as(FRONT, lateness) for lateness in (99, 5, 4.9, 0)] == [0, 1, 2, 3]
