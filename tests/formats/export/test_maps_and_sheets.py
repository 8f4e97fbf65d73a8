import json
from dataclasses import replace
from datetime import datetime
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
import pytest

from emvrp_core.formats.export.links import with_call_links
from emvrp_core.formats.export.registry import EXPORTS
from emvrp_core.formats.export.report import Edition, PlanReport
from emvrp_core.model.errors import InputError
from emvrp_core.model.evaluator import evaluate, score_plans
from emvrp_core.model.front import Front, Unserved
from emvrp_core.model.instance import Customer, Depot
from emvrp_core.model.plan import Plan, Reload, Route
from tests.support.instances import tiny
from tests.support.plans import (
    AWKWARD_TEXTS,
    BUSY_ROUTES,
    TINY_ROUTES,
    TOWN_ROUTES,
    awkward,
    busy_day,
    busy_export,
    exported,
    town,
)

GPX = {"": "http://www.topografix.com/GPX/1/1"}
UNSERVED = [Unserved("c", "too heavy")]


def one_bend(*leg):
    """A road for this vehicle from the depot to the first stop, and no other."""
    return [(10.0, 0.0), (10.05, 0.02), (10.1, 0.0)] if leg == (0, 1, "V") else None


class Page(HTMLParser):
    def __init__(self, data):
        super().__init__()
        self.tags, self.texts, self.links = [], [], []
        self.feed(data.decode())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name in ("href", "src")]

    def handle_data(self, text):
        self.texts.append(text)


def test_geojson_follows_the_roads_in_lon_lat_order():
    data = exported("geojson", town(), TOWN_ROUTES, unserved=UNSERVED, shapes=one_bend)
    route, depot, mill, inn, quarry = json.loads(data)["features"]
    line = [[10, 0], [10.05, 0.02], [10.1, 0], [10.2, 0], [10, 0]]
    assert route["geometry"] == {"type": "LineString", "coordinates": line}
    assert depot["properties"]["kind"] == "depot"
    assert (mill["properties"]["late"], inn["properties"]["late"]) == (False, True)
    assert quarry["geometry"]["coordinates"] == [10.3, 0.1]
    assert quarry["properties"].items() >= {("kind", "unserved"), ("reason", "too heavy")}


def test_planar_geojson_says_that_it_is_not_on_the_globe():
    assert json.loads(exported("geojson", tiny(), TINY_ROUTES))["crs"] is None


def test_gpx_has_routes_of_stops_and_tracks_along_the_roads():
    data = exported("gpx", town(), TOWN_ROUTES, unserved=UNSERVED, shapes=one_bend)
    root = ElementTree.fromstring(data)
    assert [child.tag.partition("}")[2] for child in root] == ["metadata", "wpt", "rte", "trk"]
    assert root.findtext("wpt/name", namespaces=GPX) == "NOT SERVED: Quarry (c)"
    names = [name.text for name in root.findall("rte/rtept/name", GPX)]
    assert names == ["Yard", "Mill", "Inn", "Yard"]
    assert root.findall("trk/trkseg/trkpt", GPX)[1].attrib == {
        "lat": "0.0200000",
        "lon": "10.0500000",
    }


@pytest.mark.parametrize("key", ["geojson", "gpx", "html", "manager", "csv", "dispatch", "vroom"])
def test_roads_are_credited_with_their_licence(key):
    data = exported(key, town(), TOWN_ROUTES, shapes=one_bend)
    assert "© OpenStreetMap contributors, ODbL".encode() in data
    assert b"https://www.openstreetmap.org/copyright" in data
    assert b"OpenStreetMap" not in exported(key, town(), TOWN_ROUTES)


def test_names_stay_text_in_gpx_and_geojson():
    root = ElementTree.fromstring(exported("gpx", *awkward()))
    assert tuple(name.text for name in root.findall("rte/name", GPX)) == AWKWARD_TEXTS
    features = json.loads(exported("geojson", *awkward()))["features"]
    names = [f["properties"]["name"] for f in features if f["properties"]["kind"] == "stop"]
    assert tuple(names) == AWKWARD_TEXTS


