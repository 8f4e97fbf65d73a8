"""One cell as a time of day, with or without a date, or as a range of two."""

import re
import unicodedata
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from emvrp_core.formats.sheets.cells.numbers import looks_like_number
from emvrp_core.formats.sheets.files.grid import Cell, cell_text, quoted
from emvrp_core.formats.sheets.findings import CellError
from emvrp_core.model.units import MINUTES_PER_DAY

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?P<name>{'|'.join(_MONTHS)})[a-z]*\.?"
_DATES = [
    re.compile(rf"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?{pattern}(?:$|t|,? (?:at )?)")
    for pattern in (
        r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
        r"(?P<either>\d\d?)[-/.](?P<other>\d\d?)[-/.](?P<year>\d{4}|\d\d(?= \d))",
        rf"(?P<day>\d\d?)\.?[- ]{_MONTH}[- ](?P<year>\d{{4}}|\d\d)",
        rf"{_MONTH} (?P<day>\d\d?),? (?P<year>\d{{4}})",
    )
]
_CLOCK = re.compile(
    r"(?P<hour>\d{1,4})(?:(?P<mark>[:.hu])(?P<minute>[0-5]\d)(?:[:.](?P<second>[0-5]\d(?:\.\d+)?))?)?"
    r" ?(?:(?P<half>[ap])\.?(?: ?m\.?)?|(?P<word>uhr|uur)|h|hrs)?"
    r" ?(?:\(?\+(?P<days>\d{1,4}) ?d(?:ays?)?\)?|(?P<zone>z|utc|[-+]\d\d(?::?\d\d)?))?"
)
_SPELLED_OUT = re.compile(  # 1 h 30 min, and PT1H30M as ods files keep times
    r"(?:pt)?(?:(\d+) ?h(?:ours?|rs?)? ?)?(?:(\d+) ?m(?:in(?:ute)?s?)? ?)?"
    r"(?:(\d+(?:\.\d+)?) ?s(?:ecs?)?)?"
)
_ONE_NUMBER = re.compile(r"[\d.]+ ?[a-z]+")
_BETWEEN = re.compile(r"[-–—−~/]|\.\.+| (?:to|until|till|and|bis|à|tot) ")
_ONLY_END = re.compile(r"(?:before|by|until|till|bis|<=?|[-–]) ?(.+)")
_ONLY_START = re.compile(r"(?:after|from|ab|>=?) ?(.+)|(.+?) ?[-–]")
_ANY_TIME = {"", "-", "–", "—", "any", "anytime", "any time", "all day", "none", "24/7"}
# Spreadsheets keep a bare time as a date in the first days of their calendar.
_DAY_ZERO = {1899: date(1899, 12, 31), 1900: date(1899, 12, 31), 1904: date(1904, 1, 1)}
_LONGEST = 100


class Moment(NamedTuple):
    """`minutes` is None for a date alone. `days` is the date read day first, and month first."""

    minutes: float | None
    days: tuple[date | None, date | None] | None = None
    zone: str = ""


def means_any_time(cell: Cell) -> bool:
    return _plain(cell) in _ANY_TIME


def parse_moment(cell: Cell) -> Moment | None:
    """None for anything else, a bare number included: its unit depends on the whole column."""
    if isinstance(cell, timedelta):
        return Moment(_whole(cell.total_seconds() / 60))
    if isinstance(cell, time | datetime):
        seconds = cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6
        day = cell.date() if isinstance(cell, datetime) else None
        return _dated(_whole(seconds / 60), (day, day)) if day else Moment(_whole(seconds / 60))
    if isinstance(cell, date):
        return _dated(None, (cell, cell))
    if isinstance(cell, str) and len(cell) <= _LONGEST:
        return _text_moment(_plain(cell))
    return None


def looks_like_time(cell: Cell) -> bool:
    return parse_moment(cell) is not None or looks_like_number(cell)


