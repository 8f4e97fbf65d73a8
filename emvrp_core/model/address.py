"""Addresses, and how readers turn them into positions. The geocoders themselves are in `travel`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from emvrp_core.model.legs import great_circle_km

Point = tuple[float, float]  # longitude, latitude
Grade = Literal["house", "street", "postcode", "town"]
Outcome = Literal["given", "far", "corrected", "found", "rough", "tied", "unmatched", "no source"]

# Given coordinates further than this from a match of that grade are reported.
FAR_KM: dict[Grade, float] = {"house": 0.5, "street": 3.0, "postcode": 15.0, "town": 20.0}
_CANDIDATES_NAMED = 3
NO_SOURCE_ADVICE = "Add a map file of the region (--roads FILE.osm.pbf), or enter the coordinates."


@dataclass(frozen=True)
class Candidate:
    point: Point
    label: str
    grade: Grade


@dataclass(frozen=True)
class Match:
    """The first `best` candidates fit equally well; the others are only the nearest spellings.

    `caveat` says what speaks against the best, as in "... which lies outside the town".
    """

    candidates: tuple[Candidate, ...] = ()
    best: int = 0
    caveat: str = ""

    @property
    def is_sure(self) -> bool:
        return self.best == 1 and self.candidates[0].grade == "house" and not self.caveat


# Given addresses, and whether each is worth a request to a server: not if only to check a position.
Geocoder = Callable[[Sequence[str], Sequence[bool]], list[Match]]


@dataclass(frozen=True)
class Query:
    """`row` says where it stands, such as "Stops, row 7"; `given` is the row's own position."""

    address: str
    row: str
    given: Point | None = None
    is_stop: bool = True
    is_needed: bool = True  # not where a matrix stands in for positions


@dataclass(frozen=True)
class Placement:
    query: Query
    outcome: Outcome
    point: Point | None = None
    match: Match = Match()
    left_out: bool = False

    @property
    def problem(self) -> str:
        """Why reading must stop at this row, to follow the row's name; empty if it need not."""
        if self.point or self.left_out or not self.query.is_needed:
            return ""
        if self.outcome == "no source":
            return f"the address '{self.query.address}' has no position. {NO_SOURCE_ADVICE}"
        mend = "Add the postcode or town" if self.outcome == "tied" else "Correct it"
        skip = ", or leave such stops out (--skip-unmatched)" if self.query.is_stop else ""
        return f"{self.doubt}. {mend}, or enter the coordinates{skip}."

    @property
    def note(self) -> str:
        """What the user must be told of this row, to follow the row's name; often empty."""
        if self.left_out:
            return f"left out, as {self.doubt}."
        return f"{self.doubt}." if self.point and self.doubt else ""

    @property
    def doubt(self) -> str:
        address, candidates = f"the address '{self.query.address}'", self.match.candidates
        if self.outcome == "far":
            km = min(_km(self.point, each.point) for each in candidates[: self.match.best])
            return f"the coordinates are used, but lie {km:.1f} km from {address}"
        if self.outcome == "rough":
            first, caveat = candidates[0], self.match.caveat
            how = "at" if first.grade == "house" else f"by its {first.grade} only, at"
            return f"{address} is placed {how} {first.label}{caveat and f', which {caveat}'}"
        if self.outcome == "tied":
            names = _labels(candidates[: self.match.best])
            names += "; and others" * (self.match.best > _CANDIDATES_NAMED)
            return f"{address} fits {self.match.best} places equally well: {names}"
        if self.outcome == "unmatched":
            nearest = f" (nearest spellings: {_labels(candidates)})" if candidates else ""
            return f"{address} was not found{nearest}"
        return ""


@dataclass(frozen=True, eq=False)
class Lookup:
    """Given coordinates win, then the planner's corrections, then the geocoder.

    `placed` gathers every answer, so that a page can show them also after a refusal.
    """

    geocoder: Geocoder | None = None
    corrections: Mapping[str, Point] = field(default_factory=dict)  # by `address_key`
    skip_unmatched: bool = False
    placed: dict[Query, Placement] = field(default_factory=dict)

    @property
    def has_source(self) -> bool:
        return self.geocoder is not None or bool(self.corrections)

    def place(self, queries: Sequence[Query]) -> list[Placement]:
        """Ask once for a whole table, with every row that has an address."""
        asked = [q for q in queries if self.geocoder and not self._correction(q)]
        wanted = {q.address: False for q in asked} | {q.address: True for q in asked if not q.given}
        found = self.geocoder([*wanted], [*wanted.values()]) if self.geocoder and wanted else []
        matches = dict(zip(wanted, found, strict=False))
        placements = [self._placement(query, matches.get(query.address)) for query in queries]
        self.placed.update(zip(queries, placements, strict=True))
        return placements

    def _correction(self, query: Query) -> Point | None:
        return self.corrections.get(address_key(query.address)) if self.corrections else None

    def _placement(self, query: Query, match: Match | None) -> Placement:
        if point := self._correction(query):
            match = Match((Candidate(point, "the spot that you chose", "house"),), 1)
        if query.given:
            is_far = match is not None and _is_far(query.given, match)
            return Placement(query, "far" if is_far else "given", query.given, match or Match())
        if point:
            return Placement(query, "corrected", point)
        if match is None:
            return Placement(query, "no source")
        if match.best == 1:
            outcome: Outcome = "found" if match.is_sure else "rough"
            return Placement(query, outcome, match.candidates[0].point, match)
        left_out = self.skip_unmatched and query.is_stop and query.is_needed
        return Placement(query, "tied" if match.best else "unmatched", None, match, left_out)


def joined_address(
    street: str = "", number: str = "", postcode: str = "", town: str = "", country: str = ""
) -> str:
    """One line from several columns. `street` may already hold the number, or all the rest."""
    parts = f"{street} {number}", f"{postcode} {town}", country
    return ", ".join(filter(None, (" ".join(part.split()) for part in parts)))


def address_key(address: str) -> str:
    """The same for one address however it is spaced, punctuated or capitalised."""
    return " ".join("".join(c if c.isalnum() else " " for c in address.casefold()).split())


def _is_far(point: Point, match: Match) -> bool:
    best = match.candidates[: match.best]
    return bool(best) and all(_km(point, each.point) > FAR_KM[each.grade] for each in best)


def _km(a: Point | None, b: Point) -> float:
    return float(great_circle_km(*a, *b)) if a else np.inf


def _labels(candidates: Sequence[Candidate]) -> str:
    return "; ".join(each.label for each in candidates[:_CANDIDATES_NAMED])
