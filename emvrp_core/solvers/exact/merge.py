"""Join routes into the efficient plans of a zone, always serving the first stop still open."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from emvrp_core.model.arrays import Ints
from emvrp_core.model.instance import Floats
from emvrp_core.model.plan import Route
from emvrp_core.solvers.compiled import lean_kernel
from emvrp_core.solvers.exact.effort import CHUNK, Effort, GaveUp
from emvrp_core.solvers.exact.labels import Future, LabelPool, new_pool, offer, steps_to
from emvrp_core.solvers.exact.problem import ProofProblem
from emvrp_core.solvers.exact.routes import Routes, plan_of
from emvrp_core.solvers.exact.zones import Zone


class _Choices(NamedTuple):
    """Routes by rising reduced cost. `vehicles` has a bit for each one that can drive it."""

    number: Ints
    served: Ints
    vehicles: Ints
    cost: Floats
    lateness: Floats
    reduced_cost: Floats


class _Goal(NamedTuple):
    all_stops: int
    all_vehicles: int
    gap: float
    zone: Zone


def merge_routes(
    problem: ProofProblem,
    zone: Zone,
    found: Sequence[Routes],
    floors: Floats,
    gap: float,
    effort: Effort,
) -> list[list[Route]]:
    """Plans whose routes, `found` for each kind, exceed their `floors` by `gap` at most in all."""
    routes = Routes(*map(np.concatenate, zip(*found, strict=True)))
    kind = np.repeat(np.arange(len(found)), [len(own.served) for own in found])
    counts = problem.counts
    vehicles = ((1 << counts) - 1) << (np.cumsum(counts) - counts)
    columns = routes.served, vehicles[kind], routes.cost, routes.lateness
    choices = _Choices(np.arange(len(kind)), *columns, routes.net_cost - floors[kind])
    choices = _subset(choices, np.argsort(choices.reduced_cost, kind="stable"))
    goal = _Goal((1 << problem.size) - 1, int(vehicles.sum()), gap, zone)

    pool = new_pool(effort.most_labels)
    for stop in _scarcest_first(routes.served, problem.size):
        serves = choices.served >> stop & 1 == 1
        _serve(pool, stop, _subset(choices, serves), goal, effort)
        choices = _subset(choices, ~serves)
    labels = pool.labels[: pool.used[0]]
    plans = np.flatnonzero((labels["served"] == goal.all_stops) & (labels["alive"] == 1))
    numbers = (row[row >= 0] for row in steps_to(labels, plans, problem.size))
    return [plan_of(problem, kind[row].tolist(), routes.steps[row].tolist()) for row in numbers]


def _subset(choices: _Choices, rows: np.ndarray) -> _Choices:
    return _Choices(*(column[rows] for column in choices))


def _scarcest_first(served: Ints, size: int) -> list[int]:
    return sorted(range(size), key=lambda stop: np.count_nonzero(served >> stop & 1))


def _serve(pool: LabelPool, stop: int, choices: _Choices, goal: _Goal, effort: Effort) -> None:
    """Extend by `choices` every partial plan that lacks `stop`, and retire it."""
    done, count = 0, int(pool.used[0])
    while done < count:
        if pool.used[0] + CHUNK + len(choices.number) >= len(pool.labels):
            raise GaveUp
        done, steps = _extend(pool, done, count, stop, choices, goal)
        effort.spend(steps)


@lean_kernel
def _extend(
    pool: LabelPool, first: int, last: int, stop: int, choices: _Choices, goal: _Goal
) -> tuple[int, int]:
    """Work on for about one chunk; return the label to go on from, and the steps taken."""
    scanned = offered = 0
    for number in range(first, last):
        if offered + scanned // 32 >= CHUNK:
            return number, CHUNK
        parent = pool.labels[number]
        scanned += 4
        if not parent.alive or parent.served >> stop & 1:
            continue
        parent.alive = 0
        taken, room = parent.served, goal.gap - parent.bound
        for row in range(len(choices.number)):
            scanned += 1
            if choices.reduced_cost[row] > room:
                break
            if choices.served[row] & taken:
                continue
            free, served = choices.vehicles[row] & ~parent.state, taken | choices.served[row]
            in_use = parent.state | free & -free
            if not free or (in_use == goal.all_vehicles and served != goal.all_stops):
                continue
            candidate = pool.labels[pool.used[0]]
            candidate.cost = parent.cost + choices.cost[row]
            candidate.lateness = parent.lateness + choices.lateness[row]
            if candidate.cost > goal.zone.most_cost or candidate.lateness > goal.zone.most_lateness:
                continue
            candidate.served, candidate.state = served, 0 if served == goal.all_stops else in_use
            candidate.bound = parent.bound + choices.reduced_cost[row]
            candidate.departure = candidate.distance = candidate.peak_load = 0.0
            candidate.parent, candidate.step = number, choices.number[row]
            offer(pool, Future(0.0, 0.0, 0.0))
            offered += 1
    return last, offered + scanned // 32
