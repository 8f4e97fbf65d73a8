"""Labelling along one route: before each leg, a label may take breaks or go on.

The compiled twin of the walk in model/timetable.py. A label that passes a deadline is put back to
it, and counts the difference as excess.
"""

import numpy as np

from emvrp_core.model.drive import LEEWAY, SLACK
from emvrp_core.model.timetable import AFTER_WINDOW, MOST_LABELS
from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.state.clock import arrival_after, open_for, start_after
from emvrp_core.solvers.search.state.costs import excess
from emvrp_core.solvers.search.state.problem import NONE, Problem, Record
from emvrp_core.solvers.search.state.solution import Solution


@inner_kernel
def start_labels(
    problem: Problem, solution: Solution, vehicle: Record, clock: float, may_choose: bool
) -> None:
    """If it may choose, a vehicle can also leave just after a break's window."""
    solution.counts["labels"] = 0
    for choice in range(-1, vehicle["windows"] * may_choose):
        leaving = clock
        if choice >= 0:
            leaving = problem.breaks[vehicle["first_break"] + choice]["latest"] + AFTER_WINDOW
        if leaving >= clock:
            label = solution.labels[solution.counts["labels"]]
            solution.counts["labels"] += 1
            label["departure"] = vehicle["departed"] if vehicle["underway"] else leaving
            label["clock"], label["slack"], label["due"] = leaving, np.inf, vehicle["due"]
            label["excess"] = label["lateness"] = label["waited"] = 0.0
            label["pause"], label["pauses"], label["late_node"] = NONE, 0, NONE
            for rule in range(vehicle["windows"]):
                if label["departure"] > problem.breaks[vehicle["first_break"] + rule]["latest"]:
                    label["due"] &= ~(1 << rule)
            for rule in range(vehicle["driving_rules"]):
                label["driven"][rule] = vehicle["driven"][rule]


@inner_kernel
def add_breaks(
    problem: Problem, solution: Solution, vehicle: Record, here: int, driving: int, delays: bool
) -> None:
    """Add a label for each useful break after a node. `driving` counts the rules that can bind."""
    labels, counts, first = solution.labels, solution.counts, vehicle["first_break"]
    node, number = solution.nodes[here], 0
    while number < counts["labels"]:
        label = labels[number]
        number += 1
        if label["due"] == 0 and driving == 0:
            continue
        reach = arrival_after(problem, label["clock"], node["free_flow"])
        if node["next"] != NONE:
            following = solution.nodes[node["next"]]
            reach = start_after(problem, problem.places[following["place"]], reach)
            reach = max(reach + following["handling"], following["ready"])
        # Waiting for a window is pointless while the next gap is still before it.
        reach += vehicle["break_time"] * (driving > 0)
        for waited_for in range(-1, vehicle["windows"]):
            start = label["clock"]
            if waited_for >= 0:
                start = problem.breaks[first + waited_for]["earliest"]
                if not (label["due"] >> waited_for & 1 and label["clock"] < start < reach):
                    continue
            for rule in range(first, first + vehicle["windows"] + driving):
                if counts["labels"] < len(labels) - 1:
                    duration = problem.breaks[rule]["duration"]
                    _rest(problem, solution, vehicle, label, here, start, duration, driving, delays)


@inner_kernel
def _rest(
    problem: Problem,
    solution: Solution,
    vehicle: Record,
    label: Record,
    here: int,
    start: float,
    duration: float,
    driving: int,
    delays: bool,
) -> None:
    counts, first = solution.counts, vehicle["first_break"]
    due, latest, needed = label["due"], np.inf, 0.0
    for number in range(vehicle["windows"]):
        rule = problem.breaks[first + number]
        within = rule["earliest"] - LEEWAY / 2 <= start <= rule["latest"] + LEEWAY / 2
        if due >> number & 1 and within and rule["duration"] <= duration:
            due, latest = due & ~(1 << number), min(latest, rule["latest"])
            needed = max(needed, rule["duration"] + 1.0)
    for number in range(driving):
        length = problem.breaks[first + vehicle["windows"] + number]["duration"]
        if length <= duration and label["driven"][number] > 0.0:
            needed = max(needed, length + 1.0)
    if needed < duration + 1.0:  # it meets no rule, or a shorter break would do
        return
    solution.labels[counts["labels"]] = label
    after = solution.labels[counts["labels"]]
    for number in range(driving):
        if problem.breaks[first + vehicle["windows"] + number]["duration"] <= duration:
            after["driven"][number] = 0.0
    after["waited"] += start - label["clock"]
    after["slack"] = min(label["slack"], after["waited"] + max(0.0, latest - start))
    after["clock"], after["due"], after["pauses"] = start + duration, due, label["pauses"] + 1
    for other in range(counts["labels"]):
        if _beats(solution.labels[other], after, driving, delays):
            return
    after["pause"] = counts["pauses"] = (counts["pauses"] + 1) % len(solution.pauses)
    pause = solution.pauses[after["pause"]]
    pause["start"], pause["duration"], pause["latest"] = start, duration, latest
    pause["node"], pause["previous"] = here, label["pause"]
    counts["labels"] += 1


