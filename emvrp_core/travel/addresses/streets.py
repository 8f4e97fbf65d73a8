"""The houses and the course of every street name in a gazetteer."""

from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from emvrp_core.model.arrays import Ints
from emvrp_core.model.instance import Floats
from emvrp_core.travel.addresses.gazetteer import NUMBER, STREET, Gazetteer, rows_by_value
from emvrp_core.travel.addresses.house_numbers import leading_number, numbers_in
from emvrp_core.travel.addresses.localities import flat_km
from emvrp_core.travel.addresses.spelling import Names, name_key, words
from emvrp_core.travel.extract.area import KM_PER_DEGREE


class Street(NamedTuple):
    """All the streets of one name, in whichever town."""

    name: str
    houses: Ints  # rows of the gazetteer
    points: Floats  # of those houses, and then along the road
    by_number: dict[str, list[int]]  # rows of `points`
    numbers: Floats  # for each of `points`, its plain number, or NaN

    @property
    def has_road(self) -> bool:
        return len(self.points) > len(self.houses)


class StreetIndex:
    def __init__(self, gazetteer: Gazetteer) -> None:
        self._gazetteer = gazetteer
        self._house_rows = rows_by_value(gazetteer.houses[:, STREET])
        self._road_rows = rows_by_value(gazetteer.streets)
        self._texts = defaultdict(list)
        spelt = [*self._road_rows, *self._house_rows]  # a road's own name makes the label
        for text in dict.fromkeys(spelt):
            self._texts[name_key(words(gazetteer.texts[text]))].append(text)
        self.names = Names(gazetteer.texts[text] for text in spelt)
        self.named = lru_cache(maxsize=4096)(self._named)

    def _named(self, key: str) -> Street:
        gazetteer, texts, none = self._gazetteer, self._texts[key], np.zeros(0, np.int64)
        houses, road = (
            np.concatenate([rows.get(text, none) for text in texts])
            for rows in (self._house_rows, self._road_rows)
        )
        points = np.concatenate([gazetteer.house_points[houses], gazetteer.street_points[road]])
        by_number, numbers = defaultdict(list), np.full(len(points), np.nan)
        for row, text in enumerate(gazetteer.houses[houses, NUMBER].tolist()):
            for number in numbers_in(gazetteer.texts[text]):
                by_number[number].append(row)
                numbers[row] = leading_number(number) or np.nan
        return Street(gazetteer.texts[texts[0]], houses, points, dict(by_number), numbers)


def clusters(points: Floats, km: float) -> list[Ints]:
    """The rows of points that chains of steps of about this length join."""
    if flat_km(points, points[0]).max() <= km:
        return [np.arange(len(points))]
    flat = points * KM_PER_DEGREE * np.array([np.cos(np.radians(points[0, 1])), 1])
    cells, cell_of = np.unique(np.round(flat * 8 / km), axis=0, return_inverse=True)
    pairs = KDTree(cells).query_pairs(8, output_type="ndarray")
    links = coo_array((np.ones(len(pairs)), pairs.T), shape=(len(cells), len(cells)))
    return list(rows_by_value(connected_components(links, directed=False)[1][cell_of]).values())
