"""The choices file: how one day's spreadsheet was read, so that the next is read the same way."""

import json
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from emvrp_core.formats.guesses import Guess
from emvrp_core.formats.read_options import ReadOptions, column_key, sheet_key
from emvrp_core.formats.sheets.layout.fields import KINDS, LISTS
from emvrp_core.formats.versioned_json import check_envelope, parse_document
from emvrp_core.model.errors import InputError

if TYPE_CHECKING:
    from emvrp_core.formats.sheets.layout.table import Table

FORMAT, VERSION = "emvrp-choices", 1
_OF_ONE_DAY = ("day", "stops-sheet")
_STORED_APART = ("column:", "sheet:")


def choices_to_json(
    options: ReadOptions, tables: Sequence["Table"] = (), guesses: Sequence[Guess] = ()
) -> str:
    """Columns go by their names, as tomorrow's file may hold them in another order."""
    columns: dict[str, dict[str, str]] = {}
    sheets = {name: kind for name, _, kind in (text.rpartition("=") for text in options.sheets)}
    answers = {guess.key: guess.taken for guess in guesses if guess.answered} | options.all_answers
    for key, value in answers.items():
        room, _, rest = key.partition(":")
        if room == "column":
            kind, _, title = rest.partition(":")
            columns.setdefault(kind, {})[title] = value
        elif room == "sheet":
            sheets.setdefault(rest, value)
    for table in tables:
        for column in (column for column in table.columns if column.chosen):
            columns.setdefault(table.kind, {})[column.title] = column.meaning
    document = {
        "format": FORMAT,
        "version": VERSION,
        "columns": columns,
        "sheets": {name: kind.strip().lower() for name, kind in sheets.items()},
        "answers": {
            key: value
            for key, value in answers.items()
            if key not in _OF_ONE_DAY and not key.startswith(_STORED_APART)
        },
        "swap": sorted(options.swap),
        "decimal": options.decimal,
        "encoding": options.encoding or "",
    }
    return json.dumps(document, ensure_ascii=False, indent=1) + "\n"


def choices_from_json(text: str, source: str = "The saved choices") -> ReadOptions:
    """Empty text is no choices."""
    if not text:
        return ReadOptions()
    document = parse_document(text, source)
    check_envelope(document, FORMAT, VERSION, source)

    def checked(name: str, value: Any, fits: bool) -> Any:
        if not fits:
            raise InputError(
                f"{source}: '{name}' cannot be used. Save the choices again (--save-choices)."
            )
        return value

    def texts(name: str, value: Any) -> dict[str, str]:
        fits = isinstance(value, dict) and all(isinstance(text, str) for text in value.values())
        return dict(checked(name, value, fits))

    answers = texts("answers", document.get("answers", {}))
    for name, kind in texts("sheets", document.get("sheets", {})).items():
        answers[sheet_key(name)] = checked("sheets", kind, kind in KINDS)
    columns = document.get("columns", {})
    for kind, meanings in checked("columns", columns, isinstance(columns, dict)).items():
        for title, meaning in texts("columns", meanings).items():
            answers[column_key(checked("columns", kind, kind in LISTS), title)] = meaning
    swap, decimal, encoding = (document.get(name, "") for name in ("swap", "decimal", "encoding"))
    checked("swap", swap, isinstance(swap or [], list) and all(k in LISTS for k in swap or ()))
    return ReadOptions(
        answers=answers,
        swap=tuple(swap or ()),
        decimal=checked("decimal", decimal, decimal in ("", ".", ",")),
        encoding=checked("encoding", encoding, isinstance(encoding, str)) or None,
    )
