"""The spellings under which people type one name, and names that differ from one by a slip."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache

from rapidfuzz import fuzz, process
from rapidfuzz.distance import OSA

# How far a name is from what was typed.
SAME, WITHOUT_DOTS, SLIP = 0, 1, 2

_WORD = re.compile(r"\d+|[^\W\d_]+")
_OTHER_LETTERS = {"æ": "ae", "œ": "oe", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "\u0131": "i"}
_OTHER_LETTERS |= dict.fromkeys("'\u2019`", "")
_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"} | _OTHER_LETTERS)
_UNDOTTED = str.maketrans({"ø": "o"} | _OTHER_LETTERS)
# "St" stands for both a street and a saint, so all of those count as one word.
_SHORT_FORMS = {
    "strasse": "st str street straat saint sankt sint",
    "avenue": "av ave avda avenida",
    "boulevard": "bd blvd boul bld",
    "road": "rd",
    "lane": "ln",
    "doktor": "dr drive doctor docteur",
    "platz": "pl place plaza",
    "piazza": "pza pzza",
    "square": "sq",
    "court": "ct",
    "crescent": "cres",
    "close": "cl",
    "terrace": "ter terr",
    "gardens": "gdns",
    "highway": "hwy",
    "parkway": "pkwy",
    "mount": "mt",
    "sainte": "ste",
    "chemin": "ch chem",
    "route": "rte",
    "impasse": "imp",
    "calle": "c",
    "rue": "r rua",
    "professor": "prof",
    "north": "n",
    "south": "s",
    "east": "e",
    "west": "w",
    "gasse": "g",
    "und": "and et",
}
_LONG_FORMS = {short: word for word, shorts in _SHORT_FORMS.items() for short in shorts.split()}
_SHORT_ENDING = re.compile(r"(?<=..)(str|straat|pl)$")
_TRIPLED = re.compile(r"([^\W\d])\1\1+")
_SHORTEST_SLIPPED = 4
_LEAST_LIKENESS = 60


def folded(text: str, dots: bool = True) -> str:
    """Lower case without accents; ü and ß become ue and ss, or without `dots` stay one letter."""
    text = unicodedata.normalize("NFKC", text)
    text = text.casefold().translate(_SPELT_OUT) if dots else text.lower().translate(_UNDOTTED)
    if text.isascii():
        return text
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


def words(text: str, dots: bool = True) -> list[str]:
    return _WORD.findall(folded(text, dots))


def name_key(parts: Iterable[str]) -> str:
    """One key for a name's words, however they are shortened or joined."""
    long = (_LONG_FORMS.get(w) or _SHORT_ENDING.sub(lambda m: _LONG_FORMS[m[1]], w) for w in parts)
    return _TRIPLED.sub(r"\1\1", "".join(long))


class Names:
    """Finds the keys of known names from the words that were typed."""

    def __init__(self, names: Iterable[str]) -> None:
        self._keys: dict[str, dict[str, int]] = defaultdict(dict)  # by spelling, with distances
        for name in names:
            key = name_key(words(name))
            for distance, parts in (
                (WITHOUT_DOTS, words(name.replace("ß", "ss"), False)),
                (SAME, words(name)),
            ):
                long = name_key(parts)
                short = re.sub("(?<=..)strasse$", "str", long)
                for spelling in {long, "".join(parts), short, long.replace("ss", "ß")}:
                    known = self._keys[spelling]
                    known[key] = min(known.get(key, SLIP), distance)
        self._by_length = defaultdict(list)
        for spelling in self._keys:
            self._by_length[len(spelling)].append(spelling)
        self._all = sorted({key for keys in self._keys.values() for key in keys})
        self.find = lru_cache(maxsize=2**15)(self._find)

    def nearest(self, parts: Sequence[str], count: int) -> list[tuple[str, float]]:
        """Keys with their likeness out of 100, the closest first."""
        found = process.extract(
            name_key(parts), self._all, scorer=fuzz.ratio, limit=count, score_cutoff=_LEAST_LIKENESS
        )
        return [(key, likeness) for key, likeness, _ in found]

    def _find(self, parts: tuple[str, ...], undotted: tuple[str, ...] = ()) -> dict[str, int]:
        """Each key within one slip, with its distance. `undotted` is the same, folded otherwise."""
        found: dict[str, int] = {}
        for least, typed in ((SAME, parts), (WITHOUT_DOTS, undotted or parts)):
            long = name_key(typed)
            for spelling in {long, "".join(typed), long.replace("ss", "ß")}:
                for other in self._within_a_slip(spelling):
                    for key, distance in self._keys[other].items():
                        distance = max(distance, least) if other == spelling else SLIP
                        found[key] = min(found.get(key, SLIP), distance)
            if not undotted or undotted == parts:
                break
        return found

    def _within_a_slip(self, spelling: str) -> list[str]:
        shortest = max(len(spelling) - 1, _SHORTEST_SLIPPED)
        if len(spelling) < shortest and spelling in self._keys:
            return [spelling]
        return [
            other
            for length in range(shortest, len(spelling) + 2)
            for other, _, _ in process.extract(
                spelling,
                self._by_length.get(length, ()),
                scorer=OSA.distance,
                score_cutoff=1,
                limit=None,
            )
            if _digits(other) == _digits(spelling)  # 5th Avenue is no slip for 6th Avenue
        ]


def _digits(spelling: str) -> str:
    return "".join(filter(str.isdigit, spelling))
