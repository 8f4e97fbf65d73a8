"""The rules that a plan can break."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate, pairwise

from emvrp_core.model.breach import Breach
from emvrp_core.model.drive import LEEWAY, SLACK, Visits
from emvrp_core.model.instance import Customer, Depot, Instance, label
from emvrp_core.model.parts import DrivingBreak
from emvrp_core.model.plan import Reload, Route, Step
from emvrp_core.model.schedule import Schedule
from emvrp_core.model.units import duration_text, time_text


def known_part(instance: Instance, routes: Sequence[Route]) -> tuple[list[Route], list[str]]:
    """The routes without the ids that the instance lacks, and a violation for each such id."""
    known, breaches = known_routes(instance, routes)
    return known, [breach.sentence(instance) for breach in breaches]


def known_routes(instance: Instance, routes: Sequence[Route]) -> tuple[list[Route], list[Breach]]:
    known, breaches = [], []
    for route in routes:
        if route.vehicle not in instance.vehicle_index:
            breaches.append(Breach("unknown_vehicle", detail=route.vehicle))
            continue
        vehicle, end_depot, steps = instance.vehicle(route.vehicle), route.end_depot, list[Step]()
        given = route.all_steps
        if route.steps and tuple(s for s in given if isinstance(s, str)) != route.stops:
            breaches.append(Breach("steps", vehicle.id))
            given = route.stops
        for step in given:
            if isinstance(step, str) and step not in instance.customer_index:
                breaches.append(Breach("unknown_stop", vehicle.id, detail=step))
            elif isinstance(step, Reload) and step.depot not in instance.depot_index:
                breaches.append(Breach("unknown_reload", vehicle.id, detail=step.depot))
            else:
                steps.append(step)
        if end_depot is not None and end_depot not in instance.depot_index:
            breaches.append(Breach("unknown_end", vehicle.id, detail=end_depot))
            end_depot = None if vehicle.open_end else vehicle.end_depot or vehicle.depot
        if (kept := Route.of(vehicle.id, steps, end_depot, route.departure)).stops:
            known.append(kept)
    return known, breaches


def coverage_breaches(
    instance: Instance, routes: Sequence[Route], unserved: set[str]
) -> Iterator[Breach]:
    for id, count in Counter(route.vehicle for route in routes).items():
        if count > 1:
            yield Breach("several_routes", id, amount=count - 1, limit=1)
    visited = Counter(stop for route in routes for stop in route.stops)
    for stop in instance.customers:
        if visited[stop.id] > 1:
            yield Breach("repeated", stop=stop.id, amount=visited[stop.id] - 1, limit=1)
        elif not visited[stop.id] and stop.id not in unserved:
            yield Breach("missing", stop=stop.id)
    for drop, pickup in instance.pickup_for.items():
        if visited[drop] and not visited[pickup]:
            yield Breach("half_pair", stop=drop, detail=label(instance.customer(pickup)))


def schedule_breaches(schedule: Schedule, visits: Visits, first: int) -> Iterator[Breach]:
    """`first` is the schedule's first entry in `visits`."""
    breach = partial(Breach, vehicle=schedule.vehicle.id)
    opens = visits.itinerary.opens[first : first + len(schedule.visits)]
    for (here, there), closed in zip(
        pairwise(schedule.visits), visits.no_way[first + 1 :], strict=False
    ):
        if closed:
            yield breach("no_way", detail=f"{label(here.place)} to {label(there.place)}")
    yield from _load_breaches(schedule)
    yield from _stop_breaches(schedule)
    yield from _time_breaches(schedule, opens.tolist())
    yield from _break_breaches(schedule)
    yield from _route_breaches(schedule)


def _over(
    schedule: Schedule,
    rule: str,
    value: float,
    limit: float | None,
    stop: str = "",
    detail: str = "",
) -> Iterator[Breach]:
    leeway = SLACK if rule in ("capacity", "shift_end") else LEEWAY
    if limit is not None and value > limit + leeway:
        yield Breach(rule, schedule.vehicle.id, stop, value - limit, limit, detail)


def _load_breaches(schedule: Schedule) -> Iterator[Breach]:
    vehicle = schedule.vehicle
    yield from _over(schedule, "capacity", schedule.peak_load, vehicle.capacity)
    for kind, capacity in vehicle.capacities.items():
        peak = max(visit.loads.get(kind, 0.0) for visit in schedule.visits)
        yield from _over(schedule, "capacities", peak, capacity, detail=kind)
    last_trip = schedule.visits[-1].trip
    for visit in schedule.stops if vehicle.end_empty else ():
        if visit.trip == last_trip and leaves_load(visit.place):
            yield Breach("end_empty", vehicle.id, visit.place.id)
            return


