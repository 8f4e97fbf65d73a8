"""A program written against release 0.1. Never edit it: it must print the same for ever."""

import contextlib
import csv
import io
import json
import math
import sys
import warnings
from dataclasses import replace
from pathlib import Path

from emvrp_core import (  # fmt: skip
    Customer,
    Depot,
    Front,
    InputError,
    Instance,
    Plan,
    Route,
    Vehicle,
    evaluate,
    read,
    solve,
)
from emvrp_core.cli import main


def show(*values):
    print(*(round(value, 4) if isinstance(value, float) else value for value in values))


def command(*words):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        status = main([str(word) for word in words])
    show(words[0], status)
    return output.getvalue()


def use_the_api():
    depots = [Depot("A", 0, 0, "Mill"), Depot("B", 10, 4)]
    stops = [
        Customer("1", 3, 4, 10, 0, 5, 2, 0, 1, "Forge"),
        Customer("2", 7, 4, 20, 0, 8, 1, 5, 2),
        Customer("3", 1, -2, 5, 4, 9),
    ]
    fleet = [Vehicle("T1", "A", 50, 100, 0, 90, None, "Big"), Vehicle("T2", "B", 30, 60)]
    day = Instance("day", depots, stops, fleet, "planar", 1.0, 1.0, None, None)
    front = solve(day, "exact", time_limit=600, seed=1, workers=1)
    show(front.method, front.proven, front.unserved, front.seed)
    for plan, (energy, lateness) in zip(front.plans, front.points, strict=True):
        show(
            energy, lateness, plan.energy, [(r.vehicle, r.stops, r.end_depot) for r in plan.routes]
        )
    result = evaluate(day, Plan((Route("T1", ["1", "2"], "B"),), 0.0, 0.0), unserved=["3"])
    show(result.energy, result.lateness, result.distance, result.violations)
    for schedule in result.schedules:
        show(schedule.vehicle.id, schedule.energy, schedule.latest_departure, len(schedule.stops))
        for v in schedule.visits:
            times = v.arrival, v.wait, v.start, v.departure, v.lateness
            show(v.kind, v.place.id, *map(float, (*times, v.load, v.distance, v.energy)))
    show([type(text).__name__ for text in evaluate(day, [Route("T2", ("2",), "B")]).violations])
    start = Front(front.plans, "mine", False, 0.0, (), None, {})
    again = solve(replace(day, speed=2), "search", iterations=3000, workers=1, start=start)
    show(again.method, *again.points[0], *again.points[-1])
    no_way = [[0 if a == b else math.inf if 4 in (a, b) else 2 for a in range(5)] for b in range(5)]
    show([stop.id for stop in solve(replace(day, distances=no_way), iterations=3000).unserved])
    try:
        replace(day, vehicles=[Vehicle("T1", "nowhere", -1, 100)])
    except InputError as error:
        show(isinstance(error, ValueError), len(error.problems))


def use_the_commands(folder):
    stops, day, front, routes = (folder / n for n in ("stops.csv", "d.json", "f.json", "r.csv"))
    stops.write_text(
        "id,lat,lon,weight,earliest,latest\n1,52.5,-1.9,200,8:00,8:10\n2,52.4,-1.8,500,8:00,8:20\n"
        "3,52.45,-2.0,100,8:00,9:00\n"
    )
    (folder / "depots.csv").write_text("id,lat,lon\nD,52.48,-1.89\n")
    (folder / "fleet.csv").write_text("id,depot,capacity,curb weight\nV,D,900,2000\nW,D,900,2500\n")
    lists = "--depots", folder / "depots.csv", "--vehicles", folder / "fleet.csv"
    command("convert", stops, *lists, "--speed", 30, "--return-home", "--output", day)
    with warnings.catch_warnings(action="ignore"):
        show(json.loads(day.read_bytes())["version"], read(day).speed, len(read(day).customers))
    command("solve", day, "--method", "exact", "--workers", 1, "--output", front)
    written = json.loads(front.read_bytes())
    show(written["version"], written["instance"]["fingerprint"], sorted(written["plans"][0]))
    for choice in ((), ("--pick", "least-energy"), ("--pick", "least-late"), ("--pick", 1)):
        command("export", day, front, *choice, "--output", routes)
        scores = json.loads(command("check", day, routes, "--json"))
        show(*(scores[key] for key in ("energy", "lateness", "distance", "violations")))
    for row in csv.reader(routes.read_text("utf-8-sig").splitlines()):
        show(row[:10])
    routes.write_text("vehicle,stop\nV,1\n")
    command("check", day, routes)
    command("solve", folder / "absent.json")
    command("generate", "--stops", 12, "--seed", 3, "--centre", 52.48, -1.9, "--output", day)
    show(read(day).fingerprint)


if __name__ == "__main__":
    use_the_api()
    use_the_commands(Path(sys.argv[1]))
