"""H1 and H2 behind the solver contract."""

import time
from dataclasses import replace
from functools import cache
from threading import Event

from emvrp_core.model.errors import InputError, refuse
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.front import Front, spread
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle
from emvrp_core.model.timetable import timetabled
from emvrp_core.model.units import count_text
from emvrp_core.solvers.contract import Progress, Report, make_front
from emvrp_core.solvers.full_service import obstacles
from emvrp_core.solvers.nsga2.algorithm import OPERATORS, best_chromosomes, make_algorithm
from emvrp_core.solvers.nsga2.chromosome import Genes, decode, encode
from emvrp_core.solvers.nsga2.parameters import PARAMETERS
from emvrp_core.solvers.parameter import check_options
from emvrp_core.solvers.settings import Settings

MAX_STOPS = 5_000
_REPORT_SECONDS = 0.25
_PLANS_CARRIED_OVER = 100
_USE_SEARCH = "use the method search, which plans as many stops as fit"


def check(instance: Instance, settings: Settings) -> None:
    check_options(settings.method, PARAMETERS[settings.method], settings.options)
    stops = "stops", len(instance.customers), MAX_STOPS
    refuse(obstacles(settings.method, instance, stops))


@cache
def prepare() -> None:
    stop, vehicle = Customer("1", 1, 1), Vehicle("T", "D", 1, 1)
    instance = Instance("warm-up", (Depot("D", 0, 0),), (stop,), (vehicle,))
    for method in OPERATORS:
        settings = Settings(method, iterations=1, options={"population": 4})
        solve(instance, settings, lambda progress: None, Event())


def solve(instance: Instance, settings: Settings, report: Report, stop: Event) -> Front:
    """Breed for the generations asked for. A time limit can only shorten that."""
    began, values = time.perf_counter(), _values(settings)
    generations, limit = int(values["generations"]), settings.time_limit or float("inf")
    known = _known_plans(instance, settings, int(values["population"]))
    algorithm = make_algorithm(instance, settings.method, values, settings.seed, known)
    reported_at = 0.0
    for generation in range(generations + 1):
        algorithm.next()
        seconds = time.perf_counter() - began
        if generation == generations or seconds >= limit or stop.is_set():
            break
        # The front moves most at first, so generations 0, 1, 2, 4, 8 ... are always shown.
        if generation.bit_count() <= 1 or seconds - reported_at >= _REPORT_SECONDS:
            best = [timetabled(instance, decode(instance, g)) for g in best_chromosomes(algorithm)]
            front = (
                make_front(instance, settings, best, seconds=seconds, used=values) if best else None
            )
            fraction = max(generation / generations, seconds / limit)
            report(Progress(fraction, f"Generation {generation:,} of {generations:,}", front))
            reported_at = seconds

    plans = [decode(instance, genes) for genes in best_chromosomes(algorithm)]
    # The evaluator has the last word, also on a load that is within rounding of the capacity.
    valid = [timetabled(instance, p) for p in plans if not evaluate(instance, p).violations]
    if not valid:
        raise _no_plan(instance, settings, generation, algorithm.opt[0].X)
    used = values | {"generations_run": generation}
    front = make_front(instance, settings, valid, seconds=0.0, used=used)
    return replace(front, seconds=time.perf_counter() - began)


def _values(settings: Settings) -> dict[str, float]:
    defaults = {parameter.name: parameter.default or 0 for parameter in PARAMETERS[settings.method]}
    iterations = {"generations": settings.iterations} if settings.iterations else {}
    return {**defaults, **settings.options, **iterations}


def _known_plans(instance: Instance, settings: Settings, population: int) -> list[Genes]:
    """The plans of the earlier front that still hold for this instance."""
    if settings.start is None:
        return []
    chosen = spread(settings.start.points, min(population, _PLANS_CARRIED_OVER))
    plans = [settings.start.plans[position] for position in chosen]
    return [encode(instance, p.routes) for p in plans if not evaluate(instance, p).violations]


def _no_plan(instance: Instance, settings: Settings, generations: int, best: Genes) -> InputError:
    broken = evaluate(instance, decode(instance, best)).violations
    return InputError(
        f"In {count_text(generations, 'generation')}, {settings.method.upper()} found no plan that "
        f"serves every stop within each capacity, shift_end and open road. "
        f"{''.join(f'In its best try: {rule} ' for rule in broken[:1])}"
        f"Allow more generations, or {_USE_SEARCH}."
    )
