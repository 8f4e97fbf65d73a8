"""The best place in a gazetteer for an address.

The right town counts first, then the street's spelling, then the house number. So number 12 in the
next village never wins over the street itself in the village that was named.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby, islice
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from emvrp_core.model.address import Candidate, Grade, Match
from emvrp_core.model.arrays import Ints
from emvrp_core.travel.addresses.gazetteer import NUMBER, POSTCODE, TOWN, Gazetteer
from emvrp_core.travel.addresses.house_numbers import leading_number
from emvrp_core.travel.addresses.localities import (
    FAR,
    INSIDE,
    Localities,
    Locality,
    distinct,
    flat_km,
    middle_point,
)
from emvrp_core.travel.addresses.parsing import AddressLine, Reading
from emvrp_core.travel.addresses.spelling import SLIP
from emvrp_core.travel.addresses.streets import Street, StreetIndex, clusters
from emvrp_core.travel.addresses.tokens import Token, spellings_of
from emvrp_core.travel.source import Point

MOST_CANDIDATES = 6
_SAME_PLACE_KM = {"house": 0.12, "street": 0.7, "town": 4.0}
_SPELLINGS_OFFERED = _RANKS_OFFERED = 3
_SPELLINGS_WEIGHED = 12
_TOWN_BONUS = 10  # to the likeness, out of 100, of a street in the town that was named
_RANK = attrgetter("rank")
_NO_HOUSES = np.zeros(0, np.int64)


class _Hit(NamedTuple):
    """Rows of a street's points that fit a reading equally well. A lower rank is better."""

    rank: tuple[int, ...]
    reading: Reading
    street: Street
    rows: Ints
    grade: Grade
    fits: list[int]  # to each town and postcode that is named


