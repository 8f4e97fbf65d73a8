"""Both sources on a real extract, with a real osrm-routed on loopback."""

import csv
import random
from dataclasses import replace
from itertools import count, pairwise

import numpy as np
import pytest

from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle
from emvrp_core.model.legs import great_circle_km
from emvrp_core.model.plan import Plan, Route
from emvrp_core.travel.places import with_places
from emvrp_core.travel.roads import with_extract, with_osrm, without_roads
from emvrp_core.travel.server import name_server
from emvrp_core.travel.shapes import leg_shapes, road_gaps
from tests.support import osrm
from tests.support.shared import shared_path
from tests.support.town import round_of, street, tags_of, write_map


@pytest.fixture(scope="module")
def extract():
    return shared_path("data/osm/liechtenstein.osm.pbf")


@pytest.fixture(scope="module")
def url(extract, tmp_path_factory):
    if not osrm.is_installed():
        pytest.skip(osrm.MISSING)
    graph = osrm.prepare(extract, tmp_path_factory.mktemp("osrm"))
    with osrm.serving(graph, "--max-table-size=40", "--max-viaroute-size=20") as url:
        yield url


@pytest.fixture
def shops(url):
    name_server(url)
    lines = shared_path("data/osm/liechtenstein_stops.csv").read_text("utf-8").splitlines()
    stops = [
        Customer(r["osm_node"], float(r["lon"]), float(r["lat"])) for r in csv.DictReader(lines)
    ]
    depot = Depot("D", 9.5095, 47.1665)
    return Instance("shops", [depot], stops, [Vehicle("van", "D", 1, 1)], "geographic", 40)


def test_the_extract_agrees_with_osrm(shops, extract):
    rng = random.Random(8)
    nearby = [
        Customer(f"near {s.id}", s.x + rng.gauss(0, 0.002), s.y + rng.gauss(0, 0.002))
        for s in shops.customers[:96]
    ]
    instance = replace(shops, customers=[*shops.customers, *nearby])
    ours, theirs = with_extract(instance, extract).instance, with_osrm(instance).instance
    driven = np.isfinite(theirs.distances) & (theirs.distances > 0)
    assert driven.mean() > 0.97
    for kind in ("distances", "durations"):
        differences = np.abs(getattr(ours, kind)[driven] / getattr(theirs, kind)[driven] - 1)
        assert np.median(differences) < 0.02
        assert np.percentile(differences, 95) < 0.12


def test_a_stop_far_outside_the_map_is_named_although_osrm_snaps_it(shops):
    lisbon = Customer("far", -9.14, 38.72, name="Lisbon")
    routed = with_osrm(replace(shops, customers=[*shops.customers[:3], lisbon]))
    (note,) = routed.notes
    assert note.startswith("Stop Lisbon (far) is 1,7") and "cannot be served" in note
    assert np.isinf(routed.instance.distances[0, -1])


def test_an_added_stop_is_refreshed_from_the_server(shops):
    fewer = with_osrm(replace(shops, customers=shops.customers[:10])).instance
    more = with_places(fewer, customers=shops.customers[:12]).instance
    assert more == with_osrm(without_roads(more)).instance


@pytest.mark.parametrize("source", ["extract", "osrm"])
def test_the_legs_of_a_plan_are_as_long_as_the_matrix_says(shops, extract, source):
    instance = replace(shops, customers=shops.customers[:30])
    routed = (with_osrm(instance) if source == "osrm" else with_extract(instance, extract)).instance
    plan = Plan((Route("van", [stop.id for stop in routed.customers], "D"),), 0, 0)
    shapes, to_road = leg_shapes(routed, plan), road_gaps(routed) / 1000
    for a, b in pairwise([*range(31), 0]):
        line = np.array(shapes(a, b))
        drawn = great_circle_km(*line[:-1].T, *line[1:].T).sum() - to_road[a] - to_road[b]
        assert drawn == pytest.approx(routed.distances[a, b], rel=0.005, abs=0.005)


