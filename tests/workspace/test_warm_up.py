import os
import subprocess
import sys
from threading import Event
from types import SimpleNamespace

import numba
import psutil
import pytest

from emvrp_core.model.errors import InputError
from emvrp_core.processes import run_watched
from emvrp_core.solvers import dispatch
from emvrp_core.solvers.settings import Settings
from emvrp_core.workspace.runs import warm_up
from tests.support.instances import tiny
from tests.support.workspaces import PATIENCE, solve_at_once


def use_solver(monkeypatch, prepare):
    solver = SimpleNamespace(check=lambda *_: None, prepare=prepare, solve=solve_at_once)
    monkeypatch.setattr(dispatch, "solver_for", lambda method: solver)


def test_a_solver_that_needs_no_compiling_starts_no_process(monkeypatch):
    children = []
    use_solver(monkeypatch, lambda: None)
    monkeypatch.setattr(warm_up, "_compile_apart", children.append)
    assert warm_up.WarmUp().solve(tiny(), Settings(), lambda progress: None, Event()).plans
    assert children == []


def test_compiling_is_left_to_a_child_and_a_run_that_waits_for_it_can_be_stopped(monkeypatch):
    kernel, child_done, stop, heard = numba.njit(lambda: 1), Event(), Event(), []
    use_solver(monkeypatch, kernel)
    monkeypatch.setattr(warm_up, "_compile_apart", lambda method: child_done.wait(PATIENCE))
    solvers = warm_up.WarmUp()

    def hear(progress):
        heard.append(progress.message)
        if "This happens once" in progress.message:
            stop.set()

    with pytest.raises(InputError, match="stopped"):
        solvers.solve(tiny(), Settings(), hear, stop)
    assert (solvers.compiling, kernel.signatures) == (True, [])
    child_done.set()
    assert solvers.solve(tiny(), Settings(), hear, Event()).plans
    assert not solvers.compiling


def test_a_run_goes_ahead_when_the_warm_up_is_stuck(monkeypatch):
    released = Event()
    use_solver(monkeypatch, lambda: None)
    monkeypatch.setattr(warm_up, "_load_from_cache", lambda method: released.wait(PATIENCE))
    monkeypatch.setattr(warm_up, "LONGEST_WAIT", 0.2)
    solvers = warm_up.WarmUp()
    assert solvers.solve(tiny(), Settings(), lambda progress: None, Event()).plans
    assert not solvers._readiness("auto").is_set()
    released.set()


@pytest.mark.parametrize(
    ("code", "stall", "limit"),
    [("import time; time.sleep(600)", 0.5, 600), ("while True: pass", 600, 0.5)],
)
def test_a_child_that_hangs_or_never_ends_is_killed(code, stall, limit):
    before = psutil.Process().children()
    run_watched([sys.executable, "-c", code], os.environ, stall, limit)
    assert psutil.Process().children() == before


def test_the_child_ends_when_the_server_is_gone():
    with subprocess.Popen([sys.executable, "-c", ""]) as server:
        server.wait()
    command = [sys.executable, "-m", warm_up.__name__, "exact", str(server.pid)]
    child = subprocess.run(command, stderr=subprocess.PIPE, check=False)
    assert (child.returncode, child.stderr) == (1, b"")
