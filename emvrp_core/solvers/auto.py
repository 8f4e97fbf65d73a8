"""The default method: prove the front of a small instance, and search for that of any other."""

import math
from dataclasses import replace
from threading import Event

from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance
from emvrp_core.solvers.abilities import unhonoured
from emvrp_core.solvers.contract import Report
from emvrp_core.solvers.parameter import check_options
from emvrp_core.solvers.search import solver as search
from emvrp_core.solvers.settings import Settings

MOST_STOPS_TO_PROVE = 25
_PROOF_SHARE = 0.7
# With `iterations` no clock may steer, so a count ends a proof that is getting nowhere.
_STEPS_PER_ZONE = 30_000_000


def check(instance: Instance, settings: Settings) -> None:
    check_options("auto", (), settings.options)
    search.check(instance, settings)


def prepare() -> None:
    """Only the search: a large instance should not wait for the proof's code to load."""
    search.prepare()


def solve(instance: Instance, settings: Settings, report: Report, stop: Event) -> Front:
    """The front's `method` says which one made it."""
    settings = replace(settings, method="search")
    small = len(instance.customers) <= MOST_STOPS_TO_PROVE
    if small and not unhonoured("exact", instance, settings):
        from emvrp_core.solvers.exact import solver as exact

        if not any(exact.problems(instance)):
            exact.prepare()  # before any clock starts
            return _prove_or_search(instance, settings, report, stop)
    return search.solve(instance, settings, report, stop)


def _prove_or_search(instance: Instance, settings: Settings, report: Report, stop: Event) -> Front:
    from emvrp_core.solvers.exact.attempt import attempt, part_of

    limit = settings.time_limit or (
        math.inf if settings.iterations else search.default_seconds(instance)
    )
    proving = replace(settings, time_limit=_seconds(_PROOF_SHARE * limit), iterations=None)
    steps = _STEPS_PER_ZONE if settings.iterations else math.inf
    front = attempt(instance, proving, part_of(report, 0.0, _PROOF_SHARE), stop, steps).front
    if not (front.proven or stop.is_set()) and front.seconds < limit:
        # What a broken-off proof has found depends on timing, and `iterations` must not.
        start = settings.start if settings.iterations else front
        rest = replace(settings, time_limit=_seconds(limit - front.seconds), start=start)
        searched = search.solve(instance, rest, part_of(report, _PROOF_SHARE, 1.0), stop)
        front = replace(searched, seconds=front.seconds + searched.seconds)
    asked = {"time_limit": _seconds(limit), "iterations": settings.iterations}
    return replace(
        front,
        method="exact" if front.proven else "search",
        settings={**front.settings, **{name: value for name, value in asked.items() if value}},
    )


def _seconds(limit: float) -> float | None:
    return limit if limit < math.inf else None
