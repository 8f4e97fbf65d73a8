"""Each compiled step against the evaluator or a plain Python equivalent."""

import random

import numpy as np
import pytest

from emvrp_core import evaluate
from emvrp_core.solvers.search import archive as archives
from emvrp_core.solvers.search.annealing.chain import adapt_temperature, new_chain
from emvrp_core.solvers.search.coverage.serving import fill
from emvrp_core.solvers.search.operators.insertion import best_gap, insert
from emvrp_core.solvers.search.operators.route_exchange import exchange_routes
from emvrp_core.solvers.search.operators.ruin import ruin
from emvrp_core.solvers.search.operators.two_opt import two_opt
from emvrp_core.solvers.search.scope import Scope
from emvrp_core.solvers.search.state.costs import Prices
from emvrp_core.solvers.search.state.giant_tour import empty_tour, load, save
from emvrp_core.solvers.search.state.refresh import refresh, undo
from emvrp_core.solvers.search.state.rng import new_rng
from emvrp_core.solvers.search.state.solution import keep, new_solution, touch, unassign
from emvrp_core.solvers.settings import Locks
from tests.support.instances import random_instance
from tests.support.shared import referee

SOFT_FIELDS = ("delivery", "priority", "shift_start", "end_depot")


class Bench:
    def __init__(self, seed, asymmetric=False):
        self.instance = random_instance(seed, 18, 2, 3, SOFT_FIELDS, asymmetric)
        self.scope = Scope(self.instance, Locks())
        self.problem = self.scope.problem()
        self.solution = new_solution(self.problem, new_rng(seed, 0))
        self.build(price=50.0)

    def build(self, price):
        load(self.problem, self.solution, empty_tour(self.problem))
        assert fill(self.problem, self.solution, self.problem.stops, price) == 0

    def tour(self):
        tour = empty_tour(self.problem)
        save(self.solution, tour)
        return tour

    def result(self):
        return evaluate(self.instance, next(self.scope.routes([self.tour()])))

    def routed_and_unassigned(self):
        tour, unassigned = (
            self.tour(),
            self.solution.unassigned[: self.solution.counts[0]["unassigned"]],
        )
        return sorted([*tour[tour >= 0], *unassigned])

    def assert_costs_are_true(self):
        result, routes = self.result(), self.solution.routes
        costs = routes["energy"].sum(), routes["lateness"].sum()
        assert costs == pytest.approx((result.energy, result.lateness))


@pytest.mark.parametrize("asymmetric", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_best_gap_is_the_cheapest_and_its_cost_is_exact(seed, asymmetric):
    bench, price = Bench(seed, asymmetric), 30.0
    problem, solution = bench.problem, bench.solution

    def value():
        result = bench.result()
        return result.energy + price * result.lateness

    def value_after(stop, gap):
        insert(problem, solution, stop, gap)
        inserted = value()
        undo(problem, solution)
        return inserted

    for stop in problem.stops[:6].tolist():
        route = int(solution.nodes[stop]["route"])
        touch(solution, route)
        unassign(solution, stop)
        refresh(problem, solution, route)
        keep(solution)
        before = value()
        gap, cost = best_gap(
            problem, solution, stop, Prices(price, 0.0, 0.0, 0.0), np.inf, 0.0, True
        )
        gaps = [n for n in np.flatnonzero(solution.nodes["route"] >= 0).tolist() if n != stop]
        added = {other: value_after(stop, other) - before for other in gaps}
        assert cost == pytest.approx(added[gap])
        if not asymmetric:  # pruning assumes that a detour never saves anything
            assert cost == pytest.approx(min(added.values()))
        insert(problem, solution, stop, gap)
        keep(solution)


@pytest.mark.parametrize("move", [ruin, two_opt])
def test_a_move_loses_no_stop_keeps_costs_true_and_can_be_undone(move):
    bench = Bench(5, asymmetric=True)
    before, changed = bench.tour(), 0
    for stop in bench.problem.stops.tolist() * 4:
        move(bench.problem, bench.solution, stop)
        changed += not np.array_equal(bench.tour(), before)
        assert bench.routed_and_unassigned() == bench.problem.stops.tolist()
        bench.assert_costs_are_true()
        undo(bench.problem, bench.solution)
        assert np.array_equal(bench.tour(), before)
    assert changed > 30


def test_exchange_routes_copies_a_route_of_the_donor_and_loses_no_stop():
    bench = Bench(2)
    donor = bench.tour()
    donated = set(next(bench.scope.routes([donor])))
    bench.build(price=0.001)
    assert not donated & set(next(bench.scope.routes([bench.tour()])))
    exchange_routes(bench.problem, bench.solution, donor, 1)
    assert donated & set(next(bench.scope.routes([bench.tour()])))
    assert bench.routed_and_unassigned() == bench.problem.stops.tolist()
    bench.assert_costs_are_true()


def test_archive_holds_exactly_the_efficient_points_with_their_tours():
    rng, archive = random.Random(1), archives.new_archive(100, 2)
    offered = [(e := rng.randint(0, 60), 60 - e + rng.randint(0, 15)) for _ in range(400)]
    for point in offered:
        if (slot := archives.admit(archive, *map(float, point))) >= 0:
            archive.tours[slot] = point
    kept = list(zip(*archives.points(archive), strict=True))
    assert kept == referee().non_dominated(offered)
    assert list(map(tuple, archives.all_tours(archive))) == kept


def test_a_full_archive_drops_the_least_useful_inner_point():
    archive = archives.new_archive(3, 1)
    for point in [(0.0, 10.0), (10.0, 0.0), (1.0, 9.5), (3.0, 3.0)]:
        archives.admit(archive, *point)
    assert archives.points(archive)[0].tolist() == [0, 3, 10]


@pytest.mark.parametrize("scale", [1e-3, 1e4])
def test_temperature_settles_where_the_wanted_share_is_accepted(scale):
    rng, chain = np.random.default_rng(0), new_chain(Bench(1).problem)
    chain["uphill_share"] = 0.2
    accepted = []
    for worse, luck in rng.exponential(size=(8000, 2)):
        accepted.append(bool(scale * worse < chain[0]["temperature"] * luck))
        adapt_temperature(chain, accepted[-1], 1e3 * scale)
    assert np.mean(accepted[5000:]) == pytest.approx(0.2, abs=0.03)
