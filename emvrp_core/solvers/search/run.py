"""One search from start to finish: serve, anneal, fill in the front."""

import time
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from emvrp_core.model.front import Front, spread
from emvrp_core.model.plan import Plan
from emvrp_core.model.units import count_text
from emvrp_core.solvers.contract import Progress, Report, make_front
from emvrp_core.solvers.search.annealing.budget import Allowance, Budget
from emvrp_core.solvers.search.annealing.decomposition import Decomposition
from emvrp_core.solvers.search.annealing.goals import Goals
from emvrp_core.solvers.search.annealing.pareto_local_search import (
    local_search_chain,
    pareto_local_search,
)
from emvrp_core.solvers.search.annealing.workers import Worker, Workers
from emvrp_core.solvers.search.coverage.served_stops import ServedStops
from emvrp_core.solvers.search.setup.build import build_problem, on_time_version
from emvrp_core.solvers.search.setup.routes import TourCodec
from emvrp_core.solvers.search.setup.scope import Scope
from emvrp_core.solvers.search.state.archive import all_tours, member_tour, points
from emvrp_core.solvers.search.state.giant_tour import Tour, empty_tour

_MENDING_SHARE = 0.2
# A warm start skips the hot phase only where there are too few steps a stop to recover from it.
_FEW_STEPS, _AMPLE_STEPS, _MOST_SKIPPED = 200, 5000, 0.8
_NEARLY_ON_TIME = 0.15  # the share of stops that a first on-time plan may have no room for
_LIVE_PLANS, _LIVE_VISITS = 100, 40_000
_SHARING = 0.7  # scoring takes this power of the number of plans, as they share their routes
_LIVE_EVERY = 0.4  # seconds at least, and longer where a live front is costly


class SearchRun:
    """The scope's `settings.workers` must be set."""

    def __init__(
        self, scope: Scope, budget: Budget, report: Report, threads: ThreadPoolExecutor
    ) -> None:
        self._scope, self._budget, self._report = scope, budget, report
        self._settings = settings = scope.settings
        self._on_time = problem = build_problem(scope)
        self._steps_per_stop = budget.expected_steps(settings.workers or 1) / len(problem.requests)
        if problem.day["soft"]:
            self._on_time = on_time_version(problem)
        self._problem = problem
        self._codec = TourCodec(scope, problem)
        each = [Worker(problem, budget, settings.seed, n) for n in range(settings.workers or 1)]
        self._workers = Workers(each, threads, meanwhile=self._show)
        self._served = ServedStops(problem, self._workers, overfull=bool(scope.shortfall))
        self._local_chains = [local_search_chain(problem) for _ in each]
        start = settings.start
        self._continues = bool(start and start.instance_fingerprint == scope.instance.fingerprint)
        self._to_show: tuple[list[Tour], str] | None = None
        self._next_show = self._scoring = 0.0

    def solve(self) -> Front:
        settings = self._settings
        earlier = settings.start.plans if settings.start else ()
        self._begin(earlier or ((settings.focus,) if settings.focus else ()))
        while not self._budget.spent:
            self._search(self._cooling_to_skip() if earlier or settings.focus else 0.0)
        self._served.use_idle_vehicles()
        tours = all_tours(self._workers.archive)
        return self._front(tours[-1:] if settings.on_time_first else tours, final=True)

    def _begin(self, earlier: Sequence[Plan]) -> None:
        middle = self._codec.as_tours(earlier[len(earlier) // 2 :])
        self._served.begin(next(middle, empty_tour(self._problem)))
        self._look("A first plan")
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
        start, budget, focus = self._settings.start, self._budget, self._settings.focus
        unserved = self._scope.unserved(self._served.left_out, None)
        same_stops = start and len(start.unserved) == len(unserved)
        need_mending = self._settings.locks or not (self._continues and same_stops)
        until = budget.used + _MENDING_SHARE * (1.0 - budget.used)
        plans = ([focus] if focus else []) + [earlier[number] for number in order]
        for tour in self._codec.as_tours(plans):
            yield tour
            if need_mending and (budget.interrupted or budget.used > until):
                return

    def _cooling_to_skip(self) -> float:
        known = np.log([_FEW_STEPS, _AMPLE_STEPS])
        return float(np.interp(np.log(self._steps_per_stop), known, [_MOST_SKIPPED, 0]))

    def _search(self, cooled: float) -> None:
        """Cool, then fill in. Return early if more stops get served: that starts a new front."""
        workers, budget, settings, problem = (
            self._workers,
            self._budget,
            self._settings,
            self._problem,
        )
        bound = 0.0 if settings.on_time_first or not problem.day["soft"] else None
        bound = settings.focus.lateness if settings.focus else bound
        hopeful = points(workers.archive)[1][-1] > 0 and not budget.interrupted
        hopeful = hopeful and self._served.try_on_time(self._on_time) <= _NEARLY_ON_TIME
        chains = Decomposition(
            problem, self._on_time, len(workers.each), bound, hopeful, self._steps_per_stop
        )
        fewest = bool(settings.fairness and settings.fairness.fleet == "fewest")
        goals = Goals([problem, self._on_time], workers, fewest)
        cooling = problem.parameters["cooling_share"] if bound is None else 1.0
        began, rounds = budget.used, 0
        while not budget.spent:
            progress = (budget.used - began) / (1.0 - began) / cooling
            allowance, tolerated = budget.next_round(len(workers.each)), goals.tolerated(progress)
            if progress < 1.0:
                chains.aim(workers.archive, cooled + (1 - cooled) * progress, progress, tolerated)
                workers.round(partial(chains.advance, allowance))
            else:
                workers.round(partial(self._fill_in, allowance))
            rounds += 1
            if rounds % 10 == 0 and self._served.use_idle_vehicles():
                return
            self._look("Searching" if progress < 1.0 else "Filling in the trade-off")

    def _fill_in(self, allowance: Allowance, worker: Worker) -> None:
        chain = self._local_chains[worker.number]
        chain["steps_left"] = 0
        run = partial(pareto_local_search, self._problem, worker.solution, worker.archive, chain)
        worker.spend(allowance, run)

    def _look(self, activity: str) -> None:
        """Between rounds, set a few plans aside; `_show` scores them while the workers go on."""
        archive = self._workers.archive
        size = int(archive.size[0])
        self._budget.reserve = self._scoring * size**_SHARING
        if self._budget.elapsed >= self._next_show:
            count = min(_LIVE_PLANS, max(10, _LIVE_VISITS // len(self._problem.places)))
            members = spread(zip(*points(archive), strict=True), count)
            members = members[-1:] if self._settings.on_time_first else members
            tours = [member_tour(archive, member).copy() for member in members]
            self._to_show = tours, f"{activity}: {count_text(size, 'plan')} so far"

    def _show(self) -> None:
        if self._to_show:
            (tours, message), self._to_show = self._to_show, None
            began = time.thread_time()
            front = self._front(tours, final=False)
            cost = time.thread_time() - began
            # A few plans say little of the time that each further one takes.
            self._scoring = cost / len(tours) ** _SHARING if len(tours) >= 10 else 0.0
            self._next_show = self._budget.elapsed + max(_LIVE_EVERY, 40 * cost)
            self._report(Progress(self._budget.used, message, front))

    def _front(self, tours: Iterable[Tour], final: bool) -> Front:
        plans = self._codec.of_tours(tours)
        return make_front(
            self._scope.instance,
            self._settings,
            plans,
            seconds=self._budget.elapsed,
            unserved=self._scope.unserved(self._served.left_out, plans[-1] if final else None),
        )
