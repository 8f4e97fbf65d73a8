"""The ways to put one more stop, or pair, into routes, from the best to the worst."""

import heapq
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from emvrp_core.analysis.loads import needs_loading
from emvrp_core.analysis.open_route import (
    Calls,
    OpenRoute,
    last_row,
    row_of,
    schedule_of,
    sketched,
    timed,
)
from emvrp_core.model.evaluator import judge_routes
from emvrp_core.model.instance import Instance
from emvrp_core.model.legs import vehicle_legs
from emvrp_core.model.plan import Reload, Route
from emvrp_core.model.schedule import Schedule

# Every way is tried on ordinary routes. On very long ones, the shortest detours are.
VISITS_TRIED = 40_000
_TIMETABLES_TRIED = 120
_MENDED_BY_TIMING = ("window_break", "driving_break", "max_duration")


class Rank(NamedTuple):
    """What an insertion adds. Rounded, so that rounding errors do not decide."""

    broken_rules: int
    lateness: float
    cost: float


class Insertion(NamedTuple):
    rank: Rank
    route: Route


class Way(NamedTuple):
    """The first stop goes before call `first` of the rest, and a pair's drop before `second`.

    With a `reload` they make a trip of their own, which that reload begins or, if `leads`, ends.
    """

    first: int
    second: int
    reload: Reload | None = None
    leads: bool = False

    def applied(self, rest: Calls, stops: Sequence[str]) -> Calls:
        before, between = rest[: self.first], rest[self.first : self.second]
        added: Calls = (stops[0], *between, *stops[1:])
        if self.reload:
            added = (*added, self.reload) if self.leads else (self.reload, *added)
        return (*before, *added, *rest[self.second :])


def ways(instance: Instance, route: OpenRoute, stops: Sequence[str]) -> list[Way]:
    """`stops` is one stop, or a pair in its order. A trip that has left takes on no more goods."""
    rest, customers = route.rest, [instance.customer(stop) for stop in stops]
    trip_ends = [at for at, call in enumerate(rest) if isinstance(call, Reload)] + [len(rest)]
    left = route.loaded_at
    closed = left is not None and any(needs_loading(s) or s.ready > left for s in customers)
    found, start = [], 0
    for end in trip_ends:
        for first in range(start, end + 1) if start or not closed else ():
            seconds = range(first, end + 1) if len(stops) > 1 else (first,)
            found += [Way(first, second) for second in seconds]
        for depot in instance.vehicle(route.vehicle).reload_depots:
            if end > start or (not start and left is not None):
                found.append(Way(end, end, Reload(depot)))
            if end > start == 0 and left is None:
                found.append(Way(0, 0, Reload(depot), leads=True))
        start = end + 1
    return found


def ranked_insertions(
    instance: Instance,
    stops: Sequence[str],
    options: Sequence[tuple[OpenRoute, Sequence[Way]]],
    before: Mapping[str, Route] | None = None,
) -> Iterator[Insertion]:
    """By broken rules, then by the lateness and the cost that they add to the routes `before`.

    Placing breaks is slow, so each way is first ranked without them, which can only flatter it.
    It is timed in full when that rank comes to the top.
    """
    candidates = [
        (route, way.applied(route.rest, stops))
        for route, its_ways in options
        for way in _worth_trying(instance, route, stops, its_ways, VISITS_TRIED // len(options))
    ]
    base = {s.vehicle.id: s for s, _ in judge_routes(instance, [*(before or {}).values()])}

    def rank(schedule: Schedule, broken: int, spared: float = 0.0) -> Rank:
        old = base.get(schedule.vehicle.id)
        lateness = schedule.lateness - (old.lateness if old else 0.0)
        cost = schedule.cost - spared - (old.cost if old else 0.0)
        return Rank(broken, round(lateness, 6), round(cost, 9))

    sketches = [sketched(instance, route, rest) for route, rest in candidates]
    queue: list[tuple[Rank, bool, int]] = []
    for number, (schedule, breaches) in enumerate(judge_routes(instance, sketches)):
        broken = sum(breach.rule not in _MENDED_BY_TIMING for breach in breaches)
        wage = schedule.vehicle.cost_per_hour * (instance.objective == "money")
        queue.append((rank(schedule, broken, wage * schedule.waiting / 60), True, number))
    heapq.heapify(queue)
    finished: dict[int, Route] = {}
    while queue:
        top, is_sketch, number = heapq.heappop(queue)
        if not is_sketch:
            yield Insertion(top, finished[number])
        elif len(finished) < _TIMETABLES_TRIED:
            finished[number], breaches = timed(instance, *candidates[number])
            exact = rank(schedule_of(instance, finished[number]), len(breaches))
            heapq.heappush(queue, (exact, False, number))


def _worth_trying(
    instance: Instance, route: OpenRoute, stops: Sequence[str], found: Sequence[Way], visits: int
) -> Sequence[Way]:
    """All of them if affordable; else the shortest detours, the new trips, and some of the rest."""
    most = max(8, visits // (len(route.fixed) + len(route.rest) + 1))
    if len(found) <= most:
        return found
    vehicle = instance.vehicle(route.vehicle)
    home = instance.depot_index[vehicle.end_depot or vehicle.depot]
    here = last_row(instance, vehicle, route.fixed)
    rows = np.array([here, *(row_of(instance, call) for call in route.rest), home])
    skipped = vehicle_legs(instance, vehicle, rows[:-1], rows[1:])[0]
    detours = [
        vehicle_legs(instance, vehicle, rows[:-1], row)[0]
        + vehicle_legs(instance, vehicle, row, rows[1:])[0]
        - np.where(np.isinf(skipped), 0.0, skipped)
        for row in (np.array(instance.customer_index[stop]) for stop in (stops[0], stops[-1]))
    ]
    nearest = sorted(found, key=lambda way: detours[0][way.first] + detours[1][way.second])
    # The only place that is in time need not be a near one.
    scattered = found[:: -(-2 * len(found) // most)]
    trips = [way for way in nearest if way.reload][:most]
    return list(dict.fromkeys([*nearest[: most // 2], *scattered, found[-1], *trips]))
