import pytest

from emvrp_core.figures import tables
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.instance import Customer, Vehicle
from emvrp_core.model.parts import Fuel
from emvrp_core.model.plan import Route
from tests.support.instances import tiny
from tests.support.solved import two_trips

TOGETHER = evaluate(tiny(), [Route("T1", ("1", "2"), "B")]).schedules


def test_the_vehicle_table_is_worked_by_hand():
    assert tables.vehicle_rows(tiny(), TOGETHER) == [
        {
            "Vehicle": "T1",
            "Stops": 2,
            "From": "A",
            "To": "B",
            "Leaves": 0,
            "Latest departure": 3,
            "Ends": 18,
            "Works": 15,
            "Waits": 3,
            "Distance": 12,
            "Peak load": 30,
            "Full": 0.6,
            "Late stops": 1,
            "Lateness": 3,
        }
    ]


def test_the_schedule_keeps_arrival_wait_and_start_apart():
    rows = tables.visit_rows(tiny(), TOGETHER)
    assert [row["Order"] for row in rows] == ["start", "1", "2", "end"]
    assert [rows[1][title] for title in ("Arrival", "Wait", "Start", "Departure")] == [5, 3, 8, 10]


def test_the_latest_departure_is_never_rounded_up():
    legs = [[0, 1, 10.2], [1, 0, 1], [1, 1, 0]]
    stops = [Customer("1", 0, 0, latest=480)]
    instance = tiny(coordinates="geographic", customers=stops, distances=legs, durations=legs)
    schedules = evaluate(instance, [Route("T1", ("1",), "A")]).schedules
    assert tables.vehicle_rows(instance, schedules)[0]["Latest departure"] == "07:49"


def test_late_stops_come_worst_first():
    instance = tiny(customers=[Customer("1", 3, 4, latest=4), Customer("2", 7, 4, latest=1)])
    schedules = evaluate(instance, [Route("T1", ("1", "2"), "B")]).schedules
    rows = tables.late_rows(instance, schedules)
    assert [(row["Stop"], row["Lateness"]) for row in rows] == [("2", 8), ("1", 1)]


def test_trips_breaks_and_kinds_of_load_have_columns_only_where_they_are_used():
    instance, result = two_trips()
    (row,) = tables.vehicle_rows(instance, result.schedules)
    titles = "Trips", "Breaks", "Works", "Waits", "Peak pallets", "Full"
    assert [row[title] for title in titles] == [2, "27", 29, 4, 3, 0.75]
    rows = tables.visit_rows(instance, result.schedules)
    assert [row["Order"] for row in rows] == ["start", "1", "reload", "2", "break", "end"]
    assert [row["Trip"] for row in rows] == [1, 1, 2, 2, 2, 2]
    assert "Trip" not in tables.visit_rows(tiny(), TOGETHER)[0]
    assert list(tables.stop_rows(instance)[0]) == [
        *("Stop", "Address", "Window", "Deliver: pallets", "Service", "Needs")
    ]


def test_each_vehicle_has_its_fuel_and_money_and_an_estimate_is_named():
    own = {"fuel": "electric", "use_empty": 20, "use_full": 20, "fixed_cost": 30}
    fleet = [Vehicle("T1", "A", 25_000, 15_000), Vehicle("T2", "A", 900, 2000, **own)]
    instance = tiny(
        coordinates="geographic",
        customers=[Customer("1", 3, 4), Customer("2", 7, 4)],
        vehicles=fleet,
        fuels={"electric": Fuel("kWh", 0.2, 0.25)},
        distances=[[50] * 4] * 4,
    )
    result = evaluate(instance, [Route("T1", ("1",), "A"), Route("T2", ("2",), "A")])
    lorry, van = tables.cost_rows(instance, result.schedules)
    assert lorry["Fuel (litres)"] == pytest.approx(25.2)
    assert lorry["Fuel estimated as for"] == "Articulated lorry, over 33 t, diesel"
    assert [van[t] for t in ("Fuel (kWh)", "CO₂ (kg)", "Cost (€)")] == pytest.approx([20, 4, 35])
    assert not van["Fuel estimated as for"]
