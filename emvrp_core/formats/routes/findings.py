"""What turns up while a routes file is read."""

from dataclasses import dataclass, field


@dataclass
class RouteFindings:
    """`notes` say how something unclear was read; `violations` are broken rules."""

    notes: list[str] = field(default_factory=list)
    violations: list[str] = field(default_factory=list)
    arrivals: dict[str, float] = field(default_factory=dict)  # the file's own, by stop
    left_out: dict[str, str] = field(default_factory=dict)  # with the file's reasons
