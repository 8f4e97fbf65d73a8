"""Li and Lim's format: loads that go from one customer to another, within time windows."""

import re

from emvrp_core.formats.benchmark.lines import Line, filled_lines, read_each, whole
from emvrp_core.formats.benchmark.parsed import Node, ParsedBenchmark, VehicleGroup, paired

_NUMBER = r"-?[\d.]+"
_OPENING = re.compile(
    rf"\s*\d+([ \t]+{_NUMBER}){{2}}[ \t\r]*\n\s*0([ \t]+{_NUMBER}){{8}}[ \t\r]*(\n|$)"
)
_COLUMNS = ("number", "x", "y", "demand", "earliest time", "latest time", "service time")
_PARTNERS = ("number of its pickup", "number of its delivery")


def recognises(head: str) -> bool:
    return bool(_OPENING.match(head))


def read(text: str) -> ParsedBenchmark:
    """The speed in the first line is not used in this benchmark: time equals distance."""
    first, *lines = (line for line in filled_lines(text) if line.text not in ("EOF", "-1"))
    count, capacity, _ = first.values(("number of vehicles", "capacity", "speed"))
    (depot, *_), *tasks = read_each(lines, _task)
    fleet = [VehicleGroup(0, capacity, whole(count, "number of vehicles"))]
    return ParsedBenchmark("", [depot], paired(tasks), fleet)


def _task(line: Line) -> tuple[Node, str, str]:
    number, *figures, pickup, delivery = line.values(_COLUMNS + _PARTNERS)
    x, y, demand, earliest, latest, service = figures
    node = Node(f"{number:.15g}", x, y, demand, earliest, latest, service)
    return node, f"{pickup:.15g}" if pickup else "", f"{delivery:.15g}" if delivery else ""
