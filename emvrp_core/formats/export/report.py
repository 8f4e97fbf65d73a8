"""What every export is made from."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from datetime import datetime
from functools import cached_property
from itertools import pairwise

from emvrp_core.formats.stop_sheet import StopSheet
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.front import Front, Unserved
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle
from emvrp_core.model.plan import Plan, Route
from emvrp_core.model.schedule import Evaluation, Schedule, Visit

Point = tuple[float, float]

# Every source of roads draws on OpenStreetMap, whose licence asks for this credit.
ROADS_AUTHOR = "OpenStreetMap contributors"
ROADS_CREDIT = f"© {ROADS_AUTHOR}, ODbL"
ROADS_LICENCE_URL = "https://www.openstreetmap.org/copyright"
WORKING_DAYS = 250
_COLOUR, _USUAL_COLOUR = re.compile("#[0-9a-fA-F]{6}"), "#17676b"


@dataclass(frozen=True)
class Edition:
    """Which plan a file holds, so that a variant's sheets are not taken for the real ones."""

    day: str = ""
    scenario: str = ""
    printed: datetime | None = None


@dataclass(frozen=True)
class PlanReport:
    """`shapes` gives a vehicle's road between two rows of `instance.places`, as (lon, lat)."""

    instance: Instance
    plan: Plan | Sequence[Route]
    front: Front | None = None
    unserved: Sequence[Unserved] = ()
    shapes: Callable[[int, int, str], Sequence[Point] | None] | None = None
    _: KW_ONLY
    edition: Edition = field(default_factory=Edition)
    colours: Mapping[str, str] = field(default_factory=dict)  # by vehicle id
    other_fronts: Sequence[Front] = ()  # for the list of all plans
    stop_sheet: StopSheet | None = None
    # For the driver sheets. None stands for all.
    shown_details: Collection[str] | None = None
    only_vehicles: Collection[str] | None = None
    changes: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # For the manager's page: today's routes, and why this plan was chosen.
    baseline: Evaluation | None = None
    days_per_year: float = WORKING_DAYS
    choice: str = ""

    @cached_property
    def evaluation(self) -> Evaluation:
        return evaluate(self.instance, self.plan, unserved=[stop.id for stop, _ in self.left_out])

    @cached_property
    def left_out(self) -> list[tuple[Customer, str]]:
        """Every stop that no route visits, with the reason. An adjusted plan may serve more."""
        routes = self.plan.routes if isinstance(self.plan, Plan) else self.plan
        visited = {stop for route in routes for stop in route.stops}
        reasons = {stop.id: stop.reason for stop in self.unserved}
        return [
            (stop, reasons.get(stop.id) or "no vehicle visits it")
            for stop in self.instance.customers
            if stop.id not in visited
        ]

    @property
    def title(self) -> str:
        return " · ".join(filter(None, (self.instance.name, self.subtitle)))

    @property
    def subtitle(self) -> str:
        edition = self.edition
        printed = f"printed {edition.printed:%Y-%m-%d %H:%M}" if edition.printed else ""
        parts = dict.fromkeys((edition.day, edition.scenario, printed))
        return " · ".join(part for part in parts if part and part != self.instance.name)

    @property
    def credit(self) -> str:
        on_roads = self.shapes or self.instance.roads
        return f"Roads {ROADS_CREDIT}: {ROADS_LICENCE_URL}" if on_roads else ""

    def colour(self, vehicle: Vehicle) -> str:
        colour = self.colours.get(vehicle.id, "")
        return colour if _COLOUR.fullmatch(colour) else _USUAL_COLOUR

    def line(self, schedule: Schedule) -> list[Point]:
        """The way that a vehicle takes: along its own roads where they are known."""
        places = [visit.place for visit in calls(schedule)]
        points = [point_of(places[0])]
        for here, there in pairwise(places):
            rows = self.row_of(here), self.row_of(there)
            road = self.shapes(*rows, schedule.vehicle.id) if self.shapes else None
            points += [(x, y) for x, y in road[1:]] if road else [point_of(there)]
        return points

    def row_of(self, place: Depot | Customer) -> int:
        is_stop = isinstance(place, Customer)
        return (self.instance.customer_index if is_stop else self.instance.depot_index)[place.id]


def ends_open(schedule: Schedule) -> bool:
    return schedule.route.end_depot is None


def calls(schedule: Schedule) -> list[Visit]:
    """The visits that go somewhere: a break and an open end happen where the vehicle is."""
    visits = schedule.visits[:-1] if ends_open(schedule) else schedule.visits
    return [visit for visit in visits if visit.kind != "break"]


def point_of(place: Depot | Customer) -> Point:
    assert place.x is not None and place.y is not None
    return float(place.x), float(place.y)
