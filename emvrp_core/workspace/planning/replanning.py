"""A planner's day under way: entering events, replanning, and putting the result on the road."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import replace

from emvrp_core.analysis.moves import vehicle_of
from emvrp_core.analysis.replan.events import MARKS, Events
from emvrp_core.analysis.replan.record import as_dispatched
from emvrp_core.analysis.replan.replanning import NOW, replan
from emvrp_core.analysis.replan.situation import Situation, situation_at
from emvrp_core.model.errors import InputError
from emvrp_core.model.front import Unserved
from emvrp_core.model.plan import Route
from emvrp_core.solvers.settings import Locks, Settings
from emvrp_core.workspace.choice import Chosen
from emvrp_core.workspace.planning.driven import (
    Driven,
    driven_in,
    events_entry,
    is_driven,
    mark_driven,
    save_driven,
)
from emvrp_core.workspace.planning.saved_routes import saved_locks
from emvrp_core.workspace.planning.wishes import saved_fairness, steadiness_level
from emvrp_core.workspace.scenario import Scenario

# In a front's settings: the plan and the events that it answers.
_ANSWERS = "answers"
_DECLINED = "replan.declined"


def situation_of(scenario: Scenario, events: Events | None = None) -> Situation:
    """Today's plan under the events entered so far, or under these."""
    driven = _driven(scenario)
    events = _with_reasons(_still_known(scenario, events or driven.events), driven.left_out)
    return situation_at(scenario.instance, driven.plan, events)


def enter(scenario: Scenario, events: Events) -> None:
    """InputError if they cannot be; those entered before then stay."""
    driven = _driven(scenario)
    if driven.settled and events.now < driven.settled.now:
        raise InputError(
            "That is before the last replan, and the past does not change. Enter a later time, "
            "or go back to the plan before."
        )
    events = replace(events, now=situation_of(scenario, events).events.now)
    save_driven(scenario, replace(driven, events=events))


def replan_now(scenario: Scenario) -> None:
    """The result becomes the scenario's front, and is a proposal until the planner accepts it."""
    replan_from(scenario, situation_of(scenario), Locks(saved_locks(scenario).stops))


def replan_from(scenario: Scenario, situation: Situation, locks: Locks) -> None:
    instance, answers = scenario.instance, _digest(_driven(scenario))
    settings = Settings(
        time_limit=scenario.get("time_limit"), locks=locks, fairness=saved_fairness(scenario)
    )
    front = replan(situation, scenario.solve_aside, settings, steadiness_level(scenario))
    if scenario.instance is not instance:
        raise InputError("The data was edited during the replan. Replan again.")
    scenario.show(replace(front, settings={**front.settings, _ANSWERS: answers}))


def proposal(scenario: Scenario) -> Chosen | None:
    """The chosen plan, while it answers today's plan and events as they stand."""
    driven, front = driven_in(scenario), scenario.front
    if not (driven and front) or front.settings.get(_ANSWERS) != _digest(driven):
        return None
    return None if scenario.get(_DECLINED) == scenario.results[0].id else scenario.chosen


def decline(scenario: Scenario) -> None:
    scenario.put(_DECLINED, scenario.results[0].id)
    scenario.adjust(_driven(scenario).routes)


def drive_chosen(scenario: Scenario) -> None:
    """The chosen plan becomes today's. If it goes on from the day so far, the events stay."""
    if (chosen := scenario.chosen) is None:
        raise InputError("There is no plan to drive. Find plans first.")
    events = _events_behind_chosen(scenario)
    mark_driven(scenario, chosen.plan.routes, _left_out(scenario, chosen), events)
    scenario.choose_plan(chosen.plan)


def drive_without_replan(scenario: Scenario, changed: Sequence[Route] = ()) -> None:
    """Today's plan takes in the events, and these routes; every other stop stays where it is."""
    situation = situation_of(scenario)
    by_vehicle = {route.vehicle: route for route in (*situation.routes, *changed)}
    routes = [by_vehicle[id] for id in scenario.instance.vehicle_index if id in by_vehicle]
    reasons = {**situation.events.left_out, **situation.given_up}
    left_out = [Unserved(*each) for each in reasons.items() if each[0] not in vehicle_of(routes)]
    mark_driven(scenario, routes, left_out, situation.events)
    if scenario.front and NOW not in scenario.front.settings:
        scenario.show(replan(situation_of(scenario), None))
    scenario.adjust(routes)


def under_way(scenario: Scenario) -> Situation | None:
    """Where the vehicles are in the chosen plan, if that goes on from a replanned day."""
    chosen, events = scenario.chosen, _events_behind_chosen(scenario)
    if chosen is None or events is None or not chosen.plan.routes:
        return None
    events = _with_reasons(_still_known(scenario, events).taken_in(), _left_out(scenario, chosen))
    instance = scenario.instance
    on_routes = vehicle_of(chosen.plan.routes)
    events = replace(events, done=tuple(stop for stop in events.done if stop in on_routes))
    return situation_at(instance, as_dispatched(instance, chosen.plan.routes), events)


def left_out_today(scenario: Scenario) -> list[Unserved]:
    """The stops that today's plan knows it does not serve; new orders are not among them."""
    known = scenario.instance.customer_index
    return [stop for stop in _driven(scenario).left_out if stop.id in known]


def _events_behind_chosen(scenario: Scenario) -> Events | None:
    """None for a plan that was made for the whole day, as if nothing had happened yet."""
    driven, front, chosen = driven_in(scenario), scenario.front, scenario.chosen
    if driven is None or chosen is None:
        return None
    if proposal(scenario):
        return driven.events
    if front and NOW not in front.settings and not chosen.adjusted:
        return driven.settled if is_driven(scenario, chosen.plan.routes) else None
    return driven.settled if _has_the_same_past(driven, chosen.plan.routes, scenario) else None


def _has_the_same_past(driven: Driven, routes: Sequence[Route], scenario: Scenario) -> bool:
    now, known = driven.settled.now if driven.settled else 0.0, scenario.instance.customer_index
    reached = {s for s, at in driven.plan.arrivals.items() if at <= now and s in known}
    by_vehicle = {route.vehicle: route.stops for route in routes}
    pasts = ((r.vehicle, tuple(s for s in r.stops if s in reached)) for r in driven.routes)
    return all(by_vehicle.get(id, ())[: len(past)] == past for id, past in pasts)


def _left_out(scenario: Scenario, chosen: Chosen) -> list[Unserved]:
    driven, served = driven_in(scenario), vehicle_of(chosen.plan.routes)
    earlier = left_out_today(scenario) if driven and chosen.adjusted else ()
    return [*{s.id: s for s in (*chosen.unserved, *earlier) if s.id not in served}.values()]


def _still_known(scenario: Scenario, events: Events) -> Events:
    """Stops and vehicles may have been deleted from the data since."""
    stops, vehicles = scenario.instance.customer_index, scenario.instance.vehicle_index
    marked = {stop for mark in MARKS for stop in getattr(events, mark)}
    return replace(
        events.marking(marked - stops.keys(), None),
        behind={id: minutes for id, minutes in events.behind.items() if id in vehicles},
        out=tuple(id for id in events.out if id in vehicles),
    )


def _with_reasons(events: Events, left_out: Sequence[Unserved]) -> Events:
    return replace(events, left_out={stop.id: stop.reason for stop in left_out})


def _driven(scenario: Scenario) -> Driven:
    if (driven := driven_in(scenario)) is None:
        raise InputError("No plan is marked as today's here. Mark one first.")
    return driven


def _digest(driven: Driven) -> str:
    text = json.dumps([driven.marked, events_entry(driven.events)], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:12]
