"""Routes laid out as columns of visits: all that is known of them before the clock runs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from emvrp_core.model.arrays import Ints, rule_columns
from emvrp_core.model.instance import Floats, Instance
from emvrp_core.model.legs import legs
from emvrp_core.model.plan import Break, Reload, Route

KINDS = ("start", "stop", "reload", "break", "end")
START, STOP, RELOAD, BREAK, END = range(len(KINDS))


class Itinerary(NamedTuple):
    """Route r owns the entries `first[r]` to `first[r + 1]`, its start and end included.

    `distance`, `free_flow` and `no_way` describe the leg to the visit; a leg with no way costs
    nothing here, and is a violation. A visit starts no sooner than `opens`, takes `handling`, and
    is left no sooner than `held_until`. `trip` counts through all routes.
    """

    first: Ints
    vehicle: Ints
    kind: Ints
    place: Ints
    trip: Ints
    distance: Floats
    free_flow: Floats
    no_way: NDArray[np.bool_]
    opens: Floats
    handling: Floats
    held_until: Floats


def lay_out(instance: Instance, routes: Sequence[Route]) -> Itinerary:
    """For routes whose ids are all known. A start opens at the soonest possible departure."""
    rows = _Rows(instance)
    for route in routes:
        rows.add(route)
    rules, fleet = rule_columns(instance), instance.vehicles
    first, place = np.array(rows.first, dtype=np.int64), np.array(rows.place, dtype=np.int64)
    starts, ends = first[:-1], first[1:] - 1
    vehicle = np.array([instance.vehicle_index[r.vehicle] for r in routes], dtype=np.int64)
    kind = np.full(len(place), STOP)
    kind[starts], kind[ends], kind[rows.reloads], kind[list(rows.breaks)] = (
        START,
        END,
        RELOAD,
        BREAK,
    )
    trip = np.cumsum((kind == START) | (kind == RELOAD)) - 1

    before = np.roll(place, 1)
    distance, free_flow = _legs(instance, np.repeat(vehicle, np.diff(first)), before, place)
    still = [*starts, *rows.breaks, *rows.open_ends]
    distance[still] = free_flow[still] = 0.0
    no_way = np.isinf(distance)
    distance[no_way] = free_flow[no_way] = 0.0

    same_door = (distance == 0) & (before >= len(instance.depots))
    opens, handling = rules.opens[place], rules.handling[place] + rules.setup[place] * ~same_door
    handling[starts] = handling[ends] = opens[ends] = 0.0
    for row, pause in rows.breaks.items():
        opens[row], handling[row] = pause.start, pause.duration
    held_until = np.zeros(len(place))
    if len(place):
        loading = np.flatnonzero(np.diff(trip, prepend=-1))
        held_until[loading] = np.maximum.reduceat(rules.ready[place] * (kind == STOP), loading)
    shift_start = np.array([fleet[row].shift_start for row in vehicle], dtype=float)
    opens[starts] = np.maximum(np.maximum(opens[starts], shift_start), held_until[starts])
    held_until[starts] = 0.0
    for row, time in rows.waits:
        held_until[row] = max(held_until[row], time)
    return Itinerary(
        first, vehicle, kind, place, trip, distance, free_flow, no_way, opens, handling, held_until
    )


class _Rows:
    """The place of each visit, and which visits are more than stops."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self.first, self.place = [0], list[int]()
        self.reloads, self.open_ends = list[int](), list[int]()
        self.breaks, self.waits = dict[int, Break](), list[tuple[int, float]]()

    def add(self, route: Route) -> None:
        instance, place = self._instance, self.place
        place.append(instance.depot_index[instance.vehicle(route.vehicle).depot])
        if not route.steps:
            place.extend(map(instance.customer_index.__getitem__, route.stops))
        for step in route.steps:
            if isinstance(step, str):
                place.append(instance.customer_index[step])
            elif isinstance(step, Reload):
                self.reloads.append(len(place))
                place.append(instance.depot_index[step.depot])
            elif isinstance(step, Break):
                self.breaks[len(place)] = step
                place.append(place[-1])
            else:
                self.waits.append((len(place) - 1, step.time))
        if route.end_depot is None:
            self.open_ends.append(len(place))
        place.append(
            place[-1] if route.end_depot is None else instance.depot_index[route.end_depot]
        )
        self.first.append(len(place))


def _legs(instance: Instance, vehicle: Ints, origins: Ints, targets: Ints) -> tuple[Floats, Floats]:
    fleet = instance.vehicles
    profiles = list(dict.fromkeys(v.profile for v in fleet))
    if len(profiles) == 1:
        distance, duration = legs(instance, origins, targets, profiles[0])
    else:
        distance, duration = np.empty((2, len(vehicle)))
        for profile in profiles:
            own = np.array([v.profile == profile for v in fleet])[vehicle]
            distance[own], duration[own] = legs(instance, origins[own], targets[own], profile)
    return distance, duration / np.array([v.speed_factor for v in fleet])[vehicle]
