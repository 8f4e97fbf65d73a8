"""The plan that drivers hold, and taking stops out of it without shifting what has happened."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from emvrp_core.analysis.open_route import schedule_of
from emvrp_core.model.drive import LEEWAY, drive
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.instance import Instance
from emvrp_core.model.plan import Break, Route, Step, WaitUntil
from emvrp_core.model.schedule import Visit
from emvrp_core.model.traffic import Traffic


@dataclass(frozen=True)
class Dispatched:
    """`arrivals` are the times on the drivers' sheets, if known, also of orders that are gone."""

    routes: tuple[Route, ...]
    arrivals: Mapping[str, float] = field(default_factory=dict)

    def arrival_times(self, instance: Instance) -> Mapping[str, float]:
        return self.arrivals or as_dispatched(instance, self.routes).arrivals


def as_dispatched(instance: Instance, routes: Sequence[Route]) -> Dispatched:
    schedules = evaluate(instance, routes, unserved=instance.customer_index).schedules
    return Dispatched(tuple(routes), {v.place.id: v.arrival for s in schedules for v in s.stops})


def visits_by_step(instance: Instance, route: Route) -> list[Visit]:
    """The start, the visit of each step, and the end. A wait has the visit that it prolongs."""
    visits = iter(schedule_of(instance, route).visits)
    found = [next(visits)]
    for step in route.all_steps:
        found.append(found[-1] if isinstance(step, WaitUntil) else next(visits))
    return [*found, next(visits)]


def without_stops(
    instance: Instance,
    route: Route,
    gone: Collection[str],
    arrivals: Mapping[str, float],
    now: float,
) -> Route:
    """After a stop that had been reached, the next keeps its time of arrival.

    In place of any other stop, the vehicle waits until now, when it learns of the change.
    """
    steps: list[Step] = []
    held: list[str] = []
    passed: float | None = None
    for step in route.all_steps:
        if not isinstance(step, str):
            steps.append(step)
        elif step in gone and arrivals.get(step, now + 1) <= now:
            passed = arrivals[step]
        elif step in gone:
            steps.append(WaitUntil(now))
            passed = None
        else:
            held += [step] if passed is not None and step in arrivals else []
            steps.append(step)
            passed = None
    if passed is not None:
        steps.append(WaitUntil(passed))
    route = Route.of(route.vehicle, steps, route.end_depot, route.departure)
    for stop in held:
        route = _arriving_at(instance, route, stop, arrivals[stop])
    return route


def _arriving_at(instance: Instance, route: Route, stop: str, arrival: float) -> Route:
    steps = list(route.all_steps)
    at = steps.index(stop)
    visit = 1 + sum(not isinstance(step, WaitUntil) for step in steps[:at])
    leg = drive(instance, [route]).itinerary.free_flow[visit]
    steps.insert(at, WaitUntil(float(Traffic(instance.traffic).departure(arrival, leg))))
    return replace(route, steps=tuple(steps))


def with_breaks_when_free(instance: Instance, route: Route) -> Route:
    """A break that would start while the vehicle is busy starts as soon as it is free."""
    if Break not in map(type, route.steps) or not route.stops:
        return route
    steps = [
        replace(step, start=visit.start) if isinstance(step, Break) else step
        for step, visit in zip(route.steps, visits_by_step(instance, route)[1:], strict=False)
    ]
    return replace(route, steps=tuple(steps))


def tidied(instance: Instance, route: Route) -> Route:
    """Without the waits that hold nothing up, and without a departure that is the soonest."""
    if not route.stops or (route.departure is None and WaitUntil not in map(type, route.steps)):
        return route
    steps: list[Step] = []
    for step, visit in zip(route.all_steps, visits_by_step(instance, route)[1:], strict=False):
        if isinstance(step, WaitUntil):
            repeated = bool(steps) and isinstance(steps[-1], WaitUntil)
            if repeated or visit.held <= LEEWAY**2 or step.time < visit.departure:
                continue
        steps.append(step)
    soonest = Route.of(route.vehicle, steps, route.end_depot)
    if route.departure in (None, schedule_of(instance, soonest).departure):
        return soonest
    return replace(soonest, departure=route.departure)
