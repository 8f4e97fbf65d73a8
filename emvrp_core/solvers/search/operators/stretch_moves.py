"""Exchanges and shifts of stretches between neighbouring stops, most rejected in O(1).

They take in relocate, swap, Or-opt, 2-opt, 2-opt*, cross-exchange and swaps of vehicles.
"""

from typing import NamedTuple

from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.operators.estimates import passed_on
from emvrp_core.solvers.search.operators.two_opt import reverse, swap_tails
from emvrp_core.solvers.search.state.costs import Prices
from emvrp_core.solvers.search.state.problem import NONE, Problem, signed, unsigned
from emvrp_core.solvers.search.state.rng import below, uniform
from emvrp_core.solvers.search.state.solution import Solution, link, start_node, touch
from emvrp_core.solvers.search.state.stretches import (
    present_price,
    price_of_time,
    price_of_trip,
    timing_along,
    timing_from,
    trip_along,
    trip_to,
)
from emvrp_core.solvers.separate import separate_kernel

_STRINGS, _TAILS, _HEADS, _VEHICLES = range(4)
Stretch = tuple[int, int]


class Shape(NamedTuple):
    """A stop's string of `own` stops goes beside a neighbour, in place of `other` stops."""

    kind: int
    own: int
    other: int
    after: int
    backward: int


@separate_kernel
def move_stretches(problem: Problem, solution: Solution, prices: Prices, allowed: float) -> bool:
    """Try a few moves, and make the first that seems to add less than `allowed`, if any does.

    They all have one shape, so that the processor foresees their branches.
    """
    shape, pairs = _draw_shape(problem, solution), solution.pairs
    between, within = _draw_pairs(problem, solution, shape)
    for pair in range(between):
        stop, gap = pairs[0, unsigned(pair), 0], pairs[0, unsigned(pair), 1]
        if _try_between_trips(problem, solution, shape, stop, gap, prices, allowed):
            return True
    for pair in range(within * (uniform(solution.rng) < problem.parameters["within_trip_share"])):
        stop, gap = pairs[1, unsigned(pair), 0], pairs[1, unsigned(pair), 1]
        if _try_within_trip(problem, solution, shape, stop, gap, prices, allowed):
            return True
    return False


@inner_kernel
def _draw_pairs(problem: Problem, solution: Solution, shape: Shape) -> tuple[int, int]:
    """List stops, each with a gap beside a neighbour. Count those in two trips, and in one."""
    rng, nodes, parameters = solution.rng, solution.nodes, problem.parameters
    timed = unsigned(uniform(rng) < parameters["timed_stretch_share"])
    reach = min(parameters["stretch_neighbours"], problem.neighbours.shape[2] - 1.0)
    anywhere = shape.kind == _VEHICLES or uniform(rng) < parameters["any_route_share"]
    between = within = 0
    for _ in range(int(parameters["tries_per_shape"])):
        draw = uniform(rng) * len(problem.requests)
        stop, draw = signed(problem.requests[unsigned(draw)]), draw - int(draw)
        if anywhere:
            other = start_node(problem, int(draw * len(solution.routes)))
            gap = other if shape.after or shape.kind != _STRINGS else signed(nodes[other]["last"])
        else:
            rank = unsigned(min(reach, 1.0 + draw * draw * reach))
            other = signed(problem.neighbours[timed, unsigned(stop), rank])
            gap = other if shape.after else signed(nodes[unsigned(other)]["previous"])
        one, two = nodes[unsigned(stop)], nodes[unsigned(other)]
        served, same = min(one["route"], two["route"]) != NONE, one["head"] == two["head"]
        solution.pairs[0, unsigned(between), 0], solution.pairs[0, unsigned(between), 1] = stop, gap
        solution.pairs[1, unsigned(within), 0], solution.pairs[1, unsigned(within), 1] = stop, gap
        between, within = between + (served & (not same)), within + (served & same)
    return between, within


@inner_kernel
def _draw_shape(problem: Problem, solution: Solution) -> Shape:
    rng, parameters = solution.rng, problem.parameters
    tails = uniform(rng) - parameters["strings_share"]
    heads = tails - parameters["tails_share"]
    kind = (tails >= 0.0) + (heads >= 0.0) + (heads >= parameters["heads_share"])
    own, other = 1, int(uniform(rng) >= parameters["relocate_share"])
    while uniform(rng) < parameters["longer_string_share"]:
        own += 1
    while other and uniform(rng) < parameters["longer_string_share"]:
        other += 1
    backward = kind == _STRINGS and own > 1 and uniform(rng) < parameters["backward_share"]
    return Shape(signed(kind), own, other, below(rng, 2), signed(backward))


