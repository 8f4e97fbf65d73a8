"""What the benchmark formats have in common, and the way from there to an instance."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from emvrp_core.formats.benchmark.lines import listed
from emvrp_core.formats.loaded import Loaded
from emvrp_core.model.errors import refuse
from emvrp_core.model.instance import Customer, Depot, Floats, Instance, Vehicle
from emvrp_core.model.validation import LARGEST_NUMBER, MAX_VEHICLES, size_problems

CURB_SHARE = 0.15


class Node(NamedTuple):
    """`demand` goes the way that the user says; `pickup` and `delivery` the way the file says."""

    id: str
    x: float | None
    y: float | None
    demand: float = 0.0
    earliest: float = 0.0
    latest: float = math.inf
    service: float = 0.0
    pickup: float = 0.0
    delivery: float = 0.0


class Squad(NamedTuple):
    """`size` equal vehicles at the depot in that position."""

    depot: int
    capacity: float
    size: int = 1


@dataclass
class ParsedBenchmark:
    name: str
    depots: list[Node]
    stops: list[Node]
    fleet: list[Squad]
    notes: list[str] = field(default_factory=list)
    distances: Floats | None = None
    description: str = ""


def finished(draft: ParsedBenchmark, default_name: str, deliveries: bool) -> Loaded:
    refuse(size_problems(len(draft.stops), len(draft.depots), vehicles=1))
    instance = Instance(
        name=draft.name or default_name,
        depots=tuple(Depot(f"D{n}", node.x, node.y) for n, node in enumerate(draft.depots, 1)),
        customers=tuple(_customer(node, deliveries) for node in draft.stops),
        vehicles=tuple(_vehicles(draft)),
        distances=draft.distances,
        description=draft.description,
    )
    return Loaded(instance, (*_conventions(draft, deliveries), *draft.notes, *_unapplied(draft)))


def ample_count(stops: list[Node], capacity: float) -> int:
    """Vehicles for a file that sets no number: a first-fit packing, and a quarter to spare."""
    loads = [max(stop.pickup, stop.delivery) + stop.demand for stop in stops]
    room, used = np.full(len(loads), float(capacity)), 0
    for load in sorted((load for load in loads if 0 <= load <= capacity), reverse=True):
        first = int(np.argmax(room[: used + 1] >= load))
        room[first] -= load
        used = max(used, first + 1)
    # Keeping windows takes more vehicles; Solomon's files have one for every four stops.
    for_windows = math.ceil(sum(stop.latest < math.inf for stop in stops) / 4)
    return min(len(stops), MAX_VEHICLES, max(math.ceil(1.25 * used) + 2, for_windows))


def _customer(node: Node, deliveries: bool) -> Customer:
    return Customer(
        node.id,
        node.x,
        node.y,
        quantity=node.pickup + (0 if deliveries else node.demand),
        delivery=node.delivery + (node.demand if deliveries else 0),
        earliest=node.earliest,
        latest=node.latest if node.latest <= LARGEST_NUMBER else None,
        service=node.service,
    )


def _vehicles(draft: ParsedBenchmark) -> Iterator[Vehicle]:
    """Vehicles keep the file's numbers, which .sol files refer to, even if some are left out."""
    share, taken, first = _share_per_kind(draft), Counter[tuple[int, float]](), 1
    for depot, capacity, count in draft.fleet:
        kept = min(count, share - taken[depot, capacity])
        taken[depot, capacity] += kept
        for number in range(first, first + kept):
            opens = draft.depots[depot].earliest
            yield Vehicle(f"T{number}", f"D{depot + 1}", capacity, CURB_SHARE * capacity, opens)
        first += count


def _share_per_kind(draft: ParsedBenchmark) -> int:
    """Some files list a vehicle of every kind for every stop, to say 'as many as you like'."""
    if _fleet_size(draft) <= MAX_VEHICLES:
        return MAX_VEHICLES
    return max(1, MAX_VEHICLES // len({(squad.depot, squad.capacity) for squad in draft.fleet}))


def _fleet_size(draft: ParsedBenchmark) -> int:
    return sum(squad.size for squad in draft.fleet)


def _conventions(draft: ParsedBenchmark, deliveries: bool) -> Iterator[str]:
    way = f"demands are read as {'deliveries' if deliveries else 'pickups'}, and "
    yield (
        (way if any(stop.demand for stop in draft.stops) else "")
        + f"a vehicle's curb weight is taken as {CURB_SHARE} × its capacity."
    )
    if (size := _fleet_size(draft)) > MAX_VEHICLES:
        yield (
            f"of its {size:,} vehicles, only the first {_share_per_kind(draft):,} of each kind "
            f"are used; the limit is {MAX_VEHICLES:,} in all."
        )


def _unapplied(draft: ParsedBenchmark) -> Iterator[str]:
    if any(stop.latest < math.inf for stop in draft.stops):
        yield "its hard time windows are soft here: a late arrival is allowed, and adds lateness."
    if closing := [depot.latest for depot in draft.depots if depot.latest <= LARGEST_NUMBER]:
        yield (
            f"the depot's closing time ({listed(closing)}) is not applied. "
            "To apply it, give the vehicles a shift end."
        )
    if len(draft.depots) > 1:
        yield (
            "the return of each vehicle to its own depot is not applied: it may end at any. "
            "To apply it, give the vehicles an end depot."
        )
    if any(depot.service or depot.demand for depot in draft.depots):
        yield "the service time or demand at a depot is not applied."
