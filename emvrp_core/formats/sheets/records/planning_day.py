"""From written periods to minutes after the planning day's midnight."""

import re
from calendar import isleap
from collections.abc import Sequence
from datetime import date
from statistics import median_low
from typing import NamedTuple

from emvrp_core.formats.sheets.cells.clock import NO_YEAR
from emvrp_core.formats.sheets.files.grid import cell_text, quoted
from emvrp_core.formats.sheets.findings import rows_text
from emvrp_core.formats.sheets.records.periods import Periods, Written
from emvrp_core.formats.sheets.records.reader import Reader
from emvrp_core.model.units import MINUTES_PER_DAY, clock_text

_FARTHEST_DAYS = 14
_NOON, _EVENING = 12 * 60, 18 * 60
_LAST_ORDERS = 3 * 60  # a day that starts in the morning hardly ends later in the night
_SHORT, _LONGEST_PAUSE = ("break", "closed"), 16 * 60  # 13:00-11:00 is a slip, not a night
_SHORT_HOUR = re.compile(r"[1-9]([:.]\d\d)?")
_PM = re.compile(r"\d ?p", re.IGNORECASE)


class Span(NamedTuple):
    """A period in minutes. `field` is a column that it stands in, and `key` that one's number."""

    start: float | None
    end: float | None
    field: str
    key: str = ""


Spans = dict[str, dict[int, list[Span]]]  # by the kind of period, then by row


class Timetable:
    """The periods of one table, and the days that they name."""

    def __init__(self, reader: Reader, periods: Periods) -> None:
        self.reader, self.periods = reader, periods
        self.written = [(slot.row, end) for slot, ends in periods.items() for end in ends if end]
        self.dated = [(row, end) for row, end in self.written if end.moment.days]
        named = [day for _, end in self.dated for day in end.moment.days or () if day]
        self.near = max(named, key=lambda day: day.year, default=date.min)
        # 02/03 and 03/03 are a day apart if the day comes first, and a month apart if not.
        self.order = min((0, 1), key=self._disorder)
        self.days = self._checked_days()

    @property
    def on_clock(self) -> bool:
        return any(end.on_clock for _, end in self.written)

    def minutes(self, first_day: date | None) -> Spans:
        overnight: list[int] = []
        whole_days = all(end.moment.minutes is None for _, end in self.written)
        result: Spans = {}
        for (row, group, key, _), (start, end) in sorted(self.periods.items()):
            opens = self._minutes(start, end, first_day) if start else None
            closes = self._minutes(end, start, first_day) if end else None
            if closes is not None and whole_days:
                closes += MINUTES_PER_DAY
            if start and end and opens is not None and closes is not None and closes < opens:
                closes = self._next_day(row, start, end, opens, closes, group in _SHORT)
                if closes is None:
                    continue
                overnight.append(self.reader.numbers[row])
            if written := end or start:
                span = Span(opens, closes, written.field, key)
                result.setdefault(group, {}).setdefault(row, []).append(span)
        if overnight:
            self.reader.note(f"the end is read as after midnight in {rows_text(overnight)}.")
        return result

    def _day(self, end: Written | None, order: int | None = None) -> date | None:
        day = (
            end.moment.days[self.order if order is None else order]
            if end and end.moment.days
            else None
        )
        return _nearest(day, self.near) if day and day.year == NO_YEAR else day

    def _minutes(self, end: Written, other: Written | None, first_day: date | None) -> float:
        day = self._day(end) or self._day(other)
        days = (day - first_day).days if day and first_day else 0
        return days * MINUTES_PER_DAY + (end.moment.minutes or 0)

    def _next_day(
        self, row: int, start: Written, end: Written, opens: float, closes: float, is_short: bool
    ) -> float | None:
        before = f"{quoted(end.cell)} is before the start, {quoted(start.cell)}."
        one_day = opens // MINUTES_PER_DAY == closes // MINUTES_PER_DAY
        context = self.reader.context
        in_the_evening = context.geographic and not context.exact and opens >= _EVENING
        too_long = is_short and closes + MINUTES_PER_DAY - opens > _LONGEST_PAUSE
        if too_long or not (one_day and ((start.on_clock and end.on_clock) or in_the_evening)):
            self.reader.problem(row, end.field, f"{before} Correct one of them.")
            return None
        clock = closes % MINUTES_PER_DAY
        if _could_be_afternoon(start, end, opens % MINUTES_PER_DAY, clock):
            remedy = f"Write {clock_text(clock + _NOON)}, or {clock_text(clock)} +1d for the night."
            self.reader.problem(row, end.field, f"{before} {remedy}")
            return None
        if opens % MINUTES_PER_DAY <= _NOON and clock > _LAST_ORDERS:
            remedy = f"Correct one of them, or write {clock_text(clock)} +1d for the next morning."
            self.reader.problem(row, end.field, f"{before} {remedy}")
            return None
        return closes + MINUTES_PER_DAY

    def _disorder(self, order: int) -> tuple[int, int]:
        days = [self._day(end, order) for _, end in self.dated]
        valid = [day.toordinal() for day in days if day]
        return len(days) - len(valid), max(valid, default=0) - min(valid, default=0)

    def _checked_days(self) -> list[date]:
        if not (dated := self.dated):
            return []
        usual = median_low(day for _, end in dated if (day := self._day(end)))
        zone, days = dated[0][1].moment.zone, set()
        for row, end in dated:
            day = self._day(end)
            if not day or abs((day - usual).days) > _FARTHEST_DAYS:
                text = f"is far from the other dates, around {_day_text(usual)}. Correct the date."
            elif end.moment.zone != zone:
                text = "is in another time zone than the first time. Write all times as local."
            else:
                days.add(day)
                continue
            self.reader.problem(row, end.field, f"{quoted(end.cell)} {text}")
        if zone in ("z", "utc"):
            self.reader.note("the times are in UTC, and are not turned into local time.")
        return sorted(days)


