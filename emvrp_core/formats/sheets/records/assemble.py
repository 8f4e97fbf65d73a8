"""From tables to an instance."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from emvrp_core.formats.choices_json import choices_to_json
from emvrp_core.formats.instance_json import DEFAULT_SPEED_KMH
from emvrp_core.formats.loaded import Loaded
from emvrp_core.formats.read_options import ReadOptions
from emvrp_core.formats.sheets.cells.clock import parse_moment
from emvrp_core.formats.sheets.cells.unit_names import UNITS
from emvrp_core.formats.sheets.files.grid import is_blank
from emvrp_core.formats.sheets.findings import Findings, listed
from emvrp_core.formats.sheets.layout.corrections import with_answers
from emvrp_core.formats.sheets.layout.fields import FIELDS, LISTS, MATRICES, Kind
from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.formats.sheets.records.lists import Lists, read_lists
from emvrp_core.formats.sheets.records.matrix import MEASURES, matrix_unit, read_matrix
from emvrp_core.formats.sheets.records.plausibility import matrix_warnings
from emvrp_core.formats.sheets.records.positions import in_degrees
from emvrp_core.formats.sheets.records.reader import Context
from emvrp_core.formats.sheets.records.settings_sheet import read_settings
from emvrp_core.model.instance import Customer, Depot, Instance

DEFAULT_DETOUR_FACTOR = 1.3
GUIDE_SHEET = "How to fill in"
_HOW_TO_ADD = {
    "stops": "Give the list of stops as the input, or say which sheet it is (--sheet NAME=stops).",
    "depots": "Add a sheet named Depots or a file (--depots FILE) with the columns id, lat, lon.",
    "vehicles": "Add a sheet named Vehicles or a file (--vehicles FILE) with the columns id, "
    "depot, capacity.",
}


def assemble(
    tables: Sequence[Table],
    name: str,
    options: ReadOptions,
    base: Instance | None = None,
    new_day: bool = False,
) -> Loaded:
    """Whatever the tables do not give is taken from `base`; on a `new_day`, not its stops."""
    context, by_kind, settings = _prepare(tables, options, base)
    findings = context.findings
    lists = read_lists(by_kind, context, options, base)
    for kind, items in zip(LISTS, (lists.customers, lists.depots, lists.vehicles), strict=True):
        if items is None:
            findings.problem(name, f"no {kind} were found. {_HOW_TO_ADD[kind]}")
    fields = _matrices(by_kind, lists, context, None if new_day else base)
    if new_day:
        fields = {
            "name": PurePath(name).stem,
            "distances": None,
            "durations": None,
            "roads": None,
        } | fields
    findings.refuse()
    fields |= settings | options.travel | vars(lists)
    if base:
        instance = replace(base, **fields)
    else:
        coordinates = "geographic" if context.geographic else "planar"
        fields = {"name": PurePath(name).stem, "coordinates": coordinates} | fields
        instance = Instance(**fields, **_travel_defaults(fields, context, options.on_roads))
    notes = (*findings.notes, *matrix_warnings(instance, () if context.exact else by_kind))
    guesses = tuple(findings.guesses.values())
    return Loaded(instance, notes, guesses, choices_to_json(options, tables, guesses))


def read_without_travel(
    tables: Sequence[Table], options: ReadOptions, base: Instance | None = None, exact: bool = False
) -> tuple[Lists, Context]:
    """The lists alone, for a page that edits them or asks for the rest. Problems are raised."""
    context, by_kind, _ = _prepare(tables, options, base)
    context.exact |= exact
    lists = read_lists(by_kind, context, options, base)
    context.findings.refuse()
    return lists, context


def _prepare(
    tables: Sequence[Table], options: ReadOptions, base: Instance | None
) -> tuple[Context, dict[Kind, Table], dict[str, Any]]:
    context = Context(Findings(options.all_answers), decimal=options.decimal)
    tables = [with_answers(table, options.answers) for table in tables]
    by_kind = _one_of_each(tables, context.findings)
    settings = read_settings(by_kind["settings"], context) if "settings" in by_kind else {}
    stated = settings.pop("coordinates", None)
    known = base.coordinates if base else stated
    context.geographic = known == "geographic" if known else _is_geographic(by_kind)
    return context, by_kind, settings


def _one_of_each(tables: Sequence[Table], findings: Findings) -> dict[Kind, Table]:
    by_kind: dict[Kind, Table] = {}
    for table in tables:
        grid = table.grid
        if table.kind == "ignore":
            if grid.name != GUIDE_SHEET and not all(map(is_blank, grid.rows)):
                findings.note(grid.source, "hidden, and not used." if grid.hidden else "not used.")
        elif by_kind.setdefault(table.kind, table) is table:
            for note in grid.notes:
                findings.note("", note)
        else:
            names = listed([other.grid.name for other in tables if other.kind == table.kind])
            findings.problem(
                "",
                f"Several tables look like {table.kind}: {names}. Say what each holds "
                f'(--sheet "{by_kind[table.kind].grid.name}={table.kind}"), or join them.',
            )
    return by_kind


def _is_geographic(tables: Mapping[Kind, Table]) -> bool:
    """With no coordinates at all, clock times or units show that the figures are real ones."""
    for table in (tables[kind] for kind in LISTS[:2] if kind in tables):
        if in_degrees(table) or table.has("x", "y"):
            return in_degrees(table)
    if any(matrix_unit(tables[kind]) for kind in MATRICES if kind in tables):
        return True
    return any(
        column.unit
        or (
            (FIELDS[kind][column.field].measure in ("time", "period"))
            and any(parse_moment(cell) or ":" in str(cell) for cell in table.sample(column.index))
        )
        for kind, table in tables.items()
        for column in table.columns
        if column.field
    )


def _matrices(
    tables: Mapping[Kind, Table], lists: Lists, context: Context, base: Instance | None
) -> dict[str, Any]:
    if lists.customers is None or lists.depots is None:
        return {}
    places: list[Depot | Customer] = [*lists.depots, *lists.customers]
    findings = context.findings
    fields: dict[str, Any] = {}
    for kind, unit in zip(MATRICES, ("km", "minutes"), strict=True):
        if table := tables.get(kind):
            fields |= {kind: read_matrix(table, places, context), "roads": None}
            named = matrix_unit(table)
            if named and UNITS[MEASURES[kind]].get(named, 1) != 1:
                findings.note(table.grid.source, f"the {kind} are read in the unit '{named}'.")
            elif context.geographic and not named:
                findings.note(table.grid.source, f"no unit is named, so {unit} are assumed.")
        elif base and getattr(base, kind) is not None and _spots(places) != _spots(base.places):
            text = f"The places differ from those of the stored {kind}. Supply a new matrix too."
            findings.problem("", text)
    return fields


def _spots(places: Sequence[Depot | Customer]) -> list[tuple[object, ...]]:
    return [(place.id, place.x, place.y) for place in places]


def _travel_defaults(fields: Mapping[str, Any], context: Context, quiet: bool) -> dict[str, Any]:
    defaults, taken = {}, []
    if "speed" not in fields:
        defaults["speed"] = DEFAULT_SPEED_KMH if context.geographic else 1.0
        if "durations" not in fields:
            speed = f"{DEFAULT_SPEED_KMH:g} km/h" if context.geographic else "1"
            taken.append(f"a speed of {speed} (--speed)")
    if context.geographic and "detour_factor" not in fields and "distances" not in fields:
        defaults["detour_factor"] = DEFAULT_DETOUR_FACTOR
        taken.append(f"straight lines times {DEFAULT_DETOUR_FACTOR:g} (--detour-factor)")
    if taken and not quiet:
        context.findings.note("", f"Unless changed, travel assumes {' and '.join(taken)}.")
    return defaults
