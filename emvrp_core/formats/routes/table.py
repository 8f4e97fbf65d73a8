"""The rows of a routes CSV or workbook, as calls of vehicles at places."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from emvrp_core.formats.export.csv_text import unguarded
from emvrp_core.formats.export.wording import NOT_SERVED
from emvrp_core.formats.routes.findings import RouteFindings
from emvrp_core.formats.routes.header import (
    Header,
    find_header,
    is_summary,
    left_out_rows,
    serves_nobody,
)
from emvrp_core.formats.routes.matching import Register
from emvrp_core.formats.routes.times import RowTimes, number_in
from emvrp_core.formats.sheets.files.grid import Cell, Grid, cell_text, quoted
from emvrp_core.formats.sheets.layout.body import TOTAL
from emvrp_core.model.errors import InputError, refuse
from emvrp_core.model.instance import Instance

_KINDS = ("start", "stop", "reload", "break", "end", "depot", "")
_BREAK = re.compile(r"(lunch ?)?break|lunch", re.IGNORECASE)
_SEQUENCE = re.compile(r"#?(-?[0-9]{1,9}(?:[.,][0-9]+)?)\.?")


class RouteRow(NamedTuple):
    """`written` is the cell; `stop` and `depot` are what it may mean. `row` counts all sheets.

    `time` is a start's departure or a break's start, and `exact` says that we wrote it.
    """

    row: int
    vehicle: str
    kind: str
    sequence: float | None
    written: str
    stop: str | None
    depot: str | None
    trip: float | None = None
    time: float | None = None
    exact: bool = False
    length: float | None = None
    wait_until: float | None = None


def listed_calls(
    instance: Instance, grids: list[Grid], source: str, findings: RouteFindings
) -> list[RouteRow]:
    reader = _Reader(instance, findings, from_csv=any(grid.separator for grid in grids))
    headers = [(grid, found) for grid in grids if not grid.hidden and (found := find_header(grid))]
    tables = [(grid, header) for grid, header in headers if reader.has_visits(grid, header)]
    if not tables and not serves_nobody(headers):
        raise InputError(
            f"{source} has no table of routes. It needs the columns 'vehicle' and 'id', with one "
            "row for each visit, in order."
        )
    for grid, header in tables:
        reader.read(grid, header)
    for grid, header in headers:
        for id, reason in left_out_rows(grid, header):
            reader.leave_out(id, reason)
    refuse(reader.problems)
    findings.notes += reader.notes()
    return reader.calls


class _Reader:
    def __init__(self, instance: Instance, findings: RouteFindings, from_csv: bool) -> None:
        self._geographic, self._findings = instance.geographic, findings
        self._vehicles, self._stops, self._depots = (
            Register(items, from_csv)
            for items in (instance.vehicles, instance.customers, instance.depots)
        )
        self._carried_down = 0
        self.calls: list[RouteRow] = []
        self.problems: list[str] = []

    def has_visits(self, grid: Grid, header: Header) -> bool:
        has_vehicle = "vehicle" in header.columns or header.vehicle_is_stated
        named = has_vehicle or self._vehicles.find(header.vehicle) is not None
        return named and not is_summary(grid, header)

    def read(self, grid: Grid, header: Header) -> None:
        vehicle = None if "vehicle" in header.columns else header.vehicle
        columns = _without_own_kinds(grid, header)
        for number, row in enumerate(grid.rows[header.row + 1 :], header.row + 2):
            cells = {f: row[at] if at < len(row) else "" for f, at in columns.items()}
            if row == grid.rows[header.row]:
                continue
            self._read_left_out(cells)
            kind = self._kind(cells)
            if self._is_no_visit(cells, kind):
                continue
            if cell_text(cells.get("vehicle", "")):
                vehicle = cells["vehicle"]
            elif "vehicle" in cells:
                self._carried_down += 1
            if problems := list(self._problems(cells, kind, vehicle)):
                self.problems += [f"{grid.source}, row {number}, {text}" for text in problems]
            elif vehicle is not None:
                self.calls.append(self._call(cells, kind, vehicle))

    def notes(self) -> Iterator[str]:
        if self._carried_down:
            yield f"rows with no vehicle ({self._carried_down:,}) take that of the row above."
        guessed = self._depots.guessed | self._vehicles.guessed | self._stops.guessed
        if guessed:
            examples = ", ".join(f"'{a}' as '{b}'" for a, b in list(guessed.items())[:3])
            yield f"some ids are written differently, and were read as follows: {examples}."

    def leave_out(self, id: Cell, reason: Cell) -> None:
        if stop := self._stops.find(id):
            self._findings.left_out[stop] = unguarded(cell_text(reason))

    def _read_left_out(self, cells: dict[str, Cell]) -> None:
        if _is_left_out(cells):
            self.leave_out(cells["id"], cells.get("reason", ""))
        for entry in cell_text(cells.get("unserved", "")).split(f"{NOT_SERVED}: ")[1:]:
            parts = entry.removesuffix(" | ").split(": ")
            for at in range(1, min(len(parts), 5)):  # a name may hold a colon, as a reason may
                self.leave_out(": ".join(parts[:at]), ": ".join(parts[at:]))

    def _kind(self, cells: dict[str, Cell]) -> str:
        """A list without kinds may say 'Lunch' in the place of a stop."""
        kind = cell_text(cells.get("kind", "")).casefold()
        says_break = not kind and _BREAK.fullmatch(cell_text(cells["id"]))
        return "break" if says_break and self._stops.find(cells["id"]) is None else kind

    def _is_no_visit(self, cells: dict[str, Cell], kind: str) -> bool:
        """Empty rows, remarks, totals, stops left out, and the end of a route that has no depot."""
        id = cell_text(cells["id"])
        if not id:
            return kind not in ("stop", "reload", "break")
        is_total = bool(TOTAL.fullmatch(id)) and self._stops.find(cells["id"]) is None
        return (is_total and kind in ("stop", "")) or _is_left_out(cells)

    def _call(self, cells: dict[str, Cell], kind: str, vehicle: Cell) -> RouteRow:
        sequence = _SEQUENCE.fullmatch(cell_text(cells.get("sequence", "")))
        times, is_break = RowTimes(cells, self._geographic), kind == "break"
        call = RouteRow(
            row=len(self.calls),
            vehicle=self._vehicles.find(vehicle) or unguarded(cell_text(vehicle)),
            kind=kind,
            sequence=float(sequence[1].replace(",", ".")) if sequence else None,
            written=unguarded(cell_text(cells["id"])),
            stop=self._stops.find(cells["id"]) if kind in ("stop", "") else None,
            depot=self._depots.find(cells["id"]) if kind not in ("stop", "break") else None,
            trip=number_in(cells.get("trip", "")),
            wait_until=times.exact("wait_until"),
        )
        if is_break:
            return call._replace(time=times.break_start(), length=times.break_length())
        if call.depot:
            exact = times.exact("exact_start") is not None
            return call._replace(time=times.departure(), exact=exact)
        if (arrival := times.clock("arrival")) is not None:
            self._findings.arrivals[call.stop or call.written] = arrival
        return call

    def _problems(self, cells: dict[str, Cell], kind: str, vehicle: Cell | None) -> Iterator[str]:
        if vehicle is None:
            yield "column vehicle: it is empty. Enter the vehicle that makes this visit."
        if not cell_text(cells["id"]) and kind == "stop":
            yield "column id: it is empty. Enter the stop's id, or delete the row."
        if kind not in _KINDS:
            known = "start, stop, reload, break or end"
            yield f"column kind: {quoted(cells['kind'])} is unknown. Enter {known}."
        if (text := cell_text(cells.get("sequence", ""))) and not _SEQUENCE.fullmatch(text):
            yield f"column sequence: {quoted(text)} is not a number. Enter one, or leave it empty."
        timed = ("wait_until", "start", "break") if kind == "break" else ("wait_until",)
        for field in RowTimes(cells, self._geographic).unreadable(*timed):
            yield (
                f"column {field}: {quoted(cells[field])} is not a time. Enter "
                f"{'minutes' if field == 'break' else 'one like 12:30'}, or leave it empty."
            )


def _without_own_kinds(grid: Grid, header: Header) -> dict[str, int]:
    """A planner's own sheet has our columns on its right, and may list kinds of customer."""
    at = header.columns.get("kind", 0)
    if at >= header.columns.get("vehicle", 0) or any(
        cell_text(row[at]).casefold() == "stop" for row in grid.rows if len(row) > at
    ):
        return header.columns
    return {field: column for field, column in header.columns.items() if field != "kind"}


def _is_left_out(cells: dict[str, Cell]) -> bool:
    texts = (cell_text(cells.get(field, "")).upper() for field in ("vehicle", "kind"))
    return NOT_SERVED in texts
