"""The rules in a VRPLIB file's further keywords and sections, as PyVRP and LKH write them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from emvrp_core.formats.benchmark.file_rules import (
    FileRule,
    number_of,
    on_vehicles,
    with_allowed_vehicles,
)
from emvrp_core.formats.benchmark.lines import Line, read_each
from emvrp_core.formats.benchmark.vrp_text import Parts
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Instance

# The field of a vehicle that each one sets, and what it means.
_VEHICLE_FIGURES = {
    "distance": ("max_distance", "a limit on a route's length"),
    "vehicles_max_distance": ("max_distance", "a limit on a route's length"),
    "vehicles_max_duration": ("max_duration", "a limit on a route's duration"),
    "vehicles_fixed_cost": ("fixed_cost", "a cost for using a vehicle"),
    "vehicles_unit_distance_cost": ("cost_per_km", "each vehicle's cost per distance"),
    "vehicles_max_reloads": ("max_trips", "a limit on reloading"),
}
_SECTIONS = {
    "vehicles_allowed_clients": "which vehicles may visit a stop",
    "vehicles_reload_depot": "reloading along a route",
    "release_time": "when goods are ready at the depot",
}
RULE_KEYWORDS = frozenset(_VEHICLE_FIGURES)
RULE_SECTIONS = RULE_KEYWORDS | frozenset(_SECTIONS)


def file_rules(parts: Parts, depot_rows: Sequence[int]) -> Iterator[FileRule]:
    appliers: dict[str, Callable[[Instance], Instance]] = {
        "vehicles_allowed_clients": partial(_with_allowed_clients, parts),
        "vehicles_reload_depot": partial(_with_reloads, parts, depot_rows),
        "release_time": partial(_with_release_times, parts),
    }
    for key, meaning in _SECTIONS.items():
        if key in parts.others:
            yield FileRule(f"{key.upper()}_SECTION ({meaning})", appliers[key])
    for key, (field, meaning) in _VEHICLE_FIGURES.items():
        if key in parts.others or key in parts.keywords:
            title = "_SECTION" if key in parts.others else f" : {parts.keywords[key][:40]}"
            apply = partial(_with_figure, parts, key, field)
            yield FileRule(f"{key.upper()}{title} ({meaning})", apply)
    if parts.keywords.get("type", "").upper() == "OVRP":
        open_ends = on_vehicles(lambda vehicle: {"open_end": True, "end_depot": None})
        yield FileRule("TYPE OVRP (routes that end at their last stop)", open_ends)


def _with_figure(parts: Parts, key: str, field: str, instance: Instance) -> Instance:
    numbers = [number_of(vehicle) for vehicle in instance.vehicles]
    if key in parts.others:
        figures = {n: row[0] for n, row in _rows(parts, key, numbers, ("value",)).items()}
    else:
        figures = dict.fromkeys(numbers, parts.number(key) or 0.0)
    if field == "max_trips":
        figures = {number: int(reloads) + 1 for number, reloads in figures.items()}
    if key == "distance" and "service_time" in parts.keywords:
        field = "max_duration"  # in Christofides' files, the limit includes the service times
    return on_vehicles(lambda vehicle: {field: figures[number_of(vehicle)]})(instance)


def _with_allowed_clients(parts: Parts, instance: Instance) -> Instance:
    numbers = map(number_of, instance.vehicles)
    allowed: dict[str, list[int]] = {stop.id: [] for stop in instance.customers}
    for number, nodes in _rows(parts, "vehicles_allowed_clients", list(numbers)).items():
        for node in nodes:
            if (id := f"{node - parts.first_node:.15g}") not in allowed:
                raise InputError(
                    f"vehicle {number} may visit node {node:g}, which is not a customer. "
                    "Mend VEHICLES_ALLOWED_CLIENTS_SECTION."
                )
            allowed[id].append(number)
    return with_allowed_vehicles(instance, allowed)


def _with_reloads(parts: Parts, depot_rows: Sequence[int], instance: Instance) -> Instance:
    """A depot's hours now matter to other vehicles than its own."""
    rows = zip(depot_rows, instance.depots, strict=True)
    ids = {float(row + parts.first_node): depot.id for row, depot in rows}
    listed = _rows(parts, "vehicles_reload_depot", [number_of(v) for v in instance.vehicles])
    for number, nodes in listed.items():
        if not ids.keys() >= set(nodes):
            raise InputError(
                f"vehicle {number} reloads at a node that is not in DEPOT_SECTION. "
                "Mend VEHICLES_RELOAD_DEPOT_SECTION."
            )
    if len(ids) > 1 and "time_window" in parts.tables:
        hours = parts.tables["time_window"][list(depot_rows), :2].tolist()
        timed = zip(instance.depots, hours, strict=True)
        depots = tuple(replace(depot, opens=a, closes=b) for depot, (a, b) in timed)
        instance = replace(instance, depots=depots)
    return on_vehicles(
        lambda v: {"reload_depots": tuple(dict.fromkeys(map(ids.get, listed[number_of(v)])))}
    )(instance)


def _with_release_times(parts: Parts, instance: Instance) -> Instance:
    nodes = [int(stop.id) + parts.first_node for stop in instance.customers]
    times = _rows(parts, "release_time", nodes, ("release time",))
    stops = zip(instance.customers, nodes, strict=True)
    return replace(instance, customers=tuple(replace(s, ready=times[n][0]) for s, n in stops))


def _rows(
    parts: Parts, name: str, numbers: Sequence[int], columns: tuple[str, ...] = ()
) -> dict[int, list[float]]:
    """For each of `numbers`, what follows it on its line of the section."""
    lines = [line for line in parts.others[name] if line.text != "-1"]
    rows = read_each(lines, partial(Line.values, names=("number", *columns), more=True))
    given = {row[0]: row[1:] for row in rows}
    if missing := [number for number in numbers if number not in given]:
        raise InputError(
            f"{name.upper()}_SECTION has no line for number {missing[0]}. Add one, or fetch the "
            "file again if it was cut short."
        )
    return {number: given[number] for number in numbers}
