import random
from dataclasses import replace

import numpy as np
import pytest

from emvrp_core import Customer, Depot, Instance, Route, Vehicle
from emvrp_core.model.parts import Profile
from emvrp_core.model.route_codec import route_from_json
from emvrp_core.solvers.diagnosis import always_late, impossible_stops, shortfall
from emvrp_core.solvers.reasons import left_out_reasons
from emvrp_core.solvers.settings import Locks, Underway
from tests.support.exhaustive.fronts import fronts_by_served_set
from tests.support.small_days import instance_of, random_rules, small_day

INF = np.inf


def day(stops, vehicles, **more):
    return Instance("day", [Depot("D", 0, 0)], stops, vehicles, **more)


def van(id="V", capacity=10, **more):
    return Vehicle(id, "D", capacity, 1, **more)


def tight_day(seed):
    """Limits so tight that some stops cannot be served."""
    document, rng = small_day(seed, random_rules(seed, 9), stops=4), random.Random(seed)
    for vehicle in document["vehicles"]:
        vehicle["shift_end"] = rng.randint(70, 150)
        for limit in vehicle.keys() & {"max_duration", "max_distance", "capacity"}:
            vehicle[limit] *= rng.uniform(0.4, 1)
    return document


def test_what_is_called_certain_holds_in_every_plan():
    named = late = short = 0
    for seed in range(120):
        document = tight_day(seed)
        instance, fronts = instance_of(document), fronts_by_served_set(document)
        impossible = impossible_stops(instance, instance.vehicles, {})
        assert not impossible.keys() & set().union(*fronts), seed
        if shortfall(instance, instance.customers, instance.vehicles):
            assert frozenset(instance.customer_index) not in fronts, seed
            short += 1
        overdue = always_late(instance)
        for served, plans in fronts.items():
            least = sum(overdue.get(id, 0) * instance.customer(id).priority for id in served)
            assert plans[-1].lateness >= least - 1e-6, seed
        named, late = named + len(impossible), late + len(overdue)
    assert min(named, late, short) > 5


def test_no_stop_is_said_to_fit_where_it_cannot():
    explained = 0
    for seed in range(40):
        document = tight_day(seed)
        instance, fronts = instance_of(document), fronts_by_served_set(document)
        served = max(fronts, key=len)
        routes = [route_from_json(route) for route in fronts[served][-1].routes]
        left_out = [id for id in instance.customer_index if id not in served]
        reasons = left_out_reasons(instance, routes, left_out)
        assert list(reasons) == left_out
        assert not any("Search longer" in reason for reason in reasons.values()), seed
        explained += sum(reason.startswith("No room") for reason in reasons.values())
    assert explained > 5


@pytest.mark.parametrize(
    ("stop", "vehicle", "words"),
    [
        ({"skills": ["crane"]}, {"skills": ["lift"]}, "Needs crane, which no vehicle has"),
        ({"deliveries": {"pallets": 9}}, {"capacities": {"pallets": 8}}, "needs 9 pallets"),
        ({"latest": 2, "max_late": 1}, {}, "soonest arrival is at 5, and its hard limit is 3"),
        ({"latest": 20, "max_late": 0, "ready": 30}, {}, "soonest arrival is at 35"),
        ({"closed": [(1, 99)]}, {"shift_end": 100}, "soonest return is at 104"),
        ({}, {"max_distance": 9}, "shortest route to it is 10, and the limit is 9"),
        ({"service": 3}, {"max_duration": 12}, "takes 13, and the limit is 12"),
        ({"quantity": 1}, {"end_empty": True}, "nowhere to unload"),
    ],
)
def test_plain_impossibilities_are_named(stop, vehicle, words):
    instance = day([Customer("a", 3, 4, **stop)], [van(**vehicle)])
    assert words in impossible_stops(instance, instance.vehicles, {})["a"]


