"""Stops from their table."""

from emvrp_core.formats.sheets.cells.clock import parse_moment
from emvrp_core.formats.sheets.cells.spelling import words
from emvrp_core.formats.sheets.cells.unit_names import CLOCK, MINUTES_AND_SECONDS, UNITS
from emvrp_core.formats.sheets.files.grid import quoted
from emvrp_core.formats.sheets.findings import rows_text
from emvrp_core.formats.sheets.records.identity import made_unique, read_ids
from emvrp_core.formats.sheets.records.loads import read_loads
from emvrp_core.formats.sheets.records.plain_fields import read_details, read_plain_fields
from emvrp_core.formats.sheets.records.planning_day import Spans
from emvrp_core.formats.sheets.records.priorities import read_priorities
from emvrp_core.formats.sheets.records.reader import Reader, Record, fill
from emvrp_core.formats.sheets.records.shipments import (
    pairs_share_ids,
    read_pairs,
    settle_pair_loads,
)
from emvrp_core.formats.sheets.records.windows import read_windows
from emvrp_core.model.units import MINUTES_PER_DAY

_LONGEST_SURE_SERVICE = 4 * 60  # 05:00 at a stop is as likely five minutes as five hours
_READ_APART = ("quantity", "delivery", "service", "priority")


def read_stops(reader: Reader, records: list[Record], spans: Spans) -> None:
    """Fills `records`, which hold the positions and skills."""
    exact = reader.context.exact
    by_id = not exact and pairs_share_ids(reader)
    codes, names = read_ids(reader, "stop", may_repeat=by_id)
    ids = codes if exact else made_unique(codes)
    fill(records, "id", ids)
    fill(records, "name", names)
    read_windows(reader, records, spans)
    read_plain_fields(reader, records, _READ_APART)
    pairs = read_pairs(reader, records, by_id)
    read_loads(reader, records, paired=bool(pairs))
    if not exact:
        settle_pair_loads(reader, records, pairs)
        _note_depots(reader, ids, names)
    if by_id:
        reader.note("a pickup and a delivery with one id are a pair: collect, then drop.", "id")
    fill(records, "service", _service_times(reader))
    fill(records, "priority", read_priorities(reader))
    read_details(reader, records, also="id" if ids != codes else "")


def _service_times(reader: Reader) -> list[float | None]:
    remedy, unit = "Enter the minutes spent at the stop, or leave it empty.", reader.unit("service")
    times = reader.amounts("service", remedy)
    given = [time for time in times if time]
    is_named = unit in (CLOCK, MINUTES_AND_SECONDS) or UNITS["duration"].get(unit) == 60
    if given and max(given) >= _LONGEST_SURE_SERVICE and not is_named:
        for row, (time, cell) in enumerate(zip(times, reader.cells("service"), strict=True)):
            if time and time >= _LONGEST_SURE_SERVICE and parse_moment(cell):
                reader.problem(
                    row, "service", f"{quoted(cell)} could be hours or minutes. {remedy}"
                )
    if not unit and given and reader.context.geographic and not reader.context.exact:
        in_minutes = [time * MINUTES_PER_DAY for time in given]
        if max(given) < 0.1 and all(abs(time - round(time)) < 0.05 for time in in_minutes):
            reader.note(
                "fractions are read as spreadsheet times: 0.00694 is 10 minutes.", "service"
            )
            return [time and float(round(time * MINUTES_PER_DAY)) for time in times]
        if min(given) >= 120 or max(given) < 1:
            return _in_a_likely_unit(reader, times, max(given))
    return times


def _in_a_likely_unit(
    reader: Reader, times: list[float | None], longest: float
) -> list[float | None]:
    """A table whose windows are in seconds gives its other times in seconds too."""
    windows = reader.context.findings.guesses.get("times:stops")
    in_seconds = longest >= 120 and (
        windows.taken == "s" if windows else "time-zone" in reader.context.findings.guesses
    )
    choices = {"min": "Minutes", "s": "Seconds", "h": "Hours"}
    default = "s" if in_seconds else "min"
    text = f"read as {choices[default].lower()}, up to {longest:g}."
    unit = reader.settle(
        "service-unit", "The time at a stop is in", choices, default, text, "service", doubtful=True
    )
    return [
        time
        and float(time * UNITS["duration"][unit].numerator / UNITS["duration"][unit].denominator)
        for time in times
    ]


def _note_depots(reader: Reader, ids: list[str], names: list[str]) -> None:
    depots = [
        number
        for number, id, name in zip(reader.numbers, ids, names, strict=True)
        if "depot" in f"{id} {name}".lower() and "depot" in (*words(id)[:1], *words(name)[:1])
    ]
    if depots:
        reader.note(f"named like a depot, but read as a stop: {rows_text(depots)}.")
