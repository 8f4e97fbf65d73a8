"""A VROOM problem as an instance, with a note for whatever is not applied."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from emvrp_core.formats.instance_document import DEFAULT_SPEED_KMH
from emvrp_core.formats.loaded import Loaded
from emvrp_core.formats.read_options import ReadOptions
from emvrp_core.formats.sheets.records.assemble import DEFAULT_DETOUR_FACTOR
from emvrp_core.formats.vroom.clock import Clock
from emvrp_core.formats.vroom.entry import Entry, VroomFindings
from emvrp_core.formats.vroom.fleet import CURB_WEIGHT, Fleet
from emvrp_core.formats.vroom.kept import is_solution
from emvrp_core.formats.vroom.places import DEFAULT_PROFILE, profiles_of
from emvrp_core.formats.vroom.tasks import VroomTask, customers_of, tasks_of
from emvrp_core.formats.writing import well_formed
from emvrp_core.model.errors import InputError, refuse
from emvrp_core.model.instance import Instance, Vehicle
from emvrp_core.model.parts import Profile
from emvrp_core.model.validation import size_problems

_ADVICE = {
    "max_travel_time": "a vehicle's max_duration limits its whole day instead",
    "steps": "the search makes its own start",
    "costs": "a matrix of costs has no place here",
}
_MOST_NAMED = 20


def recognises(document: Any) -> bool:
    """Solutions too, so that they get advice."""
    if not isinstance(document, dict) or "format" in document:
        return False
    return "jobs" in document or "shipments" in document or is_solution(document)


def read_vroom(document: dict[str, Any], source: str, options: ReadOptions) -> Loaded:
    if is_solution(document):
        raise InputError(
            f"{source} is a VROOM solution, not the stops to plan. Load its problem first, then "
            "score it on the Compare page or with 'emvrp check'."
        )
    _check_size(document, source)
    findings = VroomFindings(source)
    problem = Entry(document, "", findings)
    tasks, fleet = tasks_of(problem), Fleet(problem.parts("vehicles"))
    clock = Clock.fitting([*fleet.windows, *(window for t in tasks for window in t.windows)])
    stops = customers_of(tasks, clock, fleet.types)
    vehicles = fleet.vehicles(clock, sum(stop.quantity + stop.delivery for stop in stops))
    sites = [*fleet.depot_ids, *(task.site for task in tasks)]
    speed = options.speed or DEFAULT_SPEED_KMH
    profiles = profiles_of(problem, list(dict.fromkeys(fleet.profiles)), sites, speed)
    _check_amounts(tasks, vehicles)
    refuse(dict.fromkeys(findings.problems))
    timed = any(stop.latest is not None or stop.earliest for stop in stops)
    try:
        instance = Instance(
            well_formed(PurePath(source).stem),
            tuple(fleet.depots(clock)),
            tuple(stops),
            coordinates="geographic",
            speed=speed,
            objective="money" if fleet.has_costs else "distance",
            max_late=0.0 if timed else None,
            just_in_time=timed,
            **_travel_fields(vehicles, fleet.profiles, profiles),
        )
    except InputError as error:
        raise InputError(*(f"{source}: {text}" for text in error.problems)) from None
    notes = [*_how_read(instance, clock, options), *findings.notes]
    notes += _not_applied(findings, set() if profiles else set(fleet.profiles))
    return Loaded(instance, tuple(f"{source}: {note}" for note in dict.fromkeys(notes)))


def _check_size(document: dict[str, Any], source: str) -> None:
    jobs, shipments, vehicles = (
        len(items) if isinstance(items := document.get(key), list) else 0
        for key in ("jobs", "shipments", "vehicles")
    )
    refuse(f"{source}: {text}" for text in size_problems(jobs + 2 * shipments, 1, vehicles))


def _check_amounts(tasks: Sequence[VroomTask], vehicles: Sequence[Vehicle]) -> None:
    """A kind that a vehicle does not list would have no limit, which VROOM never means."""
    listed = min((len(vehicle.capacities) + 1 for vehicle in vehicles), default=0)
    for task in tasks:
        if (count := max(len(task.pickup), len(task.delivery))) > listed > 0:
            task.order.problem(
                f"it has {count} amounts, and a vehicle's capacity has fewer. Give all the same "
                "number."
            )
            return


def _travel_fields(
    vehicles: Sequence[Vehicle], names: Sequence[str], profiles: dict[str, Profile]
) -> dict[str, Any]:
    """The first profile's matrices are the instance's own."""
    pairs = list(zip(vehicles, names, strict=True))
    if not profiles:
        fleet = tuple(replace(vehicle, bicycle=_is_bicycle(name)) for vehicle, name in pairs)
        return {"vehicles": fleet, "detour_factor": DEFAULT_DETOUR_FACTOR}
    (_, usual), *others = profiles.items()
    return {
        "vehicles": tuple(v if name == names[0] else replace(v, profile=name) for v, name in pairs),
        "distances": usual.distances,
        "durations": usual.durations,
        "profiles": dict(others),
    }


def _is_bicycle(profile: str) -> bool:
    return profile.casefold().startswith(("bike", "bicycle", "cycling"))


def _how_read(instance: Instance, clock: Clock, options: ReadOptions) -> Iterator[str]:
    yield (
        "This is a VROOM problem. Its first amount is taken as kg, and each vehicle as "
        f"{CURB_WEIGHT:,.0f} kg when empty. {clock.note}"
    )
    if instance.objective == "distance":
        yield "The cost is the distance, where VROOM's is the travel time (--objective)."
    elif any(vehicle.cost_per_hour for vehicle in instance.vehicles):
        yield "per_hour is paid for the whole route, where VROOM pays it for travel time only."
    if any(stop.latest is not None for stop in instance.customers):
        yield "Windows are hard, as in VROOM. Allow lateness (--max-late) to see what it saves."
    if instance.distances is None and not options.on_roads:
        factor = options.detour_factor or instance.detour_factor
        yield (
            f"With no matrices and no roads (--roads, --osrm), legs are straight lines times "
            f"{factor:g} (--detour-factor), at {instance.speed:g} km/h (--speed)."
        )


def _not_applied(findings: VroomFindings, profiles: set[str]) -> Iterator[str]:
    named = [
        f"'{key[:40]}'" + (f" ({_ADVICE[key]})" if key in _ADVICE else "")
        for key in findings.unused_keys()
    ]
    named += [
        f"the profile '{name[:40]}' (on roads, a vehicle's weight and size decide its ways)"
        for name in sorted(profiles - {DEFAULT_PROFILE})
        if not _is_bicycle(name)
    ]
    if named:
        more = ", and others" if len(named) > _MOST_NAMED else ""
        yield f"These are not applied: {', '.join(named[:_MOST_NAMED])}{more}."
