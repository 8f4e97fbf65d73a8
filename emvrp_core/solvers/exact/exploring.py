"""Find every efficient plan of one zone.

With prices on the stops, a plan costs their sum plus its routes' net costs, and no route of a
kind has a net cost below that kind's floor. What the zone's ceiling leaves above this lower bound
is the gap. Only routes within the gap of their floor can be part of a plan, and they are few.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from emvrp_core.model.arrays import Ints
from emvrp_core.model.drive import drive
from emvrp_core.model.instance import Floats, kind_of
from emvrp_core.model.plan import Plan, Route
from emvrp_core.model.rates import cost_rates
from emvrp_core.solvers.exact.completion import completion_bounds
from emvrp_core.solvers.exact.effort import Effort, GaveUp
from emvrp_core.solvers.exact.lattice import COARSE, FINE, LoadTimeLattice, Resolution, lattice_of
from emvrp_core.solvers.exact.merge import merge_routes
from emvrp_core.solvers.exact.prices import Relaxation, rounding_margin
from emvrp_core.solvers.exact.problem import ProofProblem
from emvrp_core.solvers.exact.routes import RouteQuery, Routes, find_routes
from emvrp_core.solvers.exact.zones import Zone

_COARSE_SUFFICES = 14  # stops
_BEAM = 300
_ROUTES_PER_ROUND = 40
_MOST_ROUNDS = 200
# Known routes outside the zone keep the first prices sane, at a surcharge.
_OUTSIDE = 0.05
# Better prices are sought only while they could narrow the gap by this share.
_CLOSE_ENOUGH = 0.05
_TIE = 1e-4


class KnownRoutes(NamedTuple):
    """The routes of the plans found so far, and a time by which sensible routes have ended."""

    kind: Ints
    served: Ints
    cost: Floats
    lateness: Floats
    horizon: float


def known_routes(problem: ProofProblem, plans: Sequence[Plan]) -> KnownRoutes:
    instance = problem.instance
    number = {kind_of(vehicles[0]): kind for kind, vehicles in enumerate(problem.kinds)}
    routes = list(dict.fromkeys(route for plan in plans for route in plan.routes))
    bit = {stop.id: 1 << row for row, stop in enumerate(instance.customers)}
    visits = drive(instance, routes)
    return KnownRoutes(
        np.array([number[kind_of(instance.vehicle(r.vehicle))] for r in routes], dtype=np.int64),
        np.array([sum(bit[stop] for stop in route.stops) for route in routes], dtype=np.int64),
        cost_rates(instance).of_routes(visits),
        visits.per_route(visits.lateness),
        float(visits.arrival.max(initial=0.0)),
    )


class Exploration:
    """The work on one zone."""

    def __init__(
        self, problem: ProofProblem, zone: Zone, known: KnownRoutes, effort: Effort
    ) -> None:
        self._problem, self._zone, self._effort = problem, zone, effort
        self._horizon = known.horizon
        self._relaxation = Relaxation(problem.size, problem.counts)
        inside = (known.cost <= zone.most_cost) & (known.lateness <= zone.most_lateness)
        costs = zone.weighted(known.cost, known.lateness) + np.where(inside, 0.0, _OUTSIDE)
        for kind in range(len(problem.types)):
            own = known.kind == kind
            self._relaxation.add_routes(kind, known.served[own], costs[own])
        self._prices, self._floors = np.zeros(problem.size), np.zeros(len(problem.types))
        self._least_allowance = _TIE / 10

    def plans(self) -> list[list[Route]]:
        """Raises GaveUp if the effort does not suffice."""
        coarse = self._lattices(COARSE)
        fine = coarse if self._problem.size <= _COARSE_SUFFICES else self._lattices(FINE)
        self._settle_prices(coarse, fine)
        if 0 <= self._gap() < _TIE:
            # Countless plans may tie with a known one; exact prices close the gap on them all.
            self._relaxation.sharpen()
            self._least_allowance = 0.0
            self._settle_prices(coarse, fine)
        gap = self._gap() + rounding_margin(self._prices)
        if gap < 0:
            return []
        found: list[Routes] = []
        for kind, lattice in enumerate(fine):
            found.append(self._routes(kind, lattice, self._floors[kind] + gap))
            if sum(len(routes.served) for routes in found) > self._effort.most_routes:
                raise GaveUp
        return merge_routes(self._problem, self._zone, found, self._floors, gap, self._effort)

    def _settle_prices(
        self, coarse: Sequence[LoadTimeLattice], fine: Sequence[LoadTimeLattice]
    ) -> None:
        """Column generation. It ends on a search without a beam, so that the floors are true."""
        for _ in range(_MOST_ROUNDS):
            self._prices, self._floors = self._relaxation.solve()
            if not self._add_cheaper_routes(coarse, _BEAM) and not self._add_cheaper_routes(fine):
                return
        self._add_cheaper_routes(fine)

    def _gap(self) -> float:
        return float(1 - self._prices.sum() - self._floors @ self._problem.counts)

    def _add_cheaper_routes(
        self, lattices: Sequence[LoadTimeLattice], beam: int | None = None
    ) -> bool:
        """Look for routes under the floors, and say whether new prices would be worth it.

        Without a beam, the floors are true afterwards.
        """
        before = self._gap()
        allowance = max(_CLOSE_ENOUGH * abs(before), self._least_allowance)
        floors = self._floors - 0.2 * allowance / self._problem.counts.sum()
        for kind, lattice in enumerate(lattices):
            routes = self._routes(kind, lattice, floors[kind], beam)
            floors[kind] = routes.net_cost.min(initial=floors[kind])
            best = np.argsort(routes.net_cost, kind="stable")[:_ROUTES_PER_ROUND]
            costs = self._zone.weighted(routes.cost[best], routes.lateness[best])
            self._relaxation.add_routes(kind, routes.served[best], costs)
        self._floors = floors
        return self._gap() > max(before + allowance, 0.0)

    def _routes(
        self, kind: int, lattice: LoadTimeLattice, ceiling: float, beam: int | None = None
    ) -> Routes:
        stops, vehicle, prices = self._problem.stops, self._problem.types[kind], self._prices
        bounds = completion_bounds(lattice, prices)
        self._effort.spend(bounds.table.size // 8)
        query = RouteQuery(stops, vehicle, self._zone, prices, bounds, float(ceiling))
        return find_routes(query, self._effort, beam)

    def _lattices(self, resolution: Resolution) -> list[LoadTimeLattice]:
        stops, types = self._problem.stops, self._problem.types
        return [
            lattice_of(stops, vehicle, self._zone, self._horizon, resolution) for vehicle in types
        ]
