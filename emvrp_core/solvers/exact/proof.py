"""From a good front to a proven one: explore every zone that it leaves open."""

from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from dataclasses import replace
from itertools import chain
from threading import Event
from typing import NamedTuple

from emvrp_core.model.evaluator import score_plans
from emvrp_core.model.front import non_dominated
from emvrp_core.model.instance import Instance
from emvrp_core.model.plan import Plan, Route
from emvrp_core.solvers.exact.effort import Effort, GaveUp
from emvrp_core.solvers.exact.exploring import Exploration, known_routes
from emvrp_core.solvers.exact.problem import problem_of
from emvrp_core.solvers.exact.single import single_vehicle_plans
from emvrp_core.solvers.exact.zones import Zone, open_zones

_POLL_SECONDS = 0.05


class Proof(NamedTuple):
    """Once complete, `plans` is the whole front; if that is empty, no plan serves every stop."""

    plans: tuple[Plan, ...]
    zones: int
    zones_done: int = 0
    zones_given_up: int = 0

    @property
    def complete(self) -> bool:
        return self.zones_done == self.zones


def prove(
    instance: Instance,
    plans: Sequence[Plan],
    effort: Effort,
    workers: int,
    go_on: Callable[[Proof], bool],
) -> Proof:
    """Starts from any valid `plans`, also such as leave out stops. Each zone may spend `effort`.

    `go_on` hears of the proof many times a second, and ends it by saying no.
    """
    problem = problem_of(instance)
    known = known_routes(problem, plans)
    plans = non_dominated(p for p in plans if sum(len(r.stops) for r in p.routes) == problem.size)
    zones = open_zones([(plan.cost, plan.lateness) for plan in plans])
    proof, cancelled = Proof(plans, len(zones)), Event()

    def explore(zone: Zone) -> list[list[Route]] | None:
        own = replace(effort, stop=cancelled)
        try:
            if problem.types[0].alone:
                return single_vehicle_plans(problem, zone, known.horizon, own)
            return Exploration(problem, zone, known, own).plans()
        except (GaveUp, MemoryError):
            return None

    with ThreadPoolExecutor(workers, "exact") as threads:
        tasks = [threads.submit(explore, zone) for zone in zones]
        try:
            pending = set(tasks)
            while pending and go_on(proof):
                done, pending = wait(pending, _POLL_SECONDS, FIRST_COMPLETED)
                if done:
                    # In the zones' order, so that timing does not choose among equal plans.
                    results = [task.result() for task in tasks if task not in pending]
                    explored = [found for found in results if found is not None]
                    new = score_plans(instance, chain.from_iterable(explored))
                    best = non_dominated([*plans, *new])
                    proof = Proof(best, len(zones), len(explored), results.count(None))
        finally:
            cancelled.set()
            threads.shutdown(cancel_futures=True)
    return proof
