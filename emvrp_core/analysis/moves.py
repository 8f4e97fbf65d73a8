"""Moving one stop of a plan by hand."""

from collections.abc import Mapping, Sequence

import numpy as np

from emvrp_core.analysis.insertion import Way, ranked_insertions, ways
from emvrp_core.analysis.loads import with_partner
from emvrp_core.analysis.open_route import OpenRoute, timed
from emvrp_core.analysis.replan.record import tidied
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.legs import legs
from emvrp_core.model.plan import Route

OWN_TRIP = -1


def vehicle_of(routes: Sequence[Route]) -> dict[str, str]:
    """The vehicle of each stop that is on a route."""
    return {stop: route.vehicle for route in routes for stop in route.stops}


def stops_of(routes: Sequence[Route], vehicle: str) -> tuple[str, ...]:
    return tuple(stop for route in routes if route.vehicle == vehicle for stop in route.stops)


def nearest_vehicles(instance: Instance, routes: Sequence[Route], stop: str) -> list[str]:
    """The whole fleet: the stop's own vehicle, those equipped for it, each by how near it comes."""
    everywhere, row = np.arange(len(instance.places)), np.array(instance.customer_index[stop])
    away = legs(instance, everywhere, row)[0]
    gaps = {v.id: away[instance.depot_index[v.depot]] for v in instance.vehicles}
    for route in routes:
        rows = [instance.customer_index[other] for other in route.stops]
        gaps[route.vehicle] = away[rows].min(initial=gaps[route.vehicle])
    own, needed = vehicle_of(routes).get(stop), set(instance.customer(stop).skills)
    return sorted(
        gaps, key=lambda id: (id != own, not needed <= set(instance.vehicle(id).skills), gaps[id])
    )


def receiving_route(
    instance: Instance,
    routes: Sequence[Route],
    stop: str,
    vehicle: str,
    open_routes: Mapping[str, OpenRoute] | None = None,
) -> OpenRoute:
    """The vehicle's route without the stop and its partner: what positions are counted in."""
    whole = OpenRoute.of(vehicle, routes) if open_routes is None else open_routes.get(vehicle)
    if whole is None:
        raise InputError(f"{label(instance.vehicle(vehicle))} takes on no more stops today.")
    return whole.without(with_partner(instance, stop))


def possible_ways(
    instance: Instance, route: OpenRoute, stop: str, *, on_board: bool = False
) -> list[Way]:
    """A stop whose goods are `on_board` stays on the present trip."""
    stops = with_partner(instance, stop)
    if not on_board:
        return ways(instance, route, stops)
    trip = next((at for at, call in enumerate(route.rest) if not isinstance(call, str)), None)
    return [
        w
        for w in ways(instance, OpenRoute(route.vehicle, route.rest[:trip]), stops)
        if not w.reload
    ]


def position_of(instance: Instance, way: Way, stop: str) -> int:
    """After how many of the receiving route's stops and reloads it comes, or OWN_TRIP."""
    return OWN_TRIP if way.reload else way.second if stop in instance.pickup_for else way.first


def move_stop(
    instance: Instance,
    routes: Sequence[Route],
    stop: str,
    vehicle: str,
    position: int | None = None,
    open_routes: Mapping[str, OpenRoute] | None = None,
    *,
    on_board: bool = False,
) -> tuple[Route, ...]:
    """The routes with `stop` on `vehicle`: at `position` (see `position_of`), or at its best place.

    The other half of a pair moves along. The stop may be on no route yet, and the result may break
    rules. The routes that change are timed anew; on a day under way, only their `open_routes`.
    """
    if stop not in instance.customer_index or vehicle not in instance.vehicle_index:
        raise InputError(f"There is no stop '{stop}' or no vehicle '{vehicle}'. Choose again.")
    stops, target = (
        with_partner(instance, stop),
        receiving_route(instance, routes, stop, vehicle, open_routes),
    )
    chosen = [
        way
        for way in possible_ways(instance, target, stop, on_board=on_board)
        if position in (None, position_of(instance, way, stop))
    ]
    if not chosen:
        raise InputError(f"Vehicle {vehicle} has no such position for this stop. Choose again.")
    changed = {vehicle: next(ranked_insertions(instance, stops, [(target, chosen)])).route}
    for giver in {r.vehicle for r in routes if set(stops) & set(r.stops)} - {vehicle}:
        rest = receiving_route(instance, routes, stop, giver, open_routes)
        changed[giver] = timed(instance, rest, rest.rest)[0]
    if open_routes is not None:
        changed = {id: tidied(instance, route) for id, route in changed.items()}
    # A vehicle that changes keeps its place in the list, and is listed once.
    pending = dict(changed)
    moved = [pending.pop(r.vehicle, None) if r.vehicle in changed else r for r in routes]
    return tuple(route for route in (*moved, *pending.values()) if route and route.stops)
