"""Which stops are served. Every plan in the archive serves the same ones."""

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from emvrp_core.model.errors import InputError
from emvrp_core.solvers.search.annealing.budget import Allowance, Budget
from emvrp_core.solvers.search.annealing.workers import Worker, Workers
from emvrp_core.solvers.search.coverage.serving import Ties, fill, squeeze
from emvrp_core.solvers.search.state.archive import all_tours, member_tour, offer
from emvrp_core.solvers.search.state.costs import feasible, totals
from emvrp_core.solvers.search.state.giant_tour import Tour, empty_tour, load
from emvrp_core.solvers.search.state.problem import NONE, Problem, Rows
from emvrp_core.solvers.search.state.rng import uniform
from emvrp_core.solvers.search.state.solution import Solution

_PATIENCE = 0.15  # the share of a run to go on without serving more
_MENDING_PRICES = (0.003, 0.3, 30.0)  # one suits each part of a front
_LONGEST, _CHOOSING = 0.55, 0.12


class ServedStops:
    def __init__(self, problem: Problem, workers: Workers, overfull: bool) -> None:
        """`overfull` says that the loads are certain to exceed the fleet."""
        self._problem, self._workers, self._overfull = problem, workers, overfull
        places = problem.places[problem.requests]
        size = np.maximum(places["quantity"], places["delivery"])
        # Large loads first pack best; small ones first serve most.
        self._order = problem.requests[np.lexsort((size if overfull else -size, -places["rank"]))]
        self.left_out: Rows = self._order

    def begin(self, tour: Tour) -> None:
        """Make a first valid plan out of a partial one."""
        load(self._problem, self._workers.solution, tour)
        fill(self._problem, self._workers.solution, self._order, self._problem.day["typical_price"])
        if not feasible(totals(self._problem, self._workers.solution)):
            raise InputError(
                "A vehicle that is under way can no longer end its day within its rules. "
                "Lengthen its shift or its limits, or take it out."
            )
        self._settle(self._workers.solution)

    def try_on_time(self, on_time: Problem) -> float:
        """Insert the served stops where they are on time; return the share that did not fit."""
        solution, served = self._workers.solution, self._order[~np.isin(self._order, self.left_out)]
        load(on_time, solution, empty_tour(on_time))
        by_deadline = served[np.argsort(on_time.places["latest"][served], kind="stable")]
        missing = fill(on_time, solution, by_deadline, on_time.day["typical_price"])
        if not missing and feasible(costs := totals(on_time, solution)):
            offer(on_time, self._workers.archive, solution, costs)
            self._workers.share()
        return missing / max(1, len(served))

    def serve_more(self, budget: Budget, after_round: Callable[[], None]) -> None:
        """Search for room until all are served or that seems hopeless."""
        gained_at, patience = budget.used, _PATIENCE if self._overfull else 2 * _PATIENCE
        self._hand_out(self._workers.each)
        while len(self.left_out) and not budget.interrupted:
            if self._round(budget, self._ties_that_make_room):
                gained_at = budget.used
            after_round()
            if budget.used > min(gained_at + patience, _LONGEST):
                return

    def choose_cheaply(self, budget: Budget, after_round: Callable[[], None]) -> None:
        """Of the choices of stops that serve equally many, settle on one that costs little."""
        problem, began = self._problem, budget.used
        price = 0.3 * problem.day["typical_price"]

        def ties(solution: Solution) -> Ties:
            return Ties(price, 0.0, problem.day["typical_cost"] * 0.03**cooled)

        def standing(solution: Solution) -> tuple[list[int], float]:
            costs = totals(self._problem, solution)
            return self._loss(solution), costs.cost + price * costs.lateness

        while (cooled := (budget.used - began) / _CHOOSING) < 1 and not budget.spent:
            self._round(budget, ties)
            after_round()
        self._settle(min((worker.solution for worker in self._workers.each), key=standing))

    def adopt(self, tours: Iterable[Tour]) -> None:
        """Offer other plans to the archive, as far as they can be made to serve the same stops."""
        problem, solution = self._problem, self._workers.solution
        served = self._order[~np.isin(self._order, self.left_out)]
        partners = problem.places["partner"][self.left_out]
        absent = np.concatenate([self.left_out, partners[partners != NONE]])
        for tour in tours:
            kept = tour[~np.isin(tour, absent)] if len(absent) else tour
            for multiple in _MENDING_PRICES:
                load(problem, solution, kept)
                whole = len(self._missing(solution)) == len(self.left_out)
                if fill(problem, solution, served, multiple * problem.day["typical_price"]) == 0:
                    offer(
                        self._problem,
                        self._workers.archive,
                        solution,
                        totals(self._problem, solution),
                    )
                if whole:
                    break
        self._workers.share()

    def use_idle_vehicles(self) -> bool:
        """Serve left-out stops that a plan's idle vehicle could take; say whether any were."""
        before = len(self.left_out)
        while len(self.left_out) and self._grow(all_tours(self._workers.archive)):
            pass
        return len(self.left_out) < before

    def _grow(self, tours: Tour) -> bool:
        problem, solution = self._problem, self._workers.solution
        ends = np.array([np.flatnonzero(tour < 0)[: len(problem.fleet)] for tour in tours])
        idle = np.diff(ends, axis=1, prepend=-1) == 1
        for member in np.unique(idle.argmax(axis=0)):  # for each vehicle, a plan where it is idle
            load(problem, solution, tours[member])
            if fill(problem, solution, self.left_out, problem.day["typical_price"]) < len(
                self.left_out
            ):
                self._settle(solution)
                self.adopt(tours)
                return True
        return False

    def _round(self, budget: Budget, ties: Callable[[Solution], Ties]) -> bool:
        """Let every worker squeeze, and say whether more stops are now served."""
        workers = self._workers.each
        self._workers.round(partial(self._squeeze, budget.next_round(len(workers)), ties))
        best = min((worker.solution for worker in workers), key=self._loss)
        if self._loss(best) >= self._ranks(self.left_out):
            return False
        self._settle(best)
        self._hand_out(
            [worker for worker in workers if self._loss(worker.solution) > self._loss(best)]
        )
        return True

    def _hand_out(self, workers: Iterable[Worker]) -> None:
        for worker in workers:
            load(self._problem, worker.solution, member_tour(self._workers.archive, 0))

    def _ties_that_make_room(self, solution: Solution) -> Ties:
        """Drawn afresh for each round, since capacity and shifts each call for their own."""
        problem, rng = self._problem, solution.rng
        price = problem.day["typical_price"] * 10 ** (-4 * uniform(rng))
        load_price = (
            10 ** (4 * uniform(rng) - 1) * problem.day["typical_cost"] / problem.day["typical_load"]
        )
        # Leaving out small loads leads to serving all; leaving out large ones, to serving most.
        sign = -1 if self._overfull or uniform(rng) < 0.3 else 1
        return Ties(
            price, sign * load_price, problem.day["typical_cost"] * 10 ** (0.5 - 1.5 * uniform(rng))
        )

    def _squeeze(
        self, allowance: Allowance, ties: Callable[[Solution], Ties], worker: Worker
    ) -> None:
        missing, drawn = self._missing(worker.solution), ties(worker.solution)

        def run(steps: int) -> bool:
            nonlocal missing
            missing = missing[: squeeze(self._problem, worker.solution, missing, drawn, steps)]
            return not len(missing)

        worker.spend(allowance, run)

    def _settle(self, solution: Solution) -> None:
        self.left_out = self._missing(solution)
        self._workers.forget()
        offer(self._problem, self._workers.archive, solution, totals(self._problem, solution))
        self._workers.share()

    def _missing(self, solution: Solution) -> Rows:
        return self._order[solution.nodes["route"][self._order] == NONE]

    def _loss(self, solution: Solution) -> list[int]:
        return self._ranks(self._missing(solution))

    def _ranks(self, left_out: Rows) -> list[int]:
        """Falling, so that the smaller list is the smaller loss."""
        places = self._problem.places[left_out]
        return np.repeat(places["rank"], 1 + (places["partner"] != NONE)).tolist()
