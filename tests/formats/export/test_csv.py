import csv
import io
import re
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from emvrp_core.formats.export.csv_text import csv_bytes, guarded, unguarded
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.front import Front, Unserved
from emvrp_core.model.plan import Plan, Route
from tests.support.instances import tiny
from tests.support.plans import (
    AWKWARD_TEXTS,
    TINY_ROUTES,
    TOWN_ROUTES,
    awkward,
    busy_export,
    exported,
    rows_of,
    town,
)


def test_a_plan_worked_by_hand():
    assert exported("csv", tiny(), TINY_ROUTES).decode().splitlines() == [
        "vehicle,sequence,kind,id,name,x,y,arrival,wait,start,departure,earliest,latest,"
        "lateness,load,distance,energy,overdue,pickup,delivery,latest_departure",
        "T1,0,start,A,,0,0,0,0,0,0,,,0,0,0,0,0,,,3",
        "T1,1,stop,1,,3,4,5,3,8,10,8,20,0,10,5,500,0,10,0,",
        "T1,2,stop,2,,7,4,14,0,14,15,0,11,3,30,4,440,3,20,0,",
        "T1,3,end,B,,10,4,18,0,18,18,,,0,30,3,390,0,,,",
    ]


def test_a_geographic_plan_has_clock_times_and_units_and_adds_up_in_model_units():
    rows = rows_of(exported("csv", town(), TOWN_ROUTES))
    start, mill, inn, _ = rows
    assert (mill["arrival"], mill["start"], mill["departure"]) == ("08:11", "08:30", "08:40")
    assert (mill["lat"], mill["lon"], mill["load_kg"]) == ("0", "10.1", "140")
    assert float(mill["distance_km"]) == pytest.approx(11.1195, abs=1e-4)
    assert float(inn["lateness"]) == pytest.approx(2 * float(inn["overdue_min"]))
    assert start["latest_departure"] == "08:18"  # 08:18.9, which must not be rounded up
    evaluation = evaluate(town(), TOWN_ROUTES)
    for column, total in (
        ("energy", evaluation.energy),
        ("lateness", evaluation.lateness),
        ("energy_tonne_km", evaluation.energy / 1000),
    ):
        assert sum(float(row[column]) for row in rows) == pytest.approx(total, rel=1e-12)


def test_the_european_dialect_holds_the_same_values():
    data = exported("csv-eu", town(), TOWN_ROUTES)
    assert data.startswith(b"\xef\xbb\xbfvehicle;sequence;")
    assert rows_of(data, ";") == [
        {key: value.replace(".", ",") for key, value in row.items()}
        for row in rows_of(exported("csv", town(), TOWN_ROUTES))
    ]


def test_unserved_stops_are_listed_beside_the_visits():
    rows = rows_of(exported("csv", town(), TOWN_ROUTES, unserved=[Unserved("c", "too heavy")]))
    assert [row["kind"] for row in rows] == ["start", "stop", "stop", "end"]
    assert [row["unserved"] for row in rows] == ["NOT SERVED: Quarry (c): too heavy", "", "", ""]


@pytest.mark.parametrize("served", [0, 1])
def test_more_unserved_stops_than_rows_are_all_listed(served):
    instance, routes = awkward()
    rows = rows_of(exported("csv", instance, routes[:served]))
    listed = "".join(row["unserved"] for row in rows)
    assert listed.count("NOT SERVED") == len(routes) - served
    assert sum(float(row["lateness"]) for row in rows) == 0


def test_no_name_starts_a_formula_and_each_reads_back():
    data = exported("csv", *awkward())
    names = [row["name"] for row in rows_of(data) if row["kind"] == "stop"]
    assert data.startswith(b"\xef\xbb\xbf")
    assert not any(name.lstrip().startswith(tuple("=+-@")) for name in names)
    assert tuple(map(unguarded, names)) == AWKWARD_TEXTS


@given(st.text("'=+-@＝ \t\n\ra1;,\""))
def test_the_guard_can_always_be_undone(text):
    assert unguarded(guarded(text)) == text


