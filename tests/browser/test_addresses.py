"""From a workbook with only addresses, and a map file, to a plan on real roads."""

import csv
import io

import openpyxl

from tests.support.browser import (
    button,
    download,
    expect,
    find_plans,
    go_to,
    map_frame,
    settle,
    visit,
)
from tests.support.data_page import upload_files, use_upload
from tests.support.shared import shared_path

ORDERS = [
    ["Customer", "Street", "House number", "Postcode", "Town", "Weight (kg)"],
    ["Inn", "GAPONT", "3", "9495", "Triesen", 300],
    ["Chalet", "Burkatstrase", "12", "", "Triesenberg", 1500],
    ["Church", "Kirchstr.", "", "", "", 50],
    ["Kiosk", "Staedtle", "999", "9490", "Vaduz", 20],
    ["Nobody", "<b>Fantasie</b>strasse", "4", "9495", "Triesen", 40],
]


def workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in {
        "Orders": ORDERS,
        "Depots": [["Name", "Address"], ["Store", "Landstr. 85, 9494 Schaan"]],
        "Vehicles": [
            ["Name", "Depot", "Payload (kg)", "Empty weight (kg)"],
            ["Van", "Store", 1200, 2100],
            ["Lorry", "Store", 9000, 8000],
        ],
    }.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return "addresses.xlsx", file.getvalue()


def test_addresses_are_settled_planned_and_remembered_for_the_next_file(page):
    visit(page, "/data")
    upload_files(page, workbook())
    panel = page.locator(".st-key-addresses")
    expect(panel).to_contain_text("6 places with an address and no position")
    panel.locator('input[type="file"]').set_input_files(
        shared_path("data/osm/liechtenstein.osm.pbf")
    )
    expect(panel).to_contain_text("3 found to the house, 1 not found, 1 found in several places")
    expect(panel).to_contain_text("<b>Fantasie</b>strasse 4")
    expect(button(page, "Use this data")).to_be_disabled()

    expect(map_frame(page).locator("path.street").first).to_be_attached()
    map_frame(page).locator("path.house").last.dispatch_event("click")
    button(page, "Use the spot that you clicked").click()
    expect(panel).to_contain_text("places fit equally well")
    panel.get_by_role("button", name="Kirchstrasse, Schaan").click()
    panel.get_by_role("button", name="Accept A Städtle, Vaduz").click()
    expect(panel).to_contain_text("3 found to the house, 3 placed by you.")
    settle(page)
    use_upload(page)

    go_to(page, "Plan")
    find_plans(page)
    expect(page.get_by_text("from the map file liechtenstein.osm.pbf")).to_be_visible()
    expect(map_frame(page).locator("path.route").first).to_be_attached()
    credit = map_frame(page).get_by_role("link", name="OpenStreetMap contributors, ODbL")
    expect(credit).to_have_attribute("href", "https://www.openstreetmap.org/copyright")
    rows = csv.DictReader(download(page, "Download routes (CSV)").decode("utf-8-sig").splitlines())
    drivers = {row["id"]: row["vehicle"] for row in rows if row["kind"] == "stop"}
    assert drivers.keys() == {order[0] for order in ORDERS[1:]} and drivers["Chalet"] == "Lorry"

    go_to(page, "Data")
    upload_files(page, workbook())
    expect(panel).to_contain_text("3 found to the house, 3 placed by you.")
