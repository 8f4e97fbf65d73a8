import pytest

from emvrp_core.solvers.contract import Progress, make_front
from emvrp_core.solvers.settings import Settings
from emvrp_core.workspace.runs import jobs
from emvrp_core.workspace.runs.jobs import Job, JobQueue
from emvrp_core.workspace.runs.run import Run
from tests.support.instances import tiny
from tests.support.workspaces import ONE_TRUCK, PATIENCE, HeldSolver


@pytest.fixture
def solver():
    solver = HeldSolver()
    yield solver
    solver.let_go.set()


def submit(queue, owner, count=1, save=lambda: None, **settings):
    runs = [Run("search") for _ in range(count)]
    queue.submit(*(Job(owner, run, tiny(), Settings("search", **settings), save) for run in runs))
    return runs


def finish(queue, run):
    queue.stop(run)
    assert queue.wait(run, timeout=PATIENCE)


def statuses(runs):
    return [run.status for run in runs]


def test_two_methods_run_side_by_side_even_on_one_core(solver):
    assert statuses(submit(JobQueue(1, solver), "a", 3)) == ["running", "running", "queued"]


def test_many_runs_of_one_planner_do_not_hold_up_another(solver):
    queue = JobQueue(2, solver)
    many, second, third = submit(queue, "a", 6), submit(queue, "b"), submit(queue, "c")
    assert statuses(many[:3] + second + third) == [
        *("running", "running", "queued", "running", "queued")
    ]
    assert third[0].message == "Waiting for a free core: next in line"
    finish(queue, second[0])
    assert statuses(third + many[2:3]) == ["running", "queued"]


def test_planners_take_turns(solver):
    queue = JobQueue(2, solver)
    runs = {owner: [] for owner in "abcd"}
    for _ in range(3):
        for owner in runs:
            runs[owner] += submit(queue, owner)
    served, running = "", []
    for _ in range(12):
        for owner, own in runs.items():
            started = [run for run in own if run.status == "running" and run not in running]
            served, running = served + owner * len(started), running + started
        finish(queue, next(run for run in running if run.active))
    assert served == "abcd" * 3


def test_a_waiting_run_can_be_withdrawn(solver):
    queue = JobQueue(2, solver)
    *_, waiting = submit(queue, "a", 3)
    queue.stop(waiting)
    assert (waiting.status, waiting.front) == ("stopped", None)


@pytest.mark.parametrize(
    ("count", "settings", "workers"),
    [(1, {}, None), (2, {}, 4), (2, {"workers": 7}, 7), (2, {"iterations": 10}, None)],
)
def test_runs_share_the_cores_unless_that_would_change_a_repeat(solver, count, settings, workers):
    submit(JobQueue(8, solver), "a", count, **settings)
    solver.await_reports(count)
    assert [call.workers for call in solver.calls] == [workers] * count


def test_the_live_front_is_saved_at_once_and_then_now_and_again(monkeypatch):
    now, saves = [100.0], []
    monkeypatch.setattr(jobs, "monotonic", lambda: now[0])

    def solve(instance, settings, report, stop):
        for _ in range(10):
            front = make_front(instance, settings, [ONE_TRUCK], seconds=0)
            report(Progress(0.5, "", front))
            now[0] += 0.5
        return front

    queue = JobQueue(2, solve)
    queue.wait(*submit(queue, "a", save=lambda: saves.append(now[0])), timeout=PATIENCE)
    assert saves == [100, 102, 104, 105]
