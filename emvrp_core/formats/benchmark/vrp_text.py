"""The parts of a VRPLIB file.

vrplib parses it, after it has been checked and tidied here: that library names no line in its
errors, ignores node numbers, wants the keywords first, and knows two of nine matrix layouts.
"""

import math
import re
from dataclasses import dataclass
from functools import partial
from typing import Any

from vrplib.parse import parse_vrplib

from emvrp_core.formats.benchmark.lines import Line, filled_lines, read_each
from emvrp_core.model.errors import InputError

NODE_SECTIONS = {
    "node_coord": ("x", "y"),
    "display_data": ("x", "y"),
    "demand": ("demand",),
    "linehaul": ("delivery",),
    "backhaul": ("pickup",),
    "time_window": ("earliest time", "latest time"),
    "service_time": ("service time",),
    "pickup_and_delivery": ("demand", "earliest", "latest", "service time", "pickup", "delivery"),
}
VEHICLE_SECTIONS = {"capacity": ("capacity",), "vehicles_depot": ("depot",)}

_TITLE = re.compile(r"(\w+)_SECTION\b[\s:]*(.*)", re.IGNORECASE)
_KEYWORD = re.compile(r"([A-Za-z]\w*)\s*:\s*(.*)")


@dataclass
class Parts:
    """`tables` have a row for each node or vehicle, in order of their numbers; `others` are raw."""

    keywords: dict[str, str]
    tables: dict[str, Any]
    first_node: int
    others: dict[str, list[Line]]

    def number(self, key: str) -> float | None:
        if key not in self.keywords:
            return None
        try:
            if math.isfinite(value := float(self.keywords[key])):
                return value
        except ValueError:
            pass
        raise InputError(f"{key.upper()} is '{self.keywords[key][:40]}'. Write one number there.")


def vrp_parts(text: str) -> Parts:
    keywords, sections = _grouped(text)
    tidy, firsts = [], []
    for name, columns in (NODE_SECTIONS | VEHICLE_SECTIONS).items():
        if name in sections and not _is_node_list(name, sections[name]):
            rows = _ordered(name, columns, sections.pop(name))
            tidy += [f"{name}_SECTION", *(" ".join(map(repr, row)) for row in rows)]
            firsts += [int(rows[0][0])] if name in NODE_SECTIONS else []
    parsed: dict[str, Any] = parse_vrplib("\n".join(tidy), compute_edge_weights=False)
    tables = {name: table.reshape(len(table), -1) for name, table in parsed.items()}
    return Parts(keywords, tables, min(firsts, default=1), sections)


def _grouped(text: str) -> tuple[dict[str, str], dict[str, list[Line]]]:
    keywords: dict[str, str] = {}
    sections: dict[str, list[Line]] = {}
    rows: list[Line] | None = None
    for line in filled_lines(text):
        if line.text.upper() == "EOF":
            break
        starts_with_word = line.text[0].isalpha()
        if starts_with_word and (title := _TITLE.match(line.text)):
            rows = sections.setdefault(title[1].lower(), [])
            rows += [Line(line.number, title[2])] if title[2] else []
        elif starts_with_word and (keyword := _KEYWORD.match(line.text)):
            key, value, rows = keyword[1].lower(), keyword[2].strip('" '), None
            if key != "comment" and keywords.get(key, value) != value:
                raise line.problem(f"{key.upper()} is given twice, with two values. Remove one.")
            keywords[key] = (
                f"{keywords.get(key, '')} {value}".strip() if key == "comment" else value
            )
        elif rows is None:
            raise line.problem(
                f"'{line.text[:40]}' is neither 'KEYWORD : value' nor part of a section. "
                "Mend or remove the line."
            )
        else:
            rows.append(line)
    return keywords, sections


def _is_node_list(name: str, lines: list[Line]) -> bool:
    """In LKH's dialect, BACKHAUL_SECTION only lists nodes, up to a -1."""
    return name == "backhaul" and bool(lines) and lines[-1].text.split()[-1] == "-1"


def _ordered(name: str, columns: tuple[str, ...], lines: list[Line]) -> list[list[float]]:
    title = f"{name.upper()}_SECTION"
    lines = [line for line in lines if line.text != "-1"]
    if not lines:
        raise InputError(f"{title} is empty. Fetch the file again if it was cut short.")
    rows = read_each(lines, partial(Line.values, names=("number", *columns), more=True))
    ordered = sorted(zip(rows, lines, strict=True))
    for expected, (row, line) in enumerate(ordered, 0 if ordered[0][0][0] == 0 else 1):
        if row[0] != expected:
            raise line.problem(
                f"{title} has number {row[0]:g} where {expected} is due. Give each number one line."
            )
        if len(row) != len(rows[0]):
            raise line.problem(
                f"there are {len(row)} numbers, but the first line of {title} has {len(rows[0])}. "
                "Make them alike."
            )
    return [row for row, _ in ordered]
