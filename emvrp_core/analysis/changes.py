"""The changes that a planner can ask "what if" about. Each makes a new instance from an old one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count, islice
from typing import Protocol, TypeVar

from emvrp_core.analysis.loads import with_partner
from emvrp_core.analysis.new_places import with_new_place
from emvrp_core.model.errors import InputError, refuse
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle, label
from emvrp_core.model.parts import TrafficPeriod
from emvrp_core.model.units import count_text, duration_text, number_text, time_text, weight_text
from emvrp_core.travel.places import Routed, with_places

NAMES_SPELT_OUT = 3
Item = TypeVar("Item", Depot, Customer, Vehicle)


class Change(Protocol):
    def apply(self, instance: Instance) -> Routed:
        """The changed instance, with notes for the planner; InputError if it cannot be made."""

    def describe(self, instance: Instance) -> str:
        """A few words, given the instance as it was before."""


@dataclass(frozen=True)
class VehiclesOut:
    ids: tuple[str, ...]

    def apply(self, instance: Instance) -> Routed:
        fleet = _without(instance.vehicles, self.ids, "vehicle")
        return with_places(instance, vehicles=fleet)

    def describe(self, instance: Instance) -> str:
        return f"{named('vehicle', [instance.vehicle(id) for id in self.ids])} out"


@dataclass(frozen=True)
class VehiclesAdded:
    """`number` more of `model`, under ids of their own."""

    model: Vehicle
    number: int = 1

    def apply(self, instance: Instance) -> Routed:
        ids = fresh_ids(instance.vehicles, self.number)
        added = tuple(replace(self.model, id=id, name="") for id in ids)
        return with_places(instance, vehicles=instance.vehicles + added)

    def describe(self, instance: Instance) -> str:
        return (
            f"{count_text(self.number, 'more vehicle')} of capacity "
            f"{weight_text(instance, self.model.capacity)} "
            f"at {label(instance.depot(self.model.depot))}"
        )


@dataclass(frozen=True)
class DepotClosed:
    """Its vehicles move to the depot `move_to`, or go out of service if that is None."""

    id: str
    move_to: str | None = None

    def apply(self, instance: Instance) -> Routed:
        depots = _without(instance.depots, (self.id,), "depot")
        if self.move_to is not None:
            require(depots, (self.move_to,), "open depot")
        fleet = [
            self._rehoused(vehicle)
            for vehicle in instance.vehicles
            if self.move_to or vehicle.depot != self.id
        ]
        if not fleet:
            raise InputError("That leaves no vehicles. Move them to another depot instead.")
        return with_places(instance, depots=depots, vehicles=tuple(fleet))

    def _rehoused(self, vehicle: Vehicle) -> Vehicle:
        home = self.move_to if self.move_to and vehicle.depot == self.id else vehicle.depot
        end = (self.move_to or home) if vehicle.end_depot == self.id else vehicle.end_depot
        reloads = [self.move_to if id == self.id else id for id in vehicle.reload_depots]
        kept = tuple(dict.fromkeys(filter(None, reloads))) or ((home,) if reloads else ())
        return replace(vehicle, depot=home, end_depot=end, reload_depots=kept)

    def describe(self, instance: Instance) -> str:
        closed = f"{named('depot', [instance.depot(self.id)])} closed"
        based_there = sum(vehicle.depot == self.id for vehicle in instance.vehicles)
        if not based_there:
            return closed
        fate = f"moved to {label(instance.depot(self.move_to))}" if self.move_to else "out"
        return f"{closed}, {count_text(based_there, 'vehicle')} {fate}"


@dataclass(frozen=True)
class DepotAdded:
    """`vehicles` move there. With `beside`, it shares that place's position and distances."""

    depot: Depot
    vehicles: tuple[str, ...] = ()
    beside: Depot | Customer | None = None

    def apply(self, instance: Instance) -> Routed:
        require(instance.vehicles, self.vehicles, "vehicle")
        routed = with_new_place(instance, self.depot, self.beside)
        fleet = [
            based_at(v, self.depot.id) if v.id in self.vehicles else v for v in instance.vehicles
        ]
        notes = routed.notes
        if not self.vehicles and all(vehicle.end_depot for vehicle in fleet):
            notes += (
                f"Every vehicle must end at a fixed depot, so {label(self.depot)} is of use "
                "only to vehicles that are based there.",
            )
        return Routed(replace(routed.instance, vehicles=tuple(fleet)), notes)

    def describe(self, instance: Instance) -> str:
        moved = f", {count_text(len(self.vehicles), 'vehicle')} moved there"
        return f"depot {label(self.depot)} added" + (moved if self.vehicles else "")


@dataclass(frozen=True)
class DemandChanged:
    """Pickups and deliveries alike, of every kind of load."""

    percent: float

    def apply(self, instance: Instance) -> Routed:
        factor = _factor(self.percent, "demand")
        stops = tuple(
            replace(
                stop,
                quantity=stop.quantity * factor,
                delivery=stop.delivery * factor,
                quantities={kind: load * factor for kind, load in stop.quantities.items()},
                deliveries={kind: load * factor for kind, load in stop.deliveries.items()},
            )
            for stop in instance.customers
        )
        return Routed(replace(instance, customers=stops))

    def describe(self, instance: Instance) -> str:
        return f"demand {'up' if self.percent > 0 else 'down'} {number_text(abs(self.percent))}%"


