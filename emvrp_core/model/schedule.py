"""What the evaluator says of a plan: a schedule for each vehicle, the totals, the broken rules."""

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

from emvrp_core.model.breach import Breach
from emvrp_core.model.front import EQUAL_WITHIN
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle
from emvrp_core.model.parts import EMPTY
from emvrp_core.model.plan import Route
from emvrp_core.model.timetable import latest_departure


@dataclass(frozen=True, slots=True)
class Visit:
    """`overdue` is plain time, and `lateness` is that times the priority.

    `load`, and `loads` of other kinds, are on board on leaving. `distance`, `energy` and `driving`
    belong to the leg that leads here. A break, and the end of an open route, are at the place of
    the visit before. `handling` is the time that the service, the reload or the break takes; the
    vehicle leaves later than that only to wait for goods, or in a replanned day. Trips count
    from 1, and a reload begins the next.
    """

    kind: Literal["start", "stop", "reload", "break", "end"]
    place: Depot | Customer
    arrival: float
    start: float
    departure: float
    overdue: float
    lateness: float
    load: float
    distance: float
    energy: float
    _: KW_ONLY
    driving: float = 0.0
    handling: float = 0.0
    trip: int = 1
    loads: Mapping[str, float] = EMPTY

    @property
    def wait(self) -> float:
        return self.start - self.arrival

    @property
    def held(self) -> float:
        """The wait after its handling."""
        return max(0.0, self.departure - self.start - self.handling)

    @property
    def late(self) -> bool:
        return self.overdue > EQUAL_WITHIN


@dataclass(frozen=True, slots=True)
class Schedule:
    """One vehicle's visits, its start and end included.

    `fuel` is in `fuel_unit`, which is empty if nothing is known of it. `preset` names where the
    use comes from if it is an estimate.
    """

    vehicle: Vehicle
    visits: tuple[Visit, ...]
    energy: float
    lateness: float
    distance: float
    _: KW_ONLY
    route: Route
    instance: Instance = field(repr=False, compare=False)
    cost: float
    fuel: float
    co2: float
    money: float
    fuel_unit: str
    preset: str

    @property
    def stops(self) -> tuple[Visit, ...]:
        return tuple(visit for visit in self.visits if visit.kind == "stop")

    @property
    def trips(self) -> int:
        """Those that have stops."""
        return len({visit.trip for visit in self.stops})

    @property
    def peak_load(self) -> float:
        return max(visit.load for visit in self.visits)

    @property
    def departure(self) -> float:
        return self.visits[0].start

    @property
    def duration(self) -> float:
        return self.visits[-1].arrival - self.departure

    @property
    def driving(self) -> float:
        return math.fsum(visit.driving for visit in self.visits)

    @property
    def waiting(self) -> float:
        return math.fsum(visit.wait + visit.held for visit in self.visits)

    @property
    def working(self) -> float:
        """Driving, serving and reloading: the duration without waits and breaks."""
        return self.driving + math.fsum(v.handling for v in self.visits if v.kind != "break")

    @property
    def latest_departure(self) -> float | None:
        """The latest start that adds no lateness and keeps the shift; None if any will do."""
        return latest_departure(self.instance, self.route)


def _total(name: str) -> property:
    return property(lambda self: math.fsum(getattr(s, name) for s in self.schedules))


@dataclass(frozen=True, slots=True)
class Evaluation:
    """`violations` are the `breaches` in words."""

    schedules: tuple[Schedule, ...]
    energy: float
    lateness: float
    distance: float
    violations: tuple[str, ...]
    _: KW_ONLY
    breaches: tuple[Breach, ...] = ()

    cost, co2, money = _total("cost"), _total("co2"), _total("money")
    duration, driving = _total("duration"), _total("driving")
    waiting, working = _total("waiting"), _total("working")

    @property
    def fuel(self) -> dict[str, float]:
        """By unit, such as litres and kWh."""
        units = dict.fromkeys(s.fuel_unit for s in self.schedules if s.fuel_unit)
        return {u: math.fsum(s.fuel for s in self.schedules if s.fuel_unit == u) for u in units}

    @property
    def estimated(self) -> bool:
        """Whether some vehicle's use is a preset's."""
        return any(schedule.preset for schedule in self.schedules)

    @property
    def late_visits(self) -> tuple[Visit, ...]:
        return tuple(v for schedule in self.schedules for v in schedule.stops if v.late)
