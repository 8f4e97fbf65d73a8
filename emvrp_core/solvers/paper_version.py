"""A day as the paper would state it, so that H1 and H2 can run beside the other methods."""

from dataclasses import replace
from itertools import cycle
from typing import Any

from emvrp_core.model.conflicts import has_money_figures
from emvrp_core.model.fields import Owner
from emvrp_core.model.instance import Instance, Vehicle
from emvrp_core.model.legs import given_matrices
from emvrp_core.model.validation import MAX_VEHICLES
from emvrp_core.solvers.abilities import pays_by_the_hour, unhonoured, unhonoured_fields

# H1 and H2 pack at random, and find no valid plan for a fleet that is much fuller.
_FULLEST = 0.85


def dropped_for_paper(instance: Instance) -> tuple[str, ...]:
    """The plain names of what `paper_version` leaves out; empty if it changes nothing."""
    if not (dropped := unhonoured("h1", instance)):
        return ()
    if any(vehicle.shift_end is not None for vehicle in instance.vehicles):
        dropped.append("shift ends")
    if any(depot.closes is not None for depot in instance.depots):
        dropped.append("depots' closing times")
    return tuple(dropped)


def paper_version(instance: Instance) -> Instance:
    """The same object if H1 and H2 take it as it is.

    Otherwise hard limits on time go too, as the paper has none. Where the load needed reloads,
    further trips become further vehicles.
    """
    if not dropped_for_paper(instance):
        return instance
    dropped = unhonoured_fields("h1", instance)

    def defaults(owner: Owner) -> dict[str, Any]:
        return {field.name: field.default for field in dropped if field.owner == owner}

    unpaid: dict[str, Any] = {"cost_per_hour": 0.0} if pays_by_the_hour(instance) else {}
    fleet = [
        replace(vehicle, shift_end=None, **unpaid, **defaults("vehicle"))
        for vehicle in (*instance.vehicles, *_further_trips(instance))
    ]
    roads = given_matrices(instance, None)
    plain = replace(
        instance,
        depots=tuple(replace(d, closes=None, **defaults("depot")) for d in instance.depots),
        customers=tuple(replace(stop, **defaults("customer")) for stop in instance.customers),
        vehicles=tuple(fleet),
        distances=roads.distances,
        durations=roads.durations,
        profiles={},
        objective="distance",
        **defaults("instance"),
    )
    priceless = instance.objective == "money" and not has_money_figures(plain)
    return plain if priceless else replace(plain, objective=instance.objective)


def _further_trips(instance: Instance) -> list[Vehicle]:
    """A pair's load now stays on board to the end, which can call for them too."""
    stops, fleet = instance.customers, instance.vehicles
    load = max(sum(stop.quantity for stop in stops), sum(stop.delivery for stop in stops))
    lacking, added = load / _FULLEST - sum(vehicle.capacity for vehicle in fleet), list[Vehicle]()
    able = [v for v in fleet if v.capacity and (v.reload_depots or instance.pickup_for)]
    for vehicle in cycle(able):
        if lacking <= 0 or len(fleet) + len(added) == MAX_VEHICLES:
            break
        trip = f", trip {len(added) // len(able) + 2}"
        id = vehicle.id + trip
        while id in instance.vehicle_index:
            id += "'"
        added.append(replace(vehicle, id=id, name=vehicle.name and vehicle.name + trip))
        lacking -= vehicle.capacity
    return added
