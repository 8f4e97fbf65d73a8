"""VRPLIB files, in the dialects of CVRPLIB, PyVRP and LKH."""

import re
from collections.abc import Iterator

import numpy as np

from emvrp_core.formats.benchmark.lines import filled_lines, whole
from emvrp_core.formats.benchmark.parsed import (
    Node,
    ParsedBenchmark,
    VehicleGroup,
    ample_count,
    paired,
)
from emvrp_core.formats.benchmark.vrp_distances import node_distances
from emvrp_core.formats.benchmark.vrp_notes import has_paired_stops, unapplied_rules
from emvrp_core.formats.benchmark.vrp_rules import file_rules
from emvrp_core.formats.benchmark.vrp_text import NODE_SECTIONS, Parts, vrp_parts
from emvrp_core.model.errors import InputError, refuse
from emvrp_core.model.validation import size_problems

_OPENING = re.compile(r"\w+\s*:|\w+_SECTION")
_TELLTALE = re.compile(
    r"^[ \t]*(?:(?:DIMENSION|EDGE_WEIGHT_TYPE)[ \t]*:|(?:NODE_COORD|EDGE_WEIGHT)_SECTION\b)",
    re.IGNORECASE | re.MULTILINE,
)
_LOADS = {"demand", "linehaul", "backhaul", "pickup_and_delivery"}


def recognises(head: str) -> bool:
    first = next((line.text for line in filled_lines(head)), "")
    return bool(_OPENING.match(first) and _TELLTALE.search(head))


def read(text: str) -> ParsedBenchmark:
    parts = vrp_parts(text)
    count = _node_count(parts)
    depot_rows = _depot_rows(parts, count)
    refuse(size_problems(count - len(depot_rows), len(depot_rows), vehicles=1))
    distances = node_distances(parts, count)
    stop_rows = sorted(set(range(count)) - set(depot_rows))
    nodes, order = _nodes(parts, count), depot_rows + stop_rows
    stops = [nodes[row] for row in stop_rows]
    if has_paired_stops(parts):
        stops = _paired(parts, stops)
    if "capacity" in (*parts.keywords, *parts.tables) and not _LOADS & parts.tables.keys():
        raise InputError("DEMAND_SECTION is missing. Fetch the file again if it was cut short.")
    fleet, fleet_notes = _fleet(parts, depot_rows, stops)
    numbering = ["stops are numbered as in .sol files: the node's number minus 1."]
    return ParsedBenchmark(
        name=parts.keywords.get("name", ""),
        depots=[nodes[row]._replace(service=_depot_service(parts, row)) for row in depot_rows],
        stops=stops,
        fleet=fleet,
        notes=[*numbering[: parts.first_node], *fleet_notes, *unapplied_rules(parts)],
        distances=None if distances is None else distances[np.ix_(order, order)],
        description=parts.keywords.get("comment", ""),
        rules=list(file_rules(parts, depot_rows)),
    )


def _paired(parts: Parts, stops: list[Node]) -> list[Node]:
    """The section's last two columns, read as amounts so far, are the nodes of partners."""

    def id_of(node: float) -> str:
        return f"{node - parts.first_node:.15g}" if node else ""

    demand = parts.tables["pickup_and_delivery"][:, 0].tolist()
    plain = [stop._replace(demand=demand[int(stop.id)], pickup=0.0, delivery=0.0) for stop in stops]
    links = zip(plain, stops, strict=True)
    return paired([(node, id_of(stop.pickup), id_of(stop.delivery)) for node, stop in links])


def _node_count(parts: Parts) -> int:
    lengths = {name: len(table) for name, table in parts.tables.items() if name in NODE_SECTIONS}
    stated = parts.number("dimension")
    if stated is None and not lengths:
        raise InputError("DIMENSION is missing. Add it, as the number of depots and customers.")
    count = max(lengths.values()) if stated is None else whole(stated, "DIMENSION")
    refuse(
        f"{name.upper()}_SECTION has {length:,} lines for {count:,} nodes. Mend the section or "
        "DIMENSION, or fetch the file again if it was cut short."
        for name, length in lengths.items()
        if length != count
    )
    return count