def settle_days(tables: Sequence[Timetable]) -> list[Spans]:
    """The stops come first. A fleet that is dated for another day still gives its clock times."""
    dated = [table for table in tables if table.days]
    together = [table for table in dated if _days_apart(table.days, dated[0].days) <= 1]
    days = sorted({day for table in together for day in table.days})
    if len(days) > 1:
        together[0].reader.note(
            f"the times run from {_day_text(days[0])} to {_day_text(days[-1])}, and are planned as "
            "one trip per vehicle. For a single day, pick it (--assume day=DATE)."
        )
    for table in dated:
        if table not in together:
            table.reader.note("the dates are not those of the stops, so only the times are used.")
    return [
        table.minutes(days[0] if table in together else next(iter(table.days), None))
        for table in tables
    ]


def _could_be_afternoon(start: Written, end: Written, opens: float, closes: float) -> bool:
    """11:00-1:00 and 2 pm-4:00 are from a twelve-hour clock; 11:00-01:00 and 14:00-4:00 are not."""
    twelve_hour_start = opens < _NOON + 60 or _PM.search(cell_text(start.cell))
    short_end = isinstance(end.cell, str) and _SHORT_HOUR.fullmatch(cell_text(end.cell))
    return bool(twelve_hour_start and short_end) and closes + _NOON > opens


def _nearest(day: date, near: date) -> date:
    """A date without a year is in the year that puts it closest to the others."""
    years = range(max(1, near.year - 1), min(near.year + 2, 10_000))
    days = [
        date(y, day.month, day.day) for y in years if (day.month, day.day) != (2, 29) or isleap(y)
    ]
    return min(days, key=lambda each: abs(each - near), default=day)


def _days_apart(some: list[date], others: list[date]) -> int:
    return max((some[0] - others[-1]).days, (others[0] - some[-1]).days)


def _day_text(day: date) -> str:
    return f"{day.day} {day:%b}" + (f" {day.year}" if day.year > NO_YEAR + 1 else "")
