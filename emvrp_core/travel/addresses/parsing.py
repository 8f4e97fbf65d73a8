"""The ways to read one line of text as a street, a house number, and the towns around them.

A street's name must fill its part of the line: "New Mill Lane 5" is never read as Mill Lane.
"""

from collections.abc import Iterator
from typing import NamedTuple

from emvrp_core.travel.addresses.localities import Localities, Locality
from emvrp_core.travel.addresses.tokens import Mention, Token, mentions, starts_part, tokens_of

_LONGEST_STREET = 9
_NUMBER_WORDS = {"nr", "no", "nummer", "number", "numero", "num", "hausnr", "hausnummer"}
_SUFFIXES = {"bis", "ter"}


class Reading(NamedTuple):
    street: tuple[Token, ...]  # empty where the line names only a town or a postcode
    numbers: tuple[str, ...]  # the house number, and what it may stand for
    localities: tuple[tuple[Locality, ...], ...]
    before: tuple[Token, ...]  # unexplained, in front of the street and its number
    after: tuple[Token, ...]
    could_be_town: bool = False


class AddressLine:
    def __init__(self, text: str, known: Localities) -> None:
        self.tokens = tokens_of(text)
        self._mentions = list(mentions(self.tokens, known))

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
        return starts_part(self.tokens, at)

    def _ends_a_name(self, at: int) -> bool:
        return self._starts_part(at) or any(mention.start == at for mention in self._mentions)

    def _explain(
        self, first: int, last: int
    ) -> tuple[tuple[tuple[Locality, ...], ...], tuple[Token, ...], tuple[Token, ...]]:
        """What the tokens outside `first` to `last` name, and the unexplained ones."""
        free = set(range(len(self.tokens))) - set(range(first, last))
        named: list[Mention] = []
        for mention in sorted(self._mentions, key=lambda m: (m.start - m.end, not m.localities)):
            if free >= (own := set(range(mention.start, mention.end))):
                free -= own
                named += [mention] if mention.localities else []
        # In "Baker, 4 Mill Lane, Otley, York", only Otley tells: many firms are named like hamlets.
        named = [mention for mention in named if mention.start >= last] or named
        first_town = min((m.start for m in named if m.localities[0].grade == "town"), default=0)
        named = [m for m in named if not m.is_region or m.start == first_town]
        before = tuple(self.tokens[at] for at in sorted(free) if at < first)
        after = tuple(self.tokens[at] for at in sorted(free) if at >= first)
        return tuple(mention.localities for mention in named), before, after
