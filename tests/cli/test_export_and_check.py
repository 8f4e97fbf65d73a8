import json
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from emvrp_core.analysis.replan.replanning import NOW
from emvrp_core.cli import main
from emvrp_core.formats.front_json import front_to_json
from emvrp_core.formats.instance_json import instance_to_json
from emvrp_core.model.evaluator import score_plans
from emvrp_core.model.front import Front, Unserved
from emvrp_core.model.plan import Plan, Route
from tests.support.instances import tiny
from tests.support.plans import (
    BUSY_ROUTES,
    BUSY_TOTALS,
    LEFT_OUT,
    TINY_ROUTES,
    TOWN_ROUTES,
    busy_day,
    rows_of,
    town,
)
from tests.support.shared import shared_path

PUNCTUAL = (Route("T1", ("1",), "A"), Route("T2", ("2",), "B"))
FRONT = Front(
    (Plan(TINY_ROUTES, 1330, 3), Plan(PUNCTUAL, 1350, 0)),
    "exact",
    instance_name="tiny",
    instance_fingerprint=tiny().fingerprint,
)


def save(instance, front):
    Path("day.json").write_text(instance_to_json(instance), "utf-8")
    Path("front.json").write_text(front_to_json(front), "utf-8")


def export(*flags):
    return main(["export", "day.json", "front.json", *flags])


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(tiny(), FRONT)


@pytest.mark.parametrize(
    ("flags", "totals"),
    [
        (["--pick", "least-energy", "--output", "r.csv"], (1330, 3, 12)),
        (["--pick", "least-late", "--output", "r.XLSX"], (1350, 0, 16)),
        (["--pick", "1", "--format", "csv-eu", "--output", "r.txt"], (1330, 3, 12)),
    ],
)
def test_export_then_check_gives_the_same_totals(flags, totals, capsys):
    assert export(*flags) == 0
    assert main(["check", "day.json", flags[-1], "--json"]) == 0
    expected = dict(zip(("energy", "lateness", "distance"), totals, strict=True), violations=[])
    assert json.loads(capsys.readouterr().out).items() >= expected.items()


def test_unserved_stops_are_named_by_both_commands(capsys):
    save(town(), Front((Plan(TOWN_ROUTES, 0, 0),), "search", unserved=(Unserved("c", "heavy"),)))
    assert export("--output", "r.csv") == 0
    messages = capsys.readouterr().err
    assert "Not served: Quarry (c): heavy" in messages
    assert "worked out anew" in messages
    assert main(["check", "day.json", "r.csv"]) == 1
    assert "- Stop Quarry (c) is missing" in capsys.readouterr().out


def by_hand(*routes):
    return Front((Plan(routes, 0, 0),), "by hand")


@pytest.mark.parametrize(
    ("instance", "front", "message"),
    [
        (town(), FRONT, "belongs to 'tiny', not to 'Town'"),
        (tiny(speed=2), FRONT, "a different version of 'tiny'"),
        (town(), replace(FRONT, instance_fingerprint=""), "no vehicle 'T1'"),
        (tiny(), by_hand(Route("T2", ("1", "2"), "B")), "overloaded"),
        (tiny(), by_hand(Route("T1", ("1",), "B")), "Stop 2 is missing"),
    ],
)
def test_a_front_that_does_not_fit_is_refused(instance, front, message, capsys):
    save(instance, front)
    assert export("--output", "r.csv") == 2
    assert message in capsys.readouterr().err
    assert not Path("r.csv").exists()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--pick", "3", "--output", "r.csv"], "from 1 to 2"),
        (["--pick", "0", "--output", "r.csv"], "from 1 to 2"),
        (["--output", "r.pdf"], ".xlsx"),
        (["--output", "r.csv", "--only", "T1"], "--format html"),
        (["--output", "r.html", "--only", "T9"], "T1, T2"),
        (["--output", "r.csv", "--late-price", "-1"], "not a number from 0"),
        (["--output", "r.csv", "--objective", "money"], "money figures"),
        (["--output", "r.gpx"], "needs latitudes"),
        (["--format", "csv", "--output", "day.json"], "is one of the inputs"),
    ],
)
def test_bad_usage_is_explained(flags, message, capsys):
    assert export(*flags) == 2
    assert message in capsys.readouterr().err


def test_check_gives_the_published_distance_of_cmt1(capsys):
    paths = [str(shared_path(f"data/vrplib/CMT1.{ending}")) for ending in ("vrp", "sol")]
    assert main(["check", *paths]) == 0
    assert "Distance  524.61\n" in capsys.readouterr().out


