"""An instance as rows of cells that read back exactly, for a workbook or an editor."""

import json
import re
from collections.abc import Iterator, Sequence
from datetime import timedelta

from emvrp_core.formats.sheets.cells.numbers import reads_either_way
from emvrp_core.formats.sheets.files.grid import Cell, Grid, cell_text
from emvrp_core.formats.sheets.layout.body import TOTAL
from emvrp_core.formats.sheets.layout.fields import FIELDS, MATRICES, Kind
from emvrp_core.formats.sheets.layout.table import Column, Table
from emvrp_core.formats.sheets.records.settings_sheet import FORMAT, VERSION
from emvrp_core.model.instance import Instance
from emvrp_core.model.units import MINUTES_PER_DAY

_WEIGHTS = ("quantity", "delivery", "capacity", "curb_weight")
_TIMES = ("earliest", "latest", "shift_start", "shift_end")
_COLUMNS: dict[Kind, tuple[str, ...]] = {
    "stops": (
        *("id", "name", "x", "y", "quantity", "delivery"),
        *("earliest", "latest", "service", "priority"),
    ),
    "depots": ("id", "name", "x", "y"),
    "vehicles": (
        *("id", "name", "depot", "capacity", "curb_weight"),
        *("shift_start", "shift_end", "end_depot"),
    ),
}
_LONGEST_CLOCK_DAYS = 30
_ESCAPE = re.compile("_x[0-9a-f]{4}", re.IGNORECASE)  # how xlsx spells a control character


def list_fields(instance: Instance, kind: Kind) -> list[str]:
    """The field of each column of `list_rows`."""
    axes = {"x": "lat", "y": "lon"} if instance.geographic else {}
    return [axes.get(name, name) for name in _COLUMNS[kind]]


def addable_fields(instance: Instance, kind: Kind) -> list[str]:
    """The fields that `list_fields` leaves out, as nothing uses them yet."""
    return []


def typed_table(
    kind: Kind, fields: Sequence[str], rows: Sequence[Sequence[Cell]], geographic: bool
) -> Table:
    """Rows from an editor, without their header, ready to be read."""
    columns = []
    for index, name in enumerate(fields):
        field = FIELDS[kind][name]
        unit = field.unit if geographic else ""
        columns.append(Column(index, field.label + (f" ({unit})" if unit else ""), name, unit))
    return Table(Grid(kind.title(), kind, [list(row) for row in rows]), kind, tuple(columns))


def list_rows(
    instance: Instance, kind: Kind, fields: Sequence[str] | None = None
) -> list[list[Cell]]:
    """A header, then a row for each stop, depot or vehicle."""
    fields = fields or list_fields(instance, kind)
    units = dict.fromkeys(_WEIGHTS, " (kg)") | {"service": " (min)"} if instance.geographic else {}
    attributes = [{"lat": "y", "lon": "x"}.get(name, name) for name in fields]
    items = getattr(instance, "customers" if kind == "stops" else kind)
    rows: list[list[Cell]] = [[name + units.get(name, "") for name in fields]]
    for item in items:
        rows.append([_cell(instance, name, getattr(item, name)) for name in attributes])
    return rows


def matrix_rows(instance: Instance, kind: Kind) -> Iterator[list[Cell]]:
    unit = dict(zip(MATRICES, (" (km)", " (min)"), strict=True))[kind] * instance.geographic
    labels = [exact_text(place.id) for place in instance.places]
    yield [f"from / to{unit}", *labels]
    for label, row in zip(labels, getattr(instance, kind), strict=True):
        yield [label, *("" if value == float("inf") else value for value in row.tolist())]


def settings_rows(instance: Instance) -> list[list[Cell]]:
    rows: list[list[Cell]] = [
        ["setting", "value"],
        ["format", FORMAT],
        ["version", VERSION],
        ["name", exact_text(instance.name) or '""'],
        ["description", exact_text(instance.description)],
        ["coordinates", instance.coordinates],
        ["speed (km/h)" if instance.geographic else "speed", float(instance.speed)],
        ["detour_factor", float(instance.detour_factor)],
    ]
    for part in ("kind", "name", "key") if instance.roads else ():
        rows.append([f"roads {part}", exact_text(getattr(instance.roads, part)) or '""'])
    return rows


def exact_text(text: str) -> str:
    """In JSON quotes if a spreadsheet or our own tidying would change it."""
    survives = text == cell_text(text) and text.isprintable() and not _ESCAPE.search(text)
    if survives and not text.startswith(('"', "<r>")) and not TOTAL.fullmatch(text):
        return text
    return json.dumps(text).replace("_x", r"\u005fx").replace("_X", r"\u005fX")


def _cell(instance: Instance, name: str, value: str | float | None) -> Cell:
    if value is None or isinstance(value, str):
        return exact_text(value or "")
    if name not in _TIMES or not instance.geographic:
        return float(value)
    if name == "earliest" and value == 0:
        return ""
    if value % 1 == 0 and value < _LONGEST_CLOCK_DAYS * MINUTES_PER_DAY:
        return timedelta(minutes=int(value))
    text = repr(float(value))
    return f"{text}0 min" if reads_either_way(text) else f"{text} min"
