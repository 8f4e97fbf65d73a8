import pytest

from emvrp_core.formats.sheets.records.plausibility import swapped_stops
from tests.support.sheets import load, noted, problems


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *(("lat, lon", cell) for cell in ("47.125, -9.5", "47.125,-9.5", "(47.125 -9.5)")),
        *(("GPS", cell) for cell in ("47,125; -9,5", "47,125, -9,5", "47.125° N, 9.5° W")),
        ("Coordinates", "47°07′30″N 9°30′00″W"),
        ("Coordinates", "W 9.5, N 47.125"),
        ("lon/lat", "-9.5, 47.125"),
        ("geometry", "POINT (-9.5 47.125)"),
        ("lat\tlon", "47,125\t−9,500"),
        *(("Lat (°N)\tLon (°W)", f"47.125\t{lon}") for lon in ("9.5", "-9.5")),
        ("Lat (S)\tLon (deg west)", "47.125 N\t9.5"),
        ("Lat (N/S)\tLon (E/W)", "47.125\t-9.5"),
    ],
)
def test_spellings(header, cell):
    stop = load(f"id\t{header}\n1\t{cell}").instance.customers[0]
    assert (stop.y, stop.x) == (47.125, -9.5)


@pytest.mark.parametrize(
    ("header", "cell", "cause"),
    [
        ("lat, lon", "47,125", "not a pair"),
        ("lat\tlon", "47.125.000\t9.5", "not a coordinate"),
        ("lat\tlon", "471250\t95000", "off the globe"),
        ("lat\tlon", "-122.4\t37.8", "look swapped"),
        ("lat\tlon", "9.5 E\t47.1 N", "other column"),
        ("lat\tlon", "0\t0", "0, 0 in the ocean"),
        ("lat\tname", "47.1\tA", "no pair of coordinate columns"),
    ],
)
def test_wrong_positions(header, cell, cause):
    assert cause in problems(load, f"id\t{header}\n1\t{cell}")[0]


def test_places_use_one_kind_of_coordinates():
    assert "Use one kind" in problems(load, "id,x,y\n1,3,4")[0]


def test_a_plane_in_miles():
    instance = load("id,x (miles),y (miles)\n1,10,0", "id,x,y\nD,0,0").instance
    assert instance.customers[0].x == 16.09344


def test_swapped_stops_are_noticed_and_can_be_swapped():
    stops = "id,lat,lon\n1,9.5,47.1\n2,9.6,47.2"
    assert noted(load(stops), "look swapped for every stop")
    mended = load(stops, swap=("stops",))
    assert mended.instance.customers[0].y == 47.1
    assert not noted(mended, "swapped")


def test_one_swapped_or_far_stop_is_named():
    near = "id,lat,lon\n1,47.1,9.5\n2,47.2,9.6\n"
    assert [stop.id for stop in swapped_stops(load(near + "3,9.5,47.1").instance)] == ["3"]
    assert noted(load(near + "3,47.1,-9.5"), "over 400 km from every depot: 3")


def test_near_the_diagonal_nothing_looks_swapped():
    assert not swapped_stops(load("id,lat,lon\n1,31.1,31.0", "id,lat,lon\nD,31.0,31.1").instance)
