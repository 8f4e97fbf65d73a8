import math
import random

import pytest

from emvrp_core.analysis import insertion
from emvrp_core.analysis.moves import OWN_TRIP, move_stop, nearest_vehicles, stops_of
from emvrp_core.model.errors import InputError
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.instance import Customer, Vehicle
from emvrp_core.model.legs import matrices
from emvrp_core.model.parts import Profile, WindowBreak
from emvrp_core.model.plan import Break, Reload, Route
from emvrp_core.model.timetable import timetabled
from tests.support.instances import PLUS_FIELDS, random_instance, tiny

BOTH_STOPS = (Route("T1", ("1", "2"), "B"),)


def test_a_stop_moves_to_an_idle_vehicle_and_both_end_at_their_best_depot():
    moved = move_stop(tiny(), BOTH_STOPS, "2", "T2")
    assert moved == (Route("T1", ("1",), "A"), Route("T2", ("2",), "B"))
    assert evaluate(tiny(), moved).energy == 5 * 100 + 5 * 110 + 3 * 40 + 3 * 60


def test_a_stop_moves_within_its_route():
    assert move_stop(tiny(), BOTH_STOPS, "2", "T1", 0) == (Route("T1", ("2", "1"), "A"),)


def test_an_emptied_vehicle_leaves_the_plan_and_an_overload_is_allowed():
    moved = move_stop(tiny(), (Route("T1", ("1",), "A"), Route("T2", ("2",), "B")), "1", "T2", 1)
    assert moved == (Route("T2", ("2", "1"), "A"),)
    assert "overloaded" in evaluate(tiny(), moved).violations[0]


def test_a_missing_stop_is_put_in_and_a_repeated_one_is_left_once():
    assert stops_of(move_stop(tiny(), [Route("T1", ("1",), "A")], "2", "T1", 1), "T1") == ("1", "2")
    twice = (*BOTH_STOPS, Route("T2", ("2",), "B"))
    assert not evaluate(tiny(), move_stop(tiny(), twice, "2", "T2")).violations


@pytest.mark.parametrize("wrong", [("9", "T1", 0), ("1", "T9", 0), ("1", "T1", 2)])
def test_an_impossible_move_is_refused(wrong):
    with pytest.raises(InputError, match="Choose again"):
        move_stop(tiny(), BOTH_STOPS, *wrong)


@pytest.mark.parametrize("seed", range(25))
def test_the_best_position_and_end_match_trying_them_all(seed):
    instance = random_instance(seed, 7, 3, 2, PLUS_FIELDS, no_way=0.1 * (seed % 2))
    ids = [stop.id for stop in instance.customers]
    stop, *others = random.Random(seed).sample(ids, 4)

    def rank(routes):
        result = evaluate(instance, routes, unserved=ids)
        return len(result.violations), round(result.lateness, 6), round(result.energy, 6)

    best = min(
        rank([Route("T1", [*others[:at], stop, *others[at:]], depot.id)])
        for at in range(4)
        for depot in instance.depots
    )
    found = rank(move_stop(instance, [Route("T1", others, "D1")], stop, "T1"))
    assert found == best if best[0] == 0 else found[0] > 0


def test_on_a_very_long_route_a_stop_still_finds_its_gap(monkeypatch):
    monkeypatch.setattr(insertion, "VISITS_TRIED", 200)
    instance = tiny(customers=[Customer(str(n), n, 0) for n in range(1, 60)])
    in_order = tuple(stop.id for stop in instance.customers)
    route = Route("T1", ("30", *(id for id in in_order if id != "30")), "B")
    assert stops_of(move_stop(instance, [route], "30", "T1"), "T1") == in_order


def two_trips(**van):
    stops = [Customer(str(n), n, 0, delivery=10) for n in (1, 2, 3)]
    fleet = [Vehicle(id, "A", 20, 10, end_depot="A", reload_depots=["A"], **van) for id in "VW"]
    return tiny(customers=stops, vehicles=fleet)


def test_a_stop_that_does_not_fit_gets_a_trip_of_its_own_and_an_emptied_trip_goes():
    day, routes = two_trips(), [Route("V", ("2", "3"), "A"), Route("W", ("1",), "A")]
    (moved,) = move_stop(day, routes, "1", "V")
    assert moved.steps in [("2", "3", Reload("A"), "1"), ("1", Reload("A"), "2", "3")]
    assert move_stop(day, [moved], "1", "W") == tuple(routes)
    assert move_stop(day, routes, "3", "V", OWN_TRIP)[0].untimed().steps[1] == Reload("A")


def test_a_position_after_a_reload_is_on_the_next_trip():
    route = Route.of("V", ["1", Reload("A"), "2"], "A")
    before, after = (move_stop(two_trips(), [route], "3", "V", at)[0].steps for at in (1, 2))
    assert (before, after) == (("1", "3", Reload("A"), "2"), ("1", Reload("A"), "3", "2"))


def test_breaks_are_placed_anew_on_both_routes():
    day = two_trips(breaks=[WindowBreak(2, 5, 1)])
    routes = timetabled(day, [Route("V", ("1", "3"), "A"), Route("W", ("2",), "A")])
    moved = move_stop(day, routes, "3", "W")
    assert [[Break in map(type, r.steps) for r in each] for each in (routes, moved)] == [
        [True, False],
        [False, True],
    ]
    assert not evaluate(day, moved).violations


def test_a_pair_moves_together_and_in_order():
    stops = Customer("1", 9, 4, 5, deliver_to="2"), Customer("2", 3, 4)
    assert stops_of(move_stop(tiny(customers=stops), BOTH_STOPS, "2", "T2"), "T2") == ("1", "2")


def test_a_vehicle_that_must_end_empty_tips_what_it_is_given():
    tipper = Vehicle("T2", "B", 25, 40, end_empty=True, reload_depots=["B"])
    moved = move_stop(tiny(vehicles=(tiny().vehicles[0], tipper)), BOTH_STOPS, "2", "T2")
    assert moved[1].steps == ("2", Reload("B"))


def test_the_best_place_is_on_the_vehicles_own_roads():
    distances = matrices(tiny())[0]
    distances[2, 3] = math.inf
    lorry = Vehicle("T1", "A", 50, 100, profile="lorry")
    day = tiny(vehicles=[lorry], profiles={"lorry": Profile(distances)})
    assert stops_of(move_stop(day, BOTH_STOPS, "2", "T1"), "T1") == ("2", "1")


def test_vehicles_are_offered_own_first_then_by_nearness():
    instance = tiny(vehicles=(*tiny().vehicles, Vehicle("T3", "A", 50, 10)))
    routes = [Route("T1", ("1",), "A"), Route("T3", ("2",), "B")]
    assert nearest_vehicles(instance, routes, "2") == ["T3", "T2", "T1"]  # its own, 3 and 4 away
    assert nearest_vehicles(instance, routes, "1") == ["T1", "T3", "T2"]
