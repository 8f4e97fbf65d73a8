import io
import json

import numpy as np
import openpyxl
import pytest

from emvrp_core.model.front import Front
from emvrp_core.model.instance import Customer, Vehicle
from emvrp_core.model.plan import Plan, Route
from tests.support.plans import BUSY_ROUTES, BUSY_TOTALS, busy_export, exported, rows_of, town

EXPECTED = pytest.approx([*BUSY_TOTALS.values(), 6, 6.2])  # with litres and kWh


def sums(rows, *columns):
    return [sum(float(row[column] or 0) for row in rows) for column in columns]


def test_every_export_gives_the_totals_worked_by_hand():
    names = ("distance_km", "hours", "co2_kg", "money", "fuel_litres", "fuel_kwh")
    assert sums(rows_of(busy_export("csv")), *names) == EXPECTED
    plan = json.loads(busy_export("geojson"))
    assert sums([feature["properties"] for feature in plan["features"][:2]], *names) == EXPECTED
    assert [*map(plan["totals"].get, BUSY_TOTALS), *plan["totals"]["fuel"].values()] == EXPECTED

    front = Front((Plan(BUSY_ROUTES, 0, 0),), "search")
    estimates = (f"estimated_{name}" for name in ("co2_kg", "cost", "litres", "kwh"))
    plans = rows_of(busy_export("front-csv", front=front))
    assert sums(plans, "distance_km", "hours", *estimates) == EXPECTED

    titles = ("Distance (km)", "Hours", "CO₂ (kg)", "Money (£)", "Fuel (litres)", "Fuel (kWh)")
    summary = list(openpyxl.load_workbook(io.BytesIO(busy_export("xlsx")))["Summary"].values)
    assert [{row[0]: row[1] for row in summary}[title] for title in titles] == EXPECTED
    head = next(at for at, row in enumerate(summary) if row[0] == "Vehicle")
    fleet = [dict(zip(summary[head], row, strict=True)) for row in summary[head + 1 : head + 3]]
    assert sums(fleet, *titles) == EXPECTED
    dispatched = sums(rows_of(busy_export("dispatch")), *titles)
    assert dispatched == pytest.approx(EXPECTED.expected, abs=0.01)

    for key in ("html", "manager", "gpx"):
        text = busy_export(key).decode()
        assert all(part in text for part in ("70 km", "6 litres + 6.2 kWh", "16.2 kg", "£98.05"))


@pytest.mark.parametrize(
    ("curb_weight", "capacity", "empty", "full"),
    [
        (4000, 3000, 18.1, 21.2),
        (6000, 8000, 21.7, 27.8),
        (11000, 15000, 29.8, 42.8),
        (13000, 20000, 24.5, 36.5),
        (15000, 25000, 25.2, 41.6),
    ],
)
def test_a_lorry_without_figures_uses_the_litres_of_the_table(curb_weight, capacity, empty, full):
    for way, litres in (([[0, 100], [0, 0]], empty), ([[0, 0], [100, 0]], full)):
        instance = town(
            customers=[Customer("a", 10.1, 0.0, capacity)],
            vehicles=[Vehicle("V", "D", capacity, curb_weight)],
            distances=np.array(way),
        )
        routes = [Route("V", ("a",), "D")]
        [used] = sums(rows_of(exported("csv", instance, routes)), "fuel_litres")
        assert used == pytest.approx(litres)
        assert b"is an estimate" in exported("html", instance, routes)
