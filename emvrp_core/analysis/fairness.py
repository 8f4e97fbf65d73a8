"""How evenly a plan shares the work between the vehicles that it uses."""

from emvrp_core.model.figure_text import hours_text
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.schedule import Evaluation, Schedule
from emvrp_core.model.units import count_text
from emvrp_core.solvers.settings import Fairness

DEFAULT_SPREADS = {"hours": 60.0, "stops": 2.0}
_ROUNDING = 1e-6


def spread_of(evaluation: Evaluation, measure: str) -> float:
    """Between the longest and the shortest day, in minutes of work or in stops."""
    sizes = [_size(schedule, measure) for schedule in evaluation.schedules]
    return max(sizes, default=0.0) - min(sizes, default=0.0)


def _size(schedule: Schedule, measure: str) -> float:
    """Waiting is no work, so that it cannot make a short day look long."""
    return len(schedule.stops) if measure == "stops" else schedule.working


def workload_text(instance: Instance, evaluation: Evaluation, measure: str | None = None) -> str:
    """Longest day: 7 h 20, V1. Shortest: 3 h 05, V4."""
    if not evaluation.schedules:
        return ""
    measure = measure or "hours"
    ranked = sorted(evaluation.schedules, key=lambda schedule: _size(schedule, measure))
    most, least = (
        f"{_size_text(instance, _size(each, measure), measure)}, {label(each.vehicle)}"
        for each in (ranked[-1], ranked[0])
    )
    return f"Longest day: {most}. Shortest: {least}."


def shortfall_text(instance: Instance, evaluation: Evaluation, asked: Fairness) -> str:
    """What the plan lacks of the fairness asked for; empty if nothing."""
    sentences = []
    if asked.spread is not None:
        reached = spread_of(evaluation, asked.measure)
        if reached > asked.spread + _ROUNDING:
            sentences.append(
                f"The days differ by {_size_text(instance, reached, asked.measure)}: no plan was "
                f"found within {_size_text(instance, asked.spread, asked.measure)}."
            )
    if asked.fleet == "all" and (idle := len(instance.vehicles) - len(evaluation.schedules)):
        sentences.append(f"No work was found for {count_text(idle, 'vehicle')}.")
    return " ".join(sentences)


def _size_text(instance: Instance, size: float, measure: str) -> str:
    if measure == "stops":
        return count_text(round(size), "stop")
    return hours_text(instance, size)
