"""A planner's own changes to the chosen plan: moves, locks, re-optimising, and undoing them."""

from dataclasses import dataclass, replace
from typing import Any

from emvrp_core.analysis.compare import as_punctual_as, plans_beating
from emvrp_core.analysis.locking import after_move, known_locks, locked_route_problems
from emvrp_core.analysis.moves import vehicle_of
from emvrp_core.analysis.steadiness import steadiness
from emvrp_core.analysis.variants import resolve_settings, starting_with
from emvrp_core.model.errors import InputError, refuse
from emvrp_core.model.evaluator import score_plans
from emvrp_core.model.instance import label
from emvrp_core.model.plan import Plan, Route
from emvrp_core.model.rules import known_part
from emvrp_core.solvers.settings import Locks
from emvrp_core.workspace.kept import Kept
from emvrp_core.workspace.planning import replanning
from emvrp_core.workspace.planning import saved_routes as saved
from emvrp_core.workspace.planning.wishes import run_conditions, steadiness_level
from emvrp_core.workspace.scenario import Scenario

STEPS_KEPT = 50
_AWAITED = Kept[str]("adjust.run", lambda fields: str(fields["run"]), lambda run: {"run": run})
# The vehicles that the stops had when the plans now shown were re-optimised, and in which run.
_REOPTIMISED = Kept[tuple[str, dict[str, str]]](
    "adjust.reoptimised",
    lambda fields: (str(fields["run"]), dict(fields["vehicles"])),
    lambda kept: {"run": kept[0], "vehicles": kept[1]},
)


@dataclass(frozen=True)
class Step:
    """The state after `action`. A step that is not `by_hand` starts from another plan.

    `replaced` is the id of the round of plans that the step's own run took the place of.
    """

    action: str
    routes: tuple[Route, ...]
    locks: Locks
    by_hand: bool = True
    replaced: str = ""


def steps(scenario: Scenario) -> list[Step]:
    """Oldest first; the last is the present, so what happened on other pages can be undone too."""
    if (chosen := scenario.chosen) is None:
        raise InputError("There is no plan to adjust. Find plans first.")
    earlier = _STEPS.get(scenario) or []
    routes, locks = chosen.plan.routes, saved.saved_locks(scenario)
    if not earlier or earlier[-1].routes != routes:
        return [*earlier, Step("Chose another plan", routes, locks, by_hand=False)]
    if earlier[-1].locks != locks:
        return [*earlier, Step("Changed the locks", routes, locks)]
    return earlier


def starting_plan(scenario: Scenario) -> Plan:
    """The plan as it was before the latest series of changes by hand."""
    return _start_of(scenario, steps(scenario))


def move(scenario: Scenario, stop: str, routes: tuple[Route, ...]) -> None:
    """Take `routes`, in which `stop` has moved, as the chosen plan."""
    instance, history = scenario.instance, steps(scenario)
    vehicle = instance.vehicle(vehicle_of(routes)[stop])
    action = f"Moved {label(instance.customer(stop))} to {label(vehicle)}"
    _go_on(
        scenario,
        history,
        Step(action, routes, after_move(instance, history[-1].locks, stop, routes)),
    )


def set_locks(scenario: Scenario, locks: Locks, action: str) -> None:
    history = steps(scenario)
    _go_on(scenario, history, Step(action, history[-1].routes, locks))


def take_over(scenario: Scenario, plan: Plan, action: str) -> None:
    """Go on from a plan of the planner's own."""
    history = steps(scenario) if scenario.chosen else []
    _go_on(scenario, history, Step(action, plan.routes, saved.saved_locks(scenario), by_hand=False))


def undo(scenario: Scenario) -> None:
    *history, undone = steps(scenario)
    if history:
        if earlier := next((r for r in scenario.results if r.id == undone.replaced), None):
            scenario.bring_back(earlier)
        _restore(scenario, history)


def forget_steps(scenario: Scenario) -> None:
    _STEPS.put(scenario, None)
    _AWAITED.put(scenario, None)


