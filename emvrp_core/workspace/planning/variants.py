"""What-if scenarios: making and solving one, and what it cost against its parent."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from emvrp_core.analysis.choose import pick
from emvrp_core.analysis.compare import Figures, as_punctual_as, figures_of
from emvrp_core.analysis.locking import workable_locks
from emvrp_core.analysis.variants import Variant, resolve_settings
from emvrp_core.model.front import Front
from emvrp_core.model.plan import Plan
from emvrp_core.workspace.planning import saved_routes as saved
from emvrp_core.workspace.planning.adjusting import forget_steps
from emvrp_core.workspace.planning.today import remove_today, saved_today
from emvrp_core.workspace.scenario import Scenario
from emvrp_core.workspace.work import Workspace

LIKE_CHOSEN = "like-chosen"
_LINEAGE = "variant.lineage"
_WEAK_METHODS = {"h1", "h2"}


@dataclass(frozen=True)
class Outcome:
    """The plan that stands for a scenario, if it has any yet, and its figures."""

    scenario: Scenario
    front: Front | None = None
    plan: Plan | None = None
    figures: Figures | None = None


def try_variant(work: Workspace, parent: Scenario, variant: Variant, name: str) -> Scenario:
    """Add the variant and solve it, and its parent too if there is nothing to compare with."""
    locks = saved.saved_locks(parent)
    kept, notes = workable_locks(variant.instance, locks), variant.notes
    if kept != locks:
        notes += ("Some locks no longer fit, and were changed or lifted in this variant.",)
    lineage = [*(_lineage(parent) or ()), parent.instance.fingerprint, variant.instance.fingerprint]
    scenario = work.add_variant(parent, name, variant.instance, variant.summary, notes)
    saved.save(scenario, _LINEAGE, {"fingerprints": lineage})
    saved.save_locks(scenario, kept)
    forget_steps(scenario)
    today = saved_today(scenario)
    if today and any(r.vehicle not in variant.instance.vehicle_index for r in today.routes):
        remove_today(scenario)  # without one of their vehicles they would look cheap
    if parent.front is None:
        solve(parent)
    solve(scenario)
    return scenario


def solve(scenario: Scenario) -> None:
    scenario.start(
        resolve_settings(scenario.instance, scenario.warm_start, saved.saved_locks(scenario))
    )


def search_longer(scenario: Scenario) -> None:
    """Go on from the plans found, for as long as a fresh run would take."""
    start = scenario.warm_start
    usual = resolve_settings(scenario.instance, None, saved.saved_locks(scenario))
    scenario.start(replace(usual, start=start, seed=((start and start.seed) or 0) + 1))


def outcomes(work: Workspace, rule: str) -> dict[str, Outcome]:
    """By scenario id. `rule` is one of `choose.RULES`, or LIKE_CHOSEN.

    With LIKE_CHOSEN, the base case stands with its chosen plan, and each variant with its
    least-energy plan that is no later than that.
    """
    base = work.scenarios[0].chosen
    found = {}
    for scenario in work.scenarios:
        front = _latest_front(scenario)
        if front is None:
            found[scenario.id] = Outcome(scenario)
            continue
        if rule != LIKE_CHOSEN or base is None:
            plan = front.plans[pick(front, "balanced" if rule == LIKE_CHOSEN else rule)]
        elif scenario.parent is None and not base.adjusted and not scenario.running:
            plan = base.plan
        else:
            plan = front.plans[as_punctual_as(front, base.plan.lateness)]
        (figures,) = figures_of(scenario.instance, [plan])
        found[scenario.id] = Outcome(scenario, front, plan, figures)
    return found


def caveats(work: Workspace, scenario: Scenario) -> Iterator[str]:
    """Whatever else than the listed change sets a variant's figures apart from its parent's."""
    if (parent := work.parent_of(scenario)) is None:
        return
    if lineage := _lineage(scenario):
        if parent.instance.fingerprint not in lineage[:-1]:
            yield f"{parent.name} was edited after this variant was made; it lacks those edits."
        if scenario.instance.fingerprint != lineage[-1]:
            yield "Its data was edited afterwards, beyond the change that is listed."
    if parent.front and set(parent.front.method.split("+")) <= _WEAK_METHODS:
        yield (
            f"{parent.name} was solved with a weaker method, so a saving may come from the search "
            "and not from the change. Search longer there to compare like with like."
        )
    if workable_locks(scenario.instance, saved.saved_locks(parent)) != saved.saved_locks(scenario):
        yield f"Its locks differ from those of {parent.name}."


def _latest_front(scenario: Scenario) -> Front | None:
    live = next((run.front for run in scenario.runs if run.active and run.front), None)
    return scenario.front or live


def _lineage(scenario: Scenario) -> list[str] | None:
    """The data that the scenario descends from, and last its own, as they were at the time."""
    return saved.load(scenario, _LINEAGE, lambda fields: list(fields["fingerprints"]))
