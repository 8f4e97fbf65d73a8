"""Placing a route's breaks and its departure, where only its stops and reloads are given.

Of the timetables that keep the rules, the least late is chosen, and of those the shortest.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from emvrp_core.model.drive import LEEWAY, SLACK
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle
from emvrp_core.model.itinerary import BREAK, END, STOP, lay_out
from emvrp_core.model.parts import DrivingBreak, WindowBreak
from emvrp_core.model.plan import Break, Route, Step, WaitUntil
from emvrp_core.model.traffic import Traffic

# Leaving this long after a break's window means that the break is not due.
AFTER_WINDOW = 1e-3
MOST_LABELS = 24
DELAY_ROUNDS = 8


def leaves_late(instance: Instance, vehicle: Vehicle) -> bool:
    """Whether the vehicle puts off its departure rather than wait on the way."""
    return bool(instance.just_in_time or vehicle.cost_per_hour or vehicle.max_duration is not None)


def timetabled(instance: Instance, routes: Sequence[Route]) -> list[Route]:
    """Place the breaks of routes that have none, and the departure of those that give none."""
    return [
        timetable(instance, r, len(r.steps) + 1 if Break in map(type, r.steps) else 0)
        for r in routes
    ]


def timetable(instance: Instance, route: Route, fixed_steps: int = 0) -> Route:
    """Keep what the route gives, and add the breaks it needs after its first `fixed_steps`."""
    vehicle = instance.vehicle(route.vehicle)
    free_to_wait = route.departure is None and leaves_late(instance, vehicle)
    if not route.stops or not (vehicle.breaks or free_to_wait):
        return route
    walk = _Walk(instance, route, fixed_steps)
    departures = [walk.soonest] if route.departure is None else [route.departure]
    if route.departure is None and not fixed_steps:
        departures += [rule.latest + AFTER_WINDOW for rule in walk.start(walk.soonest).due]
    best = walk.best(*departures)
    if free_to_wait:
        dodges, best = best.departure > walk.soonest, walk.delayed(best)
        if dodges or walk.overtime(best):
            best = min(best, *_shortened(walk, walk.soonest), key=walk.rank)
    steps: list[Step] = list(route.all_steps)
    for pause in reversed(best.pauses):
        steps.insert(walk.legs[pause.before].step, Break(pause.duration, float(pause.start)))
    later = float(best.departure) if best.departure > walk.soonest + SLACK else None
    departure = later if route.departure is None else route.departure
    return replace(route, steps=tuple(steps), departure=departure)


def _shortened(walk: "_Walk", departure: float) -> Iterator["_Label"]:
    """Ever later departures, each by what the last was too long, until the day is short enough."""
    before = None
    for _ in range(DELAY_ROUNDS):
        yield (label := walk.delayed(walk.best(departure)))
        if not (over := walk.overtime(label)):
            return
        # The share of the last delay that was saved: in traffic it may lie between none and all.
        gain = (before[1] - over) / (label.departure - before[0]) if before else 1.0
        if gain < SLACK and not walk.in_traffic:
            return
        before = label.departure, over
        departure = label.departure + over / (max(gain, 0.05) if walk.in_traffic else 1.0) + SLACK


def latest_departure(instance: Instance, route: Route) -> float | None:
    """The latest that adds no lateness and keeps the hard limits; None if any will do."""
    walk = _Walk(instance, route, len(route.all_steps) + 1)
    label = walk.start(walk.soonest if route.departure is None else route.departure)
    latest = walk.latest_departure(label, math.inf)
    return None if math.isinf(latest) else float(latest)


class _Leg(NamedTuple):
    """A drive, and the visit that it leads to. `step` is that visit's position in the route."""

    step: int
    kind: int
    free_flow: float
    opens: float
    handling: float
    held_until: float
    latest: float = math.inf
    deadline: float = math.inf
    priority: float = 0.0
    closed: Sequence[tuple[float, float]] = ()


class _Pause(NamedTuple):
    """A break before a leg. It could start at any time from `earliest` to `latest`."""

    before: int
    duration: float
    start: float
    earliest: float
    latest: float


class _Label(NamedTuple):
    """One way to have come so far. A delay of the departure up to `slack` adds no lateness."""

    departure: float
    clock: float
    due: frozenset[WindowBreak]
    driven: tuple[float, ...]
    excess: float = 0.0
    lateness: float = 0.0
    waited: float = 0.0
    slack: float = math.inf
    pauses: tuple[_Pause, ...] = ()


