"""Depots from their table, or from the rows of the stops' table that are marked as depots."""

from copy import copy
from dataclasses import replace

from emvrp_core.formats.sheets.layout.fields import FIELDS
from emvrp_core.formats.sheets.records.identity import read_ids
from emvrp_core.formats.sheets.records.plain_fields import read_details, read_plain_fields
from emvrp_core.formats.sheets.records.planning_day import Spans
from emvrp_core.formats.sheets.records.reader import Reader, Record, fill
from emvrp_core.formats.sheets.records.shipments import read_roles

_HOURS = {"earliest": "opens", "latest": "closes", "window": "window"}
_USES = {"hours": "Its opening hours", "unused": "Not used"}


def take_depot_rows(stops: Reader) -> Reader | None:
    """Splits off the rows that a type column marks as depots."""
    is_depot = [role == "depot" for role in read_roles(stops)]
    if not any(is_depot):
        return None
    depots = copy(stops)
    depots.keep(is_depot)
    stops.keep([not flag for flag in is_depot])
    return depots


def as_depots(rows: Reader) -> Reader:
    """The stops' columns, with the meanings that they have for a depot."""
    names = {name: name for name in FIELDS["depots"] if name not in ("service", "window")}
    timed = [name for name in _HOURS if any(text.strip("0:.") for text in rows.texts(name))]
    if timed:
        default = "hours" if rows.context.geographic else "unused"
        text = f"the window in a depot's row is read as: {_USES[default].lower()}."
        if (
            rows.settle("depot-window", "A depot's window is", _USES, default, text, timed[0])
            == "hours"
        ):
            names |= _HOURS
    columns = tuple(
        replace(column, field=names.get(column.field, "role" if column.field else ""), rival_to="")
        for column in rows.table.columns
    )
    rows.table = replace(rows.table, kind="depots", columns=columns)
    return rows


def read_depots(reader: Reader, records: list[Record], spans: Spans) -> None:
    """Fills `records`, which hold the positions."""
    ids, names = read_ids(reader, "depot", "D")
    fill(records, "id", ids)
    fill(records, "name", names)
    for row, (hours, *_) in spans.get("window", {}).items():
        is_blank = hours.end == 0 and not hours.start and not reader.context.exact
        for name, time in (("opens", hours.start), ("closes", hours.end)):
            if time is not None and not is_blank:
                records[row][name] = time
    read_plain_fields(reader, records)
    read_details(reader, records)
