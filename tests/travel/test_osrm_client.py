"""The client against a stand-in server on loopback, which can be told to misbehave."""

from dataclasses import replace
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest

from emvrp_core.formats.instance_json import instance_to_json
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Customer, Depot, Vehicle
from emvrp_core.travel import atlas, connection, osrm, shapes
from emvrp_core.travel.places import with_places
from emvrp_core.travel.roads import with_osrm
from emvrp_core.travel.server import name_profile_servers, name_server
from tests.support.stand_in import DROP, HANG, StandIn
from tests.support.town import river_round


class OsrmStandIn(StandIn):
    """From longitude a to b it is 100 a + b km, and twice that many minutes."""

    limit, closed, roadless, factor = 100, (), None, 1

    def answer(self, path):
        url = urlsplit(path)
        points = [list(map(float, p.split(","))) for p in url.path.rpartition("/")[2].split(";")]
        if "/route/" in path:
            legs = [
                {"steps": [{"geometry": {"coordinates": [[self.factor, 2]]}}]} for _ in points[1:]
            ]
            return 200, {"code": "Ok", "routes": [{"legs": legs}]}
        rows, columns = (
            [points[int(number)] for number in parse_qs(url.query)[side][0].split(";")]
            for side in ("sources", "destinations")
        )
        if len(rows) * len(columns) > self.limit**2:
            return 400, {"code": "TooBig", "message": "Too many table coordinates"}
        if any(lon == self.roadless for lon, _ in points):
            return 400, {"code": "NoSegment", "message": "Could not find a matching segment"}
        document = {"code": "Ok", "sources": [{"location": point} for point in rows]}
        for kind, unit in (("distances", 1000 * self.factor), ("durations", 120)):
            document[kind] = [
                [None if (a, b) in self.closed else unit * (100 * a + b) for b, _ in columns]
                for a, _ in rows
            ]
        return 200, document


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setattr(connection, "RETRY_PAUSES", (0, 0))
    with OsrmStandIn() as stand_in:
        name_server(stand_in.url + "/")
        yield stand_in


@pytest.fixture
def lorry_server(server):
    with OsrmStandIn() as stand_in:
        stand_in.factor = 3
        name_profile_servers([f"lorry={stand_in.url}"])
        yield stand_in


def in_a_row(count):
    stops = [Customer(str(lon), lon, 50) for lon in range(1, count)]
    return replace(river_round(), depots=[Depot("D", 0, 50)], customers=stops)


def expected_km(count):
    return np.add.outer(100 * np.arange(count), np.arange(count)) * (1 - np.eye(count))


def test_longitude_comes_first_and_units_are_converted(server):
    routed = with_osrm(in_a_row(3))
    assert server.asked[0].startswith("/table/v1/driving/0.000000,50.000000;1.000000,50.000000;")
    assert np.array_equal(routed.instance.distances, expected_km(3))
    assert np.array_equal(routed.instance.durations, 2 * expected_km(3))
    assert routed.notes == ()
    assert "127.0.0.1" not in instance_to_json(routed.instance)


@pytest.mark.parametrize(
    ("limit", "count", "most_requests"), [(100, 130, 4), (7, 23, 20), (1, 3, 11)]
)
def test_tables_are_split_to_the_limit(server, limit, count, most_requests):
    server.limit = limit
    assert np.array_equal(with_osrm(in_a_row(count)).instance.distances, expected_km(count))
    assert len(server.asked) <= most_requests


def test_a_request_too_long_for_a_proxy_is_split(server):
    server.script = [(414, "<h1>URI Too Long</h1>")]
    assert np.array_equal(with_osrm(in_a_row(4)).instance.distances, expected_km(4))


def test_null_cells_are_no_way_and_a_stop_with_no_way_back_is_named(server):
    server.closed = {(1, 2), (3, 0)}
    routed = with_osrm(in_a_row(4))
    assert np.argwhere(np.isinf(routed.instance.durations)).tolist() == [[1, 2], [3, 0]]
    assert [note[:32] for note in routed.notes] == ["Stop 3 has no road from a depot "]


def test_one_stop_without_a_road_does_not_spoil_the_rest(server):
    server.roadless = 2
    routed = with_osrm(in_a_row(30))
    assert [note[:27] for note in routed.notes] == ["Stop 2 has no road near it "]
    others = np.ix_(*[np.arange(30) != 2] * 2)
    assert np.array_equal(routed.instance.distances[others], expected_km(30)[others])
    assert len(server.asked) < 30


@pytest.mark.parametrize(
    ("retry_after", "pause"),
    [
        ("7", 7),
        ("Sun, 06 Nov 1994 08:49:49 GMT", 12),
        ("Sunday, 06-Nov-94 08:49:42 GMT", 5),
        ("Sun Nov  6 08:49:40 1994", 3),
        ("Sat, 05 Nov 1994 08:00:00 GMT", 0),
        ("soon", 0),
    ],
)
def test_passing_failures_are_retried_after_the_pause_asked_for(
    server, monkeypatch, retry_after, pause
):
    pauses = []
    monkeypatch.setattr(connection, "sleep", pauses.append)
    server.script = [DROP, (429, "", ("Retry-After", retry_after))]
    assert np.array_equal(with_osrm(in_a_row(2)).instance.distances, expected_km(2))
    assert pauses == [0, pause]


