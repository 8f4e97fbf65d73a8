"""The free solves that the plans now shown are held against."""

from collections.abc import Mapping
from dataclasses import replace

from emvrp_core.analysis.replan.replanning import NOW, replan
from emvrp_core.analysis.variants import resolve_settings
from emvrp_core.analysis.yardstick import Yardstick
from emvrp_core.model.errors import InputError
from emvrp_core.model.front import Front
from emvrp_core.solvers.settings import Settings
from emvrp_core.workspace.planning.free_solve import free_solve
from emvrp_core.workspace.planning.replanning import under_way
from emvrp_core.workspace.planning.wishes import run_conditions, steadiness_level
from emvrp_core.workspace.scenario import Scenario

_LONGEST_FREE_SOLVE = 30.0


def was_steady(scenario: Scenario) -> bool:
    return _found_with(scenario, "steadiness")


def was_fair(scenario: Scenario) -> bool:
    return _found_with(scenario, "fairness")


def without_steadiness(scenario: Scenario, usual: Mapping[str, str]) -> Yardstick | None:
    return free_solve(scenario, "steadiness", lambda: _solved(scenario, "steadiness"), usual)


def without_fairness(scenario: Scenario) -> Yardstick | None:
    return free_solve(scenario, "fairness", lambda: _solved(scenario, "fairness"), {})


def _found_with(scenario: Scenario, wish: str) -> bool:
    return any(
        wish in run.constraints or bool(run.front and run.front.settings.get(wish))
        for run in scenario.shown_runs
    )


def _solved(scenario: Scenario, without: str) -> Front:
    """From the plans shown, and for as long as they took. On a day under way, the past stays."""
    if (front := scenario.front) is None:
        raise InputError("There are no plans to compare with.")
    conditions = run_conditions(scenario)
    conditions.pop(without, None)
    if NOW in front.settings and (situation := under_way(scenario)):
        level = "free" if without == "steadiness" else steadiness_level(scenario)
        settings = Settings(time_limit=scenario.get("time_limit"), start=front, **conditions)
        return replan(situation, scenario.solve_aside, settings, level)
    settings = resolve_settings(scenario.instance, front)
    seconds = min(max(front.seconds, settings.time_limit or 0.0), _LONGEST_FREE_SOLVE)
    return scenario.solve_aside(
        scenario.instance, replace(settings, time_limit=seconds, **conditions)
    )
