"""What a run is asked to do. The same settings go to every method."""

import math
import os
import secrets
from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field
from numbers import Integral, Real
from typing import Literal

from emvrp_core.model.errors import refuse
from emvrp_core.model.front import Front
from emvrp_core.model.plan import Plan, Route

METHODS = ("auto", "search", "exact", "milp", "h1", "h2")
MAX_WORKERS = 256


@dataclass(frozen=True)
class Underway:
    """A route's beginning, which stays as it is. Its `end_depot` does not count.

    `on_board` are the stops still to come whose goods were loaded for its present trip.
    """

    route: Route
    on_board: tuple[str, ...] = ()


@dataclass(frozen=True)
class Locks:
    """What is decided already: the vehicle of some stops, and some whole routes.

    In a replanned day, so are the beginnings of routes, and nothing new happens before `now`.
    """

    stops: Mapping[str, str] = field(default_factory=dict)
    routes: tuple[Route, ...] = ()
    _: KW_ONLY
    underway: tuple[Underway, ...] = ()
    now: float | None = None

    def __bool__(self) -> bool:
        return bool(self.stops or self.routes or self.underway or self.now is not None)


@dataclass(frozen=True)
class Steadiness:
    """Serving a stop by another vehicle than its usual one costs `price`, in the objective.

    No plan moves more than `most` stops, unless serving all stops takes more.
    """

    vehicle_of: Mapping[str, str]
    price: float
    most: int | None = None


@dataclass(frozen=True)
class Fairness:
    """The vehicles in use differ by at most `spread`: in minutes of work, or in stops.

    Work is driving, serving and reloading. No spread asks only for the `fleet`.
    """

    measure: Literal["hours", "stops"] = "hours"
    spread: float | None = None
    fleet: Literal["any", "all", "fewest"] = "any"


@dataclass(frozen=True)
class Settings:
    """None leaves the choice to the method. `options` holds one method's own parameters.

    `focus` spends the whole run around that plan, and `on_time_first` on the least late one.
    """

    method: str = "auto"
    time_limit: float | None = None
    iterations: int | None = None
    seed: int = 0
    workers: int | None = None
    start: Front | None = None
    locks: Locks = field(default_factory=Locks)
    options: Mapping[str, float] = field(default_factory=dict)
    _: KW_ONLY
    steadiness: Steadiness | None = None
    fairness: Fairness | None = None
    focus: Plan | None = None
    on_time_first: bool = False
    max_vehicles: int | None = None

    def __post_init__(self) -> None:
        if self.seed is None:
            object.__setattr__(self, "seed", secrets.randbelow(2**31))
        refuse(self._problems())

    def _problems(self) -> Iterator[str]:
        if self.method not in METHODS:
            yield f"There is no method {self.method!r}. Choose one of: {', '.join(METHODS)}."
        limit = self.time_limit
        if limit is not None and not (isinstance(limit, Real) and 0 < limit < math.inf):
            yield f"The time limit is {limit!r}. Give a number of seconds above 0."
        for name, value, least, most in (
            ("number of iterations", self.iterations, 1, 10**15),
            ("seed", self.seed, 0, 2**63 - 1),
            ("number of workers", self.workers, 1, MAX_WORKERS),
            ("number of vehicles", self.max_vehicles, 1, 10**6),
        ):
            if value is not None and not (isinstance(value, Integral) and least <= value <= most):
                yield f"The {name} is {value!r}. Give a whole number from {least} to {most:,}."
        for name, amount in (
            ("price of moving a stop", self.steadiness.price if self.steadiness else None),
            ("spread", self.fairness.spread if self.fairness else None),
        ):
            if amount is not None and not (isinstance(amount, Real) and 0 <= amount <= 1e15):
                yield f"The {name} is {amount!r}. Give a number, 0 or more."


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
