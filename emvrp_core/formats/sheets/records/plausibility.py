"""Signs that valid data is not what its author meant."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import TypeVar

import numpy as np

from emvrp_core.formats.sheets.findings import listed
from emvrp_core.model.instance import Customer, Depot, Floats, Instance, label
from emvrp_core.model.legs import great_circle_km
from emvrp_core.model.units import count_text, number_text

Place = TypeVar("Place", Depot, Customer)
_FAR_KM, _VERY_FAR_KM = 50, 400
_PLACES_SAMPLED = 60


def swapped_stops(instance: Instance) -> list[Customer]:
    """Those far from every depot, and near one once latitude and longitude are swapped."""
    if not (instance.geographic and instance.has_coordinates):
        return []
    now, swapped = _to_nearest_depot(instance), _to_nearest_depot(instance, swap=True)
    suspect = (now > _FAR_KM) & (swapped < now / 5) & (swapped < _VERY_FAR_KM)
    return [stop for stop, flag in zip(instance.customers, suspect, strict=True) if flag]


def with_axes_swapped(places: Collection[Place], ids: Collection[str]) -> list[Place]:
    return [replace(place, x=place.y, y=place.x) if place.id in ids else place for place in places]


def position_warnings(instance: Instance) -> Iterator[str]:
    if not (instance.geographic and instance.has_coordinates):
        return
    away = _to_nearest_depot(instance)
    if swapped := swapped_stops(instance):
        every = len(swapped) == len(instance.customers)
        which = "every stop" if every else listed([label(stop) for stop in swapped])
        remedy = "Swap them (--swap stops, or --swap depots)." if every else "Swap them there."
        yield (
            f"Latitude and longitude look swapped for {which}: far from every depot as given, "
            f"and near one once swapped. {remedy}"
        )
    elif np.median(away) > 2 * _VERY_FAR_KM:
        yield (
            f"Most stops are over {2 * _VERY_FAR_KM} km from every depot. Check the coordinates, "
            "and their minus signs."
        )
    elif (far := np.flatnonzero(away > max(_VERY_FAR_KM, 10 * np.median(away)))).size:
        names = listed([label(instance.customers[row]) for row in far])
        yield (
            f"{count_text(far.size, 'stop')} over {_VERY_FAR_KM} km from every depot: {names}. "
            "Check the coordinates, and their minus signs."
        )


def matrix_warnings(instance: Instance, kinds: Collection[str]) -> Iterator[str]:
    """A wrong unit shows against the straight lines between the places."""
    if not (kinds and instance.geographic and instance.has_coordinates):
        return
    x, y = (axis[:_PLACES_SAMPLED] for axis in _positions(instance))
    straight = great_circle_km(x[:, None], y[:, None], x, y)
    for kind, unit, usual in (("distances", "km", (0.95, 10)), ("durations", "min", (0.3, 25))):
        if kind not in kinds:
            continue
        values = getattr(instance, kind)[:_PLACES_SAMPLED, :_PLACES_SAMPLED]
        compared = np.isfinite(values) & (straight > 0.1)
        ratio = np.median(values[compared] / straight[compared]) if compared.any() else 1
        if not usual[0] <= ratio <= usual[1]:
            yield (
                f"The {kind} come to {number_text(float(ratio))} {unit} for each km of straight "
                "line, so their unit looks wrong. Name it in the matrix's corner cell."
            )


def _positions(instance: Instance) -> tuple[Floats, Floats]:
    """The model's cached columns would cost a fingerprint, a tenth of the whole reading."""
    return np.array([p.x for p in instance.places]), np.array([p.y for p in instance.places])


def _to_nearest_depot(instance: Instance, swap: bool = False) -> Floats:
    x, y = _positions(instance)
    count = len(instance.depots)
    lon, lat = (y[count:], x[count:]) if swap else (x[count:], y[count:])
    nearest = great_circle_km(lon[:, None], lat[:, None], x[:count], y[:count]).min(axis=1)
    return np.where(np.abs(lat) <= 90, nearest, np.inf)
