"""An instance as the compiled search reads it."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from emvrp_core.model.arrays import fleet_columns, place_columns
from emvrp_core.model.instance import Floats, Instance
from emvrp_core.model.legs import distance_matrix, distance_per_time, matrices
from emvrp_core.solvers.compiled import inline_kernel
from emvrp_core.solvers.search.state.rng import Rng, uniform

Records = NDArray[Any]
Rows = NDArray[np.int32]
NONE = -1
_NEIGHBOURS = 64
_WINDOW_WEIGHT, _TIMED_SHARE = 0.3, 0.2
_ROWS_AT_ONCE = 256
_SAMPLED_DETOURS = 2000

PLACE = np.dtype(
    [
        ("quantity", "f8"),
        ("delivery", "f8"),
        ("earliest", "f8"),
        ("latest", "f8"),
        ("service", "f8"),
        ("priority", "f8"),
        ("least_energy", "f8"),  # of carrying its goods straight from and to the nearest depots
        ("nearest_depot", "i2"),
        ("fastest_depot", "i2"),
        ("locked_to", "i2"),
        ("rank", "i2"),  # higher ranks are served first when not everything fits
    ],
    align=True,
)
VEHICLE = np.dtype(
    [
        ("capacity", "f8"),
        ("curb_weight", "f8"),
        ("shift_start", "f8"),
        ("shift_end", "f8"),
        ("depot", "i4"),
        ("end_depot", "i4"),
    ],
    align=True,
)


class Problem(NamedTuple):
    """Travel time is `duration / speed`, which lets one matrix serve as both.

    The `_into` matrices are transposed, so that a stop's legs lie in two rows. A leg with no way
    has the length `no_way`. `neighbours[0]` are nearest in space, `[1]` in space and time.
    The `typical_` values give the instance's scale: of a load, a short leg's energy, and the ratio
    of that energy to the leg's time.
    """

    distance: Floats
    distance_into: Floats
    duration: Floats
    duration_into: Floats
    speed: float
    no_way: float
    shortcuts: bool
    typical_load: float
    typical_energy: float
    typical_price: float
    depots: int
    stops: Rows
    places: Records
    fleet: Records
    neighbours: Rows


def build_problem(
    instance: Instance, stops: Sequence[int], vehicles: Sequence[int], locked: Mapping[int, int]
) -> Problem:
    """Plan these rows of the places with these rows of the fleet.

    `locked` maps a place to a position in `vehicles`.
    """
    if instance.durations is None:
        distance = duration = distance_matrix(instance)
        speed = float(distance_per_time(instance))
    else:
        (distance, duration), speed = matrices(instance), 1.0
    rows = np.array(stops, dtype=np.int32)
    places = _place_records(instance, distance, duration, locked)
    fleet = _records(VEHICLE, fleet_columns(instance)._asdict())[list(vehicles)]
    neighbours = _neighbours(places, rows, distance, duration, speed)
    short_legs = rows[:, None], neighbours[0, rows, :8]
    load = _typical(np.maximum(places["quantity"], places["delivery"]))
    energy = _typical(distance[short_legs]) * (_typical(fleet["curb_weight"]) + load)
    price = energy / (_typical(duration[short_legs]) / speed)
    no_way = _close_legs(distance)
    into = _transposed(distance)
    if duration is not distance:
        _close_legs(duration)
    return Problem(
        distance=distance,
        distance_into=into,
        duration=duration,
        duration_into=into if duration is distance else _transposed(duration),
        speed=speed,
        no_way=no_way,
        shortcuts=_has_shortcuts(distance, neighbours[0, rows])
        or _has_shortcuts(duration, neighbours[0, rows]),
        typical_load=load,
        typical_energy=energy,
        typical_price=price,
        depots=len(instance.depots),
        stops=rows,
        places=places,
        fleet=fleet,
        neighbours=neighbours,
    )


@inline_kernel
def neighbour_kind(rng: Rng) -> int:
    return int(uniform(rng) < _TIMED_SHARE)


def _records(dtype: np.dtype, columns: Mapping[str, NDArray]) -> Records:
    records = np.zeros(len(next(iter(columns.values()))), dtype)
    for name in columns.keys() & set(dtype.names or ()):
        records[name] = columns[name]
    return records


def _place_records(
    instance: Instance, distance: Floats, duration: Floats, locked: Mapping[int, int]
) -> Records:
    places, depots = _records(PLACE, place_columns(instance)._asdict()), len(instance.depots)
    places["nearest_depot"] = distance[:, :depots].argmin(axis=1)
    places["fastest_depot"] = duration[:, :depots].argmin(axis=1)
    for goods, way in (("quantity", distance[:, :depots].T), ("delivery", distance[:depots])):
        places["least_energy"] += places[goods] * np.nan_to_num(way.min(axis=0), posinf=0.0)
    places["locked_to"] = NONE
    places["locked_to"][list(locked)] = list(locked.values())
    places["rank"] = np.unique(places["priority"], return_inverse=True)[1]
    places["rank"][list(locked)] += len(places)
    return places


def _neighbours(
    places: Records, stops: Rows, distance: Floats, duration: Floats, speed: float
) -> Rows:
    """Each stop's nearest stops, itself first."""
    count = min(_NEIGHBOURS, len(stops))
    neighbours = np.zeros((2, len(places), count), dtype=np.int32)
    opens, closes = places["earliest"][stops], places["latest"][stops]
    for first in range(0, len(stops), _ROWS_AT_ONCE):
        own = np.arange(first, min(first + _ROWS_AT_ONCE, len(stops)))
        block = np.ix_(stops[own], stops)
        apart = np.maximum(opens[own, None] - closes, opens - closes[own, None]).clip(min=0)
        timed = duration[block] + _WINDOW_WEIGHT * speed * apart
        for kind, gap in enumerate((distance[block], timed)):
            gap[own - first, own] = -1
            near = np.argpartition(gap, count - 1, axis=1)[:, :count]
            order = np.argsort(np.take_along_axis(gap, near, axis=1), axis=1, kind="stable")
            neighbours[kind, stops[own]] = stops[np.take_along_axis(near, order, axis=1)]
    return neighbours


def _has_shortcuts(matrix: Floats, neighbours: Rows) -> bool:
    """Whether going by way of a stop is often much shorter than going straight."""
    draw = np.random.default_rng(0).integers
    rows = neighbours[draw(len(neighbours), size=_SAMPLED_DETOURS)]
    origin, via, target = np.take_along_axis(rows, draw(rows.shape[1], size=(len(rows), 3)), 1).T
    shorter = matrix[origin, via] + matrix[via, target] < 0.8 * matrix[origin, target]
    return bool(shorter.mean() > 0.01)


def _close_legs(matrix: Floats) -> float:
    """Give legs with no way a finite length, since infinities would not cancel."""
    closed = np.isinf(matrix)
    no_way = 100.0 * float(matrix.max(where=~closed, initial=0.0)) or 1.0
    matrix[closed] = no_way
    return no_way


def _transposed(matrix: Floats) -> Floats:
    return matrix if np.array_equal(matrix, matrix.T) else np.ascontiguousarray(matrix.T)


def _typical(values: Floats) -> float:
    """A positive scale, whatever the units."""
    usable = values[(values > 0) & np.isfinite(values)]
    return float(usable.mean()) if len(usable) else 1.0
