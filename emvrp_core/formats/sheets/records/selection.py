"""Which rows count today: those of the day picked, and of vehicles that are on the road."""

from collections import Counter
from collections.abc import Mapping

from emvrp_core.formats.sheets.cells.clock import parse_moment, split_ranges
from emvrp_core.formats.sheets.cells.days import day_name
from emvrp_core.formats.sheets.cells.statuses import means_out
from emvrp_core.formats.sheets.files.grid import Cell, cell_text
from emvrp_core.formats.sheets.findings import CellError, listed, rows_text
from emvrp_core.formats.sheets.layout.body import refuse_too_many
from emvrp_core.formats.sheets.layout.fields import Kind
from emvrp_core.formats.sheets.records.reader import Reader
from emvrp_core.model.validation import MAX_CUSTOMERS

_ALL = "all"
_KEEP_OR_NOT = {"skip": "Left out", "keep": "Planned all the same"}


def select_rows(readers: Mapping[Kind, Reader]) -> None:
    stops, vehicles = readers.get("stops"), readers.get("vehicles")
    day = _ALL
    if stops and not stops.context.exact:
        day = _pick_day(stops)
        _drop_cancelled(stops)
    if vehicles:
        _fleet_of_the_day(vehicles, day)
        _drop_unavailable(vehicles)
    for reader in readers.values():
        refuse_too_many(reader.table, len(reader.rows), len(reader.rows))


def _pick_day(stops: Reader) -> str:
    name, days = _days(stops)
    counts = Counter(filter(None, days))
    if len(counts) < 2:
        return next(iter(counts), _ALL) if name == "date" else _ALL
    ids = list(filter(None, stops.texts("id")))
    # The same ids on several days are the same customers again, which no one plan can hold.
    default = _ALL if len(set(ids)) == len(ids) and len(days) <= MAX_CUSTOMERS else ""
    choices = {day: f"{day} ({count:,} stops)" for day, count in counts.items()}
    text = f"there are several days ({listed(list(counts))})" + (
        ", and all their rows are planned together." if default else ". Pick one."
    )
    choices[_ALL] = "All together"
    day = stops.settle("day", "The day to plan", choices, default, text, name, doubtful=True)
    if not day:
        flag = stops.context.findings.guesses["day"].flag
        stops.table_problem(f"there are several days. Pick one ({flag}).", name)
        day = next(iter(counts))
    if day != _ALL:
        if undated := [n for n, own in zip(stops.numbers, days, strict=True) if not own]:
            stops.note(f"no day is given in {rows_text(undated)}, so they are planned too.", name)
        stops.keep([own in (day, "") for own in days])
        stops.note(f"only {day} is planned: {len(stops.rows):,} of {len(days):,} rows.", name)
    return day


def _days(reader: Reader) -> tuple[str, list[str]]:
    """From a column of dates, or else from the dates of the times."""
    if reader.table.has("date"):
        return "date", [day or "" for day in reader.values("date", day_name)]
    for name in ("window", "earliest", "latest"):
        column = reader.table.column(name)
        if column and any(map(_day_of_time, reader.table.sample(column.index))):
            return name, [day or "" for day in reader.values(name, _day_of_time)]
    return "", []


def _day_of_time(cell: Cell) -> str:
    try:
        start = cell if parse_moment(cell) else next(filter(None, split_ranges(cell)[0]))
    except CellError:
        return ""
    return day_name(start) if parse_moment(start) else ""


def _drop_cancelled(stops: Reader) -> None:
    out = [bool(flag) for flag in stops.values("status", means_out)]
    if rows := [number for number, flag in zip(stops.numbers, out, strict=True) if flag]:
        text = f"left out for their status: {rows_text(rows)}."
        question = "Cancelled orders are"
        if (
            stops.settle("cancelled", question, _KEEP_OR_NOT, "skip", text, "status", doubtful=True)
            == "skip"
        ):
            stops.keep([not flag for flag in out])


def _fleet_of_the_day(vehicles: Reader, day: str) -> None:
    days = [own or "" for own in vehicles.values("date", day_name)]
    if day in days:
        vehicles.keep([own in (day, "") for own in days])
    elif len(set(days) - {""}) > 1:
        vehicles.note("there are several days, and the vehicles of all of them are used.", "date")


def _drop_unavailable(vehicles: Reader) -> None:
    marks = zip(
        vehicles.answers("available"),
        vehicles.answers("unavailable"),
        vehicles.values("status", means_out),
        strict=True,
    )
    out = [available is False or bool(off or status) for available, off, status in marks]
    if not any(out):
        return
    name = next(n for n in ("available", "unavailable", "status") if vehicles.table.has(n))
    labels = zip(vehicles.cells("id"), vehicles.cells("name"), vehicles.numbers, out, strict=True)
    names = [cell_text(id) or cell_text(own) or f"row {n}" for id, own, n, flag in labels if flag]
    text = f"not available, and so left out: {listed(names)}."
    question = "Vehicles that are not available are"
    if vehicles.settle("unavailable", question, _KEEP_OR_NOT, "skip", text, name) == "skip":
        vehicles.keep([not flag for flag in out])
        if not vehicles.rows:
            vehicles.table_problem("no vehicle is available. Mark at least one as available.", name)
