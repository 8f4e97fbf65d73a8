import io
import random
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from emvrp_core.formats.benchmark.reading import read_benchmark
from emvrp_core.formats.routes.reading import read_routes
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Customer, Depot, Vehicle
from emvrp_core.model.plan import Route
from tests.support.damage import damaged
from tests.support.instances import PLUS_FIELDS, random_instance, tiny
from tests.support.plans import TINY_ROUTES, TOWN_ROUTES, awkward, exported, town
from tests.support.shared import shared_path

HEADER = "vehicle,sequence,kind,id\n"


def read(text, instance=None):
    data = text.encode() if isinstance(text, str) else text
    return read_routes(instance or tiny(), data, "routes.csv")


@pytest.mark.parametrize("key", ["csv", "csv-eu", "xlsx"])
def test_exports_read_back(key):
    mixed = random_instance(3, customers=6, vehicles=2, plus=PLUS_FIELDS, asymmetric=True)
    mixed_routes = (Route("T2", ("4", "1", "6", "2"), "D1"), Route("T1", ("5", "3"), "D2"))
    for instance, routes in (awkward(), (town(), TOWN_ROUTES), (mixed, mixed_routes)):
        found = read(exported(key, instance, routes), instance)
        assert (found.routes, found.notes) == (routes, ())


@pytest.mark.parametrize(
    "text",
    [
        "vehicle,id\nT1,1\nT1,2\n",
        "Truck;Customer ID\nT1;A\nT1;1\nT1;2\nT1;B\n",
        "Monday\n\nStop\tRoute\n 1 \tt1\n\n2.0\tT1\n".encode("utf-16"),
        "vehicle,stop,customer\nT1,2,2\nT1,1,1\n",
        "vehicle,id\nT1,1\n,2\nvehicle,id\n,Total\n",
        HEADER + "T1,3,end,B\nT1,2,stop,2\nT1,0,start,A\nT1,1,stop,1\nTotal,,,\n",
        HEADER + "T1,0,Start,A\nT1,1,stop,1\nT1,,,2\nT1,2,end,B\nT2,0,start,B\nT2,1,end,B\n",
    ],
)
def test_files_as_people_write_them(text):
    found = read(text)
    assert found.routes == TINY_ROUTES
    assert (found.evaluation.energy, found.evaluation.violations) == (1330, ())


@pytest.mark.parametrize(
    ("rows", "stops", "note"),
    [
        ("T1,1,stop,1\nT1,2,stop,2\nT1,1.5,stop,3\n", "132", "the numbers decide"),
        ("T1,1,stop,1\nT1,2,stop,2\nT1,1,stop,3\n", "123", "the order of the rows decides"),
        ("T1,2,stop,2\nT1,,stop,3\nT1,1,stop,1\n", "231", "the order of the rows decides"),
        ("T1,1,stop,1\nT1,2,stop,2\nT2,0,start,B\nT1,1,stop,3\n", "132", "the numbers decide"),
    ],
)
def test_when_numbers_and_rows_disagree_a_note_says_which_decides(rows, stops, note):
    found = read(HEADER + rows, tiny(customers=(*tiny().customers, Customer("3", 1, 1))))
    assert found.routes[0].stops == tuple(stops)
    assert note in found.notes[0]


def test_ids_that_a_spreadsheet_turned_into_numbers_are_found_unless_ambiguous():
    stops = [Customer(id, 1, 1) for id in ("007", "1.50", "01", "001")]
    found = read("vehicle,id\nT1,7\nT1,1.5\nT1,1\n", tiny(customers=stops))
    assert found.routes[0].stops == ("007", "1.50", "1")
    assert "'7' as '007'" in found.notes[0]
    assert "visits '1', which is not a known stop" in found.evaluation.violations[0]


def test_stops_and_vehicles_may_go_by_name():
    assert read("driver,customer\nVan,mill\nVan (V),Inn\n", town()).routes == TOWN_ROUTES


@pytest.mark.parametrize(
    ("ids", "stops"), [("1121", "12"), ("12", "12"), ("121", "21"), ("112", "12"), ("1212", "21")]
)
def test_a_depot_may_share_its_id_with_a_stop(ids, stops):
    vehicles = [replace(tiny().vehicles[0], depot="1")]
    instance = tiny(depots=[Depot("1", 0, 0), Depot("2", 5, 5)], vehicles=vehicles)
    found = read("vehicle,id\n" + "".join(f"T1,{id}\n" for id in ids), instance)
    assert (found.routes[0].stops, found.evaluation.violations) == (tuple(stops), ())


def test_a_row_may_be_moved_between_the_sheets_of_a_workbook():
    routes = (Route("T1", ("1",), "B"), Route("T2", ("2",), "B"))
    book = openpyxl.load_workbook(io.BytesIO(exported("xlsx", tiny(), routes)))
    book["T1"].insert_rows(7)
    for column, cell in enumerate(book["T2"][6], 1):
        book["T1"].cell(7, column, cell.value)
    book["T2"].delete_rows(6)
    book.save(saved := io.BytesIO())
    assert read(saved.getvalue()).routes == TINY_ROUTES


