"""A broken rule as data, and in a planner's words."""

from dataclasses import dataclass

from emvrp_core.model.instance import Instance, label
from emvrp_core.model.units import (
    distance_text,
    duration_text,
    number_text,
    time_text,
    weight_text,
)

_SENTENCES = {
    "unknown_vehicle": "There is no vehicle '{detail}'; its route is not counted.",
    "unknown_stop": "{who} visits '{detail}', which is not a known stop.",
    "unknown_end": "{who} ends at '{detail}', which is not a known depot.",
    "unknown_reload": "{who} reloads at '{detail}', which is not a known depot.",
    "steps": "{who} has steps that differ from its stops.",
    "several_routes": "{who} has {total} routes; it can drive one.",
    "repeated": "Stop {stop} is visited {total} times.",
    "missing": "Stop {stop} is missing: no vehicle visits it.",
    "no_way": "{who} has no way from {detail}.",
    "capacity": "{who} is overloaded by {amount}: it carries {total}, and its capacity is {limit}.",
    "capacities": "{who} is overloaded with {detail} by {amount}: it carries {total}, and has "
    "room for {limit}.",
    "skills": "{who} serves {stop}, which needs {detail}; the vehicle does not have that.",
    "max_late": "{who} reaches {stop} {total} late, which is {amount} more than the limit of "
    "{limit}.",
    "pair": "{who} collects at {stop}, but does not go on to {detail} on the same trip.",
    "half_pair": "Stop {stop} is served without {detail}, where its load is collected.",
    "reload_depots": "{who} reloads at {detail}, where it may not.",
    "max_trips": "{who} makes {total} trips, and may make {limit}.",
    "end_empty": "{who} ends with the load of {stop} on board; it must unload first.",
    "departure": "{who} leaves at {total}, {amount} too early: its shift, its depot and its goods "
    "allow {limit} at the soonest.",
    "closes": "{who} reaches {detail} at {total}, {amount} after it closes at {limit}.",
    "shift_end": "{who} {detail} at {total}, {amount} after its shift ends at {limit}.",
    "end_depot": "{who} ends at {detail}.",
    "max_duration": "{who} is out for {total}, which is {amount} more than its limit of {limit}.",
    "max_distance": "{who} drives {total}, which is {amount} more than its limit of {limit}.",
    "max_stops": "{who} has {total} stops, and may have {limit}.",
    "break_start": "{who} starts a break at {total}, but is busy until {limit}.",
    "window_break": "{who} misses its break of {amount}, which must start {detail}.",
    "driving_break": "{who} drives {total} without a break of {detail}, which is {amount} more "
    "than its limit of {limit}.",
}
_TIMES_OF_DAY = ("departure", "closes", "shift_end", "break_start")
_DURATIONS = ("max_late", "max_duration", "window_break", "driving_break")
_TOO_SOON = ("departure", "break_start")


@dataclass(frozen=True, slots=True)
class Breach:
    """`amount` is how far `limit` is passed. `rule` is mostly the name of the field that sets it.

    `detail` names what else is concerned, such as a kind of load, a skill or a depot.
    """

    rule: str
    vehicle: str = ""
    stop: str = ""
    amount: float = 0.0
    limit: float = 0.0
    detail: str = ""

    def sentence(self, instance: Instance) -> str:
        total = self.limit + (-self.amount if self.rule in _TOO_SOON else self.amount)
        as_text = self._in_units
        return _SENTENCES[self.rule].format(
            who=f"Vehicle {label(instance.vehicle(self.vehicle))}" if self.vehicle else "",
            stop=label(instance.customer(self.stop)) if self.stop else "",
            detail=self.detail,
            amount=as_text(instance, self.amount, point_in_time=False),
            total=as_text(instance, total, point_in_time=True),
            limit=as_text(instance, self.limit, point_in_time=True),
        )

    def _in_units(self, instance: Instance, value: float, point_in_time: bool) -> str:
        if self.rule in _TIMES_OF_DAY and point_in_time:
            return time_text(instance, value)
        if self.rule in _TIMES_OF_DAY or self.rule in _DURATIONS:
            return duration_text(instance, value)
        measure = {"capacity": weight_text, "max_distance": distance_text}.get(self.rule)
        return measure(instance, value) if measure else number_text(value)
