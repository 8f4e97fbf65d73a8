"""What rules cost `search`: python -m benchmarks.search_rules"""

import time
from dataclasses import replace
from threading import Event

from emvrp_core import Instance, evaluate
from emvrp_core.generate.blueprint import Blueprint
from emvrp_core.generate.synthetic import with_hidden_plan
from emvrp_core.model.legs import matrices
from emvrp_core.model.parts import Profile, TrafficPeriod
from emvrp_core.solvers import dispatch
from emvrp_core.solvers.contract import Progress
from emvrp_core.solvers.settings import Settings

ITERATIONS = 600_000
RUSH_HOURS = (TrafficPeriod(420, 570, 1.4), TrafficPeriod(960, 1110, 1.3))


def town(stops: int, *rules: str) -> Instance:
    blueprint = Blueprint(stops, depots=6, centre=(52.5, -1.9), radius=13, work="delivery")
    return with_hidden_plan(replace(blueprint, rules=rules))[0]


def first_front_seconds(instance: Instance) -> float:
    """Until a valid front that serves every stop is shown."""
    stop, began, shown = Event(), time.perf_counter(), []

    def report(progress: Progress) -> None:
        if progress.front and not progress.front.unserved and not stop.is_set():
            shown.append(time.perf_counter() - began)
            assert not evaluate(instance, progress.front.plans[0]).violations
            stop.set()

    dispatch.solve(instance, Settings("search"), report, stop)
    return shown[0]


def with_profiles_and_traffic(instance: Instance) -> Instance:
    distances, durations = matrices(instance)
    profiles = {
        str(n): Profile(distances * (1 + n / 20), durations * (1 + n / 20)) for n in range(3)
    }
    fleet = tuple(replace(v, profile=str(n % 3)) for n, v in enumerate(instance.vehicles))
    return replace(instance, vehicles=fleet, profiles=profiles, traffic=RUSH_HOURS)


def iterations_a_second(instance: Instance) -> float:
    return ITERATIONS / dispatch.solve(instance, Settings("search", iterations=ITERATIONS)).seconds


def main() -> None:
    dispatch.solver_for("search").prepare()
    seconds = first_front_seconds(town(1000, "skills", "pallets", "lunch", "reloads"))
    print(
        f"1,000 stops with skills, pallets, lunch and reloads: a first front in {seconds:.2f} s\n"
    )
    print("| 400 stops | Iterations a second | Share |\n|---|--:|--:|")
    plain = iterations_a_second(town(400))
    for name, rate in (
        ("No rules", plain),
        ("Three profiles and traffic", iterations_a_second(with_profiles_and_traffic(town(400)))),
        (
            "Skills, pallets, lunch, reloads",
            iterations_a_second(town(400, "skills", "pallets", "lunch", "reloads")),
        ),
    ):
        print(f"| {name} | {rate:,.0f} | {rate / plain:.2f} |")


if __name__ == "__main__":
    main()
