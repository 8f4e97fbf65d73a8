"""The long annealing runs: a weighted-sum decomposition, which gains prices as it cools."""

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from emvrp_core.solvers.search.annealing.anneal import anneal
from emvrp_core.solvers.search.annealing.budget import Allowance
from emvrp_core.solvers.search.annealing.chain import Chain, new_chain
from emvrp_core.solvers.search.annealing.cooling import (
    broken_at,
    heat_at,
    rivals_per_worker,
    stage_at,
)
from emvrp_core.solvers.search.annealing.pareto_local_search import careless_share
from emvrp_core.solvers.search.annealing.workers import Worker
from emvrp_core.solvers.search.state.archive import Archive, member_tour, points
from emvrp_core.solvers.search.state.giant_tour import Tour, load, save
from emvrp_core.solvers.search.state.problem import Problem

# Prices are multiples of the slope between the two ends of the front.
_LEAST_COST, _LEAST_LATE_FLOOR, _FOCUS_FLOOR = 1e-3, 2.0, 0.02
# From this share of the cooling on, so many prices.
_COUNTS = ((0.0, 6), (0.35, 12), (0.75, 24))
_GOLDEN = (math.sqrt(5) - 1) / 2  # its multiples spread evenly, with no random numbers


@dataclass
class Subproblem:
    """An infinite `multiple` asks for the least cost within a bound on lateness."""

    multiple: float
    problem: Problem
    chain: Chain
    tour: Tour
    weight: float = 1.0
    used: int = 0  # vehicles