def reoptimise(scenario: Scenario) -> None:
    """Search from the plan as it stands, keeping what is locked."""
    instance, history = scenario.instance, steps(scenario)
    now = history[-1]
    if broken := locked_route_problems(instance, now.locks.routes):
        refuse(("A locked route breaks a rule. Mend it, or unlock it.", *broken))
    plan = _scored(scenario, now.routes)
    if situation := replanning.under_way(scenario):
        replanning.replan_from(scenario, situation, now.locks)
    else:
        settings = resolve_settings(instance, starting_with(plan, scenario.front))
        conditions = run_conditions(scenario)
        conditions["steadiness"] = steadiness(instance, plan, steadiness_level(scenario))
        if not scenario.start(replace(settings, **conditions)):
            return
    _STEPS.put(scenario, history)
    _AWAITED.put(scenario, scenario.runs[0].id)
    _REOPTIMISED.put(scenario, (scenario.runs[0].id, vehicle_of(now.routes)))


def vehicles_before_reoptimising(scenario: Scenario) -> dict[str, str] | None:
    """By stop, if the plans now shown come from re-optimising."""
    kept, shown = _REOPTIMISED.get(scenario), scenario.results[:1]
    return kept[1] if kept and shown and [run.id for run in shown[0].runs] == [kept[0]] else None


def finish_reoptimising(scenario: Scenario) -> None:
    """Once the run has ended, choose its counterpart of the plan that was being adjusted."""
    awaited = _AWAITED.get(scenario)
    if awaited is None or scenario.running:
        return
    _AWAITED.put(scenario, None)
    shown, history = next(iter(scenario.results), None), _STEPS.get(scenario)
    if not (shown and shown.front and history) or shown.choice:
        return
    if [run.id for run in shown.runs] != [awaited]:
        return
    front = shown.front
    if better := plans_beating(front, _scored(scenario, history[-1].routes)):
        front = replace(front, plans=tuple(front.plans[index] for index in better))
    plan = front.plans[as_punctual_as(front, _start_of(scenario, history).lateness)]
    replaced = "".join(earlier.id for earlier in scenario.results[1:2])
    step = Step("Re-optimised the rest", plan.routes, history[-1].locks, replaced=replaced)
    _go_on(scenario, history, step)


def _go_on(scenario: Scenario, history: list[Step], step: Step) -> None:
    history = [*history, step]
    while len(history) > STEPS_KEPT:
        # The plan that a series started from stays, since costs are shown against it.
        del history[1 if history[1].by_hand else 0]
    _restore(scenario, history)


def _restore(scenario: Scenario, history: list[Step]) -> None:
    plan = _scored(scenario, history[-1].routes)
    locks = known_locks(scenario.instance, history[-1].locks)
    scenario.choose_plan(plan)
    saved.save_locks(scenario, locks)
    _STEPS.put(scenario, [*history[:-1], replace(history[-1], routes=plan.routes, locks=locks)])


def _start_of(scenario: Scenario, history: list[Step]) -> Plan:
    start = next((step for step in reversed(history) if not step.by_hand), history[0])
    return _scored(scenario, start.routes)


def _scored(scenario: Scenario, routes: tuple[Route, ...]) -> Plan:
    """The data may have been edited since the routes were saved."""
    return score_plans(scenario.instance, [known_part(scenario.instance, routes)[0]])[0]


def _steps_entry(history: list[Step]) -> dict[str, Any]:
    numbers: dict[Route, int] = {}  # steps share most of their routes, so each is saved once
    entries = [
        {
            "action": step.action,
            "by_hand": step.by_hand,
            "replaced": step.replaced,
            "routes": [numbers.setdefault(route, len(numbers)) for route in step.routes],
            "locks": saved.locks_entry(step.locks),
        }
        for step in history
    ]
    return {"steps": entries, "routes": saved.route_entries(numbers)}


def _steps_from(fields: Any) -> list[Step]:
    routes = saved.routes_from(fields["routes"])
    return [
        Step(
            str(entry["action"]),
            tuple(routes[number] for number in entry["routes"]),
            saved.locks_from(entry["locks"]),
            bool(entry["by_hand"]),
            str(entry["replaced"]),
        )
        for entry in fields["steps"]
    ]


_STEPS = Kept("adjust.steps", _steps_from, _steps_entry, saved.WITH_STEPS)
