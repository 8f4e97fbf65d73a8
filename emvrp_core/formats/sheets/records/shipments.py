"""Pairs of stops: collect here, drop there."""

from collections.abc import Iterator, Sequence

from emvrp_core.formats.sheets.cells.spelling import squashed
from emvrp_core.formats.sheets.files.grid import cell_text, quoted
from emvrp_core.formats.sheets.findings import rows_text
from emvrp_core.formats.sheets.layout.fields import ROLES
from emvrp_core.formats.sheets.layout.header_words import names_a_customer
from emvrp_core.formats.sheets.records.identity import Directory
from emvrp_core.formats.sheets.records.reader import Reader, Record

Pairs = dict[int, int]  # the row of each collection, and of its drop
_LOADS = (("quantity", "delivery"), ("quantities", "deliveries"))


def read_roles(reader: Reader) -> list[str]:
    """D is a delivery beside P for pickup; alone it could as well be a depot."""
    known = ROLES | {"d": "delivery"}
    roles = reader.values("role", lambda cell: known.get(squashed(cell_text(cell))))
    return [role or "stop" for role in roles]


def pairs_share_ids(reader: Reader) -> bool:
    """One order number on a pickup's row and on a delivery's, and on no other."""
    rows: dict[str, list[str]] = {}
    for id, role in zip(reader.texts("id"), read_roles(reader), strict=True):
        rows.setdefault(id, []).append(role)
    shared = [sorted(roles) for roles in rows.values() if len(roles) > 1]
    fits = bool(shared) and all(roles == ["delivery", "pickup"] for roles in shared)
    by_order = not names_a_customer(reader.title("id"))
    return fits and by_order and "" not in rows and not reader.table.has("pair")


def read_pairs(reader: Reader, records: Sequence[Record], by_id: bool) -> Pairs:
    pairs: Pairs = {}
    partner: dict[int, int] = {}
    links = (*_by_reference(reader, records), *_by_shipment(reader, "id" if by_id else "pair"))
    for row, name, source, target in links:
        taken = next((end for end in (source, target) if end in partner), None)
        if source == target:
            reader.problem(row, name, "it names its own stop. Name the other stop of the pair.")
        elif pairs.get(target) == source:
            text = f"row {reader.numbers[target]} delivers to row {reader.numbers[source]}"
            reader.problem(row, name, f"{text}, so this makes a loop. Keep one of the two.")
        elif taken is not None and pairs.get(source) != target:
            reader.problem(
                row,
                name,
                f"{quoted(records[taken]['id'])} is already paired with row "
                f"{reader.numbers[partner[taken]]}, and a stop is in one pair at most, so there "
                f"can "
                "be no chain or loop. Add a row of its own for each collection and each drop.",
            )
        else:
            pairs[source], partner[source], partner[target] = target, target, source
    for source, target in pairs.items():
        records[source]["deliver_to"] = records[target]["id"]
    return pairs


def settle_pair_loads(reader: Reader, records: Sequence[Record], pairs: Pairs) -> None:
    """Sheets repeat the load on the drop's row, but it does not come from the depot."""
    name = next((column.field for column in reader.table.keyed(*_LOADS[0], *_LOADS[1])), "")
    for source, target in pairs.items():
        for collected, delivered in _LOADS:
            pickup, drop = records[source], records[target]
            goods = pickup.get(collected) or pickup.pop(delivered, None)
            own = delivered if drop.get(delivered) else collected
            repeated = drop.get(own)
            if repeated and (not goods or repeated == goods):
                goods = drop.pop(own)
            elif repeated and not (reader.table.keyed(collected) and reader.table.keyed(delivered)):
                reader.problem(
                    target,
                    name,
                    f"the load differs from that of its collection in row "
                    f"{reader.numbers[source]}. Enter the same, or leave it empty.",
                )
            if goods:
                pickup[collected] = goods


def _by_reference(reader: Reader, records: Sequence[Record]) -> Iterator[tuple[int, str, int, int]]:
    if not reader.table.has("deliver_to", "collect_from"):
        return
    directory = Directory((record["id"], record.get("name", "")) for record in records)
    for name in ("deliver_to", "collect_from"):
        for row, text in enumerate(reader.texts(name)):
            found = directory.find(text)
            if len(found) == 1:
                yield row, name, *((row, found[0]) if name == "deliver_to" else (found[0], row))
            elif text and (found or text not in ("-", "0")):
                fault = "could be several stops" if found else "is not one of the stops"
                reader.problem(row, name, f"{quoted(text)} {fault}. Enter a stop's id, or nothing.")


def _by_shipment(reader: Reader, name: str) -> Iterator[tuple[int, str, int, int]]:
    shipments: dict[str, list[int]] = {}
    for row, text in enumerate(reader.texts(name)):
        if text:
            shipments.setdefault(text.casefold(), []).append(row)
    roles, single = read_roles(reader), []
    if name == "pair" and not reader.table.has("role") and reader.table.has(name):
        roles = _roles_by_load(reader)
    for rows in shipments.values():
        ends = sorted(rows, key=roles.__getitem__, reverse=True)
        own = [roles[row] for row in ends]
        if own == ["pickup", "delivery"]:
            yield ends[0], name, ends[0], ends[1]
        elif "pickup" in own and "delivery" in own:
            text = (
                f"{quoted(reader.cells(name)[rows[0]])} has {len(rows)} rows, but a pair has two."
            )
            reader.problem(rows[-1], name, f"{text} Give each pickup and its drop their own name.")
        elif name == "pair" and not reader.table.keyed("end"):
            single += [reader.numbers[row] for row in rows]
    if single:
        text = "no pickup and delivery share their shipment, so these go to or from a depot"
        reader.note(f"{text}: {rows_text(sorted(single))}.", name)


def _roles_by_load(reader: Reader) -> list[str]:
    """Without a column of types, a drop has a delivery or a negative load."""
    loads = zip(reader.texts("quantity"), reader.texts("delivery"), strict=True)
    return [
        "delivery" if own.startswith("-") or drop.strip("0.,") else "pickup" if own else "stop"
        for own, drop in loads
    ]
