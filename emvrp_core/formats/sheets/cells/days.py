"""One cell as the day that a row belongs to."""

import re
from datetime import date, timedelta

from emvrp_core.formats.sheets.cells.clock import NO_YEAR, parse_moment
from emvrp_core.formats.sheets.cells.spelling import words
from emvrp_core.formats.sheets.files.grid import Cell, cell_text

_WEEKDAY = re.compile(
    r"(mon|tues?|wed(nes)?|thur?s?|fri|sat(ur)?|sun)(day)?|\w+(tag|di|dag)|mittwoch|dimanche|lunes|"
    r"martes|miercoles|jueves|viernes|sabado|sabato|domingo|domenica|segunda|terca|quarta|quinta|"
    r"sexta"
)
_SERIAL_ZERO = date(1899, 12, 30)
_WITHOUT_YEAR = re.compile(r"\d\d?[-/.]\d\d?\.?|(day ?)?\d\d?", re.IGNORECASE)


def day_name(cell: Cell) -> str:
    """The same text for all cells of one day; empty if the cell names none."""
    text = cell_text(cell)
    if (moment := parse_moment(cell)) and moment.days:
        first, second = moment.days
        # 02/03 stays as it is typed, as nothing here tells the day from the month.
        if first and second and first != second:
            return re.sub(r"^\D+", "", text).split()[0].rstrip(",")
        return day_text(first or second or date.min)
    if re.fullmatch(r"[4-6]\d{4}", text):  # a date that lost its format
        return day_text(_SERIAL_ZERO + timedelta(days=int(text)))
    if packed := re.fullmatch(r"(20\d\d)([01]\d)([0-3]\d)", text):
        return "-".join(packed.groups())
    parts = words(text)
    is_weekday = 0 < len(parts) < 4 and _WEEKDAY.fullmatch(parts[0])
    return text.capitalize() if is_weekday or _WITHOUT_YEAR.fullmatch(text) else ""


def day_text(day: date) -> str:
    return f"{day.day} {day:%b}" if day.year <= NO_YEAR + 1 else day.isoformat()
