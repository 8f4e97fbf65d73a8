"""The search's own parameters. One set serves all instances; the benchmarks chose the values."""

from dataclasses import astuple, dataclass, fields
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Parameters:
    """A `_share` is a probability, or a part of the run's time."""

    # A step either tries many moves of stretches, or makes one of the other moves.
    stretch_share: float = 0.65
    blind_stretch_share: float = 0.25  # where goals or usual vehicles count, which they do not see

    # Moves of stretches. Of their kinds, what is left swaps the vehicles of two trips.
    shapes_per_step: float = 8
    tries_per_shape: float = 16
    strings_share: float = 0.65
    tails_share: float = 0.1
    heads_share: float = 0.12
    relocate_share: float = 0.6  # of strings, which take no other in exchange
    longer_string_share: float = 0.25  # the chance of each further stop
    backward_share: float = 0.25
    within_trip_share: float = 0.5  # of shapes that are tried within one trip too
    any_route_share: float = 0.03  # that go to an end of any route, not to a neighbour
    timed_stretch_share: float = 0.4
    stretch_neighbours: float = 18

    # The other moves. What is left is ruin and recreate.
    two_opt_share: float = 0.15
    two_opt_then_ruin_share: float = 0.3
    reload_move_share: float = 0.4  # of those two, where vehicles can reload
    route_removal_share: float = 0.02  # of ruins, where using a vehicle has a price
    route_exchange_share: float = 0.02
    most_routes_exchanged: float = 12

    # 2-opt: the kinds of move. What is left reverses a stretch, or swaps tails with a neighbour.
    reverse_route_share: float = 0.05
    swap_vehicles_share: float = 0.25
    hand_over_tail_share: float = 0.1
    swap_heads_share: float = 0.5  # of tail swaps: the vehicles trade the other halves
    two_opt_neighbours: float = 20

    # Reloads: the kinds of move. What is left shifts one along its route.
    add_reload_share: float = 0.25
    drop_reload_share: float = 0.15
    swap_trips_share: float = 0.2
    any_depot_share: float = 0.25  # rather than the one with the least detour

    # Ruin.
    mean_removed: float = 9
    longest_string: float = 10
    split_string_share: float = 0.5
    split_ends: float = 0.1  # the chance, at each further stop, that the spared stretch ends
    timed_neighbours_share: float = 0.4

    # Recreate: the orders of insertion. What is left goes by falling earliest arrival.
    random_order_share: float = 0.3
    largest_first_share: float = 0.3
    farthest_first_share: float = 0.15
    nearest_first_share: float = 0.05
    most_urgent_first_share: float = 0.1
    blink: float = 0.01  # the chance of overlooking a position
    free_vehicle_share: float = 0.05  # of steps that ignore fixed costs, so that routes can open
    near_stops: float = 16  # whose routes are scanned
    whole_routes_share: float = 0.04  # on plain days; other insertions try only gaps beside these:
    near_in_space: float = 12
    near_in_time: float = 12
    random_routes: float = 2
    positions_walked: float = 4  # where the first estimate proves wrong
    estimate_error: float = 0.1  # in typical costs of a leg, that is let pass

    # Annealing. A heat is a temperature over the avoidable cost of a stop.
    first_heat: float = 0.8
    freezing_heat: float = 0.22  # below it, routes keep their areas and vehicles
    last_heat: float = 0.05
    freezing_at: float = 0.62  # of the cooling
    first_broken_share: float = 0.25  # of the routes, which should break each kind of limit
    last_broken_routes: float = 0.25
    penalty_step: float = 0.03
    least_penalty: float = 0.03  # in typical costs of a leg, for a typical load or time
    mending_share: float = 0.4  # of ruins that aim at a broken route, while there is one
    goal_step: float = 0.05
    missed_share: float = 0.3  # of steps at which a goal or a bound on lateness should be missed

    # The course of the cooling, and its prices.
    cooling_share: float = 0.75  # of the run; the rest is Pareto local search
    sketch_share: float = 0.05  # of the cooling, for a quick one that gives plans to show
    adopt_from: float = 0.6  # any sooner, all prices settle on one layout
    exchange_from: float = 0.65
    striving_share: float = 0.4  # in which goals not yet met are pursued
    hoping_share: float = 0.25  # and in which an on-time plan is, where one seems near
    on_time_weight: float = 0.25  # of the cooling, once an on-time plan is known
    lowest_multiple: float = 0.015  # of the slope between the two ends of the front
    highest_multiple: float = 7
    price_swing: float = 1.3  # from round to round, in steps from one chain's price to the next
    least_late_multiple: float = 100
    least_late_until: float = 0.8  # then that chain saves what it can at the least lateness
    least_late_delay: float = 0.5  # in typical times of a leg; see `Chain`

    # Rivals: chains with one aim, as many as the root of a stop's steps over `rival_steps`.
    rival_steps: float = 170
    most_rivals: float = 16
    rivals_exchange_from: float = 0.7
    rivals_adopt_from: float = 0.92

    # Pareto local search.
    local_heat: float = 0.1
    steps_per_restart: float = 30
    local_exchange_share: float = 0.1
    end_pick_share: float = 0.1
    even_pick_share: float = 0.25  # the other picks favour plans beside wide gaps
    bounded_share: float = 0.5  # of restarts, which bound the lateness instead of pricing it
    careless_share: float = 0.5  # of steps on tiny instances, which insert almost at random

    # Making room for stops that are left out.
    missing_per_step: float = 6
    room_two_opt_share: float = 0.2
    room_careless_share: float = 0.2
    room_forced_share: float = 0.05  # of steps that insert in spite of time limits and closed ways
    room_leap_share: float = 0.01  # of steps that accept a far worse solution

    def record(self) -> Any:
        """As compiled code reads them."""
        return np.array([astuple(self)], PARAMETERS_TYPE)[0]


PARAMETERS = Parameters()
PARAMETERS_TYPE = np.dtype([(field.name, "f8") for field in fields(Parameters)])
