from dataclasses import replace

import numpy as np
import pytest

from emvrp_core.analysis.changes import (
    DemandChanged,
    DepotAdded,
    DepotClosed,
    StopAdded,
    StopsDropped,
    TrafficChanged,
    VehiclesAdded,
    VehiclesOut,
    WindowsWidened,
)
from emvrp_core.analysis.variants import make_variant, resolve_settings
from emvrp_core.model.errors import InputError
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Customer, Depot, Vehicle
from emvrp_core.model.legs import matrices
from emvrp_core.model.plan import Route
from emvrp_core.travel.roads import with_extract, without_roads
from tests.support import town
from tests.support.instances import PLUS_FIELDS, random_instance, tiny

BOTH_STOPS = [Route("T1", ("1", "2"), "B")]


def changed(instance, *changes):
    return make_variant(instance, changes).instance


def legs_by_id(instance):
    distances, durations = matrices(instance)
    ids = [place.id for place in instance.places]
    return {
        (a, b): (distances[i, j], durations[i, j])
        for i, a in enumerate(ids)
        for j, b in enumerate(ids)
    }


def test_vehicles_go_out_and_come_in_under_new_ids():
    more = VehiclesAdded(Vehicle("T2", "A", 30, 10, shift_end=99, name="Van"), 2)
    fleet = changed(tiny(), VehiclesOut(("T1",)), more, more).vehicles
    assert [v.id for v in fleet] == ["T2", "Extra 1", "Extra 2", "Extra 3", "Extra 4"]
    assert fleet[-1] == Vehicle("Extra 4", "A", 30, 10, shift_end=99)


def test_a_closed_depot_hands_over_its_vehicles_and_fixed_ends():
    fleet = (Vehicle("T1", "A", 50, 9, end_depot="B"), Vehicle("T2", "B", 25, 9, end_depot="B"))
    instance = tiny(depots=(*tiny().depots, Depot("C", 1, 1)), vehicles=fleet)
    moved = changed(instance, DepotClosed("B", move_to="C"))
    assert [d.id for d in moved.depots] == ["A", "C"]
    assert [(v.depot, v.end_depot) for v in moved.vehicles] == [("A", "C"), ("C", "C")]
    out = changed(instance, DepotClosed("B"))
    assert [(v.id, v.end_depot) for v in out.vehicles] == [("T1", "A")]


def test_a_vehicle_that_returns_home_returns_to_its_new_depot():
    fleet = (Vehicle("T1", "A", 50, 9, end_depot="A"), Vehicle("T2", "A", 25, 9, end_depot="B"))
    instance = tiny(vehicles=fleet)
    moved = changed(instance, DepotAdded(Depot("C", 3, 3), ("T1", "T2")))
    assert [(v.depot, v.end_depot) for v in moved.vehicles] == [("C", "C"), ("C", "B")]
    assert "only to vehicles" in make_variant(instance, [DepotAdded(Depot("C", 3, 3))]).notes[0]


def test_demand_scales_pickups_and_deliveries():
    instance = tiny(customers=(Customer("1", 3, 4, quantity=10, delivery=4),))
    (stop,) = changed(instance, DemandChanged(50)).customers
    assert (stop.quantity, stop.delivery) == (15, 6)


@pytest.mark.parametrize("given", [(), ("distances",), ("durations",), ("distances", "durations")])
def test_slower_traffic_costs_time_and_no_energy(given):
    instance = tiny(**{name: matrices(tiny())[0] for name in given})
    before = evaluate(instance, BOTH_STOPS)
    after = evaluate(changed(instance, TrafficChanged(100)), BOTH_STOPS)
    assert (before.lateness, after.lateness) == (3, 10 + 2 + 8 - 11)
    assert after.energy == before.energy


def test_wider_windows_stop_at_zero_and_leave_open_ends_open():
    instance = tiny(customers=(*tiny().customers, Customer("3", 1, 1, earliest=30)))
    stops = changed(instance, WindowsWidened(earlier=10, later=5)).customers
    assert [(s.earliest, s.latest) for s in stops] == [(0, 25), (0, 16), (20, None)]


