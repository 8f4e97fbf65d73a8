"""The matrices of an import: the instance's own, and those of the vehicles' profiles."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from emvrp_core.formats.sheets.cells.spelling import squashed, words
from emvrp_core.formats.sheets.cells.unit_names import UNITS
from emvrp_core.formats.sheets.files.grid import quoted
from emvrp_core.formats.sheets.findings import listed
from emvrp_core.formats.sheets.layout.fields import MATRICES, Kind
from emvrp_core.formats.sheets.layout.leg_list import find_leg_list
from emvrp_core.formats.sheets.layout.matrix_layout import find_layout
from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.formats.sheets.records.matrix import MEASURES, matrix_unit, read_matrix
from emvrp_core.formats.sheets.records.reader import Context
from emvrp_core.model.instance import Customer, Depot, Vehicle
from emvrp_core.model.parts import Profile

_MODEL_UNITS = {"distances": "km", "durations": "minutes"}


def read_travel(
    tables: Sequence[Table],
    places: Sequence[Depot | Customer],
    fleet: Sequence[Vehicle],
    context: Context,
) -> dict[str, Any]:
    """As fields of an instance; only those that the tables give."""
    names = list(dict.fromkeys(vehicle.profile for vehicle in fleet if vehicle.profile))
    chosen: dict[tuple[str, Kind], Table] = {}
    for table in tables:
        if (other := chosen.setdefault((profile_of(table, names), table.kind), table)) is not table:
            context.findings.problem(
                "",
                f"Several tables look like {table.kind}: "
                f"{listed([other.grid.name, table.grid.name])}. "
                f'Say what each holds (--sheet "{other.grid.name}={table.kind}"), or join them.',
            )
    for (profile, kind), table in list(chosen.items()):
        legs = find_leg_list(table.grid)
        for second in MATRICES if legs and set(MATRICES) <= legs.values.keys() else ():
            if second != kind:
                chosen.setdefault((profile, second), replace(table, kind=second, unit=""))
    holders: dict[str, dict[str, Any]] = {}
    for (profile, kind), table in chosen.items():
        holders.setdefault(profile, {})[kind] = read_matrix(table, places, context)
        _note_unit(table, context)
    fields = holders.pop("", {})
    if holders:
        fields["profiles"] = {
            **context.setting("profiles", {}),
            **{name: Profile(**own) for name, own in holders.items()},
        }
    return fields


def profile_of(table: Table, names: Sequence[str]) -> str:
    """As the corner cell names it, or as the name of the sheet does: "Distances lorry"."""
    layout = find_layout(table.grid)
    if layout and layout.profile:
        return next((n for n in names if n == layout.profile), None) or next(
            (n for n in names if squashed(n) == squashed(layout.profile)), layout.profile
        )
    parts = set(words(table.grid.name))
    return next((name for name in names if words(name) and parts > set(words(name))), "")


def _note_unit(table: Table, context: Context) -> None:
    named = matrix_unit(table)
    if named and UNITS[MEASURES[table.kind]].get(named, 1) != 1:
        context.findings.note(
            table.grid.source, f"the {table.kind} are read in the unit {quoted(named)}."
        )
    elif context.geographic and not named:
        context.findings.note(
            table.grid.source, f"no unit is named, so {_MODEL_UNITS[table.kind]} are assumed."
        )