def split_range(cell: Cell) -> tuple[Cell, Cell]:
    """The two ends of '8:00-12:00'; one is empty for 'before 12:00' and 'after 8:00'."""
    text = _plain(cell) if isinstance(cell, str) and len(cell) <= _LONGEST else ""
    inner = re.sub(r"^(?:from|between|von) |^[(\[]|[)\]]$", "", text)
    for between in _BETWEEN.finditer(inner):
        start, end = inner[: between.start()].strip(), inner[between.end() :].strip()
        if looks_like_time(start) and looks_like_time(end):
            return _with_half_of_day(start, end), end
    if (only := _ONLY_END.fullmatch(text)) and looks_like_time(only[1]):
        return "", only[1]
    if (only := _ONLY_START.fullmatch(text)) and looks_like_time(only[1] or only[2]):
        return only[1] or only[2], ""
    if len(re.findall(r"\d ?[-–] ?\d\d?[:.]\d\d", text)) > 1:
        raise CellError(f"{quoted(cell)} holds several ranges, and only one applies. Keep one.")
    raise CellError(
        f"{quoted(cell)} is not a range of times. Write it like 08:00-12:00, 'before 12:00' or "
        "'after 08:00', or leave it empty."
    )


def _plain(cell: Cell) -> str:
    text = " ".join(unicodedata.normalize("NFKC", cell_text(cell)).lower().split())
    return re.sub(r"\b(12 ?)?(noon|midday)\b", "12:00", text).replace("midnight", "0:00")


def _text_moment(text: str) -> Moment | None:
    days = None
    for pattern in _DATES:
        if found := pattern.match(text):
            days, text = _readings(found.groupdict()), text[found.end() :]
            if not any(days):
                return None
            if not text:
                return _dated(None, days)
            break
    clock = _CLOCK.fullmatch(text)
    if clock and (days or not clock["zone"]) and (minutes := _minutes(clock, days)) is not None:
        return _dated(minutes, days, clock["zone"] or "") if days else Moment(minutes)
    spelled = _SPELLED_OUT.fullmatch(text)
    if spelled and any(spelled.groups()) and not days and not _ONE_NUMBER.fullmatch(text):
        hours, whole_minutes, seconds = (float(part or 0) for part in spelled.groups())
        return Moment(_whole(hours * 60 + whole_minutes + seconds / 60))
    return None


def _minutes(clock: re.Match[str], dated: object) -> float | None:
    hour = int(clock["hour"])
    is_number = clock["mark"] in (None, ".") and not clock["second"]
    if is_number and not (clock["half"] or clock["word"] or (dated and clock["mark"])):
        return None
    if clock["half"]:
        if hour > (23 if clock["half"] == "p" else 12):
            return None
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    seconds = hour * 3600 + int(clock["minute"] or 0) * 60 + float(clock["second"] or 0)
    return _whole(seconds / 60 + int(clock["days"] or 0) * MINUTES_PER_DAY)


def _readings(parts: dict[str, str]) -> tuple[date | None, date | None]:
    def on(day: str, month: int) -> date | None:
        try:
            return date(int(parts["year"]) + 2000 * (len(parts["year"]) == 2), month, int(day))
        except ValueError:
            return None

    if "either" in parts:
        return on(parts["either"], int(parts["other"])), on(parts["other"], int(parts["either"]))
    month = _MONTHS.index(parts["name"]) + 1 if "name" in parts else int(parts["month"])
    return on(parts["day"], month), on(parts["day"], month)


def _dated(minutes: float | None, days: tuple[date | None, date | None], zone: str = "") -> Moment:
    day = min(filter(None, days))
    if zero := _DAY_ZERO.get(day.year):
        return Moment((minutes or 0) + max(0, (day - zero).days) * MINUTES_PER_DAY)
    return Moment(minutes, days, zone)


def _with_half_of_day(start: str, end: str) -> str:
    """In '1-3 pm' and '11-2 pm', the start takes the half of the day that makes it the shorter."""
    if not re.search(r"\d ?[ap]\.? ?m?\.?$", end) or not re.fullmatch(r"\d\d?([:.]\d\d)?", start):
        return start
    last = parse_moment(end)
    lengths = {
        text: ((last.minutes or 0) - (first.minutes or 0) - 1) % MINUTES_PER_DAY
        for text in (f"{start} am", f"{start} pm")
        if last and (first := parse_moment(text))
    }
    return min(lengths, key=lengths.__getitem__, default=start)


def _whole(minutes: float) -> float:
    """Spreadsheets keep times as fractions of a day, so 08:30 may arrive as 08:29:59.999."""
    seconds = minutes * 60
    return round(seconds) / 60 if abs(seconds - round(seconds)) < 0.01 else minutes
