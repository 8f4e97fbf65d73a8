"""The customary magnitudes of each kind of coordinates."""

import math
from dataclasses import dataclass, replace

from emvrp_core.generate.blueprint import Blueprint


@dataclass(frozen=True)
class Scale:
    """Windows open within `day_length` of a shift's start."""

    radius: float
    speed: float
    detour_factor: float
    window: float
    day_start: float
    day_length: float
    time_step: float
    load_step: int
    services: tuple[int, ...]


_PLANE = Scale(50, 1, 1, 60, 0, 500, 1, 1, (10,))
_CITY = Scale(9, 28, 1.3, 120, 7 * 60, 6 * 60, 30, 10, (10, 10, 15, 20))
_DAY_WITH_LUNCH = 8 * 60


def scale_of(blueprint: Blueprint) -> Scale:
    if not blueprint.centre:
        return _PLANE
    return replace(_CITY, day_length=_DAY_WITH_LUNCH) if "lunch" in blueprint.rules else _CITY


def up_to(value: float, step: float) -> float:
    return step * math.ceil(value / step)
