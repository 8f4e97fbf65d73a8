"""Solved work that needs no solver, for the tests of pages."""

from itertools import product

from emvrp_core.model.evaluator import score_plans
from emvrp_core.model.front import Front, non_dominated
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle
from emvrp_core.model.plan import Route
from emvrp_core.workspace.library import Library
from emvrp_core.workspace.runs.run import Round, Run


def doubling_day(vehicles):
    """An instance and a front of 2 ** vehicles plans.

    Vehicle n has its own depot and two stops, 5, 6 and 5 apart. Taking the heavy stop last saves
    6 * 2**n energy and makes it 6 * 2**n late, so plan p of the front is 6 * (last - p) late.
    """
    depots, stops, fleet, choices = [], [], [], []
    for n in range(vehicles):
        x, y, size = 10 * (n % 4), 8 * (n // 4), 2**n
        depots.append(Depot(f"D{n}", x, y))
        stops.append(Customer(f"heavy{n}", x - 3, y + 4, quantity=size, latest=5))
        stops.append(Customer(f"slow{n}", x + 3, y + 4, service=6 * size - 6))
        fleet.append(Vehicle(f"T{n}", f"D{n}", size, 10))
        order = f"heavy{n}", f"slow{n}"
        choices.append([Route(f"T{n}", way, f"D{n}") for way in (order, order[::-1])])
    instance = Instance("Doubling day", depots, stops, fleet)
    return instance, Front(non_dominated(score_plans(instance, product(*choices))), "search")


def saved_work(home, instance, *fronts):
    """Save work with these results under `home`, and return its id."""
    work = Library(home).create(instance)
    if fronts:
        runs = tuple(Run(front.method, "done", front=front) for front in fronts)
        work.current.rounds = (Round(instance.fingerprint, runs),)
    work.changed()
    return work.id
