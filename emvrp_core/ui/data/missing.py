"""Asking for the depots and the fleet that an upload does not give."""

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import median

import streamlit as st

from emvrp_core.formats.sheets.files.grid import Cell, cell_text
from emvrp_core.formats.sheets.layout.fields import FIELDS, POSITION_FIELDS, Kind
from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.formats.sheets.records.fleet import default_shift_start
from emvrp_core.formats.sheets.records.lists import Lists
from emvrp_core.model.instance import Customer
from emvrp_core.model.units import clock_text
from emvrp_core.ui.data.entry_table import Rows, entry_table
from emvrp_core.ui.data.more_columns import offer_columns
from emvrp_core.ui.data.upload import Upload
from emvrp_core.ui.widgets.guesses import STILL_A_GUESS

_FLEET_FIELDS = ("id", "count", "depot", "capacity", "curb_weight", "shift_start", "shift_end")
_STOPS_PER_VEHICLE, _SPARE_ROOM = 25, 1.25


def ask_for_missing(
    upload: Upload, tables: Sequence[Table], lists: Lists, geographic: bool
) -> list[Table]:
    missing: list[Kind] = [k for k in ("depots", "vehicles") if getattr(lists, k) is None]
    if not missing or not lists.customers:
        return []
    with st.container(border=True):
        what = " and the ".join("fleet" if kind == "vehicles" else kind for kind in missing)
        st.subheader(f"Add the {what}", anchor=False)
        st.caption("These rows are only a guess. Type over them, and add rows at the bottom.")
        return [_typed(upload, kind, tables, lists, geographic) for kind in missing]


def _typed(
    upload: Upload, kind: Kind, tables: Sequence[Table], lists: Lists, geographic: bool
) -> Table:
    st.markdown(f"**{kind.title()}**")
    guess = _guessed_depots if kind == "depots" else _guessed_fleet
    table = entry_table(upload.edits, kind, guess(tables, lists, geographic), geographic=geographic)
    shown = {*upload.edits.tables[kind].fields, "x", "y", "profile"}
    addable = [name for name, field in FIELDS[kind].items() if field.in_model and name not in shown]
    if kind == "vehicles":
        offer_columns(upload.edits, kind, addable, "Equipment, breaks, a preset or costs?")
    if upload.edits.tables[kind].touched:
        return table
    return replace(table, grid=replace(table.grid, notes=(STILL_A_GUESS[kind],)))


def _guessed_depots(tables: Sequence[Table], lists: Lists, geographic: bool) -> Rows:
    """At the most central stop, placed as the stops are, under the ids that the fleet uses."""
    fleet = next((table for table in tables if table.kind == "vehicles"), None)
    column = fleet and fleet.column("depot")
    ids = (
        dict.fromkeys(map(cell_text, fleet.sample(column.index, 10_000)))
        if fleet and column
        else {}
    )
    axes = {"lat": "y", "lon": "x"} if geographic else {"x": "x", "y": "y"}
    central = _central_stop(lists.customers or ())
    if central and not any(t.kind == "stops" and t.has(*POSITION_FIELDS) for t in tables):
        fields = ["id", "name", "address", *axes]
        return Rows(fields, [[id, "", central.address, "", ""] for id in ids or ["Depot"]])
    position = [getattr(central, axis) if central else "" for axis in axes.values()]
    return Rows(["id", "name", *axes], [[id, "", *position] for id in ids or ["Depot"]])


def _central_stop(stops: Sequence[Customer]) -> Customer | None:
    """The very middle may be a lake or a mountain, where no road leads."""
    points = {stop: (stop.x, stop.y) for stop in stops if stop.x is not None and stop.y is not None}
    middle = [median(axis) for axis in zip(*points.values(), strict=True)]
    return min(points, key=lambda stop: math.dist(points[stop], middle), default=None)


def _guessed_fleet(tables: Sequence[Table], lists: Lists, geographic: bool) -> Rows:
    """One type at each depot, with room for all the load."""
    stops = lists.customers or ()
    homes = [depot.id for depot in lists.depots] if lists.depots else ["Depot"]
    count = math.ceil(max(2, len(stops) / _STOPS_PER_VEHICLE) / len(homes))
    loads = [max(stop.quantity, stop.delivery) for stop in stops]
    needed = max(*loads, _SPARE_ROOM * sum(loads) / (count * len(homes)) + max(loads) / 2) or 1000
    step = 10 ** math.floor(math.log10(needed))
    capacity = math.ceil(needed / step) * step
    start = clock_text(default_shift_start(stops)) if geographic else ""
    types = ["Truck"] if len(homes) == 1 else [f"Truck {home}" for home in homes]
    rows: list[list[Cell]] = [
        [name, count, home, capacity, "", start, ""]
        for name, home in zip(types, homes, strict=True)
    ]
    # What the stops ask for gets its column, as a fleet without it would serve them wrongly.
    skills = ", ".join(dict.fromkeys(skill for stop in stops for skill in stop.skills))
    kinds = dict.fromkeys(kind for stop in stops for kind in (*stop.quantities, *stop.deliveries))
    more: dict[str, Cell] = {f"capacities:{kind}": "" for kind in kinds}
    more |= {"skills": skills} if skills else {}
    return Rows([*_FLEET_FIELDS, *more], [[*row, *more.values()] for row in rows])