@dataclass(frozen=True)
class TrafficChanged:
    """Every drive takes `percent` longer; distances stay."""

    percent: float

    def apply(self, instance: Instance) -> Routed:
        factor = _factor(self.percent, "driving time")
        profiles = {
            name: each
            if each.durations is None
            else replace(each, durations=each.durations * factor)
            for name, each in instance.profiles.items()
        }
        durations = None if instance.durations is None else instance.durations * factor
        by_speed = durations is None or any(each.durations is None for each in profiles.values())
        speed = instance.speed / factor if by_speed else instance.speed
        return Routed(replace(instance, speed=speed, durations=durations, profiles=profiles))

    def describe(self, instance: Instance) -> str:
        way = "longer" if self.percent > 0 else "less time"
        return f"driving takes {number_text(abs(self.percent))}% {way}"


@dataclass(frozen=True)
class RushHours:
    """These periods of slower driving take the place of any that the day has."""

    periods: tuple[TrafficPeriod, ...]

    def apply(self, instance: Instance) -> Routed:
        return Routed(replace(instance, traffic=self.periods))

    def describe(self, instance: Instance) -> str:
        return "rush hours " + " and ".join(
            f"{time_text(instance, period.start)}–{time_text(instance, period.end)} "
            f"(×{number_text(period.slowdown)})"
            for period in self.periods
        )


@dataclass(frozen=True)
class WindowsWidened:
    earlier: float = 0.0
    later: float = 0.0

    def apply(self, instance: Instance) -> Routed:
        if min(self.earlier, self.later) < 0:
            raise InputError("Windows cannot widen by less than 0. Enter 0 or more.")
        stops = tuple(
            replace(
                stop,
                earliest=max(0.0, stop.earliest - self.earlier),
                latest=None if stop.latest is None else stop.latest + self.later,
            )
            for stop in instance.customers
        )
        return Routed(replace(instance, customers=stops))

    def describe(self, instance: Instance) -> str:
        sides = (("open", self.earlier, "earlier"), ("close", self.later, "later"))
        return "windows " + " and ".join(
            f"{verb} {duration_text(instance, by)} {way}" for verb, by, way in sides if by
        )


@dataclass(frozen=True)
class StopAdded:
    """With `beside`, it shares that place's position and distances."""

    stop: Customer
    beside: Depot | Customer | None = None

    def apply(self, instance: Instance) -> Routed:
        return with_new_place(instance, self.stop, self.beside)

    def describe(self, instance: Instance) -> str:
        return f"stop {label(self.stop)} added"


@dataclass(frozen=True)
class StopsDropped:
    """A pair goes as a whole."""

    ids: tuple[str, ...]

    def apply(self, instance: Instance) -> Routed:
        require(instance.customers, self.ids, "stop")
        also = [
            half for id in self.ids for half in with_partner(instance, id) if half not in self.ids
        ]
        kept = _without(instance.customers, (*self.ids, *also), "stop")
        routed = with_places(instance, customers=kept)
        notes = [f"{label(instance.customer(id))} goes too, as half of a pair." for id in also]
        return Routed(routed.instance, (*routed.notes, *notes))

    def describe(self, instance: Instance) -> str:
        return f"{named('stop', [instance.customer(id) for id in self.ids])} dropped"


def based_at(vehicle: Vehicle, depot: str) -> Vehicle:
    """The vehicle at another depot; if it returned home or reloaded there, it still does."""
    end = depot if vehicle.end_depot == vehicle.depot else vehicle.end_depot
    reloads = (depot if id == vehicle.depot else id for id in vehicle.reload_depots)
    return replace(vehicle, depot=depot, end_depot=end, reload_depots=tuple(dict.fromkeys(reloads)))


def fresh_ids(items: Sequence[Depot | Customer | Vehicle], number: int = 1) -> list[str]:
    taken = {item.id for item in items}
    unused = (id for n in count(1) if (id := f"Extra {n}") not in taken)
    return list(islice(unused, number))


def require(items: Sequence[Item], ids: Sequence[str], noun: str) -> list[Item]:
    known = {item.id: item for item in items}
    refuse(f"There is no {noun} '{id}'. Choose another." for id in ids if id not in known)
    return [known[id] for id in ids]


def _without(items: Sequence[Item], ids: Sequence[str], noun: str) -> tuple[Item, ...]:
    if not ids:
        raise InputError(f"No {noun} is chosen. Choose at least one.")
    require(items, ids, noun)
    gone = set(ids)
    kept = tuple(item for item in items if item.id not in gone)
    if not kept:
        raise InputError(f"That leaves no {noun}s. Keep at least one.")
    return kept


def named(noun: str, items: Sequence[Item]) -> str:
    if len(items) > NAMES_SPELT_OUT:
        return count_text(len(items), noun)
    names = ", ".join(map(label, items))
    if all(item.name for item in items):
        return names
    return f"{noun}{'s' if len(items) > 1 else ''} {names}"


def _factor(percent: float, what: str) -> float:
    if not percent > -100:
        raise InputError(f"The {what} cannot change by {percent:g}%. Enter more than -100.")
    return 1 + percent / 100
