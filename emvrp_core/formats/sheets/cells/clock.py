"""One cell as a time of day, with or without a date, or as a range of two."""

import re
import unicodedata
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from emvrp_core.formats.sheets.cells.numbers import looks_like_number
from emvrp_core.formats.sheets.files.grid import Cell, cell_text, quoted
from emvrp_core.formats.sheets.findings import CellError, parses
from emvrp_core.model.units import MINUTES_PER_DAY

_MONTH_NAMES = (
    "jan ene gen|feb fev fév|mar mär mrz maa mrt|apr avr abr|may mai mag mei|jun juin giu|"
    "jul juil lug|aug aoû aou ago|sep set|oct okt out ott|nov|dec dez déc dic"
)
_MONTHS = {name: n for n, names in enumerate(_MONTH_NAMES.split("|"), 1) for name in names.split()}
_MONTH = rf"(?P<name>{'|'.join(_MONTHS)})[^\W\d_]*\.?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?"
_DATES = [
    re.compile(rf"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?{pattern}(?:$|t|,? (?:at )?)")
    for pattern in (
        r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
        r"(?P<either>\d\d?)[-/.](?P<other>\d\d?)[-/.](?P<year>\d{4}|\d\d(?= \d))",
        r"(?P<either>\d\d?)/(?P<other>\d\d?)/(?P<year>\d\d)",
        rf"{_DAY}[- ](?:de )?{_MONTH}[- ](?:de )?(?P<year>\d{{4}}|\d\d(?! ?[aphu]))",
        rf"{_MONTH} {_DAY},? (?P<year>\d{{4}})",
        rf"{_DAY}[- ]?(?:de )?{_MONTH}",
        rf"{_MONTH}[- ]{_DAY}",
        # Alone, 8/10 and 8.10 are more likely a range and a time, so a clock must follow.
        r"(?P<either>\d\d?)[-/.](?P<other>\d\d?)\.?(?=,? \d\d?(?:[:h]\d| ?[ap]m))",
        r"(?P<either>\d\d?)\.(?P<other>\d\d?)\.",
    )
]
NO_YEAR = 4  # stands in where a date names none; a leap year, so that 29 February fits
_SHORT_PARTS = re.compile(r"(?<![\d:])(\d\d?):(\d\d?):(\d\d?)(?![\d:])|(?<=\d):0(?![\d:])")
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
_BETWEEN = re.compile(r"[-–—−~/]|\.\.+| (?:to|until|till|and|bis|à|a|às|tot|hasta|até|alle) ")
_BETWEEN_RANGES = re.compile(
    r"[;&+|\n](?! ?\d+ ?d)|,(?= |\d\d?[:.h]\d\d|\d{1,4} ?h? ?[-–])|/| (?:and|or|und|et|y|e|en) | "
)
_ONLY_END = re.compile(
    r"(?:before|by|until|till|bis|vor|avant|antes de|hasta|até|entro|tot|voor|<=?|[-–]) ?(.+)"
)
_ONLY_START = re.compile(r"(?:after|from|ab|nach|après|desde|dalle|vanaf|na|>=?) ?(.+)|(.+?) ?[-–]")
_HALF_DAYS = dict.fromkeys(("am", "morning"), ("", "12:00")) | dict.fromkeys(
    ("pm", "afternoon"), ("12:00", "")
)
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
    if text in _HALF_DAYS:
        return _HALF_DAYS[text]
    inner = re.sub(r"^(?:from|between|von|de|das|dalle|van|entre) |^[(\[]|[)\]]$", "", text)
    for between in _BETWEEN.finditer(inner):
        start, end = inner[: between.start()].strip(), inner[between.end() :].strip()
        # Of '2024-03-02 08:30', the year is no start, and the rest no date without one.
        cuts_a_date = looks_like_number(start) and (last := parse_moment(end)) and last.days
        if looks_like_time(start) and looks_like_time(end) and not cuts_a_date:
            return _with_half_of_day(start, end), end
    if (only := _ONLY_END.fullmatch(text)) and looks_like_time(only[1]):
        return "", only[1]
    if (only := _ONLY_START.fullmatch(text)) and looks_like_time(only[1] or only[2]):
        return only[1] or only[2], ""
    raise CellError(
        f"{quoted(cell)} is not a range of times. Write it like 08:00-12:00, 'before 12:00' or "
        "'after 08:00', or leave it empty."
    )


def split_ranges(cell: Cell) -> list[tuple[Cell, Cell]]:
    """Each range of '8:00-12:00, 13:30-17:00'."""
    return (
        _ranges(cell)
        if isinstance(cell, str) and len(cell) <= 20 * _LONGEST
        else [split_range(cell)]
    )


@lru_cache(maxsize=16384)
def _ranges(text: str) -> list[tuple[Cell, Cell]]:
    ranges, start = [], 0
    if not parses(split_range, text):
        for between in _BETWEEN_RANGES.finditer(text):
            first = _closed_range(text[start : between.start()])
            # In '8-12 pm' the space ends no range, as no other one follows it.
            if first and re.match(r"[\W_]*(?:\w+ ){0,2}\d", text[between.end() :]):
                more = text[between.end() :]
                if between[0] != " " or re.match(r" *[(\[]?\d[^-–]*[-–]", more):
                    ranges.append(first)
                    start = between.end()
    return [*ranges, split_range(text[start:].strip(" ,;[]") if ranges else text)]


def _closed_range(text: str) -> tuple[Cell, Cell] | None:
    """Two times of day; '2024-03-02' and '02/03' are parts of a date."""
    try:
        ends = split_range(text.strip(" ,;[]"))
    except CellError:
        return None
    moments = [parse_moment(end) for end in ends]
    has_date_alone = parse_moment(text) or any(m and m.minutes is None for m in moments)
    if text.rstrip().endswith(("-", "–", "—")):
        return None
    return None if has_date_alone or not any(mark in text for mark in "-–— ") else ends


def _plain(cell: Cell) -> str:
    return _plain_text(cell if isinstance(cell, str) else cell_text(cell))


@lru_cache(maxsize=16384)
def _plain_text(cell: str) -> str:
    text = " ".join(unicodedata.normalize("NFKC", cell_text(cell)).lower().split())
    text = _SHORT_PARTS.sub(
        lambda m: ":".join(p.zfill(2) for p in m.groups()) if m[1] else ":00", text
    )
    return re.sub(r"\b(12 ?)?(noon|midday)\b", "12:00", text).replace("midnight", "0:00")


@lru_cache(maxsize=16384)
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
            year = parts.get("year", f"{NO_YEAR:04}")
            return date(int(year) + 2000 * (len(year) == 2), month, int(day))
        except ValueError:
            return None

    if "either" in parts:
        return on(parts["either"], int(parts["other"])), on(parts["other"], int(parts["either"]))
    month = _MONTHS[parts["name"]] if "name" in parts else int(parts["month"])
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
