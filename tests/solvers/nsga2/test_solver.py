from dataclasses import replace
from threading import Event

import pytest

from emvrp_core.generate.paper_recipe import paper_instance
from emvrp_core.model.errors import InputError
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.instance import Customer, Vehicle
from emvrp_core.solvers.dispatch import solve
from emvrp_core.solvers.nsga2.solver import MAX_STOPS
from emvrp_core.solvers.settings import Locks, Settings
from tests.support.brute_force import brute_force_front, same_points
from tests.support.instances import PLUS_FIELDS, random_instance, tiny
from tests.support.shared import bench_instance, refereed_points

pytestmark = pytest.mark.parametrize("method", ["h1", "h2"])
SMALL = {"population": 40}
ENDLESS = 10**9


@pytest.mark.parametrize(
    "size", ["12-2-4", "30-2-3", "50-3-8", "100-6-14", "200-5-20", "400-8-30", "800-10-50"]
)
def test_the_referee_accepts_the_front(method, size):
    instance = bench_instance(size)
    front = solve(instance, Settings(method))
    assert same_points(refereed_points(instance, front), front.points)
    assert not front.proven


def test_finds_the_exact_front_of_the_smallest_set(method):
    instance = paper_instance(bench_instance("12-2-4"), 5, 1, 1)
    assert same_points(solve(instance, Settings(method)).points, brute_force_front(instance))


@pytest.mark.parametrize("seed", range(6))
def test_honours_every_field_and_closed_road(method, seed):
    instance = random_instance(seed, 4, plus=PLUS_FIELDS, no_way=0.1 * (seed % 2))
    settings = Settings(method, iterations=4, options={"population": 2000})
    if expected := brute_force_front(instance):
        assert same_points(solve(instance, settings).points, expected)
    else:
        with pytest.raises(InputError, match="method search"):
            solve(instance, settings)


def test_a_seed_repeats_a_run(method):
    instance = random_instance(1, 30, 3, 4)
    first, again, other = (
        solve(instance, Settings(method, seed=s, options=SMALL)) for s in (7, 7, 8)
    )
    assert first.plans == again.plans != other.plans


def test_defaults_are_the_papers_table_1(method):
    used = solve(tiny(), Settings(method)).settings
    names = ("population", "generations", "crossover", "mutation_1", "mutation_2")
    table = {"h1": [500, 20, 0.6, 0.3, 0.1], "h2": [500, 20, 0.7, 0.2, 0.1]}
    assert [used[name] for name in names] == table[method]


def test_without_crossover_and_mutation_nothing_improves(method):
    instance, still = (
        random_instance(2, 20, 2, 3),
        {"crossover": 0, "mutation_1": 0, "mutation_2": 0},
    )
    reports = []
    unbred = solve(instance, Settings(method, options=SMALL | still), reports.append)
    assert unbred.points == reports[1].front.points
    for step in still:
        bred = solve(instance, Settings(method, options=SMALL | still | {step: 1}))
        assert bred.points != unbred.points


def test_live_fronts_are_valid_and_never_get_worse(method):
    instance, reports = random_instance(3, 30, 2, 4, plus=["delivery"]), []
    final = solve(instance, Settings(method, options={"population": 41}), reports.append)
    fronts = [report.front for report in reports if report.front] + [final]
    least = [front.plans[0].energy for front in fronts]
    assert least == sorted(least, reverse=True)
    assert least[-1] < least[0]
    assert not any(evaluate(instance, plan).violations for front in fronts for plan in front.plans)


def test_stop_keeps_the_front_so_far(method):
    stop = Event()

    def stop_at_generation_2(progress):
        if progress.message.startswith("Generation 2 "):
            stop.set()

    settings = Settings(method, iterations=ENDLESS, options=SMALL)
    front = solve(random_instance(4, 20), settings, stop_at_generation_2, stop)
    assert front.plans
    assert front.settings["generations_run"] == 3


def test_a_time_limit_cuts_a_run_short_but_does_not_lengthen_it(method):
    assert solve(tiny(), Settings(method, 0.05, ENDLESS)).settings["generations_run"] < ENDLESS
    assert solve(tiny(), Settings(method, 600, 3)).settings["generations_run"] == 3


def test_goes_on_from_the_plans_of_an_earlier_front_that_still_hold(method):
    instance = random_instance(5, 25, 2, 3)
    earlier = solve(instance, Settings(method, options={"population": 100}))
    settings = Settings(method, iterations=1, seed=1, start=earlier, options=SMALL)
    assert solve(instance, settings).plans[0].energy <= earlier.plans[0].energy
    edited = replace(instance, customers=instance.customers[1:])
    assert not evaluate(edited, solve(edited, settings).plans[0]).violations


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"vehicles": [Vehicle("T", "A", 25, 1)]}, "pickups total 30 and the vehicles hold 25"),
        (
            {"customers": [Customer("9", 1, 1, delivery=80)]},
            "deliveries total 80 and the vehicles hold 75",
        ),
        (
            {"customers": [Customer("9", 1, 1, 60)]},
            "Stop 9 cannot be served.*needs 60.*capacity is 50",
        ),
        ({"customers": [Customer(id, 1, 1, 26) for id in "12"]}, "found no plan.*overloaded"),
        ({"vehicles": [Vehicle("T", "A", 50, 1, shift_end=5)]}, "Outside every shift.*end at 5"),
        ({"customers": [Customer(str(n), 1, 1) for n in range(MAX_STOPS + 1)]}, "5,001"),
    ],
)
def test_what_cannot_be_planned_gets_the_numbers_and_a_method_that_can(method, changes, words):
    reports = []
    with pytest.raises(InputError, match=f"{words}.*method search"):
        solve(tiny(**changes), Settings(method, options=SMALL), reports.append)
    assert not any(report.front for report in reports)


def test_refuses_locks_and_bad_options(method):
    with pytest.raises(InputError, match=r"locks.*method search"):
        solve(tiny(), Settings(method, locks=Locks({"1": "T1"})))
    with pytest.raises(InputError, match=r"crossover is 1\.5"):
        solve(tiny(), Settings(method, options={"crossover": 1.5}))
