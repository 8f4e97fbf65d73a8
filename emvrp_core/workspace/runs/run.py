"""A run of one method, and the runs that were started together."""

import secrets
import time
from dataclasses import dataclass, field, replace
from functools import cached_property
from threading import Event
from typing import Literal

from emvrp_core.model.front import Front, non_dominated
from emvrp_core.workspace.planning.choice import Chosen, balanced

Status = Literal["queued", "running", "done", "stopped", "failed", "interrupted"]

ENDINGS: dict[Status, str] = {
    "done": "Finished.",
    "stopped": "Stopped early.",
    "failed": "The run failed.",
    "interrupted": "The server went down during this run.",
}


def new_id() -> str:
    return secrets.token_hex(6)


@dataclass(eq=False)
class Run:
    """Written by the thread that solves, read by any page. `front` is live while it is active."""

    method: str
    status: Status = "queued"
    fraction: float = 0.0
    message: str = "Waiting for a free core"
    front: Front | None = None
    error: str = ""
    id: str = field(default_factory=new_id)
    stop: Event = field(default_factory=Event, repr=False)

    @property
    def active(self) -> bool:
        return self.status in ("queued", "running")

    def end(self, status: Status, error: str = "") -> None:
        self.fraction, self.message, self.error = 1.0, ENDINGS[status], error
        self.status = status  # last, so that whoever sees the end sees the rest too


@dataclass(eq=False)
class Round:
    """The runs of one start, on the instance with this fingerprint, and the planner's choice."""

    fingerprint: str
    runs: tuple[Run, ...]
    started: float = field(default_factory=time.time)
    choice: Chosen | None = None
    id: str = field(default_factory=new_id)

    @property
    def active(self) -> bool:
        return any(run.active for run in self.runs)

    @property
    def fronts(self) -> tuple[Front, ...]:
        return tuple(run.front for run in self.runs if run.front)

    @property
    def has_result(self) -> bool:
        return not self.active and bool(self.fronts or self.choice)

    @property
    def front(self) -> Front | None:
        """All the fronts as one."""
        return self._merged if self.has_result else _merge(self.fronts)

    @cached_property
    def default_choice(self) -> Chosen | None:
        return balanced(self.front, self.fronts) if self.front else None

    @cached_property
    def _merged(self) -> Front | None:
        return _merge(self.fronts)


def _merge(fronts: tuple[Front, ...]) -> Front | None:
    # Plans that leave out different stops cannot be compared.
    best = min(fronts, key=lambda front: (len(front.unserved), not front.proven), default=None)
    alike = [front for front in fronts if best and front.unserved == best.unserved]
    if best is None or best.proven or len(alike) == 1:
        return best
    return replace(
        best,
        plans=non_dominated(plan for front in alike for plan in front.plans),
        method="+".join(dict.fromkeys(front.method for front in alike)),
    )
