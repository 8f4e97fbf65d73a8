"""The two costs of chromosomes, with the paper's huge penalty on plans that break a rule."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from emvrp_core.model.arrays import (
    FleetColumns,
    PlaceColumns,
    RuleColumns,
    closing_times,
    fleet_columns,
    place_columns,
    rule_columns,
)
from emvrp_core.model.drive import LEEWAY, SLACK
from emvrp_core.model.instance import Floats, Instance
from emvrp_core.model.legs import matrices
from emvrp_core.model.rates import Rates, cost_rates
from emvrp_core.solvers.compiled import kernel
from emvrp_core.solvers.nsga2.chromosome import Genes, parts

# Far above any cost that a valid instance can reach.
PENALTY = 1e100


class FitnessData(NamedTuple):
    """What scoring needs to know of an instance. Rows are places: depots, then customers."""

    places: PlaceColumns
    rules: RuleColumns
    closes: Floats
    fleet: FleetColumns
    rates: Rates
    speed_factor: Floats
    open_end: NDArray[np.bool_]
    distances: Floats
    durations: Floats


def fitness_data(instance: Instance) -> FitnessData:
    return FitnessData(
        place_columns(instance),
        rule_columns(instance),
        closing_times(instance),
        fleet_columns(instance),
        Rates(*map(np.ascontiguousarray, cost_rates(instance))),
        np.array([vehicle.speed_factor for vehicle in instance.vehicles], dtype=np.float64),
        np.array([vehicle.open_end for vehicle in instance.vehicles], dtype=bool),
        *matrices(instance),
    )


@kernel
def fitness(data: FitnessData, population: Genes) -> Floats:
    """One (cost, lateness) a row. The penalty grows with the breach, which leads back from it."""
    places, rules, fleet, rates = data.places, data.rules, data.fleet, data.rates
    depots, costs = len(data.closes), np.empty((len(population), 2))
    for row in range(len(population)):
        counts, order, ends = parts(population[row], len(fleet.capacity))
        cost = lateness = breach = 0.0
        first = 0
        for vehicle, count in enumerate(counts):
            if count == 0:
                continue
            here, load = fleet.depot[vehicle], 0.0
            clock = max(fleet.shift_start[vehicle], rules.opens[here])
            for position in range(first, first + count):
                load += places.delivery[depots + order[position]]
            peak, cost = load, cost + rates.fixed[vehicle]
            for position in range(first, first + count + 1 - data.open_end[vehicle]):
                there = depots + order[position] if position < first + count else ends[vehicle]
                leg = data.distances[here, there]
                if leg == np.inf:
                    breach += 1.0
                else:
                    cost += leg * (rates.distance[vehicle] + rates.carried[vehicle] * load)
                    clock += data.durations[here, there] / data.speed_factor[vehicle]
                lateness += places.priority[there] * max(0.0, clock - places.latest[there])
                clock = max(clock, places.earliest[there])
                for period in range(rules.closed.shape[1]):
                    if rules.closed[there, period, 0] + LEEWAY < clock:
                        clock = max(clock, rules.closed[there, period, 1])
                same_door = leg == 0 and here >= depots
                clock += places.service[there] + (0.0 if same_door else rules.setup[there])
                load += places.quantity[there] - places.delivery[there]
                here, peak = there, max(peak, load)
            breach += _excess(peak, fleet.capacity[vehicle])
            breach += _excess(clock, fleet.shift_end[vehicle])
            breach += _excess(clock, data.closes[here]) if here < depots else 0.0
            first += count
        if breach > 0:
            cost = lateness = PENALTY * (1 + breach)
        costs[row, 0], costs[row, 1] = cost, lateness
    return costs


@kernel
def _excess(amount: float, limit: float) -> float:
    """The share of `amount` beyond the limit: a measure that is the same in any unit."""
    return (amount - limit) / amount if amount > limit + SLACK else 0.0
