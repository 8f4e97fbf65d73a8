import json

import osmium

from emvrp_core.formats.instance_json import instance_to_json
from tests.support.browser import (
    button,
    download,
    expect,
    find_plans,
    go_to,
    map_frame,
    settle,
    visit,
)
from tests.support.data_page import upload_files, use_upload
from tests.support.shared import shared_path
from tests.support.town import river_town, round_of, write_map


def upload_map(page, path):
    page.locator('[class*="st-key-roads_file"] input[type="file"]').set_input_files(path)


def street_nodes(extract):
    ways = (
        osmium.FileProcessor(extract)
        .with_locations()
        .with_filter(osmium.filter.KeyFilter("highway"))
    )
    return {
        (round(n.lon, 6), round(n.lat, 6))
        for way in ways
        if way.is_way()
        for n in way.nodes
        if n.location.valid()
    }


def test_liechtenstein_is_planned_on_its_streets(page, tmp_path):
    extract = shared_path("data/osm/liechtenstein.osm.pbf")
    visit(page, "/data")
    upload_files(page, shared_path("data/osm/liechtenstein_stops.csv"))
    use_upload(page)
    upload_map(page, extract)
    expect(button(page, "Back to straight lines")).to_be_visible()
    settle(page)

    go_to(page, "Plan")
    find_plans(page)
    expect(page.get_by_text("from the map file liechtenstein.osm.pbf")).to_be_visible()
    expect(map_frame(page).locator("path.street").first).to_be_attached()
    expect(map_frame(page).locator("path.route").first).to_be_attached()
    expect(map_frame(page).get_by_text("OpenStreetMap contributors")).to_be_visible()
    page.screenshot(path=tmp_path / "liechtenstein.png")

    button(page, "More formats").click()
    page.get_by_role("tab", name="Programs").click()
    features = json.loads(download(page, "Map (GeoJSON)"))["features"]
    lines = [
        f["geometry"]["coordinates"] for f in features if f["geometry"]["type"] == "LineString"
    ]
    points, nodes = [tuple(point) for line in lines for point in line], street_nodes(extract)
    # The others are the stops themselves, and where they join a street.
    assert sum(point in nodes for point in points) > 0.7 * len(points) > 1000


def test_stops_off_the_roads_are_named_and_a_bad_file_changes_nothing(page, tmp_path):
    town = write_map(tmp_path / "river.osm.pbf", river_town())
    broken = tmp_path / "broken.osm.pbf"
    broken.write_bytes(town.read_bytes()[:-20])
    document = json.loads(instance_to_json(round_of((0, 0), (0.4, 0.5), (-0.4, 1), (-2, 1))))
    document["customers"][2]["name"] = "<b>*Hut*</b>"
    visit(page, "/data")
    upload_files(page, ("town.json", json.dumps(document).encode()))
    use_upload(page)

    upload_map(page, town)
    expect(page.get_by_text("Stop <b>*Hut*</b> (3) is 2 km from the nearest")).to_be_visible()
    expect(page.get_by_text("Stop 2 is 400 m from the nearest")).to_be_visible()
    settle(page)
    upload_map(page, broken)
    expect(page.get_by_text("broken.osm.pbf is damaged or cut short")).to_be_visible()
    on_roads = page.get_by_text("In use: Road distances and driving times, from the map file river")
    expect(on_roads).to_be_visible()

    button(page, "Back to straight lines").click()
    expect(page.get_by_text("In use: Straight-line distances")).to_be_visible()
    button(page, "Use river.osm.pbf again").click()
    expect(on_roads).to_be_visible()
