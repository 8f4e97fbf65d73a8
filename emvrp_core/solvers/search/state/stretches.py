"""Stretches of a trip, whose costs join in O(1), as in Vidal et al. 2014, EJOR 234(3).

A stretch is given by the node before it and its last node; it is empty if they are the same.
Distance, the main load, windows and traffic count here. Other rules are left to a refresh.
"""

from typing import NamedTuple

from emvrp_core.solvers.compiled import inner_kernel
from emvrp_core.solvers.search.state.clock import arrival_after, start_after, way_home
from emvrp_core.solvers.search.state.costs import TOLERANCE, Prices, excess
from emvrp_core.solvers.search.state.problem import NONE, Problem, Record, signed, unsigned
from emvrp_core.solvers.search.state.solution import Solution, is_reload, is_stop, start_node
from emvrp_core.solvers.separate import separate_kernel


class Trip(NamedTuple):
    """From a trip's head as far as `place`. `carried` is distance x load, of its own stops."""

    place: int
    length: float
    picked: float
    dropped: float
    carried: float


class Timing(NamedTuple):
    """From a gap to leaving `place`. `price` is that of its lateness and time warp."""

    place: int
    clock: float
    price: float


@separate_kernel
def sum_up(problem: Problem, solution: Solution, route: int) -> None:
    """Note on each node of a refreshed route the sums that its stretches are read from."""
    nodes, vehicle = solution.nodes, problem.fleet[route]
    here = head = start_node(problem, route)
    trip = Trip(signed(vehicle["start"]), 0.0, vehicle["load"], 0.0, 0.0)
    lateness, warp, position = 0.0, 0.0, 0
    while True:
        node = nodes[unsigned(here)]
        node["into_trip"], node["picked"], node["dropped"], node["carried"] = trip[1:]
        node["lateness"], node["warp"], node["position"] = lateness, warp, position
        node["head"], following = head, signed(node["next"])
        if following == NONE:
            break
        stop = problem.places[unsigned(node["next_place"])]
        if is_reload(problem, following):
            head, trip = following, Trip(signed(node["next_place"]), 0.0, 0.0, 0.0, 0.0)
        else:
            visit = Trip(following, 0.0, stop["quantity"], stop["delivery"], 0.0)
            trip = _joined(trip, node["leg"], visit)
        late, over = _lateness_and_warp(stop, node["next_arrival"])
        here, lateness, warp, position = following, lateness + late, warp + over, position + 1
    if position:
        warp += excess(-way_home(problem, vehicle, trip.place, node["departure"])[1], 0.0)
    _sum_back(problem, solution, vehicle, here, lateness, warp)


@inner_kernel
def _sum_back(
    problem: Problem, solution: Solution, vehicle: Record, here: int, lateness: float, warp: float
) -> None:
    while True:
        last, trip = here, trip_to(solution, here)
        leg = solution.nodes[unsigned(last)]["leg"]
        trip = _joined(trip, leg, Trip(trip.place, 0.0, 0.0, 0.0, 0.0))
        cost, overload = _cost(vehicle, trip) * is_stop(problem, last), _overload(vehicle, trip)
        while True:
            node = solution.nodes[unsigned(here)]
            node["last"], node["trip_cost"], node["trip_overload"] = last, cost, overload
            node["lateness_after"] = lateness - node["lateness"]
            node["warp_after"] = warp - node["warp"]
            rest = _after(node, trip)
            node["rest"], node["rest_picked"], node["rest_dropped"], node["rest_carried"] = rest[1:]
            if node["position"] == 0:
                return
            at_head, here = here == node["head"], signed(node["previous"])
            if at_head:
                break


@inner_kernel
def trip_to(solution: Solution, gap: int) -> Trip:
    node = solution.nodes[unsigned(gap)]
    return Trip(
        signed(node["place"]), node["into_trip"], node["picked"], node["dropped"], node["carried"]
    )


@inner_kernel
def trip_along(
    problem: Problem,
    solution: Solution,
    vehicle: Record,
    trip: Trip,
    before: int,
    last: int,
    backward: bool,
) -> Trip:
    """Go on along a stretch. Backward, its legs are taken to be as long as they are forward."""
    node = solution.nodes[unsigned(before)]
    entry = signed(node["next_place"]) if before != last else trip.place
    place, length, picked, dropped, carried = _after(node, trip_to(solution, last))
    place = place if before != last else trip.place
    if backward:
        entry, place, carried = place, entry, (picked + dropped) * length - carried
    leg = problem.distance[unsigned(vehicle["rows"] + trip.place), unsigned(entry)]
    return _joined(trip, leg, Trip(place, length, picked, dropped, carried))


@inner_kernel
def price_of_trip(
    problem: Problem, solution: Solution, vehicle: Record, trip: Trip, gap: int, prices: Prices
) -> float:
    """The cost and overload of a trip that ends with the rest of the trip after `gap`."""
    node = solution.nodes[unsigned(gap)]
    target, driven = _onward(problem, vehicle, node, trip.place)
    leg = problem.distance[unsigned(vehicle["rows"] + trip.place), unsigned(target)] * driven
    used = max(trip.place, target) >= problem.day["depots"]
    rest = Trip(
        target, node["rest"], node["rest_picked"], node["rest_dropped"], node["rest_carried"]
    )
    trip = _joined(trip, leg, rest)
    return _cost(vehicle, trip) * used + prices.overload * _overload(vehicle, trip)


