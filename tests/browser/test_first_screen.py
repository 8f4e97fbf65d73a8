"""The main job, from an empty page to a file of routes."""

import csv
import io

import pytest

from emvrp_core.ui.frame.navigation import PAGES
from emvrp_core.workspace.library import Library
from tests.support.browser import (
    SOLVING_MS,
    button,
    click_plan,
    download,
    drawn_routes,
    expect,
    go_to,
    map_frame,
    plan_markers,
    settle,
    visit,
)
from tests.support.data_page import cut_by_recipe, upload_files, use_upload
from tests.support.shared import refereed_points, shared_path


def saved_scenario(server, page):
    return Library(server.home).open(page.url.partition("work=")[2]).current


def routes_csv(page):
    text = download(page, "Download routes (CSV)").decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text)))


def test_a_run_outlives_a_double_click_and_a_change_of_page_and_stop_keeps_it(server, page):
    visit(page)
    expect(page.get_by_text("choose between saving money and being on time")).to_be_visible()
    expect(page.get_by_test_id("stBaseButton-primary")).to_contain_text(["Find plans"])
    expect(map_frame(page).locator("path.dot")).to_have_count(60)
    button(page, "Settings").click()
    page.get_by_role("spinbutton", name="Time limit").fill("600")  # so that only Stop ends it
    button(page, "Find plans").dblclick()
    expect(page.locator(".st-key-live_front .point").first).to_be_visible(timeout=SOLVING_MS)
    go_to(page, "Saved work")
    go_to(page, "Plan")
    button(page, "Stop").click()

    assert sum(row["kind"] == "stop" for row in routes_csv(page)) == 60
    assert drawn_routes(page)
    for part in (".st-key-front_chart", ".st-key-price", "iframe"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    (only_round,) = saved_scenario(server, page).rounds
    (run,) = only_round.runs
    assert (run.status, run.front.settings["time_limit"]) == ("stopped", 600)

    page.set_viewport_size({"width": 768, "height": 1024})
    page.wait_for_function("document.querySelector('iframe').offsetWidth > 700")
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")


def test_solomon_file_cut_by_the_recipe_through_h1_and_h2_to_a_csv(server, page):
    visit(page, "/data")
    upload_files(page, shared_path("data/solomon/R101.txt"))
    cut_by_recipe(page, 100, 6, 14)
    use_upload(page)
    go_to(page, "Plan")
    expect(page.get_by_text("100 stops · 6 depots · 14 vehicles")).to_be_visible()
    button(page, "Settings").click()
    page.get_by_role("combobox", name="Method").click()
    page.get_by_role("option", name="H1 and H2 side by side").click()
    expect(page.get_by_role("spinbutton", name="H2: Population")).to_have_value("500")
    page.keyboard.press("Escape")
    button(page, "Find plans").click()
    expect(button(page, "Download routes (CSV)")).to_be_visible(timeout=SOLVING_MS)
    settle(page)

    scenario = saved_scenario(server, page)
    assert [front.method for front in scenario.fronts] == ["h1", "h2"]
    other = 1 - scenario.chosen.front
    points = refereed_points(scenario.instance, scenario.fronts[other])
    expect(plan_markers(page, other)).to_have_count(len(points))
    first_route = map_frame(page).locator("path.route").first
    before = drawn_routes(page)[0]
    click_plan(page, 0, other)
    expect(first_route).not_to_have_attribute("d", before)
    settle(page)

    rows = routes_csv(page)
    totals = [sum(float(row[cost] or 0) for row in rows) for cost in ("energy", "lateness")]
    assert totals == pytest.approx(points[0], rel=1e-9)


def test_every_page_opens_from_a_deep_link_on_a_fresh_server(start_server, new_page):
    page = new_page(start_server().url)
    for title, path in reversed(PAGES.items()):
        visit(page, "/" if title == "Plan" else path.removeprefix("pages").removesuffix(".py"))
        expect(page.locator(".st-key-current_page")).to_have_text(title)
        expect(page.get_by_test_id("stAlertContentError")).to_have_count(0)
        expect(page.get_by_test_id("stException")).to_have_count(0)
