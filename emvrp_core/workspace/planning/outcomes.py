"""The plan that stands for each scenario in a what-if comparison."""

from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

from emvrp_core.analysis.choose import pick
from emvrp_core.analysis.compare import Figures, as_punctual_as, figures_of, plans_beating
from emvrp_core.analysis.locking import keeps
from emvrp_core.analysis.replan.replanning import NOW
from emvrp_core.analysis.variants import carried_over
from emvrp_core.model.front import Front
from emvrp_core.model.plan import Plan
from emvrp_core.workspace.choice import Preference
from emvrp_core.workspace.planning.saved_routes import saved_locks
from emvrp_core.workspace.planning.variants import outdated, solved_alike
from emvrp_core.workspace.planning.wishes import saved_fairness
from emvrp_core.workspace.scenario import Scenario
from emvrp_core.workspace.work import Workspace

LIKE_CHOSEN = "like-chosen"

_carried: WeakKeyDictionary[Scenario, tuple[object, Plan | None]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Outcome:
    """The plan that stands for a scenario, if it has any yet, and its figures.

    `outdated` says why they no longer compare. A `borrowed` plan is not the one chosen.
    """

    scenario: Scenario
    front: Front | None = None
    plan: Plan | None = None
    figures: Figures | None = None
    outdated: str = ""
    borrowed: bool = False


def outcomes(work: Workspace, rule: str) -> dict[str, Outcome]:
    """By scenario id. `rule` is one of `choose.RULES`, or LIKE_CHOSEN.

    With LIKE_CHOSEN, the base case stands with its chosen plan, and each variant with its cheapest
    plan that is no later than that. If a variant's plan also holds for its parent, and is better,
    then the search has earned that and not the change: it stands for the parent too.
    """
    chosen = work.scenarios[0].chosen
    found = {s.id: _outcome(work, s, rule, chosen.plan if chosen else None) for s in work.scenarios}
    for scenario in reversed(work.scenarios):
        variant, parent = found[scenario.id], found.get(scenario.parent or "")
        if parent and (better := _better_plan(parent, variant)):
            found[parent.scenario.id] = replace(parent, plan=better, borrowed=True)
    return {
        id: replace(each, figures=figures_of(each.scenario.instance, [each.plan])[0])
        if each.plan
        else each
        for id, each in found.items()
    }


def _outcome(work: Workspace, scenario: Scenario, rule: str, base: Plan | None) -> Outcome:
    live = next((run.front for run in scenario.runs if run.active and run.front), None)
    front, stale = scenario.front or live, outdated(work, scenario)
    if rule == LIKE_CHOSEN and base and scenario.parent is None:
        alike = solved_alike(scenario)
        return Outcome(scenario, front, alike or base, borrowed=alike not in (None, base))
    if front is None:
        return Outcome(scenario, outdated=stale)
    if rule == LIKE_CHOSEN and base:
        return Outcome(
            scenario, front, front.plans[as_punctual_as(front, base.lateness)], None, stale
        )
    preference = Preference.saved(scenario.values)
    rule = preference.rule if rule == LIKE_CHOSEN else rule
    position = pick(front, rule, scenario.instance, preference.late_price)
    return Outcome(scenario, front, front.plans[position], None, stale)


def _better_plan(parent: Outcome, variant: Outcome) -> Plan | None:
    scenario = parent.scenario
    if not (parent.plan and variant.plan) or variant.outdated or variant.scenario.running:
        return None
    if saved_fairness(scenario) or (parent.front and NOW in parent.front.settings):
        return None
    asked = scenario.instance.fingerprint, variant.plan
    if (known := _carried.get(variant.scenario)) is None or known[0] != asked:
        known = _carried[variant.scenario] = asked, carried_over(scenario.instance, variant.plan)
    plan = known[1]
    if plan is None or not keeps(plan.routes, saved_locks(scenario)):
        return None
    served = [
        {stop for route in each.routes for stop in route.stops} for each in (plan, parent.plan)
    ]
    beats = plans_beating(Front((plan,), ""), parent.plan)
    return plan if beats and served[0] == served[1] else None
