"""From outlines to routes: the ends, breaks and departures that a file does not give are placed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from emvrp_core.formats.routes.findings import RouteFindings
from emvrp_core.formats.routes.outline import SOME_RELOAD, ListedBreak, ListedStep, Outline
from emvrp_core.formats.routes.times import HALF_A_MINUTE
from emvrp_core.formats.sheets.findings import listed
from emvrp_core.model.drive import LEEWAY, drive
from emvrp_core.model.ends import with_best_ends
from emvrp_core.model.instance import Instance, Vehicle, label
from emvrp_core.model.itinerary import BREAK, lay_out
from emvrp_core.model.legs import legs
from emvrp_core.model.parts import WindowBreak
from emvrp_core.model.plan import Break, Reload, Route, Step
from emvrp_core.model.timetable import timetabled


def routes_of(
    instance: Instance, outlines: Sequence[Outline], findings: RouteFindings
) -> list[Route]:
    completion = _Completion(instance)
    routes = [completion.route(outline) for outline in outlines if outline.stops]
    findings.notes += completion.notes()
    return routes


class _Completion:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._ended = 0
        self._rested: list[str] = []
        self._delayed: list[str] = []

    def notes(self) -> Iterator[str]:
        if self._ended:
            yield f"routes that name no end depot ({self._ended:,}) end at the best one allowed."
        if self._rested:
            yield f"it gives no break for {listed(self._rested)}; they are placed to fit."
        if self._delayed:
            yield (
                f"a break of {listed(self._delayed)} is listed before the vehicle is free, and is "
                "taken as soon as it is. Delete a route's break rows to have them placed anew."
            )

    def route(self, outline: Outline) -> Route:
        """Ids that the instance lacks stay in their places, for the evaluator to name."""
        instance = self._instance
        if outline.vehicle not in instance.vehicle_index:
            return Route(outline.vehicle, tuple(outline.stops), outline.end_depot)
        vehicle = instance.vehicle(outline.vehicle)
        steps = list(self._with_reload_depots(vehicle, outline.steps))
        known = [step for step in steps if self._is_known(step)]
        end = outline.end_depot if outline.end_depot in instance.depot_index else None
        route = self._timed(vehicle, replace(outline, steps=known, end_depot=end))
        if len(known) < len(steps):
            steps_with_unknown = self._merged(steps, route.all_steps)
            route = Route.of(vehicle.id, steps_with_unknown, route.end_depot, route.departure)
        return replace(route, end_depot=outline.end_depot or route.end_depot)

    def _timed(self, vehicle: Vehicle, outline: Outline) -> Route:
        instance, steps = self._instance, list(_with_break_times(vehicle, outline.steps))
        given = Route.of(vehicle.id, steps, outline.end_depot, outline.departure)
        if given.end_depot is None:
            choices = len(instance.depots) > 1 and not vehicle.open_end and not vehicle.end_depot
            self._ended += choices
            [given] = with_best_ends(instance, [given])
        if not outline.exact and (ours := self._unrounded(given)):
            return ours
        [route] = timetabled(instance, [self._with_breaks_when_free(given, outline)])
        if len(route.all_steps) > len(given.all_steps):
            self._rested.append(label(vehicle))
        if route.departure is None:
            return route
        at_once = abs(route.departure - lay_out(instance, [route]).opens[0]) < LEEWAY
        return replace(route, departure=None) if at_once else route

    def _unrounded(self, given: Route) -> Route | None:
        """Our own timetable, if the file's clock times are that one's, rounded to the minute."""
        is_timed = given.departure is not None or Break in map(type, given.steps)
        if not is_timed or not self._instance.geographic or not given.stops:
            return None
        [ours] = timetabled(self._instance, [given.untimed()])
        if list(map(type, ours.all_steps)) != list(map(type, given.all_steps)):
            return None
        leaves = drive(self._instance, [ours]).start[0]
        gaps = [0.0 if given.departure is None else given.departure - leaves]
        for our, their in zip(ours.steps, given.steps, strict=True):
            if isinstance(our, Break) and isinstance(their, Break):
                gaps += [our.start - their.start, our.duration - their.duration]
        return ours if max(map(abs, gaps)) <= HALF_A_MINUTE else None

    def _with_breaks_when_free(self, route: Route, outline: Outline) -> Route:
        """Stops that were moved ahead of a break leave its time behind."""
        given = [step for step in outline.steps if isinstance(step, ListedBreak)]
        if not given:
            return route
        visits = drive(self._instance, [route])
        starts = visits.start[visits.itinerary.kind == BREAK].tolist()
        stated = zip(given, starts, strict=True)
        if any(b.start is not None and start > b.start + HALF_A_MINUTE for b, start in stated):
            self._delayed.append(label(self._instance.vehicle(route.vehicle)))
        times = iter(starts)
        steps = (Break(s.duration, next(times)) if isinstance(s, Break) else s for s in route.steps)
        return replace(route, steps=tuple(steps))

    def _with_reload_depots(
        self, vehicle: Vehicle, steps: Sequence[ListedStep]
    ) -> Iterator[ListedStep]:
        """A reload that names no depot is at the one with the least detour."""
        instance, names = self._instance, vehicle.reload_depots or (vehicle.depot,)
        depots = np.array([instance.depot_index[name] for name in names])
        rows = [instance.customer_index.get(s) if isinstance(s, str) else None for s in steps]
        home = instance.depot_index[vehicle.depot]
        for at, step in enumerate(steps):
            if step == SOME_RELOAD:
                before = next(filter(None, reversed(rows[:at])), home)
                after = next(filter(None, rows[at:]), home)
                there = legs(instance, np.full(len(depots), before), depots, vehicle.profile)[0]
                back = legs(instance, depots, np.full(len(depots), after), vehicle.profile)[0]
                step = Reload(names[int(np.argmin(there + back))])
            yield step

    def _is_known(self, step: ListedStep) -> bool:
        if isinstance(step, Reload):
            return step.depot in self._instance.depot_index
        return not isinstance(step, str) or step in self._instance.customer_index

    def _merged(self, given: Sequence[ListedStep], timed: Sequence[Step]) -> Iterator[Step]:
        """`timed` has the known steps of `given`, and perhaps breaks between them."""
        rest = iter(timed)
        for step in given:
            if not isinstance(step, ListedBreak) and not self._is_known(step):
                yield step
                continue
            for placed in rest:
                yield placed
                if isinstance(placed, Break) == isinstance(step, ListedBreak):
                    break
        yield from rest


def _with_break_times(vehicle: Vehicle, steps: Sequence[ListedStep]) -> Iterator[Step]:
    """A break that gives no time or length has those of the vehicle's next rule."""
    windows = [rule for rule in vehicle.breaks if isinstance(rule, WindowBreak)]
    windows.sort(key=lambda rule: rule.earliest)
    longest = max((rule.duration for rule in vehicle.breaks), default=0.0)
    for step in steps:
        if not isinstance(step, ListedBreak):
            yield step
            continue
        fitting = [r for r in windows if step.start is None or r.earliest <= step.start <= r.latest]
        rule = fitting[0] if fitting else WindowBreak(0.0, 0.0, longest)
        windows = [other for other in windows if other is not rule]
        length = rule.duration if step.length is None else step.length
        yield Break(length, rule.earliest if step.start is None else step.start)
