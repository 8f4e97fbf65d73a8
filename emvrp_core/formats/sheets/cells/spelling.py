"""Words without their case, accents and punctuation, and the words for yes and no."""

import re
import unicodedata
from functools import lru_cache

from emvrp_core.formats.sheets.files.grid import Cell, cell_text, quoted
from emvrp_core.formats.sheets.findings import CellError

_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_YES = (
    "y yes true t 1 x ja j wahr oui o vrai si s sim verdadero verdadeiro vero waar hard strict ✓ "
    "✔ ☑ ✅"
)
_NO = "n no false f 0 nein falsch non faux nao falso nee onwaar soft flexible none - – — ✗ ✘ ☐ ❌"
_YES_OR_NO = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
_BETWEEN_ITEMS = re.compile(r"[,;|\n]")


@lru_cache(maxsize=16384)
def words(text: str) -> tuple[str, ...]:
    """'ServiceTime_(Min.)' gives service, time, min; accents are dropped."""
    plain = unicodedata.normalize("NFKD", _CAMEL_HUMP.sub(" ", text[:200])).casefold()
    return tuple(re.findall(r"[^\W_]+", "".join(c for c in plain if not unicodedata.combining(c))))


def word_set(names: str) -> frozenset[str]:
    return frozenset(names.split())


def squashed(text: str) -> str:
    return "".join(words(text))


def parse_yes_no(cell: Cell) -> bool:
    text = cell_text(cell)
    answer = _YES_OR_NO.get(text, _YES_OR_NO.get(squashed(text)) if text.isalpha() else None)
    if answer is None:
        raise CellError(f"{quoted(cell)} is neither yes nor no. Enter Y or N, or leave it empty.")
    return answer


def split_items(text: str) -> list[str]:
    """The entries of a list that is typed in one cell, also as ['a', 'b']."""
    inner = text[1:-1] if text[:1] + text[-1:] in ("[]", "{}") else text
    return [item for part in _BETWEEN_ITEMS.split(inner) if (item := part.strip(" \t'\""))]
