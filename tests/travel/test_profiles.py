"""Vehicles of different sizes on a made-up map with weak bridges."""

import shutil
from dataclasses import replace

import numpy as np
import pytest

from emvrp_core.model import memory
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Vehicle
from emvrp_core.model.legs import matrices
from emvrp_core.paths import home
from emvrp_core.travel.extract import shelf
from emvrp_core.travel.places import with_places
from emvrp_core.travel.roads import with_extract, with_roads, without_roads
from emvrp_core.travel.shapes import leg_shapes, road_review
from tests.support.town import LORRY, VAN, bridge_town, round_of, spots_of, stop, street, write_map

BIKE = Vehicle("bike", "D", 150, 60, bicycle=True)
DEPOT, ACROSS, ISLAND = (-0.5, 0), (1, 0.5), (1.5, 0)


@pytest.fixture
def plan_for(tmp_path):
    def routed(fleet, *spots, ways=None, **extras):
        path = write_map(tmp_path / "bridges.osm.pbf", ways or bridge_town(), **extras)
        return with_extract(replace(round_of(DEPOT, *spots), vehicles=fleet), path)

    return routed


def km(instance, vehicle, row=1):
    return round(matrices(instance, instance.vehicle(vehicle).profile)[0][0, row], 2)


@pytest.mark.parametrize(
    "limit", [{"maxweight": "7.5"}, {"maxheight": "3.5"}, {"maxlength": "7"}, {"hgv": "no"}]
)
def test_a_lorry_goes_round_a_bridge_that_a_van_crosses(plan_for, limit):
    day = plan_for([LORRY, VAN], ACROSS, ways=bridge_town(**limit)).instance
    assert (km(day, "van"), km(day, "lorry")) == (2, 5)
    drawn = {id: [*dict.fromkeys(spots_of(leg_shapes(day)(0, 1, id)))] for id in ("van", "lorry")}
    assert drawn["van"] == [DEPOT, (0, 0), (1, 0), ACROSS]
    assert drawn["lorry"] == [DEPOT, (0, 0), (0, 2), (1, 2), ACROSS]


def test_the_gross_weight_is_curb_weight_plus_capacity_unless_it_is_given(plan_for):
    fleet = [
        replace(LORRY, id="at the limit", capacity=1500),
        replace(LORRY, id="over", capacity=1501),
        replace(LORRY, id="plated", gross_weight=7490),
    ]
    day = plan_for(fleet, ACROSS).instance
    assert [km(day, vehicle.id) for vehicle in fleet] == [2, 5, 2]


def test_vehicles_with_the_same_roads_share_a_profile_and_one_kind_needs_none(plan_for):
    fleet = [replace(LORRY, id=f"{t} t", capacity=1000 * t - 6000) for t in (7, 12, 18, 26)]
    day = plan_for([VAN, *fleet], ACROSS).instance
    assert [vehicle.profile for vehicle in day.vehicles] == [None, None, *["lorry 26 t"] * 3]
    lorries = plan_for(fleet[1:], ACROSS).instance
    assert not lorries.profiles and km(lorries, "12 t") == 5


def test_an_exception_for_deliveries_leads_to_a_stop_but_is_no_shortcut(plan_for):
    ways = bridge_town(**{"maxweight": "7.5", "maxweight:conditional": "none @ destination"})
    day = plan_for([LORRY], ACROSS, (0.5, 0), ways=ways).instance
    assert (km(day, "lorry", 1), km(day, "lorry", 2)) == (5, 1)


def test_a_stop_behind_a_weak_bridge_is_not_served_from_the_other_bank(plan_for):
    routed = plan_for([VAN, LORRY], ACROSS, ISLAND)
    assert (km(routed.instance, "van", 2), km(routed.instance, "lorry", 2)) == (2, np.inf)
    assert routed.notes == (
        "Stop 2 is out of reach for lorry, because of a weight limit of 7.5 t. Only the others "
        "can serve it.",
    )
    assert tuple(map(str, road_review(routed.instance).troubles)) == routed.notes


def test_the_reason_is_given_where_no_vehicle_gets_there(plan_for):
    (note,) = plan_for([LORRY], ACROSS, ISLAND).notes
    assert "out of reach for every vehicle, because of a weight limit of 7.5 t" in note
    with pytest.raises(InputError, match=r"(?s)No stop can be reached.*weight limit of 7\.5 t"):
        plan_for([LORRY], ISLAND)


def test_a_lorry_stops_round_the_corner_from_a_door_on_a_street_closed_to_it(plan_for):
    assert km(plan_for([LORRY], (0.03, 0)).instance, "lorry") == 0.5


