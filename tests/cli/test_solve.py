import json
import os
import signal
import subprocess
import sys
from dataclasses import replace

import pytest

from emvrp_core import Customer, Depot, Instance, Vehicle
from emvrp_core.cli import console, main
from emvrp_core.formats.instance_json import instance_to_json
from emvrp_core.model.parts import Fuel
from tests.support.instances import random_instance, tiny
from tests.support.shared import referee


@pytest.fixture
def solve(tmp_path):
    def run(instance, *flags):
        source, output = tmp_path / "day.json", tmp_path / "front.json"
        source.write_text(instance_to_json(instance), "utf-8")
        status = main(["solve", str(source), "--output", str(output), *flags])
        front = json.loads(output.read_bytes()) if output.exists() else None
        if front:
            assert referee().checked_points(json.loads(source.read_bytes()), front)
        return status, front

    return run


def test_writes_the_front_with_its_settings_and_prints_a_summary(solve, capsys):
    status, front = solve(tiny(), "--method=search", "--iterations=500", "--seed=4", "--workers=1")
    assert (status, front["method"], front["seed"]) == (0, "search", 4)
    assert front["settings"] == {"iterations": 500, "workers": 1}
    assert "least-late" in capsys.readouterr().out


def test_unserved_and_always_late_stops_are_named_and_the_status_is_3(solve, capsys):
    stops = [Customer("piano", 1, 1, quantity=999), Customer("far", 3, 4, latest=1)]
    status, front = solve(tiny(customers=stops), "--iterations=500")
    assert (status, [stop["id"] for stop in front["unserved"]]) == (3, ["piano"])
    messages = capsys.readouterr().err
    assert messages.index("no plan can serve piano. Heavier") < messages.index("Getting ready")
    assert (
        "Unserved: stop piano. Heavier" in messages and "late under any plan: far by 4" in messages
    )


def test_ctrl_c_keeps_the_front(solve, monkeypatch):
    def interrupt(line, fraction, message):
        if "plan" in message:
            signal.raise_signal(signal.SIGINT)
            monkeypatch.setattr(console.ProgressLine, "show", lambda *_: None)

    monkeypatch.setattr(console.ProgressLine, "show", interrupt)
    status, front = solve(random_instance(1, 60, 2, 5), "--time-limit=3600")
    assert status == 0 and front["plans"]


def test_searches_on_from_a_front_of_another_version(solve, tmp_path):
    day = random_instance(1, 30, 2, 4)
    first = solve(day, "--method=search", "--iterations=50000")[1]
    flags = "--method=search", "--iterations=1", f"--start={tmp_path / 'front.json'}"
    second = solve(replace(day, customers=day.customers[1:]), *flags)[1]
    assert second["plans"][0]["energy"] < first["plans"][0]["energy"]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--time-limit=0"], "above 0"),
        (["--time-limit=nan"], "above 0"),
        (["--workers=0"], "workers"),
        (["--method=best"], "invalid choice"),
        (["--option=population"], "NAME=NUMBER"),
        (["--option=population=9"], "no option 'population'"),
        (["--output=no/such/front.json"], "does not exist"),
        (["--start=absent.json"], "absent.json"),
        (["--improve"], "Name its front with --start"),
        (["--steady=firm"], "Name its front with --start"),
        (["--improve", "--on-time-first"], "Give one of them"),
        (["--max-vehicles=0"], "number of vehicles"),
        (["--late-price=-1"], "not a number from 0"),
    ],
)
def test_bad_usage_gets_one_plain_message(solve, capsys, flags, message):
    assert solve(tiny(), *flags) == (2, None)
    assert message in capsys.readouterr().err.splitlines()[-1]


def test_writes_the_milp_and_solves_only_for_an_output(solve, tmp_path, capsys):
    model = tmp_path / "day.lp"
    status, front = solve(tiny(), f"--write-model={model}")
    assert (status, len(front["plans"])) == (0, 2)
    model.unlink()
    capsys.readouterr()
    assert main(["solve", str(tmp_path / "day.json"), f"--write-model={model}"]) == 0
    assert "Minimize" in model.read_text() and capsys.readouterr().out == ""


