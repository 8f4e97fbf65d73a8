"""The ids of a table's rows, and finding a row again by what people call it."""

from collections.abc import Iterable

from emvrp_core.formats.sheets.files.grid import quoted
from emvrp_core.formats.sheets.records.reader import SPREADSHEET_ERROR, Reader


def read_ids(
    reader: Reader, noun: str, prefix: str = "", may_repeat: bool = False
) -> tuple[list[str], list[str]]:
    """Ids and names. With no id column, distinct names serve as ids, or else numbers do."""
    ids, names = reader.texts("id"), reader.texts("name")
    if not any(ids):
        if all(names) and (may_repeat or len(set(names)) == len(names)):
            return names, [""] * len(names)
        reader.note(f"there are no ids, so each {noun} is numbered by its place in the list.")
        return [f"{prefix}{number}" for number in range(1, len(names) + 1)], names
    first_row: dict[str, int] = {}
    for index, id in enumerate(ids):
        if not id.strip():
            reader.problem(index, "id", f"the cell is empty. Give the {noun} an id.")
        elif SPREADSHEET_ERROR.fullmatch(id) and not reader.context.exact:
            reader.problem(index, "id", f"{quoted(id)} is what a formula left. Type the id.")
        elif first_row.setdefault(id, index) != index and not may_repeat:
            earlier = reader.numbers[first_row[id]]
            text = f"{quoted(id)} is also the id in row {earlier}. Give each {noun} its own id."
            reader.problem(index, "id", text)
    return ids, names


class Directory:
    """Finds entries by id, else by name, else by either in another case or spacing."""

    def __init__(self, ids_and_names: Iterable[tuple[str, str]]) -> None:
        self._ids: dict[str, list[int]] = {}
        self._loose: list[dict[str, list[int]]] = [{}, {}]
        for index, labels in enumerate(ids_and_names):
            self._ids.setdefault(labels[0], []).append(index)
            for lookup, text in zip(self._loose, labels, strict=True):
                if text:
                    lookup.setdefault(_loosely(text), []).append(index)

    def find(self, text: str) -> list[int]:
        """Every entry that the text could mean."""
        loose = (lookup.get(_loosely(text)) for lookup in self._loose)
        return self._ids.get(text) or next(filter(None, loose), [])


def _loosely(text: str) -> str:
    return "".join(text.casefold().split())
