from dataclasses import replace

import pytest

from emvrp_core.model.errors import InputError
from emvrp_core.model.plan import Route
from emvrp_core.solvers.settings import Locks
from emvrp_core.workspace.planning import new_day
from emvrp_core.workspace.planning.driven import mark_driven
from emvrp_core.workspace.planning.saved_routes import save_locks, saved_locks
from emvrp_core.workspace.planning.wishes import run_conditions
from tests.support.instances import tiny
from tests.support.workspaces import PATIENCE, TWO_TRUCKS, HeldSolver, library_at


def renumbered(instance):
    """The same two customers, each now under the other's number."""
    first, second = instance.customers
    return replace(instance, customers=(replace(second, id="1"), replace(first, id="2")))


@pytest.mark.parametrize("keep_usual", [False, True])
def test_a_new_day_starts_from_the_driven_routes_and_keeps_only_lasting_wishes(
    tmp_path, keep_usual
):
    solver = HeldSolver()
    solver.let_go.set()
    library = library_at(tmp_path, solver)
    monday = library.create(tiny())
    base = monday.scenarios[0]
    base.put("time_limit", 7)
    save_locks(base, Locks({"1": "T1"}))
    mark_driven(base, TWO_TRUCKS)
    base.adjust([Route("T1", ("1", "2"), "B")])  # only looked at

    work = library.create(renumbered(tiny()), after=monday, values=new_day.lasting_values(base))
    tuesday = work.scenarios[0]
    new_day.start_new_day(tuesday, new_day.yesterday_of(monday, base), keep_usual)
    assert tuesday.wait(PATIENCE)

    (settings,) = solver.calls
    assert {r.vehicle: r.stops for r in settings.start.plans[0].routes} == {
        "T1": ("2",),
        "T2": ("1",),
    }
    assert settings.time_limit == 7 and not saved_locks(tuesday)
    later = run_conditions(library_at(tmp_path).open(work.id).scenarios[0]).get("steadiness")
    for usual in (settings.steadiness, later):
        assert (usual and dict(usual.vehicle_of)) == (
            {"2": "T1", "1": "T2"} if keep_usual else None
        )


def test_stops_that_the_chosen_plan_does_not_serve_are_left_out(tmp_path):
    work = library_at(tmp_path).create(tiny())
    assert not new_day.yesterday_of(work, work.scenarios[0]).left_out
    work.scenarios[0].adjust(TWO_TRUCKS[:1])
    assert new_day.yesterday_of(work, work.scenarios[0]).left_out == {"2"}


def test_own_tables_follow_the_customers_and_a_new_place_is_named():
    monday = tiny(distances=[[0, 9, 5, 8], [9, 0, 7, 3], [5, 7, 0, 4], [8, 3, 6, 0]])
    tuesday = new_day.with_travel_of(monday, renumbered(tiny())).instance
    assert tuesday.distances.tolist() == [[0, 9, 8, 5], [9, 0, 3, 7], [8, 3, 0, 6], [5, 7, 4, 0]]
    moved = replace(tiny(), customers=(replace(tiny().customers[0], x=99, name="Far farm"),))
    with pytest.raises(InputError, match="Far farm"):
        new_day.with_travel_of(monday, moved)
