"""What a planner asks of every run of a scenario: locks, steady routes and fair loads."""

from dataclasses import asdict
from typing import Any

from emvrp_core.analysis.steadiness import DEFAULT_LEVEL, LEVELS, steadiness
from emvrp_core.model.plan import Plan
from emvrp_core.solvers.settings import Fairness, Steadiness
from emvrp_core.workspace.kept import Kept
from emvrp_core.workspace.planning.saved_routes import route_entries, routes_from, saved_locks
from emvrp_core.workspace.scenario import Scenario

STEADINESS = "steadiness"
FAIRNESS = Kept("fairness", lambda f: Fairness(f["measure"], f["spread"], f["fleet"]), asdict)
# The plan that a variant stays close to, and whether only its orders differ.
STARTED_FROM = Kept[tuple[Plan, bool]](
    "variant.started_from",
    lambda f: (Plan(routes_from(f["routes"]), float(f["cost"]), 0.0), bool(f["limited"])),
    lambda kept: {
        "routes": route_entries(kept[0].routes),
        "cost": kept[0].cost,
        "limited": kept[1],
    },
)
# The vehicles that served the customers the day before.
USUAL = Kept(
    "usual.vehicles",
    lambda f: Steadiness({s: str(v) for s, v in f["vehicle_of"].items()}, float(f["price"])),
    lambda usual: {"vehicle_of": dict(usual.vehicle_of), "price": usual.price},
)


def steadiness_level(scenario: Scenario) -> str:
    level = scenario.get(STEADINESS)
    return level if isinstance(level, str) and level in LEVELS else DEFAULT_LEVEL


def saved_fairness(scenario: Scenario) -> Fairness | None:
    return FAIRNESS.get(scenario)


def run_conditions(scenario: Scenario) -> dict[str, Any]:
    """The keywords for `Settings` that every run keeps to, as far as there are any."""
    conditions = {
        "locks": saved_locks(scenario),
        "steadiness": _standing_steadiness(scenario),
        "fairness": saved_fairness(scenario),
    }
    return {name: condition for name, condition in conditions.items() if condition}


def usual_steadiness(scenario: Scenario) -> Steadiness | None:
    """The price on serving a customer with another vehicle than yesterday, if one was asked for."""
    if (usual := USUAL.get(scenario)) is None:
        return None
    stops, vehicles = scenario.instance.customer_index, scenario.instance.vehicle_index
    known = {s: v for s, v in usual.vehicle_of.items() if s in stops and v in vehicles}
    return Steadiness(known, usual.price) if known else None


def _standing_steadiness(scenario: Scenario) -> Steadiness | None:
    if (started := STARTED_FROM.get(scenario)) is None:
        return usual_steadiness(scenario)
    plan, limited = started
    return steadiness(scenario.instance, plan, steadiness_level(scenario), limited=limited)
