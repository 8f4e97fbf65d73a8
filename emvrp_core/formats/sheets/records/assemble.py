"""From tables to an instance."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Any, NamedTuple

from emvrp_core.formats.choices_json import choices_to_json
from emvrp_core.formats.instance_document import DEFAULT_SPEED_KMH
from emvrp_core.formats.loaded import Loaded
from emvrp_core.formats.read_options import ReadOptions
from emvrp_core.formats.sheets.findings import Findings
from emvrp_core.formats.sheets.layout.corrections import with_answers
from emvrp_core.formats.sheets.layout.fields import LISTS, MATRICES, Kind
from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.formats.sheets.records.fuels import read_fuel_table
from emvrp_core.formats.sheets.records.lists import Lists, read_lists
from emvrp_core.formats.sheets.records.one_of_each import one_of_each
from emvrp_core.formats.sheets.records.plane import in_metres, is_geographic, with_axes_settled
from emvrp_core.formats.sheets.records.plausibility import matrix_warnings
from emvrp_core.formats.sheets.records.reader import DEFAULT_DETOUR_FACTOR as DEFAULT_DETOUR_FACTOR
from emvrp_core.formats.sheets.records.reader import Context, Reader
from emvrp_core.formats.sheets.records.settings_sheet import is_ours, read_settings
from emvrp_core.formats.sheets.records.traffic import read_traffic
from emvrp_core.formats.sheets.records.travel_tables import read_travel
from emvrp_core.formats.sheets.records.unused import check_columns
from emvrp_core.formats.stop_sheet import StopSheet
from emvrp_core.formats.writing import well_formed
from emvrp_core.model.errors import InputError
from emvrp_core.model.fuel import with_objective
from emvrp_core.model.instance import Customer, Depot, Instance

_HOW_TO_ADD = {
    "stops": "Give the list of stops as the input, or say which sheet it is (--sheet NAME=stops).",
    "depots": "Add a sheet named Depots or a file (--depots FILE) with the columns id, lat, lon.",
    "vehicles": "Add a sheet named Vehicles or a file (--vehicles FILE) with the columns id, "
    "depot, capacity.",
}


class _Read(NamedTuple):
    lists: Lists
    context: Context
    by_kind: dict[Kind, Table]


def assemble(
    tables: Sequence[Table],
    name: str,
    options: ReadOptions,
    base: Instance | None = None,
    new_day: bool = False,
) -> Loaded:
    """Whatever the tables do not give is taken from `base`; on a `new_day`, not its stops."""
    lists, context, by_kind = _read(tables, options, base, new_day=new_day)
    findings = context.findings
    for kind, items in zip(LISTS, (lists.customers, lists.depots, lists.vehicles), strict=True):
        if items is None:
            findings.problem(name, f"no {kind} were found. {_HOW_TO_ADD[kind]}")
    travel: dict[str, Any] = {}
    if lists.customers is not None and lists.depots is not None:
        places: list[Depot | Customer] = [*lists.depots, *lists.customers]
        travel = read_travel(context.matrices, places, lists.vehicles or (), context)
        if base and not new_day:
            _check_stored_matrices(base, places, travel, findings)
    findings.refuse()
    fields = vars(lists) | ({"roads": None} if travel else {}) | context.settings | travel
    if not base or new_day:
        fields = {"name": well_formed(PurePath(name).stem)} | fields
    if not base:
        fields["coordinates"] = "geographic" if context.geographic else "planar"
        fields |= _travel_defaults(fields, context, options.on_roads, in_metres(by_kind))
    try:
        instance = _instance(
            fields,
            base,
            keeps_objective=context.exact
            or not {"objective", "vehicles"} & {*context.settings, *by_kind},
        )
    except InputError as error:
        raise findings.refusal(*error.problems) from None
    kinds = () if context.exact else travel.keys() & MATRICES
    guesses = tuple(findings.guesses.values())
    return Loaded(
        instance,
        (*findings.notes, *matrix_warnings(instance, kinds)),
        guesses,
        choices_to_json(options, tables, guesses),
        _stop_sheet(tables, by_kind.get("stops"), context),
        tuple(reader.table for reader in context.readers),
    )


def read_without_travel(
    tables: Sequence[Table], options: ReadOptions, base: Instance | None = None, exact: bool = False
) -> tuple[Lists, Context]:
    """The lists alone, for a page that edits them or asks for the rest. Problems are raised.

    The context's `settings` hold what else they change, such as a fuel that is new.
    """
    lists, context, _ = _read(tables, options, base, exact=exact)
    context.findings.refuse()
    return lists, context


def _read(
    tables: Sequence[Table],
    options: ReadOptions,
    base: Instance | None,
    exact: bool = False,
    new_day: bool = False,
) -> _Read:
    findings = Findings(options.all_answers)
    by_kind, matrices = one_of_each([with_answers(t, options.answers) for t in tables], findings)
    exact = exact or ("settings" in by_kind and is_ours(by_kind["settings"]))
    context = Context(findings, exact, options.decimal, lookup=options.lookup, base=base)
    if base and new_day:
        context.settings |= {"distances": None, "durations": None, "roads": None, "profiles": {}}
    if "fuels" in by_kind:
        read_fuel_table(Reader(by_kind["fuels"], context))
    if "settings" in by_kind:
        read_settings(by_kind["settings"], context)
    context.settings |= options.travel
    stated = context.settings.pop("coordinates", None)
    known = base.coordinates if base else stated
    if not exact and known != "planar":
        by_kind = with_axes_settled(by_kind, findings, real=bool(known))
    every = by_kind | {table.kind: table for table in matrices}
    context.geographic = known == "geographic" if known else is_geographic(every)
    if "traffic" in by_kind:
        context.settings["traffic"] = read_traffic(Reader(by_kind["traffic"], context))
    for reader in context.readers:
        check_columns(reader.table, findings, exact)
    context.matrices = matrices
    kept = (
        Lists(None, None, None) if not base else Lists(base.customers, base.depots, base.vehicles)
    )
    if base and new_day:
        kept = Lists(None, base.depots, [replace(v, profile=None) for v in base.vehicles])
    has_matrix = "distances" in every or context.setting("distances", None) is not None
    return _Read(read_lists(by_kind, context, options, kept, has_matrix), context, by_kind)


def _instance(fields: dict[str, Any], base: Instance | None, keeps_objective: bool) -> Instance:
    """Vehicles with no fuel figures get estimates where the objective needs them."""
    objective = fields.get("objective", base.objective if base else "energy")
    fields = fields | {"objective": objective if keeps_objective else "energy"}
    return with_objective(replace(base, **fields) if base else Instance(**fields), objective)


def _check_stored_matrices(
    base: Instance, places: Sequence[Depot | Customer], travel: dict[str, Any], findings: Findings
) -> None:
    spots = [[(place.id, place.x, place.y) for place in own] for own in (places, base.places)]
    for kind in MATRICES:
        if kind not in travel and getattr(base, kind) is not None and spots[0] != spots[1]:
            text = f"The places differ from those of the stored {kind}. Supply a new matrix too."
            findings.problem("", text)


def _travel_defaults(
    fields: dict[str, Any], context: Context, quiet: bool, metres: bool
) -> dict[str, Any]:
    defaults, taken = {}, []
    metres = metres and not context.geographic and not context.exact
    if metres:  # a plane's speed is in its units of length for one of time
        defaults["speed"] = fields.get("speed", DEFAULT_SPEED_KMH) / 60
    if "speed" not in fields:
        defaults.setdefault("speed", context.speed)
        if "durations" not in fields:
            speed = f"{DEFAULT_SPEED_KMH:g} km/h" if context.geographic or metres else "1"
            taken.append(f"a speed of {speed} (--speed)")
    if context.geographic and "detour_factor" not in fields and "distances" not in fields:
        defaults["detour_factor"] = DEFAULT_DETOUR_FACTOR
        taken.append(f"straight lines times {DEFAULT_DETOUR_FACTOR:g} (--detour-factor)")
    if taken and not quiet:
        context.findings.note("", f"Unless changed, travel assumes {' and '.join(taken)}.")
    return defaults


def _stop_sheet(tables: Sequence[Table], stops: Table | None, context: Context) -> StopSheet | None:
    """As it was given, without the columns that were joined to it."""
    if not stops or stops.typed:
        return None
    grid = next(table.grid for table in tables if table.grid.source == stops.grid.source)
    rows = {id: number - 1 for id, number in context.stop_rows.items()}
    header = stops.body - 1 if stops.body else None
    return StopSheet(well_formed(grid.name), grid.rows, header, rows, grid.separator)
