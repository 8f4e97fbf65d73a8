"""The paper's MILP, with loads and times carried on the arcs in place of its big-M rows.

Names in a written model end in rows of `instance.places`, counted from 0: `x_k_i_j` is 1 if a
vehicle of kind k drives from i to j, with `pickups_i_j` and `deliveries_i_j` on board, leaving at
`leave_i_j`, and adding `late_i_j` to the lateness.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from pulp import LpAffineExpression, LpProblem, LpVariable, lpSum

from emvrp_core.model.arrays import fleet_columns, place_columns
from emvrp_core.model.instance import Floats, Vehicle
from emvrp_core.solvers.milp.arcs import Arc, ArcSet

Leg = tuple[int, int]
_WIDEST_SPREAD = 1e4


class Units(NamedTuple):
    """How much of the instance's own measure makes 1 in the model."""

    distance: float = 1.0
    weight: float = 1.0
    time: float = 1.0
    priority: float = 1.0

    @property
    def lateness(self) -> float:
        return self.time * self.priority


def balanced_units(arc_set: ArcSet) -> Units:
    """Units in which typical numbers are near those that the solver's tolerances suit."""
    places, fleet = place_columns(arc_set.instance), fleet_columns(arc_set.instance)
    weights = places.quantity, places.delivery, fleet.curb_weight
    return Units(
        distance=_typical(arc_set.distance) / 32,
        weight=_typical(np.concatenate(weights)) / 16,
        time=_typical(np.array([_horizon(arc_set) - _first_start(arc_set)])) / 512,
        priority=_typical(places.priority[arc_set.stops]),
    )


def well_scaled(arc_set: ArcSet) -> bool:
    """Whether ordinary times, distances and loads are well above the solver's tolerances."""
    places = place_columns(arc_set.instance)
    times = np.concatenate([arc_set.duration.ravel(), places.service])
    times = np.append(times, _horizon(arc_set) - _first_start(arc_set))
    loads = np.concatenate([places.quantity, places.delivery])
    for values in (times, arc_set.distance, loads, places.priority[arc_set.stops]):
        usable = values[np.isfinite(values) & (values > 0)]
        if usable.size and usable.max() > _WIDEST_SPREAD * np.quantile(
            usable, 0.25, method="lower"
        ):
            return False
    return True


def _typical(values: Floats) -> float:
    """A power of two, so that scaling rounds nothing."""
    usable = values[np.isfinite(values) & (values > 0)]
    return float(2 ** np.rint(np.log2(np.median(usable)))) if usable.size else 1.0


def _first_start(arc_set: ArcSet) -> float:
    return min(vehicle.shift_start for vehicle in arc_set.instance.vehicles)


def _horizon(arc_set: ArcSet) -> float:
    """No vehicle needs to leave a stop later than this."""
    places, stops = place_columns(arc_set.instance), arc_set.stops
    longest = np.zeros(len(places.service))
    for _, origin, target in arc_set.arcs:
        longest[target] = max(longest[target], arc_set.duration[origin, target])
    ready = max(places.earliest.max(), *(kind[0].shift_start for kind in arc_set.kinds))
    return float(ready + (longest + places.service)[stops].sum())