class _Walk:
    """Labelling along one route: before each leg, a label may take breaks or go on."""

    def __init__(self, instance: Instance, route: Route, fixed_steps: int) -> None:
        self._vehicle = vehicle = instance.vehicle(route.vehicle)
        self._traffic, self._fixed_steps = Traffic(instance.traffic), fixed_steps
        self._windows = [rule for rule in vehicle.breaks if isinstance(rule, WindowBreak)]
        self._driving = [rule for rule in vehicle.breaks if isinstance(rule, DrivingBreak)]
        self._delays = route.departure is None and leaves_late(instance, vehicle)
        self.in_traffic = not self._traffic.free
        self.soonest, self._held_until, self.legs = _legs_of(instance, route)

    def start(self, departure: float) -> _Label:
        due = frozenset(rule for rule in self._windows if departure <= rule.latest)
        clock = max(departure, self._held_until)
        return _Label(departure, clock, due, (0.0,) * len(self._driving), waited=clock - departure)

    def best(self, *departures: float) -> _Label:
        labels = [self.start(departure) for departure in sorted(departures)]
        for number, leg in enumerate(self.legs):
            if leg.step >= self._fixed_steps:
                labels = self._with_breaks(labels, number)
            labels = self._efficient([self._advance(label, leg) for label in labels])
        return min(labels, key=self.rank)

    def rank(self, label: _Label) -> tuple[float, ...]:
        length = self._duration(label) if self._delays else label.clock
        figures = label.excess + self.overtime(label), label.lateness, length
        return *(round(figure, 8) for figure in figures), len(label.pauses), label.departure

    def overtime(self, label: _Label) -> float:
        limit = self._vehicle.max_duration
        return 0.0 if limit is None else _over(self._duration(label), limit)

    def delayed(self, label: _Label) -> _Label:
        """The same breaks, with the latest departure that is no later and ends no later."""
        later = self._replay(self.latest_departure(label, label.clock), label.pauses)[-1]
        # In traffic, a later drive can be a longer one, and call for a break.
        return (later if later.excess <= label.excess + SLACK else label)._replace(slack=0.0)

    def latest_departure(self, label: _Label, end: float) -> float:
        before = self._replay(label.departure, label.pauses)
        limit = end
        for number in reversed(range(len(self.legs))):
            leg = self.legs[number]
            limit = leg.opens if leg.kind == BREAK else limit - leg.handling
            for shuts, reopens in reversed(leg.closed):
                limit = shuts if shuts < limit < reopens - SLACK else limit
            arrival = self._traffic.arrival(before[number].clock, leg.free_flow)
            limit = max(min(limit, leg.latest, leg.deadline), arrival)
            limit = self._traffic.departure(limit, leg.free_flow)
            for pause in reversed(label.pauses):
                if pause.before == number:
                    limit = min(limit - pause.duration, pause.latest)
        return max(limit, label.departure)

    def _duration(self, label: _Label) -> float:
        spared = min(label.slack, label.waited) if self._delays else 0.0
        return label.clock - label.departure - spared

    def _replay(self, departure: float, pauses: Sequence[_Pause]) -> list[_Label]:
        """The label as it sets out on each leg, and the last one."""
        label, labels = self.start(departure), []
        for number, leg in enumerate(self.legs):
            for pause in pauses:
                if pause.before == number:
                    label = self._pause(label, number, pause.earliest, pause.duration)
            labels.append(label)
            label = self._advance(label, leg)
        return [*labels, label]

    def _with_breaks(self, labels: list[_Label], number: int) -> list[_Label]:
        fresh = labels
        while fresh:  # each break meets a rule that was open, so this ends
            rested = [after for label in fresh for after in self._breaks(label, number)]
            labels = self._efficient(labels + rested)
            fresh = [label for label in rested if any(label is kept for kept in labels)]
        return labels

    def _breaks(self, label: _Label, number: int) -> Iterator[_Label]:
        onward = self._advance(label, self.legs[number])
        reach = onward.clock + max(0.0, onward.slack - onward.waited) * self._delays
        times = {0.0, *(rule.earliest for rule in label.due if label.clock < rule.earliest < reach)}
        for earliest in sorted(times):
            for duration in sorted({rule.duration for rule in self._vehicle.breaks}):
                after = self._pause(label, number, earliest, duration)
                if after.due != label.due or after.driven != label.driven:
                    yield after

    def _pause(self, label: _Label, number: int, earliest: float, duration: float) -> _Label:
        start = max(label.clock, earliest)
        after = self._rested(label, start, duration)
        met = label.due - after.due
        earliest = max((rule.earliest for rule in met), default=earliest)
        latest = min((rule.latest for rule in met), default=math.inf)
        waited = label.waited + start - label.clock
        return after._replace(
            clock=start + duration,
            waited=waited,
            slack=min(label.slack, waited + max(0.0, latest - start)),
            pauses=(*label.pauses, _Pause(number, duration, start, earliest, latest)),
        )

    def _rested(self, label: _Label, start: float, duration: float) -> _Label:
        met = {
            rule
            for rule in label.due
            if rule.duration <= duration + LEEWAY
            and rule.earliest - LEEWAY / 2 <= start <= rule.latest + LEEWAY / 2
        }
        driven = tuple(
            0.0 if rule.duration <= duration + LEEWAY else driven
            for rule, driven in zip(self._driving, label.driven, strict=True)
        )
        return label._replace(due=label.due - met, driven=driven)

    def _advance(self, label: _Label, leg: _Leg) -> _Label:
        arrival = float(self._traffic.arrival(label.clock, leg.free_flow))
        excess, driven = label.excess + _over(arrival, leg.deadline), []
        for rule, before in zip(self._driving, label.driven, strict=True):
            driven.append(before + arrival - label.clock)
            excess += _over(driven[-1], rule.after_driving) - _over(before, rule.after_driving)
        label = label._replace(driven=tuple(driven))
        room = max(0.0, min(leg.latest, leg.deadline) - arrival)
        start = max(arrival, leg.opens)
        if leg.kind == BREAK:
            label, room = self._rested(label, start, leg.handling), start - arrival
        for shuts, reopens in leg.closed:
            if shuts + LEEWAY < start < reopens:
                start = reopens
            elif start < reopens:
                room = min(room, max(shuts, start) - arrival)
        clock = max(start + leg.handling, leg.held_until)
        missed = {rule for rule in label.due if clock > rule.latest + LEEWAY / 2}
        return label._replace(
            clock=clock,
            due=label.due - missed,
            excess=excess + sum(rule.duration + 1.0 for rule in missed),
            lateness=label.lateness + leg.priority * max(0.0, arrival - leg.latest),
            waited=label.waited + clock - leg.handling - arrival,
            slack=min(label.slack, label.waited + room),
        )

    def _efficient(self, labels: list[_Label]) -> list[_Label]:
        least, kept = min(label.excess for label in labels), list[_Label]()
        for label in sorted(labels, key=lambda one: (one.clock, one.lateness, len(one.pauses))):
            if label.excess <= least + SLACK and not any(self._beats(k, label) for k in kept):
                kept.append(label)
        return kept if len(kept) <= MOST_LABELS else kept[: MOST_LABELS - 1] + kept[-1:]

    def _beats(self, one: _Label, other: _Label) -> bool:
        return (
            one.due <= other.due
            and one.clock <= other.clock + SLACK
            and one.lateness <= other.lateness + SLACK
            and all(a <= b + SLACK for a, b in zip(one.driven, other.driven, strict=True))
            and (not self._delays or _as_flexible(one, other))
        )


