"""Stops, depots and vehicles from their tables, which depend on each other."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from emvrp_core.formats.read_options import ReadOptions
from emvrp_core.formats.sheets.cells.unit_names import COUNTED, UNITS
from emvrp_core.formats.sheets.files.grid import is_blank
from emvrp_core.formats.sheets.findings import listed, rows_text
from emvrp_core.formats.sheets.layout.fields import LISTS, Kind
from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.formats.sheets.records.fleet import default_shift_start, read_vehicles
from emvrp_core.formats.sheets.records.periods import read_periods
from emvrp_core.formats.sheets.records.places import read_depots, read_stops, take_depot_rows
from emvrp_core.formats.sheets.records.planning_day import Timetable, settle_days
from emvrp_core.formats.sheets.records.positions import in_degrees, read_positions
from emvrp_core.formats.sheets.records.reader import Context, Reader
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle
from emvrp_core.model.units import MINUTES_PER_DAY

_WEIGHTS = ("quantity", "delivery", "capacity", "curb_weight")


@dataclass(frozen=True)
class Lists:
    """None for a list that no table gives. Valid only if the findings hold no problem."""

    customers: Sequence[Customer] | None
    depots: Sequence[Depot] | None
    vehicles: Sequence[Vehicle] | None


def read_lists(
    tables: Mapping[Kind, Table], context: Context, options: ReadOptions, base: Instance | None
) -> Lists:
    """`base` gives the lists that have no table."""
    readers = {kind: Reader(tables[kind], context) for kind in LISTS if kind in tables}
    if "stops" in readers and (depot_rows := take_depot_rows(readers["stops"])):
        if "depots" in readers:
            depot_rows.note(
                f"the depots are given apart, so not used: {rows_text(depot_rows.numbers)}."
            )
        readers.setdefault("depots", depot_rows)
    _check_agreement(readers, context)
    timetables = {k: Timetable(r, read_periods(r)) for k, r in readers.items() if k != "depots"}
    periods = dict(zip(timetables, settle_days(list(timetables.values())), strict=True))
    has_matrix = "distances" in tables or (base is not None and base.distances is not None)
    positions = {
        kind: read_positions(reader, kind in options.swap, optional=has_matrix)
        for kind, reader in readers.items()
        if kind != "vehicles"
    }
    lists = Lists(base.customers, base.depots, base.vehicles) if base else Lists(None, None, None)
    if "stops" in readers:
        stops = read_stops(
            readers["stops"], positions["stops"], periods["stops"], options.deliveries
        )
        lists = replace(lists, customers=stops)
    if "depots" in readers:
        lists = replace(lists, depots=read_depots(readers["depots"], positions["depots"]))
    if "vehicles" in readers:
        on_clock = context.geographic or any(table.on_clock for table in timetables.values())
        start = default_shift_start(lists.customers or ()) if on_clock else 0.0
        fleet = read_vehicles(readers["vehicles"], lists.depots, periods["vehicles"], start)
        lists = replace(lists, vehicles=fleet)
    if "stops" in timetables and not context.exact:
        lists = _into_the_night_shift(lists, timetables["stops"])
    return lists


def _check_agreement(readers: Mapping[Kind, Reader], context: Context) -> None:
    for kind, reader in readers.items():
        table = reader.table
        if all(map(is_blank, table.grid.rows[table.body :])):
            reader.table_problem(f"there are no {kind} below the header. Add at least one.")
        if table.has("x", "y") and not in_degrees(table) and context.geographic:
            reader.table_problem(
                "these are x and y, but the other places have lat and lon. Use one kind for all."
            )
        elif in_degrees(table) and not context.geographic:
            reader.table_problem(
                "these are lat and lon, but the other places have x and y. Use one kind for all."
            )
    weights = [(r, name) for r in readers.values() for name in _WEIGHTS if r.table.has(name)]
    loads = [(reader, name) for reader, name in weights if name != "curb_weight"]
    named = {
        COUNTED.get(r.unit(n), "weight")
        for r, n in loads
        if r.unit(n) in (*COUNTED, *UNITS["weight"])
    }
    for reader, name in weights:
        unit = reader.unit(name)
        if unit in COUNTED and len(named) > 1:
            text = f"loads and capacities are in different units ({listed(sorted(named))})."
            reader.table_problem(f"{text} Give them all as weights.", name)
        elif unit in COUNTED:
            reader.note(f"{COUNTED[unit]} are not a weight, so each counts as 1 kg of load.", name)
        elif not unit and any(UNITS["weight"].get(r.unit(n), 1) != 1 for r, n in weights):
            reader.note("no unit is named, so it is read as kg, unlike other weights.", name)


def _into_the_night_shift(lists: Lists, timetable: Timetable) -> Lists:
    """A window of 01:00-03:00, with every vehicle leaving in the evening, is on the next day."""
    if not (lists.customers and lists.vehicles) or timetable.days or not timetable.on_clock:
        return lists
    first_start = min(vehicle.shift_start for vehicle in lists.vehicles)
    stops, moved = list(lists.customers), []
    for row, stop in enumerate(stops):
        # Moved only if that brings it nearer to the start of the shifts.
        if stop.latest is not None and stop.latest < first_start - MINUTES_PER_DAY / 2:
            earliest = stop.earliest + MINUTES_PER_DAY if timetable.periods[row][0] else 0.0
            stops[row] = replace(stop, earliest=earliest, latest=stop.latest + MINUTES_PER_DAY)
            moved.append(timetable.reader.numbers[row])
    if moved:
        timetable.reader.note(
            "the shifts start late in the day, so the window is read as after midnight in "
            f"{rows_text(moved)}."
        )
    return replace(lists, customers=stops)
