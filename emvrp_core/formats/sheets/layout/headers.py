"""From a column's name to the fields that it may mean, and the unit that it names."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from emvrp_core.formats.sheets.cells.spelling import squashed, word_set, words
from emvrp_core.formats.sheets.cells.unit_names import (
    CLOCK,
    COUNTED,
    KWH,
    MINUTES_AND_SECONDS,
    MONEY,
    currency_in,
    is_unit,
    without_currency,
)
from emvrp_core.formats.sheets.layout.fields import (
    FIELDS,
    FURTHER_LOADS,
    NUMBERED,
    PLACE_FIELDS,
    Kind,
    SheetField,
)
from emvrp_core.formats.sheets.layout.header_words import CONNECTIVES, ORDINALS, PREFIXES, SIDES

_MEAN_NOTHING = word_set(
    "orderdate ordertime bestelldatum auftragsdatum ordertotal unit unitno unitnumber box bin "
    "case item piece"
)
_SPELLED_APART = ("ready",)  # as a header alone, it is the earliest arrival
_BRACKETS = re.compile(r"[(\[{](.*?)[)\]}]", re.DOTALL)
_FILLER = re.compile(
    r"\b(in|en|em|optional|required|approx|est|local|24 ?h|wgs ?84|deg|degrees|decimal|dd"
    r"|(after|from|since) midnight|of day|y n|yes no)\b"
)
_PER_DAY = re.compile(r" (per|a|pro|par|por) (day|shift|route|tag|jour|dia)$| daily")
_LONGEST_UNIT = 5  # in words: k wh per 100 km
_FIRST_FITTING_RANK, _PREFIXED_RANK, _SIMPLIFIED_RANK = 10_000, 20_000, 10**7


class HeaderMatch(NamedTuple):
    """A lower `rank` is surer. `unit` may be one that we do not know."""

    field: SheetField
    unit: str
    rank: int
    must_fit: bool

    @property
    def is_loose(self) -> bool:
        """It fits only once words are dropped from the header."""
        return self.rank >= _SIMPLIFIED_RANK

    @property
    def name(self) -> str:
        """Pallets are a further kind of load, and kWh may stand beside litres."""
        if self.unit in COUNTED and self.field.name in FURTHER_LOADS:
            return f"{FURTHER_LOADS[self.field.name]}:{COUNTED[self.unit]}"
        is_electric = self.unit in KWH and self.field.measure == "fuel_use"
        return f"{self.field.name}:2" if is_electric else self.field.name


@lru_cache(maxsize=4096)
def matches(header: str, kind: Kind) -> tuple[HeaderMatch, ...]:
    """Those that must fit the cells come first, as they are the more particular."""
    if header.strip() == "#":
        header = "number" if kind != "vehicles" else "no"
    header = re.sub(r"(?<=\w) ?#$", " no", header.strip())
    if kind == "vehicles" and squashed(header) in ("unitno", "unitnumber"):
        header = "vehicle number"
    if kind in PREFIXES and squashed(header) in _MEAN_NOTHING:
        return ()
    if currency_in(header):
        bare = without_currency(header)
        found = _matches(bare, kind) or _matches(f"cost {bare}", kind)
        return tuple(match for match in found if match.field.measure in MONEY)
    return _matches(header, kind)


def named_unit(text: str, measure: str) -> str:
    """A unit anywhere in a title or a name; empty if there is none."""
    parts = _unit_words(re.sub(r"['’]s\b", "", text))
    longer = (
        "".join(parts[start : start + count])
        for count in range(_LONGEST_UNIT, 1, -1)
        for start in range(len(parts) - count + 1)
    )
    return next((word for word in (*longer, *reversed(parts)) if is_unit(word, measure)), "")


def _matches(header: str, kind: Kind) -> tuple[HeaderMatch, ...]:
    if found := _as_written(header, kind):
        return found
    header = unicodedata.normalize("NFKC", header[:200])
    inside = " ".join(f"({text})" for text in _BRACKETS.findall(header))
    parts = words(_BRACKETS.sub(" ", header))[:12]
    if found := _simplified(parts, inside, kind):
        return found
    for rest, number in _without_a_number(parts):
        numbered = [
            match._replace(field=FIELDS[kind][f"{match.field.name}:{number}"])
            if number > 1
            else match
            for match in _simplified(rest, inside, kind)
            if match.field.name in NUMBERED
        ]
        if numbered:
            return tuple(numbered)
    rest = tuple(word for word in parts if word not in SIDES)
    found = _simplified(rest, inside, kind) if len(rest) == len(parts) - 1 else ()
    return tuple(match for match in found if match.field.name in PLACE_FIELDS)


def _simplified(parts: tuple[str, ...], inside: str, kind: Kind) -> tuple[HeaderMatch, ...]:
    """Without the words that only say whose column it is: CUSTOMER_DELIVERY_SERVICE_TIME_MIN."""
    owners = PREFIXES.get(kind, ())
    plain = tuple(w for n, w in enumerate(parts) if w not in CONNECTIVES or n == len(parts) - 1)
    shorter = [parts, plain]
    while len(plain) > 1 and (plain[0] in owners or plain[-1] in owners):
        # "Weight for delivery" is a delivery, so that word may go from the front only.
        if plain[0] not in owners and plain[-1] in SIDES:
            break
        plain = plain[1:] if plain[0] in owners else plain[:-1]
        shorter.append(plain)
    shorter.append(tuple(_PER_DAY.sub("", " ".join(plain)).split()))
    for text in dict.fromkeys(" ".join(each) for each in shorter if each):
        if found := _as_written(f"{text} {inside}", kind):
            return tuple(match._replace(rank=match.rank + _SIMPLIFIED_RANK) for match in found)
    return ()


def _without_a_number(parts: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], int]]:
    """'TW2 start' is the second 'TW start'."""
    for place, word in enumerate(parts):
        before, after = parts[:place], parts[place + 1 :]
        if word in ORDINALS:
            yield before + after, ORDINALS[word]
        elif glued := re.fullmatch(r"(\D*)0?([1-9])(\D*)", word):
            yield (*before, *filter(None, (glued[1], glued[3])), *after), int(glued[2])


def _as_written(header: str, kind: Kind) -> tuple[HeaderMatch, ...]:
    for stem, unit, bracketed in _readings(header):
        known = [
            (HeaderMatch(field, unit, rank, mark == "?" or (mark == "+" and unit in COUNTED)), mark)
            for field, rank, mark in _spellings(kind, stem)
        ]
        found = [match for match, _ in known if is_unit(unit, match.field.measure)]
        if not found and (bracketed or not unit):
            found = [match for match, mark in known if mark != "+"]
        if found:
            return tuple(sorted(found, key=_particularity))
    return ()


def _particularity(match: HeaderMatch) -> tuple[bool, bool, bool]:
    return match.field.measure != "stop", match.field.measure == "text", not match.must_fit


def _unit_words(text: str) -> list[str]:
    plain = " ".join(words(text))
    plain = re.sub(r"\bhh? ?mm( ?ss)?\b", CLOCK, plain)
    return _FILLER.sub("", re.sub(r"\bmm ss\b", MINUTES_AND_SECONDS, plain)).split()


def _readings(header: str) -> Iterator[tuple[str, str, bool]]:
    """Ways to split a header into a name and a unit, and whether the unit was in brackets."""
    yield squashed(header), "", False
    inside = _BRACKETS.findall(header := unicodedata.normalize("NFKC", header[:200]))
    if order := re.fullmatch(r"lo?ng?(itude)?lat(itude)?", squashed(" ".join(inside))):
        yield order[0], "", False
    parts = _unit_words(header)
    whole = "".join(parts)
    yield whole, "", False
    cuts = range(1, min(len(parts), _LONGEST_UNIT + 1))
    for cut in cuts:
        yield "".join(parts[:-cut]), "".join(parts[-cut:]), False
    if inside:
        outside = _BRACKETS.sub(" ", header)
        if unit := named_unit(outside, "weight"):
            yield "".join(_unit_words(outside)).removesuffix(unit) or "load", unit, False
        yield squashed(outside), "".join(_unit_words(" ".join(inside))), True
    # A unit that is glued on, as in WEIGHTKG; one letter is more likely a plural.
    for length in range(2, 8):
        yield whole[:-length], whole[-length:], False
    for cut in cuts:
        yield "".join(parts[cut:]), "".join(parts[:cut]), False  # "kg to deliver"
    if len(whole) > 1:
        yield ("use" if is_unit(whole, "fuel_use") else "load"), whole, False


def _spellings(kind: Kind, stem: str) -> list[tuple[SheetField, int, str]]:
    """Each field that is spelled so, with its rank and the spelling's mark."""
    known = _plain_spellings(kind)
    if stem in known:
        return known[stem]
    for place, prefix in enumerate(PREFIXES.get(kind, ()), 1):
        if stem.startswith(prefix) and (found := known.get(stem[len(prefix) :])):
            return [(field, rank + _PREFIXED_RANK * place, mark) for field, rank, mark in found]
    return []


@cache
def _plain_spellings(kind: Kind) -> dict[str, list[tuple[SheetField, int, str]]]:
    known: dict[str, list[tuple[SheetField, int, str]]] = {}
    for field in FIELDS[kind].values():
        own = squashed(field.name)
        spellings = field.spellings.split()
        marks: dict[str, tuple[int, str]] = {}
        if not {own, f"{own}?"} & set(spellings) and own not in _SPELLED_APART:
            spellings.insert(0, own)
        for rank, spelling in enumerate([*spellings, squashed(field.label)]):
            name = spelling.rstrip("?+")
            marks.setdefault(name, (rank, spelling[len(name) :]))
        for name, (rank, mark) in marks.items():
            known.setdefault(name, []).append(
                (field, rank + _FIRST_FITTING_RANK * bool(mark), mark)
            )
    return known
