"""Replanning at 11:00, the best places for a new order, and fair loads, on made-up days.

The days have skills, pallets, lunch and reloads. Each is solved, and its least late plan is driven.
Times include working out where the vehicles are. A free solve gets the same time, and is compared
by its cheapest plan that is no later. Figures are medians over the seeds.

Run from the project's root:  python -m benchmarks.replan
"""

import argparse
import time
from collections.abc import Iterable, Iterator
from statistics import median

from emvrp_core.analysis.changes import StopAdded
from emvrp_core.analysis.compare import as_punctual_as
from emvrp_core.analysis.fairness import spread_of
from emvrp_core.analysis.moves import vehicle_of
from emvrp_core.analysis.replan.best_places import best_places
from emvrp_core.analysis.replan.events import Events
from emvrp_core.analysis.replan.record import as_dispatched
from emvrp_core.analysis.replan.replanning import replan
from emvrp_core.analysis.replan.route_changes import route_changes
from emvrp_core.analysis.replan.situation import situation_at
from emvrp_core.analysis.steadiness import moved_stops
from emvrp_core.generate.blueprint import Blueprint
from emvrp_core.generate.synthetic import generate
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Customer, Instance
from emvrp_core.model.plan import Plan
from emvrp_core.solvers.dispatch import solve
from emvrp_core.solvers.settings import Fairness, Settings

RULES = ("skills", "pallets", "lunch", "reloads")
NOW, BEFORE_LEAVING = 660.0, 300.0
REPLAN_COLUMNS = (
    *("Stops", "Event", "Seconds", "Stops moved", "Sheets changed", "Not served"),
    *("Free: stops moved", "Cost over free (%)"),
)
FAIR_COLUMNS = ("Stops", "Spread asked (min)", "Spread (min)", "Lateness", "Cost over free (%)")
Row = tuple[tuple[object, ...], tuple[float, ...]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stops", type=int, nargs="+", default=[100, 400])
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=10, help="for each whole day")
    args = parser.parse_args()
    seeds = range(args.seeds)
    days = [solved_day(stops, seed, args.seconds) for stops in args.stops for seed in seeds]
    table(REPLAN_COLUMNS, (row for day, front in days for row in replans(day, front.plans[-1])))
    table(("Stops", "Seconds for the best three places"), (places(200, seed) for seed in seeds))
    table(FAIR_COLUMNS, (row for day in days for row in fair_loads(*day, args.seconds)))


def solved_day(stops: int, seed: int, seconds: float) -> tuple[Instance, Front]:
    blueprint = Blueprint(stops, 3, centre=(52.48, -1.9), work="both", rules=RULES, seed=seed)
    day = generate(blueprint)
    return day, solve(day, Settings("search", seconds))


def with_new_order(day: Instance) -> Instance:
    """A collection, since that can go into any position, also of trips that have left."""
    order = Customer("New", quantity=20, service=10)
    return StopAdded(order, beside=day.customers[-1]).apply(day).instance


def replans(day: Instance, driven: Plan) -> Iterator[Row]:
    dispatched = as_dispatched(day, driven.routes)
    busiest = max(driven.routes, key=lambda r: sum(dispatched.arrivals[s] > NOW for s in r.stops))
    out = (busiest.vehicle,)
    for name, instance, events in (
        ("New order", with_new_order(day), Events(NOW)),
        ("45 min behind", day, Events(NOW, behind={busiest.vehicle: 45})),
        ("Breakdown, goods sent again", day, Events(NOW, out=out, resend=True)),
        ("Vehicle out before it leaves", day, Events(BEFORE_LEAVING, out=out)),
    ):
        began = time.perf_counter()
        situation = situation_at(instance, dispatched, events)
        steady = replan(situation, solve)
        plan = steady.plans[as_punctual_as(steady, driven.lateness)]
        changed = route_changes(instance, dispatched, plan.routes)
        seconds = time.perf_counter() - began
        free = replan(situation, solve, Settings(start=steady), "free")
        other, usual = free.plans[as_punctual_as(free, plan.lateness)], vehicle_of(situation.routes)
        moved, freely = (moved_stops(usual, each.routes) for each in (plan, other))
        figures = seconds, moved, len(changed), len(steady.unserved), freely, over(plan, other)
        yield (len(day.customers), name), figures


def places(stops: int, seed: int) -> Row:
    day, front = solved_day(stops, seed, 3)
    dispatched, instance = as_dispatched(day, front.plans[-1].routes), with_new_order(day)
    began = time.perf_counter()
    best_places(situation_at(instance, dispatched, Events(NOW)), "New")
    return (stops,), (time.perf_counter() - began,)


def fair_loads(day: Instance, free: Front, seconds: float) -> Iterator[Row]:
    for spread in (None, 120, 60, 30):
        fairness = Fairness("hours", spread)
        front = solve(day, Settings("search", seconds, fairness=fairness)) if spread else free
        plan = front.plans[-1]
        other = free.plans[as_punctual_as(free, plan.lateness)]
        figures = spread_of(evaluate(day, plan), "hours"), plan.lateness, over(plan, other)
        yield (len(day.customers), spread or "None"), figures


def over(plan: Plan, other: Plan) -> float:
    return 100 * (plan.cost / other.cost - 1)


def table(columns: tuple[str, ...], rows: Iterable[Row]) -> None:
    by_name: dict[tuple[object, ...], list[tuple[float, ...]]] = {}
    for name, figures in rows:
        by_name.setdefault(name, []).append(figures)
    print("| " + " | ".join(columns) + " |\n" + "|---" * len(columns) + "|")
    for name, runs in by_name.items():
        medians = (f"{median(column):.3g}" for column in zip(*runs, strict=True))
        print("| " + " | ".join([*map(str, name), *medians]) + " |")
    print(flush=True)


if __name__ == "__main__":
    main()
