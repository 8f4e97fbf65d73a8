"""Building the problem that compiled code reads."""

from dataclasses import replace

import numpy as np

from emvrp_core.model.instance import Floats
from emvrp_core.solvers.search.parameters import PARAMETERS
from emvrp_core.solvers.search.setup.fleet import fleet_amounts, fleet_records
from emvrp_core.solvers.search.setup.matrices import (
    Matrices,
    has_shortcuts,
    neighbours_of,
    stacked_matrices,
)
from emvrp_core.solvers.search.setup.places import (
    allowed_of,
    periods_of,
    place_amounts,
    place_records,
)
from emvrp_core.solvers.search.setup.scope import Scope
from emvrp_core.solvers.search.state.problem import DAY, NONE, WEIGHT, Problem, Records, Rows

_NO_LIMIT = 10**6
_FEW_STOPS = 60  # below this, a step soon tries every move of stretches that there is


def build_problem(scope: Scope) -> Problem:
    instance = scope.instance
    profiles = list(dict.fromkeys(vehicle.profile for vehicle in scope.fleet))
    roads, places = stacked_matrices(instance, profiles), place_records(scope)
    fleet, breaks = fleet_records(scope, profiles, roads.speed)
    periods, traffic = periods_of(scope, places)
    limited = {kind for vehicle in scope.fleet for kind in vehicle.capacities}
    kinds = [kind for kind in instance.load_kinds if kind in limited]
    of_places = place_amounts(scope, [instance.load_kinds.index(kind) for kind in kinds])
    stops = np.array(scope.rows, dtype=np.int32)
    problem = Problem(
        day=np.zeros(1, DAY)[0],
        parameters=PARAMETERS.record(),
        distance=roads.distance,
        distance_into=roads.distance_into,
        duration=roads.duration,
        duration_into=roads.duration_into,
        nearest_depot=roads.distance[:, : len(instance.depots)].argmin(axis=1).astype(np.int32),
        requests=stops[~places["is_drop"][stops]],
        places=places,
        fleet=fleet,
        allowed=allowed_of(scope, places),
        neighbours=neighbours_of(places, stops, roads),
        periods=periods,
        breaks=breaks,
        amounts=np.ascontiguousarray(np.concatenate([of_places, fleet_amounts(scope, kinds)])),
    )
    problem.day["depots"], problem.day["traffic"] = len(instance.depots), traffic
    _set_scales(problem, stops, roads)
    _set_goals(problem, scope)
    _set_flags(problem, stops)
    _set_least_costs(problem)
    _group_vehicles(problem)
    _set_unavoidable_costs(problem)
    problem.day["stretch_share"] = _stretch_share(problem)
    return problem


def on_time_version(problem: Problem) -> Problem:
    """With every window hard. Its valid plans are the on-time plans of `problem`."""
    day, places = np.array([problem.day])[0], problem.places.copy()
    soft = places["priority"] > 0
    places["deadline"][soft], places["priority"], day["soft"] = places["latest"][soft], 0.0, False
    return replace(problem, day=day, places=places)


def _set_scales(problem: Problem, stops: Rows, roads: Matrices) -> None:
    day, places, fleet = problem.day, problem.places, problem.fleet
    short_legs = stops[:, None], problem.neighbours[0, stops, :8]
    open_legs = roads.distance[short_legs] < roads.no_way
    distance = _typical(roads.distance[short_legs][open_legs])
    time = _typical(roads.duration[short_legs][open_legs]) / roads.speed
    load = _typical(np.maximum(places["quantity"], places["delivery"]))
    per_distance = fleet["per_distance"] + fleet["per_carried"] * load
    cost = distance * per_distance + time * fleet["per_duration"]
    cost = _typical(cost if cost.any() else fleet["fixed_cost"] / len(stops))
    day["typical_load"], day["typical_cost"], day["typical_time"] = load, cost, time
    day["typical_price"], day["time_per_distance"] = cost / time, time / distance
    fleet["per_leg"] = fleet["per_distance"] + fleet["per_duration"] * time / distance
    slowdowns = np.append(problem.periods[: day["traffic"], 2], 1.0)
    day["least_stretch"], day["most_stretch"] = slowdowns.min() / slowdowns.max(), slowdowns.max()
    day["no_way"] = roads.no_way
    for kind in range(problem.amounts.shape[1]):
        weight = load / _typical(problem.amounts[: len(places), kind, :2])
        problem.amounts[len(places) :, kind, WEIGHT] = weight


