"""A route's breaks and departure: the least late timetable, and of those the shortest."""

import numpy as np

from emvrp_core.model.timetable import DELAY_ROUNDS
from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.state.clock import (
    departure_for,
    end_deadline,
    last_leg,
    start_by,
    way_home,
)
from emvrp_core.solvers.search.state.costs import excess
from emvrp_core.solvers.search.state.labels import add_breaks, advance, keep_efficient, start_labels
from emvrp_core.solvers.search.state.problem import NONE, Problem, Record
from emvrp_core.solvers.search.state.solution import Solution, start_node
from emvrp_core.solvers.separate import separate_kernel

_ROUNDING = 1e-8


@separate_kernel
def timetable(problem: Problem, solution: Solution, route: int, final: bool) -> tuple[float, float]:
    """Leave the chosen label last in `labels`, and return the route's duration and overtime.

    The route's legs must be laid out. Unless `final`, a delay may be reckoned with but not made.
    """
    vehicle, labels, nodes = problem.fleet[route], solution.labels, solution.nodes
    best, limit = labels[len(labels) - 1], vehicle["max_duration"]
    delays = vehicle["leaves_late"] and (final or vehicle["per_duration"] > 0.0 or limit < np.inf)
    traffic, here = problem.day["traffic"] > 0, start_node(problem, route)
    clock = soonest = max(vehicle["soonest"], nodes[here]["ready"])
    while final and not problem.day["ruled"] and nodes[here]["next"] != NONE:
        node, here = nodes[here], nodes[here]["next"]  # a plain refresh has no use for these
        node["free_flow"] = (
            problem.duration[vehicle["rows"] + node["place"], here] * vehicle["pace"]
        )
        nodes[here]["handling"] = problem.places[here]["service"]
    duration = overtime = last_over = last_departure = np.inf
    for attempt in range(1 + DELAY_ROUNDS):
        label = labels[_walk(problem, solution, route, clock, attempt == 0, delays)]
        departure, broken = label["departure"], label["excess"] > 0.0
        # How far a delay carries in traffic, or past closed hours, shows only in driving again.
        unsure = traffic or (len(problem.periods) > 0 and label["slack"] < label["waited"])
        put_off = delays and (final or unsure) and label["waited"] > 0.0 and not broken
        dodged, over = departure > clock, 0.0
        for again in range(1 + put_off):
            if again:
                departure = _latest_departure(problem, solution, route, label)
                label = labels[_walk(problem, solution, route, departure, False, False)]
            length = _duration(label, delays and not (put_off or traffic))
            over = label["excess"] + excess(length, limit)
            own = over, label["lateness"], length - _ROUNDING * (1 if again else -1)
            if attempt + again == 0 or _before(own, (overtime, best["lateness"], duration)):
                labels[len(labels) - 1], duration, overtime = label, length, over
        if not delays or limit == np.inf or (not dodged and (broken or over == 0.0)):
            break
        if dodged:  # leaving sooner and taking the break may yet be less late
            clock = soonest
            continue
        # Too long a day can be cut short by being late, but not by more than it waits.
        work = label["clock"] - label["departure"] - label["waited"]
        if not traffic and work - vehicle["break_time"] > limit:
            break
        departure, gain = label["clock"] - length, 1.0
        if traffic and last_over < np.inf:
            gain = max(0.05, (last_over - over) / (departure - last_departure))
        last_over, last_departure, clock = over, departure, departure + over / gain
    return duration, overtime


@separate_kernel
def _walk(
    problem: Problem,
    solution: Solution,
    route: int,
    clock: float,
    first: bool,
    delays: bool,
) -> int:
    """The best label for a departure. The first walk settles the end depot and the floors."""
    vehicle, summary, nodes = problem.fleet[route], solution.routes[route], solution.nodes
    start_labels(problem, solution, vehicle, clock, first and not vehicle["underway"])
    here, driving, end_by = (
        start_node(problem, route),
        _binding_rules(problem, solution, route),
        0.0,
    )
    while here != NONE:
        node = nodes[here]
        if first and vehicle["windows"] + vehicle["driving_rules"] > 0:
            node["floor"] = clock
        if node["next"] == NONE:
            if first:
                summary["end_depot"] = depot = way_home(problem, vehicle, node["place"], clock)[0]
                node["leg"], node["free_flow"] = last_leg(problem, vehicle, node["place"], depot)
            end_by = end_deadline(problem, vehicle, summary["end_depot"])
        add_breaks(problem, solution, vehicle, here, driving, delays)
        advance(problem, solution, vehicle, here, driving, end_by)
        clock, here = keep_efficient(solution, driving, delays), node["next"]
    chosen, rank = 0, (np.inf, np.inf, np.inf)
    for number in range(solution.counts["labels"]):
        label = solution.labels[number]
        length = _duration(label, delays)
        over = label["excess"] + excess(length, vehicle["max_duration"])
        own = over, label["lateness"], length if delays or vehicle["underway"] else label["clock"]
        if _before(own, rank):
            chosen, rank = number, own
    return chosen


@inner_kernel
def _binding_rules(problem: Problem, solution: Solution, route: int) -> int:
    """The number of rules on driving, or 0 if the route is too short for any."""
    vehicle, here, free_flow = problem.fleet[route], start_node(problem, route), 0.0
    if vehicle["driving_rules"] == 0:
        return 0
    while solution.nodes[here]["next"] != NONE:
        free_flow, here = (
            free_flow + solution.nodes[here]["free_flow"],
            solution.nodes[here]["next"],
        )
    longest = 0.0
    for depot in range(problem.day["depots"]):
        if vehicle["end_depot"] == depot or vehicle["end_depot"] == NONE:
            longest = max(
                longest, last_leg(problem, vehicle, solution.nodes[here]["place"], depot)[1]
            )
    for number in range(vehicle["driving_rules"]):
        rule = problem.breaks[vehicle["first_break"] + vehicle["windows"] + number]
        driven = vehicle["driven"][number] + (free_flow + longest) * problem.day["most_stretch"]
        if driven > rule["after_driving"]:
            return int(vehicle["driving_rules"])
    return 0


@inner_kernel
def _latest_departure(problem: Problem, solution: Solution, route: int, label: Record) -> float:
    """Work back from the first late arrival, or else the end, which must not move."""
    nodes, start = solution.nodes, start_node(problem, route)
    here, limit, pause = int(solution.routes[route]["last"]), label["clock"], int(label["pause"])
    binding = label["late_node"] == NONE
    while True:
        node = nodes[here]
        if node["next"] == label["late_node"] and not binding:
            limit, binding = label["late_arrival"], True
        limit = departure_for(problem, limit, node["free_flow"])
        while pause != NONE and solution.pauses[pause]["node"] == here:
            taken = solution.pauses[pause]
            limit, pause = min(limit - taken["duration"], taken["latest"]), int(taken["previous"])
        if here == start:
            return limit
        place = problem.places[node["place"]]
        limit = min(start_by(problem, place, limit - node["handling"]), place["latest"])
        here = int(node["previous"])


@inner_kernel
def _duration(label: Record, delayed: bool) -> float:
    spared = min(label["slack"], label["waited"]) if delayed else 0.0
    return label["clock"] - label["departure"] - spared


@inner_kernel
def _before(one: tuple[float, float, float], other: tuple[float, float, float]) -> bool:
    for figure in range(2):
        if abs(one[figure] - other[figure]) > _ROUNDING * (figure or min(one[0], other[0]) > 0.0):
            return one[figure] < other[figure]
    return one[2] < other[2]
