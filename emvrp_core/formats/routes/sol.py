"""Solutions of benchmarks: lines such as 'Route #1: 21 31 19'."""

import re

from vrplib.parse import parse_solution

from emvrp_core.formats.benchmark.lines import Line, filled_lines, read_each
from emvrp_core.formats.routes.findings import RouteFindings
from emvrp_core.formats.routes.outline import ListedStep, Outline
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Instance
from emvrp_core.model.plan import Reload

_ROUTE = re.compile(r"^[ \t]*Route[ \t#]*(\d{1,9})[ \t]*:(.*)", re.IGNORECASE | re.MULTILINE)
_MEANT_AS_ROUTE = re.compile(r"Route[\s#]*\d", re.IGNORECASE)


def recognises(text: str) -> bool:
    return bool(_ROUTE.search(text[:4096]))


def sol_outlines(
    instance: Instance, text: str, source: str, findings: RouteFindings
) -> list[Outline]:
    """Route k is driven by vehicle k, which returns to its own depot, as in the benchmarks."""
    lines = [line for line in filled_lines(text) if _MEANT_AS_ROUTE.match(line.text)]
    try:
        numbers, tidy = zip(*read_each(lines, _tidied), strict=True)
    except InputError as error:
        raise InputError(*(f"{source}, {problem}" for problem in error.problems)) from None
    visits: list[list[int]] = parse_solution("\n".join(tidy))["routes"]
    ids = _stop_ids(instance, visits, findings)
    routes, first = [], 0 if 0 in numbers else 1
    for number, stops in zip(numbers, visits, strict=True):
        vehicle = _vehicle(instance, number - first)
        known = instance.vehicle(vehicle) if vehicle in instance.vehicle_index else None
        home = known.end_depot or known.depot if known and not known.open_end else None
        steps = _steps(instance, stops, ids, may_reload=bool(known and known.reload_depots))
        routes.append(Outline(vehicle, steps, home))
    return routes


def _tidied(line: Line) -> tuple[int, str]:
    route = _ROUTE.match(line.text)
    words = route[2].replace(",", " ").split() if route else []
    if not route or not all(re.fullmatch("[0-9]{1,9}", word) for word in words):
        raise line.problem(
            f"'{line.text[:60]}' is not a list of stop numbers. Write it as 'Route #1: 21 31 19'."
        )
    return int(route[1]), f"Route: {' '.join(words)}"


def _stop_ids(
    instance: Instance, visits: list[list[int]], findings: RouteFindings
) -> dict[int, str]:
    """The numbers are the stops' ids, unless they fit the rows of the places better."""
    numbers = {number for stops in visits for number in stops}
    by_id = {number: str(number) for number in numbers if str(number) in instance.customer_index}
    by_row = {row: id for id, row in instance.customer_index.items() if row in numbers}
    if len(by_id) >= len(by_row) or len(by_row) < len(instance.customers):
        return by_id
    findings.notes.append("its numbers are read as positions, counting from 0 at the first depot.")
    return by_row


def _steps(
    instance: Instance, numbers: list[int], ids: dict[int, str], may_reload: bool
) -> list[ListedStep]:
    """A depot's number adds nothing at either end, and is a reload between stops."""
    steps: list[ListedStep] = []
    for at, number in enumerate(numbers):
        is_depot = number not in ids and number < len(instance.depots)
        if is_depot and at in (0, len(numbers) - 1):
            continue
        reloads = is_depot and may_reload
        steps.append(
            Reload(instance.depots[number].id) if reloads else ids.get(number, str(number))
        )
    return steps


def _vehicle(instance: Instance, position: int) -> str:
    if (usual := f"T{position + 1}") in instance.vehicle_index:
        return usual
    return instance.vehicles[position].id if position < len(instance.vehicles) else usual
