"""The copy of a day on which the paper's methods can run."""

from emvrp_core.solvers.options import parameters_of
from emvrp_core.solvers.paper_version import dropped_for_paper, paper_version
from emvrp_core.workspace.scenario import Scenario
from emvrp_core.workspace.work import Workspace

_CHANGE = "The day as the paper models it"
_SETTINGS = (
    "time_limit",
    "seed",
    *(f"{method}_{each.name}" for method in ("h1", "h2") for each in parameters_of(method)),
)


def is_paper_scenario(scenario: Scenario) -> bool:
    return scenario.change.startswith(_CHANGE)


def paper_scenario(work: Workspace, day: Scenario) -> Scenario:
    """A variant of `day` with its Table 1, but none of its rules, locks or wishes.

    There is one for each day; it is brought up to date.
    """
    instance, dropped = paper_version(day.instance), dropped_for_paper(day.instance)
    change = f"{_CHANGE}, without {', '.join(dropped or ['locks or fair loads'])}"
    made = (s for s in work.scenarios if s.parent == day.id and is_paper_scenario(s))
    copy = next(made, None) or work.add_variant(day, "The paper's model", instance, change)
    copy.change = change
    copy.values = {key: value for key, value in day.values.items() if key in _SETTINGS}
    copy.replace_instance(instance)
    return copy
