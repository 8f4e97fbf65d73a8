import csv
import json

import pytest

from emvrp_core.cli import main
from emvrp_core.formats.instance_json import instance_to_json
from emvrp_core.model.instance import Customer
from tests.support.replans import line
from tests.support.shared import referee

QUICK = ["--iterations", "300", "--workers", "1"]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    day = line(extra=[Customer("new", -10, 0, delivery=5)], spare=True, reload_depots=["D"])
    (tmp_path / "day.json").write_text(instance_to_json(day), "utf-8")
    (tmp_path / "routes.csv").write_text("vehicle,id\nV,a\nV,b\nV,c\n", "utf-8")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def replan(routes, now, *flags):
    return main(["replan", "day.json", routes, "--now", now, *flags, *QUICK])


def refereed(folder, name):
    day, front = (json.loads((folder / each).read_text("utf-8")) for each in ("day.json", name))
    assert referee().checked_points(day, front)
    return front


def test_a_replan_passes_the_referee_and_its_export_and_check_give_its_times(folder, capsys):
    assert replan("routes.csv", "20", "--behind", "V=30", "--output", "front.json") == 0
    assert "Arrives up to 30 later." in capsys.readouterr().out
    assert refereed(folder, "front.json")["plans"][0]["changes"]["V"]
    assert main(["export", "day.json", "front.json", "--output", "new.csv"]) == 0
    with (folder / "new.csv").open(encoding="utf-8-sig") as file:
        arrivals = {
            row["id"]: float(row["arrival"])
            for row in csv.DictReader(file)
            if row["kind"] == "stop"
        }
    assert [arrivals[stop] for stop in "abc"] == [10, 55, 70]
    assert arrivals["new"] >= 30
    assert main(["check", "day.json", "new.csv"]) == 0
    capsys.readouterr()
    assert replan("new.csv", "40") == 0
    assert "changes nothing" in capsys.readouterr().out


def test_the_next_replan_of_a_front_knows_what_is_out_and_stranded(folder, capsys):
    assert replan("routes.csv", "20", "--out", "V", "--output", "front.json") == 3
    assert replan("front.json", "25", "--output", "front.json") == 3
    assert "still out since the last replan: V" in capsys.readouterr().err
    assert [stop["id"] for stop in refereed(folder, "front.json")["unserved"]] == ["b", "c"]
    assert replan("front.json", "10") == 2
    assert "the past does not change" in capsys.readouterr().err


def test_a_cancelled_order_is_no_failure(folder):
    assert replan("routes.csv", "12", "--cancel", "c", "--output", "front.json") == 0
    assert refereed(folder, "front.json")["unserved"] == [{"id": "c", "reason": "Cancelled."}]


def test_the_best_places_are_listed_with_their_prices(folder, capsys):
    assert replan("routes.csv", "20", "--places", "new") == 0
    assert capsys.readouterr().out.splitlines() == [
        "1. V, after reloading at D, at 89: +2,050, +20, nobody later",
        "2. W, as its first stop, at 30: +2,050, +20, nobody later",
    ]


def test_a_free_solve_says_what_steadiness_costs(folder, capsys):
    assert replan("routes.csv", "20", "--against-free") == 0
    assert "Steadiness costs nothing here" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["noon-ish"], "not a time of the day"),
        (["9000"], "outside the day"),
        (["20", "--behind", "V"], "VEHICLE=MINUTES"),
        (["20", "--places", "a"], "no order 'a' that waits"),
        (["20", "--spread", "3"], "--even hours"),
        (["20", "--output", "routes.csv"], "one of the inputs"),
    ],
)
def test_bad_usage_gets_a_clear_error(folder, capsys, words, message):
    assert replan("routes.csv", *words) == 2
    assert message in capsys.readouterr().err
