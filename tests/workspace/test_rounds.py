"""What a new run, or an edit, does to the plans that are there."""

from dataclasses import replace

import pytest

from emvrp_core.model.errors import InputError
from emvrp_core.model.front import Unserved
from emvrp_core.model.parts import Fuel
from emvrp_core.model.plan import Route
from emvrp_core.solvers.contract import Progress, make_front
from emvrp_core.solvers.settings import Fairness, Locks, Settings
from tests.support.instances import tiny
from tests.support.workspaces import ONE_TRUCK, PATIENCE, TWO_TRUCKS, contents, library_at

POOR = (Route("T1", ("1", "2"), "A"),)  # as late as ONE_TRUCK, and a longer way home
BOTH = [(1330, 3), (1350, 0)]


@pytest.fixture
def run(tmp_path):
    """`run(plans, ...)` is a run of these settings that finds just these plans."""
    finds = {}

    def solve(instance, settings, report, stop):
        front = make_front(
            instance, settings, finds["plans"], seconds=1, unserved=finds["unserved"]
        )
        front = replace(front, proven=finds["proven"])
        report(Progress(0.5, "Searching", front))
        if finds["fails"]:
            raise InputError("It broke.")
        return front

    def start(plans, method="search", unserved=(), fails=False, proven=False, **settings):
        finds.update(plans=plans, unserved=unserved, fails=fails, proven=proven)
        assert scenario.start(Settings(method, **settings)) and scenario.wait(PATIENCE)
        assert contents(library_at(tmp_path).open(scenario.owner.id)) == contents(scenario.owner)
        return scenario

    scenario = library_at(tmp_path, solve).create(tiny()).current
    return start


@pytest.mark.parametrize(
    "weak",
    [
        {"plans": [POOR]},
        {"plans": [POOR], "method": "h1"},
        {"plans": [POOR], "fails": True},
        {"plans": [TWO_TRUCKS[1:]], "unserved": [Unserved("1", "No time to place it.")]},
    ],
)
def test_a_weak_or_failed_run_displaces_nothing(run, weak):
    before = run([ONE_TRUCK, TWO_TRUCKS]).chosen.plan
    for _ in range(6):
        scenario = run(**weak)
        assert (scenario.front.points, scenario.chosen.plan) == (BOTH, before)
        assert len(scenario.fronts) <= 2


def test_searches_add_up_to_one_front_beside_the_papers_methods(run):
    run([POOR], "h1", options={"population": 40})
    run([ONE_TRUCK], "auto")
    scenario = run([TWO_TRUCKS], seed=5)
    assert [each.method for each in scenario.shown_runs] == ["h1", "search"]
    assert [each.parameters for each in scenario.shown_runs] == [
        {"seed": 0, "population": 40},
        {"seed": 5},
    ]
    assert scenario.fronts[1].points == BOTH


def test_a_tuned_run_replaces_the_last_of_its_method_unless_that_had_a_better_plan(run):
    run([POOR], "h1")
    assert len(run([ONE_TRUCK], "h1").fronts) == 1
    assert [front.plans[0].routes for front in run([POOR], "h1").fronts] == [POOR, ONE_TRUCK]


def test_a_search_for_fewer_vehicles_keeps_its_dearer_plans(run):
    run([TWO_TRUCKS])
    fronts = run([POOR], max_vehicles=1).fronts
    assert [front.plans[0].routes for front in fronts] == [TWO_TRUCKS, POOR]


@pytest.mark.parametrize("new", [{"locks": Locks({"2": "T1"})}, {"fairness": Fairness("stops", 0)}])
def test_plans_that_never_had_to_keep_a_new_constraint_give_way(run, new):
    run([TWO_TRUCKS]).choose(0)
    assert run([ONE_TRUCK], **new).chosen.plan.routes == ONE_TRUCK
    assert run([POOR], **new).front.points == BOTH[:1]


def test_earlier_plans_that_keep_new_locks_stay(run):
    run([ONE_TRUCK, TWO_TRUCKS])
    assert run([POOR], locks=Locks({"2": "T1"})).front.points == BOTH[:1]


@pytest.mark.parametrize("limit", [{"locks": Locks({"2": "T1"})}, {"max_vehicles": 1}])
def test_a_proof_under_a_limit_hides_no_plan_that_is_found_without_it(run, limit):
    run([ONE_TRUCK], proven=True, **limit)
    front = run([TWO_TRUCKS]).front
    assert (front.points, front.proven) == (BOTH, False)


def test_a_proof_outlasts_a_weaker_search(run):
    run([ONE_TRUCK, TWO_TRUCKS], "auto", proven=True)
    assert [(front.points, front.proven) for front in run([POOR]).fronts] == [(BOTH, True)]


def test_a_plan_picked_by_hand_stays_until_another_beats_it(run):
    scenario = run([TWO_TRUCKS])
    scenario.adjust(ONE_TRUCK)
    assert run([POOR], "h1").chosen.adjusted
    assert run([TWO_TRUCKS]).chosen.plan.routes == ONE_TRUCK
    scenario.adjust(POOR)
    assert (run([ONE_TRUCK]).chosen.plan.routes, scenario.picked_by_hand) == (ONE_TRUCK, True)
    scenario.put("rule", "least-late")
    scenario.choose_by_rule()
    assert run([ONE_TRUCK]).chosen.plan.routes == TWO_TRUCKS


def test_ids_and_an_adjusted_plan_of_earlier_data_are_saved(run, tmp_path):
    scenario = run([ONE_TRUCK])
    scenario.adjust(POOR)
    scenario.replace_instance(tiny(speed=2))
    library_at(tmp_path).open(scenario.owner.id).rename("Saved again while it is stale")
    reopened = library_at(tmp_path).open(scenario.owner.id).current
    reopened.replace_instance(tiny())
    assert (reopened.chosen.plan.routes, reopened.chosen.adjusted) == (POOR, True)
    assert reopened.results[0].id == scenario.rounds[0].id
    assert reopened.runs[0].id == scenario.rounds[0].runs[0].id


def fuelled(objective, co2=2.5, price=1.5, use=10, wage=20):
    figures = {"fuel": "diesel", "use_empty": use, "use_full": 30, "cost_per_hour": wage}
    fleet = [replace(vehicle, **figures) for vehicle in tiny().vehicles]
    return tiny(vehicles=fleet, fuels={"diesel": Fuel("litres", co2, price)}, objective=objective)


@pytest.mark.parametrize(
    ("objective", "counted"),
    [("energy", ""), ("distance", ""), ("co2", "co2 use"), ("money", "price use wage")],
)
@pytest.mark.parametrize("figure", ["co2", "price", "use", "wage"])
def test_only_a_figure_that_the_objective_counts_outdates_the_plans(
    run, objective, counted, figure
):
    scenario = run([ONE_TRUCK])
    scenario.replace_instance(fuelled(objective))
    run([ONE_TRUCK]).adjust(POOR)
    scenario.replace_instance(edited := fuelled(objective, **{figure: 7}))
    assert scenario.stale == (figure in counted.split())
    if not scenario.stale:
        assert scenario.front.instance_fingerprint == edited.fingerprint
        assert scenario.chosen.plan.routes == POOR
