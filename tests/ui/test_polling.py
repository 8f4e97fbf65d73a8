from emvrp_core.solvers.settings import Settings
from emvrp_core.ui.widgets.running import poll_seconds
from tests.support.instances import tiny
from tests.support.workspaces import PATIENCE, HeldSolver, library_at


def test_pages_look_less_often_at_long_runs_and_on_a_full_server(tmp_path):
    solver = HeldSolver()
    library = library_at(tmp_path, solver, cores=2)
    first, second, third = scenarios = [library.create(tiny()).current for _ in range(3)]
    assert poll_seconds(first) is None
    first.start(Settings("search"))
    second.start(Settings("search"))
    quick = poll_seconds(first)
    second.rounds[-1].started -= 60
    assert poll_seconds(second) > quick == poll_seconds(first)
    third.start(Settings("search"))
    assert poll_seconds(first) == poll_seconds(third) > quick
    solver.let_go.set()
    assert all(scenario.wait(PATIENCE) for scenario in scenarios)
