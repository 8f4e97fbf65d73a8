"""Whether the cells of a column look like a field's, which settles vague names."""

from collections.abc import Callable

from emvrp_core.formats.sheets.cells.clock import looks_like_time, parse_moment, split_ranges
from emvrp_core.formats.sheets.cells.days import day_name
from emvrp_core.formats.sheets.cells.degrees import parse_degrees, parse_pair
from emvrp_core.formats.sheets.cells.fuel_names import usual_fuel
from emvrp_core.formats.sheets.cells.numbers import is_money, looks_like_number
from emvrp_core.formats.sheets.cells.skill_names import is_known_skill
from emvrp_core.formats.sheets.cells.spelling import parse_yes_no, split_items, squashed
from emvrp_core.formats.sheets.cells.statuses import means_out
from emvrp_core.formats.sheets.files.grid import Cell, cell_text, is_blank
from emvrp_core.formats.sheets.findings import parses
from emvrp_core.formats.sheets.layout.fields import ROLES, SheetField
from emvrp_core.formats.sheets.layout.table import Table

_ALL = 10**6
_MOST_CELLS: dict[str, Callable[[Cell], bool]] = {
    "text": lambda cell: parse_moment(cell) is None,
    "degrees": lambda cell: parses(parse_degrees, cell),
    "pair": lambda cell: parses(parse_pair, cell),
    "period": lambda cell: parses(split_ranges, cell) or str(cell).startswith("[["),
    "time": looks_like_time,
    "duration": looks_like_time,
    "date": lambda cell: bool(day_name(cell)),
    "fuel": lambda cell: not looks_like_number(cell),
    "breaks": lambda cell: any(map(str.isdigit, cell_text(cell))),
}
_ANY_CELL: dict[str, Callable[[Cell], bool]] = {
    "role": lambda cell: ROLES.get(squashed(cell_text(cell)), "stop") != "stop",
    "status": means_out,
    "skills": lambda cell: any(map(is_known_skill, split_items(cell_text(cell)))),
}


# Words for "from" and "to" that are also other things, so that a bare number is no sign.
_SHORT_WORDS = {"stops": ("a", "de", "das", "alle", "deliverto"), "vehicles": ("van", "alle")}
_PARTNERS = {"alle": "dalle", "a": "de", "de": "a", "das": "ate", "van": "tot"}
_LONGEST_SURE_DURATION = 4 * 60


def fits(table: Table, index: int, field: SheetField, header: str = "") -> bool:
    if field.measure in _ANY_CELL:
        return any(map(_ANY_CELL[field.measure], dict.fromkeys(table.sample(index, _ALL))))
    cells = table.sample(index)
    if field.measure == "yes_no":
        return is_yes_no(cells)
    if field.measure == "stop":
        return _names_other_rows(table, index, header)
    if field.measure == "fuel" and squashed(header) != "fuel":
        return any(usual_fuel(cell_text(cell)) for cell in cells)
    if field.name == "closed" and is_yes_no(cells):
        return "lunch" in squashed(header)
    if field.measure == "time" and squashed(header) in _SHORT_WORDS.get(table.kind, ()):
        headers = {squashed(column.header) for column in table.columns}
        return any(map(_time_of_day, cells)) or _PARTNERS.get(squashed(header)) in headers
    if field.name == "reload_depots":
        return is_yes_no(cells) or not all(map(looks_like_number, cells))
    if field.name == "postcode":
        return table.kind != "vehicles"  # there, "Cap" is the capacity
    check = _MOST_CELLS.get(field.measure, looks_like_number)
    return 2 * sum(map(check, cells)) >= max(len(cells), 1)


def is_yes_no(cells: list[Cell]) -> bool:
    """One slip among many answers is an error in a cell, not another kind of column."""
    return bool(cells) and 4 * sum(parses(parse_yes_no, cell) for cell in cells) >= 3 * len(cells)


def are_times_of_day(cells: list[Cell]) -> bool:
    """Under "Break time", 12:00 is when, and 0:30 how long."""
    return bool(cells) and all(_time_of_day(cell) >= _LONGEST_SURE_DURATION for cell in cells)


def _time_of_day(cell: Cell) -> float:
    moment = parse_moment(cell)
    return (moment.minutes or 0) if moment else 0


def holds_money(cells: list[Cell]) -> bool:
    return 2 * sum(map(is_money, cells)) > len(cells)


def _names_other_rows(table: Table, index: int, header: str) -> bool:
    """A drop leaves the cell empty, whereas "Deliver to" in every row is a name or a time."""
    rows = [row for row in table.grid.rows[table.body :] if not is_blank(row)]
    own = [cell_text(row[index]).casefold() if index < len(row) else "" for row in rows]
    texts = {text for text in own if text not in ("", "0", "-")}
    if not texts or any(map(parse_moment, table.sample(index))):
        return False
    if header == "deliver_to" or 2 * sum(text in texts for text in own) <= len(own):
        return True
    for other in range(
        0 if squashed(header).endswith(("id", "stop")) else min(4, max(map(len, rows)))
    ):
        cells = (cell_text(row[other]).casefold() if other < len(row) else "" for row in rows)
        ids = {id for id, text in zip(cells, own, strict=True) if id != text}
        if 2 * len(texts & ids) >= len(texts):
            return True
    return False
