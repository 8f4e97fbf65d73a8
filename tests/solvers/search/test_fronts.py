import time
from dataclasses import replace
from threading import Event

import pytest

from emvrp_core import Customer, Depot, Instance, Vehicle, evaluate, solve
from emvrp_core.solvers import dispatch
from emvrp_core.solvers.search.annealing import workers
from emvrp_core.solvers.settings import Settings
from tests.support.brute_force import brute_force_front, fronts_by_served_set, same_points
from tests.support.instances import PLUS_FIELDS, random_instance, tiny
from tests.support.shared import bench_instance, refereed_points, shared_json


def search(instance, iterations=60_000, **settings):
    return solve(instance, "search", iterations=iterations, workers=2, **settings)


@pytest.mark.parametrize("seed", range(36))
def test_finds_the_brute_force_front_with_all_fields_mixed(seed):
    instance = random_instance(
        seed,
        customers=7 if seed % 6 == 0 else 6 - seed % 2,
        vehicles=1 + seed // 12,
        plus=PLUS_FIELDS,
        asymmetric=seed % 3 == 1,
        no_way=0.3 * (seed % 4 == 2),
    )
    front, truth = search(instance, 150_000), fronts_by_served_set(instance)
    served = frozenset(instance.customer_index) - {stop.id for stop in front.unserved}

    def loss(ids):
        return sorted((s.priority for s in instance.customers if s.id not in ids), reverse=True)

    assert loss(served) == min(map(loss, truth))
    assert same_points(front.points, truth[served])


def test_finds_all_exact_points_of_twelve_stops():
    instance = bench_instance("12-2-4")
    exact = shared_json("bench/paper-12-2-4.reference.json")["points"]
    assert same_points(refereed_points(instance, search(instance, 400_000)), exact, 1e-5)


@pytest.mark.parametrize("asymmetric", [False, True])
def test_the_referee_accepts_large_fronts_with_all_fields(asymmetric):
    instance = random_instance(3, 150, 3, 12, PLUS_FIELDS, asymmetric)
    assert len(refereed_points(instance, search(instance))) > 5


@pytest.mark.parametrize("scale", [1e-3, 1e6])
def test_units_do_not_matter(scale):
    plain = random_instance(4, customers=6)
    instance = replace(
        plain,
        speed=scale,
        depots=[replace(d, x=d.x * scale, y=d.y * scale) for d in plain.depots],
        customers=[replace(s, x=s.x * scale, y=s.y * scale) for s in plain.customers],
    )
    rescaled = [(energy / scale, late) for energy, late in search(instance).points]
    assert same_points(rescaled, brute_force_front(plain))


def test_an_instance_of_zeros_has_one_free_plan():
    stops = [Customer(str(n), 0, 0) for n in range(4)]
    instance = Instance("zeros", [Depot("D", 0, 0)], stops, [Vehicle("V", "D", 0, 0)])
    front = search(instance, 5000)
    assert front.points == [(0, 0)]
    assert not evaluate(instance, front.plans[0]).violations


def test_a_shift_can_rule_out_the_nearest_depot():
    distances = [[0, 9, 5], [9, 0, 9], [5, 2, 0]]
    durations = [[0, 9, 5], [9, 0, 9], [5, 50, 0]]
    for shift_end, depot in ((None, "B"), (20, "A")):
        instance = tiny(
            customers=[Customer("1", 0, 0)],
            vehicles=[Vehicle("T", "A", 1, 1, shift_end=shift_end)],
            distances=distances,
            durations=durations,
        )
        assert search(instance, 1000).plans[0].routes[0].end_depot == depot


@pytest.mark.parametrize("plus", [(), PLUS_FIELDS])
def test_a_seed_repeats_however_the_workers_are_delayed(plus, monkeypatch):
    instance = random_instance(1, 60, 2, 5, plus)
    calm = search(instance, 30_000, seed=7)
    spend = workers.Worker.spend

    def delayed(worker, allowance, run):
        time.sleep(0.001 * (worker.number == 0))
        spend(worker, allowance, run)

    monkeypatch.setattr(workers.Worker, "spend", delayed)
    monkeypatch.setattr(workers, "_CHUNK_SECONDS", 1e-4)
    assert search(instance, 30_000, seed=7).plans == calm.plans
    assert search(instance, 30_000, seed=8).plans != calm.plans


def test_stop_keeps_a_front_at_least_as_good_as_the_last_one_shown():
    instance, stop, shown = random_instance(2, 40, 2, 4), Event(), []

    def report(progress):
        if progress.front:
            shown.append(progress.front)
            stop.set()

    front = dispatch.solve(instance, Settings("search", time_limit=3600), report, stop)
    points = refereed_points(instance, front)
    for energy, lateness in refereed_points(instance, shown[-1]):
        assert any(e <= energy + 1e-6 and late <= lateness + 1e-6 for e, late in points)


def test_a_run_stopped_before_it_starts_still_gives_a_valid_plan():
    instance, stop = random_instance(2, 40, 2, 4), Event()
    stop.set()
    front = dispatch.solve(instance, Settings("search"), stop=stop)
    assert refereed_points(instance, front) and not front.unserved
