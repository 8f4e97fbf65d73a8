"""The public Python API. Everything below this module is internal and may change."""

from emvrp_core.api import read, solve
from emvrp_core.model.errors import InputError
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.front import Front
from emvrp_core.model.fuel import with_objective
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle
from emvrp_core.model.plan import Break, Plan, Reload, Route, WaitUntil

__all__ = [
    "Break",
    "Customer",
    "Depot",
    "Front",
    "InputError",
    "Instance",
    "Plan",
    "Reload",
    "Route",
    "Vehicle",
    "WaitUntil",
    "evaluate",
    "read",
    "solve",
    "with_objective",
]
