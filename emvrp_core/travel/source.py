"""What a source of roads offers. A point is (longitude, latitude)."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

from emvrp_core.model.instance import Customer, Depot, Floats, Vehicle

Point = tuple[float, float]
Line = Sequence[Point]
Progress = Callable[[float, str], None]

EXTRACT, OSRM = "extract", "osrm"
# A place further than this from a road is reported; beyond the second it is not served from there.
NEAR_ROAD_METRES = 150.0
OFF_ROAD_METRES = 1000.0


class RoadTable(NamedTuple):
    """From row to column, infinite for no way. `gaps` are the metres from each origin to a road."""

    km: Floats
    minutes: Floats
    gaps: Floats


class Streets(NamedTuple):
    """`rank` is 0 for motorways, 1 for main roads, 2 for connecting roads, 3 for local streets."""

    rank: int
    lines: list[Line]


class VehicleRoads(Protocol):
    """The roads of one kind of vehicle. Every method raises InputError if it cannot answer."""

    def table(self, origins: Line, targets: Line, progress: Progress) -> RoadTable: ...

    def lines(self, points: Line) -> list[Line | None]:
        """The road from each point to the next, or None where there is no way."""

    def gaps(self, points: Line) -> Floats:
        """The metres from each point to a road."""

    def obstacle(self, origin: Point, target: Point) -> str:
        """What bars these vehicles from a car's way, such as "a weight limit of 7.5 t"."""


class RoadSource(Protocol):
    def roads_of(self, vehicle: Vehicle | None) -> VehicleRoads:
        """One and the same object for vehicles with the same roads. None stands for a car."""

    def profile_name(self, vehicle: Vehicle) -> str | None:
        """The name that the source gives to these roads, if it needs it to find them again."""

    def notes(self, vehicles: Sequence[Vehicle]) -> list[str]:
        """What the source assumes or ignores about these vehicles."""

    def streets(self) -> tuple[Streets, ...]:
        """A background for the map, if the source has one."""


def positions(places: Sequence[Depot | Customer]) -> tuple[Point, ...]:
    """Of the places that have one."""
    return tuple((p.x, p.y) for p in places if p.x is not None and p.y is not None)


def silent(fraction: float, message: str) -> None:
    """Progress that nobody watches."""


def part(progress: Progress, start: float, end: float) -> Progress:
    """The progress of one step of a longer job."""
    return lambda fraction, message: progress(start + fraction * (end - start), message)
