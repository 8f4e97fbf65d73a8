"""Vehicles, and the depots that their starts and ends make."""

from collections.abc import Sequence
from typing import Any

from emvrp_core.formats.vroom.clock import Clock
from emvrp_core.formats.vroom.entry import Entry
from emvrp_core.formats.vroom.kept import BREAK_IDS, TIME_ORIGIN
from emvrp_core.formats.vroom.places import DEFAULT_PROFILE, Location, site_of
from emvrp_core.formats.vroom.tasks import load_fields
from emvrp_core.model.instance import Depot, Vehicle
from emvrp_core.model.parts import WindowBreak

CURB_WEIGHT = 2000.0  # VROOM has none, and it counts only for energy and the estimate of fuel
_DEFAULT_PER_HOUR = 3600


class Fleet:
    def __init__(self, entries: Sequence[Entry]) -> None:
        self._entries = entries
        self._ends = [_ends(entry) for entry in entries]
        self._breaks = [[(rule, rule.windows()) for rule in e.parts("breaks")] for e in entries]
        self._shifts = [entry.window() for entry in entries]
        self._costs = [_costs(entry) for entry in entries]
        sites = dict.fromkeys(site for ends in self._ends for site in ends if site)
        self.depot_ids = {site: f"Depot {number}" for number, site in enumerate(sites, 1)}
        self.profiles = [entry.text("profile", DEFAULT_PROFILE) for entry in entries]
        self.types = {entry.text("type") for entry in entries}
        self.has_costs = any(costs != (0, 0, _DEFAULT_PER_HOUR) for costs in self._costs)

    @property
    def windows(self) -> list[list[float]]:
        of_breaks = [window for own in self._breaks for _, windows in own for window in windows]
        return [*filter(None, self._shifts), *of_breaks]

    def depots(self, clock: Clock) -> list[Depot]:
        origin = {TIME_ORIGIN: str(clock.origin)}
        return [Depot(id, **site.fields(**origin)) for site, id in self.depot_ids.items()]

    def vehicles(self, clock: Clock, whole_load: float) -> list[Vehicle]:
        """A vehicle without a capacity can take the `whole_load`."""
        return [self._vehicle(at, clock, whole_load) for at in range(len(self._entries))]

    def _vehicle(self, at: int, clock: Clock, whole_load: float) -> Vehicle:
        entry, (start, end), shift = self._entries[at], self._ends[at], self._shifts[at]
        metres, factor = entry.number("max_distance"), entry.number("speed_factor")
        if factor == 0:
            entry.wrong("speed_factor", "a number above 0")
        fields: dict[str, Any] = {
            "name": entry.text("description"),
            "curb_weight": CURB_WEIGHT,
            "shift_start": clock.minutes(shift[0]) if shift else 0.0,
            "shift_end": clock.end(shift[1]) if shift else None,
            "end_depot": self.depot_ids[end] if end else None,
            "open_end": end is None,
            "skills": entry.skills(),
            "speed_factor": factor or 1.0,
            "max_stops": entry.index("max_tasks"),
            "max_distance": None if metres is None else metres / 1000,
            **load_fields(entry.amounts("capacity") or [whole_load], "capacity", "capacities"),
        }
        if self.has_costs:
            names = ("fixed_cost", "cost_per_km", "cost_per_hour")
            fields |= dict(zip(names, self._costs[at], strict=True))
        fields |= _break_fields(self._breaks[at], clock, fields["shift_start"], fields["shift_end"])
        return Vehicle(entry.id(), self.depot_ids[start] if start else "", **fields)


def _ends(entry: Entry) -> tuple[Location | None, Location | None]:
    start, end = site_of(entry, "start"), site_of(entry, "end")
    if not any(key in entry for key in ("start", "start_index", "end", "end_index")):
        entry.problem('it has neither a "start" nor an "end". Add [longitude, latitude].')
    elif start is None:
        entry.findings.notes.append(
            "A missing start is not applied: such a vehicle starts where it ends, not at its "
            "first task."
        )
    return start or end, end


def _costs(entry: Entry) -> tuple[float, float, float]:
    costs = entry.part("costs")
    per_hour = costs.number("per_hour")
    fixed, per_km = (costs.number(key) or 0 for key in ("fixed", "per_km"))
    return fixed, per_km, _DEFAULT_PER_HOUR if per_hour is None else per_hour


def _break_fields(
    given: list[tuple[Entry, list[list[float]]]], clock: Clock, start: float, end: float | None
) -> dict[str, Any]:
    """Rules and ids are in the order of time, in which a solution lists them too."""
    breaks = []
    for entry, windows in given:
        id, minutes, notes = entry.id(), (entry.number("service") or 0) / 60, entry.findings.notes
        if len(windows) > 1:
            notes.append("A break's further time_windows are not applied: it takes its first.")
        last_start = None if end is None else end - minutes
        earliest = clock.minutes(min(windows)[0]) if windows else start
        latest = clock.end(min(windows)[1]) if windows else None
        latest = last_start if latest is None else latest
        if latest is None or not minutes:
            notes.append("A break with no service time, or no end to its hours, is not applied.")
            continue
        notes.append("A break is left out of a route that is over before the break is due.")
        breaks.append((earliest, max(earliest, latest), minutes, id))
    breaks.sort()
    details = {BREAK_IDS: ", ".join(id for *_, id in breaks)} if breaks else {}
    return {"breaks": [WindowBreak(*rule[:3]) for rule in breaks], "details": details}
