"""A published instance as the peers need it. It is read without emvrp's code."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import NDArray

from benchmarks.reference import SHARED, read_json

FOLDER = SHARED / "bench" / "published"
SETS = (
    *("cvrp-x", "solomon", "homberger", "mdvrptw-vidal", "site-dependent", "mixed-fleet"),
    *("multi-trip", "multi-window", "pdptw-li-lim", "waste-kim"),
)
PLAIN_SETS = SETS[:3]  # hard windows or none, and no other rule
SCALE = 1000  # the peers count in whole numbers
FOREVER = 10**6

Entry = dict[str, Any]


class CannotModel(Exception):
    """The instance has a rule that the peer cannot state."""


@dataclass(frozen=True)
class Problem:
    name: str

    @cached_property
    def document(self) -> Entry:
        return read_json(FOLDER / f"{self.name}.json")

    @property
    def set(self) -> str:
        return next(name for name in SETS if self.name.startswith(name))

    @property
    def best_known(self) -> float:
        return read_json(FOLDER / "best-known.json")[self.name]

    @property
    def depots(self) -> list[Entry]:
        return self.document["depots"]

    @property
    def stops(self) -> list[Entry]:
        return self.document["customers"]

    @property
    def vehicles(self) -> list[Entry]:
        return self.document["vehicles"]

    @property
    def seconds(self) -> int:
        if self.set in PLAIN_SETS:
            return 10 if len(self.stops) <= 200 else 30 if len(self.stops) <= 400 else 60
        return 10 if len(self.stops) <= 150 else 30

    @cached_property
    def depot_rows(self) -> dict[str, int]:
        return {depot["id"]: row for row, depot in enumerate(self.depots)}

    @cached_property
    def stop_rows(self) -> dict[str, int]:
        return {stop["id"]: row for row, stop in enumerate(self.stops, len(self.depots))}

    @cached_property
    def distances(self) -> NDArray[np.float64]:
        if "distances" in self.document:
            return np.array(self.document["distances"], dtype=float)
        xy = np.array([(place["x"], place["y"]) for place in self.depots + self.stops])
        return np.linalg.norm(xy[:, None] - xy, axis=2)

    @cached_property
    def durations(self) -> NDArray[np.int64]:
        """Rounded up, so that a plan that is on time for a peer is on time for the referee."""
        return np.ceil(self.distances / self.document["speed"] * SCALE - 1e-9).astype(np.int64)

    def pairs(self) -> list[tuple[Entry, Entry]]:
        by_id = {stop["id"]: stop for stop in self.stops}
        return [(stop, by_id[stop["deliver_to"]]) for stop in self.stops if "deliver_to" in stop]

    def single_stops(self) -> list[Entry]:
        paired = {stop["id"] for pair in self.pairs() for stop in pair}
        return [stop for stop in self.stops if stop["id"] not in paired]

    def fleets(self) -> list[list[Entry]]:
        """The vehicles, in groups that differ only in their ids."""

        def figures(vehicle: Entry) -> str:
            return repr(sorted(item for item in vehicle.items() if item[0] != "id"))

        return [list(alike) for _, alike in groupby(sorted(self.vehicles, key=figures), figures)]

    def prices(self, vehicle: Entry) -> tuple[float, float]:
        """For being used, and for a unit of distance."""
        if self.document["objective"] == "money":
            return vehicle.get("fixed_cost", 0.0), vehicle.get("cost_per_km", 0.0)
        return 0.0, 1.0

    def hours(self, vehicle: Entry) -> tuple[int, int]:
        depot = self.depots[self.depot_rows[vehicle["depot"]]]
        start = max(vehicle.get("shift_start", 0), depot.get("opens", 0))
        end = min(vehicle.get("shift_end", FOREVER), depot.get("closes", FOREVER))
        return scaled(start), scaled(end)

    def refuse_fields(self, **reasons: str) -> None:
        for field, reason in reasons.items():
            if any(field in vehicle for vehicle in self.vehicles):
                raise CannotModel(reason)


def problems() -> Iterator[Problem]:
    found = [Problem(name) for name in read_json(FOLDER / "best-known.json")]
    yield from sorted(found, key=lambda problem: (SETS.index(problem.set), len(problem.stops)))


def scaled(value: float) -> int:
    return math.ceil(value * SCALE - 1e-6)


def windows(stop: Entry) -> list[tuple[int, int]]:
    closed = [edge for period in sorted(stop.get("closed", ())) for edge in period]
    edges = [
        scaled(edge) for edge in (stop.get("earliest", 0), *closed, stop.get("latest", FOREVER))
    ]
    return list(zip(edges[::2], edges[1::2], strict=True))


def route_entry(vehicle: Entry, steps: list[str | Entry], departure: int) -> Entry:
    """As in a front file. The peer's own time of leaving counts where the duration is limited."""
    stops = [step for step in steps if isinstance(step, str)]
    entry = {"vehicle": vehicle["id"], "stops": stops, "steps": steps}
    leaves = {"departure": departure / SCALE} if "max_duration" in vehicle else {}
    return entry | leaves | {"end_depot": vehicle["end_depot"]}
