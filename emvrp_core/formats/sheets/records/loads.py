"""What each stop hands over and receives: its weight, and any further kinds."""

import re
from collections.abc import Sequence

from emvrp_core.formats.read_options import LOADS
from emvrp_core.formats.sheets.cells.spelling import squashed
from emvrp_core.formats.sheets.cells.unit_names import COUNTED, CUBIC_METRES, UNITS
from emvrp_core.formats.sheets.files.grid import quoted
from emvrp_core.formats.sheets.layout.fields import LOAD_FIELDS
from emvrp_core.formats.sheets.layout.table import Column
from emvrp_core.formats.sheets.records.reader import Reader, Record
from emvrp_core.formats.sheets.records.shipments import read_roles

_DIRECTIONS = {"pickups": "Pickups", "deliveries": "Deliveries"}
_SIGNS = {
    "delivery": "A delivery; the others are pickups",
    "pickup": "A pickup; the others are deliveries",
}
_PER_ITEM = {"multiply": "Items times the weight of one", "as-given": "The number as it is"}
_SAYS_PICKUP = re.compile("pick|collect|abhol|enlev|recog|coleta|recolha|ritiro|ophaal")
_SAYS_DELIVERY = re.compile("deliver|dropoff|liefer|livr|entrega|consegna|aflever|bezorg")
_SAYS_UNLOAD = re.compile("unload|entlad|ablad|decharg|descarg|scaric|lostijd")
_SAYS_WEIGHT = re.compile("weight|mass|gewicht|poids|peso")
_DELIVERED = {"quantity": "delivery", "quantities": "deliveries"}


def read_loads(reader: Reader, records: Sequence[Record], paired: bool) -> None:
    columns = reader.table.keyed(*LOAD_FIELDS)
    amounts = {column: _amounts(reader, column) for column in columns}
    _weigh_items(reader, amounts)
    signs = _sign(reader, amounts, paired)
    telling = [column for column in columns if not column.key] or columns
    has_drops = any(any(amounts[c]) for c in telling if c.base not in _DELIVERED)
    delivers = signs == "pickup" or (not signs and _are_deliveries(reader, has_drops))
    roles = read_roles(reader)
    own_drops = {c.key: values for c, values in amounts.items() if c.base not in _DELIVERED}
    for column, values in amounts.items():
        drops = own_drops.get(column.key)
        says_pickup = bool(column.key and _SAYS_PICKUP.search(squashed(column.header)))
        # Plain "Pallets" beside "Delivery (kg)" are the same goods.
        is_plain = not (reader.context.exact or says_pickup or drops)
        weights = own_drops.get("") if column.key and is_plain else None
        for row, (record, role, value) in enumerate(zip(records, roles, values, strict=True)):
            if value is None or not (value or (column.key and reader.context.exact)):
                continue
            name = column.base
            if name in _DELIVERED and not (says_pickup or (drops and drops[row])):
                by_default = (delivers or bool(weights and weights[row])) != (value < 0)
                if role == "delivery" or (role != "pickup" and by_default):
                    name = _DELIVERED[name]
            if column.key:
                record.setdefault(name, {})[column.key] = abs(value)
            else:
                record[name] = abs(value)
    if not (columns or reader.context.exact):
        reader.note("no column of loads was found, so the stops have none.")


def _amounts(reader: Reader, column: Column) -> list[float | None]:
    remedy = f"Enter the {column.key or 'weight'}, 0 or more, or leave it empty."
    signed = column.base in _DELIVERED and not reader.context.exact
    values = reader.amounts(column.field, remedy, signed)
    sizes = CUBIC_METRES.get(COUNTED.get(column.unit, "")), CUBIC_METRES.get(column.key)
    if sizes[0] and sizes[1] and sizes[0] != sizes[1]:
        return [value and round(value * sizes[0] / sizes[1], 9) for value in values]
    return values


def _weigh_items(reader: Reader, amounts: dict[Column, list[float | None]]) -> None:
    if not reader.table.has("unit_weight") or not amounts:
        return
    weights = [column for column in amounts if not column.key]
    if any(c.unit in UNITS["weight"] or _SAYS_WEIGHT.search(squashed(c.header)) for c in weights):
        reader.note(f"not used, as {weights[0].title} is the whole weight.", "unit_weight")
        return
    counts = weights or [next(iter(amounts))]
    text = f"the load is {counts[0].title} times this weight."
    taken = reader.settle(
        "unit-weight", "The weight is", _PER_ITEM, "multiply", text, "unit_weight"
    )
    if taken != "multiply":
        return
    remedy = "Enter the weight of one item."
    each, texts = reader.amounts("unit_weight", remedy), reader.texts("unit_weight")
    for column in counts:
        for row, count in enumerate(amounts[column]):
            if count and not texts[row]:
                reader.problem(row, "unit_weight", f"the cell is empty. {remedy}")
        products = [
            n and round(n * (w or 0), 9) for n, w in zip(amounts[column], each, strict=True)
        ]
        field = {"quantities": "quantity", "deliveries": "delivery"}.get(column.base, column.base)
        amounts[Column(column.index, column.header, field) if column.key else column] = products


def _sign(reader: Reader, amounts: dict[Column, list[float | None]], paired: bool) -> str:
    """What a minus means; empty if there is none."""
    negative = [(c, row) for c, of in amounts.items() for row, v in enumerate(of) if v and v < 0]
    if not negative:
        return ""
    column = negative[0][0]
    text = "a negative load is read as a delivery." if paired else "some loads are negative."
    default = "delivery" if paired else ""
    if sign := reader.settle("minus", "A negative load is", _SIGNS, default, text, column.field):
        return sign
    for column, row in negative:
        reader.problem(
            row,
            column.field,
            f"{quoted(reader.rows[row][column.index])} is negative. Say what the sign means: that "
            "the stop receives it (--assume minus=delivery), or hands it over (--assume "
            "minus=pickup).",
        )
    return "delivery"


def _are_deliveries(reader: Reader, has_drops: bool) -> bool:
    table, asked = reader.table, reader.context.findings.answers.get(LOADS) == "deliveries"
    if reader.context.exact or not table.keyed(*_DELIVERED):
        return False
    if has_drops:
        if asked and table.has("quantity"):
            reader.note(
                "the table has its own column of deliveries, so the other loads stay pickups."
            )
        return False
    if "stop" not in read_roles(reader):
        return False
    headers = " ".join(squashed(column.header) for column in table.columns)
    says_pickup = _SAYS_PICKUP.search(headers)
    unloads = _SAYS_UNLOAD.search(squashed(reader.title("service"))) and not says_pickup
    reason = f"going by the column {reader.title('service')}" if unloads else ""
    hint = next((c.title for c in table.columns if _SAYS_DELIVERY.search(squashed(c.header))), "")
    before = reader.context.base.customers if reader.context.base else ()
    if any(stop.quantity or stop.delivery for stop in before):
        reason, hint = "" if any(s.quantity for s in before) else "as they were before", ""
    doubtful = bool(hint and not (reason or says_pickup))
    default, flag, text = "deliveries", "", f"the loads are delivered to the stops, {reason}."
    if not reason:
        doubt = f", though the column {hint} speaks of deliveries" * doubtful
        default, flag = "pickups", "--deliveries"
        text = f"the loads are picked up at the stops{doubt or ', not delivered'}."
    name, question = table.keyed(*_DELIVERED)[0].field, "The stops' loads are"
    taken = reader.settle(
        LOADS, question, _DIRECTIONS, default, text, name, flag=flag, doubtful=doubtful
    )
    return taken == "deliveries"
