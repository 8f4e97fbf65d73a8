"""A solution of the search to try single moves on, and the days to try them on."""

from dataclasses import replace

import pytest

from emvrp_core import evaluate
from emvrp_core.model.ends import completed
from emvrp_core.model.evaluator import judge_routes
from emvrp_core.model.plan import Route
from emvrp_core.solvers.search.coverage.serving import fill
from emvrp_core.solvers.search.operators.reloads import settle
from emvrp_core.solvers.search.setup.build import build_problem
from emvrp_core.solvers.search.setup.routes import TourCodec
from emvrp_core.solvers.search.setup.scope import Scope
from emvrp_core.solvers.search.state.costs import feasible, totals
from emvrp_core.solvers.search.state.giant_tour import empty_tour, load, save
from emvrp_core.solvers.search.state.rng import new_rng
from emvrp_core.solvers.search.state.solution import keep, new_solution, unassign
from emvrp_core.solvers.settings import Settings
from tests.support.instances import random_instance
from tests.support.small_days import OBJECTIVES, RULES, instance_of, random_rules, small_day

SOFT_FIELDS = ("delivery", "priority", "shift_start", "end_depot")
MIXES = [(3, (rule,)) for rule in RULES] + [(seed, random_rules(seed, 8)) for seed in range(30)]


def plain_day(seed, asymmetric=False):
    day = random_instance(seed, 18, 2, 3, SOFT_FIELDS, asymmetric)
    return replace(day, vehicles=[replace(vehicle, capacity=1e4) for vehicle in day.vehicles])


def ruled_day(seed, rules):
    return instance_of(small_day(seed, rules, 11, OBJECTIVES[seed % 4], vehicles=4))


class Worked:
    """A solution of an instance, built by insertion."""

    def __init__(self, instance):
        self.instance, scope = instance, Scope(instance, Settings())
        self.problem = build_problem(scope)
        self.solution = new_solution(self.problem, new_rng(1, 0))
        self._codec, self.state = TourCodec(scope, self.problem), (self.problem, self.solution)
        self.build(price=50.0)

    def build(self, price):
        load(*self.state, empty_tour(self.problem))
        fill(*self.state, self.problem.requests, price)

    def tour(self):
        tour = empty_tour(self.problem)
        save(*self.state, tour)
        return tour

    def routes(self):
        return self._codec.of_tours([self.tour()])[0]

    def result(self):
        return evaluate(self.instance, self.routes(), unserved=self.instance.customer_index)

    def routed(self):
        return [s for s in self.problem.requests.tolist() if self.solution.nodes[s]["route"] >= 0]

    def routed_and_unassigned(self):
        waiting = self.solution.unassigned[: self.solution.counts["unassigned"]]
        return sorted([*self.routed(), *waiting])

    def take_out(self, stop):
        unassign(*self.state, stop)
        settle(*self.state)
        keep(*self.state)

    def judged(self, vehicle, orders):
        routes = [Route.of(vehicle, steps, None) for steps in orders]
        return judge_routes(self.instance, completed(self.instance, routes))

    def with_stop_anywhere(self, stop):
        """The schedules and breaches of every route that the request could join."""
        instance, first = self.instance, self.instance.places[stop]
        steps_of = {route.vehicle: route.untimed().all_steps for route in self.routes()}
        tried = []
        for vehicle in instance.vehicle_index:
            steps = steps_of.get(vehicle, ())
            for gap in range(len(steps) + 1):
                for end in range(gap, len(steps) + 1) if first.deliver_to else [gap]:
                    drop = [first.deliver_to] if first.deliver_to else []
                    longer = [*steps[:gap], first.id, *steps[gap:end], *drop, *steps[end:]]
                    tried.append(Route.of(vehicle, longer, None))
        return judge_routes(instance, completed(instance, tried))

    def assert_costs_are_true(self):
        costs = totals(*self.state)
        if feasible(costs):
            result = self.result()
            assert result.violations == ()
            assert (costs.cost, costs.lateness) == pytest.approx((result.cost, result.lateness))