def leaves_load(stop: Customer | Depot) -> bool:
    """Whether what is picked up there stays on board until a depot."""
    return (
        isinstance(stop, Customer)
        and not stop.deliver_to
        and bool(stop.quantity or any(stop.quantities.values()))
    )


def _stop_breaches(schedule: Schedule) -> Iterator[Breach]:
    instance, vehicle, stops = schedule.instance, schedule.vehicle, schedule.stops
    served = {visit.place.id: (visit.trip, number) for number, visit in enumerate(stops)}
    for number, visit in enumerate(stops):
        stop = visit.place
        assert isinstance(stop, Customer)
        if lacking := [skill for skill in stop.skills if skill not in vehicle.skills]:
            yield Breach("skills", vehicle.id, stop.id, detail=" and ".join(lacking))
        if visit.overdue:
            limit = instance.max_late_at(stop)
            yield from _over(schedule, "max_late", visit.overdue, limit, stop.id)
        if stop.deliver_to:
            trip, later = served.get(stop.deliver_to, (0, 0))
            if trip != visit.trip or later < number:
                drop = label(instance.customer(stop.deliver_to))
                yield Breach("pair", vehicle.id, stop.id, detail=drop)


def _time_breaches(schedule: Schedule, opens: Sequence[float]) -> Iterator[Breach]:
    vehicle, end = schedule.vehicle, schedule.visits[-1]
    if schedule.departure < opens[0] - LEEWAY:
        yield Breach("departure", vehicle.id, "", opens[0] - schedule.departure, opens[0])
    at_depot = schedule.route.end_depot is not None
    for visit, given in zip(schedule.visits, opens, strict=False):
        if visit.kind == "break" and given < visit.arrival - LEEWAY:
            yield Breach("break_start", vehicle.id, "", visit.arrival - given, visit.arrival)
        elif visit.kind == "reload" or (visit is end and at_depot):
            depot = visit.place
            assert isinstance(depot, Depot)
            yield from _over(schedule, "closes", visit.arrival, depot.closes, detail=label(depot))
    ending = "reaches its depot" if at_depot else "finishes"
    yield from _over(schedule, "shift_end", end.arrival, vehicle.shift_end, detail=ending)
    yield from _over(schedule, "max_duration", schedule.duration, vehicle.max_duration)


def _break_breaches(schedule: Schedule) -> Iterator[Breach]:
    instance, visits = schedule.instance, schedule.visits
    for rule in schedule.vehicle.breaks:
        long_enough = [v.kind == "break" and v.handling >= rule.duration - LEEWAY for v in visits]
        if isinstance(rule, DrivingBreak):
            stints = accumulate(
                zip(visits, long_enough, strict=True),
                lambda driven, step: 0.0 if step[1] else driven + step[0].driving,
                initial=0.0,
            )
            length = duration_text(instance, rule.duration)
            yield from _over(schedule, "driving_break", max(stints), rule.after_driving, "", length)
        elif schedule.departure <= rule.latest < visits[-1].arrival - LEEWAY and not any(
            counts and rule.earliest - LEEWAY <= visit.start <= rule.latest + LEEWAY
            for visit, counts in zip(visits, long_enough, strict=True)
        ):
            earliest, latest = (time_text(instance, t) for t in (rule.earliest, rule.latest))
            window = f"between {earliest} and {latest}"
            yield Breach("window_break", schedule.vehicle.id, amount=rule.duration, detail=window)


def _route_breaches(schedule: Schedule) -> Iterator[Breach]:
    vehicle, end = schedule.vehicle, schedule.route.end_depot
    for visit in schedule.visits:
        if visit.kind == "reload" and visit.place.id not in vehicle.reload_depots:
            yield Breach("reload_depots", vehicle.id, detail=label(visit.place))
    yield from _over(schedule, "max_trips", schedule.trips, vehicle.max_trips)
    yield from _over(schedule, "max_stops", len(schedule.route.stops), vehicle.max_stops)
    yield from _over(schedule, "max_distance", schedule.distance, vehicle.max_distance)
    if (end is None) != vehicle.open_end or (end and vehicle.end_depot not in (None, end)):
        actual = "its last stop" if end is None else f"depot {end}"
        wanted = "its last stop" if vehicle.open_end else vehicle.end_depot or "a depot"
        yield Breach("end_depot", vehicle.id, detail=f"{actual}, but must end at {wanted}")
