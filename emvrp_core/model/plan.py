"""Routes, and the plans made of them."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass


@dataclass(frozen=True, slots=True)
class Reload:
    depot: str


@dataclass(frozen=True, slots=True)
class Break:
    """Taken where the step before it ended."""

    duration: float
    start: float


@dataclass(frozen=True, slots=True)
class WaitUntil:
    """In a replanned day, the vehicle goes on no sooner. That is not a break."""

    time: float


Step = str | Reload | Break | WaitUntil


@dataclass(frozen=True, slots=True)
class Route:
    """One vehicle's day, by ids. It starts at the vehicle's own depot.

    `steps` is empty unless the route has more than stops, `departure` is None if it leaves as
    soon as it can, and `end_depot` is None if it ends at its last step.
    """

    vehicle: str
    stops: tuple[str, ...]
    end_depot: str | None
    _: KW_ONLY
    steps: tuple[Step, ...] = ()
    departure: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "stops", tuple(self.stops))
        if self.steps != ():
            steps = tuple(self.steps)
            object.__setattr__(self, "steps", () if steps == self.stops else steps)

    @classmethod
    def of(
        cls,
        vehicle: str,
        steps: Iterable[Step],
        end_depot: str | None,
        departure: float | None = None,
    ) -> "Route":
        steps = tuple(steps)
        stops = tuple(step for step in steps if isinstance(step, str))
        return cls(vehicle, stops, end_depot, steps=steps, departure=departure)

    @property
    def all_steps(self) -> tuple[Step, ...]:
        return self.steps or self.stops

    def untimed(self) -> "Route":
        """Only its stops and reloads, ready to be changed and timetabled again."""
        steps = (step for step in self.all_steps if isinstance(step, str | Reload))
        return Route.of(self.vehicle, steps, self.end_depot)


@dataclass(frozen=True, slots=True)
class Plan:
    """The routes of the vehicles in use, with what the evaluator gives them.

    `objective_value` is None where the objective is energy; read `cost`.
    """

    routes: tuple[Route, ...]
    energy: float
    lateness: float
    _: KW_ONLY
    objective_value: float | None = None

    @property
    def cost(self) -> float:
        """What is traded against lateness."""
        return self.energy if self.objective_value is None else self.objective_value
