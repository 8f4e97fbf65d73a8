import json
import re

import pytest

from emvrp_core.figures.colours import LATE, palette
from emvrp_core.figures.maps.backdrop import Tiles, backdrop
from emvrp_core.figures.maps.layer import map_content, plan_layer, position, stop_at
from emvrp_core.figures.maps.script import Call
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.front import Unserved
from emvrp_core.model.instance import Customer, Depot, Vehicle
from emvrp_core.model.plan import Route
from tests.support.instances import random_instance, tiny
from tests.support.solved import two_trips

TOGETHER = evaluate(tiny(), [Route("T1", ("1", "2"), "B")])
APART = evaluate(tiny(), [Route("T1", ("1",), "A"), Route("T2", ("2",), "B")])


def test_a_route_runs_from_its_depot_through_its_stops_to_its_end_depot():
    content = map_content(tiny(), TOGETHER)
    (route,) = content["routes"]
    assert route["legs"] == [[(0, 0), (4, 3)], [(4, 3), (4, 7)], [(4, 7), (4, 10)]]
    assert [(stop["order"], stop["kind"]) for stop in content["stops"]] == [
        (1, "served"),
        (2, "late"),
    ]
    assert [depot["tip"][-1] for depot in content["depots"]] == ["Start of T1", "End of T1"]


def test_a_tooltip_gives_arrival_window_and_load():
    assert map_content(tiny(), TOGETHER)["stops"][1]["tip"] == [
        "Stop 2",
        "Vehicle T1, stop 2 of 2",
        "Arrival: 14, late by 3",
        "Window: by 11",
        "Pick up: 20",
        "Load on leaving: 30 of 50",
    ]


def test_focus_leaves_one_route_and_names_its_depots():
    content = map_content(tiny(), APART, focus="T2")
    assert [route["name"] for route in content["routes"]] == ["T2"]
    assert [stop["kind"] for stop in content["stops"]] == ["faint", "served"]
    assert [depot["text"] for depot in content["depots"]] == ["A", "B: start and end"]


def test_an_unserved_stop_carries_its_reason():
    evaluation = evaluate(tiny(), [Route("T1", ("1",), "A")], unserved=["2"])
    stop = map_content(tiny(), evaluation, unserved=[Unserved("2", "too heavy")])["stops"][0]
    assert (stop["kind"], stop["tip"][-1]) == ("unserved", "Not served: too heavy")


def test_stops_at_one_address_name_each_other():
    stops = map_content(tiny(customers=[Customer(id, 1, 1) for id in "abcde"]))["stops"]
    assert stops[1]["tip"][-1] == "Also here: Stop a, Stop c, Stop d and 1 more"


def test_a_depot_names_the_stop_that_it_covers():
    home = tiny().depots[0]
    depots = map_content(tiny(customers=[Customer("a", home.x, home.y)]))["depots"]
    assert depots[0]["tip"][-1] == "Also here: Stop a"


def test_a_vehicle_keeps_its_colour_when_another_is_out():
    smaller = tiny(vehicles=tiny().vehicles[1:])
    evaluation = evaluate(smaller, [Route("T2", ("2",), "B")])
    (route,) = map_content(smaller, evaluation, colours=palette(tiny(), smaller))["routes"]
    assert route["colour"] == palette(tiny())["T2"]


def test_legs_follow_the_roads_that_are_known():
    roads = {(0, 2, "T1"): [(0, 0), (3, 0), (3, 4)]}
    content = map_content(tiny(), TOGETHER, shapes=lambda *rows: roads.get(rows))
    assert content["routes"][0]["legs"][:2] == [[(0, 0), (0, 3), (4, 3)], [(4, 3), (4, 7)]]


def test_a_round_across_the_date_line_stays_in_one_piece():
    depots, stops = (Depot("A", 179.9, -16), Depot("B", 179, -16)), [Customer("1", -179.9, -16)]
    instance = tiny(coordinates="geographic", depots=depots, customers=stops)
    assert position(instance, -179.9, -16) == (-16, 180.1)
    assert stop_at(instance, -16, 180.1) == "1"
    assert stop_at(instance, -16, 180.2) is None


@pytest.mark.parametrize("coordinates", ["planar", "geographic"])
def test_a_map_without_tiles_loads_no_script_or_style_from_outside(coordinates):
    canvas = backdrop(tiny(coordinates=coordinates))
    plan_layer(map_content(tiny(), TOGETHER)).add_to(canvas)
    sources = re.findall(r'(?:src|href)="(\w+):', canvas.get_root().render())
    assert sources == ["data"] * 4


def test_only_geographic_maps_get_tiles():
    tiles = Tiles("https://tiles.example/{z}/{x}/{y}.png", "")
    assert "tiles.example" in backdrop(tiny(coordinates="geographic"), tiles).get_root().render()
    assert "tiles.example" not in backdrop(tiny(), tiles).get_root().render()


def test_users_text_reaches_the_browser_unchanged_and_inert():
    data = {"name": '</script>{{ 1 + 1 }} map_div \\{ "Żółć" \u2028'}
    literal = Call("draw", data).literal
    assert json.loads(json.loads(literal)) == data
    assert not set(literal) & set("<{_\u2028")


def test_each_vehicle_of_a_large_fleet_has_its_own_colour():
    instance = random_instance(0, vehicles=200)
    colours = set(palette(instance).values())
    assert len(colours - {LATE}) == 200


def test_a_second_trip_passes_the_depot_and_a_break_is_marked():
    content = map_content(*two_trips(), focus="V1")
    (route,) = content["routes"]
    assert (route["name"], route["toDepot"]) == ("Van (V1)", [False, True, False, True])
    assert content["depots"][0]["text"] == "A: start, reload and end"
    assert [rest["tip"] for rest in content["breaks"]] == [
        ["Break of 3", "Van (V1)", "27–30, at Inn (2)"]
    ]
    assert content["stops"][0]["tip"] == [
        "Mill (1)",
        "1 Mill Lane",
        "Van (V1), trip 1, stop 1 of 2",
        "Arrival: 5",
        "Window: any time",
        "Deliver: 3 pallets",
        "Needs: fridge",
        "Load on leaving: 0 of 50, 0 of 4 pallets",
        "Phone: 0121",
    ]


def test_an_open_route_has_no_leg_to_a_depot():
    instance = tiny(vehicles=[Vehicle("T1", "A", 50, 100, open_end=True)])
    (route,) = map_content(instance, evaluate(instance, [Route("T1", ("1", "2"), None)]))["routes"]
    assert route["toDepot"] == [False, False]
