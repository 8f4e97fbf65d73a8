"""Where the columns lie in a list of legs: from, to, and a distance, a time or both."""

from itertools import islice
from typing import NamedTuple

from emvrp_core.formats.sheets.cells.clock import parse_moment
from emvrp_core.formats.sheets.cells.numbers import looks_like_number
from emvrp_core.formats.sheets.cells.spelling import words
from emvrp_core.formats.sheets.files.grid import Grid, cell_text, is_blank
from emvrp_core.formats.sheets.layout.fields import Kind
from emvrp_core.formats.sheets.layout.headers import named_unit

_HEADER_SEARCH_ROWS = 20
_FROM = "from origin source start orig src von de depart origine desde origen origem da van"
_TO = "to destination target end dest dst nach vers a arrivee hasta destino para destinazione naar"
_VALUES: dict[Kind, tuple[str, str]] = {
    "distances": ("length", "distance dist length entfernung strecke distancia distanza afstand"),
    "durations": (
        "duration",
        "duration time fahrzeit dauer zeit duree temps tiempo tempo reistijd",
    ),
}


class LegList(NamedTuple):
    """`values` holds the index and the unit of the column for each kind; "" is an unnamed kind."""

    body: int
    origin: int
    target: int
    values: dict[str, tuple[int, str]]


def find_leg_list(grid: Grid) -> LegList | None:
    filled = (index for index, row in enumerate(grid.rows) if not is_blank(row))
    tops = list(islice(filled, _HEADER_SEARCH_ROWS))
    for top in tops:
        if len(grid.rows[top]) < 30 and (found := _under(grid, top)):
            return found
    return _without_header(grid, tops)


def _under(grid: Grid, top: int) -> LegList | None:
    headers = [cell_text(cell) for cell in grid.rows[top]]
    origin, target = (
        next(
            (n for n, text in enumerate(headers) if set(words(text)[:1]) & set(names.split())), None
        )
        for names in (_FROM, _TO)
    )
    below = grid.rows[top + 1] if top + 1 < len(grid.rows) else []
    if origin is None or target is None or len(below) <= max(origin, target):
        return None
    others = {n: text for n, text in enumerate(headers) if text and n not in (origin, target)}
    # A window's "from" and "to" hold times, and the corner of a matrix may say "from".
    if parse_moment(below[origin]) or any(words(text) == ("id",) for text in others.values()):
        return None
    if cell_text(below[origin]) in headers[1:] and origin == 0:
        return None
    values: dict[str, tuple[int, str]] = {}
    for index, text in others.items():
        for kind, (measure, names) in _VALUES.items():
            unit = named_unit(text, measure)
            if set(words(text)) & set(names.split()) or (unit and unit != "m"):
                values.setdefault(kind, (index, unit))
                break
    if not values and len(others) == 1:
        values[""] = next(iter(others)), ""
    return LegList(top + 1, origin, target, values) if values else None


def _without_header(grid: Grid, tops: list[int]) -> LegList | None:
    """Three columns in which an origin comes again, as none does down the side of a matrix."""
    rows = [grid.rows[top] for top in tops]
    if any(len(row) != 3 or not looks_like_number(row[2]) for row in rows):
        return None
    repeats = len({cell_text(row[0]) for row in rows}) < len(rows)
    return LegList(0, 0, 1, {"": (2, "")}) if repeats else None
