import shutil
from dataclasses import replace

import numpy as np
import pytest

from emvrp_core.formats.instance_json import instance_from_json, instance_to_json
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Customer, Depot, Vehicle
from emvrp_core.model.parts import Profile
from emvrp_core.paths import home
from emvrp_core.travel.places import with_places
from emvrp_core.travel.roads import with_extract, without_roads
from tests.support.instances import random_instance, tiny
from tests.support.town import lon_lat, stop


@pytest.fixture
def without_source(on_roads, town_file):
    """As on another computer: only the instance file has come along."""
    town_file.unlink()
    shutil.rmtree(home())
    return instance_from_json(instance_to_json(on_roads)).instance


def test_without_matrices_it_only_replaces():
    stops = (Customer("new", 1, 1),)
    assert with_places(tiny(), customers=stops, speed=2).instance == tiny(customers=stops, speed=2)


def test_own_tables_follow_dropped_and_reordered_places():
    old = random_instance(1, customers=3, depots=2, asymmetric=True)
    fleet = [Vehicle("T", "D2", 99, 1)]
    new = with_places(old, depots=old.depots[1:], customers=old.customers[::-2], vehicles=fleet)
    rows = np.ix_([1, 4, 2], [1, 4, 2])
    assert np.array_equal(new.instance.distances, old.distances[rows])
    assert np.array_equal(new.instance.durations, old.durations[rows])


def test_places_without_coordinates_are_told_apart_by_id_and_kind():
    matrix = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
    stops = Customer("A"), Customer("B")
    old = tiny(depots=[Depot("A")], customers=stops, vehicles=tiny().vehicles[:1], distances=matrix)
    new = with_places(old, customers=stops[::-1]).instance
    assert new.distances.tolist() == [[0, 2, 1], [5, 0, 6], [3, 4, 0]]
    with pytest.raises(InputError, match="places: C"):
        with_places(old, customers=[*stops, Customer("C")])


def test_own_tables_cannot_follow_a_moved_stop():
    old = random_instance(1, asymmetric=True)
    moved = replace(old.customers[0], x=999, name="Mill")
    with pytest.raises(InputError, match=r"own travel tables do not cover .*Mill \(1\)"):
        with_places(old, customers=[moved, *old.customers[1:]])


def test_added_and_moved_places_get_what_a_fresh_start_would_give(on_roads, town_file):
    stops = [stop("new", 1, 1), *on_roads.customers[:0:-1], stop("1", 0.4, -0.7)]
    depots = [Depot("E", *lon_lat(0.2, 2)), *on_roads.depots]
    changed = with_places(on_roads, depots=depots, customers=stops).instance
    fresh = with_extract(without_roads(changed), town_file).instance
    assert changed.distances == pytest.approx(fresh.distances)
    assert changed.durations == pytest.approx(fresh.durations)
    assert changed.roads == on_roads.roads


def test_slower_traffic_holds_for_an_added_stop(on_roads):
    stops = [*on_roads.customers[:1], stop("new", 1, 1)]
    usual = with_places(on_roads, customers=stops).instance
    slow = with_places(replace(on_roads, durations=on_roads.durations * 1.3), customers=stops)
    assert slow.instance.durations == pytest.approx(usual.durations * 1.3)
    assert slow.instance.distances == pytest.approx(usual.distances)


def test_an_added_stop_off_the_roads_is_named(on_roads):
    routed = with_places(on_roads, customers=[*on_roads.customers, stop("9", -2, 0, name="Hut")])
    assert [note[:21] for note in routed.notes] == ["Stop Hut (9) is 2 km "]
    assert np.isinf(routed.instance.distances[-1, :-1]).all()
    assert np.isinf(routed.instance.durations[:-1, -1]).all()


def test_edits_that_move_nothing_need_no_source(without_source, on_roads):
    first, second = without_source.customers[:2]
    stops = [replace(second, quantity=5), replace(first, id="renamed")]
    edited = with_places(without_source, customers=stops).instance
    assert np.array_equal(edited.durations, on_roads.durations[np.ix_([0, 2, 1], [0, 2, 1])])


def test_an_added_stop_is_refused_by_name_when_the_source_is_gone(without_source):
    with pytest.raises(InputError, match=r"(?s)refreshed for Mill \(9\).*river\.osm\.pbf is no"):
        with_places(without_source, customers=[stop("9", 0, 1.5, name="Mill")])


def test_a_bad_position_is_refused_before_the_source_is_asked(on_roads):
    with pytest.raises(InputError, match="Stop 9 has no lon"):
        with_places(on_roads, customers=[Customer("9")])


@pytest.mark.parametrize("diagonal", [np.inf, 9999])
def test_a_second_stop_at_one_address_is_no_way_from_the_first(diagonal):
    old = random_instance(1, customers=2, asymmetric=True)
    marked = np.where(np.eye(len(old.places)), diagonal, old.distances)
    old = replace(old, distances=marked, durations=marked, profiles={"p": Profile(marked)})
    twin = replace(old.customers[-1], id="twin")
    new = with_places(old, customers=[*old.customers, twin]).instance
    for matrix in (new.distances, new.durations, new.profiles["p"].distances):
        assert matrix[-1, -2] == matrix[-2, -1] == 0
        assert matrix[0, -1] == marked[0, -1]


def test_own_profiles_follow_the_places_and_refuse_a_new_one():
    old = tiny(profiles={"p": Profile(None, np.arange(16.0).reshape(4, 4))})
    new = with_places(old, customers=old.customers[:0:-1]).instance
    assert new.profiles["p"].durations[0].tolist() == [0, 1, 3]
    with pytest.raises(InputError, match="own travel tables do not cover"):
        with_places(old, customers=[Customer("new", 77, 77)])
