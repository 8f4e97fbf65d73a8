import random
from dataclasses import replace
from itertools import product

import pytest

from emvrp_core.analysis.changes import StopAdded
from emvrp_core.analysis.moves import vehicle_of
from emvrp_core.analysis.open_route import timed
from emvrp_core.analysis.replan.best_places import best_places
from emvrp_core.analysis.replan.events import Events
from emvrp_core.analysis.replan.record import as_dispatched
from emvrp_core.analysis.replan.replanning import replan
from emvrp_core.analysis.replan.situation import situation_at
from emvrp_core.analysis.steadiness import moved_stops
from emvrp_core.model.evaluator import evaluate, score_plans
from emvrp_core.model.instance import Customer
from emvrp_core.model.plan import Reload
from tests.support.replans import briefly, check_replan, happen, seeded_day
from tests.support.shared import refereed_points


@pytest.mark.parametrize("seed", range(40))
def test_a_replan_and_a_replan_of_that_keep_the_past_the_loads_and_every_rule(seed):
    (day, routes), rng, earlier = seeded_day(seed), random.Random(seed), Events(0.0)
    for _ in range(2):
        instance, dispatched, events = happen(rng, day, routes, earlier.now, earlier.out)
        events = replace(events, left_out=earlier.left_out)
        front = replan(situation_at(instance, dispatched, events), briefly)
        for plan in front.plans:
            check_replan(day, routes, instance, events, plan)
        broken = evaluate(instance, front.plans[0], unserved=instance.customer_index).breaches
        if broken:  # only a delay can make a rule impossible to keep
            assert {breach.vehicle for breach in broken} <= events.behind.keys()
            return
        assert refereed_points(instance, front)
        day, routes = instance, rng.choice(front.plans).routes
        earlier = replace(events, left_out={stop.id: stop.reason for stop in front.unserved})


def with_new_order(seed, stops, **load):
    day, routes = seeded_day(seed, stops)
    order = Customer("new", service=5, **load)
    instance = StopAdded(order, day.customers[seed]).apply(day).instance
    return day, routes, situation_at(instance, as_dispatched(day, routes), Events(520.0))


@pytest.mark.parametrize("seed", range(4))
def test_one_new_order_moves_a_handful_at_most_even_from_a_poor_plan(seed):
    _, routes, situation = with_new_order(seed, 40, quantity=1)
    front = replan(situation, briefly)
    assert not front.unserved
    assert max(moved_stops(vehicle_of(routes), plan.routes) for plan in front.plans) <= 5


@pytest.mark.parametrize(("seed", "load"), [*product(range(8), ["quantity", "delivery"])])
def test_the_best_places_are_the_best_of_all_that_keep_the_rules_and_the_past(seed, load):
    day, routes, situation = with_new_order(seed, 16, **{load: 5})
    instance, prices = situation.instance, []
    (before,) = score_plans(instance, [situation.routes])
    for id, open in situation.open_routes.items():
        reloads = [Reload(depot) for depot in instance.vehicle(id).reload_depots]
        tries = [(at, ("new",)) for at in range(len(open.rest) + 1)]
        ends = [at for at, call in enumerate((*open.rest, None)) if not isinstance(call, str)]
        tries += [
            (at, (r, "new")) for at in ends for r in reloads if at or open.loaded_at is not None
        ]
        tries += [(0, ("new", r)) for r in reloads if open.loaded_at is None and open.rest]
        for at, added in tries:
            route, broken = timed(instance, open, (*open.rest[:at], *added, *open.rest[at:]))
            others = [other for other in situation.routes if other.vehicle != id]
            (plan,) = score_plans(instance, [[*others, route]])
            if not broken and keeps_the_past(day, routes, situation, plan):
                prices.append((round(plan.lateness - before.lateness, 6), plan.cost - before.cost))
    found = [
        figure for place in best_places(situation, "new") for figure in (place.lateness, place.cost)
    ]
    assert found == pytest.approx(
        [figure for price in sorted(prices)[:3] for figure in price], abs=1e-5
    )


def keeps_the_past(day, routes, situation, plan):
    try:
        check_replan(day, routes, situation.instance, situation.events, plan)
    except AssertionError:
        return False
    return True
