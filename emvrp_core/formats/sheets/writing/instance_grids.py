"""An instance as rows of cells that read back exactly, for a workbook or an editor."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from emvrp_core.formats.sheets.cells.spelling import squashed
from emvrp_core.formats.sheets.files.grid import Cell, Grid
from emvrp_core.formats.sheets.layout.fields import FIELDS, FURTHER_LOADS, OWNERS, Kind
from emvrp_core.formats.sheets.layout.headers import matches
from emvrp_core.formats.sheets.layout.table import Column, Table
from emvrp_core.formats.sheets.records.settings_sheet import FORMAT, SETTING_KINDS
from emvrp_core.formats.sheets.writing.exact_cells import exact_cell, exact_text, time_cell
from emvrp_core.model import fields as model
from emvrp_core.model.instance import Floats, Instance

_ALWAYS: dict[Kind, tuple[str, ...]] = {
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
_AXES = {"lat": "y", "lon": "x"}
_HEADERS = {"ready": "goods ready"}  # "ready" alone is read as the earliest arrival
_SHORT_TITLES = {
    "quantity": "Pick up",
    "delivery": "Deliver",
    "earliest": "Earliest",
    "latest": "Latest",
    "service": "At stop",
}


def list_fields(instance: Instance, kind: Kind) -> list[str]:
    """The field of each column of `list_rows`: the usual ones, then all others that are in use."""
    axes = {"x": "lat", "y": "lon"} if instance.geographic else {}
    names = [axes.get(name, name) for name in _ALWAYS[kind]]
    items = model.items_of(instance, OWNERS[kind])
    for field in model.fields_of(OWNERS[kind]):
        if field.name in FIELDS[kind].maps:
            names += dict.fromkeys(
                f"{field.name}:{key}" for item in items for key in getattr(item, field.name)
            )
        elif field.name not in _ALWAYS[kind] and next(model.values_set(instance, field), None):
            names.append(field.name)
    # Without this column, a further trip is taken to start from the vehicle's own depot.
    if {"max_trips", "end_empty"} & set(names) and "reload_depots" not in names:
        names.append("reload_depots")
    return names


def addable_fields(instance: Instance, kind: Kind) -> list[str]:
    """The fields that `list_fields` leaves out, as nothing uses them yet."""
    fields, shown = FIELDS[kind], {*list_fields(instance, kind), "x", "y"}
    loads = dict.fromkeys(
        [*instance.load_kinds, *(k for v in instance.vehicles for k in v.capacities)]
    )
    names = [name for name, field in fields.items() if field.in_model]
    names += [f"{base}:{load}" for base in fields.maps if base != "details" for load in loads]
    return [name for name in names if name not in shown]


def short_title(kind: Kind, name: str, geographic: bool) -> str:
    field = FIELDS[kind][name]
    label = _SHORT_TITLES.get(name, field.label) if kind == "stops" else field.label
    return f"{label} ({field.unit})" if geographic and field.unit else label


def typed_table(
    kind: Kind, fields: Sequence[str], rows: Sequence[Sequence[Cell]], geographic: bool
) -> Table:
    """Rows from an editor, without their header, ready to be read."""
    columns = tuple(
        Column(
            index,
            short_title(kind, name, geographic),
            name,
            squashed(FIELDS[kind][name].unit) * geographic,
        )
        for index, name in enumerate(fields)
    )
    return Table(Grid(kind.title(), kind, [list(row) for row in rows]), kind, columns)


def list_rows(
    instance: Instance, kind: Kind, fields: Sequence[str] | None = None
) -> list[list[Cell]]:
    """A header, then a row for each stop, depot or vehicle."""
    names = fields or list_fields(instance, kind)
    columns = [_column(instance, kind, name) for name in names]
    header: list[Cell] = [header_of(kind, name, instance.geographic) for name in names]
    return [header, *map(list, zip(*columns, strict=True))]


def header_of(kind: Kind, name: str, geographic: bool) -> str:
    base, _, key = name.partition(":")
    if not key:
        unit = "per 100 km" if FIELDS[kind][name].measure == "fuel_use" else FIELDS[kind][name].unit
        return _HEADERS.get(name, name) + (f" ({unit})" if unit and geographic else "")
    weight = next((weight for weight, further in FURTHER_LOADS.items() if further == base), "")
    plain = f"{weight} ({key})"
    reads_back = weight and [match.name for match in matches(plain, kind)][:1] == [name]
    return plain if reads_back else f"{base}: {exact_text(key)}"


def matrix_rows(
    instance: Instance, kind: Kind, matrix: Floats, profile: str = ""
) -> Iterator[list[Cell]]:
    unit = (" (km)" if kind == "distances" else " (min)") * instance.geographic
    labels = [exact_text(place.id) for place in instance.places]
    yield [f"from / to{unit}" + (f", profile: {exact_text(profile)}" if profile else ""), *labels]
    for label, row in zip(labels, matrix, strict=True):
        yield [label, *("" if value == float("inf") else value for value in row.tolist())]


def traffic_rows(instance: Instance) -> list[list[Cell]]:
    periods = (
        [time_cell(t, instance.geographic) for t in (p.start, p.end)] + [float(p.slowdown)]
        for p in instance.traffic
    )
    return [["from", "to", "slowdown"], *periods]


def fuel_rows(instance: Instance) -> list[list[Cell]]:
    rows: list[list[Cell]] = [["fuel", "unit", "co2", "price"]]
    return rows + [
        [exact_text(name), exact_text(f.unit), float(f.co2), float(f.price)]
        for name, f in instance.fuels.items()
    ]


def settings_rows(instance: Instance) -> list[list[Cell]]:
    """It names the oldest version that can hold the instance."""
    used = model.fields_in_use(instance)
    rows: list[list[Cell]] = [
        ["setting", "value"],
        ["format", FORMAT],
        ["version", max(field.version for field in used)],
    ]
    for field in model.fields_of("instance"):
        if field.kind in SETTING_KINDS and (field.version == 1 or field in used):
            value = getattr(instance, field.name)
            unit = f" ({field.unit})" if field.unit and instance.geographic else ""
            is_blank = value == "" and field.name != "description"
            rows.append(
                [
                    field.name + unit,
                    '""' if is_blank else exact_cell(field, value, instance.geographic),
                ]
            )
    for part in ("kind", "name", "key") if instance.roads else ():
        rows.append([f"roads {part}", exact_text(getattr(instance.roads, part)) or '""'])
    return rows


def _column(instance: Instance, kind: Kind, name: str) -> list[Cell]:
    base, _, key = name.partition(":")
    items, fields = model.items_of(instance, OWNERS[kind]), model.FIELDS[OWNERS[kind]]
    field = fields.get(_AXES.get(base, base))
    if not field:
        return [""] * len(items)
    values: list[Any] = [getattr(item, field.name) for item in items]
    if key:
        entries = (value.get(key) for value in values)
        return [
            "" if e is None else (exact_text(e) or '""') if isinstance(e, str) else float(e)
            for e in entries
        ]
    verbatim = field.name == "skills" and _skills_differ_only_in_spelling(instance)
    return [
        ""
        if field.version > 1 and value == field.default
        else exact_cell(field, value, instance.geographic, verbatim)
        for value in values
    ]


def _skills_differ_only_in_spelling(instance: Instance) -> bool:
    skills = {skill for stop in instance.customers for skill in stop.skills}
    skills |= {skill for vehicle in instance.vehicles for skill in vehicle.skills}
    return any(count > 1 for count in Counter(map(squashed, skills)).values())
