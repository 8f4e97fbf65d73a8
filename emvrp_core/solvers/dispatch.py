"""The one way in to every method."""

from importlib import import_module
from threading import Event
from typing import cast

from emvrp_core.model.errors import refuse
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance
from emvrp_core.model.legs import given_matrices
from emvrp_core.model.memory import matrix_bytes, memory_notice
from emvrp_core.model.units import count_text
from emvrp_core.solvers.abilities import refusals
from emvrp_core.solvers.contract import Progress, Report, Solver
from emvrp_core.solvers.settings import Settings

# Imported on demand: pymoo and PuLP alone would use up the start-up time of a search.
_MODULES = {
    "auto": "auto",
    "search": "search.solver",
    "exact": "exact.solver",
    "milp": "milp.solver",
    "h1": "nsga2.solver",
    "h2": "nsga2.solver",
}


def solver_for(method: str) -> Solver:
    return cast(Solver, import_module(f"emvrp_core.solvers.{_MODULES[method]}"))


def check(instance: Instance, settings: Settings) -> None:
    """Raise InputError at once for whatever the method would not honour."""
    refuse(refusals(instance, settings))
    solver_for(settings.method).check(instance, settings)


def memory_need(instance: Instance) -> str:
    """A sentence if solving takes much memory, else "". Refuses a need that cannot be met."""
    profiles = {vehicle.profile for vehicle in instance.vehicles}
    given = [given_matrices(instance, profile) for profile in profiles]
    # Distances and times for each; matrices that may be one-way are also kept transposed.
    matrices = sum(2 if m.distances is None and m.durations is None else 4 for m in given)
    what = f"Planning {count_text(len(instance.customers), 'stop')}"
    what += f" with {len(profiles)} road profiles" if len(profiles) > 1 else ""
    return memory_notice(matrix_bytes(len(instance.places), matrices), what)


def solve(
    instance: Instance, settings: Settings, report: Report | None = None, stop: Event | None = None
) -> Front:
    """Find a front. `report` hears of progress; setting `stop` ends the run with what it has."""
    solver, report = solver_for(settings.method), report or (lambda progress: None)
    check(instance, settings)
    if notice := memory_need(instance):
        report(Progress(0.0, notice))
    report(Progress(0.0, "Getting ready (the first run ever compiles the solver)"))
    solver.prepare()
    return solver.solve(instance, settings, report, stop or Event())
