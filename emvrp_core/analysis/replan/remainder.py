"""What is left of the day for the search: an instance of the open vehicles, and its locks."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from emvrp_core.analysis.open_route import breaches_of, timed
from emvrp_core.analysis.replan.situation import Situation
from emvrp_core.model.instance import Customer, Instance
from emvrp_core.model.plan import Reload
from emvrp_core.solvers.settings import Locks, Underway
from emvrp_core.travel.places import with_places


def remainder(situation: Situation) -> Instance | None:
    """Its plans also keep the rules of the real day. None if there is nothing to decide."""
    instance, days = situation.instance, situation.vehicles
    final = {s for day in days.values() if day.route and not day.open for s in day.route.stops}
    begun = {s for open in situation.open_routes.values() if open.begun for s in open.begun.stops}
    stops = {
        stop.id: stop
        for stop in instance.customers
        if stop.id not in final and stop.id not in situation.given_up
    }
    fleet = [
        replace(vehicle, shift_start=open.not_before)
        if open.not_before > max(situation.events.now, vehicle.shift_start)
        else vehicle
        for vehicle in instance.vehicles
        if (open := days[vehicle.id].open)
        and (open.begun or vehicle.shift_end is None or open.not_before < vehicle.shift_end)
    ]
    if not (fleet and stops.keys() - begun):
        return None
    for vehicle in situation.dead_load:
        stops |= _carrying_dead_load(situation, vehicle)
    return replace(with_places(instance, customers=stops.values()).instance, vehicles=tuple(fleet))


def remainder_locks(situation: Situation, left: Instance, locked_to: Mapping[str, str]) -> Locks:
    """The planner's own locks hold for the stops and vehicles that are still free."""
    underway = tuple(
        Underway(day.open.begun, day.on_board)
        for day in situation.vehicles.values()
        if day.open and day.open.begun
    )
    settled = {stop for each in underway for stop in (*each.route.stops, *each.on_board)}
    stops = {
        stop: vehicle
        for stop, vehicle in locked_to.items()
        if stop in left.customer_index and vehicle in left.vehicle_index and stop not in settled
    }
    return Locks(stops, underway=underway, now=situation.events.now)


def _carrying_dead_load(situation: Situation, vehicle: str) -> dict[str, Customer]:
    """Undeliverable goods ride on: as if dropped at a stop of this trip, and taken on again."""
    instance, day = situation.instance, situation.vehicles[vehicle]
    if not (situation.dead_load[vehicle] and day.open and day.open.loaded_at is not None):
        return {}
    if day.route is None or instance.vehicle(vehicle).end_empty:
        return {}
    carrier = None
    for step in day.open.fixed:
        if isinstance(step, Reload):
            carrier = None
        elif isinstance(step, str) and not instance.customer(step).deliver_to:
            carrier = instance.customer(step)
    if carrier is None:
        return {}
    dead = [instance.customer(stop) for stop in situation.dead_load[vehicle]]
    weight, kinds = sum(stop.delivery for stop in dead), Counter[str]()
    for stop in dead:
        kinds.update(stop.deliveries)
    carrier = replace(
        carrier,
        quantity=carrier.quantity + weight,
        delivery=carrier.delivery + weight,
        quantities=dict(kinds + Counter(carrier.quantities)),
        deliveries=dict(kinds + Counter(carrier.deliveries)),
    )
    heavier = replace(
        instance, customers=tuple(carrier if s.id == carrier.id else s for s in instance.customers)
    )
    with_goods = timed(instance, day.open, day.on_board)[0]
    overloads = len(breaches_of(heavier, with_goods)) > len(breaches_of(instance, with_goods))
    return {} if overloads else {carrier.id: carrier}