@pytest.mark.parametrize(
    ("rows", "violation"),
    [
        ("T1,,,1\n", "Stop 2 is missing"),
        ("", "Stop 1 is missing"),
        ("T1,,,1\nT1,,,2\nT2,,,1\n", "Stop 1 is visited 2 times"),
        ("T2,,,1\nT2,,,2\n", "overloaded"),
        ("T9,,,1\nT1,,,2\n", "no vehicle 'T9'"),
        ("T1,,,1\nT1,,,2\nT1,,,x\n", "visits 'x'"),
        ("T1,,,1\nT1,,,2\nT1,,end,Z\n", "ends at 'Z'"),
        ("T1,,start,B\nT1,,,1\nT1,,,2\n", "starts at 'B', but its depot is A"),
        ("T1,,,1\nT1,,,A\nT1,,,2\n", "more than one trip"),
        ("T1,0,start,A\nT1,1,stop,1\nT1,2,end,A\nT1,0,start,A\nT1,1,stop,2\n", "than one trip"),
    ],
)
def test_broken_rules_are_listed(rows, violation):
    assert violation in read(HEADER + rows).evaluation.violations[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,x,y\n1,3,4\n", "needs the columns 'vehicle' and 'id'"),
        ("", "is empty"),
        ('{"format": "emvrp-instance"}', "neither a front file"),
        (HEADER + ",1,stop,1\n", "row 2, column vehicle"),
        (HEADER + "T1,1,stop,\n", "row 2, column id"),
        (HEADER + "T1,one,stop,1\nT1,2,lunch,2\n", "row 2, column sequence: 'one'.*\n.*row 3"),
        ("Route #1: 1\nRoute #2: two\n", "line 2"),
    ],
)
def test_an_unreadable_file_is_told_what_and_where(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "text", ["Route #2: 1 2\nCost 12", "Name : x\nroute 2 :\t1\t2", "Route #1:\nRoute #2: 0 1 2 0"]
)
def test_route_k_of_a_solution_is_vehicle_k_and_returns_home(text):
    assert read(text).routes == (Route("T2", ("1", "2"), "B"),)


def test_a_solution_may_count_places_instead_of_naming_ids():
    found = read("Route #1: 3 2")
    assert found.routes == (Route("T1", ("2", "1"), "A"),)
    assert "positions" in found.notes[0]


@pytest.mark.parametrize(
    ("name", "distance"),
    [("CMT1", 524.61), ("CMT3", 826.14), ("CMT12", 819.56), ("E-n13-k4", 247), ("PR11A", 6655.55)],
)
def test_published_solutions_have_their_published_distances(name, distance):
    assert published(name).distance == pytest.approx(distance, abs=0.005)


@pytest.mark.parametrize("name", ["A-n32-k5", "PR11A", "R1_2_1", "X-n101-k25", "X110-HD"])
def test_published_solutions_break_no_rule(name):
    assert published(name).violations == ()


def published(name):
    path = shared_path(f"data/vrplib/{name}.vrp")
    instance = read_benchmark(path.read_text("utf-8"), path.name).instance
    return read(path.with_suffix(".sol").read_bytes(), instance).evaluation


def harmed(data, seed):
    if not data.startswith(b"PK"):
        return damaged(data.decode(), seed)
    at = random.Random(seed).randrange(len(data))
    return data[:at] + b"?" + data[at + 1 :]


@pytest.mark.parametrize("kind", ["csv", "csv-eu", "list", "sol", "xlsx"])
def test_damage_gives_routes_or_an_input_error(kind):
    written = {"list": b"vehicle,id\nT1,A\nT1,1\nT2,2\nT2,B\n", "sol": b"Route #1: 1 2\nCost 12\n"}
    data = written.get(kind) or exported(kind, tiny(), TINY_ROUTES)
    outcomes = set()
    for seed in range(100 if kind == "xlsx" else 400):
        try:
            outcomes.add(read(harmed(data, seed)).evaluation.energy >= 0)
        except InputError:
            outcomes.add(False)
    assert outcomes == {True, False}


@pytest.mark.parametrize("name", ["routes-v1.csv", "routes-eu-v1.csv", "plan-v1.xlsx"])
def test_files_from_the_first_release_still_open(name):
    data = (Path(__file__).parents[2] / "fixtures" / name).read_bytes()
    assert read(data, town()).routes == TOWN_ROUTES


@pytest.mark.parametrize("key", ["csv", "csv-eu", "xlsx"])
@pytest.mark.parametrize("seed", range(12))
def test_ids_that_differ_only_slightly_read_back(key, seed):
    rng = random.Random(seed)
    pieces = (*"aA07 '\"=,;|\t\xa0", "\r\n", "Route 1: 2", "Total", "vehicle")
    texts = {"".join(rng.choices(pieces, k=rng.randint(1, 3))) for _ in range(40)}
    ids = sorted({text for text in texts if text.strip()} | {"a", " a", "a ", "Route 1: North"})
    rng.shuffle(ids)
    instance = tiny(
        depots=[Depot(id, 0, 0) for id in ids],
        customers=[Customer(id, 1, 1, name=rng.choice(ids)) for id in ids],
        vehicles=[Vehicle(id, id, 1, 1) for id in ids],
    )
    routes = tuple(Route(id, (id,), id) for id in ids)
    found = read(exported(key, instance, routes), instance)
    assert (found.routes, found.notes) == (routes, ())


@pytest.mark.parametrize(
    "rows",
    [
        "T1,0,start,A\nT1,1,stop,1\nT1,2,end,B\nT1,3,stop,2\n",
        "T1,,stop,1\nT1,,start,A\nT1,,stop,2\nT1,,end,B\n",
    ],
)
def test_stops_outside_the_depot_rows_are_taken_in_with_a_note(rows):
    found = read(HEADER + rows)
    assert found.routes == TINY_ROUTES
    assert "before its start or after its end" in found.notes[0]


@pytest.mark.parametrize("key", ["csv", "csv-eu", "xlsx"])
def test_a_plan_that_serves_nobody_reads_back(key):
    found = read(exported(key, town(), ()), town())
    assert (found.routes, found.evaluation.energy, len(found.evaluation.violations)) == ((), 0, 3)