def test_gpx_leaves_out_what_xml_cannot_hold():
    root = ElementTree.fromstring(exported("gpx", town(name="a\x0bb"), TOWN_ROUTES))
    assert root.findtext("metadata/name", namespaces=GPX) == "a b"


def test_driver_sheets_tell_the_day():
    page = Page(exported("html", town(), TOWN_ROUTES, unserved=UNSERVED))
    assert page.tags.count("section") == 2
    assert set(page.texts) >= {
        *("NOT SERVED: 1 stop", "Quarry (c): too heavy", "Van (V)", "Load 40 kg", "08:18"),
        *("08:30–09:00", "19 min", "Pick up 100 kg", "by 08:45", "6 min late", "Unload 100 kg"),
    }


def test_names_stay_text_on_driver_sheets():
    instance, routes = awkward()
    page = Page(exported("html", instance, routes[1:], unserved=[Unserved("=1+1", "<i>why</i>")]))
    assert not {"i", "r", "script"} & set(page.tags)
    assert all(
        link.startswith(("#vehicle-", "https://www.google.com/maps/")) for link in page.links
    )
    assert set(page.texts) >= set(AWKWARD_TEXTS[1:])


def test_without_coordinates_only_the_maps_are_refused():
    stops = [Customer("1", quantity=10), Customer("2")]
    instance = tiny(depots=[Depot("A"), Depot("B")], customers=stops, distances=np.ones((4, 4)))
    front = Front((Plan(TINY_ROUTES, 0, 0),), "search")
    for variant in (instance, replace(instance, coordinates="geographic")):
        report = PlanReport(variant, TINY_ROUTES, front)
        refused = {key for key, export in EXPORTS.items() if export.obstacle(report)}
        assert refused == {"geojson", "gpx"}
        assert all(EXPORTS[key].content(report) for key in EXPORTS.keys() - refused)
        with pytest.raises(InputError, match="no coordinates"):
            EXPORTS["geojson"].content(report)


def test_a_plan_that_serves_nothing_can_be_exported():
    report = PlanReport(town(), (), Front((Plan((), 0, 0),), "search"))
    assert all(export.content(report) for export in EXPORTS.values())


def test_file_names_are_safe():
    report = PlanReport(town(name="../Mon: a/b"), TOWN_ROUTES)
    assert EXPORTS["csv"].file_name(report) == "mon-a-b-routes.csv"


def test_names_and_titles_carry_the_day_the_scenario_and_the_time_of_printing():
    edition = Edition("Mon 2 Mar", "No truck 3", datetime(2026, 3, 2, 11, 5))
    report = PlanReport(town(), TOWN_ROUTES, edition=edition)
    name = "town-mon-2-mar-no-truck-3-20260302-1105-driver-sheets.html"
    assert EXPORTS["html"].file_name(report) == name
    title = "Town · Mon 2 Mar · No truck 3 · printed 2026-03-02 11:05"
    assert title in Page(EXPORTS["html"].content(report)).texts  # on the driver's own page
    assert all(title.encode() in EXPORTS[k].content(report) for k in ("manager", "geojson", "gpx"))


def test_a_driver_gets_addresses_links_breaks_and_a_loading_list_for_each_trip():
    page = Page(busy_export("html"))
    assert set(page.texts) >= {
        *("1 Mill Lane", " side gate", "Break of 30 min", "Reload", "Load 500 kg, 3 pallets"),
        *("08:00–12:00", "13:30–17:00", "Pick up 80 kg, 1 pallet for Wharf (q)"),
        *("Drop 80 kg, 1 pallet from Forge (p)", "The day ends here.", "Van (V1)", "Van (V2)"),
    }
    assert "tel:+441632960001" in page.links
    assert "https://www.google.com/maps/dir/?api=1&destination=50.000000%2C10.100000" in page.links
    first, second = (page.texts.index(f"Loading list, trip {trip}") for trip in (1, 2))
    orders = [text for text in page.texts[first:second] if text.endswith(")")]
    assert orders == ["Inn (b)", "Mill (a)"]


