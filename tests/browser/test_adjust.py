import csv
import io

from emvrp_core.model.plan import Route
from emvrp_core.solvers.contract import make_front
from emvrp_core.solvers.settings import Settings
from emvrp_core.workspace.library import Library
from emvrp_core.workspace.planning import adjusting
from tests.support.browser import button, download, expect, go_to, map_frame, settle, visit
from tests.support.gestures import choose, press
from tests.support.instances import tiny
from tests.support.solved import saved_work
from tests.support.workspaces import ONE_TRUCK


def open_one_truck(page, server):
    front = make_front(tiny(), Settings("search"), [ONE_TRUCK], seconds=1)
    id = saved_work(server.home, tiny(), front)
    visit(page, f"/adjust?work={id}")
    return id


def expect_costs(page, energy, lateness):
    values = page.locator(".st-key-costs").get_by_test_id("stMetricValue")
    expect(values.nth(0)).to_have_text(energy)
    expect(values.nth(1)).to_have_text(lateness)


def test_a_move_is_priced_made_exported_and_undone(page, server):
    page.set_viewport_size({"width": 820, "height": 1180})
    open_one_truck(page, server)
    map_frame(page).locator(".leaflet-marker-pane .pin.late").click()
    expect(page.get_by_text("Stop 2 of 2 on T1. Arrives at 14, 3 late.")).to_be_visible()
    for part in (button(page, "Move stop"), page.locator("iframe")):
        expect(part).to_be_in_viewport(ratio=1)
    choose(page, "To vehicle", "T2")
    preview = page.locator(".st-key-preview")
    expect(preview).to_contain_text("1.5% more energy and 3 less lateness")
    expect(preview).to_contain_text("T1 then ends at A")
    press(page, "Move stop")
    expect_costs(page, "1,350", "0")

    choose(page, "Stop", "1")
    choose(page, "To vehicle", "T2")
    choose(page, "Position", "After 1")
    expect(preview).to_contain_text("T2 is overloaded by 5: it carries 30, and its capacity is 25")
    press(page, "Move stop")
    page.reload()
    expect_costs(page, "710", "0")  # 3 * 40 + 4 * 60 + 5 * 70
    expect(page.locator(".st-key-broken")).to_contain_text("T2 is overloaded")
    choose(page, "Stop", "2")
    page.get_by_role("combobox", name="To vehicle").click()
    expect(page.get_by_role("option", name="T2 · 5 over")).to_be_visible()
    page.keyboard.press("Escape")

    go_to(page, "Plan")
    rows = list(
        csv.DictReader(io.StringIO(download(page, "Download routes (CSV)").decode("utf-8-sig")))
    )
    assert [row["id"] for row in rows] == ["B", "2", "1", "A"]
    assert sum(float(row["energy"]) for row in rows) == 710

    go_to(page, "Adjust")
    press(page, "Undo")
    expect_costs(page, "1,350", "0")
    press(page, "Undo")
    expect_costs(page, "1,330", "3")
    expect(button(page, "Undo")).to_be_disabled()


def reoptimise(page):
    button(page, "Re-optimise the rest").click()
    expect(page.locator(".st-key-undo_bar")).to_contain_text("Re-optimised the rest")
    settle(page)


def test_locks_hold_while_the_rest_is_reoptimised(page, server):
    id = open_one_truck(page, server)
    choose(page, "Stop", "1")
    choose(page, "To vehicle", "T2")
    press(page, "Move stop")
    page.get_by_text("Lock this stop to T2").click()
    expect(page.get_by_text("Locked stops")).to_be_visible()
    choose(page, "Locked routes", "T1")
    reoptimise(page)

    # Unlocked, one plan of 1,330 and one of 1,350 would both beat this one.
    scenario = Library(server.home).open(id).current
    (plan,) = scenario.front.plans
    assert [step.action for step in adjusting.steps(scenario)[1:]] == [
        "Moved 1 to T2",
        "Locked 1 to T2",
        "Locked a route",
        "Re-optimised the rest",
    ]
    assert set(plan.routes) == {Route("T1", ("2",), "B"), Route("T2", ("1",), "A")}
    go_to(page, "Plan")
    expect(page.locator(".st-key-locks_note")).to_contain_text("1 stop and 1 route")
    press(page, "Unlock all")
    go_to(page, "Adjust")
    choose(page, "How steady", "Free")  # or else neither saving would be worth a move
    reoptimise(page)
    expect_costs(page, "1,350", "0")
