"""What the map shows of an instance and a plan, as plain data for drawing.js."""

from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import Any

import folium

from emvrp_core.figures import tips
from emvrp_core.figures.colours import Palette, palette
from emvrp_core.figures.maps.script import Call
from emvrp_core.figures.wording import shortened, some_of, vehicle_name
from emvrp_core.formats.export.report import calls
from emvrp_core.model.front import Unserved
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle
from emvrp_core.model.schedule import Evaluation, Schedule, Visit
from emvrp_core.travel.shapes import Shapes

Item = dict[str, Any]
Roles = dict[str, list[Vehicle]]  # the vehicles that start, reload and end at a depot
_LONGEST_NAME = 20


def plan_layer(content: Item) -> folium.FeatureGroup:
    group = folium.FeatureGroup(control=False)
    Call("draw", content).add_to(group)
    return group


def map_content(
    instance: Instance,
    evaluation: Evaluation | None = None,
    *,
    focus: str | None = None,
    unserved: Sequence[Unserved] = (),
    marked: Collection[str] = (),
    colours: Palette | None = None,
    shapes: Shapes | None = None,
) -> Item:
    """With `focus` on a vehicle, the other routes are left out and their stops are faint.

    The stops whose ids are `marked` get a ring.
    """
    schedules = evaluation.schedules if evaluation else ()
    shown = [schedule for schedule in schedules if focus in (None, schedule.vehicle.id)]
    colours = colours or palette(instance)
    coloured = [(schedule, colours[schedule.vehicle.id]) for schedule in shown]
    stops = [
        *_other_stops(instance, shown, unserved, faint=focus is not None),
        *(stop for pair in coloured for stop in _visited_stops(instance, *pair)),
    ]
    roles = _depot_roles(instance, shown)
    depots = [_depot(instance, d, roles[d.id], focus is not None) for d in instance.depots]
    _name_neighbours([*stops, *depots])
    return {
        "focus": focus,
        "routes": [_route(instance, *pair, shapes) for pair in coloured],
        "stops": stops,
        "breaks": [rest for pair in coloured for rest in _breaks(instance, *pair)],
        "rings": [position(instance, s.x, s.y) for s in instance.customers if s.id in marked],
        "depots": depots,
    }


def position(instance: Instance, x: float | None, y: float | None) -> tuple[float, float]:
    """Leaflet's order. Longitudes stay on the first depot's side of the date line."""
    home = instance.depots[0].x
    assert x is not None and y is not None and home is not None
    if instance.geographic:
        return round(y, 6), round(x + 360 * round((home - x) / 360), 6)
    return y, x


def stop_at(instance: Instance, latitude: float, longitude: float) -> str | None:
    """The id of the stop that is drawn exactly there."""
    at = latitude, longitude
    return next((s.id for s in instance.customers if position(instance, s.x, s.y) == at), None)


def _route(instance: Instance, schedule: Schedule, colour: str, shapes: Shapes | None) -> Item:
    vehicle, moves = schedule.vehicle, calls(schedule)
    return {
        "name": vehicle_name(instance, vehicle),
        "colour": colour,
        "tip": tips.route_tip(instance, schedule),
        "legs": [_leg(instance, vehicle.id, *visits, shapes) for visits in pairwise(moves)],
        "toDepot": [visit.kind != "stop" for visit in moves[1:]],
        "reloads": any(visit.kind == "reload" for visit in moves),
    }


def _leg(
    instance: Instance, vehicle: str, here: Visit, there: Visit, shapes: Shapes | None
) -> list[tuple[float, float]]:
    line = shapes(_row(instance, here), _row(instance, there), vehicle) if shapes else None
    straight = [(here.place.x, here.place.y), (there.place.x, there.place.y)]
    return [position(instance, x, y) for x, y in line or straight]


def _row(instance: Instance, visit: Visit) -> int:
    rows = instance.customer_index if visit.kind == "stop" else instance.depot_index
    return rows[visit.place.id]


def _visited_stops(instance: Instance, schedule: Schedule, colour: str) -> Iterator[Item]:
    for order, visit in enumerate(schedule.stops, 1):
        kind = "late" if visit.late else "served"
        tip = tips.visit_tip(instance, schedule, visit, order)
        yield _pin(instance, visit.place, kind, tip) | {"order": order, "colour": colour}


def _breaks(instance: Instance, schedule: Schedule, colour: str) -> Iterator[Item]:
    for visit, order in tips.numbered(schedule):
        if visit.kind == "break":
            tip = tips.visit_tip(instance, schedule, visit, order)
            yield _pin(instance, visit.place, "break", tip) | {"colour": colour}


def _other_stops(
    instance: Instance, shown: Sequence[Schedule], unserved: Sequence[Unserved], *, faint: bool
) -> Iterator[Item]:
    visited = {visit.place.id for schedule in shown for visit in schedule.stops}
    reasons = {stop.id: stop.reason for stop in unserved}
    for stop in instance.customers:
        if stop.id in visited:
            continue
        tip = tips.stop_tip(instance, stop)
        if stop.id in reasons:
            yield _pin(instance, stop, "unserved", [*tip, f"Not served: {reasons[stop.id]}"])
        else:
            yield _pin(instance, stop, "faint" if faint else "open", tip)


def _name_neighbours(pins: list[Item]) -> None:
    """Places at one address cover each other at every zoom, so each names the others."""
    at_address: dict[tuple[float, float], list[Item]] = {}
    for pin in pins:
        at_address.setdefault(pin["at"], []).append(pin)
    for pin in pins:
        if len(here := at_address[pin["at"]]) > 1:
            others = [other["tip"][0] for other in here[:4] if other is not pin][:3]
            pin["tip"].append(f"Also here: {some_of(others, len(here) - 1)}")


def _depot_roles(instance: Instance, shown: Sequence[Schedule]) -> dict[str, Roles]:
    roles: dict[str, Roles] = {
        d.id: {"start": [], "reload": [], "end": []} for d in instance.depots
    }
    for schedule in shown:
        at_depots = {(v.place.id, v.kind) for v in calls(schedule) if v.kind != "stop"}
        for depot, kind in at_depots:
            roles[depot][kind].append(schedule.vehicle)
    return roles


def _depot(instance: Instance, depot: Depot, roles: Roles, focused: bool) -> Item:
    played = ", ".join(kind for kind, vehicles in roles.items() if vehicles)
    name = shortened(depot.id, _LONGEST_NAME)
    text = f"{name}: {' and '.join(played.rsplit(', ', 1))}" if focused and played else name
    tip = tips.depot_tip(instance, depot, roles)
    return _pin(instance, depot, "depot", tip) | {"text": text}


def _pin(instance: Instance, place: Depot | Customer, kind: str, tip: list[str]) -> Item:
    return {"at": position(instance, place.x, place.y), "kind": kind, "tip": tip}
