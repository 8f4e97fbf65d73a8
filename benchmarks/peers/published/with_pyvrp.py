"""PyVRP with its default parameters, and an independent run on each core.

The models are those of its documentation: a profile for each set of skills, a group of
alternative clients for several windows, reload depots with release times, and shipments.
"""

import warnings
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat
from multiprocessing import get_context

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from benchmarks.peers.published.problem import (
    FOREVER,
    SCALE,
    Entry,
    Problem,
    route_entry,
    scaled,
    windows,
)


def solve(problem: Problem, seconds: float, seed: int, cores: int) -> tuple[list[Entry], float]:
    problem.refuse_fields(breaks="it has no breaks")
    seeds = range(seed * cores, (seed + 1) * cores)
    with ProcessPoolExecutor(cores, get_context("spawn")) as processes:
        runs = list(processes.map(_run, repeat(problem), repeat(seconds), seeds))
    _, routes, taken = min(runs, key=lambda run: run[0])
    return routes, taken


def _run(problem: Problem, seconds: float, seed: int) -> tuple[float, list[Entry], float]:
    with warnings.catch_warnings(action="ignore"):  # of penalties that reach their bound
        data = _data(problem)
        result = pyvrp.solve(data, MaxRuntime(seconds), seed, collect_stats=False)
    fleets, pairs, routes = problem.fleets(), problem.pairs(), []
    for route in result.best.routes():
        steps: list[str | Entry] = []
        for activity in route.schedule()[1:-1]:
            if activity.is_depot():
                steps.append({"reload": problem.depots[activity.idx]["id"]})
            elif activity.is_client():
                steps.append(data.client(activity.idx).name)
            else:
                steps.append(pairs[activity.idx][activity.is_delivery()]["id"])
        routes.append(route_entry(fleets[route.vehicle_type()].pop(), steps, route.start_time()))
    return result.cost(), routes, result.runtime


def _data(problem: Problem) -> pyvrp.ProblemData:
    # Prices in cents make costs 100 times larger. Loads follow, to keep the penalties' range.
    cents = 100 if any(problem.prices(vehicle)[1] % 1 for vehicle in problem.vehicles) else 1
    skill_sets = list({frozenset(vehicle.get("skills", ())): 0 for vehicle in problem.vehicles})
    distances = np.rint(problem.distances * SCALE).astype(np.int64)
    clients, groups = _clients(problem, cents)
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(p["x"], p["y"]) for p in problem.depots + problem.stops],
        clients=clients,
        depots=[
            pyvrp.Depot(row, service_duration=scaled(depot.get("service", 0)))
            for row, depot in enumerate(problem.depots)
        ],
        vehicle_types=[_vehicle_type(problem, f, cents, skill_sets) for f in problem.fleets()],
        distance_matrices=[_barred(problem, distances, skills) for skills in skill_sets],
        duration_matrices=[_barred(problem, problem.durations, skills) for skills in skill_sets],
        groups=groups,
        shipments=[_shipment(problem, *pair, cents) for pair in problem.pairs()],
    )


def _clients(problem: Problem, cents: int) -> tuple[list[pyvrp.Client], list[pyvrp.ClientGroup]]:
    clients: list[pyvrp.Client] = []
    groups: list[pyvrp.ClientGroup] = []
    for stop in problem.single_stops():
        choices = windows(stop)
        if grouped := len(choices) > 1:
            groups.append(pyvrp.ClientGroup([len(clients) + n for n in range(len(choices))]))
        clients += [
            pyvrp.Client(
                problem.stop_rows[stop["id"]],
                delivery=[scaled(stop.get("delivery", 0)) * cents],
                pickup=[scaled(stop.get("quantity", 0)) * cents],
                service_duration=scaled(stop.get("service", 0)),
                release_time=scaled(stop.get("ready", 0)),
                required=not grouped,
                group=len(groups) - 1 if grouped else None,
                name=stop["id"],
                **({"tw_early": opens, "tw_late": closes} if "latest" in stop else {}),
            )
            for opens, closes in choices
        ]
    return clients, groups


def _shipment(problem: Problem, pickup: Entry, drop: Entry, cents: int) -> pyvrp.Shipment:
    times = [t for stop in (pickup, drop) for t in (*windows(stop)[0], scaled(stop["service"]))]
    rows = (problem.stop_rows[stop["id"]] for stop in (pickup, drop))
    return pyvrp.Shipment(*rows, *times, amount=[scaled(pickup["quantity"]) * cents])


def _vehicle_type(
    problem: Problem, fleet: list[Entry], cents: int, skill_sets: list[frozenset[str]]
) -> pyvrp.VehicleType:
    vehicle = fleet[0]
    (fixed, per_km), (start, end) = problem.prices(vehicle), problem.hours(vehicle)
    # Limits that are not given stay at PyVRP's defaults, by which it skips the clock altogether.
    limits = {"tw_late": end} if end < scaled(FOREVER) else {}
    if "max_duration" in vehicle:
        limits["shift_duration"] = scaled(vehicle["max_duration"])
    return pyvrp.VehicleType(
        len(fleet),
        capacity=[scaled(vehicle["capacity"]) * cents],
        start_depot=problem.depot_rows[vehicle["depot"]],
        end_depot=problem.depot_rows[vehicle["end_depot"]],
        fixed_cost=scaled(fixed) * cents,
        unit_distance_cost=round(per_km * cents),
        tw_early=start,
        profile=skill_sets.index(frozenset(vehicle.get("skills", ()))),
        reload_depots=[problem.depot_rows[depot] for depot in vehicle.get("reload_depots", ())],
        **limits,
    )


def _barred(problem: Problem, matrix: np.ndarray, skills: frozenset[str]) -> np.ndarray:
    rows = [problem.stop_rows[s["id"]] for s in problem.stops if set(s.get("skills", ())) - skills]
    barred = matrix.copy()
    # With PyVRP's own MAX_VALUE here, its first local search may never end.
    barred[rows, :] = barred[:, rows] = scaled(FOREVER)
    np.fill_diagonal(barred, 0)
    return barred
