"""What release 0.1 wrote opens whole, and what was written against it runs unchanged."""

import argparse
import json
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from emvrp_core import evaluate, paths, read
from emvrp_core.analysis.experiments.folder import Folder
from emvrp_core.cli import main
from emvrp_core.cli.files import read_front
from emvrp_core.formats.instance_json import instance_to_json
from emvrp_core.travel.extract import shelf
from emvrp_core.travel.roads import with_roads, without_roads
from emvrp_core.travel.source import silent
from emvrp_core.workspace.choice import Preference
from emvrp_core.workspace.planning import adjusting, today, variants
from tests.support.workspaces import contents, library_at

RELEASE = Path(__file__).parents[1] / "fixtures" / "release-0.1"
FACTS = json.loads((RELEASE / "facts.json").read_bytes())
INSTANCE, FRONT = RELEASE / "instance.json", RELEASE / "front.json"


def test_a_program_prints_the_same(tmp_path):
    program = [sys.executable, Path(__file__).with_name("program.py"), tmp_path]
    printed = subprocess.run(program, capture_output=True, text=True, check=False)
    expected = (RELEASE / "program.txt").read_text("utf-8")
    assert printed.stdout.splitlines() == expected.splitlines(), printed.stderr


@pytest.mark.parametrize("command", FACTS["flags"])
def test_every_flag_keeps_its_default_and_its_choices(command):
    parser = argparse.ArgumentParser()
    import_module(f"emvrp_core.cli.{command}").configure(parser)
    actions = {name: action for action in parser._actions for name in action.option_strings}
    for name, released in FACTS["flags"][command].items():
        assert actions[name].default == released["default"], name
        choices = actions[name].choices
        assert choices is None or set(released["choices"]) <= set(choices), name


def test_every_page_keeps_its_address():
    pages = {page.stem for page in (paths.dashboard_folder() / "pages").glob("*.py")}
    assert set(FACTS["pages"]) <= pages


def test_the_instance_keeps_its_fingerprint_and_is_written_as_it_was():
    instance = read(INSTANCE)
    assert instance.fingerprint == FACTS["fingerprint"]
    assert json.loads(instance_to_json(instance)) == json.loads(INSTANCE.read_bytes())


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_workbook_is_the_same_instance():
    assert read(RELEASE / "workbook.xlsx") == read(INSTANCE)


def test_the_front_is_exported_with_the_released_columns_first(tmp_path):
    output = tmp_path / "routes.csv"
    assert (
        main(["export", *map(str, (INSTANCE, FRONT, "--pick=least-late", "--output", output))]) == 0
    )
    now, then = (path.read_text("utf-8").splitlines() for path in (output, RELEASE / "routes.csv"))
    assert all(line.startswith(old) for line, old in zip(now, then, strict=True))


@pytest.mark.parametrize("name", ["routes.csv", "plan.xlsx"])
def test_routes_check_to_the_figures_of_their_plan(name, capsys):
    assert main(["check", str(INSTANCE), str(RELEASE / name), "--json"]) == 0
    scores = json.loads(capsys.readouterr().out)
    assert (scores["energy"], scores["lateness"]) == pytest.approx(read_front(FRONT).points[-1])


def test_the_experiment_has_all_its_runs():
    folder = Folder(RELEASE / "experiment")
    experiment = folder.load_design()
    assert folder.load_runs(experiment).keys() == {task.key for task in experiment.tasks}
    assert len(experiment.tasks) == 5


def test_the_road_graph_routes_without_its_extract():
    instance, (graph,) = read(INSTANCE), RELEASE.glob("graph-*.npz")
    (folder := shelf.folder(instance.roads.key)).mkdir(parents=True)
    shutil.copy(graph, folder)
    routed = with_roads(without_roads(instance), instance.roads, silent).instance
    assert routed.distances == pytest.approx(instance.distances)
    assert routed.durations == pytest.approx(instance.durations)


@pytest.fixture(params=["project.emvrp", "work.sqlite"])
def work(request, tmp_path):
    library = library_at(tmp_path)
    if request.param == "project.emvrp":
        return library.import_project((RELEASE / request.param).read_bytes(), request.param)
    shutil.copyfile(RELEASE / request.param, tmp_path / request.param)
    return library.open(library.entries()[0].id)


def test_saved_work_opens_whole(work):
    assert [scenario.name for scenario in work.scenarios] == ["Base case", "Slower"]
    for scenario, facts in zip(work.scenarios, FACTS["scenarios"], strict=True):
        assert scenario.front.points == [tuple(point) for point in facts["points"]]
        assert scenario.front.instance_fingerprint == scenario.instance.fingerprint
        assert adjusting.steps(scenario)[-1].locks.stops == facts["locks"]
        assert today.todays_plan(scenario).energy == pytest.approx(facts["today"])
        assert Preference.saved(scenario.values).targets.vehicles == 2
        assert not list(variants.caveats(work, scenario))
    base, facts = work.scenarios[0], FACTS["scenarios"][0]
    routes = [[r.vehicle, list(r.stops), r.end_depot] for r in base.chosen.plan.routes]
    assert (routes, base.notes) == (facts["chosen"], ("A note on the data.",))
    assert [step.action for step in adjusting.steps(base)] == facts["steps"]


def test_the_planners_fuel_factors_give_the_figures_that_they_gave(work, tmp_path):
    base = work.scenarios[0]
    result = evaluate(base.instance, base.chosen.plan)
    figures = [result.fuel["litres"], result.co2, result.money]
    assert figures == pytest.approx(FACTS["scenarios"][0]["estimate"])
    assert (base.instance.currency, result.estimated) == ("£", False)
    work.save()
    assert contents(library_at(tmp_path).open(work.id)) == contents(work)
