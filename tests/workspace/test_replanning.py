import time
from dataclasses import replace

import pytest

from emvrp_core.analysis.changes import DemandChanged, StopAdded
from emvrp_core.analysis.moves import move_stop
from emvrp_core.analysis.replan.best_places import best_places
from emvrp_core.analysis.replan.events import Events
from emvrp_core.analysis.variants import make_variant
from emvrp_core.model.errors import InputError
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.instance import Customer
from emvrp_core.solvers.settings import Fairness, Settings
from emvrp_core.workspace.planning import adjusting, driven, replanning, yardsticks
from emvrp_core.workspace.planning.variants import try_variant
from emvrp_core.workspace.planning.wishes import FAIRNESS, run_conditions
from tests.support.replans import LINE_ROUTE, briefly, line
from tests.support.workspaces import PATIENCE, library_at

COMPILING = 600


def library(home):
    return library_at(home, lambda instance, settings, *_: briefly(instance, settings))


@pytest.fixture
def scenario(tmp_path):
    scenario = library(tmp_path).create(line("quantity", spare=True)).current
    scenario.adjust([LINE_ROUTE])
    replanning.drive_chosen(scenario)
    return scenario


def reopened(scenario, home):
    return library(home).open(scenario.owner.id).scenarios[0]


def test_todays_plan_survives_a_search_a_variant_and_a_restart(scenario, tmp_path):
    assert scenario.start(Settings("search")) and scenario.wait(COMPILING)
    variant = try_variant(
        scenario.owner, scenario, make_variant(scenario.instance, [DemandChanged(5)]), "More"
    )
    assert variant.wait(PATIENCE)
    assert driven.driven_routes(reopened(scenario, tmp_path)) == [LINE_ROUTE]
    assert driven.driven_in(variant) is None
    assert driven.edition_title(variant, variant.chosen.plan) == "Variant: More"


def test_after_an_edit_todays_plan_is_shown_with_the_rule_that_it_now_breaks(scenario):
    scenario.replace_instance(line("quantity", spare=True, edit={"a": {"quantity": 35}}))
    assert scenario.chosen is None
    driven.show_driven_again(scenario)
    assert driven.edition_title(scenario, scenario.chosen.plan) == "Today's plan"
    assert "overloaded by 5" in evaluate(scenario.instance, scenario.chosen.plan).violations[0]


def test_a_replan_is_a_proposal_until_it_is_driven_and_can_be_taken_back(scenario, tmp_path):
    replanning.enter(scenario, Events(20, out=("V",)))
    replanning.replan_now(scenario)
    scenario = reopened(scenario, tmp_path)
    proposed = replanning.proposal(scenario).plan.routes
    assert [(r.vehicle, set(r.stops)) for r in proposed] == [("V", {"a"}), ("W", {"b", "c"})]
    assert driven.driven_routes(scenario) == [LINE_ROUTE]
    replanning.drive_chosen(scenario)
    assert (replanning.proposal(scenario), driven.driven_routes(scenario)) == (None, [*proposed])
    assert replanning.situation_of(scenario).vehicles["V"].state == "out"
    with pytest.raises(InputError, match="before the last replan"):
        replanning.enter(scenario, Events(10))
    driven.take_back(scenario)
    assert driven.driven_routes(scenario) == [LINE_ROUTE]


def test_a_proposal_lapses_when_it_is_declined_or_more_happens(scenario):
    for lapse in (replanning.decline, lambda each: replanning.enter(each, Events(25))):
        replanning.enter(scenario, Events(20, behind={"V": 5}))
        replanning.replan_now(scenario)
        assert replanning.proposal(scenario)
        lapse(scenario)
        assert replanning.proposal(scenario) is None


def test_a_delay_counts_once_however_often_the_day_is_replanned(scenario):
    replanning.enter(scenario, Events(20, behind={"V": 30}))
    for _ in range(2):
        replanning.replan_now(scenario)
        replanning.drive_chosen(scenario)
    assert driven.driven_in(scenario).plan.arrivals["b"] == 55


def test_a_new_order_goes_to_the_place_picked_and_adjusting_then_keeps_the_past(scenario):
    replanning.enter(scenario, Events(20))
    order = StopAdded(Customer("new", 25, 0, quantity=1))
    scenario.replace_instance(order.apply(scenario.instance).instance)
    best, *_ = best_places(replanning.situation_of(scenario), "new")
    replanning.drive_without_replan(scenario, [best.route])
    assert [route.stops for route in driven.driven_routes(scenario)] == [("a", "b", "c", "new")]
    now = replanning.under_way(scenario)
    moved = move_stop(scenario.instance, now.routes, "c", "W", None, now.open_routes)
    assert moved[1].departure == 20
    adjusting.move(scenario, "c", moved)
    adjusting.reoptimise(scenario)
    adjusting.finish_reoptimising(scenario)
    assert scenario.chosen.plan.routes[0].stops[:2] == ("a", "b")


def test_events_of_stops_and_vehicles_that_were_deleted_are_passed_over(scenario):
    replanning.enter(scenario, Events(20, out=("W",), cancelled=("c",)))
    day = line("quantity")
    scenario.replace_instance(replace(day, customers=day.customers[:2]))
    assert replanning.situation_of(scenario).routes[0].stops == ("a", "b")


def test_the_price_of_fair_loads_is_worked_out_once_and_kept(scenario, tmp_path):
    FAIRNESS.put(scenario, Fairness("stops", 1, "all"))
    assert scenario.start(Settings("search", **run_conditions(scenario))) and scenario.wait(
        COMPILING
    )
    assert sorted(len(route.stops) for route in scenario.front.plans[0].routes) == [1, 2]
    assert yardsticks.was_fair(scenario)
    deadline = time.monotonic() + PATIENCE
    while not (free := yardsticks.without_fairness(scenario)) and time.monotonic() < deadline:
        time.sleep(0.02)
    # One vehicle drives out empty and collects on its way back.
    assert free.plans[0].cost == 60 * 100 + 10 * (10 + 20 + 30)
    assert yardsticks.without_fairness(reopened(scenario, tmp_path)) == free