class Matcher:
    def __init__(self, gazetteer: Gazetteer) -> None:
        self.gazetteer = gazetteer
        self._streets, self._localities = StreetIndex(gazetteer), Localities(gazetteer)
        self._fit = lru_cache(maxsize=8192)(self._street_fit)
        self._town_at = lru_cache(maxsize=8192)(self._localities.name_at)

    def match(self, address: str) -> Match:
        line = AddressLine(address, self._localities)
        plain = line.without_street()
        if plain.localities and not plain.after:
            towns = self._towns(plain)
            return Match(tuple(towns[:MOST_CANDIDATES]), len(towns))
        hits = [hit for reading in line.readings() for hit in self._hits(reading)]
        hits.sort(key=_RANK)
        equals = (list(equal) for _, equal in groupby(hits, _RANK))
        places = [self._places(equal) for equal in islice(equals, _RANKS_OFFERED)]
        labelled = (self._candidate(*place) for equal in places for place in equal)
        offers = list(islice(labelled, MOST_CANDIDATES))
        if not hits or (caveat := self._caveat(hits[0])) is None:
            offers = [*distinct([*offers, *self._spellings(plain)])[: MOST_CANDIDATES - 1]]
            return Match((*offers, *self._towns(plain)[:1]))
        tied = len(places[0])
        return Match(
            distinct(offers), len(distinct(offers[:tied])) + max(tied - len(offers), 0), caveat
        )

    def _hits(self, reading: Reading) -> Iterator[_Hit]:
        found = self._streets.names.find(*spellings_of(reading.street))
        for key, distance in found.items():
            if distance == SLIP and self._is_misspelt_in_the_map(key, found):
                yield from self._hits_in(key, reading, min(found.values()), houses_only=True)
            yield from self._hits_in(key, reading, distance)

    def _is_misspelt_in_the_map(self, key: str, found: dict[str, int]) -> bool:
        """Whether houses that name no mapped road stand along the one that was typed."""
        street = self._streets.named(key)
        typed = [self._streets.named(other) for other in found if found[other] < SLIP]
        return not street.has_road and any(
            flat_km(other.points, street.points[0]).min() < _SAME_PLACE_KM["house"]
            for other in typed
        )

    def _hits_in(
        self, key: str, reading: Reading, distance: int, houses_only: bool = False
    ) -> Iterator[_Hit]:
        street = self._streets.named(key)
        fits = np.array([self._fit(key, named) for named in reading.localities], dtype=np.int64)
        fits = fits.reshape(-1, len(street.points))
        inside, named = np.minimum(fits, INSIDE).sum(axis=0), fits.sum(axis=0)
        unexplained = len(reading.before) + len(reading.after)
        choices: list[tuple[Grade, Ints]] = [
            ("house", np.array(street.by_number[number]))
            for number in reading.numbers
            if number in street.by_number
        ]
        if not houses_only and _may_stand_without_house(reading):
            choices.append(("street", np.arange(len(street.points))))
        for order, (grade, rows) in enumerate(choices):
            best = inside[rows].max()
            rows = rows[inside[rows] == best]
            is_house = grade == "house"
            rank = (-int(best), distance, not is_house, unexplained, order, houses_only)
            if is_house:
                rows = rows[named[rows] == named[rows].max()]
            yield _Hit(rank, reading, street, rows, grade, fits[:, rows[0]].tolist())

    def _street_fit(self, key: str, alternatives: tuple[Locality, ...]) -> Ints:
        street = self._streets.named(key)
        fits = [self._localities.fit(each, street.points, street.houses) for each in alternatives]
        return np.max(fits, axis=0)

    def _caveat(self, hit: _Hit) -> str | None:
        """Empty if the hit fits all that was typed; None if it must not be used unasked."""
        reading, known = hit.reading, self._localities
        if FAR in hit.fits and max(hit.fits) < INSIDE:
            return None
        if min(hit.fits, default=INSIDE) < INSIDE:
            return "lies outside the town or postcode that is given"
        # Words before the street are more likely the name of a firm.
        strange = [t for t in reading.after if t.word.isalpha() and len(t.word) > 2]
        codes = [t for t in reading.before + reading.after if t.word.isdigit() and len(t.word) > 3]
        if reading.localities or not (strange or codes or len(reading.after) > 2):
            return ""
        if strange and known.towns:
            return None
        return "cannot be checked against its town or postcode, which the map does not know"

    def _places(self, hits: list[_Hit]) -> list[tuple[_Hit, Ints]]:
        """The rows of each hit, by the separate spots where they lie."""
        return [
            (hit, hit.rows[rows])
            for hit in hits
            for rows in clusters(hit.street.points[hit.rows], _SAME_PLACE_KM[hit.grade])
        ]

    def _candidate(self, hit: _Hit, rows: Ints) -> Candidate:
        street, texts = hit.street, self.gazetteer.texts
        if hit.grade == "house":
            lon, lat = street.points[rows[0]].tolist()
            house = self.gazetteer.houses[street.houses[rows[0]]]
            town = f"{texts[house[POSTCODE]]} {texts[house[TOWN]] or self._town_at((lon, lat))}"
            label = f"{street.name} {texts[house[NUMBER]]}, {town.strip()}"
            return Candidate((lon, lat), label.rstrip(", "), "house")
        point = _beside_nearest_number(street, rows, hit.reading.numbers)
        return Candidate(point, f"{street.name}, {self._town_at(point)}".rstrip(", "), "street")

    def _towns(self, reading: Reading) -> list[Candidate]:
        """The centres of the named towns and postcodes that agree best with all the others."""
        scored = []
        for locality in (each for alternatives in reading.localities for each in alternatives):
            for centre in self._localities.centres(locality):
                point = np.array([centre])
                fit = sum(
                    max(
                        min(self._localities.fit(each, point, _NO_HOUSES)[0], INSIDE)
                        for each in named
                    )
                    for named in reading.localities
                )
                town = self._town_at(centre)
                joint = " " if locality.grade == "postcode" else ", "
                label = joint.join(dict.fromkeys(filter(None, (locality.name, town))))
                scored.append((fit, Candidate(centre, label, locality.grade)))
        best = [each for fit, each in scored if fit == max(fit for fit, _ in scored)]
        return list(distinct(sorted(best, key=lambda each: each.grade), _SAME_PLACE_KM["town"]))

    def _spellings(self, plain: Reading) -> list[Candidate]:
        """For an address that fits nothing: the streets spelt most like its unexplained words."""
        likeness: dict[str, float] = {}
        for run in _runs_of_words(plain.after):
            for key, score in self._streets.names.nearest(spellings_of(run)[0], _SPELLINGS_WEIGHED):
                likeness[key] = max(likeness.get(key, 0), score)
        numbers = tuple(token.word for token in plain.after if token.word.isdigit())[:1]
        reading = Reading((), numbers, plain.localities, (), ())
        hits = {key: min(self._hits_in(key, reading, SLIP), key=_RANK) for key in likeness}
        for key, hit in hits.items():
            likeness[key] += _TOWN_BONUS * (min(hit.fits, default=FAR) >= INSIDE)
        keys = sorted(likeness, key=lambda key: -likeness[key])[:_SPELLINGS_OFFERED]
        return [self._candidate(*self._places([hits[key]])[0]) for key in keys]


def _may_stand_without_house(reading: Reading) -> bool:
    """Not where the rest of the line may be the real street, which the map does not have."""
    rest = (*reading.before, *reading.after)
    if reading.could_be_town:
        return bool(reading.numbers) and not rest
    has_number = any(token.word.isdigit() for token in reading.before)
    return not (has_number and any(token.word.isalpha() for token in reading.before))


def _beside_nearest_number(street: Street, rows: Ints, numbers: tuple[str, ...]) -> Point:
    wanted = leading_number(numbers[0]) if numbers else None
    if wanted is None or np.isnan(street.numbers[rows]).all():
        return middle_point(street.points[rows])
    lon, lat = street.points[rows[np.nanargmin(np.abs(street.numbers[rows] - wanted))]].tolist()
    return lon, lat


def _runs_of_words(tokens: tuple[Token, ...]) -> list[tuple[Token, ...]]:
    runs = groupby(tokens, lambda token: (token.part, token.word.isalpha()))
    return [tuple(run) for (_, is_word), run in runs if is_word]