def save_busy_day(instance=None):
    instance = instance or busy_day()
    [plan] = score_plans(instance, [BUSY_ROUTES])
    save(
        instance,
        Front((plan,), "search", unserved=LEFT_OUT, instance_fingerprint=instance.fingerprint),
    )


@pytest.mark.parametrize("routes", ["r.csv", "front.json"])
def test_check_gives_every_figure_for_the_day_and_by_vehicle(routes, capsys):
    save_busy_day()
    assert export("--output", "r.csv") == 0
    assert main(["check", "day.json", routes, "--json", "--objective", "co2"]) == 1  # x is missing
    day = json.loads(capsys.readouterr().out)
    assert {name: day[name] for name in BUSY_TOTALS} == pytest.approx(BUSY_TOTALS)
    assert (day["cost"], day["vehicles"]) == (day["co2"], 2)
    first, second = day["by_vehicle"]
    assert (first["fuel"], second["fuel"]) == ({"litres": 6}, {"kWh": 6.2})
    assert (first["money"], first["route"]["departure"]) == (94.5, 534.75)


def test_a_front_is_exported_under_its_own_objective_or_ranked_by_another(capsys):
    save_busy_day(busy_day(objective="money"))
    Path("day.json").write_text(instance_to_json(busy_day()), "utf-8")
    for flags, cost in (([], 98.05), (["--objective", "distance"], 70)):
        assert export("--format", "front-csv", "--output", "all.csv", *flags) == 0
        assert float(rows_of(Path("all.csv").read_bytes())[0]["cost"]) == pytest.approx(cost)
        assert ("was solved for money" in capsys.readouterr().err) == bool(flags)


@pytest.mark.parametrize(
    ("flags", "plan"),
    [
        (["cheapest"], 1),
        (["recommended"], 2),
        (["recommended", "--late-price", "0"], 1),
    ],
)
def test_the_price_of_lateness_decides_the_recommended_plan(flags, plan, capsys):
    assert export("--output", "r.csv", "--pick", *flags) == 0
    assert f"plan {plan} of 2" in capsys.readouterr().err


def test_only_the_sheets_that_change_are_printed_again():
    save_busy_day()
    assert export("--output", "r.csv") == 0
    Path("r.csv").write_text(Path("r.csv").read_text("utf-8").replace("V2,1,", "V2,2.5,"), "utf-8")
    assert export("--output", "new.html", "--against", "r.csv") == 0
    page = Path("new.html").read_text("utf-8")
    assert "Van (V2)" in page and "another order" in page and "Van (V1)" not in page


def test_a_replanned_day_is_exported_with_what_can_no_longer_be_mended(capsys):
    plans = (Plan((Route("T2", ("1", "2"), "B"),), 0, 0),)
    save(tiny(), replace(FRONT, plans=plans, settings={NOW: 5}))
    assert export("--output", "r.html") == 0
    assert "overloaded" in capsys.readouterr().err
    assert "overloaded" in Path("r.html").read_text("utf-8")


def test_a_broken_plan_fails_its_check_even_if_nobody_reads_the_result():
    Path("bad.csv").write_text("vehicle,id\nT1,1\n")
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "emvrp_core", "check", "day.json", "bad.csv"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, env=environment)
    os.close(writing)
    assert (done.returncode, b"Traceback" in done.stderr) == (1, False)


def test_the_driver_and_the_planner_get_back_all_that_the_sheet_held():
    Path("stops.csv").write_text(
        "tracking_num,customer_address,phone,notes,lat,lon\n"
        "PK2,2 Kiln Row,01632 960002,,52.2,0\nPK1,1 Ford Lane,01632 960001,back door,52.1,0\n"
    )
    Path("depots.csv").write_text("id,lat,lon\nYard,52,0\n")
    Path("fleet.csv").write_text("id,capacity (kg),shift\nVan,1000,08:00-18:00\n")
    day = ["stops.csv", "--depots", "depots.csv", "--vehicles", "fleet.csv"]
    assert main(["solve", *day, "--method", "exact", "--output", "front.json"]) == 0
    assert main(["export", *day, "front.json", "--output", "sheets.html"]) == 0
    page = Path("sheets.html").read_text("utf-8")
    assert all(text in page for text in ("PK1", "1 Ford Lane", "tel:01632960001", "back door"))
    assert main(["export", *day, "front.json", "--format", "orders", "--output", "o.csv"]) == 0
    rows = rows_of(Path("o.csv").read_bytes())
    assert [(r["tracking_num"], r["phone"], r["Vehicle"]) for r in rows] == [
        ("PK2", "01632 960002", "Van"),
        ("PK1", "01632 960001", "Van"),
    ]
