"""The solution being worked on: linked routes, and what has changed in them.

Node p is place p. After the places come one start node for each vehicle, then spare nodes for
reloads. A start or a reload is the head of a trip.
"""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from emvrp_core.model.fields.values import MAX_DRIVING_BREAKS
from emvrp_core.model.instance import Floats
from emvrp_core.model.timetable import MOST_LABELS
from emvrp_core.solvers.bundle import Bundle
from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.state.problem import (
    NONE,
    Matrix,
    Problem,
    Record,
    Records,
    Rows,
    Vector,
    record_type,
    signed,
)
from emvrp_core.solvers.search.state.rng import Rng, below
from emvrp_core.solvers.separate import separate_kernel

MOST_POSITIONS, MOST_PAIRS = 32, 64

# A node also describes the gap that follows it.
NODE = np.dtype(
    [
        *((name, "i4") for name in ("next", "place", "next_place", "route")),
        *((name, "i4") for name in ("previous", "head", "last", "position")),
        ("leg", "f8"),
        # For stretches: its trip up to here, from the next node on, and as a whole.
        *((name, "f8") for name in ("into_trip", "picked", "dropped", "carried")),
        *((name, "f8") for name in ("rest", "rest_picked", "rest_dropped", "rest_carried")),
        *((name, "f8") for name in ("trip_cost", "trip_overload")),
        # And its route, after here and up to here.
        *((name, "f8") for name in ("lateness_after", "warp_after", "lateness", "warp")),
        ("departure", "f8"),
        ("rate", "f8"),  # the cost of a unit of detour
        ("latest_next", "f8"),  # the latest arrival at the next node that breaks no further limit
        ("load", "f8"),  # without the trip's deliveries, which are on board besides
        ("driven", "f8"),  # distance from the start to here
        ("next_arrival", "f8"),
        ("delay_cost", "f8"),  # lateness per unit of a small delay to the next arrival
        ("delay_range", "f8"),  # the delay up to which that rate holds
        ("peak_before", "f8"),
        ("peak_after", "f8"),
        ("free_flow", "f8"),
        ("walk", "i8"),  # the last scan or walk that met it
        ("kept_next", "i4"),
        # Of a head, for its trip:
        *((name, "f8") for name in ("delivered", "end_load", "end_driven", "overload", "ready")),
        *((name, "i4") for name in ("next_head", "kept_place")),
        # Only where rules ask for them:
        ("handling", "f8"),
        ("floor", "f8"),  # the soonest departure that breaks allow; after a refresh, what they add
        ("start", "f8"),
        ("work", "f8"),  # time without waits, from the departure to leaving here
        ("leave_by", "f8"),  # the latest departure that keeps the deadlines up to here
        ("waiting_after", "f8"),
    ],
    align=True,
)
ROUTE = record_type(
    "cost lateness overload "
    "overtime "  # time warp past deadlines, and what passes limits on duration and distance
    "distance room end work overlong",
    "forbidden "  # breaches that no price may buy, such as a leg with no way
    "size length "  # its stops, and those with its reloads
    "trips last end_depot moved",
    "touched used",
    seen="i8",  # the last scan that met it
)
# `least` and `most` are the band of workloads that a spread allows.
COUNTS = record_type(
    "least most",
    "touched unassigned idle used moved positions wanted labels pauses next_reload",
    "free_vehicles",
    scans="i8",
)
# A place for a request: after `gap`, and its drop after `drop_gap`, with any new reload beside it.
POSITION = record_type("cost", "gap drop_gap reload_before reload_after")
# One way to have timed a route so far. A delay of the departure up to `slack` adds no lateness.
LABEL = record_type(
    "departure clock excess lateness waited slack late_arrival",
    "due pause pauses late_node",  # the first stop that it reached late
    driven=("f8", (MAX_DRIVING_BREAKS,)),
)
PAUSE = record_type("start duration latest", "node previous")


@dataclass(frozen=True, eq=False)
class Solution(Bundle):
    """`unassigned` requests await insertion; `touched` routes have changed since the last `keep`.

    `trip_loads` holds each head's loads of other kinds, at the trip's start and end. The arrays
    after it are scratch space.
    """

    counts: Annotated[Record, COUNTS, 0]
    nodes: Annotated[Records, NODE, 1]
    routes: Annotated[Records, ROUTE, 1]
    touched: Rows
    unassigned: Rows
    rng: Rng
    trip_loads: Annotated[Floats, float, 3]
    idle: Rows
    queue: Rows
    gaps: Rows
    pairs: Annotated[NDArray[np.int32], np.int32, 3]
    bounds: Matrix
    sort_keys: Vector
    positions: Annotated[Records, POSITION, 1]
    labels: Annotated[Records, LABEL, 1]
    pauses: Annotated[Records, PAUSE, 1]


