"""From the calls in a routes file to the outlines of routes."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from emvrp_core.formats.export.tables import may_leave_later
from emvrp_core.formats.routes.findings import RouteFindings
from emvrp_core.formats.routes.outline import SOME_RELOAD, ListedBreak, ListedStep, Outline
from emvrp_core.formats.routes.table import RouteRow
from emvrp_core.formats.sheets.findings import listed
from emvrp_core.model.instance import Instance, Vehicle, label
from emvrp_core.model.plan import Reload, WaitUntil

_AT_DEPOTS = ("start", "depot", "reload", "end")


def outlines_of(
    instance: Instance, calls: list[RouteRow], findings: RouteFindings
) -> list[Outline]:
    by_vehicle = defaultdict(list)
    for call in calls:
        by_vehicle[call.vehicle].append(call)
    mentions = Counter(call.stop for call in calls)
    ordered = (_in_order(_numbered_through(own), findings) for own in by_vehicle.values())
    return [_outline(instance, _with_kinds(own, mentions), findings) for own in ordered]


def _numbered_through(calls: list[RouteRow]) -> list[RouteRow]:
    """Some lists count from 1 again on each trip."""
    places = [(c.trip, c.sequence) for c in calls if c.trip is not None and c.sequence is not None]
    restarts = len({sequence for _, sequence in places}) < len(set(places)) == len(calls)
    if not restarts or any(call.exact for call in calls):
        return calls
    rank = {place: number for number, place in enumerate(sorted(places))}
    return [call._replace(sequence=rank[p]) for call, p in zip(calls, places, strict=True)]


def _in_order(calls: list[RouteRow], findings: RouteFindings) -> list[RouteRow]:
    """People reorder stops by renumbering them, or by moving rows and leaving the numbers stale."""
    visits = [call for call in calls if call.kind not in ("start", "end")]
    numbers = [call.sequence for call in visits if call.sequence is not None]
    if numbers == sorted(numbers):
        return calls
    complete, distinct = len(numbers) == len(visits), len(set(numbers)) == len(numbers)
    together = calls[-1].row - calls[0].row < len(calls)
    who = f"the rows of vehicle {calls[0].vehicle} are not in the order of their sequence numbers"
    if complete and (distinct or not together):
        findings.notes.append(f"{who}; the numbers decide. Empty that column to go by the rows.")
        return sorted(calls, key=lambda call: call.sequence or 0)
    findings.notes.append(f"{who}, which repeat or have blanks; the order of the rows decides.")
    return calls


def _with_kinds(calls: list[RouteRow], mentions: Counter[str | None]) -> list[RouteRow]:
    """Where the file does not say, a depot is a start if it comes first, and an end if last."""
    settled = []
    for at, call in enumerate(calls):
        edge = "start" if at == 0 else "end" if at == len(calls) - 1 else "depot"
        # A depot and a stop may share an id. That stop is visited once, so a repeat is the depot.
        is_depot = call.depot and (not call.stop or (edge != "depot" and mentions[call.stop] > 1))
        if call.kind in ("", "depot"):
            mentions[call.stop] -= bool(is_depot)
            call = call._replace(kind=edge if is_depot or call.kind else "stop")
        settled.append(call)
    return settled


def _outline(instance: Instance, calls: list[RouteRow], findings: RouteFindings) -> Outline:
    id = calls[0].vehicle
    stops: list[ListedStep] = [call.stop or call.written for call in calls if call.kind == "stop"]
    if id not in instance.vehicle_index or not stops:
        return Outline(id, stops)
    vehicle = instance.vehicle(id)
    if vehicle.reload_depots:
        calls = list(_with_reloads(vehicle, calls))
    _check_depots(vehicle, calls, findings)
    starts, ends = ([call for call in calls if call.kind == kind] for kind in ("start", "end"))
    # Every file has times, but they bind only where the rules or a replanning made them a choice.
    chosen = starts and (starts[0].exact or may_leave_later(instance, vehicle))
    return Outline(
        id,
        [step for call in calls for step in _steps(call)],
        ends[-1].depot or ends[-1].written if ends else None,
        starts[0].time if chosen else None,
        exact=bool(starts) and starts[0].exact,
    )


def _with_reloads(vehicle: Vehicle, calls: list[RouteRow]) -> Iterator[RouteRow]:
    """Trips may be told by a depot between stops, by an end and a new start, or by numbers."""
    stops = [at for at, call in enumerate(calls) if call.kind == "stop"]
    new_trips = {
        later
        for earlier, later in pairwise(stops)
        if None not in (trips := {calls[earlier].trip, calls[later].trip}) and len(trips) > 1
    }
    # Where depots have rows, a stop that was moved here may still carry its old trip's number.
    lists_depots = any(call.kind in _AT_DEPOTS for call in calls)
    for at, call in enumerate(calls):
        between = stops[0] < at < stops[-1]
        is_tip = call.kind == "end" and vehicle.end_depot not in (None, call.depot)
        if at in new_trips and not lists_depots:
            yield call._replace(kind="reload", written="", depot=None, wait_until=None)
        if call.kind == "start" and between and calls[at - 1].kind == "end":
            continue
        reloads = call.kind == "depot" or (call.kind in _AT_DEPOTS and between)
        tips = is_tip and vehicle.end_empty and call.depot in vehicle.reload_depots
        yield call._replace(kind="reload") if reloads or tips else call


def _steps(call: RouteRow) -> Iterator[ListedStep]:
    if call.kind == "stop":
        yield call.stop or call.written
    elif call.kind == "reload":
        yield Reload(call.depot or call.written) if call.written else SOME_RELOAD
    elif call.kind == "break":
        yield ListedBreak(call.length, call.time)
    if call.wait_until is not None:
        yield WaitUntil(call.wait_until)


def _check_depots(vehicle: Vehicle, calls: list[RouteRow], findings: RouteFindings) -> None:
    starts, between, ends = (
        [call.depot or call.written for call in calls if call.kind == kind]
        for kind in ("start", "depot", "end")
    )
    if starts and starts[0] != vehicle.depot:
        findings.violations.append(
            f"Vehicle {label(vehicle)} starts at '{starts[0]}', but its depot is "
            f"{vehicle.depot}; it is scored from there."
        )
    trips = {call.trip for call in calls if call.kind == "stop"} - {None}
    if between or len(starts) > 1 or len(ends) > 1:
        findings.violations.append(
            f"Vehicle {label(vehicle)} makes more than one trip from a depot; it can drive "
            "one, and its stops are scored as one route."
        )
    elif outside := _outside_the_trip(calls):
        findings.notes.append(
            f"vehicle {label(vehicle)} has stops before its start or after its end "
            f"({listed(outside)}); they are read as part of its one trip."
        )
    elif len(trips) > 1 and not any(call.kind == "reload" for call in calls):
        findings.notes.append(
            f"vehicle {label(vehicle)} has several trip numbers but no reload, so its stops are "
            "read as one trip."
        )


def _outside_the_trip(calls: list[RouteRow]) -> list[str]:
    """By the sequence numbers if every call has one, or else by the rows."""
    if all(call.sequence is not None for call in calls):
        calls = sorted(calls, key=lambda call: call.sequence or 0)
    kinds = [call.kind for call in calls]
    first = kinds.index("start") if "start" in kinds else 0
    last = kinds.index("end") if "end" in kinds else len(calls)
    return [call.written for call in (*calls[:first], *calls[last:]) if call.kind == "stop"]
