"""Where a route should end."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from emvrp_core.model.arrays import Ints
from emvrp_core.model.drive import SLACK, Visits, drive
from emvrp_core.model.instance import Floats, Instance
from emvrp_core.model.plan import Route
from emvrp_core.model.rates import cost_rates
from emvrp_core.model.timetable import timetabled


def best_end_depot(instance: Instance, vehicle_id: str, stops: Sequence[str]) -> str | None:
    """For one route whose ids are all known; see `with_best_ends`."""
    return with_best_ends(instance, [Route(vehicle_id, tuple(stops), None)])[0].end_depot


def with_best_ends(instance: Instance, routes: Sequence[Route]) -> list[Route]:
    """Each route ends where it must, or else at the cheapest depot that keeps its limits.

    A route that reaches none within them ends where it passes them least.
    """
    options = [[replace(r, end_depot=end) for end in _ends(instance, r)] for r in routes]
    tried = [route for choices in options if len(choices) > 1 for route in choices]
    visits = drive(instance, timetabled(instance, tried))
    last = visits.first[1:] - 1
    cost = cost_rates(instance).of_routes(visits)
    ranks = zip(visits.no_way[last], _excess(instance, tried, visits, last), cost, strict=True)
    rank = dict(zip(tried, zip(ranks, visits.distance[last], strict=True), strict=True))
    return [min(ends, key=rank.__getitem__) if len(ends) > 1 else ends[0] for ends in options]


def completed(instance: Instance, routes: Sequence[Route]) -> list[Route]:
    """Routes of stops and reloads, each with its best end, its breaks and its departure."""
    return timetabled(instance, with_best_ends(instance, routes))


def _ends(instance: Instance, route: Route) -> list[str | None]:
    vehicle = instance.vehicle(route.vehicle)
    if vehicle.open_end:
        return [None]
    return [vehicle.end_depot] if vehicle.end_depot else [depot.id for depot in instance.depots]


def _excess(instance: Instance, routes: Sequence[Route], visits: Visits, last: Ints) -> Floats:
    vehicles = [instance.vehicle(route.vehicle) for route in routes]
    excess = np.zeros(len(routes))
    for amounts, limits in (
        (visits.arrival[last], [vehicle.shift_end for vehicle in vehicles]),
        (visits.arrival[last], [instance.depot(str(r.end_depot)).closes for r in routes]),
        (visits.durations, [vehicle.max_duration for vehicle in vehicles]),
        (visits.per_route(visits.distance), [vehicle.max_distance for vehicle in vehicles]),
    ):
        over = amounts - np.array(limits, dtype=float)
        excess += np.where(over > SLACK, over, 0.0)
    return excess
