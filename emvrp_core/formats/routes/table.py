"""The rows of a routes CSV or workbook, as calls of vehicles at places."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from emvrp_core.formats.export.csv_text import unguarded
from emvrp_core.formats.routes.findings import Findings
from emvrp_core.formats.routes.header import Header, find_header, is_summary, serves_nobody
from emvrp_core.formats.routes.matching import Register
from emvrp_core.formats.sheets.files.grid import Cell, Grid, cell_text, quoted
from emvrp_core.formats.sheets.layout.body import TOTAL
from emvrp_core.model.errors import InputError, refuse
from emvrp_core.model.instance import Instance

_KINDS = ("start", "stop", "end", "depot", "")
_SEQUENCE = re.compile(r"#?(-?[0-9]{1,9}(?:[.,][0-9]+)?)\.?")


class Call(NamedTuple):
    """`written` is the cell; `stop` and `depot` are what it may mean. `row` counts all sheets."""

    row: int
    vehicle: str
    kind: str
    sequence: float | None
    written: str
    stop: str | None
    depot: str | None


def listed_calls(
    instance: Instance, grids: list[Grid], source: str, findings: Findings
) -> list[Call]:
    reader = _Reader(instance, from_csv=any(grid.separator for grid in grids))
    headers = [(grid, found) for grid in grids if not grid.hidden and (found := find_header(grid))]
    tables = [(grid, header) for grid, header in headers if reader.has_visits(grid, header)]
    if not tables and not serves_nobody(headers):
        raise InputError(
            f"{source} has no table of routes. It needs the columns 'vehicle' and 'id', with one "
            "row for each visit, in order."
        )
    for grid, header in tables:
        reader.read(grid, header)
    refuse(reader.problems)
    findings.notes += reader.notes()
    return reader.calls


class _Reader:
    def __init__(self, instance: Instance, from_csv: bool) -> None:
        self._vehicles, self._stops, self._depots = (
            Register(items, from_csv)
            for items in (instance.vehicles, instance.customers, instance.depots)
        )
        self._carried_down = 0
        self.calls: list[Call] = []
        self.problems: list[str] = []

    def has_visits(self, grid: Grid, header: Header) -> bool:
        has_vehicle = "vehicle" in header.columns or header.vehicle_is_stated
        named = has_vehicle or self._vehicles.find(header.vehicle) is not None
        return named and not is_summary(grid, header)

    def read(self, grid: Grid, header: Header) -> None:
        vehicle = None if "vehicle" in header.columns else header.vehicle
        for number, row in enumerate(grid.rows[header.row + 1 :], header.row + 2):
            cells = {f: row[at] if at < len(row) else "" for f, at in header.columns.items()}
            if row == grid.rows[header.row] or self._is_no_visit(cells):
                continue
            if cell_text(cells.get("vehicle", "")):
                vehicle = cells["vehicle"]
            elif "vehicle" in cells:
                self._carried_down += 1
            if problems := list(_problems(cells, vehicle)):
                self.problems += [f"{grid.source}, row {number}, {text}" for text in problems]
            elif vehicle is not None:
                self.calls.append(self._call(cells, vehicle))

    def notes(self) -> Iterator[str]:
        if self._carried_down:
            yield f"rows with no vehicle ({self._carried_down:,}) take that of the row above."
        guessed = self._depots.guessed | self._vehicles.guessed | self._stops.guessed
        if guessed:
            examples = ", ".join(f"'{a}' as '{b}'" for a, b in list(guessed.items())[:3])
            yield f"some ids are written differently, and were read as follows: {examples}."

    def _is_no_visit(self, cells: dict[str, Cell]) -> bool:
        """Empty rows, remarks and totals."""
        texts = {field: cell_text(cell) for field, cell in cells.items()}
        if not texts["id"]:
            return texts.get("kind", "").casefold() != "stop"
        return bool(TOTAL.fullmatch(texts["id"])) and self._stops.find(cells["id"]) is None

    def _call(self, cells: dict[str, Cell], vehicle: Cell) -> Call:
        kind = cell_text(cells.get("kind", "")).casefold()
        sequence = _SEQUENCE.fullmatch(cell_text(cells.get("sequence", "")))
        return Call(
            row=len(self.calls),
            vehicle=self._vehicles.find(vehicle) or unguarded(cell_text(vehicle)),
            kind=kind,
            sequence=float(sequence[1].replace(",", ".")) if sequence else None,
            written=unguarded(cell_text(cells["id"])),
            stop=self._stops.find(cells["id"]) if kind in ("stop", "") else None,
            depot=self._depots.find(cells["id"]) if kind != "stop" else None,
        )


def _problems(cells: dict[str, Cell], vehicle: Cell | None) -> Iterator[str]:
    if vehicle is None:
        yield "column vehicle: it is empty. Enter the vehicle that makes this visit."
    if not cell_text(cells["id"]):
        yield "column id: it is empty. Enter the stop's id, or delete the row."
    if cell_text(kind := cells.get("kind", "")).casefold() not in _KINDS:
        yield f"column kind: {quoted(kind)} is unknown. Enter start, stop or end."
    if (text := cell_text(cells.get("sequence", ""))) and not _SEQUENCE.fullmatch(text):
        yield f"column sequence: {quoted(text)} is not a number. Enter one, or leave it empty."