class Decomposition:
    """With a `bound`, all chains seek the least cost at that lateness, or else the least known.

    `on_time` is the problem with hard windows, and `hopeful` says that it may well have a plan.
    `steps` is roughly how many the whole run has for each stop.
    """

    def __init__(
        self,
        problem: Problem,
        on_time: Problem,
        workers: int,
        bound: float | None,
        hopeful: bool,
        steps: float,
    ) -> None:
        self._problem, self._on_time, self._workers = problem, on_time, workers
        self._bound, self._hopeful, self._slope = bound, hopeful, problem.day["typical_price"]
        self._subproblems: list[Subproblem] = []
        self._shares: list[list[Subproblem]] = []
        self._rounds = 0
        self._rivals = 1 if bound is None else rivals_per_worker(problem.parameters, steps, workers)

    def aim(self, archive: Archive, cooled: float, progress: float, tolerated: float) -> None:
        """Set every price and heat for the next round. `cooled` and `progress` run up to 1."""
        parameters, single = self._problem.parameters, self._bound is not None
        first, split = not self._subproblems, self._split(archive, cooled)
        cost, lateness = points(archive)
        if len(cost) > 1:
            self._slope = np.ptp(cost) / np.ptp(lateness)
        self._rounds += 1
        bound, swing = max(self._bound or 0.0, lateness[-1]), self._swing()
        hoping = self._hopeful and not self._bound and progress < parameters["hoping_share"]
        kind = "rivals_" if self._rivals > 1 else ""
        adopting, exchanging = (
            cooled >= parameters[f"{kind}{n}_from"] for n in ("adopt", "exchange")
        )
        stage = stage_at(parameters, cooled)
        heat = heat_at(parameters, stage)
        for subproblem in self._subproblems:
            chain = subproblem.chain
            beaten = (cost + chain["price"] * lateness).min() < chain["best"] * (1 - 1e-9)
            if subproblem.multiple == math.inf:
                self._hold_bound(subproblem, bound, cooled, hard=bound == 0 or hoping)
            else:
                subproblem.problem, chain["least_price"], chain["least_delay"] = self._problem, 0, 0
                chain["price"] = subproblem.multiple * self._slope * swing
            values = cost + chain["price"] * lateness
            if subproblem.problem is self._on_time or (single and first):
                values = np.where(lateness <= bound * (1 + 1e-9), values, np.inf)
                beaten = values.min() < chain["best"] * (1 - 1e-9)
            if first or (adopting and (beaten or split)):
                subproblem.tour[:] = member_tour(archive, int(values.argmin()))
            chain["heat"], chain["broken"] = heat, broken_at(parameters, stage, subproblem.used)
            chain["best"], chain["tolerated"] = values.min() if adopting else np.inf, tolerated
            chain["exchange_share"] = parameters["route_exchange_share"] * exchanging
            chain["careless_share"] = 0.2 * careless_share(self._problem) * single
        self._share_out(on_time_known=lateness[-1] == 0 and not single)

    def advance(self, allowance: Allowance, worker: Worker) -> None:
        own = self._shares[worker.number]
        for subproblem in own:
            problem, share = subproblem.problem, subproblem.weight / sum(s.weight for s in own)
            load(problem, worker.solution, subproblem.tour)
            run = partial(anneal, problem, worker.solution, worker.archive, subproblem.chain)
            worker.spend(allowance.part(share), run)
            save(problem, worker.solution, subproblem.tour)
            subproblem.used = int(worker.solution.routes["used"].sum())

    def _split(self, archive: Archive, cooled: float) -> bool:
        """Bring the number of subproblems up to date; say whether it has changed."""
        parameters = self._problem.parameters
        rivals = self._rivals if cooled < parameters["rivals_adopt_from"] else 1
        multiples = [math.inf] * self._workers * rivals
        if self._bound is None:
            wanted = max(n for since, n in _COUNTS if cooled >= since)
            count = self._workers * math.ceil(wanted / self._workers)
            if count == len(self._subproblems):
                return False
            edges = np.geomspace(
                parameters["lowest_multiple"], parameters["highest_multiple"], count
            )
            multiples = [_LEAST_COST, *np.sqrt(edges[1:] * edges[:-1])[1:], math.inf]
        if len(multiples) == len(self._subproblems):
            return False
        parents = self._subproblems or [
            Subproblem(1.0, self._problem, new_chain(self._problem), member_tour(archive, 0))
        ]
        self._subproblems = [_offspring(parents, multiple) for multiple in multiples]
        return True

    def _swing(self) -> float:
        """A factor on all prices, so that each chain passes along its part of the front."""
        parameters = self._problem.parameters
        span = parameters["highest_multiple"] / parameters["lowest_multiple"]
        steps = parameters["price_swing"] * (self._rounds * _GOLDEN % 1 - 0.5)
        return span ** (steps / max(1, len(self._subproblems) - 1))

    def _hold_bound(self, subproblem: Subproblem, bound: float, cooled: float, hard: bool) -> None:
        chain, parameters = subproblem.chain, self._problem.parameters
        subproblem.problem = self._on_time if hard else self._problem
        chain["least_price"] = chain["least_delay"] = 0.0
        if hard:
            return
        if not self._bound and cooled < parameters["least_late_until"]:
            chain["price"] = parameters["least_late_multiple"] * self._slope
            chain["least_delay"] = (
                parameters["least_late_delay"] * self._problem.day["typical_time"]
            )
        else:  # no dearer than it takes to hold the bound, which leaves room to save
            floor = _FOCUS_FLOOR if bound == self._bound else _LEAST_LATE_FLOOR
            chain["least_price"], chain["bound"] = floor * self._slope, bound * (1 + 1e-9)
            chain["price"] = max(chain["price"], chain["least_price"])

    def _share_out(self, on_time_known: bool) -> None:
        """The on-time plan is the one that most planners send, so it gets more of the time."""
        *others, least_late = self._subproblems
        share = self._problem.parameters["on_time_weight"] * on_time_known
        for subproblem in others:
            subproblem.weight = 1.0
        least_late.weight = max(1.0, len(others) * share / (1.0 - share))
        self._shares = [[] for _ in range(self._workers)]
        for subproblem in (least_late, *others):
            min(self._shares, key=lambda own: sum(s.weight for s in own)).append(subproblem)


def _offspring(parents: list[Subproblem], multiple: float) -> Subproblem:
    def height(value: float) -> float:
        return math.log(min(max(value, 0.01), 30.0))  # beyond these, plans differ little

    parent = min(parents, key=lambda other: abs(height(other.multiple) - height(multiple)))
    chain = np.array([parent.chain])[0]
    return replace(parent, multiple=multiple, chain=chain, tour=parent.tour.copy())
