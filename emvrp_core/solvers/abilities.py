"""What each method honours, and the one check that refuses the rest by name.

Only what is listed counts as honoured, so every method refuses a new rule until it is taught.
"""

from collections.abc import Iterator
from dataclasses import MISSING, fields
from typing import NamedTuple

from emvrp_core.model.fields import OBJECTIVES, Field, fields_in_use
from emvrp_core.model.instance import Instance
from emvrp_core.solvers.settings import Settings

HOURLY_PAY = "costs per hour"


class Abilities(NamedTuple):
    """`rules` are names in the table of fields, and `conditions` are fields of `Settings`."""

    rules: frozenset[str]
    objectives: tuple[str, ...] = OBJECTIVES
    hourly_pay: bool = False
    conditions: frozenset[str] = frozenset()


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


_HEURISTICS = Abilities(_names("just_in_time opens closes closed setup open_end speed_factor"))
_MILP = Abilities(
    _names("just_in_time opens closes setup open_end speed_factor profile skills max_late")
)
_EXACT = Abilities(_MILP.rules | _names("closed max_stops max_distance"))
_SEARCH = Abilities(
    _EXACT.rules
    | _names("quantities deliveries deliver_to ready reload_depots end_empty")
    | _names("max_duration breaks traffic"),
    hourly_pay=True,
    conditions=_names("locks steadiness fairness focus on_time_first max_vehicles"),
)
ABILITIES = {
    "auto": _SEARCH,
    "search": _SEARCH,
    "exact": _EXACT,
    "milp": _MILP,
    "h1": _HEURISTICS,
    "h2": _HEURISTICS,
}
# Every method takes these, if only to say that it has no such option.
_COMMON_SETTINGS = _names("method time_limit iterations seed workers start options")
_CONDITIONS = {
    "locks": "locks on stops or routes",
    "steadiness": "steady routes",
    "fairness": "fair loads",
    "focus": "improving one plan",
    "on_time_first": "on time first",
    "max_vehicles": "a limit on the number of vehicles",
}


def refusals(instance: Instance, settings: Settings, subject: str = "") -> Iterator[str]:
    """`subject` is what the message calls the method."""
    if lacking := unhonoured(settings.method, instance, settings):
        able = not unhonoured("search", instance, settings)
        yield (
            f"{subject or f'The method {settings.method}'} does not honour {listing(lacking)}. "
            + ("Use the method search, which does." if able else "No method does yet.")
        )


def unhonoured(method: str, instance: Instance, settings: Settings | None = None) -> list[str]:
    """In a planner's words."""
    able = ABILITIES[method]
    lacking = [field.rule for field in unhonoured_fields(method, instance)]
    if instance.objective not in able.objectives:
        lacking.append(f"the objective {instance.objective}")
    if pays_by_the_hour(instance) and not able.hourly_pay:
        lacking.append(HOURLY_PAY)
    for field in fields(settings) if settings else ():
        value, known = getattr(settings, field.name), _COMMON_SETTINGS | able.conditions
        if field.name not in known and (
            value if field.default is MISSING else value != field.default
        ):
            lacking.append(_CONDITIONS.get(field.name, field.name))
    return list(dict.fromkeys(lacking))


def unhonoured_fields(method: str, instance: Instance) -> list[Field]:
    known = ABILITIES[method].rules | {"objective"}
    if not any(v.capacities.keys() & instance.load_kinds for v in instance.vehicles):
        known |= {"quantities", "deliveries"}  # loads that nothing limits
    if all(stop.latest is None for stop in instance.customers):
        known |= {"max_late"}
    return [field for field in fields_in_use(instance) if field.rule and field.name not in known]


def pays_by_the_hour(instance: Instance) -> bool:
    return instance.objective == "money" and any(v.cost_per_hour for v in instance.vehicles)


def listing(names: list[str] | tuple[str, ...]) -> str:
    return " or ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
