"""A plan as VROOM would answer: in seconds and metres, with whole numbers for ids."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from emvrp_core.formats.export.report import PlanReport, Point
from emvrp_core.formats.versioned_json import document_text
from emvrp_core.formats.vroom.kept import (
    BREAK_IDS,
    LOCATION_INDEX,
    TIME_ORIGIN,
    Numbering,
    kept_numbers,
    kind_name,
    own_number,
)
from emvrp_core.formats.writing import utf8
from emvrp_core.model.instance import Customer, Depot, Vehicle, label
from emvrp_core.model.parts import WindowBreak
from emvrp_core.model.schedule import Schedule, Visit

Entry = dict[str, Any]

_SUMMED = ("cost", "setup", "service", "duration", "waiting_time", "priority", "distance")


def vroom_solution(report: PlanReport) -> bytes:
    writer = _Writer(report)
    routes = [writer.route(schedule) for schedule in report.evaluation.schedules]
    summary: Entry = {key: sum(route[key] for route in routes) for key in _SUMMED}
    summary |= {"routes": len(routes), "unassigned": len(report.left_out)}
    for key in ("delivery", "pickup"):
        by_kind = zip(writer.amounts(0, {}), *(route[key] for route in routes), strict=True)
        summary[key] = [_tidy(sum(amounts)) for amounts in by_kind]
    summary["violations"] = _merged([v for route in routes for v in route["violations"]])
    unassigned = [writer.task(stop) | {"reason": reason} for stop, reason in report.left_out]
    document = {"code": 0, "summary": summary, "unassigned": unassigned, "routes": routes}
    return utf8(document_text(document | ({"attribution": report.credit} if report.credit else {})))


class _Writer:
    def __init__(self, report: PlanReport) -> None:
        instance = self._instance = report.instance
        self._report, self._numbers = report, Numbering(instance)
        origins = [n for depot in instance.depots for n in kept_numbers(depot, TIME_ORIGIN)]
        self._from_vroom, self._origin = bool(origins), min(origins, default=0)
        kinds = {*report.instance.load_kinds, *(k for v in instance.vehicles for k in v.capacities)}
        numbered = [kind_name(at) for at in range(1, len(kinds) + 1)]
        self._kinds = numbered if kinds == set(numbered) else sorted(kinds)

    def route(self, schedule: Schedule) -> Entry:
        vehicle, steps = schedule.vehicle, list(self._steps(schedule))
        stops = [visit.place for visit in schedule.stops if isinstance(visit.place, Customer)]
        travel_time, by_money = steps[-1]["duration"], self._instance.objective == "money"
        route: Entry = {
            "vehicle": self._numbers.vehicles[vehicle.id],
            "cost": round(schedule.cost) if by_money else travel_time,
            **self._description(vehicle, self._numbers.vehicles[vehicle.id]),
            **self._loads(stops),
            **{key: sum(step[key] for step in steps) for key in ("setup", "service")},
            "duration": travel_time,
            "waiting_time": sum(step["waiting_time"] for step in steps),
            "priority": round(sum(stop.priority - self._from_vroom for stop in stops)),
            "distance": steps[-1]["distance"],
            "steps": steps,
            "violations": _merged([v for step in steps for v in step["violations"]]),
        }
        if self._instance.geographic and self._instance.has_coordinates:
            route["geometry"] = polyline(self._report.line(schedule))
        return route

    def task(self, stop: Customer) -> Entry:
        number = self._numbers.stops[stop.id]
        kind = self._numbers.types[stop.id]
        return {"type": kind, "id": number, **self._description(stop, number), **self._where(stop)}

    def amounts(self, weight: float, kinds: Mapping[str, float]) -> list[float]:
        return [_tidy(amount) for amount in (weight, *(kinds.get(k, 0) for k in self._kinds))]

    def _steps(self, schedule: Schedule) -> Iterator[Entry]:
        driven = metres = 0.0
        for at, visit in enumerate(schedule.visits):
            driven, metres = driven + visit.driving, metres + 1000 * visit.distance
            service = visit.place.service if visit.kind == "stop" else visit.handling
            late = [{"cause": "delay", "duration": round(60 * visit.overdue)}] if visit.late else []
            yield self._what(schedule, at, visit) | {
                "setup": round(60 * (visit.handling - service)),
                "service": round(60 * service),
                "waiting_time": round(60 * (visit.wait + visit.held)),
                "load": self.amounts(visit.load, visit.loads),
                "arrival": self._origin + round(60 * visit.arrival),
                "duration": round(60 * driven),
                "distance": round(metres),
                "violations": late,
            }

    def _what(self, schedule: Schedule, at: int, visit: Visit) -> Entry:
        if visit.kind == "break":
            return {"type": "break", "id": _break_id(schedule, at)}
        if visit.kind == "stop" and isinstance(visit.place, Customer):
            task = self.task(visit.place)
            return task | {"job": task["id"]}
        named = {"description": visit.place.id} if visit.kind == "reload" else {}
        return {"type": visit.kind, **named, **self._where(visit.place)}

    def _loads(self, stops: Sequence[Customer]) -> Entry:
        """A shipment counts as both."""
        pickups = [self.amounts(stop.quantity, stop.quantities) for stop in stops]
        deliveries = [self.amounts(stop.delivery, stop.deliveries) for stop in stops]
        deliveries += [load for load, s in zip(pickups, stops, strict=True) if s.deliver_to]
        return {
            key: [_tidy(sum(kind)) for kind in zip(*loads, strict=True)]
            for key, loads in (("delivery", deliveries), ("pickup", pickups))
        }

    def _where(self, place: Depot | Customer) -> Entry:
        where: Entry = {}
        if self._instance.geographic and place.x is not None and place.y is not None:
            where["location"] = [float(place.x), float(place.y)]
        if index := kept_numbers(place, LOCATION_INDEX):
            where["location_index"] = index[0]
        return where or {"location_index": self._report.row_of(place)}

    def _description(self, item: Customer | Vehicle, number: int) -> Entry:
        """Where a position stands in for the id, the description gives the id."""
        text = item.name if own_number(item.id) == number else label(item)
        return {"description": text} if text else {}


def polyline(points: Sequence[Point]) -> str:
    """Google's encoding, to five decimals and with the latitude first."""
    codes, before = [], (0, 0)
    for lon, lat in points:
        here = round(lat * 1e5), round(lon * 1e5)
        for step in (here[0] - before[0], here[1] - before[1]):
            rest = ~(2 * step) if step < 0 else 2 * step
            while rest >= 32:
                rest, low = divmod(rest, 32)
                codes.append(low + 95)
            codes.append(rest + 63)
        before = here
    return bytes(codes).decode()


def _break_id(schedule: Schedule, at: int) -> int:
    """That of the problem's break in whose window it starts, or else its number on the route."""
    vehicle, start = schedule.vehicle, schedule.visits[at].start
    number = sum(visit.kind == "break" for visit in schedule.visits[: at + 1])
    fitting = [
        (abs(position - number), id)
        for position, (rule, id) in enumerate(
            zip(vehicle.breaks, kept_numbers(vehicle, BREAK_IDS), strict=False), 1
        )
        if isinstance(rule, WindowBreak) and rule.earliest - 1e-6 <= start <= rule.latest + 1e-6
    ]
    return min(fitting)[1] if fitting else number


def _merged(violations: Sequence[Entry]) -> list[Entry]:
    delay = sum(violation["duration"] for violation in violations)
    return [{"cause": "delay", "duration": delay}] if violations else []


def _tidy(amount: float) -> float:
    rounded = round(float(amount), 6)
    return int(rounded) if rounded.is_integer() else rounded