def test_the_flags_for_what_to_look_for_reach_the_search(solve, tmp_path, capsys):
    day, search = random_instance(1, 30, 2, 5), ("--method=search", "--iterations=4000")

    def vehicles(plan):
        return {stop: route["vehicle"] for route in plan["routes"] for stop in route["stops"]}

    assert len(solve(day, *search, "--on-time-first")[1]["plans"]) == 1
    few = solve(day, *search, "--max-vehicles=4")[1]["plans"]
    assert max(len(plan["routes"]) for plan in few) == 4
    assert "Warning" not in capsys.readouterr().err
    solve(day, *search, "--max-vehicles=1")
    assert "no plan was found with at most 1 vehicle." in capsys.readouterr().err
    first = solve(day, *search)[1]["plans"]
    start = f"--start={(tmp_path / 'front.json').rename(tmp_path / 'first.json')}"
    steady = solve(day, *search, start, "--steady=firm", "--seed=9")[1]["plans"]
    assert vehicles(steady[-1]) == vehicles(first[-1])
    assert solve(day, *search, start, "--improve=1")[1]["plans"][0]["energy"] <= first[0]["energy"]
    assert solve(day, *search, start, "--improve=9999")[0] == 2


def test_the_summary_has_every_figure(solve, capsys):
    # 30 km each way at 60 km/h with 15 minutes at the stop; 10 and 20 litres per 100 km.
    costs = {"fixed_cost": 50, "cost_per_km": 0.1, "cost_per_hour": 20}
    van = Vehicle("V", "D", 1000, 2000, fuel="diesel", use_empty=10, use_full=20, **costs)
    day = Instance(
        "day",
        [Depot("D", 0, 50)],
        [Customer("1", 0.4, 50, quantity=1000, service=15)],
        [van],
        "geographic",
        60,
        distances=[[0, 30], [30, 0]],
        fuels={"diesel": Fuel("litres", 2.5, 2)},
        currency="£",
        objective="money",
    )
    assert solve(day, "--iterations=100")[0] == 0
    rows = [
        line.split() for line in capsys.readouterr().out.splitlines() if "recommended  " in line
    ]
    assert " ".join(rows[0][1:]) == "1 150 tonne-km 0 min 0 60 km 1"
    assert " ".join(rows[1][1:]) == "1 1 h 15 1 h 15 to 1 h 15 9 litres 22.5 kg £99.00"


def test_a_reader_that_has_left_does_not_change_the_status(tmp_path):
    day = tiny(customers=[Customer("piano", 1, 1, quantity=999), Customer("box", 3, 4)])
    (tmp_path / "day.json").write_text(instance_to_json(day), "utf-8")
    (tmp_path / "bad.csv").write_text("vehicle,stop\nT1,piano\n")
    reading, writing = os.pipe()
    os.close(reading)
    for words, status in ((["check", "day.json", "bad.csv"], 1), (["solve", "day.json"], 3)):
        command = [sys.executable, "-m", "emvrp_core", *words, *["--iterations=9"] * (status == 3)]
        assert subprocess.call(command, cwd=tmp_path, stdout=writing, stderr=writing) == status
    os.close(writing)


def test_a_file_name_in_latin_1_loses_no_front(tmp_path):
    name = os.fsdecode(b"caf\xe9") if sys.platform == "linux" else "café"
    source, output = tmp_path / f"{name}.csv", tmp_path / f"{name}.json"
    source.write_text("type,id,x,y,quantity\ndepot,D,0,0,\nstop,1,3,4,5\n")
    (fleet := tmp_path / "fleet.csv").write_text("id,depot,capacity,curb weight\nV,D,9,9\n")
    assert main(["solve", str(source), f"--vehicles={fleet}", f"--output={output}"]) == 0
    assert json.loads(output.read_bytes())["plans"][0]["energy"] == 9 * 5 + 14 * 5
