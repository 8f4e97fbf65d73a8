from dataclasses import replace
from threading import Event

import highspy
import pytest

from emvrp_core.model.errors import InputError
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.instance import Customer, Depot, Vehicle
from emvrp_core.model.legs import matrices
from emvrp_core.solvers import dispatch
from emvrp_core.solvers.milp import highs, solver
from emvrp_core.solvers.milp.arcs import ArcSet
from emvrp_core.solvers.milp.model import Model
from emvrp_core.solvers.milp.scaling import Units
from emvrp_core.solvers.settings import Settings
from tests.support.awkward import awkward_instance, true_front
from tests.support.brute_force import brute_force_front, same_points
from tests.support.instances import PLUS_FIELDS, random_instance, tiny


def milp(instance, **settings):
    return dispatch.solve(instance, Settings("milp", **settings))


@pytest.mark.parametrize("seed", range(16))
def test_it_agrees_with_brute_force_and_with_exact(seed):
    instance = awkward_instance(seed, 4)
    expected = true_front(instance)
    for method in ("milp", "exact"):
        if not expected:
            with pytest.raises(InputError, match="method search"):
                dispatch.solve(instance, Settings(method))
            continue
        front = dispatch.solve(instance, Settings(method))
        assert front.proven and same_points(front.points, expected)
        assert not any(evaluate(instance, plan).violations for plan in front.plans)


def test_weightless_stops_at_one_spot_form_no_circle_of_their_own():
    stops = [Customer(id, 0, 30) for id in "abc"]
    front = milp(tiny(customers=stops, vehicles=[Vehicle("T", "A", 1, 2, end_depot="A")]))
    assert front.proven and front.points == [(120, 0)]
    assert front.settings["solves"] == 1


def test_plans_a_ten_thousandth_apart_in_lateness_are_told_apart():
    stops = Customer("1", 1, 0, quantity=5, latest=4.9999), Customer("2", 3, 0, latest=9)
    instance = tiny(customers=stops, vehicles=[Vehicle("T", "A", 9, 1, end_depot="A")])
    assert same_points(milp(instance).points, [(11, 0.0001), (31, 0)])


def test_a_capacity_that_stands_for_no_limit_does_no_harm():
    instance = tiny(vehicles=[Vehicle("T", "A", 1e15, 100)])
    front = milp(instance)
    assert front.proven and same_points(front.points, brute_force_front(instance))


def test_a_huge_number_for_a_closed_road_gives_plans_but_no_proof():
    distances = matrices(tiny())[0]
    distances[2, 3] = 1e9
    assert not milp(tiny(distances=distances)).proven
    assert dispatch.solve(tiny(distances=distances), Settings("exact")).proven


@pytest.mark.parametrize("method", ["milp", "exact"])
def test_large_clocks_do_not_cut_off_the_best_plan(method):
    now = 1.7e9
    instance = tiny(
        depots=[Depot("A", 6, 1), Depot("B", 2, 3)],
        customers=[Customer("1", 2, 0, 2, now, now, service=2, priority=0)],
        vehicles=[
            Vehicle("T1", "B", 14, 0, now, end_depot="A"),
            Vehicle("T2", "B", 9, 5, now),
            Vehicle("T3", "A", 12, 0, now),
        ],
    )
    front = dispatch.solve(instance, Settings(method))
    assert front.proven and front.points == [(6, 0)]


def test_the_bypass_takes_one_solve_a_plan_and_a_coarse_step_fewer():
    instance = random_instance(3, 5, 1, 1)
    expected, fine = brute_force_front(instance), milp(instance)
    assert len(expected) > 3 and same_points(fine.points, expected)
    assert fine.settings["solves"] <= len(expected) + 2
    coarse = milp(instance, options={"step": expected[0][1]})
    assert not coarse.proven and coarse.settings["solves"] == 3
    assert same_points([coarse.points[0], coarse.points[-1]], [expected[0], expected[-1]])


def test_a_solve_that_runs_out_of_time_proves_nothing():
    front = milp(random_instance(1, 14), iterations=2, options={"time_per_solve": 0.01})
    assert front.plans and not front.proven


def test_a_solve_that_runs_out_of_time_is_not_finished_whatever_pulp_says():
    model = Model(ArcSet(random_instance(1, 14)), Units())
    model.problem += model.cost
    assert not highs.minimise(model.problem, model.drives, 0.05, lambda: True).finished


def test_progress_and_stop_reach_inside_a_long_solve():
    instance, stop, messages = random_instance(1, 22, 2, 3), Event(), []

    def report(progress):
        messages.append(progress.message)
        if messages.count("Proving the front: solve 1") == 2:
            stop.set()

    front = dispatch.solve(instance, Settings("milp"), report, stop)
    assert not front.proven and front.settings["solves"] <= 1
    assert not any(evaluate(instance, plan).violations for plan in front.plans)


def test_valid_plans_of_an_earlier_front_are_kept():
    instance = random_instance(3, 6)
    earlier = dispatch.solve(instance, Settings("exact"))
    assert milp(instance, start=earlier, time_limit=0.001).points == earlier.points


def test_an_unknown_option_is_refused():
    with pytest.raises(InputError, match="step, time_per_solve"):
        milp(tiny(), options={"steps": 1})


@pytest.mark.parametrize("suffix", [".lp", ".MPS"])
def test_the_written_model_gives_the_least_energy(suffix, tmp_path):
    instance = random_instance(2, 4, plus=PLUS_FIELDS, asymmetric=True)
    path = tmp_path / f"model{suffix.lower()}"
    path.write_text(solver.model_text(instance, suffix))
    reader = highspy.Highs()
    reader.silent()
    reader.readModel(str(path))
    reader.run()
    assert reader.getObjectiveValue() == pytest.approx(brute_force_front(instance)[0][0])


def test_a_model_is_refused_in_another_format_or_when_huge():
    with pytest.raises(InputError, match=r"\.lp or \.mps"):
        solver.model_text(tiny(), ".txt")
    crowd = [replace(tiny().customers[0], id=str(n)) for n in range(1000)]
    with pytest.raises(InputError, match="arcs, and the limit is"):
        solver.model_text(tiny(customers=crowd), ".lp")
