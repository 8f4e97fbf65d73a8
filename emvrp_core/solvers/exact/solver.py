"""The method `exact` behind the solver contract."""

from collections.abc import Iterator
from threading import Event

from emvrp_core.model.errors import refuse
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance
from emvrp_core.solvers.contract import Report
from emvrp_core.solvers.exact.attempt import attempt, compile_kernels
from emvrp_core.solvers.full_service import no_plan, obstacles
from emvrp_core.solvers.parameter import check_options
from emvrp_core.solvers.search import solver as search
from emvrp_core.solvers.settings import Settings
from emvrp_core.solvers.vehicle_kinds import vehicle_kinds

MAX_CUSTOMERS = 40
MAX_VEHICLES = 62  # one bit each


def check(instance: Instance, settings: Settings) -> None:
    check_options("exact", (), settings.options)
    refuse(problems(instance))


def prepare() -> None:
    search.prepare()
    compile_kernels()


def solve(instance: Instance, settings: Settings, report: Report, stop: Event) -> Front:
    """Runs until the front is proven, unless the time limit or the limit on memory ends it."""
    front, finished = attempt(instance, settings, report, stop)
    if finished and not front.proven:
        raise no_plan("exact", instance, certain=True)
    return front


def problems(instance: Instance) -> Iterator[str]:
    stops = "stops", len(instance.customers), MAX_CUSTOMERS
    vehicles = "vehicles", sum(map(len, vehicle_kinds(instance))), MAX_VEHICLES
    return obstacles("exact", instance, stops, vehicles)
