"""The long annealing runs: a decomposition of prices on lateness that gains subproblems as it cools."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from emvrp_core.solvers.search.annealing.anneal import anneal
from emvrp_core.solvers.search.annealing.budget import Allowance
from emvrp_core.solvers.search.annealing.chain import new_chain
from emvrp_core.solvers.search.annealing.workers import Worker
from emvrp_core.solvers.search.state.archive import Archive, member_tour, points
from emvrp_core.solvers.search.state.giant_tour import Tour, load, save
from emvrp_core.solvers.search.state.problem import Problem, Records

# Prices are multiples of the slope between the two ends of the front.
_LEAST_ENERGY, _WIDTH = 1e-3, 20.0
_LEAST_LATE_FLOOR = 2.0
_SUBPROBLEMS = ((0.0, 4), (0.375, 8), (0.75, 16))  # from this share of the cooling on, so many
_HOT, _COLD = 0.4, 0.02  # shares of worse candidates accepted
# Sharing any sooner makes all subproblems settle on one layout of routes, and seldom the best.
_GRAFT_FROM, _ADOPT_FROM = 0.6, 0.8
_GRAFT_SHARE = 0.02


@dataclass
class Subproblem:
    multiple: float
    chain: Records
    tour: Tour


class Decomposition:
    def __init__(self, problem: Problem, archive: Archive, workers: int) -> None:
        self._problem, self._workers, self._slope = problem, workers, problem.typical_price
        self._subproblems = [Subproblem(1.0, new_chain(problem), member_tour(archive, 0).copy())]

    def aim(self, archive: Archive, cooled: float) -> None:
        """Set every subproblem's price and heat for the next round; `cooled` runs from 0 to 1."""
        wanted = max(count for since, count in _SUBPROBLEMS if cooled >= since)
        count = self._workers * math.ceil(wanted / self._workers)
        first, split = len(self._subproblems) == 1, count != len(self._subproblems)
        if split:
            self._subproblems = [self._offspring(multiple) for multiple in _multiples(count)]
        energy, lateness = points(archive)
        if len(energy) > 1:
            self._slope = np.ptp(energy) / np.ptp(lateness)
        adopting = cooled >= _ADOPT_FROM
        for subproblem in self._subproblems:
            state = subproblem.chain[0]
            beaten = (energy + state["price"] * lateness).min() < state["best"] * (1 - 1e-9)
            self._set_price(subproblem, lateness[-1])
            state["uphill_share"] = _HOT * (_COLD / _HOT) ** cooled
            state["exchange_routes_share"] = _GRAFT_SHARE * (cooled >= _GRAFT_FROM)
            values = energy + state["price"] * lateness
            if first or (adopting and (beaten or split)):
                subproblem.tour[:] = member_tour(archive, int(values.argmin()))
            state["best"] = values.min() if adopting else np.inf

    def climb(self, allowance: Allowance, worker: Worker) -> None:
        own: Sequence[Subproblem] = self._subproblems[worker.number :: self._workers]
        for subproblem in own:
            load(self._problem, worker.solution, subproblem.tour)
            run = partial(anneal, self._problem, worker.solution, worker.archive, subproblem.chain)
            worker.spend(allowance.split(len(own)), run)
            save(worker.solution, subproblem.tour)

    def _set_price(self, subproblem: Subproblem, least_lateness: float) -> None:
        state = subproblem.chain[0]
        if subproblem.multiple < math.inf:
            state["least_price"], state["price"] = 0.0, subproblem.multiple * self._slope
        else:  # no dearer than it takes to stay least late, which leaves room to save energy
            state["least_price"] = _LEAST_LATE_FLOOR * self._slope
            state["bound"] = least_lateness * (1 + 1e-9)
            state["price"] = max(state["price"], state["least_price"])

    def _offspring(self, multiple: float) -> Subproblem:
        def height(value: float) -> float:
            return math.log(min(max(value, 1 / _WIDTH), _WIDTH))

        parent = min(
            self._subproblems,
            key=lambda subproblem: abs(height(subproblem.multiple) - height(multiple)),
        )
        return Subproblem(multiple, parent.chain.copy(), parent.tour.copy())


def _multiples(count: int) -> list[float]:
    return [_LEAST_ENERGY, *np.geomspace(1 / _WIDTH, _WIDTH, count)[1:-1], math.inf]
