"""Takes the pictures in docs/images, by walking through a planner's day in a real browser.

Run from the project's root:  python -m benchmarks.screenshots
"""

import tempfile
from pathlib import Path

from playwright.sync_api import Page

from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.instance import Vehicle, label
from emvrp_core.model.schedule import Schedule
from emvrp_core.workspace.library import Library
from tests.support.browser import (
    SOLVING_MS,
    button,
    chromium,
    drawn_routes,
    expect,
    go_to,
    map_frame,
    open_page,
    settle,
    visit,
)
from tests.support.data_page import upload_files
from tests.support.gestures import choose, pill, press
from tests.support.server import ROOT, Server

IMAGES = ROOT / "docs" / "images"
STOPS = b"""Customer;Lat;Lon;Weight (kg);Window;Service (min)
Mill Bakery;52,470;-1,930;180;7:30-9:00;10
Canal Hotel;52,478;-1,910;420;8:00-10:00;15
Corner Grocer;52,496;-1,885;90;9:00-12:00;5
Park School;52,455;-1,880;260;10:00-11:30;10
Station Cafe;52,482;-1,850;60;7:00-8:30;5
"""


def take(page: Page, name: str, selector: str | None = None) -> None:
    settle(page)
    page.mouse.move(0, 0)
    page.evaluate("document.activeElement.blur()")
    page.wait_for_timeout(1500)  # for tooltips to fade
    (page.locator(selector) if selector else page).screenshot(path=IMAGES / f"{name}.png")


def plan(page: Page, home: Path) -> list[Schedule]:
    """Returns the chosen plan's schedules, those with the most reloads and breaks first."""
    visit(page)
    button(page, "Find plans").click()
    expect(button(page, "Download routes (CSV)")).to_be_visible(timeout=SOLVING_MS)
    drawn_routes(page)
    take(page, "dashboard")
    work = Library(home).open(page.url.partition("work=")[2])
    assert work and work.current.chosen
    schedules = evaluate(work.current.instance, work.current.chosen.plan).schedules
    ranked = sorted(schedules, key=lambda schedule: len(schedule.stops) - len(schedule.visits))
    choose(page, "Focus on a vehicle", label(ranked[0].vehicle))
    page.get_by_role("tab", name="Timeline").click()
    page.locator(".st-key-details_load .ytick").first.wait_for()
    page.set_viewport_size({"width": 1440, "height": 2200})
    take(page, "timeline", ".st-key-details")
    page.set_viewport_size({"width": 1440, "height": 900})
    return ranked


def what_if(page: Page, out: Vehicle) -> None:
    go_to(page, "What if")
    pill(page, "Vehicle out")
    choose(page, "Vehicles that are out", label(out))
    press(page, "Try it")
    expect(page.locator(".st-key-verdict")).to_contain_text("against")
    expect(page.get_by_role("progressbar")).to_have_count(0)
    take(page, "what-if")


def adjust(page: Page, target: Vehicle) -> None:
    go_to(page, "Adjust")
    map_frame(page).locator(".leaflet-marker-pane .pin.served").first.dispatch_event("click")
    page.get_by_text("To vehicle").wait_for()
    choose(page, "To vehicle", label(target))
    take(page, "adjust")


def data(page: Page) -> None:
    go_to(page, "Data")
    upload_files(page, ("stops.csv", STOPS))
    take(page, "data")


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder, "home")) as server,
        chromium() as browser,
    ):
        page, _ = open_page(browser, server.url)
        schedules = plan(page, server.home)
        fleet = sorted((s.vehicle for s in schedules), key=lambda v: (len(v.skills), v.capacity))
        adjust(page, fleet[-1])
        what_if(page, fleet[0])
        data(page)


if __name__ == "__main__":
    main()
