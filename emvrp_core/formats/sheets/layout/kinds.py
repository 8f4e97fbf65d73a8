"""What each sheet or file holds, from its name and its columns."""

from collections.abc import Collection, Mapping, Sequence
from typing import cast

from emvrp_core.formats.sheets.cells.spelling import words
from emvrp_core.formats.sheets.files.grid import Grid, is_blank
from emvrp_core.formats.sheets.layout.fields import (
    LISTS,
    LOAD_FIELDS,
    MATRICES,
    PLACE_FIELDS,
    POSITION_FIELDS,
    Kind,
)
from emvrp_core.formats.sheets.layout.headers import matches
from emvrp_core.formats.sheets.layout.joining import overlap
from emvrp_core.formats.sheets.layout.leg_list import find_leg_list
from emvrp_core.formats.sheets.layout.matching import make_table
from emvrp_core.formats.sheets.layout.matrix_layout import looks_like_matrix
from emvrp_core.formats.sheets.layout.table import Table

_SHEET_NAMES: dict[Kind, str] = {
    "stops": "stop customer client order job deliveries delivery pickup collection visit shipment "
    "kunden auftrage stopps commande livraison arret pedido cliente entrega parada ordini "
    "clienti consegne klanten bestellingen",
    "depots": "depot warehouse hub yard base lager entrepot deposito depositi almacen "
    "almacenes armazem",
    "vehicles": "vehicle fleet truck van lorries fahrzeuge fuhrpark flotte vehicule "
    "vehiculo flota veiculo frota veicoli flotta voertuigen wagenpark",
    "durations": "duration time traveltime minute min second sec hour fahrzeiten duree "
    "tiempo tempi "
    "reistijden",
    "distances": "distance dist km mile entfernungen distancia distanze afstanden",
    "settings": "setting einstellungen parametre ajuste impostazioni instellingen",
    "traffic": "traffic rush congestion verkehr trafic trafico transito traffico verkeer",
    "fuels": "fuel kraftstoffe carburant combustible carburanti brandstoffen",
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
        if (
            unnamed
            and not small.keyed(*LOAD_FIELDS)
            and large.keyed(*LOAD_FIELDS)
            and not (overlap(large, small) or overlap(small, large))
        ):
            tables[tables.index(small)] = make_table(small.grid, "depots", known)

    def displaced(table: Table) -> bool:
        if table.grid in chosen or (table.kind in MATRICES and _names_a_profile(table, tables)):
            return False
        by_name = table.kind in named and table.kind not in _kinds_named(table.grid.name)
        return table.kind in chosen.values() or (by_name and not table.grid.separator)

    tables = [Table(table.grid, "ignore") if displaced(table) else table for table in tables]
    placed = [t for t in tables if t.kind == "stops" and t.has(*PLACE_FIELDS)]
    # Any CSV file is taken for stops, though beside the stops it may add to another list.
    spare = [
        table
        for table in tables
        if table.grid not in chosen
        and (table.kind == "ignore" or (table.kind == "stops" and placed and table not in placed))
    ]
    lists = [table for table in tables if table.kind in LISTS and table not in spare]
    return [_joinable(table, lists, known) if table in spare else table for table in tables]


def _names_a_profile(matrix: Table, tables: Sequence[Table]) -> bool:
    return any(table.has("profile") for table in tables) and matrix.kind in _kinds_named(
        matrix.grid.name
    )


def _joinable(table: Table, lists: Sequence[Table], known: Collection[str]) -> Table:
    """A sheet that adds columns to one of the lists is of that list's kind."""
    if table.grid.hidden or len(table.grid.rows) < 2:
        return table
    extras = [make_table(table.grid, main.kind, known) for main in lists]
    shares = [overlap(main, extra) for main, extra in zip(lists, extras, strict=True)]
    return extras[shares.index(max(shares))] if any(shares) else table


def _guess(grid: Grid, known: Collection[str]) -> Table:
    if grid.hidden or all(map(is_blank, grid.rows)):
        return Table(grid, "ignore")
    named = _kinds_named(grid.name)
    if small := _small_table(grid, named):
        return small
    named = [kind for kind in named if kind not in ("traffic", "fuels")]
    if (
        len(name := list(words(grid.name))) == 1
        and named
        and (named[0] not in MATRICES or name == named)
    ):
        return make_table(grid, named[0], known)
    if looks_like_matrix(grid) is not None:
        return Table(grid, _matrix_kind(grid, named) or "distances")
    stops, vehicles = make_table(grid, "stops", known), make_table(grid, "vehicles", known)
    placed = stops.has(*POSITION_FIELDS)
    legs = None if placed or stops.has("id") else find_leg_list(grid)
    if legs and (kinds := [kind for kind in (*legs.values, *named) if kind in MATRICES]):
        return Table(grid, "distances" if "distances" in legs.values else cast(Kind, kinds[0]))
    is_list = (
        placed or stops.has("address") or sum(bool(column.field) for column in stops.columns) > 2
    )
    carries = bool(vehicles.keyed("capacity", "capacities", "gross_weight"))
    adds_to_stops = stops.has("id", "name") and stops.has("earliest", "latest", "window", "service")
    if not (is_list or carries or adds_to_stops) and (kind := _matrix_kind(grid, named)):
        return Table(grid, kind)
    if "vehicles" in named and "stops" not in named and (carries or not placed):
        return vehicles
    drives = not placed or vehicles.has("curb_weight", "count", "max_trips")
    drives = drives or any("shift" in words(column.header) for column in vehicles.columns)
    if drives and not {"depots", "stops"} & set(named[:1]) and _is_fleet(vehicles):
        return vehicles
    headed = any(_kinds_named(column.header) == ["depots"] for column in stops.columns[:1])
    has_work = bool(stops.keyed(*LOAD_FIELDS)) or (stops.has("service") and not _reloads(grid))
    if ("depots" in named or headed) and "stops" not in named and not has_work:
        return make_table(grid, "depots", known)
    return stops if is_list or "stops" in named or grid.separator else Table(grid, "ignore")


def _small_table(grid: Grid, named: list[Kind]) -> Table | None:
    """Only with the columns to match: a sheet named Fuel may as well hold receipts."""
    if "traffic" in named and (table := make_table(grid, "traffic")).has("slowdown"):
        return table
    if "fuels" in named and (table := make_table(grid, "fuels")).has("id"):
        return table if table.has("price", "co2") and len(table.columns) < 7 else None
    return None


def _reloads(grid: Grid) -> bool:
    column = make_table(grid, "depots").column("service")
    return column is not None and (
        "depots" in _kinds_named(grid.name) or "loading" in words(column.header)
    )


def _matrix_kind(grid: Grid, named: list[Kind]) -> Kind | None:
    caption = looks_like_matrix(grid)
    hints = [kind for kind in (*_kinds_named(caption or ""), *named) if kind in MATRICES]
    if caption is None:
        return hints[0] if hints and named[0] in MATRICES else None
    return hints[0] if hints else "distances"


def _is_fleet(table: Table) -> bool:
    """'Payload' and 'Pallets' head a list of stops as well."""
    limits = table.keyed("capacity", "capacities", "gross_weight")
    is_load = all(matches(column.header, "stops") for column in limits)
    return bool(limits) and (
        not is_load
        or table.has("curb_weight", "shift")
        or (table.has("capacity") and table.has("depot", "count"))
    )


def _kinds_named(name: str) -> list[Kind]:
    found = {*words(name), *(word.removesuffix("s") for word in words(name))}
    return [kind for kind, names in _SHEET_NAMES.items() if found.intersection(names.split())]
