"""Keeping a planner's locks in step with the plan and the instance."""

from collections.abc import Sequence

from emvrp_core.analysis.loads import with_partner
from emvrp_core.analysis.moves import vehicle_of
from emvrp_core.analysis.open_route import OpenRoute, breaches_of, calls, timed
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.instance import Instance
from emvrp_core.model.plan import Route, WaitUntil
from emvrp_core.model.rules import known_part
from emvrp_core.model.units import count_text
from emvrp_core.solvers.settings import Locks


def lock_stop(locks: Locks, stop: str, vehicle: str) -> Locks:
    """The newer lock wins over a locked route that contradicts it."""
    routes = tuple(r for r in locks.routes if (stop in r.stops) == (r.vehicle == vehicle))
    return Locks({**locks.stops, stop: vehicle}, routes)


def lock_route(locks: Locks, route: Route) -> Locks:
    """The newer lock wins over every lock on the same vehicle or stops that contradicts it."""
    taken = set(route.stops)
    stops = {s: v for s, v in locks.stops.items() if (s in taken) == (v == route.vehicle)}
    routes = [r for r in locks.routes if r.vehicle != route.vehicle and taken.isdisjoint(r.stops)]
    return Locks(stops, (*routes, route))


def unlock_stop(locks: Locks, stop: str) -> Locks:
    return Locks({s: v for s, v in locks.stops.items() if s != stop}, locks.routes)


def unlock_route(locks: Locks, vehicle: str) -> Locks:
    return Locks(locks.stops, tuple(r for r in locks.routes if r.vehicle != vehicle))


def after_move(instance: Instance, locks: Locks, stop: str, routes: Sequence[Route]) -> Locks:
    """Locks bind the search and not the planner, so they follow a stop that is moved by hand."""
    vehicle = vehicle_of(routes)[stop]
    now = {route.vehicle: route for route in routes}
    moved = {half: vehicle for half in with_partner(instance, stop) if half in locks.stops}
    locks = Locks({**locks.stops, **moved}, locks.routes)
    touched = [r.vehicle for r in locks.routes if r.vehicle == vehicle or stop in r.stops]
    for id in touched:
        locks = lock_route(locks, now[id]) if id in now else unlock_route(locks, id)
    return locks


def keeps(routes: Sequence[Route], locks: Locks) -> bool:
    """A locked route is kept if its stops and reloads are, whatever its times and its end."""
    driven = {(route.vehicle, calls(route)) for route in routes}
    in_order = all((route.vehicle, calls(route)) in driven for route in locks.routes)
    return in_order and locks.stops.items() <= vehicle_of(routes).items()


def known_locks(instance: Instance, locks: Locks) -> Locks:
    """Without the stops and vehicles that the instance no longer has, and fitted to its edits."""
    stops = {
        stop: vehicle
        for stop, vehicle in locks.stops.items()
        if stop in instance.customer_index and vehicle in instance.vehicle_index
    }
    fitted = (_fitted(instance, route) for route in locks.routes)
    return Locks(stops, tuple(filter(None, fitted)))


def _fitted(instance: Instance, route: Route) -> Route | None:
    """One that has lost its end depot, or whose times no longer hold, gets the best new ones."""
    known = next(iter(known_part(instance, [route])[0]), None)
    if known is None or WaitUntil in map(type, known.steps):  # that one has a past
        return known
    whole = OpenRoute.of(known.vehicle, [known])
    broken = len(breaches_of(instance, known))
    if known != route or broken:
        again, breaches = timed(instance, whole, whole.rest)
        return again if known.end_depot != route.end_depot or len(breaches) < broken else known
    return known


def locked_route_problems(instance: Instance, routes: Sequence[Route]) -> tuple[str, ...]:
    """The rules that these routes break, whatever the rest of the plan does."""
    return evaluate(instance, routes, unserved=instance.customer_index).violations


def workable_locks(instance: Instance, locks: Locks) -> Locks:
    """The known locks, less the routes that can no longer be driven."""
    known = known_locks(instance, locks)
    routes = tuple(r for r in known.routes if not locked_route_problems(instance, [r]))
    return Locks(known.stops, routes)


def locks_text(locks: Locks) -> str:
    """2 stops and 1 route."""
    counts = ((len(locks.stops), "stop"), (len(locks.routes), "route"))
    return " and ".join(count_text(count, noun) for count, noun in counts if count)
