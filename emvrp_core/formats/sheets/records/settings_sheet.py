"""The Settings sheet: a name and a value in each row."""

from typing import Any

from emvrp_core.formats.sheets.cells.numbers import parse_number
from emvrp_core.formats.sheets.files.grid import Cell, cell_text, quoted
from emvrp_core.formats.sheets.findings import CellError
from emvrp_core.formats.sheets.layout.headers import named_unit, squashed, words
from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.formats.sheets.records.reader import Context, in_model_units, text_of
from emvrp_core.formats.versioned_json import check_envelope
from emvrp_core.model.instance import Roads

FORMAT, VERSION = "emvrp-workbook", 1
_TEXTS = ("name", "description", "roadskind", "roadsname", "roadskey")


def read_settings(table: Table, context: Context) -> dict[str, Any]:
    """As fields of an instance. A sheet that names our format makes the whole import exact."""
    source, findings = table.grid.source, context.findings
    entries = [
        (number, cell_text(row[0]), row[1])
        for number, row in enumerate(table.grid.rows, 1)
        if len(row) > 1 and cell_text(row[0]) and cell_text(row[1])
    ]
    given = {squashed(name): cell for _, name, cell in entries}
    if cell_text(given.get("format", "")) == FORMAT:
        version = cell_text(given.get("version", ""))
        number = int(version) if version.isdecimal() and len(version) < 9 else version
        check_envelope({"format": FORMAT, "version": number}, FORMAT, VERSION, source)
        context.exact = True
    settings: dict[str, Any] = {}
    for number, name, cell in entries:
        key = squashed(name)
        try:
            if key in _TEXTS:
                settings[key] = text_of(cell, context.exact)
            elif key == "coordinates":
                settings[key] = _coordinates(cell)
            elif "speed" in words(name):
                settings["speed"] = _above_zero(cell, name, "speed", context)
            elif key.startswith("detour"):
                settings["detour_factor"] = _above_zero(cell, name, "number", context)
            elif key not in ("format", "version", "setting"):
                findings.note(f"{source}, row {number}", f"{quoted(name)} is unknown and not used.")
        except CellError as error:
            findings.problem(source, str(error), number, "B")
    roads = [settings.pop(key, None) for key in _TEXTS[2:]]
    if any(part is not None for part in roads):
        settings["roads"] = Roads(*(part or "" for part in roads))
    return settings


def _coordinates(cell: Cell) -> str:
    if (name := cell_text(cell).lower()) in ("planar", "geographic"):
        return name
    raise CellError(f"{quoted(cell)} is unknown. Enter planar or geographic.")


def _above_zero(cell: Cell, name: str, measure: str, context: Context) -> float:
    remedy = "Enter a number above 0."
    number = parse_number(cell, context.decimal, remedy)
    if value := in_model_units(cell, number, named_unit(name, measure), measure, remedy):
        return value
    raise CellError(f"{quoted(cell)} cannot be used. {remedy}")
