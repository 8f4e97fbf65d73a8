"""What-if changes that loosen a rule: what would it be worth not to have it?"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from emvrp_core.analysis.changes import named, require
from emvrp_core.model.instance import Instance, Vehicle
from emvrp_core.model.units import count_text, duration_text, number_text
from emvrp_core.travel.places import Routed, with_places


@dataclass(frozen=True)
class Rule:
    """A rule is lifted by giving these fields their neutral values."""

    title: str
    lifted: str
    stops: Mapping[str, Any] = field(default_factory=dict)
    vehicles: Mapping[str, Any] = field(default_factory=dict)
    depots: Mapping[str, Any] = field(default_factory=dict)
    day: Mapping[str, Any] = field(default_factory=dict)

    def holds_in(self, instance: Instance) -> bool:
        owners: tuple[tuple[Any, Mapping[str, Any]], ...] = (
            (instance.customers, self.stops),
            (instance.vehicles, self.vehicles),
            (instance.depots, self.depots),
            ((instance,), self.day),
        )
        return any(
            value is not None and (neutral is None or bool(value))
            for items, neutrals in owners
            for name, neutral in neutrals.items()
            for value in (getattr(item, name) for item in items)
        )


_NO_LIMIT = {"max_late": None}
RULES = {
    "max_late": Rule("Hard limits on lateness", "no hard limit", _NO_LIMIT, day=_NO_LIMIT),
    "skills": Rule("Equipment that stops need", "no equipment needed", {"skills": ()}),
    "closed": Rule("Closed periods at stops", "stops never close", {"closed": ()}),
    "ready": Rule("Goods that are ready later", "all goods ready", {"ready": 0.0}),
    "setup": Rule("Set-up times", "no set-up time", {"setup": 0.0}),
    "pairs": Rule("Pairs", "paired loads go to a depot", {"deliver_to": None}),
    "capacities": Rule(
        "Limits on other kinds of load", "only weight counts", vehicles={"capacities": {}}
    ),
    "breaks": Rule("Breaks", "no breaks", vehicles={"breaks": ()}),
    "max_trips": Rule("Limits on trips", "any number of trips", vehicles={"max_trips": None}),
    "end_empty": Rule("Ending empty", "no need to end empty", vehicles={"end_empty": False}),
    "shift_end": Rule("Ends of shifts", "no end of shift", vehicles={"shift_end": None}),
    "max_duration": Rule("Limits on hours", "no limit on hours", vehicles={"max_duration": None}),
    "max_distance": Rule(
        "Limits on distance", "no limit on distance", vehicles={"max_distance": None}
    ),
    "max_stops": Rule("Limits on stops", "no limit on stops", vehicles={"max_stops": None}),
    "depot_hours": Rule(
        "Depots' opening hours", "depots always open", depots={"opens": 0.0, "closes": None}
    ),
    "loading": Rule("Depots' loading times", "no loading time", depots={"service": 0.0}),
    "traffic": Rule("Rush hours", "no rush hours", day={"traffic": ()}),
}


def rules_to_lift(instance: Instance) -> dict[str, Rule]:
    return {name: rule for name, rule in RULES.items() if rule.holds_in(instance)}


@dataclass(frozen=True)
class RuleLifted:
    """For the vehicles or stops in `ids`, whichever the rule belongs to; without any, for all."""

    rule: str
    ids: tuple[str, ...] = ()

    def apply(self, instance: Instance) -> Routed:
        rule, stops = RULES[self.rule], instance.customers
        self._chosen(instance)
        if self.ids and self.rule == "max_late":  # the others keep the limit of the whole day
            stops = tuple(
                replace(stop, max_late=instance.max_late) if stop.max_late is None else stop
                for stop in stops
            )

        def lifted(items: Any, neutrals: Mapping[str, Any]) -> Any:
            return tuple(
                replace(item, **neutrals) if not self.ids or item.id in self.ids else item
                for item in items
            )

        changed = replace(
            instance,
            customers=lifted(stops, rule.stops),
            vehicles=lifted(instance.vehicles, rule.vehicles),
            depots=lifted(instance.depots, rule.depots),
            **rule.day,
        )
        return Routed(changed)

    def describe(self, instance: Instance) -> str:
        return RULES[self.rule].lifted + (f" for {self._chosen(instance)}" if self.ids else "")

    def _chosen(self, instance: Instance) -> str:
        if RULES[self.rule].vehicles:
            return named("vehicle", require(instance.vehicles, self.ids, "vehicle"))
        return named("stop", require(instance.customers, self.ids, "stop"))


@dataclass(frozen=True)
class _FleetChange:
    """For the vehicles in `ids`; without any, for the whole fleet."""

    ids: tuple[str, ...]

    def changed(self, vehicle: Vehicle) -> Vehicle:
        raise NotImplementedError

    def apply(self, instance: Instance) -> Routed:
        require(instance.vehicles, self.ids, "vehicle")
        fleet = [
            self.changed(vehicle) if not self.ids or vehicle.id in self.ids else vehicle
            for vehicle in instance.vehicles
        ]
        return with_places(instance, vehicles=tuple(fleet))

    def who(self, instance: Instance) -> str:
        return named("vehicle", [*map(instance.vehicle, self.ids)]) if self.ids else "all vehicles"


@dataclass(frozen=True)
class TripsAdded(_FleetChange):
    """A vehicle that could not reload does so at its own depot."""

    number: int = 1

    def changed(self, vehicle: Vehicle) -> Vehicle:
        if not vehicle.reload_depots:
            return replace(vehicle, reload_depots=(vehicle.depot,), max_trips=1 + self.number)
        if vehicle.max_trips is None:
            return vehicle
        return replace(vehicle, max_trips=vehicle.max_trips + self.number)

    def describe(self, instance: Instance) -> str:
        return f"{count_text(self.number, 'more trip')} for {self.who(instance)}"


@dataclass(frozen=True)
class SkillAdded(_FleetChange):
    skill: str

    def changed(self, vehicle: Vehicle) -> Vehicle:
        return replace(vehicle, skills=tuple(dict.fromkeys((*vehicle.skills, self.skill))))

    def describe(self, instance: Instance) -> str:
        return f"{self.skill} on {self.who(instance)}"


@dataclass(frozen=True)
class RoomAdded(_FleetChange):
    """`kind` is a kind of load; None is the weight."""

    kind: str | None
    amount: float

    def changed(self, vehicle: Vehicle) -> Vehicle:
        if self.kind is None:
            return replace(vehicle, capacity=vehicle.capacity + self.amount)
        room = {k: v + self.amount * (k == self.kind) for k, v in vehicle.capacities.items()}
        return replace(vehicle, capacities=room)

    def describe(self, instance: Instance) -> str:
        unit = self.kind or ("kg" if instance.geographic else "of capacity")
        return f"{number_text(self.amount)} more {unit} on {self.who(instance)}"


@dataclass(frozen=True)
class ShiftsExtended(_FleetChange):
    """A limit on the hours grows with the shift."""

    minutes: float

    def changed(self, vehicle: Vehicle) -> Vehicle:
        end, most = vehicle.shift_end, vehicle.max_duration
        return replace(
            vehicle,
            shift_end=None if end is None else end + self.minutes,
            max_duration=None if most is None else most + self.minutes,
        )

    def describe(self, instance: Instance) -> str:
        return f"{duration_text(instance, self.minutes)} longer shifts for {self.who(instance)}"


@dataclass(frozen=True)
class EndsOpened(_FleetChange):
    def changed(self, vehicle: Vehicle) -> Vehicle:
        return replace(vehicle, open_end=True, end_depot=None)

    def describe(self, instance: Instance) -> str:
        return f"no return to a depot for {self.who(instance)}"
