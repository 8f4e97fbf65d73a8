"""Cordeau's format: one or many depots, with or without time windows."""

import re
from functools import partial

from emvrp_core.formats.benchmark.file_rules import (
    FileRule,
    number_of,
    on_vehicles,
    with_allowed_vehicles,
)
from emvrp_core.formats.benchmark.lines import Line, filled_lines, listed, read_each, whole
from emvrp_core.formats.benchmark.parsed import Node, ParsedBenchmark, VehicleGroup
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Instance, Vehicle

_OPENING = re.compile(r"\s*[0-7]([ \t]+\d+){3}[ \t]*\n\s*[\d.]+[ \t]+[\d.]+[ \t]*(\n|$)")
_FIRST_LINE = ("type", "number of vehicles", "number of customers", "number of depots")
_COLUMNS = ("number", "x", "y", "service time", "demand")
_VISIT_COLUMNS = ("frequency", "number of combinations")
# The type is one of these, plus _WITH_WINDOWS if there are time windows.
_PERIODIC, _MULTI_DEPOT, _SITE_DEPENDENT, _WITH_WINDOWS = 1, 2, 3, 4


def recognises(head: str) -> bool:
    return bool(_OPENING.match(head))


def read(text: str) -> ParsedBenchmark:
    first, *lines = (line for line in filled_lines(text) if line.text != "EOF")
    kind, *counts = first.values(_FIRST_LINE)
    vehicles, customers, groups = map(whole, counts, _FIRST_LINE[1:])
    windows, family = divmod(kind, _WITH_WINDOWS)
    if family == _PERIODIC:
        raise first.problem(
            f"type {kind:g} is a periodic problem, over several days, and emvrp plans one day. "
            "Use a multi-depot file (type 2 or 6)."
        )
    many_depots = family == _MULTI_DEPOT
    expected = groups + customers + (groups if many_depots else 1)
    if len(lines) != expected:
        raise InputError(
            f"its first line calls for {expected:,} more lines, for {customers:,} customers and "
            f"their depots and vehicles, but there are {len(lines):,}. Mend that line, or fetch "
            "the file again if it was cut short."
        )
    limits = read_each(lines[:groups], lambda line: line.values(("route duration", "capacity")))
    nodes = read_each(lines[groups:], partial(_node, windows=bool(windows)))
    depots, stops = (
        (nodes[customers:], nodes[:customers]) if many_depots else (nodes[:1], nodes[1:])
    )
    fleet = [
        VehicleGroup(n if many_depots else 0, limit[1], vehicles) for n, limit in enumerate(limits)
    ]
    rules = []

    def group_of(vehicle: Vehicle) -> int:
        return (number_of(vehicle) - 1) // vehicles

    def with_sites(instance: Instance) -> Instance:
        kinds = dict(read_each(lines[groups + 1 :], partial(_admitted_kinds, kinds=groups)))
        allowed = {
            id: [number_of(v) for v in instance.vehicles if group_of(v) in admitted]
            for id, admitted in kinds.items()
        }
        return with_allowed_vehicles(instance, allowed)

    if durations := [duration for duration, _ in limits if duration]:
        limit = on_vehicles(lambda vehicle: {"max_duration": limits[group_of(vehicle)][0] or None})
        rules.append(FileRule(f"the limit on a route's duration ({listed(durations)})", limit))
    if family == _SITE_DEPENDENT:
        rules.append(FileRule("the rule on which kinds of vehicle may visit a stop", with_sites))
    return ParsedBenchmark("", depots, stops, fleet, rules=rules)


def _admitted_kinds(line: Line, kinds: int) -> tuple[str, set[int]]:
    """Each combination is a string of bits, of which the leftmost is the first kind of vehicle."""
    values = line.values(_COLUMNS + _VISIT_COLUMNS, more=True)
    codes = [int(code) for code in values[7 : 7 + int(values[6])]]
    admitted = {kind for kind in range(kinds) for code in codes if code >> (kinds - 1 - kind) & 1}
    return f"{values[0]:.15g}", admitted


def _node(line: Line, windows: bool) -> Node:
    values = line.values(_COLUMNS + (_VISIT_COLUMNS if windows else ()), more=True)
    number, x, y, service, demand = values[:5]
    node = Node(f"{number:.15g}", x, y, demand, service=service)
    if not windows:
        return node
    if len(values) != 9 + values[6]:
        raise line.problem(
            f"expected {9 + values[6]:g} numbers, the last two being the time window, but found "
            f"{len(values)}. Mend the line."
        )
    return node._replace(earliest=values[-2], latest=values[-1])
