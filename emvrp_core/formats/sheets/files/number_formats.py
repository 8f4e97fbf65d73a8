"""What a cell's number format adds to its value: a unit, a currency, a scale or leading zeros.

The grammar is that of ECMA-376, part 1, 18.8.31, which xls files share.
"""

import operator
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from emvrp_core.formats.sheets.files.grid import Cell, Measured

_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"?|\\(?P<escaped>.)|(?P<filler>[_*].)|\[(?P<bracket>[^\]]*)\]?'
    r"|(?P<digits>(?i:general)|[#0?.,]*[#0?][#0?.,]*(?:[eE][-+][#0]+)?)|(?P<plain>[^\W\d_]+|.)",
    re.DOTALL,
)
_CONDITION = re.compile(r"(<=|>=|<>|<|>|=) ?(-?\d+(?:\.\d+)?)")
_COMPARE = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_DATE_CODE = re.compile(r"[ymdhs]+|am|pm", re.IGNORECASE)


class _Section(NamedTuple):
    condition: tuple[str, float] | None = None
    unit: str = ""
    thousands: int = 0  # each comma after the digits shows the number 1,000 times smaller
    padding: int = 0


def changes_meaning(code: str) -> bool:
    return any(section.unit or section.padding for section in _sections(code))


def as_shown(cell: Cell, code: str) -> Cell:
    if isinstance(cell, bool) or not isinstance(cell, int | float):
        return cell
    section = _section_for(cell, _sections(code))
    if section.unit:
        measured = Measured(cell / 1000**section.thousands)
        measured.unit = section.unit
        return measured
    if section.padding and float(cell).is_integer():
        return f"{int(cell):0{section.padding}}"
    return cell


def _section_for(value: float, sections: tuple[_Section, ...]) -> _Section:
    if not any(section.condition for section in sections):
        return sections[0]  # those for negative numbers and zero show the same unit, or a dash
    for section in sections:
        if not section.condition or _COMPARE[section.condition[0]](value, section.condition[1]):
            return section
    return _Section()


@lru_cache(maxsize=1024)
def _sections(code: str) -> tuple[_Section, ...]:
    tokens: list[list[re.Match[str]]] = [[]]
    for token in _TOKEN.finditer(code[:255]):
        if token["plain"] == ";":
            tokens.append([])
        else:
            tokens[-1].append(token)
    return tuple(map(_section, tokens[:3]))


def _section(tokens: list[re.Match[str]]) -> _Section:
    condition, digits, before, after = None, "", "", ""
    for token in tokens:
        text = token["quoted"] or token["escaped"] or token["plain"] or ""
        if token["digits"]:
            digits += token["digits"]
        elif found := _CONDITION.fullmatch(token["bracket"] or ""):
            condition = found[1], float(found[2])
        elif (token["bracket"] or "").startswith("$"):
            text = token["bracket"][1:].partition("-")[0]
        elif _DATE_CODE.fullmatch(token["plain"] or token["bracket"] or ""):
            return _Section(condition)
        before, after = (before, after + text) if digits else (before + text, after)
    unit = _unit(before, after) if digits else ""
    padded = re.fullmatch("00+", digits) and not (before + after).strip()
    thousands = len(digits) - len(digits.rstrip(","))
    return _Section(condition, unit, min(thousands, 4), len(digits) if padded else 0)


def _unit(before: str, after: str) -> str:
    """In front stands a unit like "kg " or a currency, but also a label like "No. "."""
    if sign := next((c for c in before + after if unicodedata.category(c) == "Sc"), ""):
        return sign
    start = re.fullmatch(r" *([a-z]{1,3}|[A-Z]{3}) +", before)
    return re.sub(r"[\W_]", "", after) or (start[1] if start else "")
