"""An address cut into words and numbers, and the towns, postcodes and flats that these mention."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from emvrp_core.travel.addresses.localities import Localities, Locality
from emvrp_core.travel.addresses.spelling import SLIP, folded, name_key

_TOKEN = re.compile(r"(?P<gap>[\W_]*)(?P<word>\d+|[^\W\d_]+)")
_NEW_PART = re.compile(r"[,;|\n()]|\s[-\u2013]\s")
_MOST_LETTERS, _MOST_WORDS = 300, 40
_LONGEST_TOWN, _SHORTEST_MISSPELT_TOWN = 5, 4
# Each may be followed by a number or a letter of its own.
_UNIT_WORDS = {"flat", "unit", "apt", "apartment", "suite", "floor", "room", "gate", "dock", "top"}
_UNIT_WORDS |= {"og", "eg", "stock", "etage", "whg", "wohnung", "tor", "halle", "postfach", "piso"}
_COUNTRIES = {"uk", "usa", "england", "scotland", "wales", "cedex"}
_LONGEST_CODE = 2  # of a country or a state, such as FL in FL-9490


class Token(NamedTuple):
    word: str
    undotted: str
    part: int  # between commas
    gap: str  # what stands before it


Tokens = tuple[Token, ...]


class Mention(NamedTuple):
    """Tokens `start` to `end` name one of `localities`; none, for a country or a flat."""

    start: int
    end: int
    localities: tuple[Locality, ...] = ()
    is_region: bool = False  # a province may share its name with a town


def tokens_of(text: str) -> Tokens:
    text = text[:_MOST_LETTERS].replace("&", " and ")
    tokens, part = [], 0
    pairs = zip(_TOKEN.finditer(folded(text)), _TOKEN.finditer(folded(text, False)), strict=False)
    for match, undotted in pairs:
        part += bool(_NEW_PART.search(match["gap"]))
        tokens.append(Token(match["word"], undotted["word"], part, match["gap"]))
    return tuple(tokens[:_MOST_WORDS])


def spellings_of(tokens: Tokens) -> tuple[tuple[str, ...], tuple[str, ...]]:
    return tuple(token.word for token in tokens), tuple(token.undotted for token in tokens)


def starts_part(tokens: Tokens, at: int) -> bool:
    return at == 0 or at >= len(tokens) or tokens[at].part != tokens[at - 1].part


def mentions(tokens: Tokens, known: Localities) -> Iterator[Mention]:
    """In the order of their first tokens. They may overlap."""
    for start in range(len(tokens)):
        yield from _places_at(tokens, start, known)
        if length := _filler_length(tokens, start):
            yield Mention(start, start + length)


def _places_at(tokens: Tokens, start: int, known: Localities) -> Iterator[Mention]:
    for end in range(start + 1, min(start + _LONGEST_TOWN, len(tokens)) + 1):
        if tokens[end - 1].part != tokens[start].part:
            break
        typed, undotted = spellings_of(tokens[start:end])
        if postcode := known.postcodes.get("".join(typed)):
            yield Mention(start, end, (postcode,))
        elif not any(word.isdigit() for word in typed):
            towns = known.town_names.find(typed, undotted)
            if (
                len("".join(typed)) < _SHORTEST_MISSPELT_TOWN
            ):  # or every "rue" and "der" would be one
                towns = {key: distance for key, distance in towns.items() if distance < SLIP}
            nearest = tuple(known.towns[key] for key in towns if towns[key] == min(towns.values()))
            is_region = known.region_names.find(typed, undotted) or name_key(typed) in _COUNTRIES
            if nearest or is_region:
                yield Mention(start, end, nearest, bool(is_region))


def _filler_length(tokens: Tokens, at: int) -> int:
    """The tokens from here that name a flat, a floor or a country's code, as "2. OG" or "FL-"."""
    word, is_last = tokens[at].word, starts_part(tokens, at + 1)
    following = "" if is_last else tokens[at + 1].word
    if word in _UNIT_WORDS:
        is_numbered = following.isdigit() or len(following) == 1
        return 2 if is_numbered else int(is_last and starts_part(tokens, at))
    if word.isdigit():
        return 2 if following in _UNIT_WORDS and tokens[at + 1].gap.strip() == "." else 0
    before_postcode = following.isdigit() and len(following) > 3
    return int(
        len(word) <= _LONGEST_CODE and (before_postcode or (is_last and tokens[at].part > 0))
    )
