"""Towns and postcodes, and how well a point fits one.

Most mapped houses name neither, so borders, neighbours and the nearest settlement speak for them.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from emvrp_core.model.address import Candidate, Grade
from emvrp_core.model.arrays import Ints
from emvrp_core.model.instance import Floats
from emvrp_core.travel.addresses.gazetteer import (
    POSTCODE,
    TOWN,
    Gazetteer,
    MappedPlace,
    rows_by_value,
)
from emvrp_core.travel.addresses.spelling import Names, name_key, words
from emvrp_core.travel.extract.area import KM_PER_DEGREE
from emvrp_core.travel.source import Point

FAR, NEAR, INSIDE, NAMED = range(4)  # NAMED: the house's own tag says so

# How far from its centre an address may lie. The first three kinds share the land between them.
REACH_KM = {"city": 16.0, "town": 8.0, "village": 5.0, "borough": 5.0, "suburb": 2.5}
REACH_KM |= {"hamlet": 1.5, "quarter": 1.5, "neighbourhood": 1.0, "isolated_dwelling": 0.5}
REACH_KM |= {"farm": 0.5, "locality": 0.5}
_SETTLEMENTS = ("city", "town", "village")
_SLACK = 1.3  # centres only hint at where one settlement ends and the next begins
_NEIGHBOUR_KM, _NEAR_KM = 1.0, 3.0
_ROWS_AT_ONCE = 64


@dataclass(eq=False)
class Locality:
    """All the places and houses of one name or postcode."""

    name: str
    grade: Grade
    houses: dict[int, Ints] = field(default_factory=dict)  # their rows, by how they spell it
    centres: list[MappedPlace] = field(default_factory=list)
    areas: list[MappedPlace] = field(default_factory=list)

    @property
    def column(self) -> int:
        return POSTCODE if self.grade == "postcode" else TOWN


class Localities:
    def __init__(self, gazetteer: Gazetteer) -> None:
        self._gazetteer = gazetteer
        self.towns: dict[str, Locality] = {}
        self.postcodes: dict[str, Locality] = {}
        self._spellings: list[str] = []
        for place in gazetteer.places:
            for locality in (*map(self._town, place.names), *map(self._postcode, place.postcodes)):
                (locality.areas if place.kind == "area" else locality.centres).append(place)
        for column, entry in ((TOWN, self._town), (POSTCODE, self._postcode)):
            for text, rows in rows_by_value(gazetteer.houses[:, column]).items():
                if text:
                    entry(gazetteer.texts[text]).houses[text] = rows
        self.town_names = Names(self._spellings)
        self.region_names = Names(gazetteer.regions)
        self._settlements = [place for place in gazetteer.places if place.kind in _SETTLEMENTS]
        self._centres = np.array([place.centre for place in self._settlements]).reshape(-1, 2)
        self._reach = np.array([REACH_KM[place.kind] for place in self._settlements])
        self._houses: dict[Locality, Floats] = {}
        self._areas = defaultdict(list)  # a postcode's centre lends it the border of its town
        for postcode in self.postcodes.values():
            self._areas[postcode] = postcode.areas or [
                area for place in postcode.centres for area in self._town(place.names[0]).areas
            ]

    def fit(self, locality: Locality, points: Floats, houses: Ints) -> Ints:
        """`houses` are the gazetteer's rows for the first of `points`."""
        fit = np.full(len(points), FAR)
        covered = np.zeros(len(points), dtype=bool)  # where a border has the last word
        for area in self._areas.get(locality, locality.areas):
            border = self._gazetteer.borders[area.first : area.last]
            rows = np.flatnonzero(_in_box(points, border[:, :2], _NEAR_KM))
            covered[rows] = True
            fit[rows[_inside(points[rows], border)]] = INSIDE
            rows = rows[fit[rows] == FAR]
            fit[rows[_least(points[rows], border[:, :2]) <= _NEIGHBOUR_KM]] = NEAR
        for place in locality.centres:
            share = flat_km(points, place.centre) / REACH_KM[place.kind]
            rows = np.flatnonzero((share <= 1) & ~covered)
            own = np.ones(len(rows), dtype=bool)
            if place.kind in _SETTLEMENTS:
                own = share[rows] <= _SLACK * _least(points[rows], self._centres, self._reach)
            fit[rows] = np.maximum(fit[rows], np.where(own, INSIDE, NEAR))
        if not covered.all() and len(tagged := self._houses_in(locality)):
            rows = np.flatnonzero((fit < INSIDE) & ~covered & _in_box(points, tagged, _NEAR_KM))
            km = _least(points[rows], tagged)
            is_neighbour = (km <= _NEIGHBOUR_KM) & (not locality.centres)
            fit[rows] = np.maximum(
                fit[rows], np.select([is_neighbour, km <= _NEAR_KM], [INSIDE, NEAR])
            )
        said, own_fit = self._gazetteer.houses[houses, locality.column], fit[: len(houses)]
        if locality.houses or locality.grade == "postcode":  # a suburb's houses name its city
            own_fit[(said != 0) & ~covered[: len(houses)] & (own_fit > NEAR)] = NEAR
        own_fit[np.isin(said, list(locality.houses))] = NAMED
        return fit

    def centres(self, locality: Locality) -> list[Point]:
        """Several, where towns share a name."""
        main = [place for place in locality.centres if place.kind in _SETTLEMENTS]
        if locality.centres:
            return [(place.centre[0], place.centre[1]) for place in main or locality.centres]
        if len(tagged := self._houses_in(locality)):
            return [middle_point(tagged)]
        return [(area.centre[0], area.centre[1]) for area in locality.areas]

    def name_at(self, point: Point) -> str:
        """The town, for a label."""
        if not self._settlements:
            return ""
        shares = flat_km(self._centres, point) / self._reach
        near = [
            self._settlements[row].names[0] for row in np.argsort(shares)[:4] if shares[row] <= 1
        ]
        for name in near:
            if self.fit(self._town(name), np.array([point]), np.zeros(0, np.int64))[0] == INSIDE:
                return name
        return f"near {near[0]}" if near else ""

    def _houses_in(self, locality: Locality) -> Floats:
        if locality not in self._houses:
            named = np.concatenate([np.zeros(0, np.int64), *locality.houses.values()])
            # One for about every 100 m is enough to tell what is near.
            self._houses[locality] = np.unique(self._gazetteer.house_points[named].round(3), axis=0)
        return self._houses[locality]

    def _town(self, name: str) -> Locality:
        if (key := name_key(words(name))) not in self.towns:
            self._spellings.append(name)
        return self.towns.setdefault(key, Locality(name, "town"))

    def _postcode(self, code: str) -> Locality:
        return self.postcodes.setdefault("".join(words(code)), Locality(code, "postcode"))


