"""The time from a click on the front to the redrawn map, in a real browser.

Run from the project's root:  python -m benchmarks.redraw
"""

import argparse
import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Page

from emvrp_core import solve
from emvrp_core.generate.blueprint import Blueprint
from emvrp_core.generate.synthetic import generate
from tests.support.browser import (
    chromium,
    drawn_routes,
    hover_plan,
    open_page,
    plan_markers,
    settle,
    visit,
)
from tests.support.server import Server
from tests.support.solved import saved_work

# Stops, depots, vehicles, and the target in seconds.
CASES = ((100, 6, 14, 0.3), (800, 10, 50, 2))
# A new plan replaces every line. The second frame begins once the first has been painted.
_REDRAWN = """async old => {
    const frame = () => new Promise(requestAnimationFrame);
    const deadline = performance.now() + 60000;
    while (old.isConnected) {
        if (performance.now() > deadline) throw new Error("The map was not redrawn");
        await frame();
    }
    await frame();
}"""


def redraw_seconds(page: Page, position: int) -> float:
    frame = next(frame for frame in page.frames if "st_folium" in frame.url)
    line = frame.query_selector("path.route")
    hover_plan(page, position)
    began = time.perf_counter()
    page.mouse.down()
    page.mouse.up()
    frame.evaluate(_REDRAWN, line)
    seconds = time.perf_counter() - began
    settle(page)
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clicks", type=int, default=10)
    clicks = parser.parse_args().clicks
    print("| Stops | Vehicles | Plans | Median (s) | Slowest (s) | Target (s) |")
    print("|---|---|---|---|---|---|")
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder, "home")) as server,
        chromium() as browser,
    ):
        page, _ = open_page(browser, server.url)
        for stops, depots, vehicles, target in CASES:
            instance = generate(Blueprint(stops, depots, vehicles, centre=(52.48, -1.9)))
            front = solve(instance, "search", time_limit=10)
            visit(page, f"/?work={saved_work(server.home, instance, front)}")
            drawn_routes(page)
            last = plan_markers(page).count() - 1
            times = [redraw_seconds(page, last * (click % 2)) for click in range(clicks)]
            print(
                f"| {stops} | {vehicles} | {len(front.plans):,} | {statistics.median(times):.2f} "
                f"| {max(times):.2f} | {target} |"
            )


if __name__ == "__main__":
    main()
