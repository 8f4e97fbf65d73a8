"""What one day's plan means for the next day's orders, whose ids are often all new."""

import itertools
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import replace

from emvrp_core.model.address import address_key
from emvrp_core.model.instance import Customer, Instance
from emvrp_core.model.plan import Reload, Route

CARRIED_OVER = "Carried over from"
_DECIMALS = 5  # of a degree: about a metre


def same_customers(earlier: Sequence[Customer], orders: Sequence[Customer]) -> dict[str, str]:
    """For each of `orders` that has one, the id of an earlier order of the same customer."""
    known: dict[Hashable, str] = {}
    for stop in earlier:
        for sign in _signs(stop):
            known.setdefault(sign, stop.id)
    found = {
        order.id: next((known[sign] for sign in _signs(order) if sign in known), None)
        for order in orders
    }
    return {id: match for id, match in found.items() if match is not None}


def routes_again(yesterday: Instance, routes: Sequence[Route], today: Instance) -> list[Route]:
    """Yesterday's vehicles, trips and order of visits, for the customers who have ordered again.

    They may break today's rules, and so are only a start for a search.
    """
    orders = defaultdict(list)
    for id, earlier in same_customers(yesterday.customers, today.customers).items():
        orders[earlier].append(id)
    again = []
    for route in (route for route in routes if route.vehicle in today.vehicle_index):
        vehicle = today.vehicle(route.vehicle)
        steps: list[str | Reload] = []
        for step in route.all_steps:
            if isinstance(step, str):
                steps += orders.pop(step, ())
            elif isinstance(step, Reload) and step.depot in vehicle.reload_depots:
                steps += [step] if steps and isinstance(steps[-1], str) else []
        if steps and isinstance(steps[-1], Reload) and not vehicle.end_empty:
            steps.pop()
        if steps:
            end = route.end_depot if route.end_depot in today.depot_index else vehicle.depot
            again.append(
                Route.of(vehicle.id, steps, None if vehicle.open_end else vehicle.end_depot or end)
            )
    return again


def still_open(yesterday: Instance, left_out: Collection[str], today: Instance) -> list[Customer]:
    """The orders that were left out, but for those that today's list has again.

    A pair counts whole: it is carried over only if neither end was served or is listed again.
    """
    listed = {_order(stop) for stop in today.customers}
    ids = {s.id for s in yesterday.customers if s.id in left_out and _order(s) not in listed}
    pairs = [{stop.id, stop.deliver_to} for stop in yesterday.customers if stop.deliver_to]
    ids -= {id for pair in pairs if not pair <= ids for id in pair}
    return [stop for stop in yesterday.customers if stop.id in ids]


def carried_over(stops: Sequence[Customer], since: str, today: Instance) -> list[Customer]:
    """`stops` as orders of today: their goods are ready, and their ids are free."""
    taken = {place.id for place in today.places}
    ids = {}
    for stop in stops:
        numbered = (f"{stop.id} ({number})" for number in itertools.count(2))
        ids[stop.id] = next(id for id in itertools.chain([stop.id], numbered) if id not in taken)
        taken.add(ids[stop.id])
    return [
        replace(
            stop,
            id=ids[stop.id],
            deliver_to=stop.deliver_to and ids[stop.deliver_to],
            ready=0.0,
            details={CARRIED_OVER: since, **stop.details},
        )
        for stop in stops
    ]


def _spot(stop: Customer) -> tuple[float, float] | None:
    if stop.x is None or stop.y is None:
        return None
    return round(stop.x, _DECIMALS), round(stop.y, _DECIMALS)


def _order(stop: Customer) -> Hashable:
    return stop.id, _spot(stop)


def _signs(stop: Customer) -> Iterator[Hashable]:
    """The surest first. Beside a position, an id alone is no sign: it may be a row number."""
    name, spot, address = address_key(stop.name), _spot(stop), address_key(stop.address)
    yield "order", stop.id, name, spot
    if spot:
        yield "door", name, spot
        yield "spot", spot
    if name and address:
        yield "address", name, address
    if name:
        yield "code", stop.id, name
    if not spot:
        yield ("name", name) if name else ("id", stop.id)
