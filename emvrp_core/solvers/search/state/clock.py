"""The time that one leg and one visit take, and the way home."""

from typing import Annotated

import numpy as np

from emvrp_core.model.drive import LEEWAY
from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.state.costs import TOLERANCE, excess
from emvrp_core.solvers.search.state.problem import NONE, VEHICLE, Problem, Record
from emvrp_core.solvers.separate import separate_kernel


@inner_kernel
def arrival_after(problem: Problem, clock: float, free_flow: float) -> float:
    for period in range(problem.day["traffic"]):
        begins, ends = problem.periods[period, 0], problem.periods[period, 1]
        if clock + free_flow <= begins:
            break
        if clock < ends:
            if clock < begins:
                clock, free_flow = begins, free_flow - (begins - clock)
            slowdown = problem.periods[period, 2]
            if free_flow * slowdown <= ends - clock:
                return clock + free_flow * slowdown
            clock, free_flow = ends, free_flow - (ends - clock) / slowdown
    return clock + free_flow


@inner_kernel
def departure_for(problem: Problem, clock: float, free_flow: float) -> float:
    """When to leave in order to arrive at `clock`."""
    for period in range(problem.day["traffic"] - 1, -1, -1):
        begins, ends = problem.periods[period, 0], problem.periods[period, 1]
        if clock - free_flow >= ends:
            break
        if clock > begins:
            if clock > ends:
                clock, free_flow = ends, free_flow - (clock - ends)
            slowdown = problem.periods[period, 2]
            if free_flow * slowdown <= clock - begins:
                return clock - free_flow * slowdown
            clock, free_flow = begins, free_flow - (clock - begins) / slowdown
    return clock - free_flow


@inner_kernel
def start_after(problem: Problem, place: Record, arrival: float) -> float:
    start = max(arrival, place["earliest"])
    for period in range(place["first_closed"], place["last_closed"]):
        if problem.periods[period, 0] + LEEWAY < start < problem.periods[period, 1]:
            start = problem.periods[period, 1]
    return start


@inner_kernel
def start_by(problem: Problem, place: Record, limit: float) -> float:
    """The latest arrival with which service starts by `limit`."""
    for period in range(place["last_closed"] - 1, place["first_closed"] - 1, -1):
        if problem.periods[period, 0] < limit < problem.periods[period, 1] - TOLERANCE:
            limit = problem.periods[period, 0]
    return limit


@inner_kernel
def open_for(problem: Problem, place: Record, start: float) -> float:
    """How much later than `start` service could begin before the place closes again."""
    for period in range(place["first_closed"], place["last_closed"]):
        if start < problem.periods[period, 1]:
            return max(0.0, problem.periods[period, 0] - start)
    return np.inf


@inner_kernel
def handling(problem: Problem, place: Record, origin: int, leg: float) -> float:
    same_door = leg == 0.0 and origin >= problem.day["depots"]
    return place["service"] + (0.0 if same_door else place["setup"])


@inner_kernel
def way_home(problem: Problem, vehicle: Record, place: int, clock: float) -> tuple[int, float]:
    """The cheapest end depot that is reached in time, and the most time to spare at any."""
    if vehicle["open_end"]:
        return 0, vehicle["shift_end"] - clock
    row, best = vehicle["rows"] + place, int(vehicle["end_depot"])
    if not vehicle["chooses_end"]:
        best = int(problem.nearest_depot[row]) if best == NONE else best
        arrival = arrival_after(problem, clock, problem.duration[row, best] * vehicle["pace"])
        return best, end_deadline(problem, vehicle, best) - arrival
    return _choose_end(problem, vehicle, row, clock)


@separate_kernel
def _choose_end(
    problem: Problem, vehicle: Annotated[Record, VEHICLE, 0], row: int, clock: float
) -> tuple[int, float]:
    best, spare, least = 0, -np.inf, (np.inf, np.inf)
    for depot in range(problem.day["depots"]):
        arrival = arrival_after(problem, clock, problem.duration[row, depot] * vehicle["pace"])
        deadline, cost = end_deadline(problem, vehicle, depot), problem.distance[row, depot]
        if vehicle["per_duration"] > 0.0:
            cost = cost * vehicle["per_distance"] + vehicle["per_duration"] * (arrival - clock)
        spare = max(spare, deadline - arrival)
        if (excess(arrival, deadline), cost) < least:
            best, least = depot, (excess(arrival, deadline), cost)
    return best, spare


@inner_kernel
def end_deadline(problem: Problem, vehicle: Record, depot: int) -> float:
    closes = np.inf if vehicle["open_end"] else problem.places[depot]["deadline"]
    return min(vehicle["shift_end"], closes)


@inner_kernel
def last_leg(problem: Problem, vehicle: Record, place: int, depot: int) -> tuple[float, float]:
    """Its length and its free-flow time."""
    if vehicle["open_end"]:
        return 0.0, 0.0
    row = vehicle["rows"] + place
    return problem.distance[row, depot], problem.duration[row, depot] * vehicle["pace"]
