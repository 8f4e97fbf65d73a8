"""The planning problem: depots, customers and a fleet.

Geographic instances are in km, kg and minutes after midnight, with `x` the longitude and `y` the
latitude. Planar ones have no units. Places are numbered depots first, then customers.
`fields` says what each field means. New fields are keyword-only, as the others go by position.
"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import Literal

from emvrp_core.model.errors import refuse
from emvrp_core.model.fields import COLLECTIONS, FIELDS, Owner
from emvrp_core.model.fingerprint import fingerprint_of
from emvrp_core.model.parts import (
    EMPTY,
    BreakRule,
    Fuel,
    Profile,
    TrafficPeriod,
    frozen,
    read_only,
)
from emvrp_core.model.parts import Floats as Floats
from emvrp_core.model.validation import instance_problems

Coordinates = Literal["planar", "geographic"]


@dataclass(frozen=True, slots=True)
class Depot:
    id: str
    x: float | None = None
    y: float | None = None
    name: str = ""
    _: KW_ONLY
    opens: float = 0.0
    closes: float | None = None
    service: float = 0.0
    address: str = ""
    details: Mapping[str, str] = EMPTY

    def __post_init__(self) -> None:
        _freeze(self, "depot")


@dataclass(frozen=True, slots=True)
class Customer:
    id: str
    x: float | None = None
    y: float | None = None
    quantity: float = 0.0
    earliest: float = 0.0
    latest: float | None = None
    service: float = 0.0
    delivery: float = 0.0
    priority: float = 1.0
    name: str = ""
    _: KW_ONLY
    max_late: float | None = None
    closed: tuple[tuple[float, float], ...] = ()
    quantities: Mapping[str, float] = EMPTY
    deliveries: Mapping[str, float] = EMPTY
    skills: tuple[str, ...] = ()
    deliver_to: str | None = None
    ready: float = 0.0
    setup: float = 0.0
    address: str = ""
    details: Mapping[str, str] = EMPTY

    def __post_init__(self) -> None:
        _freeze(self, "customer")


@dataclass(frozen=True, slots=True)
class Vehicle:
    id: str
    depot: str
    capacity: float
    curb_weight: float
    shift_start: float = 0.0
    shift_end: float | None = None
    end_depot: str | None = None
    name: str = ""
    _: KW_ONLY
    capacities: Mapping[str, float] = EMPTY
    skills: tuple[str, ...] = ()
    reload_depots: tuple[str, ...] = ()
    max_trips: int | None = None
    end_empty: bool = False
    open_end: bool = False
    max_duration: float | None = None
    max_distance: float | None = None
    max_stops: int | None = None
    breaks: tuple[BreakRule, ...] = ()
    speed_factor: float = 1.0
    profile: str | None = None
    fuel: str | None = None
    use_empty: float | None = None
    use_full: float | None = None
    fixed_cost: float = 0.0
    cost_per_km: float = 0.0
    cost_per_hour: float = 0.0
    preset: str = ""
    gross_weight: float | None = None
    height: float | None = None
    width: float | None = None
    length: float | None = None
    bicycle: bool = False
    address: str = ""
    details: Mapping[str, str] = EMPTY

    def __post_init__(self) -> None:
        _freeze(self, "vehicle")


@dataclass(frozen=True, slots=True)
class Roads:
    """The road source that the matrices came from; `key` finds a cached extract again."""

    kind: str
    name: str
    key: str = ""


@dataclass(frozen=True, eq=False)
class Instance:
    """Immutable, and valid once made. Change one with `dataclasses.replace`.

    In `distances` and `durations`, infinity means that there is no way.
    """

    name: str
    depots: tuple[Depot, ...]
    customers: tuple[Customer, ...]
    vehicles: tuple[Vehicle, ...]
    coordinates: Coordinates = "planar"
    speed: float = 1.0
    detour_factor: float = 1.0
    distances: Floats | None = field(default=None, repr=False)
    durations: Floats | None = field(default=None, repr=False)
    roads: Roads | None = None
    description: str = ""
    _: KW_ONLY
    objective: str = "energy"
    fuels: Mapping[str, Fuel] = EMPTY
    currency: str = "€"
    max_late: float | None = None
    just_in_time: bool = False
    traffic: tuple[TrafficPeriod, ...] = ()
    profiles: Mapping[str, Profile] = field(default=EMPTY, repr=False)

    def __post_init__(self) -> None:
        for kind in ("depots", "customers", "vehicles"):
            object.__setattr__(self, kind, tuple(getattr(self, kind)))
        for kind in ("distances", "durations"):
            object.__setattr__(self, kind, read_only(getattr(self, kind)))
        _freeze(self, "instance")
        refuse(instance_problems(self))

    @property
    def geographic(self) -> bool:
        return self.coordinates == "geographic"

    @cached_property
    def places(self) -> tuple[Depot | Customer, ...]:
        return self.depots + self.customers

    @cached_property
    def has_coordinates(self) -> bool:
        return all(place.x is not None and place.y is not None for place in self.places)

    @cached_property
    def depot_index(self) -> dict[str, int]:
        """Each depot's row in `places` and in the matrices."""
        return {depot.id: row for row, depot in enumerate(self.depots)}

    @cached_property
    def customer_index(self) -> dict[str, int]:
        """Each customer's row in `places` and in the matrices, which is after the depots."""
        return {stop.id: row for row, stop in enumerate(self.customers, len(self.depots))}

    @cached_property
    def vehicle_index(self) -> dict[str, int]:
        return {vehicle.id: row for row, vehicle in enumerate(self.vehicles)}

    @cached_property
    def load_kinds(self) -> tuple[str, ...]:
        """The kinds of load besides weight that some stop has, in the order of first use."""
        amounts = (a for stop in self.customers for a in (stop.quantities, stop.deliveries))
        return tuple(dict.fromkeys(kind for amount in amounts for kind in amount))

    @cached_property
    def pickup_for(self) -> dict[str, str]:
        """For the drop of each pair, the stop where its load is collected."""
        return {stop.deliver_to: stop.id for stop in self.customers if stop.deliver_to}

    def max_late_at(self, stop: Customer) -> float | None:
        return self.max_late if stop.max_late is None else stop.max_late

    def depot(self, id: str) -> Depot:
        return self.depots[self.depot_index[id]]

    def customer(self, id: str) -> Customer:
        return self.customers[self.customer_index[id] - len(self.depots)]

    def vehicle(self, id: str) -> Vehicle:
        return self.vehicles[self.vehicle_index[id]]

    @cached_property
    def fingerprint(self) -> str:
        """A digest of all that decides a plan's costs; names and descriptions do not count.

        Stored fronts carry it, so what goes into it must never change.
        """
        return fingerprint_of(self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def _identity(self) -> tuple[object, ...]:
        texts = self.name, self.description, self.currency
        return self.fingerprint, texts, self.roads, self.places, self.vehicles


def label(item: Depot | Customer | Vehicle) -> str:
    """What to call a place or vehicle in front of a user."""
    return f"{item.name} ({item.id})" if item.name and item.name != item.id else item.id


def kind_of(vehicle: Vehicle) -> Vehicle:
    """The same for vehicles that differ only in their id and in what people call them."""
    return replace(vehicle, id="", name="", address="", details=EMPTY, preset="")


def _freeze(item: object, owner: Owner) -> None:
    for name in COLLECTIONS[owner]:
        value = getattr(item, name)
        if value is not EMPTY and (type(value) is not tuple or value):
            object.__setattr__(item, name, frozen(value, FIELDS[owner][name].kind))
