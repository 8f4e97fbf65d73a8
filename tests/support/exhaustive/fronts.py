"""The efficient plans of a small day.

Hourly pay makes the true front a curve, since leaving later trades wages for lateness. Here, each
sequence of stops, reloads and breaks leaves at its least late time, and then for its shortest day.
"""

import math
from functools import cache
from typing import NamedTuple

from tests.support.exhaustive.paths import Driver
from tests.support.exhaustive.timing import BREAK, Clock
from tests.support.small_days import small_day


class Best(NamedTuple):
    """`routes` are as in a front file."""

    cost: float
    lateness: float
    routes: tuple = ()


@cache
def solved_day(seed, rules=(), stops=5, objective="energy", **choices):
    """A day in which every stop can be served, and its true front. Do not change either."""
    for attempt in range(50):
        day = small_day(seed + 1000 * attempt, rules, stops, objective)
        if front := true_front(day, **choices):
            return day, front
    raise AssertionError(f"no day with {rules} can be served")


def true_front(day, unserved=(), **choices):
    """By rising cost; empty if no plan serves all but `unserved`."""
    served = frozenset(stop["id"] for stop in day["customers"]) - set(unserved)
    return fronts_by_served_set(day, **choices).get(served, [])


def fronts_by_served_set(day, locked_to=None, empty_trips=True, dodging=True, ending_later=True):
    """For every set of stops that the fleet can serve, its efficient plans.

    Each of these freedoms, which the rules allow, can be taken away:
    `empty_trips`: a reload as the first step, or as a last one that `end_empty` does not call for.
    `dodging`: leaving just after a break's window, so that the break is not due.
    `ending_later`: a shorter day that ends later, past a closed period or the rush hour.
    """
    fronts = {frozenset(): [Best(0.0, 0.0)]}
    for vehicle in day["vehicles"]:
        barred = [stop for stop, owner in (locked_to or {}).items() if owner != vehicle["id"]]
        own = _route_fronts(Driver(day, vehicle, empty_trips, barred), dodging, ending_later)
        merged = {served: list(plans) for served, plans in fronts.items()}
        for stops, routes in own.items():
            for served, plans in fronts.items():
                if routes and not served & stops:
                    merged.setdefault(served | stops, []).extend(
                        Best(a.cost + b.cost, a.lateness + b.lateness, a.routes + b.routes)
                        for a in plans
                        for b in routes
                    )
        fronts = {served: _efficient(plans) for served, plans in merged.items()}
    return fronts


def missed(points, front, tolerance=1e-4):
    """The plans of a true front that none of the (cost, lateness) points is as good as."""
    return [
        best
        for best in front
        if not any(c <= best.cost + tolerance and t <= best.lateness + tolerance for c, t in points)
    ]


def _route_fronts(driver, dodging, ending_later):
    clock, fronts = Clock(driver), {}
    fixed, per_distance, per_carried, per_time = _rates(driver.day, driver.vehicle)

    def driving_cost(path):
        return fixed + per_distance * path.distance + per_carried * path.carried

    for path in sorted(driver.paths(), key=driving_cost):
        front, least = fronts.setdefault(path.served, []), driving_cost(path)
        if _beaten(front, least, 0.0):
            continue
        soonest, plain = clock.steps(path)
        bound = clock.walk(plain, soonest)  # breaks and later departures only delay
        if not bound or _beaten(front, least + per_time * _busy(plain), bound.lateness):
            continue
        for steps in clock.with_breaks(plain):
            first = clock.walk(steps, soonest)
            if (
                not first
                or _busy(steps) > driver.vehicle.get("max_duration", math.inf) + 1e-9
                or _beaten(front, least + per_time * _busy(steps), first.lateness)
            ):
                continue
            for timed in clock.best_timings(steps, first, per_time > 0, dodging, ending_later):
                cost = least + per_time * (timed.end - timed.departure)
                if not _beaten(front, cost, timed.lateness):
                    route = _route(driver, path, steps, timed, soonest)
                    judged = driver.judge.point(driver.judge.route(route))
                    assert math.dist(judged, (cost, timed.lateness)) < 1e-6, (route, judged)
                    front[:] = _efficient([*front, Best(*judged, (route,))])
    return fronts


def _rates(day, vehicle):
    """The objective's price of being used, of distance, of distance x load, and of time."""
    objective = day.get("objective", "energy")
    if objective in ("energy", "distance"):
        return (0, vehicle["curb_weight"], 1, 0) if objective == "energy" else (0, 1, 0, 0)
    fuel = day.get("fuels", {}).get(vehicle.get("fuel"), {})
    per_unit = fuel.get("co2" if objective == "co2" else "price", 0) / 100
    empty = vehicle.get("use_empty", 0)
    per_carried = per_unit * (vehicle.get("use_full", empty) - empty) / (vehicle["capacity"] or 1)
    if objective == "co2":
        return 0, per_unit * empty, per_carried, 0
    fixed, per_km, per_hour = (
        vehicle.get(name, 0) for name in ("fixed_cost", "cost_per_km", "cost_per_hour")
    )
    return fixed, per_km + per_unit * empty, per_carried, per_hour / 60


def _busy(steps):
    return sum(step.drive + step.work for step in steps)


def _route(driver, path, steps, timed, soonest):
    listed = [
        {"break": step.work, "start": start} if step.what is BREAK else step.what
        for step, start in zip(steps[:-1], timed.starts, strict=False)
    ]
    stops, end = [step for step in listed if isinstance(step, str)], path.trips[-1][1]
    route = {"vehicle": driver.vehicle["id"], "stops": stops, "end_depot": end and end["id"]}
    route |= {"steps": listed} if listed != stops else {}
    return route | ({"departure": timed.departure} if timed.departure > soonest else {})


def _beaten(front, cost, lateness):
    return any(best.cost <= cost + 1e-9 and best.lateness <= lateness + 1e-9 for best in front)


def _efficient(plans):
    kept = []
    for plan in sorted(plans, key=lambda plan: (round(plan.cost, 7), plan.lateness)):
        if not kept or plan.lateness < kept[-1].lateness - 1e-7:
            kept.append(plan)
    return kept
