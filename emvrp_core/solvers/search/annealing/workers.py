"""The workers: one thread, solution and archive each, which meet between rounds."""

import math
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from emvrp_core.solvers.search.annealing.budget import Allowance, Budget
from emvrp_core.solvers.search.state.archive import new_archive, pass_on
from emvrp_core.solvers.search.state.giant_tour import empty_tour
from emvrp_core.solvers.search.state.problem import Problem
from emvrp_core.solvers.search.state.rng import new_rng
from emvrp_core.solvers.search.state.solution import new_solution

T = TypeVar("T")
MOST_PLANS, _FEWEST_PLANS = 2000, 200
_MOST_VISITS = 1_200_000  # in a whole front, which keeps it quick to score, store and draw
_CHUNK_SECONDS = 0.03


class Worker:
    def __init__(self, problem: Problem, budget: Budget, seed: int, number: int) -> None:
        self.number, self._budget = number, budget
        self.solution = new_solution(problem, new_rng(seed, number))
        plans = min(MOST_PLANS, max(_FEWEST_PLANS, _MOST_VISITS // len(problem.places)))
        self.archive = new_archive(plans, len(empty_tour(problem)))
        self._steps_per_second = 1e6 / len(problem.places)

    def spend(self, allowance: Allowance, run: Callable[[int], bool | None]) -> None:
        """Call `run(steps)` in chunks short enough to notice a stop, until it returns True.

        Chunk sizes follow the clock, so `run` must do the same however its steps are divided.
        """
        steps_left, deadline = allowance.steps, time.perf_counter() + allowance.seconds
        while steps_left > 0 and not self._budget.interrupted:
            began = time.perf_counter()
            if began >= deadline:
                return
            seconds = min(_CHUNK_SECONDS, max(deadline - began, 0.1 * allowance.seconds))
            steps = math.ceil(min(steps_left, seconds * self._steps_per_second))
            if run(steps):
                return
            steps_left -= steps
            measured = steps / max(time.perf_counter() - began, 1e-6)
            self._steps_per_second = min(measured, 2 * self._steps_per_second)


class Workers:
    """`meanwhile` runs on the calling thread during each round."""

    def __init__(
        self, workers: Sequence[Worker], threads: ThreadPoolExecutor, meanwhile: Callable[[], None]
    ) -> None:
        self.each, self._threads, self._meanwhile = workers, threads, meanwhile
        self.solution, self.archive = workers[0].solution, workers[0].archive

    def round(self, task: Callable[[Worker], T]) -> list[T]:
        running = [self._threads.submit(task, worker) for worker in self.each]
        self._meanwhile()
        results = [future.result() for future in running]
        self.share()
        return results

    def share(self) -> None:
        """Give every worker the plans that the others have found."""
        for worker in self.each[1:]:
            pass_on(worker.archive, self.archive)
            worker.archive.fresh[:] = False
        for worker in self.each[1:]:
            pass_on(self.archive, worker.archive)
        for worker in self.each:
            worker.archive.fresh[:] = False

    def forget(self) -> None:
        for worker in self.each:
            worker.archive.size[0] = 0