def test_a_cargo_bike_takes_the_cycleway_and_passes_the_bollard(plan_for):
    ways = [bridge_town()[0], street((0, 0), (0.5, 0), (1, 0), highway="cycleway")]
    day = plan_for(
        [BIKE, VAN], ACROSS, ways=ways, nodes={(0.5, 0): {"barrier": "bollard"}}
    ).instance
    assert (km(day, "bike"), km(day, "van")) == (2, 5)
    assert day.profiles["bicycle"].durations[0, 1] == pytest.approx(2 * 60 / 15, abs=0.3)


def test_the_size_that_is_assumed_for_a_lorry_is_stated(plan_for):
    routed = plan_for([Vehicle("big", "D", 9000, 9000)], ACROSS, ways=bridge_town(maxheight="3"))
    assert km(routed.instance, "big") == 5
    assert "big as 3.7 m high, 2.5 m wide and 9 m long" in routed.notes[0]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ([VAN, LORRY], [VAN, LORRY]),
        ([VAN], [LORRY, VAN, BIKE]),
        ([VAN, LORRY], [LORRY]),
        ([VAN, LORRY], [VAN, replace(LORRY, capacity=1000)]),
        ([LORRY], [replace(LORRY, id="second"), VAN]),
    ],
)
@pytest.mark.parametrize("added", [[], [stop("far", *ACROSS), stop("isle", *ISLAND)]])
def test_edits_give_what_a_fresh_start_would_give(plan_for, tmp_path, before, after, added):
    old = plan_for(before, (0, 1), (1, 0.2)).instance
    edited = with_places(old, customers=[*added, old.customers[0]], vehicles=after).instance
    fresh = with_extract(without_roads(edited), tmp_path / "bridges.osm.pbf").instance
    for ours, theirs in zip(edited.vehicles, fresh.vehicles, strict=True):
        both = np.array(matrices(edited, ours.profile)), np.array(matrices(fresh, theirs.profile))
        assert both[0] == pytest.approx(both[1])
    assert len(edited.profiles) <= len(after) - 1


def test_a_shared_profile_splits_when_a_new_stop_lies_across_the_bridge(plan_for):
    near = plan_for([VAN, LORRY], (0, 1)).instance
    assert not near.profiles
    more = with_places(near, customers=[stop("far", *ACROSS)]).instance
    assert (km(more, "van"), km(more, "lorry")) == (2, 5)


def test_without_the_map_a_resized_vehicle_takes_the_nearest_roads_and_says_so(plan_for, tmp_path):
    day = plan_for([VAN, LORRY], ACROSS).instance
    (tmp_path / "bridges.osm.pbf").unlink()
    shutil.rmtree(home())
    edited = with_places(day, vehicles=[replace(VAN, capacity=900), replace(LORRY, capacity=3000)])
    assert (km(edited.instance, "van"), km(edited.instance, "lorry")) == (2, 5)
    assert "could not be measured" in edited.notes[0]


def test_a_lorry_that_still_has_the_distances_of_a_car_is_pointed_out(plan_for):
    as_released = replace(plan_for([VAN], ACROSS).instance, vehicles=[VAN, LORRY])
    assert "roads that lorry may use. Measure" in road_review(as_released).notes[0]
    assert not road_review(plan_for([VAN, LORRY], ACROSS, ISLAND, (9, 9)).instance).notes


def test_the_need_of_memory_is_stated_or_refused_before_any_route_is_found(tmp_path, monkeypatch):
    roads = shelf.remember(write_map(tmp_path / "bridges.osm.pbf", bridge_town()))
    day = replace(round_of(DEPOT, *[ACROSS] * 9999), vehicles=[VAN, LORRY, BIKE])

    def progress(share, message):
        assert "fastest routes" not in message

    def warn(sentence):
        raise InterruptedError(sentence)

    monkeypatch.setattr(memory, "free_memory", lambda: 9 * 2**30)
    with pytest.raises(InterruptedError, match=r"10,000 places for 3 road profiles .* 4\.5 GB"):
        with_roads(day, roads, progress, warn)
    monkeypatch.setattr(memory, "free_memory", lambda: 2**30)
    with pytest.raises(InputError, match=r"4\.5 GB of memory, and 1\.0 GB is free"):
        with_roads(day, roads, progress, warn)


def test_too_many_different_sizes_are_refused(plan_for):
    bridges = [street((0, y / 10), (1, y / 10), maxweight=str(4 + y)) for y in range(20)]
    banks = [street(*((x, y / 10) for y in range(21))) for x in (0, 1)]
    ways = [street((-1, 0), (0, 0)), *banks, *bridges, street((0, 2), (1, 2))]
    fleet = [replace(LORRY, id=str(t), gross_weight=1000 * t) for t in range(4, 24)]
    with pytest.raises(InputError, match="more than 16 different sets of roads"):
        plan_for(fleet, (1, 0), ways=ways)