def _as_flexible(one: _Label, other: _Label) -> bool:
    def work(label: _Label) -> float:
        return label.clock - label.departure - label.waited

    later = one.departure + one.slack >= other.departure + other.slack - SLACK
    return later and work(one) <= work(other) + SLACK


def _over(amount: float, limit: float) -> float:
    return amount - limit if amount > limit + SLACK / 2 else 0.0


def _legs_of(instance: Instance, route: Route) -> tuple[float, float, list[_Leg]]:
    """The soonest departure, the time until which the start is held, and the legs."""
    day, steps, vehicle = (
        lay_out(instance, [route]),
        route.all_steps,
        instance.vehicle(route.vehicle),
    )
    numbers = [n for n, step in enumerate(steps) if not isinstance(step, WaitUntil)] + [len(steps)]
    columns = day.place, day.kind, day.free_flow, day.opens, day.handling, day.held_until
    legs = []
    for number, row, *parts in zip(numbers, *(c[1:].tolist() for c in columns), strict=True):
        leg, place = _Leg(number, *parts), instance.places[row]
        if leg.kind == STOP and isinstance(place, Customer):
            latest = _limit(place.latest)
            deadline = latest + _limit(instance.max_late_at(place))
            leg = leg._replace(latest=latest, deadline=deadline, priority=place.priority)
            leg = leg._replace(closed=sorted(place.closed))
        elif (
            isinstance(place, Depot) and leg.kind != BREAK and (leg.kind != END or route.end_depot)
        ):
            leg = leg._replace(deadline=_limit(place.closes))
        if leg.kind == END:
            leg = leg._replace(deadline=min(leg.deadline, _limit(vehicle.shift_end)))
        legs.append(leg)
    return float(day.opens[0]), float(day.held_until[0]), legs


def _limit(value: float | None) -> float:
    return math.inf if value is None else value
