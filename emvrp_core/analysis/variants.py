"""A variant of an instance, and how it is re-solved."""

from collections.abc import Iterable
from dataclasses import dataclass

from emvrp_core.analysis.changes import Change
from emvrp_core.model.ends import completed
from emvrp_core.model.errors import InputError
from emvrp_core.model.evaluator import evaluate, score_plans
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance
from emvrp_core.model.plan import Plan
from emvrp_core.model.rules import known_part
from emvrp_core.solvers.settings import Settings

SHORTEST_RESOLVE, LONGEST_RESOLVE = 2.0, 30.0
STOPS_RESOLVED_PER_SECOND = 100


@dataclass(frozen=True)
class Variant:
    """`changes` says in a few words what each change did; `notes` are for the planner."""

    instance: Instance
    changes: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def then(self, change: Change) -> "Variant":
        routed = change.apply(self.instance)
        if routed.instance.fingerprint == self.instance.fingerprint:
            raise InputError(
                "That changes nothing here. Enter another amount, or pick another change."
            )
        notes = tuple(dict.fromkeys(self.notes + routed.notes))
        return Variant(routed.instance, (*self.changes, change.describe(self.instance)), notes)

    @property
    def summary(self) -> str:
        text = "; ".join(self.changes)
        return text[:1].upper() + text[1:]


def make_variant(instance: Instance, changes: Iterable[Change]) -> Variant:
    """Each change sees the result of those before it."""
    variant = Variant(instance)
    for change in changes:
        variant = variant.then(change)
    return variant


def resolve_settings(instance: Instance, start: Front | None, own: Plan | None = None) -> Settings:
    """A short run from earlier plans, `own` first; or a run of the usual length without any."""
    if own and not (start and own in start.plans):
        start = starting_with(own, start)
    if start is None:
        return Settings()
    seconds = len(instance.customers) / STOPS_RESOLVED_PER_SECOND
    return Settings(time_limit=min(max(seconds, SHORTEST_RESOLVE), LONGEST_RESOLVE), start=start)


def only_orders_differ(before: Instance, after: Instance) -> bool:
    """Whether orders were added or dropped, and the other stops and the fleet are as they were."""
    shared = before.customer_index.keys() & after.customer_index.keys()
    same = ("depots", "vehicles", "speed", "traffic", "max_late")
    return (
        len(shared) < max(len(before.customers), len(after.customers))
        and all(getattr(before, name) == getattr(after, name) for name in same)
        and all(before.customer(stop) == after.customer(stop) for stop in shared)
    )


def carried_over(instance: Instance, plan: Plan) -> Plan | None:
    """A plan of another scenario, timed anew for this one; None if it breaks a rule here."""
    routes = completed(instance, known_part(instance, [r.untimed() for r in plan.routes])[0])
    if not routes or evaluate(instance, routes, unserved=instance.customer_index).breaches:
        return None
    return score_plans(instance, [routes])[0]


def starting_with(plan: Plan, front: Front | None) -> Front:
    """A start for a search: a plan of the planner's own, before those found earlier."""
    return Front((plan, *(front.plans if front else ())), method="start")
