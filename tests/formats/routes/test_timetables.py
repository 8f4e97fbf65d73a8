import json
from dataclasses import replace
from pathlib import Path

import pytest

from emvrp_core.formats.front_json import front_to_json
from emvrp_core.formats.instance_json import instance_from_json
from emvrp_core.formats.routes.reading import read_routes
from emvrp_core.model.errors import InputError
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle
from emvrp_core.model.plan import Break, Plan, Reload, Route, WaitUntil
from emvrp_core.model.route_codec import route_from_json
from tests.support.exhaustive.fronts import solved_day
from tests.support.plans import BUSY_ROUTES, BUSY_TOTALS, busy_day, busy_export, exported
from tests.support.small_days import random_rules

MISSING = ("Stop Quarry (x) is missing: no vehicle visits it.",)
TRIPS = ("a", "b", Reload("D"), "c")
PAIR = "V2,p\nV2,q\n"


def read(text, instance=None):
    return read_routes(instance or busy_day(), text.encode(), "routes.csv")


@pytest.mark.parametrize("key", ["csv", "csv-eu", "xlsx"])
def test_an_export_reads_back_to_the_second(key):
    result = read_routes(busy_day(), busy_export(key), key)
    assert (result.routes, result.notes, result.evaluation.violations) == (BUSY_ROUTES, (), MISSING)
    assert result.left_out == {"x": "too heavy: 5,000 kg"}
    assert result.arrivals["q"] == 501


@pytest.mark.parametrize("name", ["routes-v2.csv", "routes-eu-v2.csv", "plan-v2.xlsx"])
def test_files_of_version_2_open(name):
    data = (Path(__file__).parents[2] / "fixtures" / name).read_bytes()
    result = read_routes(busy_day(), data, name)
    assert result.routes == BUSY_ROUTES
    assert result.evaluation.money == pytest.approx(BUSY_TOTALS["money"])


@pytest.mark.parametrize("key", ["dispatch", "dispatch-eu", "orders", "orders-csv", "vroom"])
def test_the_other_lists_read_back_with_their_trips(key):
    result = read_routes(busy_day(), busy_export(key), key)
    assert [route.untimed() for route in result.routes] == [r.untimed() for r in BUSY_ROUTES]
    assert result.evaluation.violations == MISSING


@pytest.mark.parametrize("key", ["csv", "xlsx"])
def test_a_replanned_day_reads_back_with_its_waits(key):
    steps = (WaitUntil(500.25), "p", WaitUntil(660.1), "q")
    routes = (BUSY_ROUTES[0], Route.of("V2", steps, None, departure=490.5))
    assert read_routes(busy_day(), exported(key, busy_day(), routes), key).routes == routes


@pytest.mark.parametrize("seed", range(12))
def test_the_best_plans_of_small_days_read_back_with_the_referee_s_costs(seed):
    day, front = solved_day(seed, tuple(random_rules(seed)), 4, "money")
    instance = instance_from_json(json.dumps(day)).instance
    for best in front:
        routes = [route_from_json(route) for route in best.routes]
        result = read_routes(instance, exported("csv", instance, routes), "routes.csv").evaluation
        assert result.violations == ()
        assert (result.cost, result.lateness) == pytest.approx((best.cost, best.lateness), abs=1e-6)


@pytest.mark.parametrize(
    "text",
    [
        f"vehicle,id\nV1,a\nV1,b\nV1,D\nV1,c\n{PAIR}",
        f"vehicle,id\nV1,D\nV1,a\nV1,b\nV1,Yard\nV1,c\nV1,D\n{PAIR}",
        f"vehicle,id,kind\nV1,a,stop\nV1,b,stop\nV1,,Reload\nV1,c,stop\n{PAIR}",
        f"vehicle,id,kind\nV1,D,start\nV1,a\nV1,b\nV1,D,end\nV1,D,start\nV1,c\nV1,D,end\n{PAIR}",
        f"vehicle,id,trip,sequence\nV1,c,2,1\nV1,a,1,1\nV1,b,1,2\n{PAIR}",
        f"vehicle,id\nV1,a\nV1,b\nV1,D\nV1,Lunch\nV1,c\n{PAIR}",
    ],
)
def test_a_list_without_times_gets_its_break_and_its_departure(text):
    result = read(text)
    first, second = result.routes
    assert first.untimed().steps == TRIPS and second == BUSY_ROUTES[1]
    [lunch] = (step for step in first.steps if isinstance(step, Break))
    assert lunch.duration == 30 and 600 <= lunch.start <= 660
    assert result.evaluation.violations == MISSING
    assert result.evaluation.waiting == pytest.approx(0)  # it is paid by the hour


def test_a_break_that_is_given_stays_even_where_it_breaks_the_rule():
    rows = "V1,a\nV1,b\nV1,D\nV1,c\nV1,,break,12:30,20\n"
    result = read(f"vehicle,id,kind,start,duration\n{rows}{PAIR}")
    assert result.routes[0].steps[-1] == Break(20, 750)
    assert any("break" in violation for violation in result.evaluation.violations)
    with pytest.raises(InputError, match="row 6, column start: 'soon'"):
        read(f"vehicle,id,kind,start,duration\n{rows.replace('12:30', 'soon')}")


def test_an_edited_departure_counts_and_pushes_the_break_back():
    text = busy_export("csv").decode().replace("08:55,0,08:55,08:55", "08:55,0,08:55,09:10")
    result = read(text)
    assert (result.routes[0].departure, result.routes[0].steps[3]) == (550, Break(30, 631.5))
    assert result.evaluation.lateness == pytest.approx(11 + 15.25)
    assert "before the vehicle is free" in result.notes[0]


def test_a_cancelled_order_stays_in_its_place_among_the_steps():
    instance = busy_day()
    instance = replace(
        instance, customers=[replace(c, id=c.id.replace("b", "z")) for c in instance.customers]
    )
    text = busy_export("csv").decode()
    assert read(text, instance).routes == BUSY_ROUTES


def test_a_reload_that_is_not_allowed_is_a_broken_rule():
    result = read("vehicle,id,kind\nV2,p,stop\nV2,D,reload\nV2,q,stop\n")
    assert {"reload_depots", "pair"} <= {breach.rule for breach in result.evaluation.breaches}


def test_a_front_file_gives_its_least_late_plan_or_the_one_picked():
    front = Front((Plan(BUSY_ROUTES[1:], 1, 9), Plan(BUSY_ROUTES, 2, 3)), "search")
    data = front_to_json(front).encode()
    assert read_routes(busy_day(), data, "front.json").routes == BUSY_ROUTES
    assert read_routes(busy_day(), data, "front.json", lambda _: 0).routes == BUSY_ROUTES[1:]


def test_in_a_benchmark_s_solution_the_depot_s_number_is_a_reload():
    stops = [Customer(str(n), n, 0, delivery=5) for n in (1, 2)]
    fleet = [Vehicle("T1", "D1", 5, 1, reload_depots=["D1"])]
    result = read("Route #1: 1 0 2\n", Instance("two trips", [Depot("D1", 0, 0)], stops, fleet))
    assert result.routes[0].steps == ("1", Reload("D1"), "2")
    assert (result.evaluation.distance, result.evaluation.violations) == (6, ())