def flat_km(a: ArrayLike, b: ArrayLike) -> Floats:
    """Between nearby points, which broadcast."""
    a, b = np.asarray(a), np.asarray(b)
    east = (a[..., 0] - b[..., 0]) * np.cos(np.radians(a[..., 1]))
    return KM_PER_DEGREE * np.hypot(east, a[..., 1] - b[..., 1])


def middle_point(points: Floats) -> Point:
    """One of the points themselves, so that the middle of a bent street is on the street."""
    lon, lat = points[np.argmin(flat_km(points, np.median(points, axis=0)))].tolist()
    return lon, lat


def distinct(candidates: Iterable[Candidate], km: float = 0.15) -> tuple[Candidate, ...]:
    """Of those that lie this close together, the first."""
    kept: list[Candidate] = []
    for each in candidates:
        if not kept or flat_km([other.point for other in kept], each.point).min() > km:
            kept.append(each)
    return tuple(kept)


def _least(points: Floats, others: Floats, per_km: Floats | float = 1.0) -> Floats:
    blocks = [
        points[first : first + _ROWS_AT_ONCE] for first in range(0, len(points), _ROWS_AT_ONCE)
    ]
    least = [(flat_km(block[:, None], others) / per_km).min(axis=1) for block in blocks]
    return np.concatenate([np.zeros(0), *least])


def _in_box(points: Floats, others: Floats, margin_km: float) -> NDArray[np.bool_]:
    return flat_km(points, np.clip(points, others.min(axis=0), others.max(axis=0))) <= margin_km


def _inside(points: Floats, border: Floats) -> NDArray[np.bool_]:
    """A ray to the east crosses the border an odd number of times."""
    inside = np.zeros(len(points), dtype=bool)
    south, north = np.sort(border[:, 1::2], axis=1).T
    for first in range(0, len(points), _ROWS_AT_ONCE):
        x, y = points[first : first + _ROWS_AT_ONCE].T[:, :, None]
        x1, y1, x2, y2 = border[(north >= y.min()) & (south <= y.max())].T
        spans = (y1 > y) != (y2 > y)
        east = ((x2 - x1) * (y - y1) > (x - x1) * (y2 - y1)) == (y2 > y1)
        inside[first : first + _ROWS_AT_ONCE] = (spans & east).sum(axis=1) % 2
    return inside
