import csv

import pytest

from emvrp_core.cli import experiment, main
from emvrp_core.formats.instance_json import instance_to_json
from tests.support.experiments import pool_in_this_thread
from tests.support.instances import random_instance
from tests.support.shared import shared_path

QUICK = ["--option", "population=20,30", "--iterations", "3", "--output", "out"]


@pytest.fixture(autouse=True)
def made(tmp_path, monkeypatch):
    """The tasks that were run."""
    tasks = []
    monkeypatch.setattr(experiment, "local_pool", lambda workers: pool_in_this_thread(tasks))
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.json").write_text(instance_to_json(random_instance(1, 13)), "utf-8")
    return tasks


def table(path):
    return list(csv.DictReader(path.read_text("utf-8").splitlines()))


def test_prints_the_table_writes_its_files_and_adds_seeds_later(made, tmp_path, capsys):
    assert main(["experiment", "a.json", "--method", "h2", "--seeds", "2", *QUICK]) == 0
    header, _, row = capsys.readouterr().out.splitlines()
    assert "H2 population=30: D" in header
    assert row.startswith("| random-1 ")
    assert "Plotly.newPlot" in (tmp_path / "out/charts.html").read_text("utf-8")
    assert main(["experiment", "--seeds", "3", "--output", "out"]) == 0
    assert [task.settings.seed for task in made] == [1, 1, 2, 2, 3, 3]
    assert table(tmp_path / "out/table.csv")[0]["H2 population=20: Runs"] == "3"
    assert len(table(tmp_path / "out/runs.csv")) == 6


def test_the_preset_measures_small_sets_against_proofs(tmp_path):
    source = str(shared_path("data/solomon/R101.txt"))
    assert main(["experiment", source, "--paper", "1-2,46", "--seeds", "1", "--output", "out"]) == 0
    rows = table(tmp_path / "out/table.csv")
    assert [(row["Instance"], row["Reference"]) for row in rows] == [
        ("Set 1", "proven, 3 points"),
        ("Set 2", "proven, 6 points"),
        ("Average, small sets", ""),
        ("Set 46", "union"),
    ]
    assert (rows[0]["H1: H"], rows[0]["H2: D"]) == ("1", "1")


def test_ctrl_c_keeps_the_finished_runs_and_says_how_to_resume(made, monkeypatch, capsys):
    def interrupt(line, fraction, message):
        if fraction:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(experiment.ProgressLine, "show", interrupt)
        assert main(["experiment", "a.json", "--seeds", "1", *QUICK]) == 130
    assert "2 of 4 runs saved. To resume: emvrp experiment --output out" in capsys.readouterr().err
    made.clear()
    assert main(["experiment", "--output", "out"]) == 0
    assert len(made) == 2


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "holds no experiment"),
        (["--method", "h1"], "--method needs INPUT"),
        (["a.json", "--option", "colour=1"], "None of the chosen methods has an option 'colour'"),
        (["a.json", "--option", "population"], "cannot be read"),
        (["a.json", "--seeds", "0"], "seeds is 0"),
        (["a.json", "--workers", "0"], "workers is 0"),
        (["a.json", "--paper"], "R101"),
    ],
)
def test_bad_usage_gets_one_message_and_leaves_nothing(words, message, tmp_path, capsys):
    assert main(["experiment", *words, "--output", "out"]) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_a_day_with_rules_runs_as_the_papers_version_under_any_objective(tmp_path, capsys):
    assert main(["generate", "--stops", "13", "--rules", "lunch,costs", "--output", "b.json"]) == 0
    command = ["experiment", "b.json", "--objective", "co2", "--seeds", "1", *QUICK]
    assert main(command) == 2
    assert "--paper-version drops" in capsys.readouterr().err
    assert main([*command, "--paper-version"]) == 0
    assert "is run without breaks" in capsys.readouterr().err
    assert {row["Objective"] for row in table(tmp_path / "out/runs.csv")} == {"co2"}