def test_the_front_has_a_row_for_each_plan_scored_anew():
    split = (Route("T1", ("1",), "A"), Route("T2", ("2",), "B"))
    front = Front((Plan(TINY_ROUTES, 0, 0), Plan(split, 0, 0)), "search")
    assert exported("front-csv", tiny(), split, front=front).decode().splitlines() == [
        "plan,energy,lateness,distance,vehicles,late_stops,overdue,worst_overdue,unserved_stops",
        "1,1330,3,12,1,1,3,3,0",
        "2,1350,0,16,2,0,0,0,0",
    ]


def test_a_geographic_front_has_estimates():
    front = Front((Plan(TOWN_ROUTES, 0, 0),), "search", unserved=(Unserved("c", "too heavy"),))
    [row] = rows_of(exported("front-csv", town(), TOWN_ROUTES, front=front))
    # A medium van uses 6.2 litres empty and 8.8 full. It carries 40, 140 and 100 of its 500 kg.
    litres = 11.1195 * (4 * 6.2 + 2.6 * (40 + 140 + 2 * 100) / 500) / 100
    assert float(row["estimated_litres"]) == pytest.approx(litres, rel=1e-5)
    assert float(row["estimated_co2_kg"]) == pytest.approx(2.513 * litres, rel=1e-5)
    assert row["unserved_stops"] == "1"


def test_all_plans_holds_the_front_of_every_method():
    ours, theirs = (Front((Plan(TINY_ROUTES, 0, 0),), method) for method in ("search", "h1"))
    rows = rows_of(exported("front-csv", tiny(), TINY_ROUTES, front=ours, other_fronts=[theirs]))
    assert [(row["method"], row["plan"], row["energy"]) for row in rows] == [
        ("search", "1", "1330"),
        ("h1", "1", "1330"),
    ]


@given(st.text("'=+-@＝＋ \t\n\ra;,\"", max_size=12), st.booleans(), st.sampled_from(";,\t"))
def test_no_cell_is_a_formula_whatever_the_spreadsheet_splits_on(text, european, separator):
    data = csv_bytes([["V", text, 1.5], [text, "x"]], european).decode("utf-8-sig")
    cells = [
        c for row in csv.reader(io.StringIO(data, newline=""), delimiter=separator) for c in row
    ]
    assert not any(re.match(r" *[=+\-@]", unicodedata.normalize("NFKC", cell)) for cell in cells)


def test_new_columns_follow_the_released_ones():
    released = list(rows_of(exported("csv", town(), TOWN_ROUTES))[0])[:23]
    assert released[-3:] == ["latest_departure", "energy_tonne_km", "unserved"]
    rows = rows_of(busy_export("csv"))
    assert list(rows[0])[:23] == released
    assert [(row["kind"], row["id"], row["trip"], row["load_pallets"]) for row in rows[:7]] == [
        *(("start", "D", "1", "2"), ("stop", "a", "1", "0"), ("stop", "b", "1", "0")),
        *(("reload", "D", "2", "3"), ("break", "", "2", "3")),
        *(("stop", "c", "2", "0"), ("end", "D", "2", "0")),
    ]
    assert (rows[4]["start"], rows[4]["break_min"]) == ("10:16", "30")
    assert (rows[1]["address"], rows[1]["Note"]) == ("1 Mill Lane", "side gate")
    assert (rows[1]["kind"], rows[1]["own Kind"]) == ("stop", "cafe")
    assert (rows[-1]["kind"], rows[-1]["id"]) == ("end", "")
    assert (rows[-2]["delivery_kg"], rows[-2]["delivery_pallets"]) == ("80", "1")


def test_the_dispatch_list_is_rounded_and_has_a_row_for_each_order_left_out():
    _, mill, inn, _, quarry = rows_of(exported("dispatch", town(), TOWN_ROUTES))
    assert (mill["Vehicle"], mill["Wait (min)"], mill["Distance (km)"]) == ("Van (V)", "19", "11.1")
    assert (mill["Late by (min)"], inn["Late by (min)"], inn["Reason"]) == ("", "6", "")
    assert (quarry["Vehicle"], quarry["Id"], quarry["Pick up (kg)"]) == ("NOT SERVED", "c", "5000")
    rows = rows_of(busy_export("dispatch-eu"), ";")
    assert [row["Vehicle"] for row in rows if row["Kind"] == "Start"] == ["Van (V1)", "Van (V2)"]
    assert (rows[-1]["Reason"], rows[-1]["Phone"]) == ("too heavy: 5,000 kg", "01632 960002")
