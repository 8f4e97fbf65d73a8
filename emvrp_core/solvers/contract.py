"""What every method offers, and what it may rely on."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from threading import Event
from typing import Any, Protocol

from emvrp_core.model.evaluator import score_plans
from emvrp_core.model.front import Front, Unserved, non_dominated
from emvrp_core.model.instance import Instance
from emvrp_core.model.plan import Route
from emvrp_core.solvers.settings import Settings


@dataclass(frozen=True)
class Progress:
    """`fraction` runs from 0 to 1. `front`, if there is one, is valid but may be thinned."""

    fraction: float
    message: str
    front: Front | None = None


Report = Callable[[Progress], None]


class Solver(Protocol):
    """A method is a module with these three functions."""

    def check(self, instance: Instance, settings: Settings) -> None:
        """Raise InputError at once for options and sizes. Rules are declared in `abilities`."""

    def prepare(self) -> None:
        """Compile, or load from the cache, so that no time limit pays for it."""

    def solve(self, instance: Instance, settings: Settings, report: Report, stop: Event) -> Front:
        """Return at least one plan, also when stopped, or else raise InputError."""


def make_front(
    instance: Instance,
    settings: Settings,
    candidates: Iterable[Sequence[Route]],
    *,
    seconds: float,
    proven: bool = False,
    unserved: Iterable[Unserved] = (),
    used: Mapping[str, Any] | None = None,
) -> Front:
    """Score feasible candidates with the evaluator, and keep the efficient ones.

    `used` records what the method chose where the settings were silent.
    """
    asked = {name: getattr(settings, name) for name in ("time_limit", "iterations", "workers")}
    recorded = {**asked, **settings.options, **(used or {})}
    return Front(
        plans=non_dominated(score_plans(instance, candidates)),
        method=settings.method,
        proven=proven,
        seconds=seconds,
        unserved=tuple(unserved),
        seed=settings.seed,
        settings={name: value for name, value in recorded.items() if value is not None},
        instance_name=instance.name,
        instance_fingerprint=instance.fingerprint,
    )
