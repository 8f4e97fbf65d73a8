"""Nominatim and Photon, played by a server on loopback in the shapes that their docs give."""

import os
from contextlib import nullcontext
from urllib.parse import parse_qs, urlsplit

import pytest

from emvrp_core.model.address import Lookup, Query
from emvrp_core.model.errors import InputError
from emvrp_core.paths import home
from emvrp_core.travel import connection
from emvrp_core.travel.addresses import servers
from emvrp_core.travel.addresses.geocoding import geocoder
from emvrp_core.travel.extract import shelf
from emvrp_core.travel.server import NOMINATIM, PHOTON, name_server
from emvrp_core.travel.source import silent
from tests.support.stand_in import DROP, StandIn
from tests.support.town import write_two_villages


class Geocoder(StandIn):
    """Whatever is asked, it offers `places`: (longitude, street, number, town)."""

    places = ((1, "Mill Lane", "4", "Leeds"),)

    def answer(self, path):
        if path.startswith("/search?"):
            return 200, [nominatim_place(*place) for place in self.places]
        return 200, {
            "type": "FeatureCollection",
            "features": [photon_place(*p) for p in self.places],
        }


def nominatim_place(lon, street, number, town):
    address = {"house_number": number, "road": street, "city": town, "country": "United Kingdom"}
    return {
        "lat": "53.8",
        "lon": str(lon),
        "place_rank": 30 if number else 26 if street else 16,
        "name": "" if number else street or town,
        "display_name": ", ".join(filter(None, address.values())),
        "address": {key: value for key, value in address.items() if value},
    }


def photon_place(lon, street, number, town):
    about = {"type": "city", "name": town}
    if street:
        about = {"type": "street", "name": street, "city": town}
    if number:
        about = {"type": "house", "street": street, "housenumber": number, "city": town}
    return {"geometry": {"type": "Point", "coordinates": [lon, 53.8]}, "properties": about}


@pytest.fixture(params=[NOMINATIM, PHOTON])
def server(request, monkeypatch):
    monkeypatch.setattr(connection, "RETRY_PAUSES", (0, 0))
    monkeypatch.setattr(servers, "_pace", servers._Pace())
    monkeypatch.setenv(servers.RATE_VARIABLE, "10000")
    with Geocoder() as stand_in:
        stand_in.kind = request.param
        name_server(stand_in.url, request.param)
        yield stand_in


def place(*addresses, given=None, extract=None):
    lookup = Lookup(geocoder(extract, lambda: nullcontext(silent)))
    return lookup.place([Query(address, "row", given) for address in addresses])


def test_there_is_no_default_server():
    assert place("4 Mill Lane")[0].outcome == "no source"


def test_a_request_names_the_program_and_its_operator(server, monkeypatch):
    monkeypatch.setenv(servers.CONTACT_VARIABLE, "office@example.org")
    (found,) = place("4 Mill Lane & Co, Leeds")
    query = parse_qs(urlsplit(server.asked[0]).query)
    assert (found.outcome, found.point) == ("found", (1, 53.8))
    assert query["q"] == ["4 Mill Lane & Co, Leeds"]
    assert query.get("email") == (["office@example.org"] if server.kind == NOMINATIM else None)
    assert [agent[:6] for agent in server.agents] == ["emvrp/"]


@pytest.mark.parametrize(
    ("address", "places", "outcome"),
    [
        ("4 Mil Ln, Leeds", [(1, "Mill Lane", "4", "Leeds")], "found"),
        (
            "4 Mill Lane, Leeds",
            [(2, "Mill Lane", "4", "York"), (1, "Mill Lane", "4", "Leeds")],
            "found",
        ),
        (
            "4 Mill Lane",
            [(1, "Mill Lane", "4", "Leeds"), (1.0001, "Mill Lane", "4", "Leeds")],
            "found",
        ),
        ("4 Mill Lane", [(1, "Mill Lane", "4", "Leeds"), (2, "Mill Lane", "4", "York")], "tied"),
        ("9 Mill Lane, Leeds", [(1, "Mill Lane", "4", "Leeds")], "rough"),
        ("4a Mill Lane, Leeds", [(1, "Mill Lane", "4", "Leeds")], "rough"),
        ("9 Mill Lane, Leeds", [(1, "Mill Lane", "", "Leeds")], "rough"),
        ("Leeds", [(1, "", "", "Leeds")], "rough"),
        (
            "4 Fantasy Lane, Leeds",
            [(1, "Mill Lane", "4", "Leeds"), (1, "", "", "Leeds")],
            "unmatched",
        ),
        ("4 Mill Lane, Leeds", [], "unmatched"),
    ],
)
def test_an_answer_is_graded_by_what_was_asked(server, address, places, outcome):
    server.places = places
    (placed,) = place(address)
    assert placed.outcome == outcome
    assert placed.point == ((1, 53.8) if outcome in ("found", "rough") else None)


def test_answers_are_kept_and_empty_ones_for_a_shorter_time(server):
    place("4 Mill Lane")
    server.places = []
    assert [each.outcome for each in place("4  MILL LANE", "Elsewhere")] == ["found", "unmatched"]
    place("Elsewhere")
    assert len(server.asked) == 2
    for file in home().glob("geocoder/*"):
        os.utime(file, (0, file.stat().st_mtime - 8 * servers.DAY))
    place("4 Mill Lane", "Elsewhere")
    assert len(server.asked) == 3


def test_requests_and_retries_are_a_second_apart_unless_the_operator_says(server, monkeypatch):
    clock = [1000.0]
    monkeypatch.delenv(servers.RATE_VARIABLE)
    monkeypatch.setattr(servers, "monotonic", lambda: clock[-1])
    monkeypatch.setattr(servers, "sleep", lambda seconds: clock.append(clock[-1] + seconds))
    server.script = [(503, "")]
    place("1 Mill Lane", "2 Mill Lane")
    assert clock[1:] == [1000, 1001, 1002]


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        ((403, "blocked"), "usage policy"),
        ((429, "", ("Retry-After", "600")), "asks for a pause of 10 min"),
        (DROP, "cannot be reached"),
        ((400, {"error": {"code": 400, "message": "Nothing to search for."}}), "HTTP 400"),
        ((200, "<html>"), "is not what"),
        ((200, {"error": "x"}), "is not what"),
        ((200, [{"lat": "NaN", "lon": "1", "display_name": ""}]), "is not what"),
    ],
)
def test_a_failure_is_no_empty_answer_and_is_not_kept(server, reply, message):
    server.script = [reply] * 3
    with pytest.raises(InputError, match=message):
        place("4 Mill Lane")
    server.script = []
    assert place("4 Mill Lane")[0].outcome == "found"


def test_the_server_is_asked_only_for_what_neither_the_file_nor_the_map_knows(server, tmp_path):
    roads = shelf.remember(write_two_villages(tmp_path / "villages.osm.pbf"))
    place("4 Mill Lane", given=(5, 5))
    placed = place("Mühlenweg 2", "4 Mill Lane", "Mühlenweg", extract=lambda: roads)
    assert [each.outcome for each in placed] == ["found", "found", "rough"]
    assert len(server.asked) == 2
