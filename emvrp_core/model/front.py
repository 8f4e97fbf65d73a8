"""A Pareto front: the plans that no other plan beats on both costs."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from emvrp_core.model.plan import Plan

EQUAL_WITHIN = 1e-7


@dataclass(frozen=True, slots=True)
class Unserved:
    id: str
    reason: str


@dataclass(frozen=True)
class Front:
    """Plans by rising cost. All of them leave out the same `unserved` customers."""

    plans: tuple[Plan, ...] = field(repr=False)
    method: str
    proven: bool = False
    seconds: float = 0.0
    unserved: tuple[Unserved, ...] = ()
    seed: int | None = None
    settings: Mapping[str, Any] = field(default_factory=dict)
    instance_name: str = ""
    instance_fingerprint: str = ""

    @property
    def points(self) -> list[tuple[float, float]]:
        """Each plan's (cost, lateness)."""
        return [(plan.cost, plan.lateness) for plan in self.plans]


def non_dominated(plans: Iterable[Plan]) -> tuple[Plan, ...]:
    """The efficient plans by rising cost, one for each point."""
    kept: list[Plan] = []
    for plan in sorted(plans, key=lambda plan: (plan.cost, plan.lateness)):
        if kept and plan.lateness > kept[-1].lateness - _margin(kept[-1].lateness):
            continue
        while kept and plan.cost < kept[-1].cost + _margin(plan.cost):
            kept.pop()
        kept.append(plan)
    return tuple(kept)


def _margin(cost: float) -> float:
    # Large costs differ by more than EQUAL_WITHIN from the order of summation alone.
    return 1.001 * EQUAL_WITHIN + 1e-13 * cost


def spread(points: Iterable[tuple[float, float]], count: int) -> list[int]:
    """Positions of at most `count` points, evenly spaced along a front, both ends included."""
    costs = np.array(list(points), dtype=np.float64).reshape(-1, 2)
    if len(costs) <= count:
        return list(range(len(costs)))
    ranges = np.ptp(costs, axis=0)
    steps = np.diff(costs / np.where(ranges > 0, ranges, 1.0), axis=0)
    along = np.concatenate([[0.0], np.cumsum(np.hypot(*steps.T))])
    chosen = np.searchsorted(along, np.linspace(0.0, along[-1], count))
    return np.unique(np.minimum(chosen, len(costs) - 1)).tolist()
