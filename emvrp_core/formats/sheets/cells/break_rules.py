"""Breaks in one cell: '30', '12:00-12:30', '30 min in 11:30-13:30; 45 min after 4.5 h driving'."""

import re
from typing import NamedTuple

from emvrp_core.formats.sheets.cells.durations import parse_duration, parse_period
from emvrp_core.formats.sheets.cells.spelling import parse_yes_no, squashed
from emvrp_core.formats.sheets.files.grid import Cell, cell_text, quoted
from emvrp_core.formats.sheets.findings import CellError, parses
from emvrp_core.model.parts import EU_BREAK

REMEDY = "Enter its minutes, or the whole rule: '30 min in 11:30-13:30', '45 min after 4.5 h'."
_IN_A_WINDOW = re.compile(r"(.+?)(?: (?:in|between|from|at|zwischen|entre) |[,@] | ?\()(.+?)\)?")
_AFTER_DRIVING = re.compile(
    r"(.+?) (?:after|every|nach|apres|après|cada|dopo|na) (.+?)(?: (?:of )?driving)?"
)
# Up to these, a bare number is hours: nobody drives 4.5 minutes, or rests for half of one.
_LONGEST_DRIVE_HOURS, _LONGEST_BREAK_HOURS = 12, 1.5


class WrittenBreak(NamedTuple):
    """With neither a window nor a time of driving, the cell gave only a length."""

    duration: float
    window: tuple[float, float] | None = None
    after_driving: float | None = None


def parse_breaks(cell: Cell, mark: str, unit: str, on_clock: bool) -> list[WrittenBreak]:
    if parses(parse_yes_no, cell) and not parse_yes_no(cell):
        return []
    parts = [part.strip() for part in re.split("[;\n]", cell)] if isinstance(cell, str) else [cell]
    try:
        return [_one(part, mark, unit, on_clock) for part in parts if cell_text(part)]
    except CellError:
        raise CellError(f"{quoted(cell)} is not a break. {REMEDY}") from None


def parse_driving(cell: Cell, mark: str, unit: str, on_clock: bool) -> float:
    minutes = parse_duration(cell, mark, unit, REMEDY)
    is_bare = on_clock and not unit and re.fullmatch(r"[\d.,]+", cell_text(cell))
    return minutes * 60 if is_bare and minutes <= _LONGEST_DRIVE_HOURS else minutes


def _one(cell: Cell, mark: str, unit: str, on_clock: bool) -> WrittenBreak:
    text = cell_text(cell)[:200].lower() if isinstance(cell, str) else ""
    if squashed(text) in ("eu", "eurule", "eubreak"):
        return WrittenBreak(EU_BREAK.duration, after_driving=EU_BREAK.after_driving)
    if parts := _AFTER_DRIVING.fullmatch(text):
        driving = parse_driving(parts[2], ".", "", on_clock)
        return WrittenBreak(parse_duration(parts[1], mark, unit, ""), after_driving=driving)
    if parts := _IN_A_WINDOW.fullmatch(text):
        has_one_time = not re.search(r"\d.*(-|–| and | to | und | bis ).*\d", parts[2])
        window = parse_period(f"{parts[2]}-{parts[2]}" if has_one_time else parts[2], on_clock)
        return WrittenBreak(parse_duration(parts[1], mark, unit, ""), window)
    if re.search(r"\d.*(-|–| to ).*\d", text):
        start, end = parse_period(text, on_clock)
        return WrittenBreak(end - start, (start, start))
    minutes = parse_duration(cell, mark, unit, "")
    is_bare = on_clock and not unit and re.fullmatch(r"[\d.,]+", cell_text(cell))
    return WrittenBreak(minutes * 60 if is_bare and minutes <= _LONGEST_BREAK_HOURS else minutes)
