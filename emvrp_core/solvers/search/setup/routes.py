"""From tours to routes with their breaks and departures, and from earlier plans to tours."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from emvrp_core.model.drive import SLACK
from emvrp_core.model.ends import with_best_ends
from emvrp_core.model.evaluator import judge_routes
from emvrp_core.model.plan import Break, Plan, Reload, Route, Step, WaitUntil
from emvrp_core.model.rules import leaves_load
from emvrp_core.model.timetable import timetable as add_breaks
from emvrp_core.solvers.search.setup.scope import Scope
from emvrp_core.solvers.search.state.giant_tour import Tour, empty_tour, load_route
from emvrp_core.solvers.search.state.problem import NONE, Matrix, Problem, Rows, Vector
from emvrp_core.solvers.search.state.rng import new_rng
from emvrp_core.solvers.search.state.solution import Solution, new_solution, start_node
from emvrp_core.solvers.search.state.timetable import timetable
from emvrp_core.solvers.separate import separate_kernel
from emvrp_core.solvers.vehicle_kinds import soonest_departure

_PAUSES_REMEMBERED = 1 << 16
_Key = tuple[int, bytes]  # a route's row, and its part of a tour


class TourCodec:
    def __init__(self, scope: Scope, problem: Problem) -> None:
        self._scope, self._problem, instance = scope, problem, scope.instance
        self._steps = np.array(
            [*(Reload(depot.id) for depot in instance.depots), *instance.customer_index], object
        )
        fleet = problem.fleet
        self._timed = fleet["leaves_late"] | (fleet["windows"] + fleet["driving_rules"] > 0)
        self._scratch = new_solution(problem, new_rng(0, 0), _PAUSES_REMEMBERED)

    def of_tours(self, tours: Iterable[Tour]) -> list[list[Route]]:
        """Each tour's routes with the locked ones, in the order of the fleet."""
        served, plans = self._problem.fleet["served"].tolist(), list[list[_Key]]()
        for tour in tours:
            ends, raw = (np.flatnonzero(tour < 0)[: len(served)] * 2 + 2).tolist(), tour.tobytes()
            parts = enumerate(zip([0, *ends], ends, served, strict=False))
            plans.append([(n, raw[a:b]) for n, (a, b, begun) in parts if b - a > 2 or begun])
        distinct = list(dict.fromkeys(key for plan in plans for key in plan))
        times = self._timetables([key for key in distinct if self._timed[key[0]]])
        route_of = {key: self._route(key, *times.get(key, (None, []))) for key in distinct}
        fixed, order = self._scope.fixed, self._scope.instance.vehicle_index
        routes = [fixed + [route_of[key] for key in plan] for plan in plans]
        return [sorted(r, key=lambda one: order[one.vehicle]) for r in routes] if fixed else routes

    def as_tours(self, plans: Sequence[Plan]) -> Iterator[Tour]:
        """As much of each plan as still applies, for the instance may have been edited since."""
        scope, depots = self._scope, self._problem.day["depots"]
        row_of, known = dict(zip(scope.stops, scope.rows, strict=True)), dict[Route, list[int]]()
        for plan in plans:
            rows_on: list[list[int]] = [[] for _ in scope.fleet]
            for route in plan.routes:
                if route.vehicle in scope.route_of:
                    if route not in known:
                        known[route] = self._rows_of(route, row_of)
                    rows_on[scope.route_of[route.vehicle]] = known[route]
            rows = np.array([row for rows in rows_on for row in (*rows, NONE)], dtype=np.int16)
            kept = rows < depots
            kept[np.unique(rows, return_index=True)[1]] = True
            tour = empty_tour(self._problem)
            if kept.sum() <= len(tour):
                tour[: kept.sum()] = rows[kept]
            yield tour

    def _rows_of(self, route: Route, row_of: dict[str, int]) -> list[int]:
        scope, places, rows = self._scope, self._problem.places, list[int]()
        begun, number = scope.begun.get(route.vehicle), scope.route_of[route.vehicle]
        steps, reloads = route.all_steps, scope.instance.vehicle(route.vehicle).reload_depots
        if begun:  # the reloads that it has made are behind it
            trips = [n + 1 for n, step in enumerate(steps) if isinstance(step, Reload)]
            steps = steps[[0, *trips][min(begun.visits[-1].trip - 1, len(trips))] :]
        for at_depot, group in groupby(steps, lambda step: isinstance(step, Reload)):
            if at_depot:
                depots = [s.depot for s in group if isinstance(s, Reload) and s.depot in reloads]
                rows += [scope.instance.depot_index[depot] for depot in depots[:1]]
                continue
            trip = [row_of[step] for step in group if isinstance(step, str) and step in row_of]
            trip = [row for row in trip if self._problem.allowed[places["kind"][row], number]]
            order = {row: position for position, row in enumerate(trip)}
            for row, partner in zip(trip, places["partner"][trip].tolist(), strict=True):
                whole = partner in order and (order[partner] < order[row]) == places["is_drop"][row]
                rows += [row] * bool(partner == NONE or whole)
        return rows

    def _timetables(self, keys: list[_Key]) -> dict[_Key, tuple[float | None, list]]:
        if not keys:
            return {}
        tour = np.frombuffer(b"".join(part for _, part in keys), np.int16).copy()
        routes, departures = np.array([route for route, _ in keys], np.int32), np.zeros(len(keys))
        rules = self._problem.fleet["windows"] + self._problem.fleet["driving_rules"]
        pauses = np.zeros((len(tour) * min(int(rules.max()), 5) + rules[routes].sum(), 4))
        count = _time_routes(self._problem, self._scratch, routes, tour, departures, pauses)
        times: list[tuple[float | None, list]] = [(time, []) for time in departures.tolist()]
        for number, position, duration, start in pauses[:count].tolist():
            times[int(number)][1].append((int(position), Break(duration, start)))
        return dict(zip(keys, times, strict=True))

    def _route(self, key: _Key, departure: float | None, pauses: list[tuple[int, Break]]) -> Route:
        """`pauses` come last first, each with the number of steps before it."""
        scope, rows = self._scope, np.frombuffer(key[1], np.int16)
        vehicle, steps = scope.fleet[key[0]], self._steps[rows[:-1]].tolist()
        end = None if vehicle.open_end else scope.instance.depots[-1 - rows[-1]].id
        if departure is None and not (self._problem.day["ruled"] or scope.now):
            return Route(vehicle.id, steps, end)
        for position, pause in pauses:
            steps.insert(position, pause)
        if begun := scope.begun.get(vehicle.id):
            waits = scope.now > begun.visits[-1].departure + SLACK and (steps or end)
            wait: list[Step] = [WaitUntil(scope.now)] if waits else []
            steps = [*begun.route.all_steps, *wait, *steps]
            return Route.of(vehicle.id, steps, end, begun.route.departure)
        first_trip = rows[: np.argmax(rows < len(scope.instance.depots))]
        ready = self._problem.places["ready"][first_trip].max(initial=0.0)
        soonest = max(soonest_departure(scope.instance, vehicle), ready)
        departure = float(scope.now if departure is None else departure)
        return Route.of(vehicle.id, steps, end, departure if departure > soonest + SLACK else None)


