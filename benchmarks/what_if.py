"""How soon a what-if variant answers, and how good its short re-solve is.

Each variant is solved from its parent's front as the dashboard does it, then from nothing in the
same time, then for longer. Hypervolume ratios are against all three runs together.

Run from the project's root:  python -m benchmarks.what_if
"""

import argparse
import time
from dataclasses import replace

from emvrp_core.analysis import changes
from emvrp_core.analysis.changes import Change
from emvrp_core.analysis.metrics import hypervolume_ratio, union
from emvrp_core.analysis.variants import make_variant, resolve_settings
from emvrp_core.generate.blueprint import Blueprint
from emvrp_core.generate.synthetic import generate
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Depot, Instance
from emvrp_core.solvers.contract import Progress
from emvrp_core.solvers.dispatch import solve
from emvrp_core.solvers.settings import Settings

COLUMNS = ("Variant", "First plans (s)", "Done (s)", "From the parent", "From nothing", "Unserved")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stops", type=int, default=100)
    parser.add_argument("--reference-seconds", type=float, default=15)
    args = parser.parse_args()
    instance = generate(Blueprint(stops=args.stops, depots=3, centre=(52.48, -1.9)))
    parent = solve(instance, Settings())
    print("| " + " | ".join(COLUMNS) + " |\n" + "|---" * len(COLUMNS) + "|")
    for change in one_of_each_kind(instance):
        row = measure(instance, parent, change, args.reference_seconds)
        print("| " + " | ".join(row) + " |", flush=True)


def one_of_each_kind(instance: Instance) -> list[Change]:
    vehicle, stop, depots = instance.vehicles[0], instance.customers[0], instance.depots
    return [
        changes.VehiclesOut((vehicle.id,)),
        changes.VehiclesAdded(vehicle),
        changes.DepotClosed(depots[0].id, move_to=depots[1].id),
        changes.DepotAdded(Depot("New"), (vehicle.id,), beside=stop),
        changes.DemandChanged(10),
        changes.TrafficChanged(20),
        changes.WindowsWidened(15, 15),
        changes.StopAdded(replace(stop, id="New", name=""), beside=instance.customers[-1]),
        changes.StopsDropped((stop.id,)),
    ]


def measure(instance: Instance, parent: Front, change: Change, longer: float) -> list[str]:
    began, shown_at = time.perf_counter(), []

    def report(progress: Progress) -> None:
        if progress.front:
            shown_at.append(time.perf_counter() - began)

    variant = make_variant(instance, [change])
    settings = resolve_settings(variant.instance, parent)
    warm = solve(variant.instance, settings, report)
    done = time.perf_counter() - began
    cold = solve(variant.instance, replace(settings, start=None))
    long = solve(variant.instance, Settings(time_limit=longer, seed=1))
    fewest = min(len(front.unserved) for front in (warm, cold, long))
    reference = union(f.points for f in (warm, cold, long) if len(f.unserved) == fewest)
    ratios = [
        f"{hypervolume_ratio(front.points, reference, margin=0.1):.3f}"
        if len(front.unserved) == fewest
        else "serves fewer"
        for front in (warm, cold)
    ]
    times = [f"{seconds:.2f}" for seconds in (min(shown_at, default=done), done)]
    return [variant.summary, *times, *ratios, str(len(warm.unserved))]


if __name__ == "__main__":
    main()
