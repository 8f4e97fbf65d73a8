"""What a tooltip says, as lines of plain text. The first line is its title."""

from collections.abc import Iterator, Mapping, Sequence

from emvrp_core.figures.wording import shortened, some_of, vehicle_name
from emvrp_core.formats.export.details import details_of
from emvrp_core.formats.export.wording import window_text
from emvrp_core.model.figure_text import hours_text
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle, label
from emvrp_core.model.schedule import Schedule, Visit
from emvrp_core.model.units import (
    count_text,
    distance_text,
    duration_text,
    number_text,
    time_text,
    weight_text,
)

_VEHICLES_NAMED = 6
_MOST_DETAILS, _LONGEST_DETAIL = 8, 120


def numbered(schedule: Schedule) -> Iterator[tuple[Visit, int]]:
    """Each visit, with the count of the vehicle's stops up to and including it."""
    order = 0
    for visit in schedule.visits:
        order += visit.kind == "stop"
        yield visit, order


def stop_tip(instance: Instance, stop: Customer) -> list[str]:
    return [*_heading(stop, "Stop"), *_order(instance, stop), *_details(stop)]


def visit_tip(instance: Instance, schedule: Schedule, visit: Visit, order: int) -> list[str]:
    """Of a stop, a reload or a break. `order` is as `numbered` gives it."""
    stop, who = visit.place, _title(schedule.vehicle, "Vehicle")
    span = f"{time_text(instance, visit.start)}–{time_text(instance, visit.departure)}"
    if visit.kind == "break":
        length = duration_text(instance, visit.handling)
        return [f"Break of {length}", who, f"{span}, at {label(stop)}"]
    load = f"Load on leaving: {load_text(instance, schedule.vehicle, visit)}"
    if not isinstance(stop, Customer):
        return [f"Reload at {label(stop)}", who, span, load]
    arrival = f"Arrival: {time_text(instance, visit.arrival)}"
    if visit.late:
        arrival += f", late by {duration_text(instance, visit.overdue)}"
    elif visit.wait > 0:
        arrival += f", waits {duration_text(instance, visit.wait)}"
    trip = f", trip {visit.trip}" if schedule.route.steps and schedule.trips > 1 else ""
    return [
        *_heading(stop, "Stop"),
        f"{who}{trip}, stop {order} of {len(schedule.route.stops)}",
        arrival,
        *_order(instance, stop),
        load,
        *_details(stop),
    ]


def load_text(instance: Instance, vehicle: Vehicle, visit: Visit) -> str:
    """300 of 1,200 kg, 2 of 4 pallets."""
    parts = [f"{number_text(visit.load)} of {weight_text(instance, vehicle.capacity)}"]
    for kind, amount in visit.loads.items():
        if kind in vehicle.capacities:
            parts.append(f"{number_text(amount)} of {number_text(vehicle.capacities[kind])} {kind}")
        elif amount:
            parts.append(f"{number_text(amount)} {kind}")
    return ", ".join(parts)


def route_tip(instance: Instance, schedule: Schedule) -> list[str]:
    start, end = schedule.visits[0], schedule.visits[-1]
    trips = f" in {count} trips" if (count := schedule.trips) > 1 else ""
    return [
        _title(schedule.vehicle, "Vehicle"),
        f"{count_text(len(schedule.route.stops), 'stop')}{trips}, "
        f"distance {distance_text(instance, schedule.distance)}",
        f"Leaves {label(start.place)} at {time_text(instance, start.departure)}",
        f"Ends at {label(end.place)} at {time_text(instance, end.arrival)}",
        f"Works {hours_text(instance, schedule.working)}, "
        f"waits {hours_text(instance, schedule.waiting)}",
        *_details(schedule.vehicle),
    ]


def depot_tip(
    instance: Instance, depot: Depot, roles: Mapping[str, Sequence[Vehicle]]
) -> list[str]:
    """`roles` has the vehicles for which it is the start, a reload and the end."""
    based = sum(vehicle.depot == depot.id for vehicle in instance.vehicles)
    lines = [*_heading(depot, "Depot"), f"Home of {count_text(based, 'vehicle')}"]
    for role, vehicles in roles.items():
        if vehicles:
            names = [vehicle_name(instance, vehicle) for vehicle in vehicles[:_VEHICLES_NAMED]]
            lines.append(f"{role.capitalize()} of {some_of(names, len(vehicles))}")
    return [*lines, *_details(depot)]


def _order(instance: Instance, stop: Customer) -> Iterator[str]:
    yield f"Window: {window_text(instance, stop)}"
    for verb, weight, kinds in (
        ("Deliver", stop.delivery, stop.deliveries),
        ("Pick up", stop.quantity, stop.quantities),
    ):
        parts = [weight_text(instance, weight)] if weight else []
        parts += [f"{number_text(amount)} {kind}" for kind, amount in kinds.items() if amount]
        if parts:
            yield f"{verb}: {', '.join(parts)}"
    if stop.deliver_to is not None:
        yield f"Goes to: {label(instance.customer(stop.deliver_to))}"
    if origin := instance.pickup_for.get(stop.id):
        yield f"Drop what comes from: {label(instance.customer(origin))}"
    if stop.skills:
        yield f"Needs: {', '.join(stop.skills)}"
    if stop.priority != 1:
        yield f"Priority: {number_text(stop.priority)}"


def _heading(place: Depot | Customer, kind: str) -> list[str]:
    address = [shortened(place.address, _LONGEST_DETAIL)] if place.address else []
    return [_title(place, kind), *address]


def _details(item: Depot | Customer | Vehicle) -> list[str]:
    lines = [f"{name}: {text}" for name, text in details_of(item).items()]
    more = [f"and {len(lines) - _MOST_DETAILS:,} more"] * (len(lines) > _MOST_DETAILS)
    return [shortened(line, _LONGEST_DETAIL) for line in lines[:_MOST_DETAILS]] + more


def _title(item: Depot | Customer | Vehicle, kind: str) -> str:
    return label(item) if item.name else f"{kind} {item.id}"
