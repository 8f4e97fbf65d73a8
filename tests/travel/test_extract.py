"""Routes on made-up maps, whose lengths can be read off the coordinates."""

import numpy as np
import pytest

from emvrp_core.model.errors import InputError
from emvrp_core.travel.extract import pbf, reading, scanning
from emvrp_core.travel.extract.area import WORLD, area_to_read
from emvrp_core.travel.roads import with_extract, without_roads
from emvrp_core.travel.shapes import leg_shapes
from emvrp_core.travel.source import silent
from tests.support.instances import tiny
from tests.support.town import lon_lat, river_round, river_town, spots_of, street, write_map

WEST, EAST = (-0.5, 0), (2.5, 0)


def km(value):
    return pytest.approx(value, abs=0.001)


def with_bypass(**tags):
    """From WEST to EAST it is 3 km by the street with these tags, or 5 km round it."""
    return [
        street((-1, 0), (0, 0)),
        street((0, 0), (1, 0), (2, 0), **tags),
        street((0, 0), (0, 1), (2, 1), (2, 0)),
        street((2, 0), (3, 0)),
    ]


def test_the_river_is_crossed_by_the_bridge_and_the_loop_is_one_way(on_roads):
    expected = [
        [0, 3.4, 4.4, 5.4, 1],
        [3.4, 0, 1, 2, 4.4],
        [5.4, 3, 0, 1, 6.4],
        [4.4, 2, 3, 0, 5.4],
        [1, 4.4, 5.4, 6.4, 0],
    ]
    assert on_roads.distances == km(np.array(expected))
    assert on_roads.durations[0, 4] == pytest.approx(60 / 55, rel=1e-4)


@pytest.mark.parametrize(
    ("tags", "there", "back"),
    [
        ({}, 3, 3),
        ({"oneway": "yes"}, 3, 5),
        ({"oneway": "-1"}, 5, 3),
        ({"junction": "roundabout"}, 3, 5),
        ({"access": "no"}, 5, 5),
        ({"motor_vehicle": "destination"}, 5, 5),
        ({"highway": "footway"}, 5, 5),
        ({"maxspeed": "10"}, 5, 5),
        ({"maxspeed:forward": "10"}, 5, 3),
    ],
)
def test_tags_decide_the_route(drive, tags, there, back):
    distances = drive(with_bypass(**tags), WEST, EAST).instance.distances
    assert (distances[0, 1], distances[1, 0]) == km((there, back))


def test_a_street_for_access_only_leads_to_a_stop_on_it_at_no_extra_time(drive):
    routed = drive(with_bypass(access="destination"), WEST, (1, 0)).instance
    assert routed.distances[0, 1] == km(1.5)
    assert routed.durations[0, 1] == pytest.approx(1.5 * 60 / 25, abs=0.01)


@pytest.mark.parametrize("gate", [{"access": "private"}, {"locked": "yes"}])
def test_a_private_gate_is_no_shortcut_but_leads_to_what_lies_behind_it(drive, gate):
    nodes = {(1, 0): {"barrier": "gate"} | gate}
    assert drive(with_bypass(), WEST, EAST, nodes=nodes).instance.distances[0, 1] == km(5)
    dead_end = drive(with_bypass()[:2], WEST, (1.6, 0), nodes=nodes).instance
    assert dead_end.durations[0, 1] == pytest.approx(2.1 * 60 / 25 + 1, abs=0.01)


@pytest.mark.parametrize(("rule", "to"), [("no_u_turn", 2), ("only_straight_on", 3)])
def test_a_restriction_through_a_way_binds_only_those_who_come_by_its_first(drive, rule, to):
    ways = [
        street((-2, 0), (0, 0)),
        street((0, 0), (0, 0.5), (0, 1)),
        street((0, 1), (-2, 1)),
        street((0, 1), (0, 3), (-2, 3), (-2, 1)),
        street((0, -9), (0, 0)),
        street((0, 0.5), (0.1, 0.5), oneway="-1"),
    ]
    relation = [("from", 0), ("via", 1), ("to", to)], {"type": "restriction", "restriction": rule}
    routed = drive(ways, (-1, 0), (-1, 1), (0, -1), (0, 0.7), relations=[relation]).instance
    assert routed.distances[0, [1, 3]] == km([9, 1.7])
    assert routed.distances[[2, 1], [1, 0]] == km([3, 3])
    assert (-2, 3) in spots_of(leg_shapes(routed)(0, 1))


def test_a_ferry_takes_its_duration(drive):
    ferry = street((1, 0), (6, 0), (11, 0), highway=None, route="ferry", motorcar="yes")
    ferry[1]["duration"] = "PT30M"
    routed = drive([street((0, 0), (1, 0)), ferry, street((11, 0), (12, 0))], (0, 0), (12, 0))
    assert routed.instance.durations[0, 1] == pytest.approx(30 + 2 * 60 / 25, abs=0.01)


def test_a_bollard_closes_a_street_but_not_the_way_to_its_houses(drive):
    bollard = {(1, 0): {"barrier": "bollard"}}
    routed = drive(with_bypass(), WEST, EAST, (0.9, 0), (1.1, 0), nodes=bollard)
    assert routed.instance.distances[0] == km([0, 5, 1.4, 5.4])


@pytest.mark.parametrize(("to", "rule"), [(1, "no_straight_on"), (2, "only_left_turn")])
def test_turn_restrictions_bind_in_their_own_direction(drive, to, rule):
    restrictions = [(0, (0, 0), to, {"restriction": rule})]
    distances = drive(with_bypass(), WEST, EAST, restrictions=restrictions).instance.distances
    assert (distances[0, 1], distances[1, 0]) == km((5, 3))


