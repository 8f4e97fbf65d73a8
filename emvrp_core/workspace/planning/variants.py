"""What-if scenarios: making and solving one, and how far it can be compared with its parent."""

from collections.abc import Iterator
from dataclasses import replace

from emvrp_core.analysis.compare import as_punctual_as
from emvrp_core.analysis.locking import workable_locks
from emvrp_core.analysis.replan.replanning import NOW
from emvrp_core.analysis.steadiness import steadiness
from emvrp_core.analysis.variants import Variant, only_orders_differ, resolve_settings
from emvrp_core.model.evaluator import score_plans
from emvrp_core.model.plan import Plan, Route
from emvrp_core.model.rules import known_part
from emvrp_core.workspace.kept import Kept
from emvrp_core.workspace.planning.adjusting import forget_steps
from emvrp_core.workspace.planning.driven import is_driven
from emvrp_core.workspace.planning.saved_routes import (
    route_entries,
    routes_from,
    save_locks,
    saved_locks,
)
from emvrp_core.workspace.planning.today import remove_today, saved_today
from emvrp_core.workspace.planning.wishes import (
    STARTED_FROM,
    run_conditions,
    saved_fairness,
    steadiness_level,
)
from emvrp_core.workspace.planning_fingerprint import planning_fingerprint
from emvrp_core.workspace.scenario import Scenario
from emvrp_core.workspace.work import Workspace

# The data that a scenario descends from, and last its own, as they were at the time.
_LINEAGE = Kept[list[str]](
    "variant.lineage", lambda f: list(f["fingerprints"]), lambda each: {"fingerprints": each}
)
_SOLVED_ALIKE = Kept[tuple[str, tuple[Route, ...]]](
    "variant.solved_alike",
    lambda f: (str(f["from"]), routes_from(f["routes"])),
    lambda kept: {"from": kept[0], "routes": route_entries(kept[1])},
)
_STRONG_METHODS = ("auto", "search")


def try_variant(work: Workspace, parent: Scenario, variant: Variant, name: str) -> Scenario:
    """Add the variant and start solving it, once its parent has been solved at least as well."""
    _solve_as_well_as_a_variant(parent)
    locks = saved_locks(parent)
    kept, notes = workable_locks(variant.instance, locks), variant.notes
    if kept != locks:
        notes += ("Some locks no longer fit, and were changed or lifted in this variant.",)
    before = parent.instance
    lineage = [
        *(_LINEAGE.get(parent) or ()),
        *map(planning_fingerprint, (before, variant.instance)),
    ]
    scenario = work.add_variant(parent, name, variant.instance, variant.summary, notes)
    _LINEAGE.put(scenario, lineage)
    small = only_orders_differ(before, variant.instance)
    STARTED_FROM.put(scenario, (chosen.plan, small) if (chosen := parent.chosen) else None)
    save_locks(scenario, kept)
    forget_steps(scenario)
    today = saved_today(scenario)
    if today and any(r.vehicle not in variant.instance.vehicle_index for r in today.routes):
        remove_today(scenario)  # without one of their vehicles they would look cheap
    solve(scenario, parent)
    return scenario


def solve(scenario: Scenario, parent: Scenario | None = None) -> None:
    chosen = (parent or scenario).chosen
    settings = resolve_settings(
        scenario.instance, scenario.warm_start, chosen.plan if chosen else None
    )
    scenario.start(replace(settings, **run_conditions(scenario)))


def search_longer(scenario: Scenario) -> None:
    """Go on from the plans found, for as long as a fresh run would take."""
    start = scenario.warm_start
    usual = replace(resolve_settings(scenario.instance, None), **run_conditions(scenario))
    scenario.start(replace(usual, start=start, seed=((start and start.seed) or 0) + 1))


def outdated(work: Workspace, scenario: Scenario) -> str:
    """Why a variant's figures no longer show what its change costs; empty if they do."""
    parent, lineage = work.parent_of(scenario), _LINEAGE.get(scenario)
    if parent and lineage and not _is_among(parent, lineage[:-1]):
        return f"{parent.name} was edited after this variant was made; it lacks those edits."
    if parent and lineage and not _is_among(scenario, lineage[-1:]):
        return "Its data was edited afterwards, beyond the change that is listed."
    return ""


def caveats(work: Workspace, scenario: Scenario) -> Iterator[str]:
    """Whatever else than the listed change sets a variant's figures apart from its parent's."""
    if (parent := work.parent_of(scenario)) is None:
        return
    if reason := outdated(work, scenario):
        yield reason
    if parent.front and NOW in parent.front.settings:
        yield (
            f"{parent.name} is a day under way, and the variant is planned from the morning. To "
            "try an event on the day as it stands, use the Today page."
        )
    elif parent.front and not _searched_for(parent, 0.0):
        yield (
            f"{parent.name} was solved with a weaker method, so a saving may come from the search "
            "and not from the change. Search longer there to compare like with like."
        )
    if workable_locks(scenario.instance, saved_locks(parent)) != saved_locks(scenario):
        yield f"Its locks differ from those of {parent.name}."
    if saved_fairness(parent) != saved_fairness(scenario):
        yield f"It asks for other fair loads than {parent.name} does."


def _is_among(scenario: Scenario, fingerprints: list[str]) -> bool:
    return planning_fingerprint(scenario.instance) in fingerprints


def _solve_as_well_as_a_variant(parent: Scenario) -> None:
    """Or else the better method, or the longer search, would pass for an effect of the change."""
    if parent.running or (parent.front and NOW in parent.front.settings):
        return
    if parent.front is None or not _searched_for(parent, _variant_seconds(parent)):
        chosen = parent.chosen
        solve(parent)
        parent.wait()
        if chosen and (chosen.adjusted or is_driven(parent, chosen.plan.routes)):
            parent.choose_plan(chosen.plan)
    chosen, front = parent.chosen, parent.front
    if chosen and front and chosen.plan not in front.plans and not solved_alike(parent):
        # A variant starts from this plan, and would be credited with all that is poor in it.
        instance, conditions = parent.instance, run_conditions(parent)
        conditions["steadiness"] = steadiness(instance, chosen.plan, steadiness_level(parent))
        settings = replace(resolve_settings(instance, front, chosen.plan), **conditions)
        found = parent.solve_aside(instance, settings)
        routes = found.plans[as_punctual_as(found, chosen.plan.lateness)].routes
        _SOLVED_ALIKE.put(parent, (_starting_point(parent), routes))


def solved_alike(scenario: Scenario) -> Plan | None:
    """What a variant's search makes of the chosen plan with no change, if that is a poor one."""
    kept = _SOLVED_ALIKE.get(scenario)
    if kept is None or kept[0] != _starting_point(scenario):
        return None
    return score_plans(scenario.instance, [known_part(scenario.instance, kept[1])[0]])[0]


def _starting_point(scenario: Scenario) -> str:
    chosen = scenario.chosen
    costs = chosen and (chosen.plan.cost, chosen.plan.lateness)
    return f"{planning_fingerprint(scenario.instance)} {steadiness_level(scenario)} {costs}"


def _variant_seconds(parent: Scenario) -> float:
    return 0.9 * (resolve_settings(parent.instance, parent.front).time_limit or 0.0)


def _searched_for(scenario: Scenario, seconds: float) -> bool:
    return any(
        front.proven or (front.method in _STRONG_METHODS and front.seconds >= seconds)
        for front in scenario.fronts
    )