def way_home(scope: Scope) -> Iterator[Route]:
    """The routes of the vehicles under way, where nothing is left to plan."""
    for begun in (schedule for schedule in scope.begun.values() if schedule.stops):
        vehicle, steps = begun.vehicle, list(begun.route.all_steps)
        trip = [visit.place for visit in begun.stops if visit.trip == begun.visits[-1].trip]
        unloads = vehicle.end_empty and any(map(leaves_load, trip))
        if scope.now > begun.visits[-1].departure + SLACK and (unloads or not vehicle.open_end):
            steps.append(WaitUntil(scope.now))
        tails = [[Reload(depot)] for depot in vehicle.reload_depots if unloads] or [[]]
        routes = [Route.of(vehicle.id, steps + tail, None, begun.departure) for tail in tails]
        ended = with_best_ends(scope.instance, routes)
        timed = [add_breaks(scope.instance, route, len(steps)) for route in ended]
        best, _ = min(judge_routes(scope.instance, timed), key=lambda r: (len(r[1]), r[0].cost))
        yield replace(best.route, departure=begun.route.departure)


@separate_kernel
def _time_routes(
    problem: Problem,
    solution: Solution,
    routes: Rows,
    tour: Tour,
    departures: Vector,
    found: Matrix,
) -> int:
    """Timetable the routes, which follow each other in `tour`, and count the breaks found."""
    nodes, position, count = solution.nodes, 0, 0
    for number, route in enumerate(routes):
        position = load_route(problem, solution, int(route), tour, position)
        timetable(problem, solution, int(route), True)
        label = solution.labels[len(solution.labels) - 1]
        departures[number], pause = label["departure"], int(label["pause"])
        here, steps = int(solution.routes[route]["last"]), int(solution.routes[route]["length"])
        while steps >= 0:
            while pause != NONE and solution.pauses[pause]["node"] == here and count < len(found):
                taken = solution.pauses[pause]
                found[count, 0], found[count, 1] = number, steps
                found[count, 2], found[count, 3] = taken["duration"], taken["start"]
                pause, count = int(taken["previous"]), count + 1
            if here != start_node(problem, route):
                nodes[here]["route"] = NONE
            here, steps = int(nodes[here]["previous"]), steps - 1
    return count
