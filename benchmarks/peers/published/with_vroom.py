"""VROOM on every core, at the deepest exploration levels that the time allows.

It has no reloads, so the goods of a day with several trips are shipments from the depot, or to
the tip that lies best. It has no random seed.
"""

import time
from datetime import timedelta
from typing import Any

import numpy as np
import vroom

from benchmarks.peers.published.problem import (
    FOREVER,
    SCALE,
    Entry,
    Problem,
    route_entry,
    scaled,
    windows,
)

_WORK = (4, 16, 36, 64, 120, 192)  # of each exploration level: its searches times their depth


def solve(problem: Problem, seconds: float, seed: int, cores: int) -> tuple[list[Entry], float]:
    """A level that is cut short does worse than a lower one that ends, so it starts with 0."""
    problem.refuse_fields(max_duration="it limits a route's driving time, but not its duration")
    solutions, level, spent = [], 0, 0.0
    while level < len(_WORK) and spent < 0.9 * seconds:
        model, began = _model(problem), time.perf_counter()
        solutions.append(model.solve(level, cores, timedelta(seconds=seconds - spent)))
        taken = time.perf_counter() - began
        spent += taken
        affordable = (seconds - spent) / taken * _WORK[level]
        level = max([level + 1, *(n for n, work in enumerate(_WORK) if work <= affordable)])
    best = min(solutions, key=lambda found: (found.summary.unassigned, found.summary.cost))
    by_vehicle = best.routes.groupby("vehicle_id")
    return [_route(problem, v, list(rows.itertuples())) for v, rows in by_vehicle], spent


def _model(problem: Problem) -> vroom.Input:
    model = vroom.Input()
    for per_km in {problem.prices(vehicle)[1] for vehicle in problem.vehicles}:
        model.set_durations_matrix(f"{per_km}", problem.durations)
        model.set_costs_matrix(f"{per_km}", np.rint(problem.distances * per_km * SCALE))
    for number, vehicle in enumerate(problem.vehicles):
        model.add_vehicle(_vehicle(problem, number, vehicle))
    for pickup, drop in problem.pairs():
        steps = (vroom.ShipmentStep(**_task(problem, stop)) for stop in (pickup, drop))
        model.add_shipment(*steps, amount=_amount(pickup, "quantity"))
    for stop in problem.single_stops():
        if "reload_depots" in problem.vehicles[0]:
            _add_with_depot_visit(model, problem, stop)
        else:
            loads = {"delivery": _amount(stop, "delivery"), "pickup": _amount(stop, "quantity")}
            model.add_job(vroom.Job(**_task(problem, stop), **loads, skills=_skills(stop)))
    return model


def _add_with_depot_visit(model: vroom.Input, problem: Problem, stop: Entry) -> None:
    vehicle, row = problem.vehicles[0], problem.stop_rows[stop["id"]]
    depots = [problem.depot_rows[depot] for depot in vehicle["reload_depots"]]
    home = problem.depot_rows[vehicle["depot"]]
    depot = min(depots, key=lambda d: problem.distances[row, d] + problem.distances[d, home])
    at_stop = vroom.ShipmentStep(**_task(problem, stop))
    at_depot = vroom.ShipmentStep(
        row,
        depot,
        default_setup=scaled(problem.depots[depot].get("service", 0)),  # paid once a visit
        time_windows=[vroom.TimeWindow(scaled(stop.get("ready", 0)), scaled(FOREVER))],
    )
    if "delivery" in stop:
        model.add_shipment(at_depot, at_stop, amount=_amount(stop, "delivery"))
    else:
        model.add_shipment(at_stop, at_depot, amount=_amount(stop, "quantity"))


def _vehicle(problem: Problem, number: int, vehicle: Entry) -> vroom.Vehicle:
    fixed, per_km = problem.prices(vehicle)
    breaks = [
        vroom.Break(n, [vroom.TimeWindow(*windows(rule)[0])], scaled(rule["duration"]))
        for n, rule in enumerate(vehicle.get("breaks", ()))
    ]
    hours = problem.hours(vehicle)
    return vroom.Vehicle(
        number,
        start=problem.depot_rows[vehicle["depot"]],
        end=problem.depot_rows[vehicle["end_depot"]],
        profile=f"{per_km}",
        capacity=_amount(vehicle, "capacity"),
        skills=_skills(vehicle),
        time_window=vroom.TimeWindow(*hours) if hours != (0, scaled(FOREVER)) else None,
        breaks=breaks,
        costs=vroom.VehicleCosts(fixed=scaled(fixed)),
    )


def _task(problem: Problem, stop: Entry) -> Entry:
    row, times = problem.stop_rows[stop["id"]], windows(stop) if "latest" in stop else []
    return {
        "id": row,
        "location": row,
        "default_service": scaled(stop.get("service", 0)),
        "time_windows": [vroom.TimeWindow(*window) for window in times],
    }


def _amount(entry: Entry, field: str) -> vroom.Amount:
    return vroom.Amount([scaled(entry.get(field, 0))])


def _skills(entry: Entry) -> set[int]:
    return {int(skill.removeprefix("S")) for skill in entry.get("skills", ())}


def _route(problem: Problem, number: int, rows: list[Any]) -> Entry:
    """Shipments that are handled at one visit to a depot make one reload."""
    vehicle, places = problem.vehicles[number], problem.depots + problem.stops
    steps: list[str | Entry] = []
    here = rows[0].location_index
    for row in rows[1:-1]:
        if row.type == "break":
            start = (row.arrival + row.waiting_time) / SCALE
            steps.append({"break": row.service / SCALE, "start": start})
        elif row.location_index != here:
            here = row.location_index
            id = places[here]["id"]
            steps.append(id if here >= len(problem.depots) else {"reload": id})
    return route_entry(vehicle, steps, rows[0].arrival)