def most_reloads(problem: Problem) -> int:
    return (len(problem.requests) + 2 * len(problem.fleet)) * bool(problem.day["reloads"])


def new_solution(problem: Problem, rng: Rng, pauses: int = 1024) -> Solution:
    """Only the last `pauses` breaks that were tried are remembered."""
    places, vehicles = len(problem.places), len(problem.fleet)
    nodes = np.zeros(places + vehicles + 2 * most_reloads(problem), NODE)
    nodes["place"][: places + vehicles] = [*range(places), *problem.fleet["start"]]
    nodes["kept_place"], nodes["latest_next"] = nodes["place"], np.inf
    nodes["route"] = nodes["next"] = nodes["kept_next"] = NONE
    return Solution(
        counts=np.zeros(1, COUNTS)[0],
        nodes=nodes,
        routes=np.zeros(vehicles, ROUTE),
        touched=np.zeros(vehicles, np.int32),
        unassigned=np.zeros(places, np.int32),
        rng=rng,
        trip_loads=np.zeros((len(nodes) - places, problem.amounts.shape[1], 2)),
        idle=np.zeros(vehicles + 1, np.int32),
        queue=np.zeros(vehicles + places + 1, np.int32),
        gaps=np.zeros(len(nodes) + 1, np.int32),
        pairs=np.zeros((2, MOST_PAIRS, 2), np.int32),
        bounds=np.zeros((len(nodes) + 1, 3)),
        sort_keys=np.zeros(places),
        positions=np.zeros(MOST_POSITIONS, POSITION),
        labels=np.zeros(4 * MOST_LABELS + 1, LABEL),
        pauses=np.zeros(pauses, PAUSE),
    )


@inner_kernel
def start_node(problem: Problem, route: int) -> int:
    return len(problem.places) + route


@inner_kernel
def is_stop(problem: Problem, node: int) -> bool:
    return 0 <= node < len(problem.places)


@inner_kernel
def is_reload(problem: Problem, node: int) -> bool:
    return node >= len(problem.places) + len(problem.fleet)


@inner_kernel
def random_stop(problem: Problem, solution: Solution) -> int:
    stop = int(problem.requests[below(solution.rng, len(problem.requests))])
    partner = int(problem.places[stop]["partner"])
    return partner if partner != NONE and below(solution.rng, 2) else stop


@inner_kernel
def link(solution: Solution, first: int, second: int) -> None:
    solution.nodes[first]["next"] = second
    if second != NONE:
        solution.nodes[second]["previous"] = first


@inner_kernel
def link_in(solution: Solution, gap: int, node: int) -> None:
    solution.nodes[node]["route"] = solution.nodes[gap]["route"]
    link(solution, node, solution.nodes[gap]["next"])
    link(solution, gap, node)


@inner_kernel
def unlink(solution: Solution, node: int) -> None:
    link(solution, solution.nodes[node]["previous"], solution.nodes[node]["next"])
    solution.nodes[node]["route"] = NONE


@inner_kernel
def link_in_reload(problem: Problem, solution: Solution, gap: int, depot: int) -> int:
    first, counts = len(problem.places) + len(problem.fleet), solution.counts
    while solution.nodes[first + counts["next_reload"]]["route"] != NONE:
        counts["next_reload"] = (counts["next_reload"] + 1) % (len(solution.nodes) - first)
    node = first + counts["next_reload"]
    solution.nodes[node]["place"] = depot
    link_in(solution, gap, node)
    return node


@inner_kernel
def touch(solution: Solution, route: int) -> None:
    """Call before changing a route, so that `undo` finds it."""
    if not solution.routes[route]["touched"]:
        solution.routes[route]["touched"] = True
        solution.touched[solution.counts["touched"]] = route
        solution.counts["touched"] += 1


@separate_kernel
def unassign(problem: Problem, solution: Solution, stop: int) -> None:
    """Take a stop out of its route, and its partner too. The touched routes need a refresh."""
    place = problem.places[stop]
    for node in (stop, signed(place["partner"])):
        if node != NONE and solution.nodes[node]["route"] != NONE:
            route = solution.nodes[node]["route"]
            touch(solution, route)
            solution.routes[route]["length"] -= 1
            unlink(solution, node)
    request = place["partner"] if place["is_drop"] else stop
    solution.unassigned[solution.counts["unassigned"]] = request
    solution.counts["unassigned"] += 1


@separate_kernel
def keep(problem: Problem, solution: Solution) -> None:
    for position in range(solution.counts["touched"]):
        route = solution.touched[position]
        solution.routes[route]["touched"] = False
        here = start_node(problem, route)
        while here != NONE:
            node = solution.nodes[here]
            if is_reload(problem, here):
                node["kept_place"] = node["place"]
            node["kept_next"] = here = node["next"]
    solution.counts["touched"] = solution.counts["unassigned"] = 0
