"""Distance and travel time between places. Where either has no way, both are infinite."""

import numpy as np
from numpy.typing import ArrayLike

from emvrp_core.model.arrays import Ints, place_columns
from emvrp_core.model.instance import Floats, Instance, Vehicle
from emvrp_core.model.parts import Profile

EARTH_RADIUS_KM = 6371.0088
_ROWS_AT_ONCE = 128


def great_circle_km(
    lon_a: ArrayLike, lat_a: ArrayLike, lon_b: ArrayLike, lat_b: ArrayLike
) -> Floats:
    lon_a, lat_a, lon_b, lat_b = map(np.radians, (lon_a, lat_a, lon_b, lat_b))
    haversine = (
        np.sin((lat_b - lat_a) / 2) ** 2
        + np.cos(lat_a) * np.cos(lat_b) * np.sin((lon_b - lon_a) / 2) ** 2
    )
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1.0)))


def legs(
    instance: Instance, origins: Ints, targets: Ints, profile: str | None = None
) -> tuple[Floats, Floats]:
    """The distances and free-flow durations between rows of `instance.places`, which broadcast."""
    given = given_matrices(instance, profile)
    if given.distances is not None:
        distance = given.distances[origins, targets]
    else:
        distance = _straight_line(instance, origins, targets)
    if given.durations is None:
        return distance, distance / distance_per_time(instance)
    duration = given.durations[origins, targets]
    no_way = np.isinf(distance) | np.isinf(duration)
    return np.where(no_way, np.inf, distance), np.where(no_way, np.inf, duration)


def vehicle_legs(
    instance: Instance, vehicle: Vehicle, origins: Ints, targets: Ints
) -> tuple[Floats, Floats]:
    """As `legs`, on this vehicle's roads and at its speed."""
    distance, duration = legs(instance, origins, targets, vehicle.profile)
    return distance, duration / vehicle.speed_factor


def given_matrices(instance: Instance, profile: str | None) -> Instance | Profile:
    if profile is None and instance.distances is None and not instance.has_coordinates:
        profile = instance.vehicles[0].profile  # every vehicle has one, then
    return instance if profile is None else instance.profiles[profile]


def matrices(instance: Instance, profile: str | None = None) -> tuple[Floats, Floats]:
    """New distance and duration matrices; one and the same array if they are equal by design."""
    distances = distance_matrix(instance, profile)
    if (durations := given_matrices(instance, profile).durations) is not None:
        return distances, np.where(np.isinf(distances), np.inf, durations)
    speed = distance_per_time(instance)
    return distances, distances if speed == 1 else distances / speed


def distance_matrix(instance: Instance, profile: str | None = None) -> Floats:
    rows = np.arange(len(instance.places))
    distances = np.empty((len(rows), len(rows)))
    # In blocks, so that the temporaries stay small beside the result.
    for first in range(0, len(rows), _ROWS_AT_ONCE):
        block = slice(first, first + _ROWS_AT_ONCE)
        distances[block] = legs(instance, rows[block, None], rows, profile)[0]
    return distances


def distance_per_time(instance: Instance) -> float:
    """The speed in the instance's own units: km/h becomes km per minute."""
    return instance.speed / 60 if instance.geographic else instance.speed


def _straight_line(instance: Instance, origins: Ints, targets: Ints) -> Floats:
    x, y = place_columns(instance)[:2]
    if instance.geographic:
        direct = great_circle_km(x[origins], y[origins], x[targets], y[targets])
        return direct * instance.detour_factor
    return np.sqrt((x[origins] - x[targets]) ** 2 + (y[origins] - y[targets]) ** 2)
