"""Addresses on a made-up map of two villages, whose houses are listed in `write_two_villages`."""

import shutil
from contextlib import nullcontext
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from emvrp_core.model.address import Lookup, Match, Query, address_key, joined_address
from emvrp_core.model.instance import Roads
from emvrp_core.travel.addresses import geocoding
from emvrp_core.travel.addresses.house_numbers import numbers_between
from emvrp_core.travel.addresses.matching import Matcher
from emvrp_core.travel.addresses.reading import read_gazetteer
from emvrp_core.travel.extract import shelf
from emvrp_core.travel.source import silent
from emvrp_core.ui.widgets import kept_addresses
from tests.support.town import house, lon_lat, spots_of, street, write_map, write_two_villages


@pytest.fixture(scope="module")
def villages(tmp_path_factory):
    path = write_two_villages(tmp_path_factory.mktemp("map") / "villages.osm.pbf")
    return Matcher(read_gazetteer(path, path.name, silent))


def best(match):
    return spots_of(each.point for each in match.candidates[: match.best])


@pytest.mark.parametrize(
    ("address", "spot"),
    [
        ("Hauptstraße 1, 1111 Altdorf", (-0.5, 0.02)),
        ("HAUPTSTRASSE 1, NEUSTADT", (3.5, 0.02)),
        ("hauptstr.1 2222", (3.5, 0.02)),
        ("1 Haupt Str, Altdorf, Utopia", (-0.5, 0.02)),
        ("UT-1111 Altdorf Hauptstrasse Nr. 1", (-0.5, 0.02)),
        ("Bäckerei Huber, Hauptstraße 1, 2. OG, Neustadt", (3.5, 0.02)),
        ("Hauptstraße 1\nNeustadt", (3.5, 0.02)),
        ("Hauptstrase 1, Neustat", (3.5, 0.02)),
        ("Huaptstr. 1, Altdorf", (-0.5, 0.02)),
        ("Hauptstrßae 1, Altdorf", (-0.5, 0.02)),
        ("Hauptstrae 1, Altdorf", (-0.5, 0.02)),
        ("Neustadt Bakery, Hauptstraße 1, Altdorf", (-0.5, 0.02)),
        ("HAUPTSTRSSAE 1, ALTDORF", (-0.5, 0.02)),
        ("Hauptsr. 1, Altdorf", (-0.5, 0.02)),
        ("Hauptstraße 12", (3.8, 0.02)),
        ("Hauptstraße 12/4", (3.8, 0.02)),
        ("Hauptstraße 12a", (0.8, 0.02)),
        ("Hauptstraße 12 A, Altdorf", (0.8, 0.02)),
        ("Hauptstraße 5", (0.31, 0.03)),
        ("Hauptstraße 3-7", (0.31, 0.03)),
        ("Hauptstraße 30", (4.51, 0.03)),
        ("Mühlenweg 2", (0.02, 0.1)),
        ("Muehlenweg 4", (0.02, 0.3)),
        ("Muhlenweg 8", (0.02, 0.7)),
        ("Mu\u0308hlen-Weg 10", (0.02, 0.9)),
        ("221B Saint Martin St", (1.02, 0.5)),
        ("Flat 2, 221b St Martins Street, Altdorf", (1.02, 0.5)),
        ("Kirchgasse 9", (4.02, 0.5)),
        ("4, rue du 8 mai", (5.02, 0.5)),
        ("Rue du 8 Mai 4", (5.02, 0.5)),
        ("350 5th Ave", (3.02, 0.5)),
        ("Eichhof 6, Neustadt", (5.1, 0.9)),
    ],
)
def test_a_house_is_found_however_it_is_typed(villages, address, spot):
    match = villages.match(address)
    assert match.is_sure and best(match) == [spot]


@pytest.mark.parametrize(
    ("address", "grade", "spot"),
    [
        ("Hauptstraße 12, Altdorf", "street", (0.8, 0.02)),  # not number 12 in Neustadt
        ("Mühlenweg 5", "street", (0.02, 0.3)),  # the line has even numbers only
        ("Kirchgasse, Altdorf", "street", (-1, 0.45)),
        ("1111", "postcode", (0, -0.2)),
        ("2222 Neustadt", "postcode", (3.5, 0)),
        ("Neustadt, Utopia", "town", (4, -0.2)),
    ],
)
def test_a_rough_match_says_how_rough(villages, address, grade, spot):
    match = villages.match(address)
    assert (match.best, match.candidates[0].grade, match.is_sure) == (1, grade, False)
    assert best(match)[0] == pytest.approx(spot, abs=0.31)


def test_equally_good_matches_are_a_question(villages):
    assert sorted(best(villages.match("Hauptstraße 1"))) == [(-0.5, 0.02), (3.5, 0.02)]
    labels = {each.label for each in villages.match("Kirchgasse 77").candidates}
    assert labels == {"Kirchgasse, Altdorf", "Kirchgasse, Neustadt"}


@pytest.mark.parametrize(
    "address",
    [
        "Fantasiestraße 1, 1111 Altdorf",
        "Neue Hauptstraße 12",
        "Hauptgasse 12",
        "Mohlenwag 2",
        "350 6th Avenue",
        "Fantasieweg 6, Eichhof",
        "Mühlenweg 2, 80331 München",
        "Eichhof 6, Altdorf",
        "12",
        "?",
    ],
)
def test_what_is_not_on_the_map_is_not_placed(villages, address):
    assert villages.match(address).best == 0


def test_the_nearest_spellings_are_offered(villages):
    assert villages.match("Mohlenwag 2, Altdorf").candidates[0].label == "Mühlenweg 2, Altdorf"


