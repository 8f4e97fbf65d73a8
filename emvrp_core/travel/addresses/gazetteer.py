"""What an extract knows of addresses, and its cache file."""

import json
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from emvrp_core.model.address import Candidate
from emvrp_core.model.arrays import Ints
from emvrp_core.model.instance import Floats
from emvrp_core.travel.extract import archives
from emvrp_core.travel.source import Line, Point

VERSION = 1
_FILE = f"addresses-v{VERSION}.npz"
_ARRAYS = ("houses", "house_points", "streets", "street_points", "borders")
_NEAR_DEGREES, _MOST_NEAR = 0.01, 250
STREET, NUMBER, POSTCODE, TOWN = range(4)  # the columns of `houses`


class MappedPlace(NamedTuple):
    """A settlement's centre, or an area whose border is the rows `first` to `last` of `borders`."""

    names: list[str]
    postcodes: list[str]
    kind: str
    centre: Point
    first: int = 0
    last: int = 0


class Gazetteer(NamedTuple):
    """`houses` and `streets` hold positions in `texts`, whose first is empty."""

    texts: list[str]
    places: list[MappedPlace]
    regions: list[str]  # countries and provinces, which are too large to tell addresses apart
    houses: Ints
    house_points: Floats
    streets: Ints  # the name of each of `street_points`
    street_points: Floats
    borders: Floats  # straight pieces: lon, lat, lon, lat


def rows_by_value(values: Ints) -> dict[int, Ints]:
    order = np.argsort(values, kind="stable")
    distinct, starts = np.unique(values[order], return_index=True)
    return dict(zip(distinct.tolist(), np.split(order, starts[1:]), strict=False))


def near(gazetteer: Gazetteer, points: Line) -> list[Candidate]:
    texts, found = gazetteer.texts, []
    for point in points:
        for row, at in _nearest(gazetteer.house_points, point):
            street, number = gazetteer.houses[row, [STREET, NUMBER]]
            found.append(Candidate(at, f"{texts[street]} {texts[number]}", "house"))
        for row, at in _nearest(gazetteer.street_points, point):
            found.append(Candidate(at, texts[gazetteer.streets[row]], "street"))
    return list(dict.fromkeys(found))


def _nearest(points: Floats, centre: Point) -> list[tuple[int, Point]]:
    steps = np.abs(points - centre).max(axis=1)
    rows = np.flatnonzero(steps < _NEAR_DEGREES)
    rows = rows[np.argsort(steps[rows])[:_MOST_NEAR]]
    return [
        (int(row), (x, y)) for row, (x, y) in zip(rows, points[rows].round(6).tolist(), strict=True)
    ]


def save(folder: Path, gazetteer: Gazetteer) -> None:
    """One that cannot be written is only read again next time."""
    text = json.dumps([gazetteer.texts, gazetteer.places, gazetteer.regions])
    arrays = {name: getattr(gazetteer, name) for name in _ARRAYS}
    with suppress(OSError):
        archives.write(folder / _FILE, text=np.frombuffer(text.encode(), np.uint8), **arrays)


def load(folder: Path) -> Gazetteer | None:
    try:
        with archives.opened(folder / _FILE) as archive:
            texts, places, regions = json.loads(archive["text"].tobytes())
            arrays = (archive[name] for name in _ARRAYS)
            return Gazetteer(texts, [MappedPlace(*place) for place in places], regions, *arrays)
    except archives.DAMAGED:
        return None
