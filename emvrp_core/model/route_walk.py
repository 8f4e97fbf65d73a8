"""The ways to take breaks along one route, and how far each lets its departure slip."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from emvrp_core.model.drive import LEEWAY, SLACK
from emvrp_core.model.instance import Instance
from emvrp_core.model.itinerary import BREAK
from emvrp_core.model.parts import DrivingBreak, WindowBreak
from emvrp_core.model.plan import Route
from emvrp_core.model.timed_legs import TimedLeg, timed_legs
from emvrp_core.model.traffic import Traffic

MOST_LABELS = 24


class _Pause(NamedTuple):
    """A break before a leg. It could start at any time from `earliest` to `latest`."""

    before: int
    duration: float
    start: float
    earliest: float
    latest: float


class TimeLabel(NamedTuple):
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


class RouteWalk:
    """Labelling along one route: before each leg, a label may take breaks or go on.

    With `delays`, the departure will be put off, so waits that it can save do not count.
    """

    def __init__(self, instance: Instance, route: Route, fixed_steps: int, delays: bool) -> None:
        self._vehicle = vehicle = instance.vehicle(route.vehicle)
        self._traffic, self._fixed_steps = Traffic(instance.traffic), fixed_steps
        self._windows = [rule for rule in vehicle.breaks if isinstance(rule, WindowBreak)]
        self._driving = [rule for rule in vehicle.breaks if isinstance(rule, DrivingBreak)]
        self._delays = delays
        self.in_traffic = not self._traffic.free
        self.soonest, self._held_until, self.legs = timed_legs(instance, route)

    def start(self, departure: float) -> TimeLabel:
        due = frozenset(rule for rule in self._windows if departure <= rule.latest)
        clock = max(departure, self._held_until)
        return TimeLabel(
            departure, clock, due, (0.0,) * len(self._driving), waited=clock - departure
        )

    def best(self, *departures: float) -> TimeLabel:
        labels = [self.start(departure) for departure in sorted(departures)]
        for number, leg in enumerate(self.legs):
            if leg.step >= self._fixed_steps:
                labels = self._with_breaks(labels, number)
            labels = self._efficient([self._advance(label, leg) for label in labels])
        return min(labels, key=self.rank)

    def rank(self, label: TimeLabel) -> tuple[float, ...]:
        length = self._duration(label) if self._delays else label.clock
        figures = label.excess + self.overtime(label), label.lateness, length
        return *(round(figure, 8) for figure in figures), len(label.pauses), label.departure

    def overtime(self, label: TimeLabel) -> float:
        limit = self._vehicle.max_duration
        return 0.0 if limit is None else _over(self._duration(label), limit)

    def delayed(self, label: TimeLabel) -> TimeLabel:
        """The same breaks, with the latest departure that is no later and ends no later."""
        later = self._replay(self.latest_departure(label, label.clock), label.pauses)[-1]
        # In traffic, a later drive can be a longer one, and call for a break.
        return (later if later.excess <= label.excess + SLACK else label)._replace(slack=0.0)

    def latest_departure(self, label: TimeLabel, end: float) -> float:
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

    def _duration(self, label: TimeLabel) -> float:
        spared = min(label.slack, label.waited) if self._delays else 0.0
        return label.clock - label.departure - spared

    def _replay(self, departure: float, pauses: Sequence[_Pause]) -> list[TimeLabel]:
        """The label as it sets out on each leg, and the last one."""
        label, labels = self.start(departure), []
        for number, leg in enumerate(self.legs):
            for pause in pauses:
                if pause.before == number:
                    label = self._pause(label, number, pause.earliest, pause.duration)
            labels.append(label)
            label = self._advance(label, leg)
        return [*labels, label]

    def _with_breaks(self, labels: list[TimeLabel], number: int) -> list[TimeLabel]:
        fresh = labels
        while fresh:  # each break meets a rule that was open, so this ends
            rested = [after for label in fresh for after in self._breaks(label, number)]
            labels = self._efficient(labels + rested)
            fresh = [label for label in rested if any(label is kept for kept in labels)]
        return labels

    def _breaks(self, label: TimeLabel, number: int) -> Iterator[TimeLabel]:
        onward = self._advance(label, self.legs[number])
        reach = onward.clock + max(0.0, onward.slack - onward.waited) * self._delays
        times = {0.0, *(rule.earliest for rule in label.due if label.clock < rule.earliest < reach)}
        for earliest in sorted(times):
            for duration in sorted({rule.duration for rule in self._vehicle.breaks}):
                after = self._pause(label, number, earliest, duration)
                if after.due != label.due or after.driven != label.driven:
                    yield after

    def _pause(self, label: TimeLabel, number: int, earliest: float, duration: float) -> TimeLabel:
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

    def _rested(self, label: TimeLabel, start: float, duration: float) -> TimeLabel:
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

    def _advance(self, label: TimeLabel, leg: TimedLeg) -> TimeLabel:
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

    def _efficient(self, labels: list[TimeLabel]) -> list[TimeLabel]:
        least, kept = min(label.excess for label in labels), list[TimeLabel]()
        for label in sorted(labels, key=lambda one: (one.clock, one.lateness, len(one.pauses))):
            if label.excess <= least + SLACK and not any(self._beats(k, label) for k in kept):
                kept.append(label)
        return kept if len(kept) <= MOST_LABELS else kept[: MOST_LABELS - 1] + kept[-1:]

    def _beats(self, one: TimeLabel, other: TimeLabel) -> bool:
        return (
            one.due <= other.due
            and one.clock <= other.clock + SLACK
            and one.lateness <= other.lateness + SLACK
            and all(a <= b + SLACK for a, b in zip(one.driven, other.driven, strict=True))
            and (not self._delays or _as_flexible(one, other))
        )


def _as_flexible(one: TimeLabel, other: TimeLabel) -> bool:
    def work(label: TimeLabel) -> float:
        return label.clock - label.departure - label.waited

    later = one.departure + one.slack >= other.departure + other.slack - SLACK
    return later and work(one) <= work(other) + SLACK


def _over(amount: float, limit: float) -> float:
    return amount - limit if amount > limit + SLACK / 2 else 0.0
