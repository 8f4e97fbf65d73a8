"""Goals for a whole plan: the vehicles used, the spread of workloads, and the stops moved.

The chains strive for them during the first part of a run. After that they settle for the nearest
that any plan has come.
"""

import numpy as np

from emvrp_core.solvers.search.annealing.workers import Workers
from emvrp_core.solvers.search.state.archive import all_tours, member_tour, offer
from emvrp_core.solvers.search.state.costs import totals
from emvrp_core.solvers.search.state.giant_tour import load
from emvrp_core.solvers.search.state.problem import Problem


class Goals:
    def __init__(self, problems: list[Problem], workers: Workers, fewest_vehicles: bool) -> None:
        """`problems` are versions of one problem, the true one first."""
        self._problems, self._workers, self._reducing = problems, workers, fewest_vehicles
        self._most_vehicles = int(problems[0].day["most_vehicles"])

    def tolerated(self, progress: float) -> float:
        """How far from the goals a solution may be in the next round, for free."""
        problem, workers = self._problems[0], self._workers
        striving = progress < problem.parameters["striving_share"]
        if self._reducing:
            load(problem, workers.solution, member_tour(workers.archive, 0))
            used = int(workers.solution.counts["used"])
            self._reducing = striving and used > 1
            self._allow(min(used - self._reducing, self._most_vehicles))
        return 0.0 if striving else float(workers.archive.unmet[0])

    def _allow(self, vehicles: int) -> None:
        problem, workers = self._problems[0], self._workers
        if vehicles != problem.day["most_vehicles"]:
            for version in self._problems:
                version.day["most_vehicles"] = vehicles
            tours: np.ndarray = all_tours(workers.archive)
            workers.forget()
            for tour in tours:
                load(problem, workers.solution, tour)
                offer(problem, workers.archive, workers.solution, totals(problem, workers.solution))
            workers.share()
