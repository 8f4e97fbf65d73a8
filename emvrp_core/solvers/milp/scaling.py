"""Units in which the model's numbers suit the solver's tolerances."""

from typing import NamedTuple

import numpy as np

from emvrp_core.model.arrays import place_columns
from emvrp_core.model.instance import Floats
from emvrp_core.model.rates import cost_rates
from emvrp_core.solvers.milp.arcs import ArcSet

_WIDEST_SPREAD = 1e4


class Units(NamedTuple):
    """How much of the instance's own measure makes 1 in the model."""

    cost: float = 1.0
    weight: float = 1.0
    time: float = 1.0
    priority: float = 1.0

    @property
    def lateness(self) -> float:
        return self.time * self.priority


def balanced_units(arc_set: ArcSet) -> Units:
    places, rates = place_columns(arc_set.instance), cost_rates(arc_set.instance)
    loads = np.concatenate([places.quantity, places.delivery])
    per_distance = np.concatenate([loads * rates.carried.max(), rates.distance])
    leg = _typical(arc_set.distance) * _typical(per_distance)
    return Units(
        cost=(leg if per_distance.any() else _typical(rates.fixed)) / 512,
        weight=_typical(loads) / 16,
        time=_typical(np.array([horizon(arc_set)])) / 512,
        priority=_typical(places.priority[arc_set.stops]),
    )


def well_scaled(arc_set: ArcSet) -> bool:
    """Whether ordinary times, distances and loads are well above the solver's tolerances."""
    places = place_columns(arc_set.instance)
    spans = [horizon(arc_set), arc_set.departure.min() - places.latest.min()]
    times = np.concatenate([arc_set.duration.ravel(), places.service, spans])
    loads = np.concatenate([places.quantity, places.delivery])
    for values in (times, arc_set.distance, loads, places.priority[arc_set.stops]):
        usable = values[np.isfinite(values) & (values > 0)]
        if usable.size and usable.max() > _WIDEST_SPREAD * np.quantile(
            usable, 0.25, method="lower"
        ):
            return False
    return True


def horizon(arc_set: ArcSet) -> float:
    """No vehicle needs to leave a stop longer than this after the first departure.

    It is summed from there, since a large clock would round it down and so cut off true plans.
    """
    places = place_columns(arc_set.instance)
    longest = np.zeros(len(places.service))
    for arc in arc_set.arcs:
        longest[arc.target] = max(longest[arc.target], arc_set.duration[arc] + arc_set.setup[arc])
    ready = max(places.earliest.max(), arc_set.departure.max()) - arc_set.departure.min()
    return float(ready + (longest + places.service)[arc_set.stops].sum())


def _typical(values: Floats) -> float:
    """A power of two, so that scaling rounds nothing."""
    usable = values[np.isfinite(values) & (values > 0)]
    return float(2 ** np.rint(np.log2(np.median(usable)))) if usable.size else 1.0
