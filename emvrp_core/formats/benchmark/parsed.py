"""What the benchmark formats have in common, and the way from there to an instance."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from emvrp_core.formats.benchmark.file_rules import FileRule, on_vehicles
from emvrp_core.formats.benchmark.lines import listed
from emvrp_core.formats.loaded import Loaded
from emvrp_core.model.errors import InputError, refuse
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
    deliver_to: str | None = None


class VehicleGroup(NamedTuple):
    """`size` equal vehicles at the depot in that position."""

    depot: int
    capacity: float
    size: int = 1


@dataclass
class ParsedBenchmark:
    name: str
    depots: list[Node]
    stops: list[Node]
    fleet: list[VehicleGroup]
    notes: list[str] = field(default_factory=list)
    distances: Floats | None = None
    description: str = ""
    rules: list[FileRule] = field(default_factory=list)


def finished(parsed: ParsedBenchmark, default_name: str, deliveries: bool, rules: bool) -> Loaded:
    refuse(size_problems(len(parsed.stops), len(parsed.depots), vehicles=1))
    instance = Instance(
        name=parsed.name or default_name,
        depots=tuple(Depot(f"D{n}", node.x, node.y) for n, node in enumerate(parsed.depots, 1)),
        customers=tuple(_customer(node, deliveries) for node in parsed.stops),
        vehicles=tuple(_vehicles(parsed)),
        distances=parsed.distances,
        description=parsed.description,
    )
    notes = [*_conventions(parsed, deliveries), *parsed.notes, *_unapplied(parsed)]
    for rule in (*_depot_rules(parsed), *parsed.rules):
        if rules:
            instance = rule.apply(instance)
        else:
            notes.append(f"{rule.name} is not applied. To apply it, use --benchmark-rules.")
    return Loaded(instance, tuple(notes))


def paired(tasks: Sequence[tuple[Node, str, str]]) -> list[Node]:
    """Each task is a stop with a signed demand, and the ids of its pickup and its delivery."""
    by_id, stops = {task[0].id: task for task in tasks}, []
    for node, source, target in tasks:
        if partner := source or target:
            other, *links = by_id.get(partner, (node, "", ""))
            if (source and target) or links != ([node.id, ""] if target else ["", node.id]):
                raise InputError(
                    f"stop {node.id} is paired with {partner}, which does not name it in return. "
                    "Mend the last two numbers of their lines."
                )
            if node.demand != -other.demand or (target and node.demand < 0):
                raise InputError(
                    f"stop {node.id} has the demand {node.demand:g}, and its partner {partner} has "
                    f"{other.demand:g}. Give the pickup the load, and the delivery minus that."
                )
            pickup = node.demand if target else 0.0
            node = node._replace(demand=0.0, pickup=pickup, deliver_to=target or None)
        stops.append(node)
    return stops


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
        deliver_to=node.deliver_to,
    )


def _vehicles(parsed: ParsedBenchmark) -> Iterator[Vehicle]:
    """Vehicles keep the file's numbers, which .sol files refer to, even if some are left out."""
    share, taken, first = _share_per_kind(parsed), Counter[tuple[int, float]](), 1
    for depot, capacity, count in parsed.fleet:
        kept = min(count, share - taken[depot, capacity])
        taken[depot, capacity] += kept
        for number in range(first, first + kept):
            opens = parsed.depots[depot].earliest
            yield Vehicle(f"T{number}", f"D{depot + 1}", capacity, CURB_SHARE * capacity, opens)
        first += count


def _share_per_kind(parsed: ParsedBenchmark) -> int:
    """Some files list a vehicle of every kind for every stop, to say 'as many as you like'."""
    if _fleet_size(parsed) <= MAX_VEHICLES:
        return MAX_VEHICLES
    return max(1, MAX_VEHICLES // len({(group.depot, group.capacity) for group in parsed.fleet}))


def _fleet_size(parsed: ParsedBenchmark) -> int:
    return sum(group.size for group in parsed.fleet)


def _conventions(parsed: ParsedBenchmark, deliveries: bool) -> Iterator[str]:
    way = f"demands are read as {'deliveries' if deliveries else 'pickups'}, and "
    yield (
        (way if any(stop.demand for stop in parsed.stops) else "")
        + f"a vehicle's curb weight is taken as {CURB_SHARE} × its capacity."
    )
    if (size := _fleet_size(parsed)) > MAX_VEHICLES:
        yield (
            f"of its {size:,} vehicles, only the first {_share_per_kind(parsed):,} of each kind "
            f"are used; the limit is {MAX_VEHICLES:,} in all."
        )


def _unapplied(parsed: ParsedBenchmark) -> Iterator[str]:
    if any(stop.latest < math.inf for stop in parsed.stops):
        yield "its hard time windows are soft here: a late arrival is allowed, and adds lateness."
    if any(depot.service or depot.demand for depot in parsed.depots):
        yield "the service time or demand at a depot is not applied."


def _depot_rules(parsed: ParsedBenchmark) -> Iterator[FileRule]:
    closing = {
        f"D{number}": depot.latest
        for number, depot in enumerate(parsed.depots, 1)
        if depot.latest <= LARGEST_NUMBER
    }
    if closing:
        yield FileRule(
            f"the depot's closing time ({listed(closing.values())})",
            on_vehicles(lambda vehicle: {"shift_end": closing.get(vehicle.depot)}),
        )
    if len(parsed.depots) > 1:
        yield FileRule(
            "the return of each vehicle to its own depot",
            on_vehicles(lambda vehicle: {"end_depot": vehicle.depot}),
        )
