"""The values that fields hold, beyond plain numbers and text."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NoReturn, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
V = TypeVar("V")


class FrozenMap(dict[str, V]):
    """A dict that cannot change, and so can be hashed."""

    __slots__ = ()

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[type, tuple[dict[str, V]]]:
        return FrozenMap, (dict(self),)

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("This map cannot be changed. Use dataclasses.replace with a new one.")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse


EMPTY: Mapping[str, Any] = FrozenMap()


@dataclass(frozen=True, slots=True)
class WindowBreak:
    """Due if the vehicle leaves by `latest` and ends after it. It starts within the window."""

    earliest: float
    latest: float
    duration: float


@dataclass(frozen=True, slots=True)
class DrivingBreak:
    """Driving between breaks this long never adds up to more than `after_driving`."""

    after_driving: float
    duration: float


BreakRule = WindowBreak | DrivingBreak
EU_BREAK = DrivingBreak(after_driving=270, duration=45)


@dataclass(frozen=True, slots=True)
class Fuel:
    """`co2` (kg) and `price` are per unit."""

    unit: str = "litres"
    co2: float = 0.0
    price: float = 0.0


@dataclass(frozen=True, slots=True)
class TrafficPeriod:
    start: float
    end: float
    slowdown: float


TRAFFIC_KEYS = {"start": "from", "end": "to"}  # in files


@dataclass(frozen=True, eq=False, slots=True)
class Profile:
    """The matrices of the vehicles that name it. What it lacks is computed from positions."""

    distances: Floats | None = field(default=None, repr=False)
    durations: Floats | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        for kind in ("distances", "durations"):
            object.__setattr__(self, kind, read_only(getattr(self, kind)))


def frozen(value: Any, kind: str = "") -> Any:
    """Lists as tuples and dicts as frozen maps. Anything else is left for validation to judge.

    The entries of a field of that `kind` may be written as in the instance file.
    """
    if isinstance(value, Mapping):
        entries = {key: _part(entry, kind) for key, entry in value.items()}
        return FrozenMap(entries) if entries else EMPTY
    if isinstance(value, set | frozenset):
        return tuple(sorted(value, key=str))
    if isinstance(value, list | tuple):
        return tuple(tuple(item) if isinstance(item, list) else _part(item, kind) for item in value)
    return value


def part_type(kind: str, entry: Any) -> type:
    """The class of an entry of the field "breaks", "traffic", "fuels" or "profiles"."""
    if kind == "breaks":
        return DrivingBreak if isinstance(entry, dict) and "after_driving" in entry else WindowBreak
    return {"traffic": TrafficPeriod, "fuels": Fuel, "profiles": Profile}[kind]


def _part(entry: Any, kind: str) -> Any:
    if isinstance(entry, dict):
        names = {key: name for name, key in TRAFFIC_KEYS.items()}
        with suppress(KeyError, TypeError, ValueError):
            return part_type(kind, entry)(**{str(names.get(k, k)): v for k, v in entry.items()})
    return entry


def read_only(matrix: Floats | None) -> Floats | None:
    if matrix is None or (isinstance(matrix, np.ndarray) and _is_ours(matrix)):
        return matrix
    copy = np.array(matrix, dtype=np.float64, order="C")
    copy.flags.writeable = False
    return copy


def _is_ours(matrix: np.ndarray) -> bool:
    flags = matrix.flags
    return (
        flags.owndata and flags.c_contiguous and not flags.writeable and matrix.dtype == np.float64
    )
