"""The ids of a table's rows, and finding a row again by what people call it."""

import unicodedata
from collections import Counter
from collections.abc import Iterable

from emvrp_core.formats.sheets.files.grid import quoted
from emvrp_core.formats.sheets.layout.header_words import names_a_customer
from emvrp_core.formats.sheets.records.reader import SPREADSHEET_ERROR, Reader

_REPEATS = {"orders": "Several orders for one customer", "mistake": "A mistake"}


def read_ids(
    reader: Reader, noun: str, prefix: str = "", may_repeat: bool = False
) -> tuple[list[str], list[str]]:
    """Ids and names. With no id column, distinct names serve as ids, or else numbers do."""
    ids, names = reader.texts("id"), reader.texts("name")
    if not any(ids):
        if all(names) and (may_repeat or len(set(names)) == len(names)):
            return names, [""] * len(names)
        reader.note(f"there are no ids, so each {noun} is numbered by its place in the list.")
        reader.context.numbered.add("depots" if noun == "depot" else reader.table.kind)
        return [f"{prefix}{number}" for number in range(1, len(names) + 1)], names
    may_be_orders = noun == "stop" and not (reader.context.exact or may_repeat)
    may_repeat = may_repeat or (may_be_orders and _are_orders(reader, ids))
    first_row: dict[str, int] = {}
    for index, id in enumerate(ids):
        if not id.strip():
            reader.problem(index, "id", f"the cell is empty. Give the {noun} an id.")
        elif SPREADSHEET_ERROR.fullmatch(id) and not reader.context.exact:
            reader.problem(index, "id", f"{quoted(id)} is what a formula left. Type the id.")
        elif first_row.setdefault(id, index) != index and not may_repeat:
            earlier = reader.numbers[first_row[id]]
            text = f"{quoted(id)} is also the id in row {earlier}. Give each {noun} its own id"
            other = ", or say that they are orders of one customer (--assume repeats=orders)"
            reader.problem(index, "id", f"{text}{other * may_be_orders}.")
    return ids, names


def made_unique(ids: list[str]) -> list[str]:
    """A customer's second order is K1-2."""
    taken, seen, unique = set(ids), Counter[str](), []
    for id in ids:
        seen[id] += 1
        while seen[id] > 1 and f"{id}-{seen[id]}" in taken:
            seen[id] += 1
        unique.append(id if seen[id] == 1 else f"{id}-{seen[id]}")
        taken.add(unique[-1])
    return unique


def _are_orders(reader: Reader, ids: list[str]) -> bool:
    repeated = next((id for id, count in Counter(ids).items() if count > 1 and id), None)
    if repeated is None:
        return False
    default = "orders" if names_a_customer(reader.title("id")) else ""
    text = f"{quoted(repeated)} is in several rows. " + (
        f"Each is read as an order of its own, and numbered: {quoted(f'{repeated}-2')}."
        if default
        else "That may be a mistake, or several orders."
    )
    return (
        reader.settle("repeats", "Rows with one id are", _REPEATS, default, text, "id") == "orders"
    )


class Directory:
    """Finds entries by id, else by name, else by either in another case or spacing."""

    def __init__(self, ids_and_names: Iterable[tuple[str, str]]) -> None:
        self._ids: dict[str, list[int]] = {}
        self._loose: list[dict[str, list[int]]] = [{}, {}]
        for index, labels in enumerate(ids_and_names):
            self._ids.setdefault(labels[0], []).append(index)
            for lookup, text in zip(self._loose, labels, strict=True):
                if text:
                    lookup.setdefault(loosely(text), []).append(index)

    def find(self, text: str) -> list[int]:
        """Every entry that the text could mean."""
        loose = (lookup.get(loosely(text)) for lookup in self._loose)
        return (self._ids.get(text) or next(filter(None, loose), [])) if text else []


def loosely(text: str) -> str:
    plain = text if text.isascii() else unicodedata.normalize("NFKC", text)
    return "".join(plain.casefold().split()).rstrip(".") or text
