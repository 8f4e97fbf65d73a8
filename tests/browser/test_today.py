import csv
import io

from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.units import clock_text
from emvrp_core.workspace.library import Library
from emvrp_core.workspace.planning.driven import saved_driven
from tests.support.browser import (
    SOLVING_MS,
    button,
    download,
    expect,
    find_plans,
    go_to,
    settle,
    stop_at_first_front,
    visit,
)
from tests.support.data_page import upload_files, use_upload
from tests.support.gestures import answered, choose, enter, pill, press, table_rows
from tests.support.shared import shared_path

NOW = 660


def reload(page):
    page.reload()
    settle(page)


def work_of(page, server):
    return Library(server.home).open(page.url.rpartition("work=")[2][:32])


def past_of(driven):
    arrivals = driven.plan.arrivals
    return {
        (r.vehicle, s, round(arrivals[s], 6))
        for r in driven.routes
        for s in r.stops
        if arrivals[s] <= NOW
    }


def test_from_mondays_plan_through_an_order_and_a_breakdown_to_tuesdays(page, server):
    visit(page, "/data")
    upload_files(page, shared_path("cases/food-day/monday.xlsx"))
    use_upload(page)
    go_to(page, "Plan")
    find_plans(page)
    press(page, "Drive this plan")
    morning = saved_driven(work_of(page, server))

    go_to(page, "Today")
    enter(page, "Time now", "11:00")
    pill(page, "New order")
    # A collection: by now every vehicle is on its last trip, so none could load a delivery.
    order = {"Name of the stop": "Rush", "Latitude": 53.8, "Longitude": -1.55}
    order |= {"Pick up (kg)": 20, "Deliver (kg)": 0, "Deliver (pallets)": 0}
    for label, value in order.items():
        enter(page, label, value)
    press(page, "Add the order")
    reload(page)
    expect(page.locator(".st-key-best_places")).to_contain_text("Best places for Rush")
    with answered(page):
        button(page, "Put it here").first.click()
    expect(page.locator(".st-key-route_changes tbody tr")).to_have_count(1)
    assert "Also serves Rush." in table_rows(page, "route_changes")[0][1]

    arrivals = morning.plan.arrivals
    broken = max(morning.routes, key=lambda r: sum(arrivals[s] > NOW for s in r.stops)).vehicle
    pill(page, "Vehicle out")
    choose(page, "Vehicles that are out", broken)
    press(page, "Enter it")
    reload(page)
    expect(page.locator(".st-key-events")).to_contain_text("is out")
    button(page, "Replan from 11:00").click()
    expect(page.get_by_text("Replanned from 11:00")).to_be_visible(timeout=SOLVING_MS)
    reload(page)
    expect(page.locator(".st-key-steadiness")).to_contain_text("Steadiness costs")
    press(page, "Drive this plan")
    reload(page)

    changed = [row[0] for row in table_rows(page, "route_changes")]
    with page.expect_download() as started:
        page.get_by_role("button", name="changed sheet").click()
    assert "today-s-plan" in started.value.suggested_filename
    sheets = started.value.path().read_text("utf-8")
    assert any(broken in name for name in changed) and broken in sheets
    monday = work_of(page, server)
    driven, day = saved_driven(monday), monday.scenarios[0].instance
    assert past_of(driven) == past_of(morning)
    assert not evaluate(
        day, driven.routes, unserved=[stop.id for stop in driven.left_out]
    ).violations
    rows = csv.DictReader(io.StringIO(download(page, "Download routes (CSV)").decode("utf-8-sig")))
    stops = [row for row in rows if row["kind"] == "stop"]
    assert {row["id"]: row["arrival"] for row in stops} == {
        stop: clock_text(arrival) for stop, arrival in driven.plan.arrivals.items()
    }
    assert all(row["arrival"] <= clock_text(NOW) for row in stops if row["vehicle"] == broken)

    go_to(page, "Data")
    press(page, "New day")
    upload_files(page, shared_path("cases/food-day/tuesday.csv"))
    button(page, "Plan the new day").click()
    expect(page.locator(".st-key-current_page")).to_have_text("Plan")
    stop_at_first_front(page)
    reload(page)
    tuesday = work_of(page, server).scenarios[0]
    assert tuesday.instance.vehicles == day.vehicles
    assert not evaluate(
        tuesday.instance, tuesday.chosen.plan, unserved=[s.id for s in tuesday.chosen.unserved]
    ).violations
    assert saved_driven(Library(server.home).open(monday.id)) == driven
