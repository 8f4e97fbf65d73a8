"""The routes that are driven today, kept with a scenario to hold its plans against."""

from dataclasses import dataclass, replace
from typing import Any

from emvrp_core.analysis.variants import starting_with
from emvrp_core.formats.routes.reading import read_routes
from emvrp_core.model.evaluator import evaluate, score_plans
from emvrp_core.model.plan import Plan, Route
from emvrp_core.model.rules import known_part
from emvrp_core.model.schedule import Evaluation
from emvrp_core.solvers.settings import Settings
from emvrp_core.workspace.kept import Kept
from emvrp_core.workspace.planning.saved_routes import WITH_STEPS, route_entries, routes_from
from emvrp_core.workspace.planning.wishes import run_conditions
from emvrp_core.workspace.scenario import Scenario


@dataclass(frozen=True)
class Today:
    """`faults` are the file's broken rules that its routes alone no longer show."""

    source: str
    routes: tuple[Route, ...]
    notes: tuple[str, ...]
    faults: tuple[str, ...]

    def evaluation(self, scenario: Scenario) -> Evaluation:
        result = evaluate(scenario.instance, self.routes)
        return replace(result, violations=self.faults + result.violations)


def upload_today(scenario: Scenario, data: bytes, source: str) -> None:
    """InputError if the file cannot be read; the routes uploaded earlier then stay."""
    file = read_routes(scenario.instance, data, source)
    plain = set(evaluate(scenario.instance, file.routes).violations)
    faults = tuple(fault for fault in file.evaluation.violations if fault not in plain)
    _TODAY.put(scenario, Today(source, file.routes, file.notes, faults))


def remove_today(scenario: Scenario) -> None:
    _TODAY.put(scenario, None)


def saved_today(scenario: Scenario) -> Today | None:
    return _TODAY.get(scenario)


def todays_plan(scenario: Scenario) -> Plan | None:
    """Scored on the scenario's present data; None if that knows none of the routes."""
    today = saved_today(scenario)
    routes = known_part(scenario.instance, today.routes)[0] if today else None
    return score_plans(scenario.instance, [routes])[0] if routes else None


def search_from_today(scenario: Scenario) -> None:
    if plan := todays_plan(scenario):
        start = starting_with(plan, scenario.front)
        scenario.start(Settings(start=start, **run_conditions(scenario)))


def _today_from(fields: Any) -> Today:
    notes, faults = (tuple(map(str, fields[name])) for name in ("notes", "faults"))
    return Today(str(fields["source"]), routes_from(fields["routes"]), notes, faults)


def _today_entry(today: Today) -> dict[str, Any]:
    return {**vars(today), "routes": route_entries(today.routes)}


_TODAY = Kept("today", _today_from, _today_entry, WITH_STEPS)
