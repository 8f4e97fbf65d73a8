"""Replanning: the remainder is solved, and each of its plans is made into one of the whole day."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from emvrp_core.analysis.loads import needs_loading
from emvrp_core.analysis.moves import vehicle_of
from emvrp_core.analysis.open_route import breaches_of
from emvrp_core.analysis.replan.record import all_tidied
from emvrp_core.analysis.replan.remainder import remainder, remainder_locks
from emvrp_core.analysis.replan.situation import Situation
from emvrp_core.analysis.steadiness import DEFAULT_LEVEL, move_price, steadiness
from emvrp_core.analysis.variants import starting_with
from emvrp_core.model.drive import LEEWAY
from emvrp_core.model.evaluator import schedules_of, score_plans
from emvrp_core.model.front import Front, Unserved, non_dominated, spread
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.plan import Route
from emvrp_core.solvers.settings import Settings

Solve = Callable[[Instance, Settings], Front]

# Keys in `Front.settings`: the time, which marks a replanned day, and the vehicles that are out.
NOW, OUT = "now", "out"
MOST_PLANS = 30
SHORTEST_REPLAN, LONGEST_REPLAN = 1.0, 20.0
STOPS_REPLANNED_PER_SECOND = 400


def replan(
    situation: Situation,
    solve: Solve | None,
    settings: Settings | None = None,
    level: str = DEFAULT_LEVEL,
) -> Front:
    """An ordinary front of the whole day. `settings` gives limits, locks and fairness.

    Without a way to `solve`, its one plan is the day going on unchanged.
    """
    instance, settings = situation.instance, settings or Settings()
    locked = {route.vehicle for route in settings.locks.routes}
    days = {
        id: replace(d, open=None) if id in locked else d for id, d in situation.vehicles.items()
    }
    situation = replace(situation, vehicles=days)
    (unchanged,) = score_plans(instance, [situation.routes])
    front = Front((unchanged,), "search", seed=settings.seed)
    plans: Iterable[Sequence[Route]] = [_without_search(situation)]
    if solve and (left := remainder(situation)):
        seconds = len(instance.customers) / STOPS_REPLANNED_PER_SECOND
        usual = None if settings.iterations else min(max(seconds, SHORTEST_REPLAN), LONGEST_REPLAN)
        asked = replace(
            settings,
            method="search",
            time_limit=settings.time_limit or usual,
            start=starting_with(unchanged, settings.start),
            locks=remainder_locks(situation, left, settings.locks.stops),
            steadiness=steadiness(left, unchanged, level, limited=True),
        )
        front = solve(left, asked)
        plans = _whole_days(situation, left, front, move_price(instance, unchanged, level))
    whole = non_dominated(score_plans(instance, plans))
    return replace(
        front,
        plans=whole,
        proven=False,
        unserved=_unserved(situation, whole[0].routes, {s.id: s.reason for s in front.unserved}),
        settings={
            **front.settings,
            NOW: situation.events.now,
            OUT: list(situation.events.out),
            "steadiness": level if level != "free" else "",
            "fairness": settings.fairness is not None,
        },
        instance_name=instance.name,
        instance_fingerprint=instance.fingerprint,
    )


def _without_search(situation: Situation) -> list[Route]:
    """A vehicle that could no longer leave within its shift stays where it is."""
    instance = situation.instance
    return [
        route
        for route in situation.routes
        if situation.vehicles[route.vehicle].state != "at the depot"
        or not breaches_of(instance, route)
    ]


def _whole_days(
    situation: Situation, left: Instance, front: Front, price: float
) -> list[list[Route]]:
    instance, days = situation.instance, situation.vehicles
    plans = [front.plans[row].routes for row in spread(front.points, MOST_PLANS)]
    found = list(dict.fromkeys(route for plan in plans for route in plan))
    departures = (schedule.departure for schedule in schedules_of(left, found))
    timed = [replace(route, departure=at) for route, at in zip(found, departures, strict=True)]
    real = _unless_as_good(situation, all_tidied(instance, timed), price)
    real_of = dict(zip(found, real, strict=True))
    final = [day.route for day in days.values() if day.route and not day.open]
    return [
        sorted(
            [*final, *(real_of[route] for route in plan)],
            key=lambda route: instance.vehicle_index[route.vehicle],
        )
        for plan in plans
    ]


def _unless_as_good(situation: Situation, routes: Sequence[Route], price: float) -> list[Route]:
    """A driver gets no new sheet for the same stops, unless that gains as much as a move must."""
    instance = situation.instance
    held = {
        route: before
        for route in routes
        if (before := situation.vehicles[route.vehicle].route)
        and set(before.stops) == set(route.stops)
    }
    kept: dict[Route, Route] = {}
    valid = {before for before in set(held.values()) if not breaches_of(instance, before)}
    olds, news = (score_plans(instance, [[r] for r in each]) for each in (held.values(), held))
    for (route, before), old, new in zip(held.items(), olds, news, strict=True):
        worth_it = old.lateness > new.lateness + LEEWAY or old.cost > new.cost + price + LEEWAY
        kept[route] = before if before in valid and not worth_it else route
    return [kept.get(route, route) for route in routes]


def _unserved(
    situation: Situation, routes: Sequence[Route], found: Mapping[str, str]
) -> tuple[Unserved, ...]:
    served = vehicle_of(routes)
    return tuple(
        Unserved(stop, situation.given_up.get(stop) or _reason(situation, stop, found.get(stop)))
        for stop in situation.instance.customer_index
        if stop not in served
    )


def _reason(situation: Situation, id: str, from_search: str | None) -> str:
    instance, stop = situation.instance, situation.instance.customer(id)
    for day in situation.vehicles.values():
        if id in day.on_board:
            return (
                f"Its goods are on board of {label(instance.vehicle(day.id))}, which can no "
                "longer get there and keep its rules."
            )
    equipped = [v for v in instance.vehicles if set(stop.skills) <= set(v.skills)]
    free = [(v, open) for v in equipped if (open := situation.vehicles[v.id].open)]
    if equipped and not free:
        return (
            "Every vehicle that could serve it is out or has finished. Add one, or allow reloads."
        )
    can_load = any(open.loaded_at is None or vehicle.reload_depots for vehicle, open in free)
    if free and needs_loading(stop) and not can_load:
        return (
            "It must first be loaded at a depot, but every vehicle that could serve it has left, "
            "and none may reload. Allow reloads, or add a vehicle."
        )
    return from_search or "No vehicle can still fit it in today."
