import json
from dataclasses import replace
from pathlib import Path

import pytest

from emvrp_core.cli import main
from emvrp_core.formats.front_json import front_to_json
from emvrp_core.formats.instance_json import instance_to_json
from emvrp_core.model.front import Front, Unserved
from emvrp_core.model.plan import Plan, Route
from tests.support.instances import tiny
from tests.support.plans import TINY_ROUTES, TOWN_ROUTES, town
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