class Model:
    """`problem` has the rows and no objective; `energy` and `lateness` are in `units`."""

    def __init__(self, arc_set: ArcSet, units: Units) -> None:
        self.arc_set, self.units, self.problem = arc_set, units, LpProblem("emvrp")
        self._places = place_columns(arc_set.instance)
        self._first_start, self._horizon = _first_start(arc_set), _horizon(arc_set)
        self.drives: dict[Arc, LpVariable] = {
            arc: self.problem.add_variable(_name("x", *arc), cat="Binary") for arc in arc_set.arcs
        }
        self._on: dict[Leg, list[tuple[Vehicle, LpVariable]]] = defaultdict(list)
        for (kind, origin, target), drives in self.drives.items():
            self._on[origin, target].append((arc_set.kinds[kind][0], drives))
        self._add_routing()
        self.energy = self._add_loads()
        self.lateness = self._variable("lateness")
        self.problem += self.lateness == self._add_times(), "total_lateness"
        self._forbid_quick_circles()

    def _add_routing(self) -> None:
        arc_set = self.arc_set
        for stop in arc_set.stops:
            entering = (self._used(leg) for leg in self._on if leg[1] == stop)
            self.problem += lpSum(entering) == 1, _name("visit", stop)
        for kind, vehicles in enumerate(arc_set.kinds):
            own = {arc[1:]: drives for arc, drives in self.drives.items() if arc.kind == kind}
            starts = (drives for leg, drives in own.items() if leg[0] not in arc_set.stops)
            if own:
                self.problem += lpSum(starts) <= len(vehicles), _name("fleet", kind)
            for stop in arc_set.stops:
                if gain := _gain(own, stop):
                    self.problem += gain == 0, _name("go_on", kind, stop)

    def _add_loads(self) -> LpAffineExpression:
        """Returns the energy."""
        stops, unit = self.arc_set.stops, self.units.weight
        quantity, delivery = self._places.quantity / unit, self._places.delivery / unit
        pickups = self._flows("pickups", (leg for leg in self._on if leg[0] in stops))
        inward = (leg for leg in self._on if leg[1] in stops and delivery.any())
        deliveries = self._flows("deliveries", inward)
        for stop in stops:
            self.problem += _gain(pickups, stop) == quantity[stop], _name("pick_up", stop)
            if deliveries:
                self.problem += _gain(deliveries, stop) == -delivery[stop], _name("deliver", stop)
        energy, everything = [], quantity.sum() + delivery.sum()
        for leg, drivers in self._on.items():
            load = lpSum(flows[leg] for flows in (pickups, deliveries) if leg in flows)
            # The room that is needed just before or just after the leg is not free on it.
            origin, target = leg
            kept = max(
                0.0, delivery[origin] - quantity[origin], quantity[target] - delivery[target]
            )
            room = lpSum((min(v.capacity / unit, everything) - kept) * x for v, x in drivers)
            if load:
                self.problem += load <= room, _name("capacity", *leg)
            for flows, least in ((pickups, quantity[origin]), (deliveries, delivery[target])):
                if least:
                    self.problem += flows[leg] >= least * self._used(leg), f"least_{flows[leg]}"
            curb_weight = lpSum(vehicle.curb_weight / unit * x for vehicle, x in drivers)
            energy.append(self.arc_set.distance[leg] / self.units.distance * (curb_weight + load))
        return lpSum(energy)

    def _add_times(self) -> LpAffineExpression:
        """Returns the lateness. Times count from the first shift's start."""
        arc_set, places, lateness = self.arc_set, self._places, []
        leave = {leg: self._leaving_time(leg) for leg in self._on}
        for stop in arc_set.stops:
            arrivals = {
                leg: time + arc_set.duration[leg] / self.units.time * self._used(leg)
                for leg, time in leave.items()
                if leg[1] == stop
            }
            departure = lpSum(time for leg, time in leave.items() if leg[0] == stop)
            service = places.service[stop] / self.units.time
            self.problem += departure >= lpSum(arrivals.values()) + service, _name("serve", stop)
            if np.isfinite(places.latest[stop]) and places.priority[stop]:
                latest = min(places.latest[stop], self._horizon)
                for leg, late in self._flows("late", arrivals).items():
                    overdue = arrivals[leg] - self._clock(latest) * self._used(leg)
                    self.problem += late >= overdue, _name("overdue", *leg)
                    lateness.append(places.priority[stop] / self.units.priority * late)
        return lpSum(lateness)

    def _leaving_time(self, leg: Leg) -> LpAffineExpression:
        """Zero unless the leg is driven."""
        origin, drivers = leg[0], self._on[leg]
        if origin not in self.arc_set.stops:
            return lpSum(self._clock(vehicle.shift_start) * x for vehicle, x in drivers)
        leave = self._variable("leave", *leg)
        ready = max(self._places.earliest[origin], self._first_start) + self._places.service[origin]
        self.problem += leave >= self._clock(ready) * self._used(leg), _name("not_before", *leg)
        last = lpSum(self._clock(self._last_moment(vehicle, leg)) * x for vehicle, x in drivers)
        self.problem += leave <= last, _name("not_after", *leg)
        return lpSum([leave])

    def _last_moment(self, vehicle: Vehicle, leg: Leg) -> float:
        if vehicle.shift_end is None:
            return self._horizon
        return min(self._horizon, vehicle.shift_end - self.arc_set.duration[leg])

    def _forbid_quick_circles(self) -> None:
        """Loads and times let a circle pass that takes nothing on and (next to) no time."""
        stops, quick = self.arc_set.stops, 1e-4 * (self._horizon - self._first_start)
        rank = {stop: self._variable("rank", stop) for stop in stops}
        for origin, target in self._on:
            time = self._places.service[origin] + self.arc_set.duration[origin, target]
            if origin in stops and target in stops and time <= quick:
                step = 1 - len(stops) * (1 - self._used((origin, target)))
                self.problem += rank[target] >= rank[origin] + step, _name("order", origin, target)

    def _used(self, leg: Leg) -> LpAffineExpression:
        return lpSum(drives for _, drives in self._on[leg])

    def _clock(self, time: float) -> float:
        return (time - self._first_start) / self.units.time

    def _flows(self, prefix: str, legs: Iterable[Leg]) -> dict[Leg, LpVariable]:
        return {leg: self._variable(prefix, *leg) for leg in legs}

    def _variable(self, prefix: str, *numbers: int) -> LpVariable:
        return self.problem.add_variable(_name(prefix, *numbers), 0)


def _gain(flows: dict[Leg, LpVariable], stop: int) -> LpAffineExpression:
    """What leaves a stop, less what arrives."""
    return LpAffineExpression(
        (flow, 1 if leg[0] == stop else -1) for leg, flow in flows.items() if stop in leg
    )


def _name(prefix: str, *numbers: int) -> str:
    return "_".join([prefix, *map(str, numbers)])
