"""The records of the places."""

import numpy as np
from numpy.typing import NDArray

from emvrp_core.model.arrays import (
    closing_times,
    deadlines,
    load_columns,
    place_columns,
    rule_columns,
)
from emvrp_core.model.instance import Floats
from emvrp_core.model.rules import leaves_load
from emvrp_core.model.traffic import Traffic
from emvrp_core.solvers.search.setup.scope import Scope
from emvrp_core.solvers.search.state.problem import NONE, PLACE, Records


def place_records(scope: Scope) -> Records:
    """All but what depends on the matrices, on `allowed` and on `periods`."""
    instance, rows = scope.instance, scope.instance.customer_index
    columns, rules, depots = place_columns(instance), rule_columns(instance), len(instance.depots)
    places = np.zeros(len(instance.places), PLACE)
    for name in ("quantity", "delivery", "latest", "priority"):
        places[name] = getattr(columns, name)
    places["earliest"], places["service"] = rules.opens, rules.handling
    places["setup"], places["ready"] = rules.setup, rules.ready
    places["change"] = _change(columns.quantity, columns.delivery, rules.pickup)
    places["latest"][:depots], places["deadline"] = closing_times(instance), deadlines(instance)
    places["priority"][places["deadline"] == places["latest"]] = 0.0  # it cannot be late
    places["leaves_load"] = [leaves_load(place) for place in instance.places]
    places["needs_loading"] = (columns.delivery > 0) | load_columns(instance)[1].any(axis=1)
    places["on_board"][[rows[stop] for stop in scope.on_board]] = True

    places["partner"] = places["locked_to"] = places["usual_route"] = NONE
    rank, planned = 2 * np.unique(columns.priority, return_inverse=True)[1], set(scope.stops)
    steadiness = scope.settings.steadiness
    for stop, vehicle in steadiness.vehicle_of.items() if steadiness else ():
        if stop in planned:
            places["usual_route"][rows[stop]] = scope.route_of.get(vehicle, NONE)
    if scope.settings.locks.now is not None:  # a new order does not displace a promised one
        rank += places["usual_route"] != NONE
    for stop, vehicle in scope.locked_to.items():
        if stop in planned:
            places["locked_to"][rows[stop]] = scope.route_of[vehicle]
            rank[rows[stop]] += 2 * len(places)
    for drop, pickup in instance.pickup_for.items():
        ends = [rows[drop], rows[pickup]]
        if pickup in planned:
            places["partner"][ends], places["is_drop"][ends[0]] = ends[::-1], True
            rank[ends] = rank[ends].max()
        elif drop in planned:  # its load is on board, so no plan is valid without it
            rank[ends[0]] += 4 * len(places)
    places["rank"] = rank
    return places


def periods_of(scope: Scope, places: Records) -> tuple[Floats, int]:
    """The periods, and how many are of traffic. Notes in `places` which are each stop's."""
    instance, traffic = scope.instance, Traffic(scope.instance.traffic)
    periods = np.column_stack([traffic.clock[1::2], traffic.clock[2::2], traffic.slowdown[1::2]])
    rows = periods.tolist()
    for row, stop in enumerate(instance.customers, len(instance.depots)):
        if stop.closed:
            places["first_closed"][row] = len(rows)
            rows += [(shuts, reopens, 1.0) for shuts, reopens in sorted(stop.closed)]
            places["last_closed"][row] = len(rows)
    return np.array(rows, dtype=np.float64).reshape(-1, 3), len(periods)


def allowed_of(scope: Scope, places: Records) -> NDArray[np.bool_]:
    """Which vehicles may reload at each depot, then serve each kind of stop, noted in `places`."""
    instance, fleet = scope.instance, scope.fleet
    rows = [[depot.id in vehicle.reload_depots for vehicle in fleet] for depot in instance.depots]
    places["kind"][: len(rows)] = range(len(rows))
    kinds: dict[tuple[frozenset[str], int], int] = {}
    skills = [frozenset(vehicle.skills) for vehicle in fleet]
    for row in scope.rows:
        stop, partner = instance.customers[row - len(instance.depots)], places["partner"][row]
        needs, owner = frozenset(stop.skills), int(places["locked_to"][row])
        if partner != NONE:
            needs |= set(instance.customers[partner - len(instance.depots)].skills)
        if (needs, owner) not in kinds:
            kinds[needs, owner] = len(rows)
            rows.append([needs <= own and owner in (NONE, n) for n, own in enumerate(skills)])
        places["kind"][row] = kinds[needs, owner]
    return np.array(rows, dtype=np.bool_)


def place_amounts(scope: Scope, kinds: list[int]) -> Floats:
    pickups, deliveries = (table[:, kinds] for table in load_columns(scope.instance))
    change = _change(pickups, deliveries, rule_columns(scope.instance).pickup)
    return np.stack([pickups, deliveries, change], axis=2)


def _change(pickups: Floats, deliveries: Floats, source: NDArray[np.int64]) -> Floats:
    change = pickups - deliveries
    change[source >= 0] -= pickups[source[source >= 0]]
    return change
