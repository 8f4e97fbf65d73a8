"""The paper's MILP, with loads and times carried on the arcs in place of its big-M rows.

Names in a written model end in rows of `instance.places`, counted from 0: `x_k_i_j` is 1 if a
vehicle of kind k drives from i to j, with `pickups_i_j` and `deliveries_i_j` on board, leaving at
`leave_i_j`, and adding `late_i_j` to the lateness.
"""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np
from pulp import LpAffineExpression, LpProblem, LpVariable, lpSum

from emvrp_core.model.arrays import deadlines, place_columns
from emvrp_core.model.instance import Floats
from emvrp_core.model.rates import Rates, cost_rates
from emvrp_core.solvers.milp.arcs import Arc, ArcSet
from emvrp_core.solvers.milp.scaling import Units, horizon

Leg = tuple[int, int]


class Model:
    """`problem` has the rows and no objective; `cost` and `lateness` are in `units`.

    Times count from the first departure, so that a large clock costs no precision.
    """

    def __init__(self, arc_set: ArcSet, units: Units) -> None:
        instance = arc_set.instance
        self.arc_set, self.units, self.problem = arc_set, units, LpProblem("emvrp")
        self._places, self._horizon = place_columns(instance), horizon(arc_set)
        self._zero = float(arc_set.departure.min())
        # The evaluator's own rounding may let a plan pass a limit by this much.
        self._rounding = 2 * len(instance.places) * float(np.spacing(self._zero))
        rows = [instance.vehicle_index[vehicles[0].id] for vehicles in arc_set.kinds]
        self._rates = Rates(*(column[rows] for column in cost_rates(instance)))
        self.drives: dict[Arc, LpVariable] = {
            arc: self.problem.add_variable(_name("x", *arc), cat="Binary") for arc in arc_set.arcs
        }
        self._on: dict[Leg, list[Arc]] = defaultdict(list)
        for arc in self.drives:
            self._on[arc.origin, arc.target].append(arc)
        self._add_routing()
        self.cost = self._add_loads()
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
        """Returns the cost."""
        stops, unit = self.arc_set.stops, self.units.weight
        quantity, delivery = self._places.quantity / unit, self._places.delivery / unit
        pickups = self._flows("pickups", (leg for leg in self._on if leg[0] in stops))
        inward = (leg for leg in self._on if leg[1] in stops and delivery.any())
        deliveries = self._flows("deliveries", inward)
        for stop in stops:
            self.problem += _gain(pickups, stop) == quantity[stop], _name("pick_up", stop)
            if deliveries:
                self.problem += _gain(deliveries, stop) == -delivery[stop], _name("deliver", stop)
        costs, everything = [], quantity.sum() + delivery.sum()
        capacity = [min(kind[0].capacity / unit, everything) for kind in self.arc_set.kinds]
        for leg, arcs in self._on.items():
            load = lpSum(flows[leg] for flows in (pickups, deliveries) if leg in flows)
            # The room that is needed just before or just after the leg is not free on it.
            origin, target = leg
            kept = max(
                0.0, delivery[origin] - quantity[origin], quantity[target] - delivery[target]
            )
            room = {arc: (capacity[arc.kind] - kept) * self.drives[arc] for arc in arcs}
            if load:
                self.problem += load <= lpSum(room.values()), _name("capacity", *leg)
            for flows, least in ((pickups, quantity[origin]), (deliveries, delivery[target])):
                if least:
                    self.problem += flows[leg] >= least * self._used(leg), f"least_{flows[leg]}"
            costs.append(self._leg_cost(leg, load, room))
        return lpSum(costs)

    def _leg_cost(
        self, leg: Leg, load: LpAffineExpression, room: dict[Arc, LpAffineExpression]
    ) -> LpAffineExpression:
        """Where kinds pay differently for the load, each gets its own share of it."""
        rates, length = self._rates, self.arc_set.distance[:, leg[0], leg[1]] / self.units.cost
        fixed = rates.fixed / self.units.cost * (leg[0] not in self.arc_set.stops)
        empty = {arc: fixed[arc.kind] + length[arc.kind] * rates.distance[arc.kind] for arc in room}
        cost = lpSum(price * self.drives[arc] for arc, price in empty.items())
        per_load = {a: length[a.kind] * rates.carried[a.kind] * self.units.weight for a in room}
        if not load or len(set(per_load.values())) == 1:
            return cost + max(per_load.values()) * load
        shares = {arc: self._variable("load", *arc) for arc in room}
        self.problem += lpSum(shares.values()) == load, _name("share", *leg)
        for arc, share in shares.items():
            self.problem += share <= room[arc], _name("own_share", *arc)
        return cost + lpSum(per_load[arc] * share for arc, share in shares.items())

    def _add_times(self) -> LpAffineExpression:
        """Returns the lateness."""
        arc_set, places, lateness = self.arc_set, self._places, []
        leave, deadline = (
            {leg: self._leaving_time(leg) for leg in self._on},
            deadlines(arc_set.instance),
        )
        for stop in arc_set.stops:
            arrivals = {
                leg: time + self._time_on(leg, arc_set.duration)
                for leg, time in leave.items()
                if leg[1] == stop
            }
            departure = lpSum(time for leg, time in leave.items() if leg[0] == stop)
            setup = lpSum(self._time_on(leg, arc_set.setup) for leg in arrivals)
            handling = places.service[stop] / self.units.time + setup
            self.problem += departure >= lpSum(arrivals.values()) + handling, _name("serve", stop)
            if setup:
                opens = self._clock(max(places.earliest[stop], self._zero))
                self.problem += departure >= opens + handling, _name("set_up", stop)
            if deadline[stop] - self._zero < self._horizon:
                limit = self._clock(deadline[stop] + self._rounding)
                self.problem += lpSum(arrivals.values()) <= limit, _name("deadline", stop)
            if np.isfinite(places.latest[stop]) and places.priority[stop]:
                latest = min(places.latest[stop] - self._zero, self._horizon) / self.units.time
                for leg, late in self._flows("late", arrivals).items():
                    overdue = arrivals[leg] - latest * self._used(leg)
                    self.problem += late >= overdue, _name("overdue", *leg)
                    lateness.append(places.priority[stop] / self.units.priority * late)
        return lpSum(lateness)

    def _leaving_time(self, leg: Leg) -> LpAffineExpression:
        """Zero unless the leg is driven."""
        origin, arcs, unit = leg[0], self._on[leg], self.units.time
        if origin not in self.arc_set.stops:
            return lpSum(self._clock(self.arc_set.departure[a.kind]) * self.drives[a] for a in arcs)
        leave = self._variable("leave", *leg)
        ready = max(self._places.earliest[origin] - self._zero, 0.0) + self._places.service[origin]
        self.problem += leave >= ready / unit * self._used(leg), _name("not_before", *leg)
        last = lpSum(self._last_moment(arc) / unit * self.drives[arc] for arc in arcs)
        self.problem += leave <= last, _name("not_after", *leg)
        return lpSum([leave])

    def _last_moment(self, arc: Arc) -> float:
        ends = self.arc_set.end_deadline[arc.kind]
        end = (ends.max() if arc.target in self.arc_set.stops else ends[arc.target]) - self._zero
        return float(min(self._horizon, end + self._rounding - self.arc_set.duration[arc]))

    def _forbid_quick_circles(self) -> None:
        """Loads and times let a circle pass that takes nothing on and (next to) no time."""
        stops, quick = self.arc_set.stops, 1e-4 * self._horizon
        rank = {stop: self._variable("rank", stop) for stop in stops}
        for (origin, target), arcs in self._on.items():
            time = self._places.service[origin] + min(self.arc_set.duration[arc] for arc in arcs)
            if origin in stops and target in stops and time <= quick:
                step = 1 - len(stops) * (1 - self._used((origin, target)))
                self.problem += rank[target] >= rank[origin] + step, _name("order", origin, target)

    def _used(self, leg: Leg) -> LpAffineExpression:
        return lpSum(self.drives[arc] for arc in self._on[leg])

    def _time_on(self, leg: Leg, times: Floats) -> LpAffineExpression:
        arcs = (arc for arc in self._on[leg] if times[arc])
        return lpSum(times[arc] / self.units.time * self.drives[arc] for arc in arcs)

    def _clock(self, time: float) -> float:
        return (time - self._zero) / self.units.time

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
