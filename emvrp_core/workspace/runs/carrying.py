"""What a new round takes over from the one before it: whatever keeps its constraints."""

from collections.abc import Sequence
from dataclasses import replace

from emvrp_core.model.instance import Instance
from emvrp_core.model.plan import Plan
from emvrp_core.solvers.settings import Locks, Settings
from emvrp_core.workspace.planning_fingerprint import planning_fingerprint
from emvrp_core.workspace.runs.round import Round
from emvrp_core.workspace.runs.run import Run


def next_round(instance: Instance, settings: Sequence[Settings], shown: Round | None) -> Round:
    round = Round(planning_fingerprint(instance), tuple(map(Run.of, settings)))
    if shown is None:
        return round
    locks = [each.locks for each in settings]
    asked = {name: digest for run in round.runs for name, digest in run.constraints.items()}
    round.earlier = tuple(filter(None, (_carried(old, asked, locks) for old in shown.shown_runs)))
    narrowed = any(each.max_vehicles or each.on_time_first for each in settings)
    checkable = asked.keys() <= {"locks"} or round.earlier
    picked = shown.picked(instance)
    if picked and checkable and not narrowed and _keeps(picked.plan, locks):
        round.picked_before = picked.plan.routes
    return round


def _carried(old: Run, asked: dict[str, str], locks: Sequence[Locks]) -> Run | None:
    """Locks can be checked plan by plan. Other constraints count as kept only if it had them."""
    if old.front is None or old.constraints == asked:
        return old
    new = {name for name, digest in asked.items() if old.constraints.get(name) != digest}
    plans = tuple(plan for plan in old.front.plans if not new or _keeps(plan, locks))
    if not plans or new - {"locks"}:
        return None
    # A proof holds only under the constraints that it had.
    front = replace(old.front, plans=plans, proven=False)
    return replace(old, front=front, constraints={**old.constraints, **asked})


def _keeps(plan: Plan, all_locks: Sequence[Locks]) -> bool:
    vehicle_of = {stop: route.vehicle for route in plan.routes for stop in route.stops}
    return all(
        not (locks.underway or locks.now is not None)
        and locks.stops.items() <= vehicle_of.items()
        and all(route in plan.routes for route in locks.routes)
        for locks in all_locks
    )
