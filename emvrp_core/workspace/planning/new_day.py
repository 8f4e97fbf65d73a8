"""The next day's work: what it keeps of the day before, and the run that starts it."""

from dataclasses import dataclass, replace
from typing import Any

from emvrp_core.analysis.new_day import routes_again
from emvrp_core.analysis.steadiness import steadiness
from emvrp_core.analysis.variants import starting_with
from emvrp_core.model.evaluator import score_plans
from emvrp_core.model.instance import Instance
from emvrp_core.model.plan import Plan, Route
from emvrp_core.model.timetable import timetabled
from emvrp_core.solvers.settings import Settings, Steadiness
from emvrp_core.travel.places import has_tables, with_places
from emvrp_core.travel.roads import Routed
from emvrp_core.travel.source import Progress
from emvrp_core.workspace.planning.driven import saved_driven
from emvrp_core.workspace.planning.wishes import USUAL, run_conditions
from emvrp_core.workspace.scenario import Scenario
from emvrp_core.workspace.work import Workspace

_OF_ONE_DAY = ("locks", "today", "adjust.", "variant.", "replan.", "free_solve", USUAL.key)


@dataclass(frozen=True)
class Yesterday:
    """The plan that was driven, or else chosen. `instance` has the orders added during that day."""

    instance: Instance
    routes: tuple[Route, ...] = ()
    left_out: frozenset[str] = frozenset()


def yesterday_of(work: Workspace, scenario: Scenario) -> Yesterday:
    driven = saved_driven(work)
    if driven and (own := work.scenario(driven.scenario_id)):
        served = {stop for route in driven.routes for stop in route.stops}
        left_out = {stop.id for stop in driven.left_out}
        left_out |= own.instance.customer_index.keys() - served
        left_out -= set(driven.events.cancelled)
        return Yesterday(own.instance, tuple(driven.routes), frozenset(left_out))
    if chosen := scenario.chosen:
        served = {stop for route in chosen.plan.routes for stop in route.stops}
        left_out = scenario.instance.customer_index.keys() - served
        return Yesterday(scenario.instance, chosen.plan.routes, frozenset(left_out))
    earlier = scenario.warm_start  # the data was edited after the last run
    return Yesterday(scenario.instance, earlier.plans[-1].routes if earlier else ())


def lasting_values(scenario: Scenario) -> dict[str, Any]:
    """The planner's ways of finding and choosing plans, without what names one day's stops."""
    return {key: value for key, value in scenario.values.items() if not key.startswith(_OF_ONE_DAY)}


def with_travel_of(before: Instance, today: Instance, progress: Progress | None = None) -> Routed:
    """Today's places on the earlier roads or tables. Only new places are measured."""
    if has_tables(today) or not has_tables(before):
        return Routed(today)
    routed = with_places(
        before,
        depots=today.depots,
        customers=today.customers,
        vehicles=today.vehicles,
        progress=progress,
    )
    kept = ("distances", "durations", "roads", "profiles", "vehicles")
    travel = {name: getattr(routed.instance, name) for name in kept}
    return Routed(replace(today, **travel), routed.notes)


def start_new_day(scenario: Scenario, yesterday: Yesterday, keep_usual: bool) -> None:
    plan = _plan_again(yesterday, scenario.instance)
    if keep_usual:
        # Also with no regular customer today, so that the wish is passed on to tomorrow.
        usual = steadiness(scenario.instance, plan) if plan else None
        USUAL.put(scenario, usual or Steadiness({}, 0.0))
    scenario.start(
        Settings(
            time_limit=scenario.get("time_limit"),
            seed=scenario.get("seed", 0),
            start=starting_with(plan, None) if plan else None,
            **run_conditions(scenario),
        )
    )


def _plan_again(yesterday: Yesterday, today: Instance) -> Plan | None:
    routes = routes_again(yesterday.instance, yesterday.routes, today)
    return score_plans(today, [timetabled(today, routes)])[0] if routes else None
