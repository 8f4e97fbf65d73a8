"""A wholesaler's own workbook gives a plan that can be dispatched, and so does the next day's list.

Plans are held against the sheets themselves, so that a rule which is misread cannot hide.
"""

import csv
import io
from itertools import groupby

import openpyxl

from tests.support.browser import SOLVING_MS, button, download, expect, go_to, settle, visit
from tests.support.data_page import upload_files, use_upload
from tests.support.gestures import enter
from tests.support.shared import shared_path


def records(sheet):
    header, *rows = sheet.values
    return {row[0]: dict(zip(header, row, strict=True)) for row in rows}


def minutes(time):
    hours, rest = str(time).split(":")[:2]
    return 60 * int(hours) + int(rest)


def finished_plan(page):
    expect(button(page, "Download routes (CSV)")).to_be_visible(timeout=SOLVING_MS)
    settle(page)
    text = download(page, "Download routes (CSV)").decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text)))


def check_plan(plan, orders, depots, fleet):
    assert sorted(row["id"] for row in plan if row["kind"] == "stop") == sorted(orders)
    for id, rows in groupby(plan, lambda row: row["vehicle"]):
        check_route(list(rows), fleet[id], orders, depots)


def check_route(rows, vehicle, orders, depots):
    leaves, ends = minutes(rows[0]["departure"]), minutes(rows[-1]["arrival"])
    assert rows[0]["id"] == vehicle["Depot"]
    assert leaves >= max(minutes(vehicle["Shift start"]), minutes(depots[rows[0]["id"]]["Opens"]))
    assert ends <= min(minutes(vehicle["Shift end"]), minutes(depots[rows[-1]["id"]]["Closes"]))
    if leaves <= minutes("13:30") < ends:
        (lunch,) = (row for row in rows if row["kind"] == "break")
        assert minutes("11:30") <= minutes(lunch["start"]) <= minutes("13:30")
        assert minutes(lunch["departure"]) - minutes(lunch["start"]) == vehicle["Break (min)"]
    trips = [[]]
    for row in rows:
        if row["kind"] == "reload":
            trips.append([])
        elif row["kind"] == "stop":
            trips[-1].append(orders[row["id"]])
            check_stop(row, orders[row["id"]], vehicle)
    assert len(trips) <= vehicle["Max runs"]
    for trip in trips:
        assert sum(float(order["Weight (kg)"]) for order in trip) <= vehicle["Payload (kg)"]
        assert sum(float(order["Pallets"]) for order in trip) <= vehicle["Max pallets"]


def check_stop(row, order, vehicle):
    start = minutes(row["start"])
    assert float(row["delivery_kg"]) == float(order["Weight (kg)"])
    assert order["Chilled?"] == "N" or vehicle["Fridge"] == "Y"
    assert minutes(order["Open from"]) <= start
    assert minutes(row["departure"]) - start == int(order["Unload (min)"])
    if closed := order["Closed for lunch"]:
        closes, opens = map(minutes, closed.split("-"))
        assert not closes < start < opens


def test_monday_is_dispatched_and_tuesday_takes_one_upload_and_one_click(page):
    monday = shared_path("cases/food-day/monday.xlsx")
    orders, depots, fleet = map(records, openpyxl.load_workbook(monday))
    visit(page, "/data")
    upload_files(page, monday)
    guesses = page.locator(".st-key-guesses")
    expect(guesses.get_by_role("radio", name="fridge")).to_be_checked()
    expect(guesses).to_contain_text("between 11:30 and 13:30")
    use_upload(page)
    go_to(page, "Plan")
    button(page, "Settings").click()
    enter(page, "Time limit (seconds)", 3)
    page.keyboard.press("Escape")
    button(page, "Find plans").click()
    assert len(orders) == 90
    check_plan(finished_plan(page), orders, depots, fleet)

    tuesday = shared_path("cases/food-day/tuesday.csv")
    lines = tuesday.read_text("utf-8-sig").splitlines()
    go_to(page, "Data")
    upload_files(page, tuesday)
    button(page, "Plan the new day").click()
    expect(page.locator(".st-key-header")).to_contain_text("tuesday")
    orders = {row["Order No"]: row for row in csv.DictReader(lines)}
    check_plan(finished_plan(page), orders, depots, fleet)
