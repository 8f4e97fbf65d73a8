"""The two costs of chromosomes, with the paper's huge penalty on plans that break a rule."""

import numpy as np

from emvrp_core.model.drive import SLACK
from emvrp_core.model.instance import Floats
from emvrp_core.solvers.compiled import kernel
from emvrp_core.solvers.nsga2.chromosome import FitnessData, Genes, parts

# Far above any cost that a valid instance can reach.
PENALTY = 1e100


@kernel
def fitness(data: FitnessData, population: Genes) -> Floats:
    """One (energy, lateness) a row. The penalty grows with the breach, which leads back from it."""
    places, fleet, depots = data.places, data.fleet, data.depots
    distances, durations = data.distances, data.durations
    costs = np.empty((len(population), 2))
    for row in range(len(population)):
        counts, order, ends = parts(population[row], len(fleet.capacity))
        energy = lateness = breach = 0.0
        first = 0
        for vehicle, count in enumerate(counts):
            if count == 0:
                continue
            here, clock, load = fleet.depot[vehicle], fleet.shift_start[vehicle], 0.0
            for position in range(first, first + count):
                load += places.delivery[depots + order[position]]
            peak = load
            for position in range(first, first + count + 1):
                there = depots + order[position] if position < first + count else ends[vehicle]
                if distances[here, there] == np.inf:
                    breach += 1.0
                else:
                    energy += distances[here, there] * (fleet.curb_weight[vehicle] + load)
                    clock += durations[here, there]
                lateness += places.priority[there] * max(0.0, clock - places.latest[there])
                clock = max(clock, places.earliest[there]) + places.service[there]
                load += places.quantity[there] - places.delivery[there]
                here, peak = there, max(peak, load)
            breach += _excess(peak, fleet.capacity[vehicle])
            breach += _excess(clock, fleet.shift_end[vehicle])
            first += count
        if breach > 0:
            energy = lateness = PENALTY * (1 + breach)
        costs[row, 0], costs[row, 1] = energy, lateness
    return costs


@kernel
def _excess(amount: float, limit: float) -> float:
    """The share of `amount` beyond the limit: a measure that is the same in any unit."""
    return (amount - limit) / amount if amount > limit + SLACK else 0.0
