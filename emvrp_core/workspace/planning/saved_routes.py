"""Routes and locks among saved values."""

from collections.abc import Iterable
from typing import Any

from emvrp_core.analysis.locking import known_locks
from emvrp_core.model.plan import Route
from emvrp_core.model.route_codec import route_from_json, route_to_json
from emvrp_core.solvers.settings import Locks
from emvrp_core.workspace.kept import Kept
from emvrp_core.workspace.scenario import Scenario

# Version 1 of every value with routes held each as [vehicle, stops, end depot].
WITH_STEPS = 2


def route_entries(routes: Iterable[Route]) -> list[Any]:
    return [route_to_json(route) for route in routes]


def routes_from(entries: Any) -> tuple[Route, ...]:
    keys = "vehicle", "stops", "end_depot"
    return tuple(
        route_from_json(dict(zip(keys, entry, strict=True)) if isinstance(entry, list) else entry)
        for entry in entries
    )


def locks_entry(locks: Locks) -> dict[str, Any]:
    return {"stops": dict(locks.stops), "routes": route_entries(locks.routes)}


def locks_from(entry: Any) -> Locks:
    stops = {stop: str(vehicle) for stop, vehicle in entry["stops"].items()}
    return Locks(stops, routes_from(entry["routes"]))


_LOCKS = Kept("locks", locks_from, locks_entry, WITH_STEPS)


def saved_locks(scenario: Scenario) -> Locks:
    """They hold for every run of the scenario until the planner lifts them."""
    return known_locks(scenario.instance, _LOCKS.get(scenario) or Locks())


def save_locks(scenario: Scenario, locks: Locks) -> None:
    _LOCKS.put(scenario, locks or None)