def _set_goals(problem: Problem, scope: Scope) -> None:
    day, settings, fixed = problem.day, scope.settings, scope.fixed_schedules
    steadiness, fairness = settings.steadiness, settings.fairness
    day["move_price"] = steadiness.price if steadiness else 0.0
    capped = steadiness and steadiness.most is not None
    day["most_moved"] = steadiness.most if steadiness and capped else _NO_LIMIT
    day["most_vehicles"] = (settings.max_vehicles or _NO_LIMIT) - len(fixed)
    day["spread"] = np.inf if fairness is None or fairness.spread is None else fairness.spread
    day["spread_in_stops"] = in_stops = bool(fairness and fairness.measure == "stops")
    loads = [len(schedule.stops) if in_stops else schedule.working for schedule in fixed]
    day["fixed_least"], day["fixed_most"] = min(loads, default=np.inf), max(loads, default=-np.inf)
    fleet = fairness.fleet if fairness else "any"
    if fleet == "all":
        day["least_vehicles"] = min(len(problem.fleet), len(problem.requests), day["most_vehicles"])
    limited = bool(settings.max_vehicles) or fleet == "fewest"
    day["goals"] = bool(capped or limited or fleet == "all" or day["spread"] < np.inf)
    day["vehicle_prices"] = limited or problem.fleet["fixed_cost"].any()


def _set_flags(problem: Problem, stops: Rows) -> None:
    day, places, fleet = problem.day, problem.places, problem.fleet
    near = problem.neighbours[0, stops]
    day["shortcuts"] = has_shortcuts(problem.distance, near) or has_shortcuts(
        problem.duration, near
    )
    day["soft"], day["reloads"] = places["priority"][stops].any(), fleet["reloads"].any()
    day["timed"] = np.isfinite(places["latest"]).any() or np.isfinite(fleet["shift_end"]).any()
    barred = not problem.allowed[day["depots"] :].all()
    day["restricted"] = barred or (places["usual_route"] != NONE).any()
    day["ruled"] = bool(
        len(problem.periods) - day["traffic"] + len(problem.breaks) + problem.amounts.shape[1]
        or any(places[name].any() for name in ("setup", "ready", "is_drop"))
        or any(fleet[name].any() for name in ("reloads", "end_empty", "underway", "per_duration"))
        or np.isfinite(fleet["max_duration"]).any()
        or day["goals"]
    )


def _set_least_costs(problem: Problem) -> None:
    places, fleet, depots = problem.places, problem.fleet, problem.day["depots"]
    blocks = problem.distance.reshape(-1, len(places), len(places))
    home, out = blocks[:, :, :depots].min(axis=(0, 2)), blocks[:, :depots].min(axis=(0, 1))
    home[home >= problem.day["no_way"]] = out[out >= problem.day["no_way"]] = 0.0
    taken_home = places["leaves_load"] * (not fleet["open_end"].any())
    carried = (
        places["quantity"] * home * taken_home + places["delivery"] * out * ~places["on_board"]
    )
    places["least_cost"], places["from_depot"] = fleet["per_carried"].min() * carried, home


def _set_unavoidable_costs(problem: Problem) -> None:
    """Of taking each load straight there in a full vehicle, and of being late even then."""
    stops, fleet, day = problem.places[problem.requests], problem.fleet, problem.day
    loads = np.maximum(stops["quantity"], stops["delivery"]) * (stops["partner"] == NONE)
    ways = 1 if fleet["open_end"].any() else 2
    per_load = fleet["per_leg"] / np.maximum(fleet["capacity"], day["typical_load"])
    hauled = per_load.min() * ways * loads * stops["from_depot"]
    paid = fleet["per_duration"].min() * stops["service"]
    day["least_cost"] = (stops["least_cost"] + hauled + paid).sum()
    legs = problem.duration[fleet["rows"] + fleet["start"]][:, problem.requests]
    soonest = (fleet["soonest"][:, None] + fleet["pace"][:, None] * legs).min(axis=0)
    day["least_lateness"] = stops["priority"] @ (soonest - stops["latest"]).clip(min=0)


def _stretch_share(problem: Problem) -> float:
    if problem.places["is_drop"].any():  # few moves of stretches keep pairs together
        return 0.0
    blind = problem.day["goals"] or problem.day["move_price"]
    share = PARAMETERS.blind_stretch_share if blind else PARAMETERS.stretch_share
    return share * min(1.0, len(problem.requests) / _FEW_STOPS)


def _group_vehicles(problem: Problem) -> None:
    fleet: Records = problem.fleet
    usual, kinds = set(problem.places["usual_route"].tolist()), dict[tuple, int]()
    amounts = problem.amounts[len(problem.places) :]
    for route, vehicle in enumerate(fleet):
        rules = vehicle.tobytes(), problem.allowed[:, route].tobytes(), amounts[route].tobytes()
        own = route if route in usual or vehicle["underway"] else NONE
        vehicle["kind"] = kinds.setdefault((*rules, own), route)


def _typical(values: Floats) -> float:
    """A positive scale, whatever the units."""
    usable = values[(values > 0) & np.isfinite(values)]
    return float(usable.mean()) if len(usable) else 1.0
