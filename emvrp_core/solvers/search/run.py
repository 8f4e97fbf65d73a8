"""One search from start to finish: serve, anneal, pareto_local_search."""

import time
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from emvrp_core.model.front import Front, Unserved, spread
from emvrp_core.model.plan import Plan
from emvrp_core.model.units import count_text
from emvrp_core.solvers.contract import Progress, Report, make_front
from emvrp_core.solvers.search.annealing.budget import Allowance, Budget
from emvrp_core.solvers.search.annealing.decomposition import Decomposition
from emvrp_core.solvers.search.annealing.pareto_local_search import (
    pareto_local_search,
    polishing_chain,
)
from emvrp_core.solvers.search.annealing.workers import Worker, Workers
from emvrp_core.solvers.search.coverage.served_stops import ServedStops
from emvrp_core.solvers.search.scope import Scope
from emvrp_core.solvers.search.state.archive import all_tours, member_tour, points
from emvrp_core.solvers.search.state.giant_tour import Tour, empty_tour
from emvrp_core.solvers.settings import Settings

_MENDING_SHARE, _COOLING_SHARE = 0.2, 0.8
# A warm start skips the hot phase only where there are too few steps a stop to recover from it.
_FEW_STEPS, _AMPLE_STEPS, _MOST_SKIPPED = 200, 5000, 0.8
_LIVE_PLANS, _LIVE_VISITS = 100, 40_000
_LIVE_EVERY = 0.4  # seconds at least, and longer where a live front is costly


class Search:
    """`settings.workers` must be set."""

    def __init__(
        self,
        scope: Scope,
        settings: Settings,
        budget: Budget,
        report: Report,
        threads: ThreadPoolExecutor,
    ) -> None:
        self._scope, self._settings, self._budget, self._report = scope, settings, budget, report
        self._problem = problem = scope.problem()
        workers = [Worker(problem, budget, settings.seed, n) for n in range(settings.workers or 1)]
        self._crew = Workers(workers, threads, meanwhile=self._show)
        self._served = ServedStops(problem, self._crew, overfull=bool(scope.shortfall))
        self._polishing = [polishing_chain(problem) for _ in workers]
        start = settings.start
        self._continues = bool(start and start.instance_fingerprint == scope.instance.fingerprint)
        self._to_show: tuple[list[Tour], str] | None = None
        self._next_show = self._seconds_per_plan = 0.0

    def solve(self) -> Front:
        earlier = self._settings.start.plans if self._settings.start else ()
        self._begin(earlier)
        while not self._budget.spent:
            self._search(self._cooling_to_skip() if earlier else 0.0)
        self._served.use_idle_vehicles()
        return self._front(all_tours(self._crew.archive))

    def _begin(self, earlier: Sequence[Plan]) -> None:
        middle = self._scope.tours(earlier[len(earlier) // 2 :])
        self._served.begin(next(middle, empty_tour(self._problem)))
        if len(self._served.left_out):
            look = partial(self._look, "Making room for more stops")
            self._served.serve_more(self._budget, look)
            # Another choice of stops would throw away the plans of an earlier front.
            if len(self._served.left_out) and not self._continues:
                self._served.choose_cheaply(self._budget, look)
        if earlier:
            self._served.adopt(self._earlier_tours(earlier))

    def _earlier_tours(self, earlier: Sequence[Plan]) -> Iterator[Tour]:
        """Coarse to fine, so that a run cut short has taken plans from all along the front."""
        last = len(earlier) - 1
        order = sorted(range(last + 1), key=lambda n: -(n & -n) if 0 < n < last else -np.inf)
        start, budget = self._settings.start, self._budget
        same_stops = start and len(start.unserved) == len(self._unserved())
        need_mending = self._settings.locks or not (self._continues and same_stops)
        until = budget.used + _MENDING_SHARE * (1.0 - budget.used)
        for tour in self._scope.tours([earlier[number] for number in order]):
            yield tour
            if need_mending and (budget.interrupted or budget.used > until):
                return

    def _cooling_to_skip(self) -> float:
        steps = self._budget.expected_steps(len(self._crew.workers)) / len(self._problem.stops)
        return float(
            np.interp(np.log(steps), np.log([_FEW_STEPS, _AMPLE_STEPS]), [_MOST_SKIPPED, 0])
        )

    def _search(self, cooled: float) -> None:
        """Cool, then pareto_local_search. Return early if more stops get served, for that starts a new front."""
        crew, budget, began = self._crew, self._budget, self._budget.used
        decomposition, rounds = Decomposition(self._problem, crew.archive, len(crew.workers)), 0
        while not budget.spent:
            progress = (budget.used - began) / (1.0 - began) / _COOLING_SHARE
            allowance = budget.next_round(len(crew.workers))
            if progress < 1.0:
                decomposition.aim(crew.archive, cooled + (1.0 - cooled) * progress)
                crew.round(partial(decomposition.climb, allowance))
            else:
                crew.round(partial(self._pareto_local_search, allowance))
            rounds += 1
            if rounds % 10 == 0 and self._served.use_idle_vehicles():
                return
            self._look("Searching" if progress < 1.0 else "Filling in the trade-off")

    def _pareto_local_search(self, allowance: Allowance, worker: Worker) -> None:
        chain = self._polishing[worker.number]
        chain["steps_left"] = 0
        worker.spend(
            allowance,
            partial(pareto_local_search, self._problem, worker.solution, worker.archive, chain),
        )

    def _look(self, activity: str) -> None:
        """Between rounds, set a few plans aside; `_show` scores them while the workers go on."""
        archive = self._crew.archive
        size = int(archive.size[0])
        self._budget.reserve = 0.7 * self._seconds_per_plan * size
        if self._budget.elapsed >= self._next_show:
            count = min(_LIVE_PLANS, max(10, _LIVE_VISITS // len(self._problem.places)))
            members = spread(zip(*points(archive), strict=True), count)
            tours = [member_tour(archive, member).copy() for member in members]
            self._to_show = tours, f"{activity}: {count_text(size, 'plan')} so far"

    def _show(self) -> None:
        if self._to_show:
            (tours, message), self._to_show = self._to_show, None
            began = time.thread_time()
            front = self._front(tours)
            cost = time.thread_time() - began
            self._seconds_per_plan = cost / len(tours)
            self._next_show = self._budget.elapsed + max(_LIVE_EVERY, 30 * cost)
            self._report(Progress(self._budget.used, message, front))

    def _front(self, tours: Iterable[Tour]) -> Front:
        return make_front(
            self._scope.instance,
            self._settings,
            self._scope.routes(tours),
            seconds=self._budget.elapsed,
            unserved=self._unserved(),
        )

    def _unserved(self) -> list[Unserved]:
        return self._scope.unserved(self._served.left_out)
