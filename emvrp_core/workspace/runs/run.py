"""A run of one method, with what it was asked to do."""

import hashlib
import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from numbers import Real
from threading import Event
from typing import Any, Literal

from emvrp_core.model.front import Front
from emvrp_core.solvers.settings import Settings

Status = Literal["queued", "running", "done", "stopped", "failed", "interrupted"]

ENDINGS: dict[Status, str] = {
    "done": "Finished.",
    "stopped": "Stopped early.",
    "failed": "The run failed.",
    "interrupted": "The server went down during this run.",
}
# The settings that rule some plans out, so that those of earlier runs may not do.
_CONSTRAINTS = ("locks", "steadiness", "fairness")


def new_id() -> str:
    return secrets.token_hex(6)


@dataclass(eq=False)
class Run:
    """Written by the thread that solves, read by any page. `front` is live while it is active.

    `parameters` are the numbers that it was given, and `constraints` has a digest of each other
    setting that its plans had to keep.
    """

    method: str
    status: Status = "queued"
    fraction: float = 0.0
    message: str = "Waiting for a free core"
    front: Front | None = None
    error: str = ""
    id: str = field(default_factory=new_id)
    parameters: Mapping[str, float] = field(default_factory=dict)
    constraints: Mapping[str, str] = field(default_factory=dict)
    stop: Event = field(default_factory=Event, repr=False)

    @classmethod
    def of(cls, settings: Settings) -> "Run":
        given = {each.name: getattr(settings, each.name) for each in fields(settings)}
        numbers: dict[str, Any] = {
            name: value if type(value) in (int, bool) else float(value)
            for name, value in {**given, **settings.options}.items()
            if isinstance(value, Real) and value is not False
        }
        constraints = {name: _digest(given[name]) for name in _CONSTRAINTS if given.get(name)}
        return cls(settings.method, parameters=numbers, constraints=constraints)

    @property
    def active(self) -> bool:
        return self.status in ("queued", "running")

    def end(self, status: Status, error: str = "") -> None:
        self.fraction, self.message, self.error = 1.0, ENDINGS[status], error
        self.status = status  # last, so that whoever sees the end sees the rest too


def _digest(constraint: Any) -> str:
    values = [getattr(constraint, each.name) for each in fields(constraint)]
    ordered = [sorted(value.items()) if isinstance(value, Mapping) else value for value in values]
    return hashlib.sha256(ascii(ordered).encode()).hexdigest()[:12]
