import pytest

from emvrp_core import read
from emvrp_core.cli import main
from tests.support.shared import bench_instance, shared_path
from tests.support.sheets import DEPOTS, VEHICLES

FILES = ["stops.csv", "--depots", "depots.csv", "--vehicles", "vehicles.csv"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    stops = "id;lat;lon;Masa;Notes\n007;9.5;47.1;1,250;Győr\n"
    for name, text in (("stops", stops), ("depots", DEPOTS), ("vehicles", VEHICLES)):
        (tmp_path / f"{name}.csv").write_text(text, "cp1250")
    return tmp_path


def test_every_flag_for_spreadsheets(capsys):
    flags = ["--column", "Masa=quantity (t)", "--column", "Notes=name", "--decimal", "comma"]
    flags += ["--encoding", "cp1250", "--deliveries", "--swap", "stops", "--return-home"]
    flags += ["--speed", "30", "--detour-factor", "1.5"]
    assert main(["convert", *FILES, *flags, "--output", "day.json"]) == 0
    assert capsys.readouterr().out == "day.json: 1 stop, 1 depot, 1 vehicle\n"
    instance = read("day.json")
    stop = instance.customers[0]
    assert (stop.id, stop.name, stop.y, stop.delivery) == ("007", "Győr", 47.1, 1250)
    assert (instance.speed, instance.detour_factor, instance.vehicles[0].end_depot) == (
        30,
        1.5,
        "D",
    )


def test_through_a_workbook_and_back(folder, capsys):
    assert main(["convert", *FILES, "--output", "a.json"]) == 0
    notes = capsys.readouterr().err
    assert "columns not used: Masa, Notes" in notes
    assert "look swapped" in notes
    assert main(["convert", "a.json", "--output", "a.xlsx"]) == 0
    assert main(["convert", "a.xlsx", "--output", "b.json"]) == 0
    assert (folder / "a.json").read_bytes() == (folder / "b.json").read_bytes()


def test_the_papers_cut():
    source = str(shared_path("data/solomon/R101.txt"))
    assert main(["convert", source, "--cut", "100,6,14", "--output", "cut.json"]) == 0
    assert read("cut.json").fingerprint == bench_instance("100-6-14").fingerprint


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["stops.csv"], "--depots FILE"),
        (["gone.csv"], "gone.csv cannot be read"),
        ([*FILES, "--cut", "5,1"], "three whole numbers"),
        ([*FILES, "--speed", "0"], "above 0"),
        ([*FILES, "--output", "stops.csv"], "End its name with .json or .xlsx"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(folder, capsys, words, cause):
    (folder / "day.json").write_text("earlier")
    assert main(["convert", "--output", "day.json", *words]) == 2
    assert cause in capsys.readouterr().err
    assert (folder / "day.json").read_text() == "earlier"


@pytest.mark.parametrize(
    "words",
    [
        ["convert", "day.json", "--vehicles", "day.xlsx", "--output", "day.xlsx"],
        ["convert", "day", "--output", "day"],
        ["solve", *FILES, "--output", "depots.csv"],
        ["solve", *FILES, "--write-model", "stops.csv"],
    ],
)
def test_no_command_writes_over_one_of_its_inputs(folder, capsys, words):
    for name in ("day", "day.json", "day.xlsx"):
        assert main(["convert", *FILES, "--output", name]) == 0
    before = (folder / words[-1]).read_bytes()
    assert main(words) == 2
    assert "is one of the inputs" in capsys.readouterr().err
    assert (folder / words[-1]).read_bytes() == before


def test_an_instance_file_can_be_changed_in_place():
    assert main(["convert", *FILES, "--swap", "stops", "--output", "day.json"]) == 0
    assert main(["convert", "day.json", "--speed", "25", "--output", "day.json"]) == 0
    assert read("day.json").speed == 25


def write_day(folder, header, row):
    (folder / "stops.csv").write_text(f"id,lat,lon,{header}\nA,47.1,9.5,{row}\n")


def test_a_doubt_is_a_warning_with_its_flag_after_the_notes(folder, capsys):
    write_day(folder, "kg,Faff (min)", "5,20")
    assert main(["convert", *FILES, "--assume", "gallons=us", "--output", "day.json"]) == 0
    *notes, doubt, idle = capsys.readouterr().err.splitlines()
    assert all(line.startswith("Note: ") for line in notes)
    assert doubt.startswith("Warning: stops.csv: the column Faff (min) looks like a duration")
    assert '--column "Faff (min)=service"' in doubt
    assert idle.startswith("Warning: --assume gallons has no effect")


def test_flags_add_rules(folder):
    write_day(folder, "kg", "5")
    (folder / "rush.csv").write_text("from;to;factor\n16:00;18:00;1,3\n")
    flags = ["--objective", "co2", "--max-late", "10", "--max-trips", "2", "--eu-breaks"]
    flags += ["--just-in-time", "--traffic", "7:00-9:30=1.4", "--traffic", "rush.csv"]
    assert main(["convert", *FILES, *flags, "--output", "day.json"]) == 0
    day = read("day.json")
    van = day.vehicles[0]
    assert (day.objective, day.max_late, day.just_in_time) == ("co2", 10, True)
    assert (van.max_trips, van.reload_depots, van.breaks[0].after_driving) == (2, ("D",), 270)
    assert {(p.start, p.end, p.slowdown) for p in day.traffic} == {
        (420, 570, 1.4),
        (960, 1080, 1.3),
    }


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--objective", "money"], "needs money figures"),
        (["--traffic", "7-9=2", "--traffic", "8-10=2"], "overlaps"),
        (["--traffic", "7:00-9:00"], "like 07:00-09:30=1.4"),
        (["--max-trips", "0"], "1 or more"),
        (["--max-late", "-1"], "max_late"),
        (["--choices", "depots.csv"], "not valid JSON"),
        (["--save-choices", "depots.csv"], "one of the inputs"),
        (["--save-choices", "day.json"], "named twice"),
    ],
)
def test_a_wrong_flag_writes_nothing(folder, capsys, flags, cause):
    write_day(folder, "kg", "5")
    assert main(["convert", *FILES, *flags, "--output", "day.json"]) == 2
    assert cause in capsys.readouterr().err
    assert not (folder / "day.json").exists()


def test_the_next_day_needs_only_its_orders(folder):
    write_day(folder, "Masa", "2")
    flags = ["--column", "Masa=quantity (t)", "--deliveries", "--speed", "30"]
    assert (
        main(["convert", *FILES, *flags, "--save-choices", "ours.json", "--output", "mon.json"])
        == 0
    )
    write_day(folder, "Masa", "3")
    assert (
        main(
            [
                "convert",
                "stops.csv",
                "--like",
                "mon.json",
                "--choices",
                "ours.json",
                "--output",
                "tue.json",
            ]
        )
        == 0
    )
    day = read("tue.json")
    assert (day.customers[0].delivery, day.speed, day.vehicles) == (
        3000,
        30,
        read("mon.json").vehicles,
    )
