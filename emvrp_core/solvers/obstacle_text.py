"""Why no vehicle can serve a stop, and the remedy, in a planner's words."""

from collections.abc import Callable

from emvrp_core.model.instance import Customer, Instance
from emvrp_core.model.units import distance_text, duration_text, number_text, time_text, weight_text
from emvrp_core.solvers.suitability import Obstacle

_SPLIT = "Split the order, or add a larger vehicle."
_NO_ROAD_FOR_IT = (
    "Unreachable: no vehicle that can carry it has a way there and on to a depot, on the roads "
    "that it may use. Check its position, or give the order to a smaller vehicle."
)
_REASONS: dict[Obstacle, tuple[Callable[[Instance, float], str] | None, str]] = {
    Obstacle.LOCK: (
        None,
        "No room found in the fleet: every vehicle that may serve it has a locked route. "
        "Unlock one.",
    ),
    Obstacle.WEIGHT: (
        weight_text,
        "Heavier than any vehicle that may serve it: it needs {needed}, and the largest capacity "
        "is {limit}. " + _SPLIT,
    ),
    Obstacle.LOAD_KIND: (
        None,
        "Larger than any vehicle that may serve it: it needs {needed} {kind}, and there is room "
        "for {limit}. " + _SPLIT,
    ),
    Obstacle.STOPS: (None, "No vehicle that can carry it may make enough stops. Allow one more."),
    Obstacle.END_EMPTY: (
        None,
        "Every vehicle that can carry it must end empty, and has nowhere to unload. "
        "Give one a depot to reload at.",
    ),
    Obstacle.NO_WAY: (
        None,
        "Unreachable: no vehicle that can carry it has a way there and on to a depot. "
        "Check its position and its distances.",
    ),
    Obstacle.DISTANCE: (
        distance_text,
        "Out of range: the shortest route to it is {needed}, and the limit is {limit}. "
        "Raise a vehicle's limit, or check the stop's position.",
    ),
    Obstacle.TOO_LATE: (
        time_text,
        "Cannot be reached in time: the soonest arrival is at {needed}, and its hard limit is "
        "{limit}. Allow it to be later, or start sooner.",
    ),
    Obstacle.SHIFT: (
        time_text,
        "Outside every shift: no vehicle that can carry it would end in time. The soonest return "
        "is at {needed}, and the shift or the depot's hours end at {limit}. Lengthen them, or "
        "check the stop's window and distances.",
    ),
    Obstacle.DURATION: (
        duration_text,
        "Takes too long: the shortest route to it takes {needed}, and the limit is {limit}. "
        "Raise a vehicle's limit, or check the stop's position.",
    ),
}


def obstacle_text(
    instance: Instance, stop: Customer, obstacle: int, needed: float, limit: float
) -> str:
    if obstacle == Obstacle.SKILLS:
        return _lacking_skills(instance, stop)
    if obstacle == Obstacle.NO_WAY and (instance.profiles or instance.roads):
        return _NO_ROAD_FOR_IT
    kind = ""
    if obstacle == Obstacle.LOAD_KIND:
        amounts = [*stop.deliveries.items(), *stop.quantities.items()]
        kind = min(amounts, key=lambda one: abs(one[1] - needed), default=("units", 0))[0]
    as_text, sentence = _REASONS[Obstacle(obstacle)]
    if as_text is None:
        return sentence.format(needed=number_text(needed), limit=number_text(limit), kind=kind)
    return sentence.format(needed=as_text(instance, needed), limit=as_text(instance, limit))


def _lacking_skills(instance: Instance, stop: Customer) -> str:
    offered = {skill for vehicle in instance.vehicles for skill in vehicle.skills}
    if nobody := " and ".join(skill for skill in stop.skills if skill not in offered):
        return f"Needs {nobody}, which no vehicle has. Give a vehicle that, or check the spelling."
    skills = " and ".join(stop.skills)
    if any(set(stop.skills) <= set(vehicle.skills) for vehicle in instance.vehicles):
        return f"Needs {skills}, and no vehicle with that is free to take it. Give another that."
    return f"Needs {skills}, and no vehicle has them all. Give one vehicle all of them."
