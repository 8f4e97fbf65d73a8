"""The model's arithmetic: times, loads and costs of every visit of many routes at once.

A front can hold millions of visits, so all routes advance together, one position at a time.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from emvrp_core.model.arrays import Ints, fleet_columns, place_columns, rule_columns
from emvrp_core.model.instance import Floats, Instance
from emvrp_core.model.itinerary import RELOAD, START, STOP, Itinerary, lay_out
from emvrp_core.model.plan import Route
from emvrp_core.model.traffic import Traffic

# How far a load may pass the capacity, or an arrival the shift's end, through rounding.
SLACK = 1e-9
# The same for the other limits, and for a start at the moment that a stop closes.
LEEWAY = 1e-6
# A departure worked back from a deadline can miss it by this much.
_ROUNDING = 1e-8


class Visits(NamedTuple):
    """The entries of `itinerary`, driven. `load` is on board when the vehicle leaves.

    `driving` and `energy` belong to the leg to the visit.
    """

    itinerary: Itinerary
    arrival: Floats
    start: Floats
    departure: Floats
    overdue: Floats
    lateness: Floats
    load: Floats
    driving: Floats
    energy: Floats

    @property
    def first(self) -> Ints:
        return self.itinerary.first

    @property
    def place(self) -> Ints:
        return self.itinerary.place

    @property
    def distance(self) -> Floats:
        return self.itinerary.distance

    @property
    def no_way(self) -> NDArray[np.bool_]:
        return self.itinerary.no_way

    @property
    def durations(self) -> Floats:
        """Of each route, from its departure to its end."""
        return self.arrival[self.first[1:] - 1] - self.arrival[self.first[:-1]]

    def per_route(self, column: Floats) -> Floats:
        return np.add.reduceat(column, self.first[:-1])


def drive(instance: Instance, routes: Sequence[Route]) -> Visits:
    """Drive routes whose ids are all known to the instance, just as they are given."""
    places, itinerary = place_columns(instance), lay_out(instance, routes)
    place, starts, length = itinerary.place, itinerary.first[:-1], np.diff(itinerary.first)
    at_stop = itinerary.kind == STOP
    given = np.array([route.departure for route in routes], dtype=float)
    arrival, start, departure = _clock(instance, itinerary, given)
    driving = arrival - np.roll(departure, 1)
    driving[starts] = 0.0

    overdue = np.maximum(0.0, arrival - places.latest[place]) * at_stop
    overdue[np.repeat(~np.isnan(given), length) & (overdue < _ROUNDING)] = 0.0
    load = loads(instance, itinerary, places.quantity, places.delivery)
    weight = np.repeat(fleet_columns(instance).curb_weight[itinerary.vehicle], length)
    return Visits(
        itinerary=itinerary,
        arrival=arrival,
        start=start,
        departure=departure,
        overdue=overdue,
        lateness=overdue * places.priority[place],
        load=load,
        driving=driving,
        energy=itinerary.distance * (weight + np.roll(load, 1)),
    )


def loads(instance: Instance, itinerary: Itinerary, pickup: Floats, delivery: Floats) -> Floats:
    """What is on board on leaving each visit, of a load that is given for each place."""
    place, at_stop = itinerary.place, itinerary.kind == STOP
    change = (pickup - delivery)[place] * at_stop
    if instance.pickup_for:
        source, trip = rule_columns(instance).pickup[place], itinerary.trip * len(pickup)
        drops = at_stop & (source >= 0) & np.isin(trip + source, (trip + place)[at_stop])
        change[drops] -= pickup[source[drops]]
    loading = np.flatnonzero((itinerary.kind == START) | (itinerary.kind == RELOAD))
    load = np.empty(len(place))
    load[loading] = np.add.reduceat(delivery[place] * at_stop, loading)
    for here in _in_step(np.append(loading, len(place))):
        load[here] = load[here - 1] + change[here]
    return np.maximum(load, 0.0)  # rounding can leave an emptied vehicle just below zero


def service_start(closed: Floats, time: Floats) -> Floats:
    """The first moment from each `time` that is outside the periods in its row of `closed`."""
    for period in range(closed.shape[1]):
        shuts, reopens = closed[:, period].T
        time = np.where((shuts + LEEWAY < time) & (time < reopens), reopens, time)
    return time


def _clock(instance: Instance, itinerary: Itinerary, given: Floats) -> tuple[Floats, ...]:
    traffic, closed = Traffic(instance.traffic), rule_columns(instance).closed
    starts, opens = itinerary.first[:-1], itinerary.opens
    door = itinerary.place * (itinerary.kind == STOP)  # a break waits for no stop to open
    arrival, start, departure = np.empty((3, len(opens)))
    arrival[starts] = start[starts] = np.where(np.isnan(given), opens[starts], given)
    departure[starts] = np.maximum(start[starts], itinerary.held_until[starts])
    for here in _in_step(itinerary.first):
        arrival[here] = time = traffic.arrival(departure[here - 1], itinerary.free_flow[here])
        start[here] = time = service_start(closed[door[here]], np.maximum(time, opens[here]))
        departure[here] = np.maximum(time + itinerary.handling[here], itinerary.held_until[here])
    return arrival, start, departure


def _in_step(bounds: Ints) -> Iterator[Ints]:
    """The second entry of every stretch between the bounds, then the third, and so on."""
    length = np.diff(bounds)
    for position in range(1, length.max(initial=0)):
        yield bounds[:-1][length > position] + position
