"""From a column's name to the fields that it may mean, and the unit that it names."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

from emvrp_core.formats.sheets.cells.unit_names import CLOCK, MINUTES_AND_SECONDS, UNITS, is_unit
from emvrp_core.formats.sheets.layout.fields import FIELDS, PREFIXES, Field, Kind

_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_BRACKETS = re.compile(r"[(\[{](.*?)[)\]}]", re.DOTALL)
_FILLER = re.compile(
    r"\b(in|optional|required|approx|est|local|24 ?h|wgs ?84|deg|degrees|decimal|dd"
    r"|(after|from|since) midnight|of day)\b"
)
_FIRST_FITTING_RANK, _PREFIXED_RANK = 100, 200


class Match(NamedTuple):
    """A lower `rank` is surer. `unit` may be one that we do not know."""

    field: Field
    unit: str
    rank: int
    must_fit: bool


def words(text: str) -> list[str]:
    """'ServiceTime_(Min.)' gives service, time, min; accents are dropped."""
    plain = unicodedata.normalize("NFKD", _CAMEL_HUMP.sub(" ", text[:200])).casefold()
    return re.findall(r"[^\W_]+", "".join(c for c in plain if not unicodedata.combining(c)))


def squashed(text: str) -> str:
    return "".join(words(text))


@lru_cache(maxsize=4096)
def matches(header: str, kind: Kind) -> tuple[Match, ...]:
    """Those that must fit the cells come first, as they are the more particular."""
    if header.strip() == "#":
        header = "number" if kind != "vehicles" else "no"
    for stem, unit, bracketed in _readings(header):
        found = [
            Match(field, unit if is_unit(unit, field.measure) or bracketed else "", rank, must_fit)
            for field, rank, must_fit in _names(kind).get(stem, ())
            if not unit or bracketed or is_unit(unit, field.measure)
        ]
        if found:
            return tuple(sorted(found, key=lambda m: (m.field.measure == "text", not m.must_fit)))
    return ()


def named_unit(text: str, measure: str) -> str:
    """A unit anywhere in a title or a name; empty if there is none."""
    parts = _unit_words(re.sub(r"['’]s\b", "", text))
    pairs = map("".join, pairwise(parts))
    return next((word for word in (*pairs, *reversed(parts)) if is_unit(word, measure)), "")


def names_a_weight(header: str) -> bool:
    parts = words(header)
    weighed = len(parts) > 1 and (parts[-1] == "weight" or parts[-1] in UNITS["weight"])
    return weighed and not {"max", "maximum", "limit", "vehicle", "capacity"} & set(parts)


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
    yield "".join(parts), "", False
    for cut in (-1, -2):
        yield "".join(parts[:cut]), "".join(parts[cut:]), False
    if inside:
        outside = _BRACKETS.sub(" ", header)
        if unit := named_unit(outside, "weight"):
            yield "".join(_unit_words(outside)).removesuffix(unit), unit, False
        yield squashed(outside), "".join(_unit_words(" ".join(inside))), True
    # A unit that is glued on, as in WEIGHTKG; one letter is more likely a plural.
    whole = "".join(parts)
    for length in range(2, 8):
        yield whole[:-length], whole[-length:], False
    if parts:
        yield "".join(parts[1:]), parts[0], False  # "kg to deliver"
    if is_unit(whole, "weight") and len(whole) > 1:
        yield "load", whole, False


@cache
def _names(kind: Kind) -> dict[str, list[tuple[Field, int, bool]]]:
    plain: dict[str, list[tuple[Field, int, bool]]] = {}
    for field in FIELDS[kind].values():
        sure, fitting = field.names.split(), field.if_fitting.split()
        if squashed(field.name) not in fitting:
            sure.insert(0, squashed(field.name))
        for rank, name in enumerate(sure):
            plain.setdefault(name, []).append((field, min(rank, _FIRST_FITTING_RANK - 1), False))
        for rank, name in enumerate(fitting, _FIRST_FITTING_RANK):
            plain.setdefault(name, []).append((field, rank, True))
    prefixed = {
        prefix + name: [
            (field, rank + _PREFIXED_RANK * (1 + place), fit) for field, rank, fit in of
        ]
        for place, prefix in enumerate(PREFIXES[kind].split())
        for name, of in plain.items()
    }
    return prefixed | plain
