"""Solomon's format, which Gehring and Homberger use too.

vrplib's reader is not used here: it turns a decimal or a typing slip into another number.
"""

import re

from emvrp_core.formats.benchmark.lines import Line, filled_lines, read_each, whole
from emvrp_core.formats.benchmark.parsed import Node, ParsedBenchmark, VehicleGroup
from emvrp_core.model.errors import InputError

_FLEET_TITLES = re.compile(
    r"^[ \t]*VEHICLES?[ \t\r]*\n\s*NUMBER[\s:\d]+CAPACITY[\s:]+\S", re.I | re.M
)
_TABLE_TITLES = re.compile(r"^[ \t]*CUST\.? ?NO\.? +XCOORD\.? +YCOORD", re.I | re.M)
_COLUMNS = ("number", "x", "y", "demand", "ready time", "due date", "service time")


def recognises(head: str) -> bool:
    return bool(_FLEET_TITLES.search(head) or _TABLE_TITLES.search(head))


def read(text: str) -> ParsedBenchmark:
    lines = list(filled_lines(text))
    titles = next((at for at, line in enumerate(lines) if "XCOORD" in line.text.upper()), None)
    if titles is None:
        raise InputError(
            "the table of customers is missing. It starts with the line 'CUST NO. XCOORD. YCOORD. "
            "DEMAND READY TIME DUE DATE SERVICE TIME'. Add it, or fetch the file again."
        )
    group = _vehicle_group(lines[:titles])
    nodes = read_each([line for line in lines[titles + 1 :] if line.text != "EOF"], _node)
    name = "" if lines[0].text.upper().startswith("VEHICLE") else lines[0].text
    return ParsedBenchmark(name, nodes[:1], nodes[1:], [group])


def _vehicle_group(header: list[Line]) -> VehicleGroup:
    text = "\n".join(line.text for line in header)
    titles = _FLEET_TITLES.search(text)
    if not titles:
        raise InputError(
            "the fleet is missing. Above the customers, add three lines such as 'VEHICLE', "
            "'NUMBER CAPACITY' and '25 200'."
        )
    figures = re.sub(r"(?i)VEHICLES?|NUMBER|CAPACITY|CUSTOMERS?|:", " ", text[titles.start() :])
    line = Line(header[text.count("\n", 0, titles.end())].number, figures)
    count, capacity = line.values(("number of vehicles", "capacity"))
    return VehicleGroup(0, capacity, whole(count, "number of vehicles"))


def _node(line: Line) -> Node:
    number, x, y, demand, earliest, latest, service = line.values(_COLUMNS)
    return Node(f"{number:.15g}", x, y, demand, earliest, latest, service)
