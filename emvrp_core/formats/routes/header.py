"""Finding the table of visits in a sheet."""

from typing import NamedTuple

from emvrp_core.formats.sheets.cells.spelling import squashed
from emvrp_core.formats.sheets.files.grid import Cell, Grid, cell_text

# For each field, its usual column names without spaces, the likeliest first.
_NAMES = {
    "vehicle": (
        "plannedvehicle vehicle vehicleid vehicleno vehiclenumber truck truckid van vanid lorry "
        "vehiclename route routeid routeno tour driver"
    ),
    "id": (
        "id stopid customerid clientid orderid locationid siteid placeid jobid nodeid customerno "
        "customer client stop location site place job node name stopname customername"
    ),
    "sequence": (
        "plannedsequence sequence seq sequenceno stopsequence position visitorder stoporder order "
        "step"
    ),
    "kind": "kind",
}
# These say nothing of whether a row is the header.
_FURTHER_NAMES = {
    "trip": "plannedtrip trip tripno run runno",
    "arrival": "plannedarrival arrival arrive eta",
    "start": "start",
    "departure": "departure leave",
    "break": "break breakmin duration durationmin minutes",
    "exact_start": "exactstart",
    "wait_until": "waituntil",
    "reason": "plannedreason reason",
    "unserved": "unserved",
}
_NOT_SERVED = "stopnotserved"
_ROWS_SEARCHED = 50


class Header(NamedTuple):
    """`vehicle` is what the sheet gives above its table, or else its name."""

    row: int
    columns: dict[str, int]
    vehicle: Cell
    vehicle_is_stated: bool


def find_header(grid: Grid) -> Header | None:
    stated: Cell | None = None
    candidates = []
    for number, row in enumerate(grid.rows[:_ROWS_SEARCHED]):
        titles = _titles(row)
        columns = _main_columns(titles)
        filled = [cell for cell in row if cell_text(cell)]
        if len(filled) == 2 and titles[0] == "vehicle" and "id" not in columns:
            stated = filled[1]
        elif "id" in columns:
            vehicle = grid.name if stated is None else stated
            if stated is not None and titles[:3] == ["sequence", "kind", "id"]:
                columns.pop("vehicle", None)  # in our workbook, that is one of a stop's details
            candidates.append(Header(number, columns, vehicle, stated is not None))
    best = max(candidates, key=lambda header: len(header.columns), default=None)
    if best:
        best.columns.update(_columns(_titles(grid.rows[best.row]), _FURTHER_NAMES))
    return best


def is_summary(grid: Grid, header: Header) -> bool:
    """A table of vehicles or of stops left out has names, but no visits."""
    titles = _titles(grid.rows[header.row])
    return not {"stops", _NOT_SERVED}.isdisjoint(titles) and "sequence" not in header.columns


def left_out_rows(grid: Grid, header: Header) -> list[tuple[Cell, Cell]]:
    """The ids and reasons on our workbook's sheet of stops not served."""
    titles = _titles(grid.rows[header.row])
    if _NOT_SERVED not in titles or "reason" not in titles:
        return []
    id, reason = titles.index(_NOT_SERVED), titles.index("reason")
    return [(r[id], r[reason]) for r in grid.rows[header.row + 1 :] if len(r) > max(id, reason)]


def serves_nobody(headers: list[tuple[Grid, Header]]) -> bool:
    """Our workbook of a plan with no routes: it lists the stops left out, and has no visits."""
    lists_them = any(_NOT_SERVED in _titles(grid.rows[header.row]) for grid, header in headers)
    return lists_them and all(is_summary(grid, header) for grid, header in headers)


def _titles(row: list[Cell]) -> list[str]:
    return [squashed(cell_text(cell)) for cell in row]


def _columns(titles: list[str], usual_names: dict[str, str]) -> dict[str, int]:
    columns = {}
    for field, names in usual_names.items():
        if found := [titles.index(name) for name in names.split() if name in titles]:
            columns[field] = found[0]
    return columns


def _main_columns(titles: list[str]) -> dict[str, int]:
    columns = _columns(titles, _NAMES)
    if "sequence" not in columns and "stop" in titles and titles.index("stop") != columns["id"]:
        columns["sequence"] = titles.index("stop")  # 'Stop' beside 'Customer' counts the stops
    return columns