@inner_kernel
def advance(
    problem: Problem, solution: Solution, vehicle: Record, here: int, driving: int, end_by: float
) -> None:
    """Drive every label over the leg after a node, and through the visit that it leads to."""
    node, first = solution.nodes[here], vehicle["first_break"]
    for number in range(solution.counts["labels"]):
        label = solution.labels[number]
        clock = arrival = arrival_after(problem, label["clock"], node["free_flow"])
        for rule in range(driving):
            limit = problem.breaks[first + vehicle["windows"] + rule]["after_driving"]
            label["excess"] -= excess(label["driven"][rule], limit)
            label["driven"][rule] += arrival - label["clock"]
            label["excess"] += excess(label["driven"][rule], limit)
        if node["next"] == NONE:
            label["excess"] += excess(arrival, end_by)
        else:
            following = solution.nodes[node["next"]]
            place = problem.places[following["place"]]
            warp = excess(arrival, place["deadline"])
            label["excess"], arrival = label["excess"] + warp, arrival - warp
            if arrival > place["latest"] and label["late_node"] == NONE:
                label["late_node"], label["late_arrival"] = node["next"], arrival
            label["lateness"] += place["priority"] * max(0.0, arrival - place["latest"])
            start = start_after(problem, place, arrival)
            room = min(place["latest"], start + open_for(problem, place, start)) - arrival
            label["slack"] = min(label["slack"], label["waited"] + max(0.0, room))
            clock = max(start + following["handling"], following["ready"])
            label["waited"] += clock - following["handling"] - arrival
        label["clock"] = clock
        for rule in range(vehicle["windows"]):
            missed = problem.breaks[first + rule]
            if label["due"] >> rule & 1 and clock > missed["latest"] + LEEWAY / 2:
                label["due"] &= ~(1 << rule)
                label["excess"] += missed["duration"] + 1.0


@inner_kernel
def keep_efficient(solution: Solution, driving: int, delays: bool) -> float:
    """Drop the labels that others beat, and return the soonest clock."""
    labels, count = solution.labels, int(solution.counts["labels"])
    if count == 1:
        return labels[0]["clock"]
    least, soonest = np.inf, np.inf
    for number in range(count):
        least = min(least, labels[number]["excess"])
    for number in range(count - 1, -1, -1):
        beaten = labels[number]["excess"] > least + SLACK
        for other in range(count):
            beaten = beaten or (
                other != number and _beats(labels[other], labels[number], driving, delays)
            )
        if beaten:
            count -= 1
            labels[number] = labels[count]
        else:
            soonest = min(soonest, labels[number]["clock"])
    if count > MOST_LABELS:  # the newest has rested last, and can drive farthest
        labels[MOST_LABELS - 1] = labels[count - 1]
    solution.counts["labels"] = min(count, MOST_LABELS)
    return soonest


@inner_kernel
def _beats(one: Record, other: Record, driving: int, delays: bool) -> bool:
    if one["due"] & ~other["due"] or one["clock"] > other["clock"] + SLACK:
        return False
    if one["lateness"] > other["lateness"] + SLACK or one["excess"] > other["excess"] + SLACK:
        return False
    for rule in range(driving):
        if one["driven"][rule] > other["driven"][rule] + SLACK:
            return False
    if not delays:
        return True
    later = one["departure"] + one["slack"] >= other["departure"] + other["slack"] - SLACK
    return later and _work(one) <= _work(other) + SLACK


@inner_kernel
def _work(label: Record) -> float:
    return label["clock"] - label["departure"] - label["waited"]
