"""The shared cases of inputs that go wrong, each solved and held to its hand-worked figure."""

import pytest

from emvrp_core import evaluate, solve
from emvrp_core.formats.choices_json import choices_from_json
from emvrp_core.formats.read_options import ReadOptions
from emvrp_core.formats.reading import read_input
from emvrp_core.model.parts import WindowBreak
from tests.support.shared import shared_path


def read_case(name):
    folder = shared_path(f"cases/{name}")
    kinds = ("depots", "vehicles", "distances")
    files = {kind: path for kind in kinds if (path := folder / f"{kind}.csv").exists()}
    return read_input(folder / "stops.csv", ReadOptions(files)).instance


@pytest.mark.parametrize(
    ("name", "figure", "value"),
    [
        ("invented-ids-match-matrix", "distance", 183),
        ("long-service-header-unread", "lateness", 36.5),
        ("numbered-windows-unread", "lateness", 111.7),
        ("triangular-matrix", "distance", 17),
        ("distance-list", "distance", 17),
        ("priority-zero-hides-lateness", "energy", 202_500),
        ("vehicle-start-coordinates", "distance", 2.89),
        ("xy-in-degrees", "lateness", 51.3),
        ("xy-in-degrees", "distance", 94.1),
        ("unit-weight-dropped", "energy", 33_200),
        ("unavailable-vehicle-used", "energy", 88_200),
    ],
)
def test_the_least_late_plan(name, figure, value):
    instance = read_case(name)
    result = evaluate(instance, solve(instance, "exact").plans[-1])
    assert getattr(result, figure) == pytest.approx(value, rel=2e-3)


def test_a_day_of_food_deliveries_goes_in_whole_and_so_does_the_next():
    loaded = read_input(shared_path("cases/food-day/monday.xlsx"))
    monday = loaded.instance
    assert (len(monday.customers), sum(s.skills == ("fridge",) for s in monday.customers)) == (
        90,
        22,
    )
    assert all(
        s.delivery and s.deliveries["pallets"] and s.details["Phone"] for s in monday.customers
    )
    assert monday.customer("SO-10403").closed == ((750, 810),)
    assert [(v.capacities["pallets"], v.max_trips, v.skills) for v in monday.vehicles[1:5]] == [
        (5, 2, ()),
        (5, 2, ("fridge",)),
        (5, 2, ("fridge",)),
        (12, 1, ()),
    ]
    assert {vehicle.breaks for vehicle in monday.vehicles} == {(WindowBreak(690, 810, 30),)}
    assert (monday.depots[0].opens, monday.depots[0].closes) == (330, 1080)
    path = shared_path("cases/food-day/tuesday.csv")
    tuesday = read_input(path, choices_from_json(loaded.choices), monday).instance
    assert (tuesday.name, tuesday.vehicles) == ("tuesday", monday.vehicles)
    assert tuesday.customers[:7] == monday.customers[:7]
