"""The ways to read one line of text as a street, a house number, and the towns around them.

A street's name must fill its part of the line: "New Mill Lane 5" is never read as Mill Lane.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from emvrp_core.travel.addresses.localities import Localities, Locality
from emvrp_core.travel.addresses.spelling import folded, name_key

_TOKEN = re.compile(r"(?P<gap>[\W_]*)(?P<word>\d+|[^\W\d_]+)")
_NEW_PART = re.compile(r"[,;|\n()]|\s[-\u2013]\s")
_MOST_LETTERS, _MOST_WORDS = 300, 40
_LONGEST_STREET, _LONGEST_TOWN = 9, 5
_NUMBER_WORDS = {"nr", "no", "nummer", "number", "numero", "num", "hausnr", "hausnummer"}
_SUFFIXES = {"bis", "ter"}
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


class Mention(NamedTuple):
    """Tokens `start` to `end` name one of `localities`; none, for a country or a flat."""

    start: int
    end: int
    localities: tuple[Locality, ...] = ()


class Reading(NamedTuple):
    street: tuple[Token, ...]  # empty where the line names only a town or a postcode
    numbers: tuple[str, ...]  # the house number, and what it may stand for
    localities: tuple[tuple[Locality, ...], ...]
    before: tuple[Token, ...]  # unexplained, in front of the street and its number
    after: tuple[Token, ...]
    could_be_town: bool = False


class Line:
    def __init__(self, text: str, known: Localities) -> None:
        self.tokens = tokens_of(text)
        self._known = known
        self._mentions = [m for start in range(len(self.tokens)) for m in self._mentions_at(start)]

    def readings(self) -> Iterator[Reading]:
        towns = {(m.start, m.end) for m in self._mentions if m.localities}
        for start, first, numbers_first in self._beginnings():
            for end in range(start + 1, min(start + _LONGEST_STREET, len(self.tokens)) + 1):
                street = self.tokens[start:end]
                if street[-1].part != street[0].part:
                    break
                if all(token.word.isdigit() for token in street):
                    continue
                endings = [] if numbers_first else list(self._numbers_after(end))
                if self._ends_a_name(end):
                    endings.append((end, numbers_first))
                for last, numbers in endings:
                    rest = self._explain(first, last)
                    yield Reading(street, numbers, *rest, (start, end) in towns)

    def without_street(self) -> Reading:
        return Reading((), (), *self._explain(0, 0))

    def _beginnings(self) -> Iterator[tuple[int, int, tuple[str, ...]]]:
        """Where a street's name may start, where its number does, and the number if it is first."""
        starts = {at for at in range(len(self.tokens)) if self._starts_part(at)}
        for mention in self._mentions:  # they are in order
            if mention.start in starts:
                starts.add(mention.end)
        for at in sorted(starts - {len(self.tokens)}):
            yield at, at, ()
            for end, numbers in self._numbers_at(at):
                # "12, High Street" has its number in a part of its own.
                if end < len(self.tokens) and (self._starts_part(at) or not self._starts_part(end)):
                    yield end, at, numbers

    def _numbers_after(self, at: int) -> Iterator[tuple[int, tuple[str, ...]]]:
        for end, numbers in self._numbers_at(at):
            if not self._starts_part(at) or self._ends_a_name(end):
                yield end, numbers

    def _numbers_at(self, at: int) -> Iterator[tuple[int, tuple[str, ...]]]:
        """Where the number ends, and its keys: "12/3" may be flat 3 of number 12."""
        tokens = self.tokens
        if at < len(tokens) and tokens[at].word in _NUMBER_WORDS:
            at += 1
        if at >= len(tokens) or not tokens[at].word.isdigit():
            return
        number, end = tokens[at].word.lstrip("0") or "0", at + 1
        if any(
            m.start == at and m.localities and self._names_a_town(m.end) for m in self._mentions
        ):
            return  # a postcode before its town
        suffix = tokens[end] if end < len(tokens) and not self._starts_part(end) else None
        if suffix and suffix.word.isalpha() and (len(suffix.word) == 1 or suffix.word in _SUFFIXES):
            if suffix.gap:  # or else the letter begins the street, as in "12 N Main Street"
                yield end, (number,)
            number, end = number + suffix.word, end + 1
        whole = number
        while end < len(tokens) and self._continues_number(end):
            whole, end = whole + tokens[end].gap.strip() + tokens[end].word, end + 1
        yield end, tuple(dict.fromkeys((whole.replace("\u2013", "-"), number)))

    def _continues_number(self, at: int) -> bool:
        return self.tokens[at].word.isdigit() and self.tokens[at].gap.strip() in (
            "-",
            "/",
            "\u2013",
        )

    def _names_a_town(self, at: int) -> bool:
        return any(m.start == at and m.localities for m in self._mentions)

    def _starts_part(self, at: int) -> bool:
        return at == 0 or at >= len(self.tokens) or self.tokens[at].part != self.tokens[at - 1].part

    def _ends_a_name(self, at: int) -> bool:
        return self._starts_part(at) or any(mention.start == at for mention in self._mentions)

    def _explain(
        self, first: int, last: int
    ) -> tuple[tuple[tuple[Locality, ...], ...], tuple[Token, ...], tuple[Token, ...]]:
        """What the tokens outside `first` to `last` name, and the unexplained ones."""
        free = set(range(len(self.tokens))) - set(range(first, last))
        named = []
        for mention in sorted(self._mentions, key=lambda m: (m.start - m.end, not m.localities)):
            if free >= (own := set(range(mention.start, mention.end))):
                free -= own
                named += [mention.localities] if mention.localities else []
        before = tuple(self.tokens[at] for at in sorted(free) if at < first)
        return tuple(named), before, tuple(self.tokens[at] for at in sorted(free) if at >= first)

    def _mentions_at(self, start: int) -> Iterator[Mention]:
        known, word = self._known, self.tokens[start].word
        for end in range(start + 1, min(start + _LONGEST_TOWN, len(self.tokens)) + 1):
            if self.tokens[end - 1].part != self.tokens[start].part:
                break
            typed, undotted = spellings_of(self.tokens[start:end])
            if postcode := known.postcodes.get("".join(typed)):
                yield Mention(start, end, (postcode,))
            elif any(part.isdigit() for part in typed):
                continue
            elif towns := known.town_names.find(typed, undotted):
                nearest = min(towns.values())
                yield Mention(
                    start, end, tuple(known.towns[k] for k in towns if towns[k] == nearest)
                )
            elif known.region_names.find(typed, undotted) or name_key(typed) in _COUNTRIES:
                yield Mention(start, end)
        following = self.tokens[start + 1].word if start + 1 < len(self.tokens) else ""
        if (
            word in _UNIT_WORDS
            and start + 1 < len(self.tokens)
            and not self._starts_part(start + 1)
        ):
            if following.isdigit() or len(following) == 1:
                yield Mention(start, start + 2)
        elif word in _UNIT_WORDS and self._starts_part(start):
            yield Mention(start, start + 1)
        elif (
            word.isdigit()
            and following in _UNIT_WORDS
            and self.tokens[start + 1].gap.strip() == "."
        ):
            yield Mention(start, start + 2)
        elif word.isalpha() and len(word) <= _LONGEST_CODE and self._is_code(start, following):
            yield Mention(start, start + 1)

    def _is_code(self, at: int, following: str) -> bool:
        """A country or a state stands before a postcode, or ends a part after the first."""
        before_postcode = following.isdigit() and len(following) > 3
        return before_postcode or (self.tokens[at].part > 0 and self._starts_part(at + 1))


def tokens_of(text: str) -> tuple[Token, ...]:
    text = text[:_MOST_LETTERS].replace("&", " and ")
    tokens, part = [], 0
    pairs = zip(_TOKEN.finditer(folded(text)), _TOKEN.finditer(folded(text, False)), strict=False)
    for match, undotted in pairs:
        part += bool(_NEW_PART.search(match["gap"]))
        tokens.append(Token(match["word"], undotted["word"], part, match["gap"]))
    return tuple(tokens[:_MOST_WORDS])


def spellings_of(tokens: tuple[Token, ...]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    return tuple(token.word for token in tokens), tuple(token.undotted for token in tokens)
