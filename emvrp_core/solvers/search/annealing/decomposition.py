"""The long annealing runs: a weighted-sum decomposition, which gains prices as it cools."""

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from emvrp_core.solvers.search.annealing.anneal import anneal
from emvrp_core.solvers.search.annealing.budget import Allowance
from emvrp_core.solvers.search.annealing.chain import Chain, new_chain
from emvrp_core.solvers.search.annealing.pareto_local_search import careless_share
from emvrp_core.solvers.search.annealing.workers import Worker
from emvrp_core.solvers.search.state.archive import Archive, member_tour, points
from emvrp_core.solvers.search.state.giant_tour import Tour, load, save
from emvrp_core.solvers.search.state.problem import Problem

# Prices are multiples of the slope between the two ends of the front.
_LEAST_COST, _WIDTH = 1e-3, 20.0
_LEAST_LATE_FLOOR, _FOCUS_FLOOR = 2.0, 0.02
_FIRST_WIDTH = 4.0
# From this share of the cooling on, so many prices.
_COUNTS = ((0.0, 2), (0.3, 4), (0.5, 8), (0.7, 16), (0.87, 32))


@dataclass
class Subproblem:
    """An infinite `multiple` asks for the least cost within a bound on lateness."""

    multiple: float
    problem: Problem
    chain: Chain
    tour: Tour
    weight: float = 1.0


class Decomposition:
    """With a `bound`, all chains seek the least cost at that lateness, or else the least known.

    `on_time` is the problem with hard windows, and `hopeful` says that it may well have a plan.
    """

    def __init__(
        self, problem: Problem, on_time: Problem, workers: int, bound: float | None, hopeful: bool
    ) -> None:
        self._problem, self._on_time, self._workers = problem, on_time, workers
        self._bound, self._hopeful, self._slope = bound, hopeful, problem.day["typical_price"]
        self._leg_cost = _loaded_leg_cost(problem)
        self._subproblems: list[Subproblem] = []
        self._shares: list[list[Subproblem]] = []

    def aim(self, archive: Archive, cooled: float, progress: float, tolerated: float) -> None:
        """Set every price and heat for the next round. `cooled` and `progress` run up to 1."""
        parameters, single = self._problem.parameters, self._bound is not None
        first, split = not self._subproblems, self._split(archive, cooled)
        cost, lateness = points(archive)
        if len(cost) > 1:
            self._slope = np.ptp(cost) / np.ptp(lateness)
        bound = max(self._bound or 0.0, lateness[-1])
        hoping = self._hopeful and not self._bound and progress < parameters["hoping_share"]
        adopting = cooled >= parameters["adopt_from"]
        for subproblem in self._subproblems:
            chain = subproblem.chain
            beaten = (cost + chain["price"] * lateness).min() < chain["best"] * (1 - 1e-9)
            self._set_price(subproblem, bound, hard=bound == 0 or hoping)
            values = cost + chain["price"] * lateness
            if subproblem.problem is self._on_time or (single and first):
                values = np.where(lateness <= bound * (1 + 1e-9), values, np.inf)
                beaten = values.min() < chain["best"] * (1 - 1e-9)
            if first or (adopting and (beaten or split)):
                subproblem.tour[:] = member_tour(archive, int(values.argmin()))
            self._set_heat(subproblem, cooled)
            chain["best"], chain["tolerated"] = values.min() if adopting else np.inf, tolerated
            exchanging = cooled >= parameters["exchange_from"]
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

    def _split(self, archive: Archive, cooled: float) -> bool:
        """Bring the number of subproblems up to date; say whether it has changed."""
        multiples = [math.inf] * self._workers
        if self._bound is None:
            wanted = max(count for since, count in _COUNTS if cooled >= since)
            count = self._workers * math.ceil(wanted / self._workers)
            multiples = [_LEAST_COST, *np.geomspace(1 / _WIDTH, _WIDTH, count)[1:-1], math.inf]
            if count == 2:
                on_time = self._hopeful or points(archive)[1][-1] == 0
                multiples = [1 / _FIRST_WIDTH, math.inf if on_time else _FIRST_WIDTH]
        if len(multiples) == len(self._subproblems):
            return False
        parents = self._subproblems or [
            Subproblem(1.0, self._problem, new_chain(self._problem), member_tour(archive, 0))
        ]
        self._subproblems = [_offspring(parents, multiple) for multiple in multiples]
        return True

    def _set_price(self, subproblem: Subproblem, bound: float, hard: bool) -> None:
        chain, bounded = subproblem.chain, subproblem.multiple == math.inf
        subproblem.problem = self._on_time if bounded and hard else self._problem
        chain["least_price"] = 0.0
        if not bounded:
            chain["price"] = subproblem.multiple * self._slope
        elif not hard:  # no dearer than it takes to hold the bound, which leaves room to save
            floor = _FOCUS_FLOOR if bound == self._bound else _LEAST_LATE_FLOOR
            chain["least_price"], chain["bound"] = floor * self._slope, bound * (1 + 1e-9)
            chain["price"] = max(chain["price"], chain["least_price"])

    def _set_heat(self, subproblem: Subproblem, cooled: float) -> None:
        """Where legs are all that costs, they give the temperature its scale. Else it adapts."""
        chain, day, parameters = subproblem.chain, subproblem.problem.day, self._problem.parameters
        alone = self._bound is not None or not day["soft"]
        hot, cold = (parameters["single_" * alone + name] for name in ("hot", "cold"))
        chain["uphill_share"], chain["scheduled"] = hot * (cold / hot) ** cooled, 0.0
        if not (day["soft"] or day["vehicle_prices"] or day["goals"]):
            hot, cold = parameters["first_temperature"], parameters["last_temperature"]
            chain["scheduled"] = self._leg_cost * hot * (cold / hot) ** cooled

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


def _loaded_leg_cost(problem: Problem) -> float:
    """Of a short leg, with half of an average route's load on board."""
    fleet, places, day = problem.fleet, problem.places[problem.requests], problem.day
    on_board = (places["quantity"] + places["delivery"]).sum() / len(fleet)
    carried = fleet["per_carried"] * np.minimum(on_board, fleet["capacity"]) / 2
    leg = day["typical_time"] / day["time_per_distance"]
    return float(max(day["typical_cost"], leg * (fleet["per_distance"] + carried).mean()))


def _offspring(parents: list[Subproblem], multiple: float) -> Subproblem:
    def height(value: float) -> float:
        return math.log(min(max(value, 1 / _WIDTH), _WIDTH))

    parent = min(parents, key=lambda other: abs(height(other.multiple) - height(multiple)))
    chain = np.array([parent.chain])[0]
    return replace(parent, multiple=multiple, chain=chain, tour=parent.tour.copy())