def test_a_map_without_towns_places_a_house_but_says_that_it_could_not_check(tmp_path):
    nodes = {(0.5, 0): house("1", "Mill Lane")}
    path = write_map(tmp_path / "bare.osm.pbf", [street((0, 0), (1, 0))], nodes)
    matcher = Matcher(read_gazetteer(path, "bare", silent))
    assert matcher.match("1 Mill Ln").is_sure
    match = matcher.match("1 Mill Ln, Leeds")
    assert best(match) == [(0.5, 0)] and "cannot be checked" in match.caveat


def test_houses_whose_street_is_misspelt_in_the_map_are_found_along_the_real_one(tmp_path):
    nodes = {(0.5, 0.02): house("1", "Mil Lane"), (0.5, 3): house("2", "Hill Lane")}
    path = write_map(tmp_path / "slips.osm.pbf", [street((0, 0), (1, 0), name="Mill Lane")], nodes)
    matcher = Matcher(read_gazetteer(path, "slips", silent))
    assert [matcher.match(f"{n} Mill Lane").candidates[0].grade for n in "12"] == [
        "house",
        "street",
    ]


def test_lines_of_numbers_may_fall_or_be_letters():
    assert numbers_between("9", "1", "odd") == [("3", 0.75), ("5", 0.5), ("7", 0.25)]
    assert numbers_between("4", "4b", "alphabetic") == [("4a", 0.5)]
    assert numbers_between("1", "999999", "all") == numbers_between("x", "3", "all") == []


@given(st.text(max_size=40) | st.text("Hauptstr. 12a/-,Altdorf²٣İß№", max_size=40))
def test_any_text_gives_an_answer(villages, text):
    match = villages.match(text)
    assert match.best == 0 or match.candidates


@pytest.fixture
def geocoder(tmp_path):
    roads = shelf.remember(write_two_villages(tmp_path / "villages.osm.pbf"))
    return geocoding.geocoder(lambda: roads, lambda: nullcontext(silent))


def test_given_coordinates_win_then_corrections_and_nothing_rough_is_silent(geocoder):
    lookup = Lookup(geocoder, {address_key("NOWHERE  1"): lon_lat(9, 9)})
    rows = {
        ("Mühlenweg 2", lon_lat(0, 0.2)): "",
        ("Mühlenweg 2", lon_lat(2.02, 0.1)): "lie 2.0 km from the address 'Mühlenweg 2'",
        ("Nowhere 1", None): "",
        ("Mühlenweg 4", None): "",
        ("Kirchgasse, Altdorf", None): "by its street only, at Kirchgasse, Altdorf",
        ("Nowhere 1", lon_lat(9, 8)): "lie 1.0 km from the address 'Nowhere 1'",
    }
    placed = lookup.place([Query(address, "row", given) for address, given in rows])
    assert spots_of(each.point for each in placed[:4]) == [
        (0, 0.2),
        (2.02, 0.1),
        (9, 9),
        (0.02, 0.3),
    ]
    for each, note in zip(placed, rows.values(), strict=True):
        assert not each.problem and note in each.note and bool(note) == bool(each.note)


def test_only_stops_can_be_left_out(geocoder):
    queries = [Query("Mohlenwag 2", "1"), Query("Hauptstr. 1", "2"), Query("X", "3", is_stop=False)]
    unmatched, tied, _ = Lookup(geocoder).place(queries)
    assert "nearest spellings: Mühlenweg 2" in unmatched.problem
    assert "fits 2 places equally well" in tied.problem and "--skip-unmatched" in tied.problem
    skipping = Lookup(geocoder, skip_unmatched=True).place(queries)
    assert [(each.left_out, bool(each.problem)) for each in skipping] == [(1, 0), (1, 0), (0, 1)]


def test_corrections_and_their_map_of_version_1_still_open():
    saved = {
        "address corrections": {"version": 1, "spots": {"Mill 4": [9.5, 47.1], "Bad": [999, 0]}},
        "address map": {"version": 1, "kind": "extract", "name": "li.osm.pbf", "key": "ab"},
    }
    assert kept_addresses.CORRECTIONS.get(saved) == {"Mill 4": (9.5, 47.1)}
    assert kept_addresses.MAP.get(saved) == Roads("extract", "li.osm.pbf", "ab")


def test_a_map_with_nothing_but_roads_finds_nothing(town_file):
    matcher = Matcher(read_gazetteer(town_file, "river", silent))
    assert matcher.match("4 Mill Lane, 1111 Leeds") == Match()


def test_columns_are_joined_into_one_line():
    assert joined_address("Mill  Lane", "4", "", "Leeds") == "Mill Lane 4, Leeds"


def test_the_cached_addresses_of_version_1_serve_without_the_file():
    roads = Roads("extract", "villages.osm.pbf", "0" * 32)
    shelf.folder(roads.key).mkdir(parents=True)
    shutil.copy(Path(__file__).parents[1] / "fixtures/addresses-v1.npz", shelf.folder(roads.key))
    (match,) = geocoding.extract_matches(roads, ["Hauptstraße 1, Altdorf"], silent)
    assert best(match) == [(-0.5, 0.02)]


def test_damaged_cached_addresses_are_read_again(tmp_path):
    roads = shelf.remember(write_two_villages(tmp_path / "villages.osm.pbf"))
    (shelf.folder(roads.key) / "addresses-v1.npz").write_bytes(b"PK damaged")
    assert geocoding.extract_matches(roads, ["Mühlenweg 2"], silent)[0].is_sure
