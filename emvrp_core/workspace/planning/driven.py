"""Today's plan: the one plan of a workspace that is being driven, whatever else is tried."""

import math
import time
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from emvrp_core.analysis.replan.events import MARKS, Events
from emvrp_core.analysis.replan.record import Dispatched, as_dispatched
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.front import Unserved
from emvrp_core.model.plan import Plan, Route
from emvrp_core.model.rules import known_part
from emvrp_core.workspace.kept import Kept
from emvrp_core.workspace.planning.saved_routes import route_entries, routes_from
from emvrp_core.workspace.scenario import Scenario
from emvrp_core.workspace.work import Workspace


@dataclass(frozen=True)
class Driven:
    """`events` are all that the planner has entered, and `settled` those that the plan reflects.

    `settled` is None until the day has been replanned. `previous` is the plan that this one took
    the place of, which some drivers still hold; `marked` is when it did, in Unix time.
    """

    scenario_id: str
    plan: Dispatched
    left_out: tuple[Unserved, ...] = ()
    events: Events = field(default_factory=lambda: Events(0.0))
    settled: Events | None = None
    marked: float = field(default_factory=time.time)
    previous: "Driven | None" = None

    @property
    def routes(self) -> tuple[Route, ...]:
        return self.plan.routes


def saved_driven(work: Workspace) -> Driven | None:
    driven = _DRIVEN.get(work)
    return driven if driven and work.scenario(driven.scenario_id) else None


def driven_in(scenario: Scenario) -> Driven | None:
    driven = _DRIVEN.get(scenario.owner)
    return driven if driven and driven.scenario_id == scenario.id else None


def save_driven(scenario: Scenario, driven: Driven | None) -> None:
    _DRIVEN.put(scenario.owner, driven)


def is_driven(scenario: Scenario, routes: Sequence[Route]) -> bool:
    driven = driven_in(scenario)
    return bool(driven) and set(routes) == set(driven_routes(scenario))


def driven_routes(scenario: Scenario) -> list[Route]:
    """As much of them as the scenario's data still knows."""
    driven = driven_in(scenario)
    return known_part(scenario.instance, driven.routes)[0] if driven else []


def mark_driven(
    scenario: Scenario,
    routes: Sequence[Route],
    left_out: Sequence[Unserved] = (),
    replanned: Events | None = None,
    arrivals: Mapping[str, float] | None = None,
) -> None:
    """With `replanned`, the routes reflect those events, and the day goes on from there."""
    previous = _DRIVEN.get(scenario.owner)
    first = min((s.departure for s in evaluate(scenario.instance, routes).schedules), default=0.0)
    events = replanned.taken_in() if replanned else Events(float(math.floor(first)))
    driven = Driven(
        scenario.id,
        Dispatched(tuple(routes), arrivals)
        if arrivals
        else as_dispatched(scenario.instance, routes),
        tuple(left_out),
        events,
        None if replanned is None else events,
        previous=previous and replace(previous, previous=None),
    )
    save_driven(scenario, driven)


def take_back(scenario: Scenario) -> None:
    """The plan that was driven before is today's plan again, with the events entered then."""
    if driven := driven_in(scenario):
        save_driven(scenario, driven.previous)


def show_driven_again(scenario: Scenario) -> None:
    """An edit outdates every plan that was found, but not the one that is on the road."""
    if scenario.chosen is None and not scenario.running and (routes := driven_routes(scenario)):
        scenario.adjust(routes)


def edition_title(scenario: Scenario, plan: Plan) -> str:
    """What sets this plan's downloads apart from those of the others."""
    variant = f"Variant: {scenario.name}" if scenario.parent else ""
    if is_driven(scenario, plan.routes):
        return "Today's plan" + (f", {scenario.name}" if variant else "")
    return variant or (
        f"Draft of {scenario.name}" if _DRIVEN.get(scenario.owner) else scenario.name
    )


def _driven_entry(driven: Driven) -> dict[str, Any]:
    return {
        "scenario": driven.scenario_id,
        "routes": route_entries(driven.routes),
        "arrivals": dict(driven.plan.arrivals),
        "left_out": {stop.id: stop.reason for stop in driven.left_out},
        "events": events_entry(driven.events),
        "settled": driven.settled and events_entry(driven.settled),
        "marked": driven.marked,
        "previous": driven.previous and _driven_entry(driven.previous),
    }


def _driven_from(entry: Any) -> Driven:
    return Driven(
        str(entry["scenario"]),
        Dispatched(routes_from(entry["routes"]), _numbers(entry["arrivals"])),
        tuple(Unserved(id, str(reason)) for id, reason in entry["left_out"].items()),
        events_from(entry["events"]),
        events_from(entry["settled"]) if entry["settled"] else None,
        float(entry["marked"]),
        _driven_from({**entry["previous"], "previous": None}) if entry["previous"] else None,
    )


def events_entry(events: Events) -> dict[str, Any]:
    return {name: value for name, value in asdict(events).items() if name != "left_out"}


def events_from(entry: Any) -> Events:
    ids: dict[str, Any] = {name: tuple(map(str, entry[name])) for name in ("out", *MARKS)}
    return Events(
        float(entry["now"]), _numbers(entry["behind"]), resend=bool(entry["resend"]), **ids
    )


def _numbers(entry: Mapping[str, Any]) -> dict[str, float]:
    return {id: float(number) for id, number in entry.items()}


_DRIVEN = Kept("driven", _driven_from, _driven_entry)
