"""What a matrix leaves out: one of its triangles, or legs that it gives as 0."""

from collections.abc import Sequence

import numpy as np

from emvrp_core.formats.sheets.findings import listed
from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.formats.sheets.records.reader import DEFAULT_DETOUR_FACTOR, Context
from emvrp_core.model.instance import Customer, Depot, Floats, label
from emvrp_core.model.legs import great_circle_km

MIRROR = {"mirror": "The same as the way there", "one-way": "There is no way back"}
_ZEROS = {
    "estimate": "Estimated from the straight line",
    "no-way": "There is no way",
    "keep": "Really 0",
}
_SAME_SITE_KM = 0.5


def mirrored(matrix: Floats, order: Sequence[int], table: Table, context: Context) -> Floats:
    """`order` is each place's row in the file, where a triangle shows as one."""
    rows = np.asarray(order)
    before = rows[:, None] < rows
    for half in (before, before.T):
        given, missing = matrix[half.T], matrix[half]
        is_filled = (np.isfinite(given) & (given > 0)).any()
        if is_filled and (np.isinf(missing).all() or (missing.size > 1 and not missing.any())):
            text = f"{table.grid.source}: only one triangle is filled, so it is mirrored."
            if (
                context.findings.settle(
                    "mirror", "A way back that is not given is", MIRROR, "mirror", text
                )
                == "mirror"
            ):
                return np.where(half, matrix.T, matrix)
    return matrix


def without_false_zeros(
    matrix: Floats,
    places: Sequence[Depot | Customer],
    order: Sequence[int],
    table: Table,
    context: Context,
) -> Floats:
    """A failed look-up leaves 0, which would make a far stop free to serve."""
    rows = np.asarray(order)
    origin, target = np.nonzero((matrix == 0) & (rows[:, None] != rows))
    x, y = (np.array([getattr(place, axis) for place in places], dtype=float) for axis in "xy")
    if context.geographic and not np.isnan(x).any():
        straight = great_circle_km(x[origin], y[origin], x[target], y[target])
        # Whole minutes round a short leg down to 0.
        wrong = straight > _SAME_SITE_KM * (1 if table.kind == "distances" else 2)
        default, choices = "estimate", _ZEROS
    else:
        blank = [
            (matrix == 0).all(axis=axis) & (len(set(order)) > 2) & matrix.any() for axis in (1, 0)
        ]
        straight, wrong = np.zeros(origin.size), blank[0][origin] | blank[1][target]
        default, choices = "keep", {key: text for key, text in _ZEROS.items() if key != "estimate"}
    origin, target, straight = origin[wrong], target[wrong], straight[wrong]
    if not origin.size:
        return matrix
    counts = np.bincount(np.concatenate([origin, target]))
    names = listed([label(places[int(row)]) for row in np.flatnonzero(counts == counts.max())])
    text = f"{table.grid.source}: {origin.size:,} legs to or from {names} are 0, " + (
        f"which contradicts the coordinates, up to {straight.max():.0f} km apart. They are "
        f"estimated from the straight line."
        if default == "estimate"
        else "as if that place were everywhere. They are taken as they are."
    )
    meaning = context.findings.settle(
        "zeros", "A 0 between far places is", choices, default, text, doubtful=True
    )
    if meaning != "keep":
        km = straight * context.setting("detour_factor", DEFAULT_DETOUR_FACTOR)
        estimate = km if table.kind == "distances" else km / context.speed * 60
        matrix[origin, target] = np.inf if meaning == "no-way" else estimate
    return matrix
