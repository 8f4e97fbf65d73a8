"""The course of a cooling: its chains, their heat, and how many routes may break a limit."""

import numpy as np

from emvrp_core.solvers.search.state.problem import Record

_SKETCH_FROM = 0.5


def rivals_per_worker(parameters: Record, steps_per_stop: float, workers: int) -> int:
    """One slow cooling keeps finding the same layout; several quicker ones can pool their best."""
    rivals = min(np.sqrt(steps_per_stop / parameters["rival_steps"]), parameters["most_rivals"])
    return max(1, round(rivals / workers))


def stage_at(parameters: Record, cooled: float) -> float:
    """Hot chains are seldom valid, so a quick cooling comes first, for plans to show and keep."""
    sketched = cooled / parameters["sketch_share"]
    return _SKETCH_FROM + (1.0 - _SKETCH_FROM) * sketched if sketched < 1.0 else cooled


def heat_at(parameters: Record, stage: float) -> float:
    heats = np.log([parameters[f"{name}_heat"] for name in ("first", "freezing", "last")])
    return float(np.exp(np.interp(stage, (0.0, parameters["freezing_at"], 1.0), heats)))


def broken_at(parameters: Record, stage: float, routes: int) -> float:
    """Broken routes let loads and vehicles pass where valid ones would be stuck."""
    last = parameters["last_broken_routes"]
    first = max(last, parameters["first_broken_share"] * routes)
    return first * (last / first) ** stage
