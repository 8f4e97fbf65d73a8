import json
from dataclasses import replace
from pathlib import Path

import pytest

from emvrp_core.analysis.moves import move_stop
from emvrp_core.analysis.replan.events import Events
from emvrp_core.model.errors import InputError
from emvrp_core.model.plan import Route, WaitUntil
from emvrp_core.solvers.settings import Fairness, Locks, Steadiness
from emvrp_core.workspace.planning import adjusting
from emvrp_core.workspace.planning.driven import driven_in
from emvrp_core.workspace.planning.saved_routes import saved_locks
from emvrp_core.workspace.planning.today import Today, saved_today
from emvrp_core.workspace.planning.wishes import STEADINESS, run_conditions
from tests.support.instances import tiny
from tests.support.workspaces import (
    ONE_TRUCK,
    PATIENCE,
    TWO_TRUCKS,
    HeldSolver,
    library_at,
    solved,
)

FIXTURES = Path(__file__).parents[1] / "fixtures"
VALUES_V1 = json.loads((FIXTURES / "values-v1.json").read_text("utf-8"))
REVERSED = (Route("T1", ("2", "1"), "A"),)


@pytest.fixture
def solver():
    solver = HeldSolver()
    solver.let_go.set()
    return solver


@pytest.fixture
def scenario(tmp_path, solver):
    scenario = solved(library_at(tmp_path, solver).create(tiny()).current)
    scenario.choose(0)
    return scenario


def move(scenario, stop, vehicle, position=None):
    routes = move_stop(scenario.instance, scenario.chosen.plan.routes, stop, vehicle, position)
    adjusting.move(scenario, stop, routes)


def actions(scenario):
    return [step.action for step in adjusting.steps(scenario)[1:]]


def test_moves_and_locks_are_undone_in_turn_also_after_a_restart(scenario, tmp_path):
    adjusting.set_locks(scenario, Locks({"2": "T1"}), "Locked")
    move(scenario, "2", "T1", 0)
    move(scenario, "2", "T2")
    scenario = library_at(tmp_path).open(scenario.owner.id).current
    assert actions(scenario) == ["Locked", "Moved 2 to T1", "Moved 2 to T2"]
    assert adjusting.starting_plan(scenario).routes == ONE_TRUCK
    states = []
    for _ in range(5):
        states.append((scenario.chosen.plan.routes, saved_locks(scenario).stops))
        adjusting.undo(scenario)
    assert states == [
        (TWO_TRUCKS, {"2": "T2"}),
        (REVERSED, {"2": "T1"}),
        (ONE_TRUCK, {"2": "T1"}),
        (ONE_TRUCK, {}),
        (ONE_TRUCK, {}),
    ]
    assert scenario.chosen.index == 0


def test_an_adjusted_plan_comes_back_after_a_click_on_another(scenario):
    move(scenario, "2", "T1", 0)
    scenario.choose(1)
    assert adjusting.starting_plan(scenario).routes == TWO_TRUCKS
    adjusting.undo(scenario)
    assert scenario.chosen.plan.routes == REVERSED


def test_an_adjusted_plan_comes_back_after_an_edit_without_what_is_gone(scenario):
    adjusting.set_locks(scenario, Locks({"2": "T1"}), "Locked")
    move(scenario, "2", "T1", 0)
    scenario.replace_instance(tiny(customers=tiny().customers[:1]))
    scenario.adjust([Route("T2", ("1",), "A")])
    adjusting.undo(scenario)
    assert scenario.chosen.plan.routes == (Route("T1", ("1",), "A"),)
    assert actions(scenario) == ["Locked", "Moved 2 to T1"]
    assert not saved_locks(scenario)


def test_a_long_history_keeps_the_plan_it_started_from(scenario, monkeypatch):
    monkeypatch.setattr(adjusting, "STEPS_KEPT", 3)
    for stop, vehicle in [("2", "T2"), ("1", "T2"), ("2", "T1"), ("2", "T2")]:
        move(scenario, stop, vehicle)
    assert actions(scenario) == ["Moved 2 to T1", "Moved 2 to T2"]
    assert adjusting.starting_plan(scenario).routes == ONE_TRUCK