WAYS = """maxheight=5'9" maxheight=6'8" maxheight=default maxheight:physical=1.9 maxwidth=1.8
maxheight:backward=1.9 maxwidth:physical=1.8 width=1.9 width=6'3" est_width=1 narrow=yes
maxlength=4 maxlength:forward=15' maxweight=3000lbs maxweight=3500kg maxweight=unsigned
maxweightrating=1.5 maxweight:forward=1 status=impassable impassable=yes smoothness=impassable
access=share_taxi access=minibus access=emergency_vehicle access=private access=psv;yes
vehicle=no|motorcar=yes motor_vehicle:forward=no hov=designated construction=minor construction=yes
oneway=-1 oneway=reversible oneway=alternating junction=circular maxspeed=BE-VLG:rural
maxspeed=BE-BRU:urban maxspeed=RU:urban maxspeed=PL:rural maxspeed=ZA:urban maxspeed=DE:motorway
maxspeed=DE:living_street maxspeed=UK:motorway maxspeed=CA-ON:rural maxspeed=none maxspeed=30mph
maxspeed=50|maxspeed:advisory:forward=30 source:maxspeed=AT:trunk maxspeed:type=GB:nsl_single
surface=laterite surface=tartan tracktype=grade4 smoothness=horrible highway=ice_road
highway=winter_road highway=track|access=yes bridge=movable bridge=movable|duration=00:05
highway=|route=ferry|motorcar=yes|duration=PT30M highway=|route=ferry|motorcar=yes|duration=1:05
highway=|route=ferry|motorcar=yes highway=|route=shuttle_train|duration=PT1H2M3S"""
NODES = """motor_vehicle=no access=agricultural barrier=gate barrier=gate|access=yes
barrier=lift_gate barrier=wall barrier=wall|access=permissive barrier=bollard|bollard=rising
barrier=kerb barrier=kerb|kerb=flush barrier=fence|sensory=audible barrier=arch barrier=anything
barrier=height_restrictor|maxheight=6'2" barrier=height_restrictor highway=traffic_signals"""


def test_a_car_meets_every_tag_as_it_does_in_osrm(tmp_path):
    """Each case is the middle km of a road of its own, with a one-way road back."""
    if not osrm.is_installed():
        pytest.skip(osrm.MISSING)
    cases = [(way, "") for way in WAYS.split()] + [("", node) for node in NODES.split()]
    ways, nodes, ends = [], {}, []
    for y, (way, node) in zip(count(0, 4), cases):
        tags = {"highway": "primary"} | {k: v or None for k, v in tags_of(way).items()}
        ways += [street((0, y), (1, y)), street((2, y), (4, y)), street((0, y), (0, y + 4))]
        ways.append(street((4, y), (5, y), (5, y + 2), (-1, y + 2), (0, y + 4), oneway="yes"))
        ways.append(street((1, y), (1.5, y), (2, y), **tags))
        nodes[1.5, y] = tags_of(node)
        ends += [(0.5, y), (3.5, y)]
    path = write_map(tmp_path / "cases.osm.pbf", ways, nodes)
    day = replace(round_of((0, 0.5), *ends), vehicles=[Vehicle("car", "D", 500, 1500)])
    ours = with_extract(day, path).instance.durations
    with osrm.serving(osrm.prepare(path, tmp_path, "--small-component-size=1")) as url:
        name_server(url)
        theirs = with_osrm(day).instance.durations
    differing = {}
    for number, case in enumerate(cases):
        legs = [2 * number + 1, 2 * number + 2], [2 * number + 2, 2 * number + 1]
        if ours[legs] != pytest.approx(theirs[legs], abs=0.05, rel=0.01):
            differing[case] = ours[legs].round(2).tolist(), theirs[legs].round(2).tolist()
    assert not differing, str(differing)
