from dataclasses import replace

import numpy as np
import pytest

from emvrp_core.analysis import changes, relaxations
from emvrp_core.analysis.relaxations import RULES, RuleLifted, rules_to_lift
from emvrp_core.analysis.variants import make_variant
from emvrp_core.generate import blueprint
from emvrp_core.generate.synthetic import generate
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.instance import Customer, Vehicle
from emvrp_core.model.legs import matrices
from emvrp_core.model.parts import Profile, TrafficPeriod
from emvrp_core.model.plan import Reload, Route
from tests.support.instances import tiny

EVERY_RULE = generate(
    blueprint.Blueprint(30, centre=(52, -2), work="both", shifts=True, rules=tuple(blueprint.RULES))
)
ROUTE = Route("T1", ("1", "2"), "B")


def changed(instance, *made):
    return make_variant(instance, made).instance


def broken(instance, route=ROUTE):
    return [breach.rule for breach in evaluate(instance, [route]).breaches]


def with_van(**fields):
    return tiny(vehicles=[Vehicle("T1", "A", **{"capacity": 50, "curb_weight": 100} | fields)])


@pytest.mark.parametrize("rule", RULES)
def test_lifting_a_rule_leaves_just_the_others(rule):
    assert rules_to_lift(changed(EVERY_RULE, RuleLifted(rule))).keys() == RULES.keys() - {rule}


def test_a_plain_day_has_no_rule_to_lift():
    assert not rules_to_lift(tiny())


def test_the_hard_limit_can_be_lifted_for_one_stop_while_the_others_keep_it():
    day = changed(tiny(max_late=0), RuleLifted("max_late", ("2",)))
    assert (broken(tiny(max_late=0)), broken(day)) == (["max_late"], [])
    assert day.max_late_at(day.customer("1")) == 0


CHILLED = [replace(stop, skills=["fridge"], quantities={"pallets": 1}) for stop in tiny().customers]
TWO_TRIPS = Route.of("T1", ["1", Reload("A"), "2"], "B")


@pytest.mark.parametrize(
    ("day", "route", "change", "words"),
    [
        (with_van(), TWO_TRIPS, relaxations.TripsAdded(()), "1 more trip for all vehicles"),
        (
            with_van(reload_depots=["A"], max_trips=1),
            TWO_TRIPS,
            relaxations.TripsAdded(("T1",)),
            "1 more trip for vehicle T1",
        ),
        (
            tiny(customers=CHILLED),
            ROUTE,
            relaxations.SkillAdded(("T1",), "fridge"),
            "Fridge on vehicle T1",
        ),
        (
            with_van(capacity=25),
            ROUTE,
            relaxations.RoomAdded((), None, 5),
            "5 more of capacity on all vehicles",
        ),
        (
            replace(with_van(skills=["fridge"], capacities={"pallets": 1}), customers=CHILLED),
            ROUTE,
            relaxations.RoomAdded((), "pallets", 1),
            "1 more pallets on all vehicles",
        ),
        (
            with_van(shift_end=15, max_duration=15),
            ROUTE,
            relaxations.ShiftsExtended((), 3),
            "3 longer shifts for all vehicles",
        ),
        (
            with_van(end_depot="A"),
            replace(ROUTE, end_depot=None),
            relaxations.EndsOpened(()),
            "No return to a depot for all vehicles",
        ),
    ],
)
def test_a_relaxed_rule_lets_through_the_route_that_broke_it(day, route, change, words):
    variant = make_variant(day, [change])
    assert broken(day, route)
    assert (broken(variant.instance, route), variant.summary) == ([], words)


def test_rush_hours_slow_the_legs_within_them():
    day = changed(tiny(), changes.RushHours((TrafficPeriod(10, 100, 2),)))
    assert [visit.arrival for visit in evaluate(day, [ROUTE]).schedules[0].stops] == [5, 18]


def test_slower_traffic_slows_every_profile():
    times = matrices(tiny())[1]
    fleet = [replace(v, profile=name) for v, name in zip(tiny().vehicles, "ab", strict=True)]
    day = tiny(
        vehicles=fleet, durations=times, profiles={"a": Profile(None, times), "b": Profile()}
    )
    slower = changed(day, changes.TrafficChanged(50))
    for profile in (None, "a", "b"):
        assert np.allclose(matrices(slower, profile)[1], 1.5 * times)


def test_more_demand_counts_every_kind_of_load():
    day = changed(tiny(customers=CHILLED), changes.DemandChanged(50))
    assert day.customers[0].quantities == {"pallets": 1.5}


def test_dropping_half_a_pair_drops_both_and_says_so():
    stops = Customer("1", 3, 4, 5, deliver_to="2"), Customer("2", 7, 4), Customer("3", 1, 1)
    variant = make_variant(tiny(customers=stops), [changes.StopsDropped(("2",))])
    assert (variant.instance.customers, variant.notes) == (
        stops[2:],
        ("1 goes too, as half of a pair.",),
    )


def test_vehicles_reload_where_a_closed_depot_has_moved():
    day = changed(with_van(reload_depots=["A"]), changes.DepotClosed("A", "B"))
    assert day.vehicles[0].reload_depots == ("B",)