@inner_kernel
def present_price(solution: Solution, gap: int, prices: Prices) -> float:
    """Of a gap's whole trip, and of its route's lateness and time warp after it."""
    node = solution.nodes[unsigned(gap)]
    price = node["trip_cost"] + prices.overload * node["trip_overload"]
    return price + prices.lateness * node["lateness_after"] + prices.overtime * node["warp_after"]


@inner_kernel
def timing_from(solution: Solution, gap: int) -> Timing:
    node = solution.nodes[unsigned(gap)]
    return Timing(signed(node["place"]), node["departure"], 0.0)


@inner_kernel
def timing_along(
    problem: Problem,
    solution: Solution,
    route: int,
    timing: Timing,
    stretch: tuple[int, int],
    backward: bool,
    prices: Prices,
    ceiling: float,
) -> Timing:
    """Go on along a stretch, but only while the price stays below `ceiling`."""
    vehicle, nodes = problem.fleet[unsigned(route)], solution.nodes
    (place, clock, price), before, last = timing, nodes[stretch[0]], nodes[stretch[1]]
    here = signed(stretch[1]) if backward else signed(before["next"])
    for _ in range(last["position"] - before["position"]):
        stop = problem.places[unsigned(here)]
        drive = problem.duration[unsigned(vehicle["rows"] + place), unsigned(here)]
        arrival = arrival_after(problem, clock, drive * vehicle["pace"])
        late, over = _lateness_and_warp(stop, arrival)
        price += prices.lateness * late + prices.overtime * over
        if price >= ceiling or (
            problem.day["restricted"] and not problem.allowed[stop["kind"], route]
        ):
            return Timing(place, clock, max(price, ceiling))
        clock = start_after(problem, stop, arrival - over) + stop["service"] + stop["setup"]
        node, place = nodes[unsigned(here)], here
        here = signed(node["previous"] if backward else node["next"])
    return Timing(place, clock, price)


@inner_kernel
def price_of_time(
    problem: Problem, solution: Solution, route: int, timing: Timing, gap: int, prices: Prices
) -> tuple[float, float, float]:
    """For a route that ends with all after `gap`: a price, a bound on a change, and an arrival.

    The price has the lateness after `gap` as it is now. The change is what that new arrival at the
    next node does to it: lateness is convex in a delay, so its tangent is a lower bound.
    """
    node, vehicle = solution.nodes[unsigned(gap)], problem.fleet[unsigned(route)]
    target, driven = _onward(problem, vehicle, node, timing.place)
    drive = problem.duration[unsigned(vehicle["rows"] + timing.place), unsigned(target)] * driven
    arrival = arrival_after(problem, timing.clock, drive * vehicle["pace"])
    delay, lateness = arrival - node["next_arrival"], node["lateness_after"]
    warp = max(0.0, node["warp_after"] + min(0.0, delay))
    warp += max(0.0, arrival - node["latest_next"] - TOLERANCE)
    price = timing.price + prices.lateness * lateness + prices.overtime * warp
    return price, prices.lateness * max(-lateness, node["delay_cost"] * delay), arrival


@inner_kernel
def _onward(problem: Problem, vehicle: Record, gap: Record, place: int) -> tuple[int, bool]:
    """Where a vehicle at `place` goes to take up what follows `gap`, and whether it drives."""
    end = problem.nearest_depot[unsigned(vehicle["rows"] + place)]
    end = end if vehicle["end_depot"] == NONE else vehicle["end_depot"]
    at_end = gap["next"] == NONE
    return signed(end if at_end else gap["next_place"]), not (at_end & vehicle["open_end"])


@inner_kernel
def _joined(trip: Trip, leg: float, stretch: Trip) -> Trip:
    carried = trip.picked * (leg + stretch.length) + stretch.dropped * (trip.length + leg)
    return Trip(
        stretch.place,
        trip.length + leg + stretch.length,
        trip.picked + stretch.picked,
        trip.dropped + stretch.dropped,
        trip.carried + stretch.carried + carried,
    )


@inner_kernel
def _after(gap: Record, trip: Trip) -> Trip:
    """The part of a trip that lies after one of its gaps."""
    reach, dropped = trip.length - gap["into_trip"], trip.dropped - gap["dropped"]
    carried = trip.carried - gap["carried"] - gap["picked"] * reach
    carried -= dropped * (gap["into_trip"] + gap["leg"])
    length = max(0.0, reach - gap["leg"])
    return Trip(trip.place, length, trip.picked - gap["picked"], dropped, carried)


@inner_kernel
def _cost(vehicle: Record, trip: Trip) -> float:
    carrying = vehicle["per_carried"] * trip.carried
    return vehicle["fixed_cost"] + vehicle["per_leg"] * trip.length + carrying


@inner_kernel
def _overload(vehicle: Record, trip: Trip) -> float:
    return max(0.0, max(trip.picked, trip.dropped) - vehicle["capacity"] - TOLERANCE)


@inner_kernel
def _lateness_and_warp(place: Record, arrival: float) -> tuple[float, float]:
    warp = max(0.0, arrival - place["deadline"] - TOLERANCE)
    return place["priority"] * max(0.0, arrival - warp - place["latest"]), warp
