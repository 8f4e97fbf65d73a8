"""Daily work on a real Dask scheduler and workers, each a process on loopback."""

import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Event

import pytest

from emvrp_core.analysis.experiments import pools
from emvrp_core.cli import console, main
from emvrp_core.formats.instance_json import instance_to_json
from emvrp_core.model.errors import InputError
from emvrp_core.solvers import dispatch
from emvrp_core.solvers.settings import Settings
from emvrp_core.workspace.library import Library
from emvrp_core.workspace.runs import merging
from emvrp_core.workspace.runs.cluster.queue import ClusterQueue
from emvrp_core.workspace.runs.cluster.solving import solve_on
from emvrp_core.workspace.runs.cluster.workers import DaskWorkers
from tests.support.cluster import Cluster
from tests.support.experiments import wait_until
from tests.support.instances import random_instance
from tests.support.shared import referee
from tests.support.workspaces import PATIENCE, library_at

DAY = random_instance(1, 60, 2, 6)
ENDLESS = Settings("search", time_limit=3600)


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    dispatch.solver_for("search").prepare()  # so that the workers only load it
    with closing(Cluster(tmp_path_factory.mktemp("cluster"))) as cluster:
        yield cluster


@pytest.fixture
def workers(cluster):
    cluster.have_workers(2)
    with closing(DaskWorkers(cluster.address)) as workers:
        yield workers


@pytest.fixture
def scenario(workers, tmp_path):
    scenario = Library(tmp_path, ClusterQueue(workers)).create(DAY).current
    yield scenario
    scenario.stop()
    assert scenario.wait(PATIENCE)


def solve_command(cluster, folder, *flags):
    day, front = folder / "day.json", folder / "front.json"
    day.write_text(instance_to_json(DAY), "utf-8")
    status = main(
        ["solve", str(day), f"--scheduler={cluster.address}", f"--output={front}", *flags]
    )
    written = json.loads(front.read_bytes())
    return status, written, referee().checked_points(json.loads(day.read_bytes()), written)


def test_a_seeded_run_gives_the_front_that_it_gives_here(workers):
    settings = Settings("search", iterations=20_000, seed=3, workers=1)
    there = solve_on(workers, DAY, settings, lambda progress: None, Event())
    assert there.plans == dispatch.solve(DAY, settings).plans


def test_one_search_takes_all_workers_and_gives_one_valid_front(cluster, workers, tmp_path):
    status, front, points = solve_command(cluster, tmp_path, "--time-limit=1", "--seed=7")
    assert (status, front["seed"], front["settings"]["cluster_workers"]) == (0, 7, 2)
    assert len(points) == len(front["plans"])


def test_a_second_run_gets_a_worker_from_a_search_that_has_them_all(scenario, workers):
    scenario.start(ENDLESS)
    wait_until(lambda: "on 2 workers" in scenario.runs[0].message)
    assert scenario.solve_aside(DAY, Settings("search", iterations=2000)).plans
    assert scenario.running
    scenario.stop()
    assert scenario.wait(PATIENCE)
    assert (scenario.runs[0].status, bool(scenario.front)) == ("stopped", True)


def test_a_run_resumes_when_its_worker_is_killed(cluster, scenario, tmp_path):
    scenario.start(Settings("search", iterations=10**12))
    (run,) = scenario.runs
    saved = wait_until(
        lambda: run.front and library_at(tmp_path).open(scenario.owner.id).current.front
    )
    before = run.front
    cluster.kill_worker(wait_until(cluster.busy_workers)[0])
    wait_until(lambda: cluster.busy_workers() and run.front.seconds > 0 and run.front.seed != 0)
    scenario.stop()
    assert scenario.wait(PATIENCE)
    assert (run.status, run.front.seed) == ("stopped", 0)
    assert not merging.improves_on(before, [run.front]) and saved.plans


def test_the_front_so_far_is_written_when_the_scheduler_is_lost(
    cluster, tmp_path, monkeypatch, capsys
):
    def kill_the_scheduler(line, fraction, message):
        if "plan" in message:
            cluster.scheduler.kill()

    cluster.have_workers(1)
    monkeypatch.setattr(pools, "_CONNECT_SECONDS", 2)
    monkeypatch.setattr(console.ProgressLine, "show", kill_the_scheduler)
    status, _, points = solve_command(cluster, tmp_path, "--time-limit=3600")
    assert (status, bool(points)) == (2, True)
    assert "broke off" in capsys.readouterr().err.splitlines()[-1]


def test_a_run_without_workers_says_so_and_can_be_stopped(tmp_path):
    heard, stop = [], Event()
    with closing(Cluster(tmp_path)) as empty, closing(DaskWorkers(empty.address)) as workers:
        with ThreadPoolExecutor(1) as thread:
            run = thread.submit(solve_on, workers, DAY, ENDLESS, heard.append, stop)
            wait_until(lambda: heard)
            stop.set()
        with pytest.raises(InputError, match="stopped before"):
            run.result()
    assert heard[0].message == "Waiting for a worker to join"
