"""What each sheet or file holds, from its name and its columns."""

from collections.abc import Collection, Mapping, Sequence

from emvrp_core.formats.sheets.files.grid import Grid, is_blank
from emvrp_core.formats.sheets.layout.fields import MATRICES, Kind
from emvrp_core.formats.sheets.layout.headers import words
from emvrp_core.formats.sheets.layout.matching import make_table
from emvrp_core.formats.sheets.layout.matrix_layout import looks_like_matrix
from emvrp_core.formats.sheets.layout.table import Table

POSITION_FIELDS = ("lat", "lon", "lat,lon", "lon,lat", "x", "y")
_LOAD_FIELDS = ("quantity", "delivery")
_SHEET_NAMES: dict[Kind, str] = {
    "stops": "stop customer client order job deliveries delivery pickup collection visit shipment "
    "kunden auftrage stopps",
    "depots": "depot warehouse hub yard base lager",
    "vehicles": "vehicle fleet truck van lorries fahrzeuge fuhrpark flotte vehicule",
    "durations": "duration time traveltime minute min second sec hour fahrzeiten",
    "distances": "distance dist km mile entfernungen",
    "settings": "setting",
}


def guess_tables(
    grids: Sequence[Grid], chosen: Mapping[Grid, Kind], known: Collection[str] = ()
) -> list[Table]:
    """One table per grid. `chosen` are the kinds that the user gave, which displace guesses."""
    tables = [make_table(g, chosen[g], known) if g in chosen else _guess(g, known) for g in grids]
    named = {table.kind for table in tables if table.kind in _kinds_named(table.grid.name)}
    stops = [table for table in tables if table.kind == "stops"]
    if len(stops) == 2 and not any(table.kind == "depots" for table in tables):
        small, large = sorted(stops, key=lambda table: len(table.grid.rows))
        unnamed = small.grid not in chosen and not _kinds_named(small.grid.name)
        if unnamed and not small.has(*_LOAD_FIELDS) and large.has(*_LOAD_FIELDS):
            tables[tables.index(small)] = make_table(small.grid, "depots", known)

    def displaced(table: Table) -> bool:
        if table.grid in chosen:
            return False
        by_name = table.kind in named and table.kind not in _kinds_named(table.grid.name)
        return table.kind in chosen.values() or (by_name and not table.grid.separator)

    return [Table(table.grid, "ignore") if displaced(table) else table for table in tables]


def _guess(grid: Grid, known: Collection[str]) -> Table:
    if grid.hidden or all(map(is_blank, grid.rows)):
        return Table(grid, "ignore")
    named = _kinds_named(grid.name)
    if len(name := words(grid.name)) == 1 and named and (named[0] not in MATRICES or name == named):
        return make_table(grid, named[0], known)
    stops, vehicles = make_table(grid, "stops", known), make_table(grid, "vehicles", known)
    placed = stops.has(*POSITION_FIELDS)
    is_list = placed or sum(bool(column.field) for column in stops.columns) > 2
    if not is_list and not vehicles.has("capacity") and (kind := _matrix_kind(grid, named)):
        return Table(grid, kind)
    if "vehicles" in named and "stops" not in named and (vehicles.has("capacity") or not placed):
        return vehicles
    if vehicles.has("capacity") and not placed and "depots" not in named and _is_fleet(vehicles):
        return vehicles
    headed = any(_kinds_named(column.header) == ["depots"] for column in stops.columns[:1])
    has_work = stops.has(*_LOAD_FIELDS, "service")
    if ("depots" in named or headed) and "stops" not in named and not has_work:
        return make_table(grid, "depots", known)
    return stops if is_list or "stops" in named or grid.separator else Table(grid, "ignore")


def _matrix_kind(grid: Grid, named: list[Kind]) -> Kind | None:
    caption = looks_like_matrix(grid)
    hints = [kind for kind in (*_kinds_named(caption or ""), *named) if kind in MATRICES]
    if caption is None:
        return hints[0] if hints and named[0] in MATRICES else None
    return hints[0] if hints else "distances"


def _is_fleet(table: Table) -> bool:
    """'Payload' heads a list of stops as well."""
    capacity = table.column("capacity")
    is_load = capacity is not None and "payload" in words(capacity.header)
    return not is_load or table.has("depot", "curb_weight", "count")


def _kinds_named(name: str) -> list[Kind]:
    found = {*words(name), *(word.removesuffix("s") for word in words(name))}
    return [kind for kind, names in _SHEET_NAMES.items() if found.intersection(names.split())]
