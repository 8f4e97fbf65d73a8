import re

import numpy as np
import pytest
import vrplib

from emvrp_core.formats.benchmark.reading import read_benchmark, recognises
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Customer, Depot, Vehicle
from emvrp_core.model.legs import matrices
from tests.support.benchmark_texts import CORDEAU, MIXED_FLEET, SOLOMON, VRPLIB
from tests.support.damage import damaged
from tests.support.shared import shared_path

TEXTS = {"solomon": SOLOMON, "cordeau": CORDEAU, "vrplib": VRPLIB, "mixed": MIXED_FLEET}


def instance_of(text, **options):
    return read_benchmark(text, "f.txt", **options).instance


def notes_of(text):
    return "\n".join(read_benchmark(text, "f.txt").notes)


def test_solomon():
    instance = instance_of(SOLOMON)
    assert (instance.name, instance.depots) == ("S3", (Depot("D1", 0, 0),))
    assert instance.customers[0] == Customer("1", 3.5, 4, 10, earliest=20, latest=30, service=10)
    assert instance.vehicles == tuple(Vehicle(id, "D1", 50, 7.5, 5) for id in ("T1", "T2"))
    assert "closing time (230) is not applied" in notes_of(SOLOMON)


@pytest.mark.parametrize(
    "text",
    [
        SOLOMON.replace("NUMBER     CAPACITY\n  2         50", "NUMBER 2\nCAPACITY 50"),
        SOLOMON.replace("  ", "\t").replace("CUSTOMER\n", "") + "EOF\n",
        SOLOMON.replace(" 10 ", " 10.00 ").replace("\n", "\r\n"),
    ],
)
def test_solomon_in_other_spellings(text):
    assert instance_of(text) == instance_of(SOLOMON)


def test_cordeau():
    instance = instance_of(CORDEAU)
    assert instance.depots == (Depot("D1", 0, 0), Depot("D2", 9, 9))
    assert instance.customers[0] == Customer("1", 3, 4, 10, earliest=20, latest=30, service=5)
    fleet = [(vehicle.depot, vehicle.capacity) for vehicle in instance.vehicles]
    assert fleet == [("D1", 80), ("D1", 80), ("D2", 60), ("D2", 60)]
    assert "duration (400) is not applied" in notes_of(CORDEAU)
    assert "own depot is not applied" in notes_of(CORDEAU)


def test_cordeau_with_one_depot_lists_it_first():
    instance = instance_of("0 2 1 1\n0 80\n0 5 5 0 0 0 0\n1 3 4 0 10 1 1 1\n")
    assert instance.places == (Depot("D1", 5, 5), Customer("1", 3, 4, 10))


def test_vrplib_without_a_fleet_gets_one_that_fits():
    instance = instance_of(VRPLIB)
    assert instance.customers == (Customer("1", 3, 4, 10), Customer("2", 6, 8, 20))
    assert [vehicle.capacity for vehicle in instance.vehicles] == [25, 25]
    assert "no fleet size is set" in notes_of(VRPLIB)


@pytest.mark.parametrize(
    "text",
    [
        VRPLIB.replace("2 10\n3 20", "3 20\n2 10"),
        VRPLIB.replace("CAPACITY : 25\n", "").replace("\nEOF", "\nCAPACITY: 25"),
        VRPLIB.replace("_SECTION", "_SECTION :").replace("DIMENSION", "dimension"),
        re.sub(r"(?m)^\d", lambda node: str(int(node[0]) - 1), VRPLIB),
        VRPLIB.partition("DEPOT_SECTION")[0],
    ],
)
def test_vrplib_in_other_spellings(text):
    assert instance_of(text) == instance_of(VRPLIB)


def test_vrplib_with_a_matrix_a_mixed_fleet_and_depots_anywhere():
    instance = instance_of(MIXED_FLEET)
    assert not instance.has_coordinates
    assert instance.customers[1] == Customer("2", quantity=2, delivery=8, earliest=30, latest=40)
    assert instance.vehicles == (Vehicle("T1", "D2", 30, 4.5, 6), Vehicle("T2", "D1", 40, 6))
    rows = [[0, 6, 4, 5], [11, 0, 10, 12], [1, 3, 0, 2], [8, 9, 7, 0]]
    assert instance.distances.tolist() == rows


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        *((layout, "1 2 4 3 5 6") for layout in ("LOWER_ROW", "UPPER_COL")),
        *((layout, "1 2 3 4 5 6") for layout in ("UPPER_ROW", "LOWER_COL")),
        *((layout, "0 1 0 2 4 0 3 5 6 0") for layout in ("LOWER_DIAG_ROW", "UPPER_DIAG_COL")),
        *((layout, "0 1 2 3 0 4 5 0 6 0") for layout in ("UPPER_DIAG_ROW", "LOWER_DIAG_COL")),
    ],
)
def test_triangular_matrices(layout, numbers):
    text = f"TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{numbers}"
    instance = instance_of(text)
    assert instance.distances.tolist() == [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]
    assert len(instance.vehicles) == 1


@pytest.mark.parametrize(
    ("metric", "distance"),
    [("CEIL_2D", 5), ("MAN_2D", 7), ("MAX_2D", 4), ("ATT", 1.5811), ("GEO", 555.81)],
)
def test_other_metrics(metric, distance):
    distances = matrices(instance_of(VRPLIB.replace("EUC_2D", metric)))[0]
    assert distances[0, 1] == pytest.approx(distance, rel=1e-4)


