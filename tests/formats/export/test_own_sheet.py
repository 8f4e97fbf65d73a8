import io
from datetime import time, timedelta

import openpyxl

from emvrp_core.formats.stop_sheet import StopSheet
from tests.support.plans import TOWN_ROUTES, busy_export, exported, rows_of, town

ROWS = [
    ["Orders for Monday"],
    ["Ref", "Due", "Lon", "Remark"],
    ["c", "", "-0,5", "=1+1"],
    [],
    ["b", time(8, 45), 10.2, "007"],
    ["a", time(9), 10.1, "", ""],
]
SHEET = StopSheet("Monday", ROWS, 1, {"a": 5, "b": 4, "c": 2}, ";")


def test_the_planner_s_rows_come_back_in_their_order_with_the_plan_added():
    data = exported("orders-csv", town(), TOWN_ROUTES, stop_sheet=SHEET)
    assert [line.rstrip(";") for line in data.decode("utf-8-sig").splitlines()] == [
        "Orders for Monday",
        "Ref;Due;Lon;Remark;Vehicle;Trip;Sequence;Arrival;Late by (min);Reason",
        "c;;-0,5;'=1+1;NOT SERVED;;;;;no vehicle visits it",
        "",
        "b;08:45;10,2;007;Van (V);1;2;08:51;6",
        "a;09:00;10,1;;Van (V);1;1;08:11",
    ]


def test_in_a_workbook_the_cells_keep_their_types():
    data = exported("orders", town(), TOWN_ROUTES, stop_sheet=SHEET)
    sheet = openpyxl.load_workbook(io.BytesIO(data))["Monday"]
    arrival = timedelta(hours=8, minutes=51)
    assert list(sheet.values)[4][:8] == ("b", time(8, 45), 10.2, "007", "Van (V)", 1, 2, arrival)
    assert (sheet["D3"].value, sheet["D3"].data_type) == ("=1+1", "s")


def test_a_sheet_without_a_header_gets_titles_and_a_later_order_gets_a_row():
    sheet = StopSheet("Monday", [["b"], ["gone"], ["a"]], None, {"b": 0, "gone": 1, "a": 2})
    rows = rows_of(exported("orders-csv", town(), TOWN_ROUTES, stop_sheet=sheet))
    assert [(row[""], row["Sequence"], row["Reason"]) for row in rows] == [
        ("b", "2", ""),
        ("gone", "", "no longer in the plan"),
        ("a", "1", ""),
        ("Quarry (c)", "", "no vehicle visits it"),
    ]


def test_a_row_with_a_collection_and_its_drop_gets_both_beside_the_planner_s_own_vehicle():
    sheet = StopSheet("Jobs", [["Job", "Vehicle"], ["1", "any"]], 0, {"q": 1, "p": 1})
    job = rows_of(busy_export("orders-csv", stop_sheet=sheet))[0]
    assert (job["Vehicle"], job["Planned vehicle"]) == ("any", "Van (V2)")
    assert (job["Planned sequence"], job["Planned drop arrival"]) == ("1", "08:21")