@inner_kernel
def _string(solution: Solution, gap: int, length: int, ahead: bool) -> Stretch:
    """So many stops after a gap or before it, as far as its trip has them."""
    nodes, end = solution.nodes, gap
    limit = signed(nodes[unsigned(gap)]["last"] if ahead else nodes[unsigned(gap)]["head"])
    for _ in range(length):
        node = nodes[unsigned(end)]
        end = signed(node["next"] if ahead else node["previous"]) if end != limit else end
    return (gap, end) if ahead else (end, gap)


@inner_kernel
def _own_string(solution: Solution, shape: Shape, stop: int) -> Stretch:
    leads = shape.after != shape.backward
    gap = signed(solution.nodes[unsigned(stop)]["previous"]) if leads else stop
    return _string(solution, gap, shape.own, leads)


@inner_kernel
def _try_between_trips(
    problem: Problem,
    solution: Solution,
    shape: Shape,
    stop: int,
    gap: int,
    prices: Prices,
    allowed: float,
) -> bool:
    nodes = solution.nodes
    one, two = nodes[unsigned(stop)], nodes[unsigned(gap)]
    cut = signed(one["previous"]) if shape.after else stop
    heads = signed(one["head"]), signed(two["head"])
    vehicles = problem.fleet[unsigned(one["route"])], problem.fleet[unsigned(two["route"])]
    crossing = shape.kind == _TAILS and vehicles[0]["end_depot"] == vehicles[1]["end_depot"]
    if shape.kind == _STRINGS:
        own = _own_string(solution, shape, stop)
        other = _string(solution, gap, shape.other, shape.after != 0)
    elif crossing:
        own, other = (cut, cut), (gap, gap)
        if one["route"] == two["route"]:
            return False
    elif shape.kind == _TAILS:  # the way home stays with its vehicle
        own, other = (cut, signed(one["last"])), (gap, signed(two["last"]))
    elif vehicles[0]["kind"] == vehicles[1]["kind"] and not problem.day["reloads"]:
        return False
    elif shape.kind == _HEADS:
        own, other = (heads[0], cut), (heads[1], gap)
    else:
        own, other = (heads[0], signed(one["last"])), (gap, signed(two["last"]))
    tails = (other[1], own[1]) if crossing else (own[1], other[1])
    if not _exchange_pays(
        problem, solution, own, other, tails, shape.backward != 0, prices, allowed
    ):
        return False
    if crossing:
        swap_tails(solution, cut, gap)
    else:
        _exchange(solution, _turned(solution, own, shape.backward != 0), other)
    return True


@inner_kernel
def _exchange_pays(
    problem: Problem,
    solution: Solution,
    own: Stretch,
    other: Stretch,
    tails: tuple[int, int],
    backward: bool,
    prices: Prices,
    room: float,
) -> bool:
    """Each route gets the other's stretch, and then what follows its gap among `tails`."""
    first, second = (
        signed(solution.nodes[unsigned(own[0])]["route"]),
        signed(solution.nodes[unsigned(other[0])]["route"]),
    )
    room += _saved(problem, solution, first, own[0], other, False, tails[0], prices)
    room += _saved(problem, solution, second, other[0], own, backward, tails[1], prices)
    if room <= 0.0 or not (problem.day["timed"] or problem.day["restricted"]):
        return room > 0.0
    one, two = timing_from(solution, own[0]), timing_from(solution, other[0])
    two = timing_along(problem, solution, second, two, own, backward, prices, room)
    if two.price >= room:
        return False
    one = timing_along(problem, solution, first, one, other, False, prices, room - two.price)
    price, change, arrival = price_of_time(problem, solution, first, one, tails[0], prices)
    more, other_change, other_arrival = price_of_time(
        problem, solution, second, two, tails[1], prices
    )
    room -= price + more
    if change + other_change >= room:
        return False
    room -= _passed_on(problem, solution, tails[0], arrival, prices, room - other_change)
    return _passed_on(problem, solution, tails[1], other_arrival, prices, room) < room


