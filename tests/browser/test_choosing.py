"""Choosing a plan from a front that is already there."""

import csv
import io
from dataclasses import replace

from emvrp_core.solvers.contract import make_front
from emvrp_core.solvers.settings import Settings
from tests.support.browser import (
    button,
    click_plan,
    download,
    expect,
    map_frame,
    plan_markers,
    settle,
    stop_at_first_front,
    visit,
)
from tests.support.gestures import answered, enter, pill
from tests.support.solved import doubling_day, saved_work, two_trips


def selected_marker_is_at(page, marker):
    selected = page.locator(".st-key-front_chart .point").last
    expect(selected).to_have_attribute("transform", marker.get_attribute("transform"))


def test_mouse_keyboard_and_shortcuts_choose_among_2048_plans(server, page):
    visit(page, f"/?work={saved_work(server.home, *doubling_day(11))}")
    number = page.get_by_role("spinbutton", name="Plan number")
    late_stops = map_frame(page).locator(".leaflet-marker-pane .pin.late")
    expect(number).to_have_value("2048")
    expect(plan_markers(page)).to_have_count(30)

    click_plan(page, 0)
    expect(late_stops).to_have_count(11)
    expect(page.get_by_text("saves 51% of the energy; 11 stops are late")).to_be_visible()
    click_plan(page, 0)  # Plotly takes a second click to mean "select nothing"
    settle(page)
    selected_marker_is_at(page, plan_markers(page).first)

    number.press("ArrowUp")
    expect(late_stops).to_have_count(10)
    rows = csv.DictReader(io.StringIO(download(page, "Download routes (CSV)").decode("utf-8-sig")))
    assert sum(float(row["lateness"] or 0) for row in rows) == 6 * 2046

    page.get_by_text("Least late", exact=True).click()
    expect(late_stops).to_have_count(0)
    selected_marker_is_at(page, plan_markers(page).last)
    button(page, "Chart").click()
    page.get_by_test_id("stRadio").get_by_text("Late stops").click()
    expect(page.locator(".st-key-front_chart .ytitle")).to_have_text(["Late stops"])
    page.get_by_text("Show all plans").click()
    expect(plan_markers(page)).to_have_count(2048)


def test_focus_filters_map_timeline_and_table_together(server, page):
    visit(page, f"/?work={saved_work(server.home, *doubling_day(3))}")
    routes, legend = map_frame(page).locator("path.route"), map_frame(page).locator(".key.vehicle")
    table = page.locator(".st-key-details table")
    expect(legend).to_have_text(["T0", "T1", "T2"])
    expect(map_frame(page).locator("path.arrows")).to_have_count(3)
    expect(table).to_have_attribute("aria-rowcount", "4")

    page.get_by_role("combobox", name="Focus on a vehicle").click()
    page.get_by_role("option", name="T1").click()
    expect(routes).to_have_count(1)
    expect(map_frame(page).get_by_text("D1: start and end")).to_be_visible()
    expect(table).to_have_attribute("aria-rowcount", "2")
    page.get_by_role("tab", name="Timeline").click()
    rows = page.locator(".st-key-details_timeline .ytick")
    expect(rows).to_have_text(["1. heavy1", "2. slow1", "End: D1"])


def test_names_stay_text_on_the_page_and_the_map(server, page):
    name = "<b>x</b> **y** {{7*7}} :red[z] $a$ :smile: :streamlit:"
    name += " a -> b www.example.org a@example.org"
    instance, front = doubling_day(1)
    stops = [replace(stop, name=name) for stop in instance.customers]
    fleet = [replace(instance.vehicles[0], name=name)]
    instance = replace(instance, name=name, customers=stops, vehicles=fleet)
    visit(page, f"/?work={saved_work(server.home, instance, front)}")
    expect(page.locator(".st-key-header h2")).to_have_text(name)
    expect(page.locator(".st-key-header h2 a")).to_have_count(0)
    expect(map_frame(page).locator(".key.vehicle")).to_have_text(name[:39] + "…")
    map_frame(page).locator(".pin.served").first.hover()
    expect(map_frame(page).locator(".tip")).to_contain_text(f"{name} (heavy0)")


def test_other_formats_download_too(server, page):
    visit(page, f"/?work={saved_work(server.home, *doubling_day(1))}")
    button(page, "More formats").click()
    expect(page.locator(".st-key-download_gpx button").first).to_be_disabled()
    page.get_by_role("tab", name="Office").click()
    with page.expect_download() as started:
        page.locator(".st-key-download_xlsx button").filter(visible=True).click()
    assert started.value.suggested_filename.endswith(".xlsx")
    assert started.value.path().read_bytes().startswith(b"PK")


def test_settings_come_back_after_a_reload_and_other_clicks(server, page):
    visit(page, f"/?work={saved_work(server.home, *doubling_day(1))}")
    button(page, "Settings").click()
    enter(page, "Seed", 7)
    page.get_by_role("combobox", name="Method").click()
    page.get_by_role("option", name="Exact").click()
    expect(page.get_by_text("Method: Exact")).to_be_visible()  # so the seed is saved too
    page.reload()
    page.get_by_text("Least energy", exact=True).click()
    expect(page.get_by_role("spinbutton", name="Plan number")).to_have_value("1")
    settle(page)
    button(page, "Settings").click()
    expect(page.get_by_role("spinbutton", name="Seed")).to_have_value("7")


def test_search_longer_keeps_the_rule_and_not_an_old_click(server, page):
    visit(page, f"/?work={saved_work(server.home, *doubling_day(3))}")
    with answered(page):
        click_plan(page, 2)
    pill(page, "Least late")
    button(page, "Search longer").click()
    expect(button(page, "Find plans")).to_be_disabled()
    stop_at_first_front(page)
    expect(page.get_by_role("radio", name="Least late")).to_be_checked()
    expect(page.get_by_role("spinbutton", name="Plan number")).not_to_have_value("1")


def test_a_day_with_rules_on_a_dark_phone(server, page):
    instance, result = two_trips()
    front = make_front(instance, Settings(), [[result.schedules[0].route]], seconds=1)
    page.set_viewport_size({"width": 390, "height": 844})
    page.emulate_media(color_scheme="dark")
    visit(page, f"/?work={saved_work(server.home, instance, front)}")
    expect(page.get_by_test_id("stApp")).to_have_css("background-color", "rgb(19, 26, 28)")
    expect(map_frame(page).locator(".leaflet-marker-pane .pin.break")).to_have_count(1)
    name = map_frame(page).locator(".depot-name").bounding_box()
    assert not any(
        overlap(name, p.bounding_box()) for p in map_frame(page).locator(".served").all()
    )

    page.get_by_role("tab", name="Timeline").click()
    assert page.locator(".st-key-details_timeline .nsewdrag").bounding_box()["width"] > 320
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")

    button(page, "More formats").click()
    assert b"0121" in download(page, "Driver sheets (phone or paper)")
    with answered(page):
        page.get_by_role("combobox", name="Details that drivers see").press("Backspace")
    page.get_by_role("tab", name="Drivers").click()
    sheets = download(page, "Driver sheets (phone or paper)")
    assert b"0121" not in sheets
    assert b"1 Mill Lane" in sheets


def overlap(a, b):
    sides = ("x", "width"), ("y", "height")
    return all(a[at] < b[at] + b[size] and b[at] < a[at] + a[size] for at, size in sides)