def test_reoptimising_starts_from_the_adjusted_plan_and_can_be_undone(scenario, solver):
    move(scenario, "2", "T1", 0)
    adjusting.set_locks(scenario, Locks({"1": "T1"}), "Locked")
    unlocked = scenario.front
    adjusting.reoptimise(scenario)
    assert scenario.wait(PATIENCE)
    adjusting.finish_reoptimising(scenario)
    assert solver.calls[-1].locks == Locks({"1": "T1"})
    assert solver.calls[-1].start.plans[0].routes == REVERSED
    assert (scenario.chosen.plan.routes, actions(scenario)[-1]) == (
        TWO_TRUCKS,
        "Re-optimised the rest",
    )
    assert scenario.front is not unlocked
    adjusting.undo(scenario)
    assert scenario.chosen.plan.routes == REVERSED
    assert scenario.front is unlocked


def test_reoptimising_ends_the_same_when_the_work_is_reopened_meanwhile(scenario, tmp_path):
    scenario.choose(1)
    move(scenario, "1", "T2", 0)
    unlocked = scenario.results[0].id
    adjusting.set_locks(scenario, Locks({"2": "T2"}), "Locked")
    adjusting.reoptimise(scenario)
    assert scenario.wait(PATIENCE)
    reopened = library_at(tmp_path).open(scenario.owner.id).current
    adjusting.finish_reoptimising(reopened)
    assert actions(reopened)[-1] == "Re-optimised the rest"
    adjusting.undo(reopened)
    assert reopened.results[0].id == unlocked


def test_an_adjusted_plan_returns_when_an_edit_is_reverted_after_reopening(scenario, tmp_path):
    move(scenario, "2", "T1", 0)
    scenario.replace_instance(tiny(speed=2))
    reopened = library_at(tmp_path).open(scenario.owner.id).current
    reopened.replace_instance(tiny())
    assert reopened.chosen.plan.routes == REVERSED


def test_reoptimising_puts_a_price_on_moving_stops_unless_it_is_to_be_free(scenario, solver):
    adjusting.reoptimise(scenario)
    assert scenario.wait(PATIENCE)
    assert solver.calls[-1].steadiness == Steadiness({"1": "T1", "2": "T1"}, 1330 / 2 / 2)
    scenario.put(STEADINESS, "free")
    adjusting.reoptimise(scenario)
    assert scenario.wait(PATIENCE)
    assert solver.calls[-1].steadiness is None


def test_a_plan_chosen_after_reoptimising_is_left_chosen(scenario):
    adjusting.reoptimise(scenario)
    assert scenario.wait(PATIENCE)
    scenario.choose(1)
    adjusting.finish_reoptimising(scenario)
    assert scenario.chosen.index == 1


def test_a_locked_route_that_breaks_a_rule_is_refused(scenario):
    adjusting.set_locks(scenario, Locks(routes=(replace(ONE_TRUCK[0], vehicle="T2"),)), "Locked")
    with pytest.raises(InputError, match="T2 is overloaded"):
        adjusting.reoptimise(scenario)


def test_values_of_version_1_open(scenario):
    scenario.adjust(REVERSED)
    for key, value in VALUES_V1.items():
        scenario.put(key, value)
    assert saved_locks(scenario) == Locks({"1": "T1"}, REVERSED)
    assert actions(scenario) == ["Moved 2 to T1"]
    assert adjusting.starting_plan(scenario).routes == ONE_TRUCK
    assert saved_today(scenario) == Today("monday.csv", ONE_TRUCK, ("A note.",), ("A fault.",))


def test_values_of_version_2_open(scenario):
    values = json.loads((FIXTURES / "values-v2.json").read_text("utf-8"))
    for key, value in values["scenario"].items():
        scenario.put(key, value)
    scenario.owner.put("driven", values["work"]["driven"] | {"scenario": scenario.id})
    waiting = Route.of("T1", ["2", WaitUntil(20), "1"], "A", 1.5)
    assert saved_locks(scenario) == Locks({"1": "T1"}, (waiting,))
    assert actions(scenario)[0] == "Moved 2 to T1"
    assert saved_today(scenario).routes == (waiting,)
    assert run_conditions(scenario)["fairness"] == Fairness("stops", 1, "all")
    assert run_conditions(scenario)["steadiness"] == Steadiness({"1": "T1", "2": "T1"}, 332.5, 5)
    driven = driven_in(scenario)
    assert (driven.routes, driven.previous.routes) == ((waiting,), ONE_TRUCK)
    assert driven.events == Events(12, {"T1": 5}, out=("T2",))


@pytest.mark.parametrize("key", VALUES_V1)
def test_damaged_or_newer_values_count_as_absent(scenario, key):
    good = VALUES_V1[key]
    for damaged in [7, [], {"version": 1}, good | {"version": 3}, good | {"routes": [[1]]}]:
        scenario.put(key, damaged)
        assert (saved_locks(scenario), actions(scenario)) == (Locks(), [])
        assert saved_today(scenario) is None
