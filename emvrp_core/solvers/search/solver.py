"""The method `search`."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache
from threading import Event

from emvrp_core.model.front import Front
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle
from emvrp_core.solvers.contract import Report, make_front
from emvrp_core.solvers.parameter import check_options
from emvrp_core.solvers.search.annealing.budget import Budget
from emvrp_core.solvers.search.run import SearchRun
from emvrp_core.solvers.search.setup.routes import way_home
from emvrp_core.solvers.search.setup.scope import Scope, check_locks
from emvrp_core.solvers.settings import Settings, available_cores


def default_seconds(instance: Instance) -> float:
    """10 s up to 200 stops, 60 s at 800, and never more than 120 s."""
    return float(min(120, max(10, round(10 + (len(instance.customers) - 200) / 12))))


def check(instance: Instance, settings: Settings) -> None:
    check_options("search", (), settings.options)
    if settings.locks:
        check_locks(instance, settings.locks)


@cache
def prepare() -> None:
    """A tiny run in which one stop does not fit passes through every kernel."""
    stops = [Customer(str(n), n, n * n, quantity=1, latest=3 - n) for n in range(3)]
    depots, fleet = (Depot("D", 0, 1),), (Vehicle("V", "D", 2, 1),)
    instance = Instance("tiny", depots, tuple(stops), fleet, just_in_time=True)
    solve(instance, Settings("search", iterations=4000, workers=2), lambda progress: None, Event())


def solve(instance: Instance, settings: Settings, report: Report, stop: Event) -> Front:
    seconds = settings.time_limit or (None if settings.iterations else default_seconds(instance))
    settings = replace(settings, time_limit=seconds, workers=settings.workers or available_cores())
    budget = Budget(seconds, settings.iterations, stop)
    scope = Scope(instance, settings)
    if scope.stops:
        with ThreadPoolExecutor(settings.workers, "search") as threads:
            front = SearchRun(scope, budget, report, threads).solve()
    else:
        routes = [*scope.fixed, *way_home(scope)]
        front = make_front(
            instance, settings, [routes], seconds=0.0, unserved=scope.unserved([], None)
        )
    return replace(front, seconds=budget.elapsed)
