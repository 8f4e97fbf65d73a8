"""Every way to time one path: where its breaks go, and when it leaves."""

import math
from itertools import combinations, pairwise
from typing import NamedTuple

NEVER = math.inf
NOISE = 1e-9
JUST_AFTER = 1e-6


class Step(NamedTuple):
    """Drive, arrive by `limit`, start at `opens` outside `closed`, work, and leave at `ready`.

    A break is a step without driving; `meets` holds the window rules that it is for.
    """

    what: object
    drive: float = 0.0
    due: float = NEVER
    priority: float = 0.0
    limit: float = NEVER
    opens: float = 0.0
    closed: tuple = ()
    work: float = 0.0
    ready: float = 0.0
    meets: tuple = ()


class Timed(NamedTuple):
    lateness: float
    departure: float
    end: float
    starts: list
    rested: bool


class Clock:
    def __init__(self, driver):
        self._driver, self._vehicle = driver, driver.vehicle
        self._traffic = sorted(driver.day.get("traffic", ()), key=lambda period: period["from"])
        self._slowest = max([1, *(period["slowdown"] for period in self._traffic)])
        rules = self._vehicle.get("breaks", ())
        self._windows = [rule for rule in rules if "latest" in rule]
        self._driving = [rule for rule in rules if "after_driving" in rule]

    def steps(self, path):
        """The soonest departure, and the steps without breaks."""
        driver, here, steps = self._driver, self._driver.home, []
        ready = [trip.ready if trip else 0 for trip, _ in path.trips]
        soonest = max(self._vehicle.get("shift_start", 0), here.get("opens", 0), ready[0])
        for number, (trip, depot) in enumerate(path.trips, 1):
            for position, stop in enumerate(trip.stops if trip else ()):
                length, drive = driver.leg(here, stop)
                due = stop.get("latest", NEVER)
                limit = due + stop.get("max_late", driver.day.get("max_late", NEVER))
                setup = 0 if position and length == 0 else stop.get("setup", 0)
                window = stop.get("earliest", 0), sorted(stop.get("closed", ()))
                work, priority = stop.get("service", 0) + setup, stop.get("priority", 1)
                steps.append(Step(stop["id"], drive, due, priority, limit, *window, work))
                here = stop
            drive, closes = driver.leg(here, depot)[1], (depot or {}).get("closes", NEVER)
            if number < len(path.trips):
                hours = {"opens": depot.get("opens", 0), "work": depot.get("service", 0)}
                what = {"reload": depot["id"]}
                steps.append(Step(what, drive, limit=closes, ready=ready[number], **hours))
            else:
                limit = min(closes, self._vehicle.get("shift_end", NEVER))
                steps.append(Step(None, drive, limit=limit))
            here = depot
        return soonest, steps

    def walk(self, steps, departure):
        """None if a limit is passed that leaving later could only pass by more."""
        clock, lateness, starts, rested = departure, 0.0, [], True
        driven = [0.0] * len(self._driving)
        for what, drive, due, priority, limit, opens, closed, work, ready, _ in steps:
            arrival = self._driver.judge.arrival(clock, drive) if self._traffic else clock + drive
            if arrival > limit + NOISE:
                return None
            if arrival > due:
                lateness += priority * (arrival - due)
            for n, rule in enumerate(self._driving):
                driven[n] += arrival - clock
                rested &= driven[n] <= rule["after_driving"] + NOISE
                if what is BREAK and work >= rule["duration"]:
                    driven[n] = 0.0
            start = arrival if arrival > opens else opens
            for shuts, reopens in closed:
                if shuts + NOISE < start < reopens:
                    start = reopens
            starts.append(start)
            clock = start + work if start + work > ready else ready
        return Timed(lateness, departure, clock, starts, rested)

    def with_breaks(self, steps, windows=None, driven=0.0, needed=-1.0):
        """The steps with breaks in every place; rests that driving cannot call for are left out.

        `driven` is since the last rest, which was worth taking only if it comes to pass `needed`.
        """
        windows = self._windows if windows is None else windows
        most = min((rule["after_driving"] for rule in self._driving), default=NEVER)
        longest = max((rule["after_driving"] for rule in self._driving), default=NEVER)
        rests = {rule["duration"] for rule in self._driving}
        if not steps:
            yield from [[]] if driven > needed else []
            return
        if driven + steps[0].drive <= longest + NOISE:
            for rest in self.with_breaks(steps[1:], windows, driven + steps[0].drive, needed):
                yield [steps[0], *rest]
        if driven > max(needed, 0.0):
            for minutes in rests:
                again = (0.0, most / self._slowest - driven) if len(rests) == 1 else (0.0, -1.0)
                for rest in self.with_breaks(steps, windows, *again):
                    yield [Step(BREAK, work=minutes), *rest]
        for count in range(1, len(windows) + 1):
            for met in combinations(windows, count):
                least = max(rule["duration"] for rule in met)
                opens, limit = max(r["earliest"] for r in met), min(r["latest"] for r in met)
                others = [rule for rule in windows if not any(rule is one for one in met)]
                for minutes in {least, *(m for m in rests if m > least)} if opens <= limit else ():
                    since = (0.0, -1.0) if any(minutes >= m for m in rests) else (driven, needed)
                    pause = Step(BREAK, limit=limit, opens=opens, work=minutes, meets=met)
                    for rest in self.with_breaks(steps, others, *since):
                        yield [pause, *rest]

    def best_timings(self, steps, first, hourly, dodging, ending_later):
        """The least late departure, and with `hourly` pay the shortest day of those.

        Leaving after a break's window does away with the break, and is a choice of its own.
        """
        met = [id(rule) for step in steps for rule in step.meets]
        unmet = [rule["latest"] for rule in self._windows if id(rule) not in met]
        longest = self._vehicle.get("max_duration", NEVER)

        def valid(timed):
            spanned = any(timed.departure <= latest < timed.end - NOISE for latest in unmet)
            return timed.rested and not spanned and timed.end - timed.departure <= longest + NOISE

        if valid(first) and not hourly:
            return [first]
        if not hourly and first.rested and first.end - first.departure <= longest and not dodging:
            return []
        turns = {first.departure, *self._turning_points(steps)}
        turns |= {latest + JUST_AFTER for latest in unmet if dodging}
        turns = sorted(turn for turn in turns if turn >= first.departure)
        turns += [turns[-1] + first.end]  # beyond every window, for the last stretch
        if longest < NEVER:
            turns += [t for a, b in pairwise(turns) for t in self._crossing(steps, a, b, longest)]
        choices = {}
        for timed in filter(None, (self.walk(steps, turn) for turn in sorted(turns))):
            dodged = sum(first.departure <= latest < timed.departure for latest in unmet)
            if valid(timed) and (dodging or not dodged):
                choices.setdefault(dodged, []).append(timed)
        return [
            min(
                (
                    timed
                    for timed in group
                    if timed.lateness <= group[0].lateness + NOISE
                    and (ending_later or timed.end <= group[0].end + NOISE)
                ),
                key=lambda timed: round(timed.end - timed.departure, 8) if hourly else 0,
            )
            for group in choices.values()
        ]

    def _crossing(self, steps, early, late, longest):
        """The day's length is linear between turning points: where does it shrink to `longest`?"""
        a, b = self.walk(steps, (early + late) / 2), self.walk(steps, late)
        if a and b and late - early > 1e-5:
            over_a, over_b = (timed.end - timed.departure - longest for timed in (a, b))
            if over_a - over_b > NOISE:
                crossing = late + over_b * (late - a.departure) / (over_a - over_b)
                return [crossing] if early < crossing < late else []
        return []

    def _turning_points(self, steps):
        """The departures at which some wait, delay or slow period begins or ends."""
        edges = {period[side] for period in self._traffic for side in ("from", "to")}
        times = {rule["latest"] for rule in self._windows}
        for step in reversed(steps):
            starts = {time - step.work for time in (*times, step.ready)}
            for shuts, reopens in reversed(step.closed):
                starts = {shuts if shuts < time < reopens else time for time in starts}
            arrivals = {time for time in starts if time >= step.opens} | edges
            arrivals |= {step.due, step.limit, step.opens, *(t for p in step.closed for t in p)}
            times = {self._leaving(t, step.drive) for t in arrivals if 0 < t < NEVER} | edges
        return times

    def _leaving(self, arrival, drive):
        for period in reversed(self._traffic):
            for since, slowdown in ((period["to"], 1), (period["from"], period["slowdown"])):
                covered = min(drive, max(0.0, arrival - since) / slowdown)
                arrival, drive = arrival - covered * slowdown, drive - covered
        return arrival - drive


BREAK = object()
