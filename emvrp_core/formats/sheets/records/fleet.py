"""Vehicles from their table, and the defaults for what it leaves out."""

import itertools
from collections import Counter
from collections.abc import Sequence

from emvrp_core.formats.sheets.files.grid import cell_text, quoted
from emvrp_core.formats.sheets.findings import listed, rows_text
from emvrp_core.formats.sheets.layout.headers import squashed
from emvrp_core.formats.sheets.records.identity import Directory, read_ids
from emvrp_core.formats.sheets.records.planning_day import Minutes
from emvrp_core.formats.sheets.records.reader import DASHES, Reader
from emvrp_core.model.instance import Customer, Depot, Vehicle
from emvrp_core.model.units import clock_text
from emvrp_core.model.validation import MAX_VEHICLES

USUAL_SHIFT_START = 8 * 60
_TIME_TO_FIRST_STOP = 60
# Empty weight per unit of capacity: about that of a mid-size truck, and the paper's on a plane.
_GEOGRAPHIC_CURB_SHARE, _PLANAR_CURB_SHARE = 1.0, 0.15
_HOME, _ANY_DEPOT = ("home", "same", "start"), ("", "any", "best", "nearest")


def default_shift_start(stops: Sequence[Customer]) -> float:
    """08:00, or an hour before the first window opens or closes if that is earlier."""
    times = [time for stop in stops for time in (stop.earliest, stop.latest) if time]
    return max(0.0, min([USUAL_SHIFT_START, *(time - _TIME_TO_FIRST_STOP for time in times)]))


def read_vehicles(
    reader: Reader, depots: Sequence[Depot] | None, shifts: Sequence[Minutes], usual_start: float
) -> list[Vehicle]:
    """With `depots` None they are not known, which is reported elsewhere."""
    # Rows that are types, with a count or with no id, may repeat a name: at another depot, say.
    types = reader.table.has("count") or not any(reader.texts("id"))
    ids, names = read_ids(reader, "vehicle", "V", may_repeat=types)
    capacities = _capacities(reader)
    curb_weights = _curb_weights(reader, capacities)
    starts = _shift_starts(reader, shifts, usual_start)
    homes, ends = _depots(reader, depots)
    return [
        Vehicle(
            id,
            homes[row],
            capacities[row],
            curb_weights[row],
            starts[row],
            shifts[row][1],
            ends[row],
            names[row],
        )
        for row, copies in enumerate(_numbered(reader, ids))
        for id in copies
    ]


def _numbered(reader: Reader, ids: list[str]) -> list[list[str]]:
    """The ids of each row's vehicles: Van-1, Van-2 and so on, where there are several."""
    counts = _counts(reader)
    totals = Counter(id for id, count in zip(ids, counts, strict=True) for _ in range(count))
    numbers = {id: itertools.count(1) for id in ids}
    result = []
    for row, (id, count) in enumerate(zip(ids, counts, strict=True)):
        copies = [f"{id}-{next(numbers[id])}" if totals[id] > 1 else id for _ in range(count)]
        if totals[id] > 1 and (clash := [copy for copy in copies if copy in numbers]):
            text = f"its vehicles are numbered, and {quoted(clash[0])} is taken. Change the id."
            reader.problem(row, "count", text)
        result.append(copies)
    return result


def _capacities(reader: Reader) -> list[float]:
    remedy = "Enter the most that the vehicle can carry."
    if not reader.table.has("capacity"):
        reader.table_problem(
            f"the header in row {reader.table.body} has no capacity column. Add one, or say which "
            'column it is (--column "NAME=capacity").'
        )
        return [0.0] * len(reader.rows)
    for row, cell in enumerate(reader.cells("capacity")):
        if cell_text(cell) in ("", *DASHES):
            reader.problem(row, "capacity", f"the cell is empty. {remedy}")
    return [capacity or 0.0 for capacity in reader.amounts("capacity", remedy)]


def _curb_weights(reader: Reader, capacities: list[float]) -> list[float]:
    weights = reader.amounts("curb_weight", "Enter the weight when empty, or leave it empty.")
    geographic = reader.context.geographic
    share = _GEOGRAPHIC_CURB_SHARE if geographic else _PLANAR_CURB_SHARE
    if where := _where_missing(reader, weights):
        reader.note(
            f"no empty (curb) weight is given{where}, so it is taken as {share:.0%} of the "
            "capacity. Enter the real one for a true energy figure."
        )
    return [share * c if w is None else w for w, c in zip(weights, capacities, strict=True)]


def _shift_starts(reader: Reader, shifts: Sequence[Minutes], usual: float) -> list[float]:
    starts = [start for start, _ in shifts]
    if (where := _where_missing(reader, starts)) and (usual or reader.context.geographic):
        reader.note(f"no shift start is given{where}, so it is taken as {clock_text(usual)}.")
    for row, (start, end) in enumerate(shifts):
        if start is None and end is not None and end < usual:
            text = f"the shift ends before the default start, {clock_text(usual)}. Give its start."
            reader.problem(row, "shift_end", text)
    return [usual if start is None else start for start in starts]


def _where_missing(reader: Reader, values: Sequence[float | None]) -> str:
    rows = [number for number, value in zip(reader.numbers, values, strict=True) if value is None]
    if not rows:
        return ""
    return " for any vehicle" if len(rows) == len(values) else f" in {rows_text(rows)}"


def _counts(reader: Reader) -> list[int]:
    remedy = "Enter how many such vehicles there are."
    counts, total = [], 0
    for row, count in enumerate(reader.amounts("count", remedy)):
        count = 1.0 if count is None else count
        if count % 1:
            reader.problem(row, "count", f"'{count:g}' is not a whole number. {remedy}")
        elif total + count > MAX_VEHICLES:
            text = f"'{count:g}' takes the fleet past the limit of {MAX_VEHICLES:,}. Enter fewer."
            reader.problem(row, "count", text)
            count = 0
        counts.append(0 if count % 1 else int(count))
        total += counts[-1]
    return counts


def _depots(reader: Reader, depots: Sequence[Depot] | None) -> tuple[list[str], list[str | None]]:
    if not depots:
        return [""] * len(reader.rows), [None] * len(reader.rows)
    directory = Directory((depot.id, depot.name) for depot in depots)
    choices = f"Use one of: {listed([depot.id for depot in depots])}."
    if len(depots) > 1 and not reader.table.has("depot"):
        reader.table_problem(f"no column says where each vehicle starts. Add 'depot'. {choices}")
        return _depots(reader, None)

    def find(row: int, field: str, text: str) -> str:
        found = directory.find(text) if text else list(range(len(depots)))
        if len({depots[index].id for index in found}) == 1:
            return depots[found[0]].id
        fault = "could be several depots" if found else "is not one of the depots"
        fault = f"{quoted(text)} {fault}" if text else "the cell is empty"
        reader.problem(row, field, f"{fault}. {choices}")
        return ""

    def find_end(row: int, text: str) -> str | None:
        if not directory.find(text) and squashed(text) in (*_HOME, *_ANY_DEPOT):
            return homes[row] if squashed(text) in _HOME else None
        return find(row, "end_depot", text)

    homes = [find(row, "depot", text) for row, text in enumerate(reader.texts("depot"))]
    return homes, [find_end(row, text) for row, text in enumerate(reader.texts("end_depot"))]
