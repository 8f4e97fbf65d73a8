"""What vehicles weigh and carry. A maximum weight may be a payload, or include the vehicle."""

from collections.abc import Sequence

from emvrp_core.formats.sheets.cells.spelling import words
from emvrp_core.formats.sheets.files.grid import cell_text, quoted
from emvrp_core.formats.sheets.findings import rows_text
from emvrp_core.formats.sheets.records.reader import DASHES, Reader, Record, fill
from emvrp_core.model.fields.spellings.common import MOST
from emvrp_core.model.fuel import VehiclePreset

# Empty weight per unit of capacity: about that of a mid-size truck, and the paper's on a plane.
_GEOGRAPHIC_CURB_SHARE, _PLANAR_CURB_SHARE = 1.0, 0.15
_MAXIMUM = {"gross": "The vehicle with its load", "payload": "The load alone"}
_HEAVIEST_TONNES, _MOST_TIMES_ITS_LOAD = 100, 10
_REMEDY = "Enter the most that the vehicle can carry."


def read_weights(
    reader: Reader, records: Sequence[Record], presets: Sequence[VehiclePreset | None]
) -> None:
    curbs = reader.amounts("curb_weight", "Enter the weight when empty, or leave it empty.")
    if reader.table.has("gross_weight") and not reader.context.exact:
        _settle_maximum(reader, curbs)
    capacities = reader.amounts("capacity", _REMEDY)
    gross = _gross_weights(reader, [c or w for c, w in zip(capacities, curbs, strict=True)])
    for row, (total, preset) in enumerate(zip(gross, presets, strict=True)):
        capacity, curb = capacities[row], curbs[row]
        if total and not reader.context.exact:
            if total < (capacity or 0) or total < (curb or 0):
                text = (
                    f"{quoted(reader.cells('gross_weight')[row])} is less than the capacity or "
                    f"the empty weight."
                )
                reader.problem(
                    row, "gross_weight", f"{text} Enter the weight of the laden vehicle."
                )
            elif capacity is None and curb is not None:
                capacities[row] = total - curb
            elif curb is None and capacity is not None and total > capacity:
                curbs[row] = total - capacity
        if preset:
            capacities[row] = preset.capacity if capacities[row] is None else capacities[row]
            curbs[row] = preset.curb_weight if curbs[row] is None else curbs[row]
    _report_missing(reader, capacities)
    share = _GEOGRAPHIC_CURB_SHARE if reader.context.geographic else _PLANAR_CURB_SHARE
    if where := where_missing(reader, curbs):
        reader.note(
            f"no empty (curb) weight is given{where}, so it is taken as {share:.0%} of the "
            "capacity. Enter the real one for a true energy figure."
        )
    for record, capacity, curb in zip(records, capacities, curbs, strict=True):
        record["capacity"] = capacity or 0.0
        record["curb_weight"] = share * record["capacity"] if curb is None else curb
    fill(records, "gross_weight", gross)
    for column in reader.table.keyed("capacities"):
        limits = reader.amounts(column.field, "Enter how many fit, or leave it empty for no limit.")
        for record, limit in zip(records, limits, strict=True):
            if limit is not None:
                record.setdefault("capacities", {})[column.key] = limit


def where_missing(reader: Reader, values: Sequence[float | None]) -> str:
    rows = [number for number, value in zip(reader.numbers, values, strict=True) if value is None]
    if not rows:
        return ""
    return " for any vehicle" if len(rows) == len(values) else f" in {rows_text(rows)}"


def _settle_maximum(reader: Reader, curbs: list[float | None]) -> None:
    """A GVW is never a payload, and "Max weight" may be."""
    column, has_capacity = reader.table.keyed("gross_weight")[0], reader.table.has("capacity")
    parts = set(words(column.header))
    if column.chosen or not parts & {*MOST.split(), "total"} or parts & {"gross", "laden"}:
        if any(curbs) and not has_capacity:
            reader.note("the capacity is this weight less the empty weight.", "gross_weight")
        return
    totals = reader.amounts("gross_weight", _REMEDY)
    if has_capacity:
        # A bare capacity far below the maximum counts something else, such as pallets.
        pairs = zip(totals, reader.amounts("capacity", _REMEDY), strict=True)
        if reader.unit("capacity") or not any(
            t and c and t > _MOST_TIMES_ITS_LOAD * c for t, c in pairs
        ):
            return
    both = [(total, curb) for total, curb in zip(totals, curbs, strict=True) if total and curb]
    default, text = "payload", "read as the most load, without the vehicle's own weight."
    if both and all(total > curb for total, curb in both):
        total, curb = both[0]
        default = "gross"
        text = f"it includes the vehicle: {total:g} less {curb:g} empty leaves {total - curb:g}."
    question, is_doubtful = f"{column.title} is the weight of", default == "gross" or has_capacity
    meaning = reader.settle(
        "max-weight", question, _MAXIMUM, default, text, "gross_weight", doubtful=is_doubtful
    )
    if has_capacity:
        reader.remap(reader.table.keyed("capacity")[0].index, "")
    if meaning == "payload":
        reader.remap(column.index, "capacity", column.unit)


def _gross_weights(reader: Reader, others: list[float | None]) -> list[float | None]:
    gross = reader.amounts("gross_weight", "Enter the weight of the laden vehicle.")
    is_bare = not (reader.unit("gross_weight") or reader.context.exact)
    heaviest = max(filter(None, gross), default=_HEAVIEST_TONNES)
    if is_bare and heaviest < _HEAVIEST_TONNES < max(filter(None, others), default=0):
        reader.note(f"read as tonnes, as {heaviest:g} kg cannot be meant.", "gross_weight")
        return [weight and round(weight * 1000, 6) for weight in gross]
    return gross


def _report_missing(reader: Reader, capacities: list[float | None]) -> None:
    if not reader.table.has("capacity") and None in capacities:
        reader.table_problem(
            f"the header in row {reader.table.body or 1} has no capacity column. Add one, or say "
            'which column it is (--column "NAME=capacity").'
        )
        return
    for row, (capacity, cell) in enumerate(zip(capacities, reader.cells("capacity"), strict=True)):
        if capacity is None and cell_text(cell) in ("", *DASHES):
            reader.problem(row, "capacity", f"the cell is empty. {_REMEDY}")
