"""Each method either honours a rule, and then agrees with the truth, or refuses it by name."""

import random
from dataclasses import replace
from threading import Event

import numpy as np
import pytest

from emvrp_core import InputError, Vehicle, evaluate
from emvrp_core.model.fields import FIELDS, fields_in_use
from emvrp_core.solvers import abilities, dispatch
from emvrp_core.solvers.abilities import ABILITIES, unhonoured
from emvrp_core.solvers.exact.effort import Effort
from emvrp_core.solvers.exact.proof import prove
from emvrp_core.solvers.milp.solver import model_text
from emvrp_core.solvers.nsga2.chromosome import decode, length_of, tables_of
from emvrp_core.solvers.nsga2.fitness import PENALTY, fitness, fitness_data
from emvrp_core.solvers.nsga2.sampling import scatter_customers
from emvrp_core.solvers.paper_version import dropped_for_paper, paper_version
from emvrp_core.solvers.settings import Fairness, Settings, Steadiness
from tests.support.brute_force import same_points
from tests.support.exhaustive.fronts import true_front
from tests.support.instances import tiny
from tests.support.shared import refereed_points
from tests.support.small_days import OBJECTIVES, RULES, instance_of, small_day

SPECIALISED = ("exact", "milp", "h1", "h2")


def rules_of(method):
    return [r for r in RULES if not unhonoured(method, instance_of(small_day(0, [r])))]


def honoured_day(method, seed, stops):
    """Each rule alone, then mixes; with each objective in turn."""
    rules, rng = rules_of(method), random.Random(seed)
    chosen = rules[seed : seed + 1] or rng.sample(rules, rng.randint(2, 6))
    day = small_day(seed, chosen, stops, OBJECTIVES[seed % 4], vehicles=1 + (seed % 5 > 0))
    for vehicle in day["vehicles"] if day.get("objective") == "money" else ():
        vehicle["cost_per_hour"] = 0
    return day


def true_points(day):
    return [best[:2] for best in true_front(day)]


@pytest.mark.parametrize("seed", range(48))
def test_the_labelling_proves_the_true_front(seed):
    day = honoured_day("exact", seed, 5)
    instance, plans = instance_of(day), ()
    for _ in ("from nothing", "from half of it"):
        proof = prove(instance, plans[::2], Effort(Event(), 10**6), 1, lambda proof: True)
        plans = proof.plans
        assert proof.complete
        assert same_points([(plan.cost, plan.lateness) for plan in plans], true_points(day))
        assert not any(evaluate(instance, plan).violations for plan in plans)


@pytest.mark.parametrize("seed", range(16))
def test_the_milp_proves_the_true_front(seed):
    day = honoured_day("milp", seed, 3)
    instance = instance_of(day)
    if expected := true_points(day):
        front = dispatch.solve(instance, Settings("milp"))
        assert front.proven and same_points(refereed_points(instance, front), expected)
    else:
        with pytest.raises(InputError, match="method search"):
            dispatch.solve(instance, Settings("milp"))


@pytest.mark.parametrize("seed", range(16))
def test_the_papers_fitness_scores_as_the_evaluator_does(seed):
    instance = instance_of(honoured_day("h1", seed, 5))
    rows = np.empty((20, length_of(instance)), np.int32)
    scatter_customers(np.random.default_rng(seed), tables_of(instance), rows)
    for row, costs in zip(rows, fitness(fitness_data(instance), rows), strict=True):
        truth = evaluate(instance, decode(instance, row))
        assert (costs >= PENALTY).all() == bool(truth.violations)
        assert truth.violations or costs == pytest.approx([truth.cost, truth.lateness])


@pytest.mark.parametrize("method", SPECIALISED)
def test_other_rules_are_refused_by_name(method):
    refused = set(RULES) - set(rules_of(method))
    assert {"reloads", "window_break", "pairs"} <= refused
    for rule in refused:
        instance = instance_of(small_day(0, [rule]))
        names = "|".join(field.rule for field in fields_in_use(instance) if field.rule)
        with pytest.raises(InputError, match=f"{method} does not honour.*({names}).*search"):
            dispatch.solve(instance, Settings(method))


@pytest.mark.parametrize("method", SPECIALISED)
@pytest.mark.parametrize(
    ("asked", "name"),
    [
        ({"fairness": Fairness(spread=30)}, "fair loads"),
        ({"steadiness": Steadiness({}, 1)}, "steady routes"),
        ({"on_time_first": True}, "on time first"),
        ({"max_vehicles": 1}, "number of vehicles"),
    ],
)
def test_other_settings_are_refused_by_name(method, asked, name):
    with pytest.raises(InputError, match=name):
        dispatch.solve(tiny(), Settings(method, **asked))


def test_hourly_pay_is_refused_only_where_it_is_the_objective():
    instance = tiny(vehicles=[Vehicle("T", "A", 99, 1, cost_per_hour=20)])
    assert unhonoured("exact", instance) == []
    assert unhonoured("exact", replace(instance, objective="money")) == ["costs per hour"]


def test_the_written_model_and_auto_refuse_too(monkeypatch):
    instance = instance_of(small_day(0, ["window_break"]))
    with pytest.raises(InputError, match="written model does not honour breaks"):
        model_text(instance, ".lp")
    assert not dispatch.solve(instance, Settings(iterations=50)).proven
    ignorant = ABILITIES["search"]._replace(rules=frozenset())
    monkeypatch.setattr(abilities, "ABILITIES", dict.fromkeys(ABILITIES, ignorant))
    with pytest.raises(InputError, match=r"auto does not honour breaks\. No method does"):
        dispatch.solve(instance, Settings())


def test_every_field_that_changes_a_plan_is_a_rule_or_serves_one():
    new = [f for own in FIELDS.values() for f in own.values() if f.version > 1 and f.affects_cost]
    assert ABILITIES["search"].rules == {field.name for field in new if field.rule} - {"objective"}
    assert {field.name for field in new if not field.rule} == {
        *("service", "max_trips", "capacities", "skills", "profiles", "fuels", "fuel"),
        *("use_empty", "use_full", "fixed_cost", "cost_per_km", "cost_per_hour"),
    }


@pytest.mark.parametrize("seed", range(6))
def test_the_heuristics_run_on_the_papers_version_of_any_day(seed):
    instance = instance_of(small_day(seed, RULES, 12, OBJECTIVES[seed % 4]))
    plain = paper_version(instance)
    assert {"skills", "breaks", "reloads"} <= set(dropped_for_paper(instance))
    assert paper_version(plain) is plain and not dropped_for_paper(plain)
    assert (plain.objective, plain.customer_index) == (instance.objective, instance.customer_index)
    settings = Settings(f"h{1 + seed % 2}", iterations=2, options={"population": 60})
    assert refereed_points(plain, dispatch.solve(plain, settings))
