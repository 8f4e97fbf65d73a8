"""An installed Chrome or Chromium that reaches loopback only, and the dashboard's gestures."""

import os
import re
import shutil
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

NO_BROWSER = (
    "The browser tests need Chrome or Chromium, and none was found. "
    "Install one, or set EMVRP_BROWSER to its path."
)
PATIENCE_MS = 120_000
SOLVING_MS = 300_000  # the first run on a machine compiles the solver
_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
    # These two block all but loopback, numeric addresses too. Unlike a route they keep the cache.
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
]
_OUTSIDE = re.compile(r"^(https?|wss?)://(?!(127\.0\.0\.1|localhost)[:/])")

expect.set_options(timeout=PATIENCE_MS)


def browser_path():
    names = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"]
    for applications in (Path("/Applications"), Path.home() / "Applications"):
        names += [
            applications / f"{n}.app/Contents/MacOS/{n}" for n in ("Google Chrome", "Chromium")
        ]
    for variable in ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA"):
        if folder := os.environ.get(variable):
            names += [
                Path(folder, n, "Application/chrome.exe") for n in ("Google/Chrome", "Chromium")
            ]
    chosen = os.environ.get("EMVRP_BROWSER")
    return next(filter(None, map(shutil.which, [chosen] if chosen else map(str, names))), None)


@contextmanager
def chromium():
    if not (path := browser_path()):
        raise SystemExit(NO_BROWSER)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=_FLAGS)
        try:
            yield browser
        finally:
            browser.close()


def open_page(browser, url, width=1440, height=900):
    """A new visitor's page, and the growing list of its blocked requests to the outside."""
    context = browser.new_context(base_url=url, viewport={"width": width, "height": height})
    context.set_default_timeout(PATIENCE_MS)
    outside = []
    context.on("request", lambda asked: _OUTSIDE.match(asked.url) and outside.append(asked.url))
    return context.new_page(), outside


def settle(page):
    """Wait until the page's script has finished, and has stayed so for a moment."""
    page.evaluate("window.busyAt = performance.now()")
    page.wait_for_function(
        """() => {
            const idle = document.querySelector('[data-test-script-state="notRunning"]')
                && document.querySelector('.st-key-navigation')
                && !document.querySelector('[data-stale="true"], [data-testid="stSkeleton"]');
            if (!idle) window.busyAt = performance.now();
            return performance.now() - window.busyAt > 150;
        }""",
        polling=30,
    )


def visit(page, address="/"):
    page.goto(address)
    settle(page)


def go_to(page, title):
    page.locator(".st-key-navigation").get_by_role("link", name=title, exact=True).click()
    expect(page.locator(".st-key-current_page")).to_have_text(title)
    settle(page)


def button(page, label):
    """By its label alone, whatever icon it has."""
    return page.get_by_role("button").filter(has=page.get_by_text(label, exact=True), visible=True)


def find_plans(page):
    """Solve on the Plan page, and stop as soon as there is a front."""
    button(page, "Find plans").click()
    stop_at_first_front(page)


def stop_at_first_front(page):
    done = button(page, "Download routes (CSV)")
    expect(page.locator(".st-key-live_front .point").or_(done).first).to_be_visible(
        timeout=SOLVING_MS
    )
    # The run may end by itself at any moment, and take the button with it.
    button(page, "Stop").evaluate_all("buttons => buttons.forEach(button => button.click())")
    expect(done).to_be_visible()
    settle(page)


def plan_markers(page, series=0):
    traces = page.locator(".st-key-front_chart .scatterlayer .trace:has(.point)")
    return traces.nth(series).locator(".point")


def hover_plan(page, position, series=0):
    """Point at a marker of the trade-off chart; position 0 is the plan of least energy."""
    marker = plan_markers(page, series).nth(position)
    # In one step, since a new chart replaces every marker.
    box = marker.evaluate(
        "mark => (mark.scrollIntoView({block: 'nearest'}), mark.getBoundingClientRect().toJSON())"
    )
    hover = page.locator(".hoverlayer .hovertext")
    # Plotly gives a click to the point that it last saw hovered, which lags behind the mouse.
    page.mouse.move(0, 0)
    hover.wait_for(state="detached")
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    hover.wait_for()


def click_plan(page, position, series=0):
    hover_plan(page, position, series)
    page.mouse.down()
    page.mouse.up()


def map_frame(page, number=0):
    return page.locator('iframe[title*="st_folium"]').nth(number).content_frame


def drawn_routes(page, number=0):
    """The outline of each route on a map, once there are any."""
    routes = map_frame(page, number).locator("path.route")
    routes.first.wait_for(state="attached")
    return routes.evaluate_all("paths => paths.map(path => path.getAttribute('d'))")


def download(page, label):
    with page.expect_download() as started:
        button(page, label).click()
    return started.value.path().read_bytes()
