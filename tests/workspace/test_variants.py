from dataclasses import replace

import pytest

from emvrp_core.analysis import changes
from emvrp_core.analysis.variants import make_variant
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.instance import Customer, Depot, Vehicle
from emvrp_core.model.plan import Route
from emvrp_core.solvers.dispatch import solve
from emvrp_core.solvers.settings import Locks, Settings, Steadiness
from emvrp_core.workspace.planning import adjusting
from emvrp_core.workspace.planning.outcomes import LIKE_CHOSEN, outcomes
from emvrp_core.workspace.planning.saved_routes import saved_locks
from emvrp_core.workspace.planning.today import todays_plan, upload_today
from emvrp_core.workspace.planning.variants import caveats, try_variant
from emvrp_core.workspace.planning.wishes import STEADINESS
from tests.support.brute_force import brute_force_front, same_points
from tests.support.instances import PLUS_FIELDS, random_instance, tiny
from tests.support.workspaces import ONE_TRUCK, PATIENCE, TWO_TRUCKS, HeldSolver, library_at, solved

DAY = random_instance(4, 5, 2, 3, PLUS_FIELDS, asymmetric=True)
COMPILING = 600


def tried(work, *made, parent=None):
    parent = parent or work.current
    scenario = try_variant(work, parent, make_variant(parent.instance, made), "Variant")
    assert scenario.wait(COMPILING)
    return scenario


def briefly(instance, settings, report, stop):
    quick = replace(settings, method="search", time_limit=None, iterations=4000, workers=1)
    return solve(instance, quick, report, stop)


@pytest.mark.parametrize(
    "change",
    [
        changes.VehiclesOut(("T1", "T2")),
        changes.VehiclesAdded(DAY.vehicles[0]),
        changes.DepotClosed("D1", "D2"),
        changes.DepotAdded(Depot("yard"), ("T1",), DAY.customers[0]),
        changes.DemandChanged(60),
        changes.TrafficChanged(30),
        changes.WindowsWidened(10, 10),
        changes.StopAdded(Customer("new", quantity=5, latest=30), DAY.customers[1]),
        changes.StopsDropped(("2",)),
    ],
    ids=lambda change: type(change).__name__,
)
def test_each_kind_of_variant_gets_its_true_front_from_its_parents(tmp_path, change):
    work = library_at(tmp_path, briefly).create(DAY)
    assert work.current.start(Settings()) and work.current.wait(COMPILING)
    work.current.put(STEADINESS, "free")
    before = work.current.front.points
    variant = tried(work, change)
    left_out = [stop.id for stop in variant.front.unserved]
    assert same_points(variant.front.points, brute_force_front(variant.instance, left_out))
    for plan in variant.front.plans:
        assert not evaluate(variant.instance, plan, unserved=left_out).violations
    assert (work.current.instance, work.current.front.points) == (DAY, before)


def test_a_variant_stands_with_the_plan_as_punctual_as_the_chosen_one(tmp_path):
    work = library_at(tmp_path).create(tiny())
    solved(work.current).choose(1)
    wider, heavier = (
        tried(work, changes.WindowsWidened(0, 3)),
        tried(work, changes.DemandChanged(5)),
    )
    found = outcomes(work, LIKE_CHOSEN)
    assert [found[s.id].plan.routes for s in (work.current, wider, heavier)] == [
        TWO_TRUCKS,
        ONE_TRUCK,
        TWO_TRUCKS,
    ]
    assert outcomes(work, "least-energy")[heavier.id].plan.routes == ONE_TRUCK


def test_an_unsolved_parent_is_solved_too(tmp_path):
    work = library_at(tmp_path).create(tiny())
    tried(work, changes.DemandChanged(5))
    assert work.current.wait(PATIENCE)
    assert all(outcome.figures for outcome in outcomes(work, LIKE_CHOSEN).values())


def test_a_variant_keeps_the_locks_that_still_fit_and_none_of_the_history(tmp_path):
    work = library_at(tmp_path).create(tiny())
    locks = Locks({"1": "T1"}, TWO_TRUCKS[1:])
    adjusting.set_locks(solved(work.current), locks, "Locked")
    variant = tried(work, changes.DemandChanged(50))
    assert (saved_locks(variant), saved_locks(work.current)) == (Locks({"1": "T1"}), locks)
    assert "locks no longer fit" in variant.notes[0]
    assert len(adjusting.steps(variant)) == 1


def test_a_comparison_that_is_not_like_for_like_says_so(tmp_path):
    work = library_at(tmp_path).create(tiny())
    base = solved(work.current)
    middle = tried(work, changes.DemandChanged(5))
    variant = tried(work, changes.TrafficChanged(5), parent=middle)
    work.remove(middle)
    assert not list(caveats(work, variant))
    base.replace_instance(tiny(speed=2))
    solved(base, "h1")
    edited, weak = caveats(work, variant)
    assert outcomes(work, LIKE_CHOSEN)[variant.id].outdated == edited
    assert "Base case was edited" in edited
    assert "weaker method" in weak


def test_a_base_solved_by_a_weak_method_is_searched_before_its_variant(tmp_path):
    work = library_at(tmp_path).create(tiny())
    base = solved(work.current, "h2")
    variant = tried(work, changes.TrafficChanged(5))
    assert {front.method for front in base.fronts} == {"h2", "auto"}
    assert not list(caveats(work, variant))


def test_a_better_plan_that_a_variant_finds_is_credited_to_the_search_not_the_change(tmp_path):
    work = library_at(tmp_path).create(tiny())
    solved(work.current).adjust([Route("T1", ("1",), "B"), Route("T2", ("2",), "A")])
    variant = tried(work, changes.TrafficChanged(5))
    base, slower = (outcomes(work, LIKE_CHOSEN)[each.id] for each in (work.current, variant))
    assert (base.borrowed, base.plan.routes) == (True, TWO_TRUCKS)
    assert slower.figures.cost == base.figures.cost == 1350


def test_a_variant_stays_close_to_the_chosen_plan_and_closer_for_one_new_order(tmp_path):
    solver = HeldSolver()
    solver.let_go.set()
    work = library_at(tmp_path, solver).create(tiny())
    solved(work.current).choose(1)
    tried(work, changes.DemandChanged(5))
    assert solver.calls[-1].steadiness == Steadiness({"1": "T1", "2": "T2"}, 1350 / 2 / 2)
    tried(work, changes.StopAdded(Customer("3", 1, 1)))
    assert solver.calls[-1].steadiness.most == 5


def test_todays_routes_follow_into_a_variant_that_can_drive_them(tmp_path):
    work = library_at(tmp_path).create(tiny(vehicles=(*tiny().vehicles, Vehicle("T3", "A", 50, 9))))
    upload_today(solved(work.current), b"vehicle,id\nT3,1\nT3,2\n", "monday.csv")
    assert todays_plan(tried(work, changes.TrafficChanged(100))).lateness == 9
    assert todays_plan(tried(work, changes.VehiclesOut(("T3",)))) is None
