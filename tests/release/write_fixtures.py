"""How tests/fixtures/release-0.1 was written: by this script, in a checkout of commit f0d511d.

python write_fixtures.py FOLDER
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from emvrp_core.workspace.project_file import write_project

from emvrp_core import Customer, Depot, Instance, Vehicle, read
from emvrp_core.analysis.changes import TrafficChanged
from emvrp_core.analysis.variants import make_variant
from emvrp_core.cli import COMMANDS, main
from emvrp_core.solvers.settings import Locks, Settings
from emvrp_core.workspace import adjusting, today, variants
from emvrp_core.workspace.library import library
from tests.support.town import lon_lat, river_town, stop, write_map

FACTORS = {
    "unit": "litres",
    "per_tonne_km": 0.045,
    "co2_per_unit": 2.6,
    "price_per_unit": 1.45,
    "currency": "£",
}


def run(*words):
    assert main([str(word) for word in words]) == 0


def day():
    def order(id, x, y, latest, **more) -> Customer:
        return stop(id, x, y, earliest=480, latest=latest, service=4, name=f"Café {id}", **more)

    stops = [
        order("1", 0.4, 0.5, 485, quantity=300),
        order("2", 0.9, 0, 490, delivery=250, priority=2),
        order("3", 1.4, 0.5, 492, quantity=120.5),
        order("4", 0, -0.5, 484, quantity=400),
    ]
    fleet = [Vehicle("van", "D", 1000, 1800, 480, 600, "D"), Vehicle("truck", "D", 2000, 3500, 480)]
    return Instance("River day", [Depot("D", *lon_lat(0, 0.5))], stops, fleet, "geographic", 30)


def write_files(folder, scratch):
    from emvrp_core.formats.instance_json import instance_to_json

    (scratch / "day.json").write_text(instance_to_json(day()), "utf-8")
    instance, front = folder / "instance.json", folder / "front.json"
    extract = write_map(scratch / "river.osm.pbf", river_town())
    run("convert", scratch / "day.json", "--roads", extract, "--output", instance)
    run("convert", instance, "--output", folder / "workbook.xlsx")
    run("solve", instance, "--method=exact", "--workers=1", "--output", front)
    for name in ("routes.csv", "plan.xlsx"):
        run("export", instance, front, "--pick=least-late", "--output", folder / name)
    runs = "--method=h2", "--method=search", "--seeds=2", "--iterations=5", "--workers=1"
    run("experiment", instance, *runs, "--output", folder / "experiment")
    for made_anew in (folder / "experiment").glob("*.*"):
        if made_anew.name != "experiment.json":
            made_anew.unlink()
    (graph,) = (scratch / "roads").glob("*/graph-*.npz")
    shutil.copy(graph, folder)


def write_work(folder, scratch):
    work = library().create(read(folder / "instance.json"), ["A note on the data."])
    base = work.current
    base.start(Settings("exact", workers=1))
    base.wait()
    for key, value in {"fuel": FACTORS, "targets": {"vehicles": 2}, "time_limit": 7}.items():
        base.put(key, value)
    today.upload_today(base, (folder / "routes.csv").read_bytes(), "routes.csv")
    base.choose(0)
    first, *others = base.chosen.plan.routes
    adjusting.move(base, first.stops[0], (replace(first, stops=first.stops[::-1]), *others))
    adjusting.set_locks(base, Locks({first.stops[0]: first.vehicle}), "Locked a stop")
    slower = make_variant(base.instance, [TrafficChanged(50)])
    variants.try_variant(work, base, slower, "Slower").wait()
    (folder / "project.emvrp").write_bytes(write_project(work))
    shutil.copy(scratch / "work.sqlite", folder)
    return [facts_of(scenario) for scenario in work.scenarios]


def facts_of(scenario):
    from emvrp_core.model.fuel import FuelFactors

    plan = scenario.chosen.plan
    return {
        "name": scenario.name,
        "points": scenario.front.points,
        "chosen": [[route.vehicle, route.stops, route.end_depot] for route in plan.routes],
        "estimate": FuelFactors(**FACTORS).estimate(plan.energy),
        "steps": [step.action for step in adjusting.steps(scenario)],
        "locks": dict(adjusting.steps(scenario)[-1].locks.stops),
        "today": today.todays_plan(scenario).energy,
    }


def flags_of(command):
    parser = argparse.ArgumentParser()
    import_module(f"emvrp_core.cli.{command}").configure(parser)
    return {
        name: {"default": action.default, "choices": list(action.choices or ())}
        for action in parser._actions
        for name in action.option_strings
    }


if __name__ == "__main__":
    folder, scratch = Path(sys.argv[1]), Path(tempfile.mkdtemp())
    os.environ["EMVRP_HOME"] = str(scratch)
    write_files(folder, scratch)
    program = [sys.executable, Path(__file__).with_name("program.py"), scratch]
    (folder / "program.txt").write_bytes(subprocess.check_output(program))
    instance = read(folder / "instance.json")
    facts = {
        "fingerprint": instance.fingerprint,
        "scenarios": write_work(folder, scratch),
        "flags": {command: flags_of(command) for command in COMMANDS},
        "pages": sorted(page.stem for page in Path("pages").glob("*.py")),
    }
    (folder / "facts.json").write_text(json.dumps(facts, indent=1), "utf-8")
