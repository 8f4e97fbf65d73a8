"""Stops and depots from their tables."""

from collections.abc import Sequence
from copy import copy
from datetime import date

from emvrp_core.formats.sheets.cells.clock import parse_moment
from emvrp_core.formats.sheets.cells.numbers import parse_number
from emvrp_core.formats.sheets.cells.unit_names import CLOCK, MINUTES_AND_SECONDS, UNITS
from emvrp_core.formats.sheets.files.grid import Cell, cell_text, quoted
from emvrp_core.formats.sheets.findings import CellError, rows_text
from emvrp_core.formats.sheets.layout.fields import ROLES
from emvrp_core.formats.sheets.layout.headers import squashed, words
from emvrp_core.formats.sheets.records.identity import read_ids
from emvrp_core.formats.sheets.records.planning_day import Minutes
from emvrp_core.formats.sheets.records.positions import Position
from emvrp_core.formats.sheets.records.reader import DASHES, Reader, in_model_units
from emvrp_core.model.instance import Customer, Depot
from emvrp_core.model.units import MINUTES_PER_DAY

_LONGEST_SURE_SERVICE = 4 * 60  # 05:00 at a stop is as likely five minutes as five hours


def take_depot_rows(stops: Reader) -> Reader | None:
    """Splits off the rows that a type column marks as depots."""
    is_depot = [role == "depot" for role in _roles(stops)]
    if not any(is_depot):
        return None
    depots = copy(stops)
    depots.keep(is_depot)
    stops.keep([not flag for flag in is_depot])
    return depots


def read_depots(reader: Reader, positions: Sequence[Position]) -> list[Depot]:
    ids, names = read_ids(reader, "depot", "D")
    return [Depot(id, *xy, name) for id, xy, name in zip(ids, positions, names, strict=True)]


def read_stops(
    reader: Reader, positions: Sequence[Position], windows: Sequence[Minutes], deliveries: bool
) -> list[Customer]:
    ids, names = read_ids(reader, "stop")
    loads = _loads(reader, deliveries)
    services = _service_times(reader)
    priorities = reader.amounts(
        "priority", "Enter a number: 1 is normal, and 2 makes a late minute count twice."
    )
    if not reader.context.exact:
        windows = _without_zero_windows(reader, windows)
        _note_surprises(reader, ids, names, priorities)
    return [
        Customer(
            ids[row],
            *positions[row],
            quantity=loads[row][0],
            delivery=loads[row][1],
            earliest=windows[row][0] or 0.0,
            latest=windows[row][1],
            service=services[row] or 0.0,
            priority=1.0 if priority is None else priority,
            name=names[row],
        )
        for row, priority in enumerate(priorities)
    ]


def _roles(reader: Reader) -> list[str]:
    names = [squashed(text) for text in reader.texts("role")]
    roles = [ROLES.get(name, "stop") for name in names]
    # D is a delivery beside P for pickup; alone it could as well be a depot.
    return ["delivery" if name == "d" else role for name, role in zip(names, roles, strict=True)]


def _loads(reader: Reader, deliveries: bool) -> list[tuple[float, float]]:
    """What each stop hands over, and what it receives."""
    remedy = "Enter the weight, 0 or more, or leave it empty."
    quantities, drops = reader.amounts("quantity", remedy), reader.amounts("delivery", remedy)
    if deliveries and reader.table.has("delivery") and any(drops):
        reader.note("the table has its own column of deliveries, so the other loads stay pickups.")
        deliveries = False
    elif reader.table.has("quantity") and not (
        reader.context.exact or reader.table.has("delivery", "role")
    ):
        choices = {"pickups": "Pickups", "deliveries": "Deliveries"}
        text = f"{reader.source}: the loads are picked up at the stops."
        deliveries = (
            reader.context.findings.settle(
                "loads", "The stops' loads are", choices, "pickups", text, flag="--deliveries"
            )
            == "deliveries"
        )
    loads = []
    for quantity, drop, role in zip(quantities, drops, _roles(reader), strict=True):
        if not drop and (role == "delivery" or (deliveries and role != "pickup")):
            quantity, drop = 0.0, quantity
        loads.append((quantity or 0.0, drop or 0.0))
    return loads


def _service_times(reader: Reader) -> list[float | None]:
    mark, unit = reader.decimal_mark("service"), reader.unit("service")
    remedy = "Enter the minutes spent at the stop, or leave it empty."

    def minutes(cell: Cell) -> float | None:
        if cell_text(cell) in DASHES:
            return None
        moment = parse_moment(cell)
        if moment is None:
            return in_model_units(cell, parse_number(cell, mark, remedy), unit, "duration", remedy)
        if moment.minutes is None or moment.days or moment.minutes < 0:
            raise CellError(f"{quoted(cell)} is not a length of time. {remedy}")
        if unit == MINUTES_AND_SECONDS and cell_text(cell).count(":") == 1:
            return moment.minutes / 60
        in_hours = unit == CLOCK or UNITS["duration"].get(unit) == 60
        if moment.minutes >= _LONGEST_SURE_SERVICE and not in_hours:
            raise CellError(f"{quoted(cell)} could be hours or minutes. {remedy}")
        return moment.minutes

    times = reader.values("service", minutes)
    given = [time for time in times if time]
    if not unit and given and reader.context.geographic and not reader.context.exact:
        in_minutes = [time * MINUTES_PER_DAY for time in given]
        if max(given) < 0.1 and all(abs(time - round(time)) < 0.05 for time in in_minutes):
            reader.note(
                "fractions are read as spreadsheet times: 0.00694 is 10 minutes.", "service"
            )
            return [time and float(round(time * MINUTES_PER_DAY)) for time in times]
        if min(given) >= 120 or max(given) < 1:
            reader.note("read as minutes. If that is wrong, add (s) or (h) to its name.", "service")
    return times


def _without_zero_windows(reader: Reader, windows: Sequence[Minutes]) -> Sequence[Minutes]:
    """Order systems write 00:00 to 00:00 where there is no window."""
    zero = [end == 0 and not start and reader.context.geographic for start, end in windows]
    if any(zero):
        rows = [number for number, flag in zip(reader.numbers, zero, strict=True) if flag]
        reader.note(f"a window that ends at 00:00 is read as any time, in {rows_text(rows)}.")
    return [(None, None) if flag else window for window, flag in zip(windows, zero, strict=True)]


def _note_surprises(
    reader: Reader, ids: list[str], names: list[str], priorities: list[float | None]
) -> None:
    table = reader.table
    if not table.has("quantity", "delivery"):
        reader.note("no column of loads was found, so the stops have none.")
    if not table.has("latest", "window"):
        reader.note("no column of latest times was found, so no stop can be late.")
    if len({1.0 if priority is None else priority for priority in priorities}) > 1:
        reader.note("a higher number counts for more: it multiplies the lateness.", "priority")
    depots = [
        number
        for number, id, name in zip(reader.numbers, ids, names, strict=True)
        if "depot" in (*words(id)[:1], *words(name)[:1])
    ]
    if depots:
        reader.note(f"named like a depot, but read as a stop: {rows_text(depots)}.")
    for column in table.columns:
        if not column.field and {"date", "datum", "day"} & set(words(column.header)[-1:]):
            cells = [row[column.index] for row in reader.rows]
            days = {cell_text(c.isoformat()[:10] if isinstance(c, date) else c) for c in cells}
            if len(days - {""}) > 1:
                reader.note(f"column {column.title} has several dates, but all rows are one day.")
