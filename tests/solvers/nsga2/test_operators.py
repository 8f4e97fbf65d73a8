from collections import Counter
from itertools import permutations

import numpy as np
import pytest

from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle
from emvrp_core.model.plan import Route
from emvrp_core.solvers.nsga2.algorithm import OPERATORS
from emvrp_core.solvers.nsga2.chromosome import decode, encode, length_of, tables_of
from emvrp_core.solvers.nsga2.crossover import keep_shared, swap_routes
from emvrp_core.solvers.nsga2.fitness import PENALTY, fitness, fitness_data
from emvrp_core.solvers.nsga2.mutation import redraw_ends, swap_between_routes, swap_within_route
from emvrp_core.solvers.nsga2.sampling import fill_vehicles, scatter_customers
from emvrp_core.solvers.nsga2.selection import choose_pairs, tournament_winners
from tests.support.instances import PLUS_FIELDS, random_instance, tiny

# The paper's example: counts (2, 4, 4), this order, and ends (1, 2, 1).
EXAMPLE = [[8, 4], [3, 9, 10, 5], [2, 6, 7, 1]]
OTHER = [[1, 2, 4], [5, 3, 6], [10, 9, 8, 7]]


def fleet(*capacities, stops=10, end_depot=None):
    """Customers 1, 2, 3 ... weigh 1 each."""
    return Instance(
        "fleet",
        (Depot("1", 0, 0), Depot("2", 9, 9)),
        [Customer(str(n), n, 0, quantity=1) for n in range(1, stops + 1)],
        [Vehicle(f"T{k}", "1", c, 1, end_depot=end_depot) for k, c in enumerate(capacities)],
    )


def genes(routes, ends=(1, 2, 1)):
    numbers = [n - 1 for route in routes for n in route]
    return np.array([*map(len, routes), *numbers, *(end - 1 for end in ends)], np.int32)


def routes_of(row, vehicles=3):
    order = (row[vehicles:-vehicles] + 1).tolist()
    bounds = [0, *np.cumsum(row[:vehicles])]
    return [order[bounds[k] : bounds[k + 1]] for k in range(vehicles)]


def applied(operator, instance, rows, times=300):
    batch = np.array([rows] * times, np.int32)
    operator(np.random.default_rng(1), tables_of(instance), batch)
    return batch


def sampled(operator, instance, times=300):
    return applied(operator, instance, np.zeros(length_of(instance)), times)


def test_the_papers_example_decodes_and_encodes():
    instance = fleet(9, 9, 9)
    routes = decode(instance, genes(EXAMPLE))
    assert routes == (
        Route("T0", ("8", "4"), "1"),
        Route("T1", ("3", "9", "10", "5"), "2"),
        Route("T2", ("2", "6", "7", "1"), "1"),
    )
    assert encode(instance, routes).tolist() == genes(EXAMPLE).tolist()


def test_h1_starts_by_filling_one_random_vehicle_after_another():
    population = sampled(fill_vehicles, fleet(4, 5, 8))
    counts = {tuple(row[:3]) for row in population}
    assert counts == {(4, 5, 1), (4, 0, 6), (0, 5, 5), (2, 0, 8), (0, 2, 8)}


def test_h1_start_finds_room_for_customers_left_over_by_the_last_vehicle():
    stops = [Customer(str(n), n, 0, quantity=weight) for n, weight in enumerate((1, 2, 2, 1))]
    instance = tiny(customers=stops, vehicles=[Vehicle(id, "A", 3, 1) for id in "TU"])
    valid = (fitness(fitness_data(instance), sampled(fill_vehicles, instance)) < PENALTY).all(
        axis=1
    )
    # Of the 24 orders, only the 4 that begin with both light customers cannot be completed.
    assert valid.mean() == pytest.approx(20 / 24, abs=0.07)


def test_h2_starts_by_scattering_customers_over_vehicles_with_room():
    counts = sampled(scatter_customers, fleet(1, 50, 50), 2000)[:, :3]
    assert counts[:, 0].max() == 1
    assert counts[:, 1:].mean(axis=0) == pytest.approx([4.5, 4.5], abs=0.2)
    full = sampled(scatter_customers, fleet(1, 1, 8))[:, :3]
    assert {tuple(row) for row in full} == {(1, 1, 8)}


@pytest.mark.parametrize("start", [fill_vehicles, scatter_customers])
def test_a_start_draws_every_order_and_end_depot_evenly(start):
    seen = Counter(tuple(row[1:]) for row in sampled(start, fleet(3, stops=3), 2400))
    assert set(seen) == {(*order, end) for order in permutations(range(3)) for end in (0, 1)}
    assert min(seen.values()) > 150


def test_h1_crossover_swaps_one_vehicles_route_and_repairs_the_others():
    parents, swapped, positions = [genes(EXAMPLE), genes(OTHER, (2, 1, 2))], set(), set()
    for pair in applied(swap_routes, fleet(10, 10, 10), parents):
        [vehicle] = np.flatnonzero(pair[0, -3:] != parents[0][-3:])
        swapped.add(vehicle)
        for child, own, donor in zip(pair, (EXAMPLE, OTHER), (OTHER, EXAMPLE), strict=True):
            routes = routes_of(child)
            assert routes[vehicle] == donor[vehicle]
            for other in {0, 1, 2} - {vehicle}:
                kept = [n for n in routes[other] if n not in own[vehicle]]
                assert kept == [n for n in own[other] if n not in donor[vehicle]]
        if vehicle == 0:
            positions |= {(k, r.index(8)) for k, r in enumerate(routes_of(pair[0])) if 8 in r}
    assert swapped == {0, 1, 2}
    assert positions == {(1, place) for place in range(5)} | {(2, place) for place in range(3)}


