"""The method `milp` behind the solver contract, and the model as a file."""

import math
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event

from emvrp_core.model.errors import InputError, refuse
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance
from emvrp_core.solvers.abilities import refusals
from emvrp_core.solvers.contract import Progress, Report, make_front
from emvrp_core.solvers.full_service import no_plan, obstacles
from emvrp_core.solvers.milp.arcs import ArcSet
from emvrp_core.solvers.milp.fallback import first_fit
from emvrp_core.solvers.milp.model import Model
from emvrp_core.solvers.milp.parameters import PARAMETERS
from emvrp_core.solvers.milp.scaling import Units, balanced_units
from emvrp_core.solvers.milp.sweep import Sweep
from emvrp_core.solvers.parameter import check_options
from emvrp_core.solvers.settings import Settings
from emvrp_core.solvers.vehicle_kinds import vehicle_kinds

MAX_CUSTOMERS = 25
MAX_KINDS = 12
MAX_ARCS_WRITTEN = 200_000
_REPORT_SECONDS = 0.5


def check(instance: Instance, settings: Settings) -> None:
    check_options("milp", PARAMETERS["milp"], settings.options)
    stops = "stops", len(instance.customers), MAX_CUSTOMERS
    kinds = "kinds of vehicle", len(vehicle_kinds(instance)), MAX_KINDS
    refuse(obstacles("milp", instance, stops, kinds))


def prepare() -> None:
    """There is nothing to compile."""


def solve(instance: Instance, settings: Settings, report: Report, stop: Event) -> Front:
    """Runs until the front is proven, unless the time limit or `iterations` solves end it."""
    began = reported_at = time.monotonic()
    deadline = began + (settings.time_limit or math.inf)
    arc_set = ArcSet(instance)
    earlier = settings.start.plans if settings.start else ()
    known = [plan.routes for plan in earlier if not evaluate(instance, plan).violations]
    known += map(tuple, filter(None, [first_fit(arc_set)]))

    def front_of(sweep: Sweep, proven: bool = False) -> Front:
        candidates = [*(plan.routes for plan in sweep.plans), *known]
        seconds, used = time.monotonic() - began, {"solves": sweep.solves}
        return make_front(instance, settings, candidates, seconds=seconds, proven=proven, used=used)

    def go_on(sweep: Sweep) -> bool:
        nonlocal reported_at
        now = time.monotonic()
        if now - reported_at >= _REPORT_SECONDS:
            reported_at, fraction = now, max(sweep.fraction, (now - began) / (deadline - began))
            front = front_of(sweep) if sweep.plans or known else None
            message = f"Proving the front: solve {sweep.solves + 1:,}"
            report(Progress(min(fraction, 1.0), message, front))
        spent = now >= deadline or sweep.solves >= (settings.iterations or math.inf)
        return not (spent or stop.is_set())

    def seconds_allowed() -> float:
        left = max(deadline - time.monotonic(), 0.0)
        return min(settings.options.get("time_per_solve", math.inf), left)

    sweep = Sweep(Model(arc_set, balanced_units(arc_set)), seconds_allowed, go_on)
    sweep.run(settings.options.get("step"))
    if not (sweep.plans or known):
        raise no_plan("milp", instance, sweep.complete)
    return front_of(sweep, proven=sweep.complete and bool(sweep.plans))


def model_text(instance: Instance, suffix: str) -> str:
    """The model for the least cost, in the instance's own units, as an .lp or .mps file."""
    if suffix.lower() not in (".lp", ".mps"):
        raise InputError(f"The model cannot be written as '{suffix}'. End the name in .lp or .mps.")
    refuse(refusals(instance, Settings("milp"), "The written model"))
    arcs = len(vehicle_kinds(instance)) * len(instance.customers) ** 2
    if arcs > MAX_ARCS_WRITTEN:
        raise InputError(
            f"The model would have about {arcs:,} arcs, and the limit is {MAX_ARCS_WRITTEN:,}. "
            "Take fewer stops or fewer kinds of vehicle."
        )
    model = Model(ArcSet(instance), Units())
    model.problem += model.cost, instance.objective
    with TemporaryDirectory() as folder:
        path = Path(folder) / "model"
        write = model.problem.writeLP if suffix.lower() == ".lp" else model.problem.writeMPS
        write(str(path))
        return path.read_text("ascii")
