"""Addresses from one column or several, and the positions of the rows that give none."""

from collections.abc import Sequence

from emvrp_core.formats.sheets.findings import rows_text
from emvrp_core.formats.sheets.records.reader import Reader
from emvrp_core.model.address import Placement, Query, joined_address

Position = tuple[float | None, float | None]  # x and y, or longitude and latitude
_PARTS = ("house_number", "postcode", "town", "country")
_NOTES_APART = 50


def read_addresses(reader: Reader, side: str = "") -> list[str]:
    """`side` is "end:" for where a vehicle ends."""
    lines = [
        reader.texts(side + name)
        for name in ("address", "address:2", "address:3")
        if reader.table.has(side + name)
    ]
    streets = [", ".join(filter(None, row)) for row in zip(*lines, strict=True)] or [""] * len(
        reader.rows
    )
    if not reader.table.has(*(side + name for name in _PARTS)):
        return streets
    parts = (reader.texts(side + name) for name in _PARTS)
    return [
        joined_address(
            street, number, *(text if text not in street.split(", ")[1:] else "" for text in rest)
        )
        for street, number, *rest in zip(streets, *parts, strict=True)
    ]


def address_field(reader: Reader, side: str = "") -> str:
    return next((side + name for name in ("address", *_PARTS) if reader.table.has(side + name)), "")


def look_up(
    reader: Reader,
    addresses: Sequence[str],
    given: Sequence[Position],
    needed: bool,
    side: str = "",
) -> dict[int, Placement]:
    """By row. Unless positions are `needed`, an address that is not found is no problem."""
    lookup, name, is_stop = (
        reader.context.lookup,
        address_field(reader, side),
        reader.table.kind == "stops",
    )
    queries = {
        row: Query(address, f"{reader.source}, row {reader.numbers[row]}", point, is_stop, needed)
        for row, (address, (x, y)) in enumerate(zip(addresses, given, strict=True))
        if address
        for point in [None if x is None or y is None else (x, y)]
        if lookup.has_source or (needed and not point)
    }
    placements = dict(zip(queries, lookup.place(list(queries.values())), strict=True))
    unsourced = [row for row, placement in placements.items() if placement.outcome == "no source"]
    if unsourced and needed:
        others = sorted({reader.numbers[row] for row in unsourced} - {reader.numbers[unsourced[0]]})
        more = f" The same goes for {rows_text(others)}." if others else ""
        reader.problem(unsourced[0], name, placements[unsourced[0]].problem + more)
    noted = [(reader.numbers[row], p.note) for row, p in placements.items() if p.note]
    for number, note in noted[:_NOTES_APART]:
        reader.context.findings.note(f"{reader.source}, row {number}", note)
    if rest := [number for number, _ in noted[_NOTES_APART:]]:
        reader.note(f"addresses are also doubtful or left out in {rows_text(rest, 200)}.", name)
    advised = set()
    for row, placement in placements.items():
        if needed and placement.problem and placement.outcome != "no source":
            # Each address is named, and the advice is given once.
            is_repeat = placement.outcome in advised
            reader.problem(row, name, f"{placement.doubt}." if is_repeat else placement.problem)
            advised.add(placement.outcome)
    return placements