@pytest.mark.parametrize(
    ("reply", "message", "tries"),
    [
        ((503, "down"), r"busy or failing \(HTTP 503\)", 3),
        ((429, "", ("Retry-After", "3600")), "asks for a pause of 60 min", 1),
        (DROP, "cannot be reached", 3),
        ((400, {"code": "InvalidValue", "message": "Bad"}), r"refused .*InvalidValue: Bad", 1),
        ((200, "<html>Welcome</html>"), "not what OSRM sends", 1),
        ((401, "Who are you?"), r"HTTP 401.*access rights", 1),
        ((302, "", ("Location", "/elsewhere")), "HTTP 302", 1),
        ((200, []), "not what OSRM sends", 1),
        ((200, {"code": "Ok", "durations": [[0]], "distances": [[0]]}), "not what OSRM sends", 1),
        ((200, {"code": "Ok", "durations": [[0, 1], [1, 0]]}), "gives no distances", 1),
    ],
)
def test_lasting_failures_end_in_a_plain_message(server, reply, message, tries):
    server.script = [reply] * 9
    with pytest.raises(InputError, match=message):
        with_osrm(in_a_row(2))
    assert len(server.asked) == tries


def test_a_silent_server_is_given_up_on(server, monkeypatch):
    monkeypatch.setattr(osrm, "TABLE_SECONDS", 0.05)
    server.script = [HANG] * 9
    with pytest.raises(InputError, match="did not answer in time"):
        with_osrm(in_a_row(2))


def test_a_failing_server_costs_a_map_one_request_and_is_tried_again_later(server, monkeypatch):
    routed = with_osrm(in_a_row(5)).instance
    server.script, server.asked = [DROP], []
    assert [shapes.leg_shapes(routed)(0, row) for row in range(1, 5)] == [None] * 4
    assert len(server.asked) == 1
    assert "cannot be reached" in shapes.shapes_note(routed)
    later = atlas.monotonic() + atlas.RETRY_SECONDS
    monkeypatch.setattr(atlas, "monotonic", lambda: later)
    assert shapes.leg_shapes(routed)(0, 1) == [(0, 50), (1, 2), (1, 50)]
    assert shapes.shapes_note(routed) is None


def mixed_fleet(count):
    fleet = [Vehicle("van", "D", 900, 2000), Vehicle("big", "D", 9000, 9000)]
    return replace(in_a_row(count), vehicles=[*fleet, Vehicle("bike", "D", 99, 50, bicycle=True)])


def test_each_profile_asks_its_own_server_for_tables_lines_and_added_stops(lorry_server):
    routed = with_osrm(mixed_fleet(3))
    (note,) = routed.notes
    assert "--osrm-profile bicycle=URL" in note and note.endswith("used for bike.")
    more = with_places(routed.instance, customers=in_a_row(4).customers).instance
    assert [vehicle.profile for vehicle in more.vehicles] == [None, "lorry", None]
    assert np.array_equal(more.distances, expected_km(4))
    assert np.array_equal(more.profiles["lorry"].distances, 3 * expected_km(4))
    assert [shapes.leg_shapes(more)(0, 2, id)[1] for id in ("van", "big")] == [(1, 2), (3, 2)]


def test_a_lorry_takes_the_lightest_weight_class_that_holds_it(server, lorry_server):
    name_profile_servers([f"{name}={server.url}" for name in ("7.5t", "18t", "26t")])
    assert with_osrm(mixed_fleet(2)).instance.vehicle("big").profile == "18t"


def test_the_usual_server_never_stands_in_for_a_profile_that_has_lost_its_own(
    lorry_server, monkeypatch
):
    routed = with_osrm(mixed_fleet(3)).instance
    monkeypatch.setenv("EMVRP_OSRM_PROFILES", "")
    assert shapes.leg_shapes(routed)(0, 2, "big") is None
    with pytest.raises(InputError, match="--osrm-profile lorry=URL"):
        with_places(routed, customers=in_a_row(4).customers)


@pytest.mark.parametrize("entry", ["lorry", "http://localhost:1", "=http://localhost:1", "a=b"])
def test_a_server_without_its_profile_is_refused(entry):
    with pytest.raises(InputError, match="NAME=URL"):
        name_profile_servers([entry])


def test_there_is_no_default_server():
    with pytest.raises(InputError, match="No OSRM server is named"):
        with_osrm(in_a_row(2))


@pytest.mark.parametrize(
    "url",
    [
        "",
        "localhost:5000",
        "ftp://localhost",
        "http://",
        "http://localhost:x",
        "http://localhost/route/v1",
    ],
)
def test_an_unusable_address_is_refused_when_it_is_named(url):
    with pytest.raises(InputError, match="http://HOST:PORT"):
        name_server(url)