def _depot_rows(parts: Parts, count: int) -> list[int]:
    rows = []
    for line in parts.others.get("depot", ()):
        for node in line.values((), more=True):
            if node != -1 and (node % 1 or not 0 <= node - parts.first_node < count):
                raise line.problem(f"the depot {node:g} is not a node. Write its node's number.")
            rows += [] if node == -1 else [int(node) - parts.first_node]
    return list(dict.fromkeys(rows)) or [0]


def _nodes(parts: Parts, count: int) -> list[Node]:
    given = {name: table.T.tolist() for name, table in parts.tables.items()}
    columns: dict[str, list] = {"x": [None] * count, "y": [None] * count}
    columns["service"] = [parts.number("service_time") or 0.0] * count
    for section, fields in _meanings(parts):
        columns |= dict(zip(fields, given.get(section, ()), strict=False))
    columns.pop("unused", None)
    return [
        Node(str(row), **{field: column[row] for field, column in columns.items()})
        for row in range(count)
    ]


def _meanings(parts: Parts) -> Iterator[tuple[str, tuple[str, ...]]]:
    """The fields of a node that each section's columns fill; a later section wins."""
    yield "display_data", ("x", "y")
    yield "node_coord", ("x", "y")
    yield "demand", ("delivery" if "backhaul" in parts.tables else "demand",)
    yield "linehaul", ("delivery",)
    yield "backhaul", ("pickup",)
    yield "pickup_and_delivery", ("unused", "earliest", "latest", "service", "pickup", "delivery")
    yield "time_window", ("earliest", "latest")
    yield "service_time", ("service",)


def _depot_service(parts: Parts, row: int) -> float:
    """The keyword SERVICE_TIME is for customers only."""
    return float(parts.tables["service_time"][row, 0]) if "service_time" in parts.tables else 0.0


def _fleet(
    parts: Parts, depot_rows: list[int], stops: list[Node]
) -> tuple[list[VehicleGroup], list[str]]:
    capacity, notes = parts.number("capacity"), []
    if capacity is None and "capacity" not in parts.tables:
        capacity = sum(stop.demand + stop.pickup + stop.delivery for stop in stops) or 1.0
        notes.append(f"no capacity is given, so it is taken as {capacity:g}, enough for all stops.")
    depots = len(depot_rows)
    if depots > 1 and "vehicles_depot" not in parts.tables:
        notes.append("the vehicles' depots are not given, so they are shared out evenly.")
    if "capacity" in parts.tables or "vehicles_depot" in parts.tables:
        return _listed_fleet(parts, depot_rows, capacity or 0.0), notes
    assert capacity is not None
    stated = parts.number("vehicles") or parts.number("salesmen")
    if stated is None and parts.keywords.get("type", "").upper().endswith(("TSP", "TSPTW")):
        stated = 1
    count = ample_count(stops, capacity) if stated is None else whole(stated, "number of vehicles")
    if stated is None:
        notes.append(f"no fleet size is set, so there are {count:,} vehicles, with room to spare.")
    sizes = [(count + depots - 1 - depot) // depots for depot in range(depots)]
    return [VehicleGroup(depot, capacity, size) for depot, size in enumerate(sizes)], notes


def _listed_fleet(parts: Parts, depot_rows: list[int], capacity: float) -> list[VehicleGroup]:
    capacities, homes = (parts.tables.get(name) for name in ("capacity", "vehicles_depot"))
    counts = {len(table) for table in (capacities, homes) if table is not None}
    if (stated := parts.number("vehicles")) is not None:
        counts.add(whole(stated, "number of vehicles"))
    if len(counts) > 1:
        raise InputError(
            "VEHICLES, CAPACITY_SECTION and VEHICLES_DEPOT_SECTION disagree on the number of "
            f"vehicles ({' or '.join(map(str, sorted(counts)))}). Give each vehicle one line."
        )
    position = {float(row + parts.first_node): at for at, row in enumerate(depot_rows)}
    fleet = []
    for number in range(counts.pop()):
        depot = number % len(position) if homes is None else position.get(homes[number, 0], -1)
        if depot < 0:
            raise InputError(
                f"vehicle {number + 1} starts at a node that is not in DEPOT_SECTION. "
                "Mend VEHICLES_DEPOT_SECTION."
            )
        fleet.append(
            VehicleGroup(depot, capacity if capacities is None else float(capacities[number, 0]))
        )
    return fleet