def test_simultaneous_pickup_and_delivery():
    amounts = "PICKUP_AND_DELIVERY_SECTION\n1 0 0 99 0 0 0\n2 0 1 50 2 3 4\n3 0 0 99 0 5 6\nEOF"
    text = VRPLIB.partition("DEMAND_SECTION")[0] + amounts
    stop = instance_of(text.replace("CVRP", "VRPSPD")).customers[0]
    assert stop == Customer("1", 3, 4, quantity=3, delivery=4, earliest=1, latest=50, service=2)


def test_a_fleet_without_limit_is_cut_to_the_limit():
    text = VRPLIB.replace("CAPACITY", "VEHICLES : 1000000000\nCAPACITY")
    assert len(instance_of(text).vehicles) == 2000
    assert "1,000,000,000 vehicles" in notes_of(text)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (MIXED_FLEET, "VEHICLES_MAX_DURATION : 450"),
        (MIXED_FLEET, "PRIZE_SECTION"),
        (VRPLIB.replace("CAPACITY", "DISTANCE : 200\nCAPACITY"), "DISTANCE : 200"),
        (VRPLIB.replace("CAPACITY", "COLOURS : 3\nCAPACITY"), "COLOURS : 3"),
        (VRPLIB.replace("CVRP", "OVRP"), "TYPE OVRP"),
        (VRPLIB.replace("DEPOT_S", "BACKHAUL_SECTION\n3 -1\nDEPOT_S"), "BACKHAUL_SECTION"),
        (VRPLIB.replace("1 0\n2 10\n3 20", "1 0 0\n2 10 1\n3 20 1"), "only the first column"),
    ],
)
def test_rules_that_are_not_applied_are_named(text, named):
    assert named in notes_of(text)


@pytest.mark.parametrize("text", [SOLOMON, CORDEAU, VRPLIB])
def test_demands_may_be_deliveries(text):
    stops = instance_of(text, deliveries=True).customers
    assert [(stop.quantity, stop.delivery) for stop in stops] == [(0, 10), (0, 20)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SOLOMON.replace("3.5", "3,5"), "f.txt, line 11: the x '3,5' is not a number"),
        (SOLOMON[:-12], "line 12: expected 7 numbers"),
        (SOLOMON.replace("  2         50", "two 50"), "line 5: the number of vehicles 'two'"),
        (SOLOMON.replace("    2      6", "1 6"), "id '1' is used 2 times"),
        (SOLOMON[SOLOMON.index("CUST NO") :], "the fleet is missing"),
        (CORDEAU.rpartition("4 9 9")[0], "calls for 6 more lines"),
        (CORDEAU.replace(" 20 30", " 20"), "line 4: expected 11 numbers"),
        ("5" + CORDEAU[1:], "periodic"),
        (VRPLIB.replace("3 20\n", ""), "DEMAND_SECTION has 2 lines for 3 nodes"),
        (VRPLIB.replace("3 20", "2 20"), "line 14: DEMAND_SECTION has number 2 where 3 is due"),
        (VRPLIB.replace("2 10", "2 -10"), "Stop 1, quantity"),
        (VRPLIB.replace("\n1\n", "\n9\n"), "the depot 9 is not a node"),
        (VRPLIB.partition("DEMAND_SECTION")[0], "DEMAND_SECTION is missing"),
        (MIXED_FLEET.replace(" 11 12", ""), "has 14 numbers"),
        (MIXED_FLEET.replace("VEHICLES: 2", "VEHICLES: 3"), "disagree"),
        ("DIMENSION: 1000000\nEDGE_WEIGHT_SECTION\n1", "the limit is 10,000"),
    ],
    ids=lambda value: value[:20],
)
def test_a_broken_file_is_told_what_and_where(text, message):
    with pytest.raises(InputError, match=message):
        instance_of(text)


@pytest.mark.parametrize(
    "text",
    [
        "id,x,y\n1,2,3\n",
        "vehicle number,capacity\n1,200\n",
        "vehicle number\tcapacity\tdepot\n1\t200\tA\n",
        "vehicle number\tcapacity\n1\t200\n",
        "CUST NO.,XCOORD.,YCOORD.,DEMAND\n1,2,3,4\n",
        'id,x,y,note\n1,2,3,"pallet\nDimension: 120 x 80"\n',
        "Route #1: 1 2\n",
        "1 2 3 4\n5 6 7 8\n",
    ],
)
def test_other_files_are_left_to_other_readers(text):
    assert not recognises(text)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", TEXTS)
def test_damage_gives_an_instance_or_an_input_error(name):
    outcomes = set()
    for seed in range(600):
        try:
            outcomes.add(bool(instance_of(damaged(TEXTS[name], seed))))
        except InputError:
            outcomes.add(False)
    assert outcomes == {True, False}


@pytest.mark.parametrize("family", ["solomon", "homberger", "cordeau", "vrplib"])
def test_public_files_open_and_their_loads_can_be_packed(family):
    paths = [p for p in shared_path(f"data/{family}").iterdir() if p.suffix != ".sol"]
    assert paths
    for path in (path for path in paths if "readme" not in path.name):
        instance = read_benchmark(path.read_text("utf-8"), path.name).instance
        loads = [stop.quantity for stop in instance.customers]
        room = np.array([vehicle.capacity for vehicle in instance.vehicles])
        for load in sorted(loads, reverse=True):
            room[np.argmax(room >= load)] -= load
        assert room.min() >= 0, path.name
        if family != "cordeau":
            kind = "vrplib" if family == "vrplib" else "solomon"
            theirs = vrplib.read_instance(path, kind, compute_edge_weights=False)
            assert loads == theirs["demand"][len(instance.depots) :].tolist()