@inner_kernel
def _saved(
    problem: Problem,
    solution: Solution,
    route: int,
    gap: int,
    stretch: Stretch,
    backward: bool,
    tail: int,
    prices: Prices,
) -> float:
    vehicle, trip = problem.fleet[unsigned(route)], trip_to(solution, gap)
    if stretch[0] != stretch[1]:
        trip = trip_along(problem, solution, vehicle, trip, stretch[0], stretch[1], backward)
    price = price_of_trip(problem, solution, vehicle, trip, tail, prices)
    return present_price(solution, gap, prices) - price


@inner_kernel
def _try_within_trip(
    problem: Problem,
    solution: Solution,
    shape: Shape,
    stop: int,
    gap: int,
    prices: Prices,
    allowed: float,
) -> bool:
    """Shift the stop's string to the gap, or else turn round what lies between them."""
    nodes = solution.nodes
    if shape.kind == _STRINGS:
        own = _own_string(solution, shape, stop)
    else:
        cut = stop if shape.after else signed(nodes[unsigned(stop)]["previous"])
        own = cut, cut
    ahead = nodes[unsigned(gap)]["position"] - nodes[unsigned(own[1])]["position"]
    behind = nodes[unsigned(own[0])]["position"] - nodes[unsigned(gap)]["position"]
    turning, backward = shape.kind != _STRINGS, shape.backward != 0
    if max(ahead, behind) <= turning:
        return False
    early, late = (own, (own[1], gap)) if ahead > 0 else ((gap, own[0]), own)
    turns = (backward, turning) if ahead > 0 else (turning, backward)
    if not _shift_pays(problem, solution, early, late, turns, prices, allowed):
        return False
    early = _turned(solution, early, turns[0])
    late = _turned(solution, (early[1], early[1] if late[0] == late[1] else late[1]), turns[1])
    if not turning:
        first, following = signed(nodes[early[0]]["next"]), signed(nodes[late[1]]["next"])
        touch(solution, nodes[stop]["route"])
        link(solution, early[0], nodes[late[0]]["next"])
        link(solution, late[1], first)
        link(solution, early[1], following)
    return True


@inner_kernel
def _shift_pays(
    problem: Problem,
    solution: Solution,
    early: Stretch,
    late: Stretch,
    turns: tuple[bool, bool],
    prices: Prices,
    room: float,
) -> bool:
    """Two stretches in a row change places."""
    route = signed(solution.nodes[unsigned(early[0])]["route"])
    vehicle, trip = problem.fleet[unsigned(route)], trip_to(solution, early[0])
    trip = trip_along(problem, solution, vehicle, trip, late[0], late[1], turns[1])
    trip = trip_along(problem, solution, vehicle, trip, early[0], early[1], turns[0])
    room -= price_of_trip(problem, solution, vehicle, trip, late[1], prices)
    room += present_price(solution, early[0], prices)
    if room <= 0.0 or not problem.day["timed"]:
        return room > 0.0
    timing = timing_from(solution, early[0])
    timing = timing_along(problem, solution, route, timing, late, turns[1], prices, room)
    timing = timing_along(problem, solution, route, timing, early, turns[0], prices, room)
    price, change, arrival = price_of_time(problem, solution, route, timing, late[1], prices)
    room -= price
    return change < room and _passed_on(problem, solution, late[1], arrival, prices, room) < room


@separate_kernel
def _passed_on(
    problem: Problem, solution: Solution, gap: int, arrival: float, prices: Prices, budget: float
) -> float:
    if not problem.day["soft"]:
        return 0.0
    return passed_on(problem, solution, gap, arrival, prices, budget, problem.day["ruled"])


@separate_kernel
def _turned(solution: Solution, stretch: Stretch, backward: bool) -> Stretch:
    before, last = stretch
    if not backward or before == last:
        return stretch
    first = signed(solution.nodes[before]["next"])
    reverse(solution, solution.nodes[before]["route"], before, last)
    return before, first


@separate_kernel
def _exchange(solution: Solution, one: Stretch, other: Stretch) -> None:
    nodes = solution.nodes
    firsts = signed(nodes[one[0]]["next"]), signed(nodes[other[0]]["next"])
    following = signed(nodes[one[1]]["next"]), signed(nodes[other[1]]["next"])
    for gap, given, first, after in (
        (one[0], other, firsts[1], following[0]),
        (other[0], one, firsts[0], following[1]),
    ):
        touch(solution, nodes[gap]["route"])
        if given[0] == given[1]:
            link(solution, gap, after)
        else:
            link(solution, gap, first)
            link(solution, given[1], after)
