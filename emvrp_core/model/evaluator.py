"""The one evaluator. Every figure that is shown or exported comes from here."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from emvrp_core.model.arrays import Ints, load_columns
from emvrp_core.model.breach import Breach
from emvrp_core.model.drive import Visits, drive, loads
from emvrp_core.model.front import EQUAL_WITHIN
from emvrp_core.model.instance import Floats, Instance
from emvrp_core.model.itinerary import BREAK, KINDS
from emvrp_core.model.parts import EMPTY, FrozenMap
from emvrp_core.model.plan import Plan, Route
from emvrp_core.model.rates import cost_rates, fleet_fuel, rates
from emvrp_core.model.rules import coverage_breaches, known_routes, schedule_breaches
from emvrp_core.model.schedule import Evaluation, Schedule, Visit

_SUMMED = ("energy", "lateness", "distance")


class PlanFigures(NamedTuple):
    """One entry per plan. `overdue` and `worst_overdue` are plain time, without priorities."""

    distance: Floats
    overdue: Floats
    worst_overdue: Floats
    late_stops: Ints
    vehicles: Ints
    duration: Floats
    co2: Floats
    money: Floats
    driving: Floats
    working: Floats


def evaluate(
    instance: Instance, plan: Plan | Iterable[Route], *, unserved: Iterable[str] = ()
) -> Evaluation:
    """Schedule and score a plan, or bare routes, and list the rules that it breaks.

    Customers whose ids are in `unserved` may be missing. Whatever the instance does not know is
    a violation, and is left out of the costs.
    """
    given = [r for r in (plan.routes if isinstance(plan, Plan) else plan) if r.stops]
    routes, breaches = known_routes(instance, given)
    judged = judge_routes(instance, routes)
    schedules = tuple(schedule for schedule, _ in judged)
    breaches += coverage_breaches(instance, routes, set(unserved))
    breaches += [breach for _, own in judged for breach in own]
    return Evaluation(
        schedules=schedules,
        energy=math.fsum(schedule.energy for schedule in schedules),
        lateness=math.fsum(schedule.lateness for schedule in schedules),
        distance=math.fsum(schedule.distance for schedule in schedules),
        violations=tuple(breach.sentence(instance) for breach in breaches),
        breaches=tuple(breaches),
    )


def judge_routes(
    instance: Instance, routes: Sequence[Route]
) -> list[tuple[Schedule, list[Breach]]]:
    """Routes whose ids are all known, each by itself: they need not form a plan."""
    visits = drive(instance, routes)
    schedules = zip(_schedules(instance, routes, visits), visits.first.tolist(), strict=False)
    return [(one, list(schedule_breaches(one, visits, first))) for one, first in schedules]


def schedules_of(instance: Instance, routes: Sequence[Route]) -> tuple[Schedule, ...]:
    """Of routes whose ids are all known, with stops or not, and without any checks."""
    return _schedules(instance, routes, drive(instance, routes)) if routes else ()


def score_plans(instance: Instance, candidates: Iterable[Sequence[Route]]) -> list[Plan]:
    """The costs of many sets of routes, exactly as `evaluate` gives them, without its checks."""
    plans = [tuple(route for route in routes if route.stops) for routes in candidates]
    visits, members = _drive_distinct(instance, plans)
    energy, lateness = visits.per_route(visits.energy), visits.per_route(visits.lateness)
    cost = None if instance.objective == "energy" else cost_rates(instance).of_routes(visits)
    return [
        Plan(
            routes,
            math.fsum(energy[rows].tolist()),
            math.fsum(lateness[rows].tolist()),
            objective_value=None if cost is None else math.fsum(cost[rows].tolist()),
        )
        for routes, rows in zip(plans, members, strict=True)
    ]


def plan_figures(instance: Instance, plans: Sequence[Plan]) -> PlanFigures:
    """The other headline figures of a whole front, without building its schedules."""
    visits, members = _drive_distinct(instance, [plan.routes for plan in plans])

    def sums(per_route: NDArray) -> NDArray:
        return np.array([per_route[rows].sum() for rows in members], dtype=per_route.dtype)

    def totals(column: NDArray) -> NDArray:
        return sums(visits.per_route(column))

    itinerary = visits.itinerary
    worst = np.maximum.reduceat(visits.overdue, visits.first[:-1])
    return PlanFigures(
        distance=totals(visits.distance),
        overdue=totals(visits.overdue),
        worst_overdue=np.array([worst[rows].max(initial=0.0) for rows in members]),
        late_stops=totals((visits.overdue > EQUAL_WITHIN).astype(np.int64)),
        vehicles=np.array([len(rows) for rows in members], dtype=np.int64),
        duration=sums(visits.durations),
        driving=totals(visits.driving),
        working=totals(visits.driving + itinerary.handling * (itinerary.kind != BREAK)),
        co2=sums(rates(instance, "co2").of_routes(visits)),
        money=sums(rates(instance, "money").of_routes(visits)),
    )


def _drive_distinct(
    instance: Instance, plans: Sequence[Sequence[Route]]
) -> tuple[Visits, list[Ints]]:
    """Neighbouring plans share most routes, so each distinct route is driven once."""
    row_of: dict[Route, int] = {}
    members = [
        np.array([row_of.setdefault(route, len(row_of)) for route in routes], dtype=np.int64)
        for routes in plans
    ]
    return drive(instance, list(row_of)), members


def _schedules(instance: Instance, routes: Sequence[Route], visits: Visits) -> tuple[Schedule, ...]:
    every_visit, fleet = _visits(instance, visits), fleet_fuel(instance)
    figures = {name: visits.per_route(getattr(visits, name)) for name in _SUMMED}
    figures |= {name: rates(instance, name).of_routes(visits) for name in ("fuel", "co2", "money")}
    figures["cost"] = figures[instance.objective]
    schedules = []
    for number, (route, row) in enumerate(zip(routes, visits.itinerary.vehicle, strict=True)):
        fuel = fleet.fuels[row]
        schedules.append(
            Schedule(
                vehicle=instance.vehicles[row],
                visits=tuple(every_visit[visits.first[number] : visits.first[number + 1]]),
                route=route,
                instance=instance,
                fuel_unit=fuel.unit if fuel else "",
                preset=fleet.vehicles[row].preset,
                **{name: float(column[number]) for name, column in figures.items()},
            )
        )
    return tuple(schedules)


def _visits(instance: Instance, visits: Visits) -> list[Visit]:
    day, kinds = visits.itinerary, instance.load_kinds
    times = visits.arrival, visits.start, visits.departure, visits.overdue, visits.lateness
    figures = np.column_stack([*times, visits.load, visits.distance, visits.energy]).tolist()
    trip = day.trip - np.repeat(day.trip[day.first[:-1]], np.diff(day.first)) + 1
    on_board = [EMPTY] * len(figures)
    if kinds:
        pickups, deliveries = load_columns(instance)
        by_kind = [
            loads(instance, day, *pair) for pair in zip(pickups.T, deliveries.T, strict=True)
        ]
        on_board = [FrozenMap(zip(kinds, r, strict=True)) for r in np.transpose(by_kind).tolist()]
    columns = (c.tolist() for c in (day.kind, day.place, visits.driving, day.handling, trip))
    made = []
    for row, held, kind, place, driving, handling, number in zip(
        figures, on_board, *columns, strict=True
    ):
        more = {"driving": driving, "handling": handling, "trip": number, "loads": held}
        made.append(Visit(KINDS[kind], instance.places[place], *row, **more))  # type: ignore[arg-type]
    return made
