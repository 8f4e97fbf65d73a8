"""The search's own parameters. One set serves all instances; the benchmarks chose the values."""

from dataclasses import astuple, dataclass, fields, replace
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Parameters:
    """A `_share` is a probability, or a part of the run's time."""

    # The moves of one annealing step. What is left is ruin and recreate.
    two_opt_share: float = 0.4
    two_opt_then_ruin_share: float = 0.15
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
    mean_removed: float = 10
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

    # Annealing: shares of worse candidates accepted, and how fast things adapt.
    hot: float = 0.3
    cold: float = 0.02
    temperature_step: float = 0.004
    penalty_step: float = 0.002
    mending_share: float = 0.2  # of steps that aim at a broken route, while there is one
    least_penalty: float = 0.3  # in typical costs of a leg, for a typical load or time
    first_temperature: float = 2.5  # likewise, where it follows a schedule instead
    last_temperature: float = 0.04
    goal_step: float = 0.01
    broken_share: float = 0.3  # of steps at which the current solution should break a limit
    cooling_share: float = 0.8  # the rest is Pareto local search
    exchange_from: float = 0.6  # of the cooling; any sooner, all prices settle on one layout
    adopt_from: float = 0.7
    striving_share: float = 0.4  # of the cooling, in which goals not yet met are pursued
    hoping_share: float = 0.25  # and in which an on-time plan is, where one seems near
    on_time_weight: float = 0.3  # of the cooling, once an on-time plan is known
    single_hot: float = 0.4  # as `hot` and `cold`, for one aim alone, and for the on-time plan
    single_cold: float = 0.005

    # Pareto local search.
    steps_per_restart: float = 100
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

    def for_front(self, steps_per_stop: float) -> "Parameters":
        """With ample time, a front gains from a hotter start and a wider look for each stop."""

        def by_time(short: float, ample: float) -> float:
            return float(np.interp(steps_per_stop, (4000, 7500), (short, ample)))

        return replace(
            self,
            hot=by_time(self.hot, 0.4),
            whole_routes_share=by_time(self.whole_routes_share, 0.3),
        )

    def record(self) -> Any:
        """As compiled code reads them."""
        return np.array([astuple(self)], PARAMETERS_TYPE)[0]


PARAMETERS = Parameters()
PARAMETERS_TYPE = np.dtype([(field.name, "f8") for field in fields(Parameters)])
