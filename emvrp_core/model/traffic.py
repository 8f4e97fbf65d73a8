"""Driving through periods of slower traffic."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from emvrp_core.model.parts import TrafficPeriod


class Traffic:
    """Progress is the free-flow time that driving since midnight would have covered.

    It rises with the clock, so leaving later never means arriving sooner. The methods take
    numbers or arrays.
    """

    def __init__(self, periods: Iterable[TrafficPeriod]) -> None:
        ordered = sorted((p for p in periods if p.end > p.start), key=lambda p: p.start)
        self.free = not ordered
        self.clock = np.array([0.0, *(time for p in ordered for time in (p.start, p.end))])
        self.slowdown = np.array([1.0, *(rate for p in ordered for rate in (p.slowdown, 1.0))])
        self.progress = np.concatenate([[0.0], np.cumsum(np.diff(self.clock) / self.slowdown[:-1])])

    def arrival(self, departure: Any, free_flow: Any) -> Any:
        if self.free:
            return departure + free_flow
        piece = np.maximum(self.clock.searchsorted(departure, "right") - 1, 0)
        goal = self.progress[piece] + (departure - self.clock[piece]) / self.slowdown[piece]
        goal = goal + free_flow
        piece = np.maximum(self.progress.searchsorted(goal, "right") - 1, 0)
        reached = self.clock[piece] + (goal - self.progress[piece]) * self.slowdown[piece]
        return np.where(free_flow == 0, departure, reached)[()]

    def departure(self, arrival: Any, free_flow: Any) -> Any:
        """When to leave in order to arrive just then."""
        return self.arrival(arrival, -free_flow)