def test_the_remaining_places_keep_their_cells_of_the_matrices():
    instance = random_instance(1, 6, 3, 3, PLUS_FIELDS, no_way=0.2)
    variant = changed(instance, StopsDropped(("2", "5")), DepotClosed("D1", "D3"))
    assert [place.id for place in variant.places] == ["D2", "D3", "1", "3", "4", "6"]
    assert legs_by_id(variant).items() <= legs_by_id(instance).items()


@pytest.mark.parametrize("coordinates", [True, False])
def test_a_place_at_a_known_address_takes_its_distances(coordinates):
    instance = random_instance(2, asymmetric=True)
    if not coordinates:
        nowhere = [replace(place, x=None, y=None) for place in instance.places]
        instance = replace(instance, depots=nowhere[:2], customers=nowhere[2:])
    variant = changed(
        instance,
        DepotAdded(Depot("yard"), beside=instance.customer("3")),
        StopAdded(Customer("new", quantity=1), beside=instance.depot("D2")),
    )
    before, twin = legs_by_id(instance), {"yard": "3", "new": "D2"}
    assert len(variant.places) == len(instance.places) + 2
    for (a, b), leg in legs_by_id(variant).items():
        assert leg == before[twin.get(a, a), twin.get(b, b)]


def test_a_new_position_is_refused_where_the_matrices_cannot_follow():
    with pytest.raises(InputError, match="far away"):
        changed(random_instance(2, asymmetric=True), StopAdded(Customer("far away", 70, 70)))


def test_several_changes_are_told_in_order_and_leave_the_parent_alone():
    parent = random_instance(3, asymmetric=True)
    fingerprint, durations = parent.fingerprint, parent.durations.copy()
    changes = [VehiclesOut(("T2",)), TrafficChanged(25), StopsDropped(("1", "2", "3", "4"))]
    variant = make_variant(parent, changes)
    assert variant.summary == "Vehicle T2 out; driving takes 25% longer; 4 stops dropped"
    assert replace(parent).fingerprint == fingerprint
    assert np.array_equal(parent.durations, durations)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ([VehiclesOut(("T1", "T2"))], "leaves no vehicles"),
        ([VehiclesOut(())], "No vehicle is chosen"),
        ([VehiclesOut(("T1",)), DepotClosed("B")], "Move them to another depot"),
        ([VehiclesOut(("T1",)), VehiclesOut(("T1",))], "no vehicle 'T1'"),
        ([DepotClosed("A", "B"), DepotClosed("B")], "leaves no depots"),
        ([DepotClosed("A", "A")], "no open depot 'A'"),
        ([StopsDropped(("1", "2"))], "leaves no stops"),
        ([StopAdded(Customer("1", 0, 0))], "used 2 times"),
        ([DemandChanged(0)], "changes nothing"),
        ([TrafficChanged(-100)], "more than -100"),
        ([WindowsWidened(later=-1)], "0 or more"),
    ],
)
def test_a_change_that_cannot_be_made_says_why(changes, message):
    with pytest.raises(InputError, match=message):
        make_variant(tiny(), changes)


def test_a_variant_is_solved_briefly_only_from_earlier_plans():
    instance, start = random_instance(0, 100), Front((), "search")
    warm = resolve_settings(instance, start)
    assert warm.start == start
    assert warm.time_limit <= 2
    assert resolve_settings(instance, None).time_limit is None


def test_on_roads_new_places_are_measured_in_the_slower_traffic(tmp_path):
    streets = town.write_map(tmp_path / "town.osm.pbf", town.river_town())
    stop, yard = town.stop("new", 0.4, -0.5), Depot("yard", *town.lon_lat(0, 1.5))
    parent = with_extract(town.river_round(), streets).instance
    made = TrafficChanged(50), StopAdded(stop), DepotAdded(yard), StopsDropped(("2",))
    variant = changed(parent, *made)
    measured = with_extract(without_roads(variant), streets).instance
    assert variant.roads == parent.roads
    assert variant.distances == pytest.approx(measured.distances)
    assert variant.durations == pytest.approx(1.5 * measured.durations)
