"""The plan being worked on: linked routes, and what has changed in them.

Node p is place p. After the places come one start node for each vehicle.
"""

from typing import NamedTuple

import numpy as np

from emvrp_core.model.instance import Floats
from emvrp_core.solvers.compiled import inline_kernel, lean_kernel
from emvrp_core.solvers.search.state.problem import NONE, Problem, Records, Rows
from emvrp_core.solvers.search.state.rng import Rng, below

# A node also describes the gap that follows it.
NODE = np.dtype(
    [
        ("next", "i4"),
        ("previous", "i4"),
        ("route", "i4"),
        ("place", "i4"),
        ("departure", "f8"),
        ("load", "f8"),
        ("leg", "f8"),
        ("driven", "f8"),  # distance from the start to here
        ("next_arrival", "f8"),
        ("delay_cost", "f8"),  # lateness per unit of a small delay to the next arrival
        ("delay_range", "f8"),  # the delay up to which that rate holds
        ("waiting_after", "f8"),
        ("peak_before", "f8"),
        ("peak_after", "f8"),
        ("kept_next", "i4"),
    ],
    align=True,
)
ROUTE = np.dtype(
    [
        ("energy", "f8"),
        ("lateness", "f8"),
        ("overload", "f8"),
        ("overtime", "f8"),
        ("distance", "f8"),
        ("earliest_end", "f8"),
        ("delivered", "f8"),  # on board at the start; the loads of nodes are relative to it
        ("forbidden", "i4"),  # legs with no way, and stops locked to another vehicle
        ("size", "i4"),
        ("last", "i4"),
        ("end_depot", "i4"),
        ("seen", "i8"),  # the last scan that met it
        ("touched", "?"),
    ],
    align=True,
)
COUNTS = np.dtype([("touched", "i8"), ("unassigned", "i8"), ("scans", "i8")], align=True)


class Solution(NamedTuple):
    """`unassigned` stops await insertion; `touched` routes have changed since the last `keep`.

    `queue` and `sort_keys` are scratch space.
    """

    nodes: Records
    routes: Records
    counts: Records
    touched: Rows
    queue: Rows
    unassigned: Rows
    sort_keys: Floats
    rng: Rng


def new_solution(problem: Problem, rng: Rng) -> Solution:
    places, vehicles = len(problem.places), len(problem.fleet)
    nodes = np.zeros(places + vehicles, NODE)
    nodes["place"] = np.concatenate([np.arange(places), problem.fleet["depot"]])
    return Solution(
        nodes=nodes,
        routes=np.zeros(vehicles, ROUTE),
        counts=np.zeros(1, COUNTS),
        touched=np.zeros(vehicles, np.int32),
        queue=np.zeros(vehicles + 1, np.int32),
        unassigned=np.zeros(places, np.int32),
        sort_keys=np.zeros(places),
        rng=rng,
    )


@inline_kernel
def start_node(solution: Solution, route: int) -> int:
    return len(solution.nodes) - len(solution.routes) + route


@inline_kernel
def random_stop(problem: Problem, solution: Solution) -> int:
    return int(problem.stops[below(solution.rng, len(problem.stops))])


@inline_kernel
def link(solution: Solution, first: int, second: int) -> None:
    solution.nodes[first]["next"] = second
    if second != NONE:
        solution.nodes[second]["previous"] = first


@inline_kernel
def touch(solution: Solution, route: int) -> None:
    """Call before changing a route, so that `undo` finds it."""
    if not solution.routes[route]["touched"]:
        solution.routes[route]["touched"] = True
        solution.touched[solution.counts[0]["touched"]] = route
        solution.counts[0]["touched"] += 1


@inline_kernel
def unassign(solution: Solution, stop: int) -> None:
    """Take a stop out of its route, which then needs a refresh."""
    node = solution.nodes[stop]
    link(solution, node["previous"], node["next"])
    node["route"] = NONE
    solution.unassigned[solution.counts[0]["unassigned"]] = stop
    solution.counts[0]["unassigned"] += 1


@lean_kernel
def keep(solution: Solution) -> None:
    for position in range(solution.counts[0]["touched"]):
        route = solution.touched[position]
        solution.routes[route]["touched"] = False
        here = start_node(solution, route)
        while here != NONE:
            node = solution.nodes[here]
            node["kept_next"] = here = node["next"]
    solution.counts[0]["touched"] = solution.counts[0]["unassigned"] = 0