def test_h1_crossover_can_share_a_light_load_between_two_vehicles():
    parents = [genes([[1, 2, 3], []], (1, 1)), genes([[], [3, 2, 1]], (1, 1))]
    children = applied(swap_routes, fleet(9, 9, stops=3), parents)[:, 0]
    assert set(children[:, 0]) == {0, 1, 2, 3}


def test_h2_crossover_keeps_shared_customers_and_draws_the_rest():
    parents, places = [genes(EXAMPLE), genes(OTHER, (2, 1, 2))], {}
    for pair in applied(keep_shared, fleet(10, 10, 10), parents):
        assert pair[:, -3:].tolist() == [[0, 1, 0], [1, 0, 1]]
        for child in pair:
            for vehicle, route in enumerate(routes_of(child)):
                for customer in route:
                    places.setdefault(customer, set()).add(vehicle)
    anywhere = {customer: {0, 1, 2} for customer in range(1, 11)}
    assert places == anywhere | {4: {0}, 3: {1}, 5: {1}, 7: {2}}


def test_h2_crossover_reshuffles_even_the_routes_of_equal_parents():
    children = applied(keep_shared, fleet(10, 10, 10), [genes(EXAMPLE)] * 2)[:, 0]
    assert {tuple(routes_of(child)[1]) for child in children} == set(permutations(EXAMPLE[1]))


@pytest.mark.parametrize("crossover", [swap_routes, keep_shared])
def test_crossover_gives_customers_to_vehicles_with_room(crossover):
    children = applied(crossover, fleet(3, 4, 4), [genes(EXAMPLE), genes(OTHER)])
    assert (children[:, :, :3] <= [3, 4, 4]).all()


@pytest.mark.parametrize(
    ("mutation", "within", "pairs"),
    [(swap_within_route, True, 13), (swap_between_routes, False, 32)],
)
def test_a_swap_exchanges_two_customers(mutation, within, pairs):
    parent, seen = genes(EXAMPLE), set()
    for child in applied(mutation, fleet(9, 9, 9), parent, 1000):
        here, there = np.flatnonzero(child != parent)
        assert (child[here], child[there]) == (parent[there], parent[here])
        assert any({child[here] + 1, child[there] + 1} <= set(r) for r in EXAMPLE) == within
        seen.add((here, there))
    assert len(seen) == pairs


@pytest.mark.parametrize(
    ("mutation", "routes"),
    [(swap_within_route, [[1], [2], [3]]), (swap_between_routes, [[], [1, 2, 3], []])],
)
def test_a_swap_with_nothing_to_swap_changes_nothing(mutation, routes):
    assert (applied(mutation, fleet(9, 9, 9, stops=3), genes(routes)) == genes(routes)).all()


def test_redrawing_ends_changes_only_the_ends_that_are_free():
    children = applied(redraw_ends, fleet(9, 9, 9), genes(EXAMPLE))
    assert (children[:, :-3] == genes(EXAMPLE)[:-3]).all()
    assert len({tuple(child[-3:]) for child in children}) == 8
    assert (applied(redraw_ends, fleet(9, 9, 9, end_depot="2"), genes(EXAMPLE))[:, -3:] == 1).all()


def test_costs_match_a_hand_worked_route():
    instance = tiny()
    row = encode(instance, [Route("T1", ("1", "2"), "B")])
    assert fitness(fitness_data(instance), row[None]).tolist() == [[5 * 100 + 4 * 110 + 3 * 130, 3]]


def test_overload_gets_a_huge_penalty_on_both_costs_that_grows_with_it():
    rows = [genes([range(1, cut), range(cut, 11)], (1, 1)) for cut in (6, 7, 10)]
    valid, slight, gross = fitness(fitness_data(fleet(5, 5)), np.array(rows))
    assert (valid < 1000).all()
    assert (slight > PENALTY).all()
    assert (gross > slight).all()


@pytest.mark.parametrize("method", OPERATORS)
@pytest.mark.parametrize("seed", range(12))
def test_bred_plans_serve_everyone_and_score_as_the_evaluator_does(method, seed):
    sizes = 1 + seed, 1 + seed % 3, 1 + seed % 4
    instance = random_instance(seed, *sizes, plus=PLUS_FIELDS, no_way=0.03 * (seed % 2))
    operators, rng, tables = OPERATORS[method], np.random.default_rng(seed), tables_of(instance)
    rows = sampled(operators.start, instance, 12)
    operators.crossover(rng, tables, rows.reshape(6, 2, -1))
    operators.mutation_1(rng, tables, rows)
    operators.mutation_2(rng, tables, rows)
    for row, costs in zip(rows, fitness(fitness_data(instance), rows), strict=True):
        routes = decode(instance, row)
        assert Counter(s for r in routes for s in r.stops) == Counter(list(instance.customer_index))
        truth = evaluate(instance, routes)
        if truth.violations:
            assert (costs >= PENALTY).all()
        else:
            assert costs == pytest.approx([truth.energy, truth.lateness])


def test_tournaments_go_by_rank_then_crowding():
    rank, crowding = np.array([1, 0, 0, 2]), np.array([np.inf, 0.1, 0.7, np.inf])
    rng = np.random.default_rng(1)
    wins = np.bincount(tournament_winners(rng, rank, crowding, 2, 16_000)) / 1000
    assert wins == pytest.approx([3, 5, 7, 1], abs=0.2)
    assert set(tournament_winners(rng, rank, crowding, 100, 50)) == {2}


def test_parents_come_from_a_pool_of_half_the_population():
    parents = choose_pairs(np.random.default_rng(1), np.zeros(100, np.int64), np.ones(100), 2, 900)
    assert 30 < len(np.unique(parents)) <= 50
