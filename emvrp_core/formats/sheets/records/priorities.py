"""A column of priorities, in numbers or in words, as factors on each stop's lateness."""

import re

from emvrp_core.formats.sheets.cells.numbers import in_model_units, parse_number
from emvrp_core.formats.sheets.cells.spelling import squashed
from emvrp_core.formats.sheets.files.grid import Cell, cell_text
from emvrp_core.formats.sheets.findings import listed, rows_text
from emvrp_core.formats.sheets.records.reader import DASHES, Reader

_REMEDY = (
    "Enter a number: 1 is normal, and 2 makes a late minute count twice. High and Low work too."
)
_WORDS = {
    word: factor
    for names, factor in (
        (
            "urgent critical highest veryhigh top vip asap emergency dringend eilig urgente spoed",
            4.0,
        ),
        ("high h important express yes y hoch haute haut elevee alta alto hoog a", 2.0),
        (
            "normal medium med m standard regular no n mittel moyenne normale media medio normaal "
            "middel gemiddeld b",
            1.0,
        ),
        ("low l niedrig basse faible baja bajo baixa bassa laag c", 0.5),
        ("lowest verylow d", 0.25),
    )
    for word in names.split()
}
_RANKED = re.compile(r"(?:p|prio|priority)([0-9])|([0-9])[a-z]{3,}")  # P1, "1 - High"
_ORDERS = {
    "higher-first": "A higher number counts for more",
    "1-first": "The lowest number is the top priority",
    "0-is-normal": "A higher number counts for more, and 0 is normal",
}
_EFFECT = "It multiplies a stop's lateness, and decides who is left out if not all fit."


def read_priorities(reader: Reader) -> list[float | None]:
    if reader.context.exact or not reader.table.has("priority"):
        return reader.amounts("priority", _REMEDY)
    mark = reader.decimal_mark("priority")
    worded: dict[str, float] = {}
    ranked = []

    def priority(cell: Cell) -> float | None:
        word = squashed(cell_text(cell))
        if word in _WORDS:
            return worded.setdefault(cell_text(cell).capitalize(), _WORDS[word])
        if rank := _RANKED.fullmatch(word):
            ranked.append(bool(rank[1]) or (int(rank[2]) <= 1) == (_WORDS.get(word[1:], 1) > 1))
            return float(rank[1] or rank[2])
        if cell_text(cell) in DASHES:
            return None
        return in_model_units(cell, parse_number(cell, mark, _REMEDY), "", "number", _REMEDY)

    values = reader.values("priority", priority)
    given = {value for value in values if value is not None}
    if worded:
        ranks = [f"{word} {worded[word]:g}" for word in sorted(worded, key=lambda w: -worded[w])]
        reader.note(f"words are read as ranks: {listed(ranks)}. {_EFFECT}", "priority")
    elif given == {0}:
        reader.note("all priorities are 0, so all stops count the same.", "priority")
        return [None] * len(values)
    elif len(given | ({1.0} if None in values else set())) > 1:
        return _in_order(reader, values, "1-first" if ranked and all(ranked) else "higher-first")
    return values


def _in_order(reader: Reader, values: list[float | None], default: str) -> list[float | None]:
    given = [value for value in values if value is not None]
    zeros = [number for number, value in zip(reader.numbers, values, strict=True) if value == 0]
    text = f"{_ORDERS[default].lower()}. {_EFFECT}"
    if zeros and default != "1-first":
        text += f" With 0, lateness does not count at all: {rows_text(zeros)}."
    choices = {key: label for key, label in _ORDERS.items() if zeros or key != "0-is-normal"}
    order = reader.settle("priority", "Priority", choices, default, text, "priority", doubtful=True)
    if order == "1-first":
        return [None if value is None else max(given) + 1 - value for value in values]
    if order == "0-is-normal":
        return [None if value is None else value + 1 for value in values]
    return values