def test_a_turn_across_the_traffic_takes_longest(drive):
    cross = [street((0, -1), (0, 0), (0, 1)), street((-1, 0), (0, 0), (1, 0))]
    minutes = drive(cross, (0, -0.5), (0, 0.5), (0.5, 0), (-0.5, 0)).instance.durations
    straight, right, left = minutes[0, 1:]
    assert straight == pytest.approx(60 / 25, abs=0.001)
    assert straight < right < left < straight + 10 / 60


def test_stops_on_one_ring_are_reached_the_right_way_round(drive):
    ring = (0, 0), (1, 0), (1, 1), (0, 1), (0, 0)
    spots = (0.8, 0), (0.2, 0), (0, 0.2), (0.8, 0)
    one_way = drive([street(*ring, oneway="yes")], *spots).instance.distances
    assert one_way[0] == km([0, 3.4, 3, 0])
    two_way = drive([street(*ring)], *spots).instance.distances
    assert two_way[0] == km([0, 0.6, 1, 0])


def test_a_car_ferry_takes_its_stated_time(drive):
    ferry = street((0, 0), (5, 0), highway=None, route="ferry", motorcar="yes", duration="00:20")
    routed = drive([street((-1, 0), (0, 0)), ferry, street((5, 0), (6, 0))], WEST, (5.5, 0))
    assert routed.instance.durations[0, 1] == pytest.approx(20 + 60 / 25, abs=0.01)


def test_a_stop_beside_a_motorway_is_served_from_the_street(drive):
    motorway = street((0, 0), (0, 0.1), (2, 0.1), (2, 0), highway="motorway")
    routed = drive([street((-1, 0), (0, 0), (2, 0), (3, 0)), motorway], WEST, (1, 0.09))
    assert routed.instance.distances[1, 0] == km(1.5)


def test_a_way_cut_by_the_border_is_not_bridged(drive):
    ways = with_bypass()
    ways[1] = street((0, 0), (0.5, 0), (1, 0), (1.5, 0), (2, 0))
    assert drive(ways, WEST, EAST, missing=[(1, 0)]).instance.distances[0, 1] == km(5)


def test_far_and_cut_off_stops_are_named_and_never_given_a_straight_line(drive):
    island = street((5, 5), (6, 5))
    routed = drive([*river_town(), island], (0, 0), (0, 1), (-0.4, 1), (-2, 1), (5.5, 5), (900, 0))
    assert [note.split(". ")[0] for note in routed.notes] == [
        "Stop 3 is 2 km from the nearest usable road on this map",
        "Stop 4 has no road from a depot and back",
        "Stop 5 has no road near it on this map",
        "Stop 2 is 400 m from the nearest usable road",
    ]
    for matrix in (routed.instance.distances, routed.instance.durations):
        assert np.isinf(matrix[0, 3:]).all() and np.isinf(matrix[3:, 0]).all()
        assert not matrix.diagonal().any()
    assert routed.instance.distances[0, 2] == km(1)


def test_a_stop_in_an_unconnected_yard_is_served_from_the_street_outside(drive):
    yard = street((-0.1, 0.9), (-0.1, 1.1), highway="service")
    routed = drive([*river_town(), yard], (0, 0), (-0.1, 1))
    assert (routed.instance.distances[0, 1], routed.notes) == (km(1), ())


def test_a_map_of_somewhere_else_is_refused(drive):
    with pytest.raises(InputError, match=r"(?s)No stop can be reached.*Depot D has no road near"):
        drive(river_town(), (500, 0), (501, 0))


def test_a_depot_off_the_roads_is_blamed_alone(drive):
    with pytest.raises(InputError) as refusal:
        drive(river_town(), (-2, 0), (0, 1), (0.4, 1))
    assert [problem[:15] for problem in refusal.value.problems[1:]] == ["Depot D is 2 km"]


def test_a_planar_instance_is_refused(town_file):
    with pytest.raises(InputError, match="latitude and a longitude"):
        with_extract(tiny(), town_file)


def test_taking_the_roads_off_gives_the_first_instance(on_roads):
    assert without_roads(on_roads) == river_round()


def test_only_streets_near_the_stops_and_through_roads_around_them_are_read(tmp_path):
    kinds = ("residential", "secondary")
    ways = [street((x, y), (x + 1, y), highway=k) for x in (0, 15, 60) for y, k in enumerate(kinds)]
    path = write_map(tmp_path / "region.osm.pbf", ways)
    roads, area = reading.read_roads(path, "x", "motor", area_to_read([lon_lat(0, 0)]), silent)
    assert roads.way.tolist() == [1, 2, 4]
    assert area.box != WORLD


def test_a_detour_beyond_the_first_area_is_still_found(drive):
    banks = [street((x, -1), (x, 20), (x, 40), (x, 45)) for x in (0, 2)]
    routed = drive([*banks, street((0, 45), (2, 45))], (0, 0), (2, 0))
    assert routed.instance.distances[0, 1] == km(92)


def test_a_large_file_gives_the_same_roads_with_rising_progress(on_roads, tmp_path, monkeypatch):
    monkeypatch.setattr(pbf, "_PIECE_BYTES", 1)
    monkeypatch.setattr(scanning, "LARGE_FILE_BYTES", 1)
    path = write_map(tmp_path / "large.osm.pbf", [*river_town(), street((9, 9), (9, 8))])
    shown = []
    routed = with_extract(river_round(), path, lambda *step: shown.append(step))
    assert np.array_equal(routed.instance.distances, on_roads.distances)
    fractions = [fraction for fraction, _ in shown]
    assert fractions == sorted(fractions) and 0.9 < fractions[-1] <= 1
    assert sum("Reading" in message for _, message in shown) > 1