def test_both_halves_of_a_pair_need_one_vehicle():
    stops = [Customer("a", 1, 0, skills=["x"], deliver_to="b"), Customer("b", 2, 0, skills=["y"])]
    instance = day(stops, [van("X", skills=["x"]), van("Y", skills=["y"])])
    assert list(impossible_stops(instance, instance.vehicles, {})) == ["a", "b"]


def test_a_stop_that_only_the_van_reaches():
    lorry = Profile(np.array([[0, 1, INF], [1, 0, INF], [INF, INF, 0]]))
    fleet = [van(), van("L", 99, profile="lorry")]
    stops = [Customer("a", 1, 0, 10), Customer("b", 2, 0, 5)]
    instance = day(stops, fleet, profiles={"lorry": lorry})
    assert not impossible_stops(instance, fleet, {})
    reason = left_out_reasons(instance, [Route("V", ["a"], "D")], ["b"])["b"]
    assert "needs a vehicle that has a way there, and the only such vehicle is full" in reason
    heavy = replace(instance, customers=[stops[0], replace(stops[1], quantity=50)])
    assert "on the roads that it may use" in impossible_stops(heavy, fleet, {})["b"]


def test_full_fridge_vans_and_a_further_trip():
    stops = [Customer(id, 3, 4, deliveries={"pallets": 2}, skills=["fridge"]) for id in "abc"]
    routes = [Route("F", ["a"], "D"), Route("G", ["b"], "D")]

    def reason(**more):
        fridges = [van(id, skills=["fridge"], capacities={"pallets": 3}, **more) for id in "FG"]
        return left_out_reasons(day(stops, [van(), *fridges]), routes, ["c"])["c"]

    assert "it needs fridge, and both such vehicles are full (pallets)" in reason()
    assert "would fit on a second trip of F: allow reloads" in reason()
    assert "raise its number of trips" in reason(reload_depots=["D"], max_trips=1)
    assert "Give another vehicle fridge" in reason(shift_end=15)
    assert "on a further trip: Vehicle F reaches its depot at 20, 5 after" in reason(
        shift_end=15, reload_depots=["D"]
    )


def test_a_dead_end_names_its_leg():
    distances = [[0, 2, 9999], [2, 0, 2], [9999, 2, 0]]
    stops = [Customer("Mill", quantity=1), Customer("Forge", quantity=1)]
    instance = day(stops, [van(shift_end=600)], distances=distances)
    reason = left_out_reasons(instance, [Route("V", ["Mill"], "D")], ["Forge"])["Forge"]
    assert "Forge" in reason and "is 9,999" in reason and "No room" not in reason


def test_locks_and_a_limit_on_vehicles_are_named():
    instance = day([Customer(id, 3, 4, 8) for id in "ab"], [van(shift_end=10), van("W")])
    routes = [Route("V", ["a"], "D")]
    assert "Search longer" in left_out_reasons(instance, routes, ["b"])["b"]
    assert (
        "locked to vehicle V" in left_out_reasons(instance, routes, ["b"], Locks({"b": "V"}))["b"]
    )
    assert "no further vehicle" in left_out_reasons(instance, routes, ["b"], max_vehicles=1)["b"]


def test_a_vehicle_under_way_cannot_deliver_what_it_has_not_loaded():
    instance = day([Customer(id, 3, 4, delivery=1) for id in "ab"], [van()])
    route = Route.of("V", ["a"], "D")
    locks = Locks(underway=(Underway(route),), now=3)
    assert "allow reloads" in left_out_reasons(instance, [route], ["b"], locks)["b"]


def test_shortfall_counts_trips_kinds_and_skills():
    stops = [Customer(id, 1, 1, 6, quantities={"m3": 2}, skills=["lift"]) for id in "abc"]
    lift = van(skills=["lift"], reload_depots=["D"], max_trips=2)

    def lacking(*fleet):
        return shortfall(day(stops, fleet), stops, fleet)

    assert lacking(lift) == ""
    assert "total 6 m3 and the vehicles hold 4 m3" in lacking(replace(lift, capacities={"m3": 2}))
    assert "need lift total 18 and the vehicles with lift hold 10" in lacking(
        replace(lift, max_trips=1), van("W")
    )
