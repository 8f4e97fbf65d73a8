"""What saving and reopening cost, for large work: python -m benchmarks.saved_work"""

import random
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from emvrp_core.formats.samples import load_sample
from emvrp_core.model.evaluator import score_plans
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance
from emvrp_core.model.plan import Route
from emvrp_core.workspace.library import Library
from emvrp_core.workspace.runs.round import Round
from emvrp_core.workspace.runs.run import Run
from emvrp_core.workspace.storage.project_file import write_project

PLANS = 2_000
ROUTES_CHANGED_PER_PLAN = 4


def large_front(instance: Instance) -> Front:
    """As in a real front, each plan differs from its neighbour in a few routes."""
    rng, fleet, ids = random.Random(0), instance.vehicles, [c.id for c in instance.customers]
    routes = [Route(v.id, tuple(ids[n :: len(fleet)]), v.depot) for n, v in enumerate(fleet)]
    plans = []
    for _ in range(PLANS):
        for n in rng.sample(range(len(routes)), ROUTES_CHANGED_PER_PLAN):
            stops = routes[n].stops
            routes[n] = replace(routes[n], stops=tuple(rng.sample(stops, len(stops))))
        plans.append(tuple(routes))
    return Front(tuple(score_plans(instance, plans)), "search")


def milliseconds(action: Callable[[], object]) -> str:
    wall, cpu = time.perf_counter(), time.process_time()
    action()
    return f"{(time.perf_counter() - wall) * 1e3:,.1f} | {(time.process_time() - cpu) * 1e3:,.1f}"


def main() -> None:
    sample = load_sample("city-800")
    distances, durations = np.random.default_rng(0).random((2, *[len(sample.places)] * 2))
    instance = replace(sample, distances=distances, durations=durations)
    with tempfile.TemporaryDirectory() as folder:
        library = Library(Path(folder))
        work = library.create(instance)
        run = Run("search", "done", front=large_front(instance))
        work.current.rounds = (Round(instance.fingerprint, (run,)),)
        project = write_project(work)
        steps: dict[str, Callable[[], object]] = {
            "First save": work.save,
            "Choose another plan, and save": lambda: work.current.choose(7),
            "Reload the page": lambda: library.open(work.id),
            "Open on a fresh server": lambda: Library(Path(folder)).open(work.id),
            "Write the project file": lambda: write_project(work),
            "Upload the project file": lambda: library.import_project(project, "upload"),
        }
        print(f"| 800 stops, two matrices, {PLANS:,} plans | ms | CPU ms |\n|---|--:|--:|")
        for name, step in steps.items():
            print(f"| {name} | {milliseconds(step)} |")
        print(f"\nThe project file has {len(project) / 1e6:.1f} MB.")


if __name__ == "__main__":
    main()
