"""Solved work that needs no solver, for the tests of pages."""

from dataclasses import replace
from itertools import product

from emvrp_core.model.evaluator import evaluate, score_plans
from emvrp_core.model.front import Front, non_dominated
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle
from emvrp_core.model.plan import Break, Reload, Route
from emvrp_core.workspace.library import Library
from emvrp_core.workspace.runs.round import Round
from emvrp_core.workspace.runs.run import Run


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


def two_trips():
    """A planar day with a reload and a break, and the evaluation of its one plan.

    Mill is served 5-7, the reload takes 12-16, Inn is reached at 22 and closed until 26, and the
    break takes 27-30. The van is back at 36.
    """
    stops = (
        Customer("1", 3, 4, service=2, name="Mill", deliveries={"pallets": 3}, skills=["fridge"]),
        Customer("2", 0, 6, 0, 0, 50, 1, name="Inn", deliveries={"pallets": 2}, closed=[(20, 26)]),
    )
    stops = replace(stops[0], address="1 Mill Lane", details={"Phone": "0121"}), stops[1]
    rules = {"capacities": {"pallets": 4}, "skills": ["fridge"], "reload_depots": ["A"]}
    fleet = [Vehicle(id, "A", 50, 100, name="Van", **rules) for id in ("V1", "V2")]
    instance = Instance("Two trips", [Depot("A", 0, 0, service=4)], stops, fleet)
    return instance, evaluate(
        instance, [Route.of("V1", ["1", Reload("A"), "2", Break(3, 27)], "A")]
    )


def saved_work(home, instance, *fronts):
    """Save work with these results under `home`, and return its id."""
    work = Library(home).create(instance)
    if fronts:
        runs = tuple(Run(front.method, "done", front=front) for front in fronts)
        work.current.rounds = (Round(instance.fingerprint, runs),)
    work.changed()
    return work.id
