"""Routes and locks among a scenario's saved values.

A project file can hold anything, so a value that is damaged or of another version counts as absent.
"""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from emvrp_core.analysis.locking import known_locks
from emvrp_core.model.plan import Route
from emvrp_core.solvers.settings import Locks
from emvrp_core.workspace.scenario import Scenario

VERSION = 1
_LOCKS = "locks"
Value = TypeVar("Value")


def save(scenario: Scenario, key: str, fields: Mapping[str, Any] | None) -> None:
    scenario.put(key, None if fields is None else {"version": VERSION, **fields})


def load(scenario: Scenario, key: str, read: Callable[[Any], Value]) -> Value | None:
    fields = scenario.get(key)
    try:
        return read(fields) if fields["version"] == VERSION else None
    except (TypeError, ValueError, LookupError, AttributeError):
        return None


def route_entry(route: Route) -> list[Any]:
    return [route.vehicle, route.stops, route.end_depot]


def route_from(entry: Any) -> Route:
    vehicle, stops, end_depot = entry
    return Route(str(vehicle), tuple(map(str, stops)), str(end_depot))


def locks_entry(locks: Locks) -> dict[str, Any]:
    return {"stops": dict(locks.stops), "routes": [route_entry(route) for route in locks.routes]}


def locks_from(entry: Any) -> Locks:
    stops = {stop: str(vehicle) for stop, vehicle in entry["stops"].items()}
    return Locks(stops, tuple(map(route_from, entry["routes"])))


def saved_locks(scenario: Scenario) -> Locks:
    """They hold for every run of the scenario until the planner lifts them."""
    return known_locks(scenario.instance, load(scenario, _LOCKS, locks_from) or Locks())


def save_locks(scenario: Scenario, locks: Locks) -> None:
    save(scenario, _LOCKS, locks_entry(locks) if locks else None)
