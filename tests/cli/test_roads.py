"""From files with only addresses, and a map, to plans on its roads."""

import json
import shutil
from dataclasses import replace

import pytest

from emvrp_core import read
from emvrp_core.cli import main
from emvrp_core.formats.instance_json import instance_to_json
from emvrp_core.paths import home
from emvrp_core.travel import server
from emvrp_core.travel.roads import with_extract
from tests.support.town import (
    LORRY,
    VAN,
    bridge_town,
    lon_lat,
    round_of,
    spots_of,
    stop,
    write_map,
    write_two_villages,
)

FILES = ["stops.csv", "--depots", "depots.csv", "--vehicles", "vehicles.csv"]
CONVERT = ["convert", *FILES, "--roads", "villages.osm.pbf", "--output", "day.json"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for variable in (*server.VARIABLES.values(), server.PROFILES_VARIABLE):
        monkeypatch.setenv(variable, "")
    write_two_villages(tmp_path / "villages.osm.pbf")
    (tmp_path / "depots.csv").write_text("id,address\nD,Hauptstr. 1 Altdorf\n")
    (tmp_path / "vehicles.csv").write_text("id,depot,capacity,curb weight\nvan,D,900,2000\n")
    return tmp_path


def spots(places):
    return spots_of((place.x, place.y) for place in places)


@pytest.mark.parametrize(
    "stops",
    [
        'id,Address\n1,"Muehlenweg 4, 1111 Altdorf"\n2,1 HAUPTSTRASE Neustadt\n',
        "id;Straße;Hausnr.;PLZ;Ort\n1;Mühlenweg;4;1111;Altdorf\n2;Hauptstr.;1;2222;\n",
        "id,Town,Street\n1,Altdorf,4 Muhlenweg\n2,Neustadt,1 Haupt St\n",
    ],
)
def test_addresses_in_one_column_or_several_become_places_on_roads(folder, stops):
    (folder / "stops.csv").write_text(stops, "utf-8")
    assert main(CONVERT) == 0
    day = read("day.json")
    assert spots(day.places) == [(-0.5, 0.02), (0.02, 0.3), (3.5, 0.02)]
    assert day.distances[0].tolist() == pytest.approx([0, 0.8, 4], abs=0.001)


def test_a_vehicle_starts_from_its_own_address(folder):
    (folder / "stops.csv").write_text("id,address\n1,Muhlenweg 4\n")
    (folder / "vehicles.csv").write_text("id,capacity,start address\nvan,900,Kirchgasse 9\n")
    assert main(CONVERT) == 0
    day = read("day.json")
    assert spots([day.depot(day.vehicles[0].depot)]) == [(4.02, 0.5)]


def test_doubtful_addresses_are_named_with_their_rows(folder, capsys):
    far = "{1},{0}".format(*lon_lat(3, 0))
    rows = ["Mohlenwag 2,,", "Hauptstr. 1,,", "Kirchgasse Altdorf,,", f"Muhlenweg 2,{far}"]
    (folder / "stops.csv").write_text("\n".join(["address,lat,lon", *rows]))
    assert main(CONVERT) == 2
    unmatched, tied = (line for line in capsys.readouterr().err.splitlines() if "--skip" in line)
    assert "row 2" in unmatched and "nearest spellings: Mühlenweg 2, Altdorf" in unmatched
    assert "row 3" in tied and "2 places equally well" in tied
    assert not (folder / "day.json").exists()

    assert main([*CONVERT, "--skip-unmatched"]) == 0
    said = capsys.readouterr().err
    assert all(words in said for words in ("Mohlenwag 2", "Hauptstr. 1", "street only", "3.0 km"))
    assert spots(read("day.json").customers)[1:] == [(3, 0)]


def test_without_a_map_the_remedy_is_given_once(folder, capsys):
    (folder / "stops.csv").write_text("id,address\n" + "".join(f"{n},A {n}\n" for n in range(30)))
    assert main(["convert", *FILES, "--output", "day.json"]) == 2
    assert 1 <= capsys.readouterr().err.count("--roads") <= 2


def test_the_lorry_goes_round_the_bridge_and_the_van_takes_the_island(folder):
    stops = stop("heavy", 1, 0.5, quantity=5000), stop("island", 2, 0, quantity=10)
    day = replace(round_of((-0.5, 0), (0, 0)), customers=stops, vehicles=(VAN, LORRY))
    (folder / "plain.json").write_text(instance_to_json(day), "utf-8")
    write_map(folder / "bridges.osm.pbf", bridge_town())
    assert (
        main(["convert", "plain.json", "--roads", "bridges.osm.pbf", "--output", "day.json"]) == 0
    )
    assert main(["solve", "day.json", "--time-limit", "1", "--output", "front.json"]) == 0
    front = json.loads((folder / "front.json").read_text("utf-8"))
    routes = {route["vehicle"]: route["stops"] for route in front["plans"][0]["routes"]}
    assert routes == {"van": ["island"], "lorry": ["heavy"]}
    energy = 5 * 6000 + 5 * 11000 + 2.5 * 2000 + 2.5 * 2010
    assert front["plans"][0]["energy"] == pytest.approx(energy, rel=1e-4)

    assert main(["export", "day.json", "front.json", "--output", "map.geojson"]) == 0
    text = (folder / "map.geojson").read_text("utf-8")
    lines = [f for f in json.loads(text)["features"] if f["geometry"]["type"] == "LineString"]
    north = {
        f["properties"]["vehicle"]: (0, 2) in spots_of(f["geometry"]["coordinates"]) for f in lines
    }
    assert north == {"van": False, "lorry": True}
    assert "ODbL" in text and "https://www.openstreetmap.org/copyright" in text


def test_a_new_fleet_for_a_day_on_roads_gets_its_own_roads_or_a_warning(folder, capsys):
    path = write_map(folder / "bridges.osm.pbf", bridge_town())
    by_van = with_extract(round_of((-0.5, 0), (1, 0.5)), path).instance
    (folder / "van.json").write_text(instance_to_json(by_van), "utf-8")
    (folder / "vehicles.csv").write_text("id,depot,capacity,curb weight\nbig,D,9000,9000\n")
    command = ["convert", "van.json", "--vehicles", "vehicles.csv", "--output", "day.json"]
    assert main(command) == 0
    assert read("day.json").distances[0, 1] == pytest.approx(5, abs=0.001)
    path.unlink()
    shutil.rmtree(home())
    assert main(command) == 0
    assert "may not suit the new vehicles" in capsys.readouterr().err
