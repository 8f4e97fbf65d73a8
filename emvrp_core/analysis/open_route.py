"""A route as far as it may still change, and how it is timed once it has changed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from emvrp_core.model.breach import Breach
from emvrp_core.model.ends import with_best_ends
from emvrp_core.model.evaluator import judge_routes
from emvrp_core.model.instance import Instance, Vehicle
from emvrp_core.model.legs import vehicle_legs
from emvrp_core.model.plan import Reload, Route, Step
from emvrp_core.model.rules import leaves_load
from emvrp_core.model.schedule import Schedule
from emvrp_core.model.timetable import timetable

Call = str | Reload
Calls = tuple[Call, ...]


@dataclass(frozen=True)
class OpenRoute:
    """`rest` are the stops and reloads that follow the part that has `begun`, if any has.

    A vehicle that has not left does so at `not_before` or later. `loaded_at` is when the trip that
    `rest` begins with left its depot; None if that trip can still be loaded.
    """

    vehicle: str
    rest: Calls = ()
    begun: Route | None = None
    loaded_at: float | None = None
    not_before: float = 0.0

    @classmethod
    def of(cls, vehicle: str, routes: Sequence[Route]) -> "OpenRoute":
        """The vehicle's whole route, if it has one among these."""
        return cls(vehicle, tuple(c for r in routes if r.vehicle == vehicle for c in calls(r)))

    @property
    def fixed(self) -> tuple[Step, ...]:
        return self.begun.all_steps if self.begun else ()

    def without(self, stops: Sequence[str]) -> "OpenRoute":
        """A trip that loses its last stop goes too, with a reload."""
        trips: list[list[Call]] = [[]]
        for call in self.rest:
            if isinstance(call, Reload):
                trips.append([])
            trips[-1].append(call)
        rest: list[Call] = []
        for trip in trips:
            kept = [call for call in trip if call not in stops]
            if len(kept) == len(trip) or any(isinstance(call, str) for call in kept):
                rest += kept
        if self.loaded_at is None and trips[0] and rest and isinstance(rest[0], Reload):
            del rest[0]
        return replace(self, rest=tuple(rest))


def calls(route: Route) -> Calls:
    return tuple(step for step in route.all_steps if isinstance(step, str | Reload))


def sketched(instance: Instance, route: OpenRoute, rest: Calls) -> Route:
    """With this rest, a tip if it must end empty, and the nearest end; no breaks are added."""
    vehicle, steps = instance.vehicle(route.vehicle), (*route.fixed, *rest)
    if vehicle.end_empty and vehicle.reload_depots and _ends_loaded(instance, steps):
        steps = (*steps, Reload(_nearest(instance, vehicle, steps, vehicle.reload_depots)))
    end = vehicle.end_depot
    if not (end or vehicle.open_end):
        end = _nearest(instance, vehicle, steps, list(instance.depot_index))
    return Route.of(vehicle.id, steps, end, route.begun.departure if route.begun else None)


def timed(instance: Instance, route: OpenRoute, rest: Calls) -> tuple[Route, list[Breach]]:
    """With this rest, its end, its breaks and its departure; and the rules that it then breaks."""
    sketch = sketched(instance, route, rest)
    if not sketch.stops:
        return sketch, []
    found = _timetabled(instance, route, sketch)
    if found[1] and (other := with_best_ends(instance, [sketch])[0]) != sketch:
        return min(found, _timetabled(instance, route, other), key=lambda each: len(each[1]))
    return found


def schedule_of(instance: Instance, route: Route) -> Schedule:
    return judge_routes(instance, [route])[0][0]


def breaches_of(instance: Instance, route: Route) -> list[Breach]:
    """The rules that this route breaks, whatever the rest of the plan does."""
    return judge_routes(instance, [route])[0][1] if route.stops else []


def row_of(instance: Instance, call: Call) -> int:
    """Its place's row in the matrices."""
    if isinstance(call, Reload):
        return instance.depot_index[call.depot]
    return instance.customer_index[call]


def last_row(instance: Instance, vehicle: Vehicle, steps: Sequence[Step]) -> int:
    """Where the vehicle is after these steps."""
    last = next((s for s in reversed(steps) if isinstance(s, str | Reload)), Reload(vehicle.depot))
    return row_of(instance, last)


def _timetabled(instance: Instance, route: OpenRoute, sketch: Route) -> tuple[Route, list[Breach]]:
    done = timetable(instance, sketch, len(route.fixed))
    if route.not_before and schedule_of(instance, done).departure < route.not_before:
        done = timetable(instance, replace(sketch, departure=route.not_before))
    return done, breaches_of(instance, done)


def _ends_loaded(instance: Instance, steps: Sequence[Step]) -> bool:
    for step in reversed(steps):
        if isinstance(step, Reload):
            break
        if isinstance(step, str) and leaves_load(instance.customer(step)):
            return True
    return False


def _nearest(
    instance: Instance, vehicle: Vehicle, steps: Sequence[Step], depots: Sequence[str]
) -> str:
    if len(depots) == 1:
        return depots[0]
    rows = np.array([instance.depot_index[depot] for depot in depots])
    here = np.array(last_row(instance, vehicle, steps))
    return depots[int(vehicle_legs(instance, vehicle, here, rows)[0].argmin())]