def test_the_planner_chooses_the_details_that_drivers_see():
    for key in ("html", "gpx"):
        data = busy_export(key, shown_details=["Note"])
        assert b"side gate" in data and b"1 Mill Lane" in data and b"960001" not in data


def test_only_the_changed_drivers_get_new_sheets():
    more = {"only_vehicles": {"V2"}, "changes": {"V2": ["Also serves <Wharf>."]}}
    page = Page(busy_export("html", **more))
    assert page.tags.count("section") == 1
    assert "Also serves <Wharf>." in page.texts and "Van (V1)" not in page.texts
    emptied = Page(exported("html", busy_day(), BUSY_ROUTES[:1], **more))
    assert "This vehicle has no stops in this plan." in emptied.texts


@pytest.mark.parametrize(
    ("name", "text", "numbers"),
    [
        ("Tel.", "0171/123 45-67", ["01711234567"]),
        ("Téléphone", "01 99 00 12 34 ou 06.39.98.12.34", ["0199001234", "0639981234"]),
        ("contact_no", "(555) 010-0199 x12", ["5550100199"]),
        ("Note", "ring +44 1632 960001 first", ["+441632960001"]),
        ("Order number", "20260302001", []),
        ("Hotel", "1234567", []),
        ("Phone", '*21*123#" onclick="x()', []),
        ("Phone", "1" * 16, []),
    ],
)
def test_links_to_call_hold_only_checked_numbers(name, text, numbers):
    page = Page(with_call_links(name, text).encode())
    assert page.links == [f"tel:{number}" for number in numbers]
    assert "".join(page.texts) == text


def test_maps_show_reloads_and_breaks_and_end_an_open_route_at_its_last_stop():
    features = json.loads(busy_export("geojson", colours={"V2": "#d9730d"}))["features"]
    first, second = features[:2]
    assert first["geometry"]["coordinates"][2:5] == [[10.2, 50.1], [10, 50], [10.1, 50.2]]
    assert second["geometry"]["coordinates"] == [[10, 50], [9.9, 50.1], [9.8, 50]]
    assert second["properties"]["stroke"] == "#d9730d"
    visits = [feature["properties"] for feature in features[3:8]]
    assert [visit["kind"] for visit in visits] == ["stop", "stop", "reload", "break", "stop"]
    assert (visits[0]["address"], visits[0]["details"]["Note"]) == ("1 Mill Lane", "side gate")
    routes = ElementTree.fromstring(busy_export("gpx")).findall("rte", GPX)
    assert [len(route.findall("rtept", GPX)) for route in routes] == [6, 3]
    assert "Break of 30 min at 10:16" in routes[0].findall("rtept/desc", GPX)[3].text


def test_the_manager_sees_the_saving_for_a_day_and_a_year_and_the_factors():
    instance = busy_day()
    # One more trip: 10 km, 30.5 minutes and 0.9 litres, which cost 6.10 and 1.35.
    steps = ("a", Reload("D"), "b", Reload("D"), "c")
    today = (Route.of("V1", (*steps, *BUSY_ROUTES[0].steps[3:4]), "D", 534.75), BUSY_ROUTES[1])
    front = Front(tuple(score_plans(instance, [BUSY_ROUTES, today])), "search")
    more = {"front": front, "baseline": evaluate(instance, today), "days_per_year": 200}
    page = Page(busy_export("manager", **more))
    assert "svg" in page.tags
    assert set(page.texts) >= {"£7.45", "£1,490", "2,000 km", "10 to 15 litres", "£0.25/kWh"}
