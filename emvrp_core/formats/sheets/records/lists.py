"""Stops, depots and vehicles from their tables, which depend on each other."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from emvrp_core.formats.read_options import ReadOptions
from emvrp_core.formats.sheets.files.grid import is_blank
from emvrp_core.formats.sheets.findings import rows_text
from emvrp_core.formats.sheets.layout.fields import LISTS, Kind
from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.formats.sheets.records.depots import as_depots, read_depots, take_depot_rows
from emvrp_core.formats.sheets.records.fleet import default_shift_start, read_vehicles
from emvrp_core.formats.sheets.records.load_kinds import settle_load_kinds
from emvrp_core.formats.sheets.records.periods import read_periods
from emvrp_core.formats.sheets.records.planning_day import Timetable, settle_days
from emvrp_core.formats.sheets.records.positions import (
    LEFT_OUT,
    AddressUse,
    in_degrees,
    read_places,
    settle_unnamed_axes,
)
from emvrp_core.formats.sheets.records.reader import Context, Reader, Record, fill
from emvrp_core.formats.sheets.records.selection import select_rows
from emvrp_core.formats.sheets.records.skills import read_skills
from emvrp_core.formats.sheets.records.stops import read_stops
from emvrp_core.formats.sheets.records.two_ended_rows import unfold_shipments
from emvrp_core.formats.sheets.records.unused import check_columns
from emvrp_core.formats.sheets.records.validity import check_records
from emvrp_core.formats.sheets.records.windows import into_the_night_shift
from emvrp_core.model.instance import Customer, Depot, Vehicle

_AMERICAS_END = -30  # degrees of longitude


@dataclass(frozen=True)
class Lists:
    """None for a list that no table gives. Valid only if the findings hold no problem."""

    customers: Sequence[Customer] | None
    depots: Sequence[Depot] | None
    vehicles: Sequence[Vehicle] | None


def read_lists(
    tables: Mapping[Kind, Table],
    context: Context,
    options: ReadOptions,
    kept: Lists,
    has_matrix: bool,
) -> Lists:
    """`kept` gives the lists that have no table."""
    readers = _readers(tables, context)
    if not context.exact:
        settle_load_kinds(readers, kept.vehicles)
        settle_unnamed_axes(readers, kept.depots)
    timetables = {kind: Timetable(reader, read_periods(reader)) for kind, reader in readers.items()}
    spans = dict(zip(timetables, settle_days(list(timetables.values())), strict=True))
    context.on_clock |= context.geographic or any(table.on_clock for table in timetables.values())
    records: dict[Kind, list[Record]] = {}
    use: AddressUse = "if found" if has_matrix else "needed"
    for kind, reader in readers.items():
        if kind == "vehicles":
            records[kind] = [{} for _ in reader.rows]
        else:
            records[kind] = read_places(reader, kind in options.swap, has_matrix, use)
    for kind, skills in read_skills(readers, kept.vehicles).items():
        fill(records[kind], "skills", skills)
    customers, depots, vehicles = kept.customers, kept.depots, kept.vehicles
    if "stops" in readers:
        read_stops(readers["stops"], records["stops"], spans["stops"])
    if "depots" in readers:
        read_depots(readers["depots"], records["depots"], spans["depots"])
        check_records(readers["depots"], records["depots"])
        depots = [Depot(**record) for record in records["depots"]]
    if "vehicles" in readers:
        is_west = any((depot.x or 0) < _AMERICAS_END for depot in depots or ())
        context.in_the_americas = context.geographic and is_west
        start = _usual_start(records.get("stops"), customers) if context.on_clock else 0.0
        vehicles, depots = read_vehicles(
            readers["vehicles"], records["vehicles"], depots, spans["vehicles"], start, options
        )
    if "stops" in readers:
        customers = _customers(timetables["stops"], records["stops"], vehicles)
    for kind, reader in readers.items():
        if kind in tables:  # depots among the stops share their columns
            check_columns(reader.table, context.findings, context.exact)
    return Lists(customers, depots, vehicles)


def _usual_start(records: list[Record] | None, kept: Sequence[Customer] | None) -> float:
    if records is None:
        return default_shift_start(kept or ())
    return default_shift_start((), [r.get(end) for r in records for end in ("earliest", "latest")])


def _readers(tables: Mapping[Kind, Table], context: Context) -> dict[Kind, Reader]:
    readers = {kind: Reader(tables[kind], context) for kind in LISTS if kind in tables}
    for kind, reader in readers.items():
        _check_table(kind, reader)
    if "stops" in readers and (depot_rows := take_depot_rows(readers["stops"])):
        if "depots" in readers:
            rows = rows_text(depot_rows.numbers)
            depot_rows.note(f"the depots are given apart, so not used: {rows}.")
        else:
            readers["depots"] = as_depots(depot_rows)
    select_rows(readers)
    if "stops" in readers:
        unfold_shipments(readers["stops"])
    return readers


def _check_table(kind: Kind, reader: Reader) -> None:
    table, geographic = reader.table, reader.context.geographic
    if all(map(is_blank, table.grid.rows[table.body :])):
        reader.table_problem(f"there are no {kind} below the header. Add at least one.")
    if table.has("x", "y") and not in_degrees(table) and geographic:
        reader.table_problem(
            "these are x and y, but the other places have lat and lon. Use one kind for all."
        )
    elif in_degrees(table) and not geographic:
        reader.table_problem(
            "these are lat and lon, but the other places have x and y. Use one kind for all."
        )


def _customers(
    timetable: Timetable, records: list[Record], fleet: Sequence[Vehicle] | None
) -> list[Customer]:
    reader = timetable.reader
    if fleet and timetable.on_clock and not (timetable.days or reader.context.exact):
        into_the_night_shift(reader, records, min(vehicle.shift_start for vehicle in fleet))
    check_records(reader, records)
    out = {record["id"] for record in records if record.pop(LEFT_OUT, False)}
    pairs = [{r["id"], r["deliver_to"]} for r in records if out and "deliver_to" in r]
    partners = {id for pair in pairs if pair & out for id in pair} - out
    if partners:
        rows = [
            n for n, record in zip(reader.numbers, records, strict=True) if record["id"] in partners
        ]
        reader.note(f"left out with the other stop of their pair: {rows_text(rows)}.")
    out |= partners
    reader.context.stop_rows = {
        record["id"]: number
        for record, number in zip(records, reader.numbers, strict=True)
        if record["id"] not in out
    }
    return [Customer(**record) for record in records if record["id"] not in out]
