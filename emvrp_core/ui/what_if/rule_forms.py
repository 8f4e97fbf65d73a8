"""The inputs of the changes that loosen a rule, or bring in rush hours."""

from collections.abc import Callable

import streamlit as st

from emvrp_core.analysis import relaxations
from emvrp_core.analysis.changes import Change, RushHours
from emvrp_core.model.instance import Instance
from emvrp_core.model.parts import TrafficPeriod
from emvrp_core.ui.widgets import inputs

_EXAMPLE_RUSH_HOURS = ((420.0, 570.0), (960.0, 1110.0))
_WHOLE_FLEET = "All vehicles, unless you choose some"


def rule_relaxed(instance: Instance, key: str) -> Change | None:
    """Offers only what this day's rules leave room for."""
    fleet, forms = instance.vehicles, dict[str, Callable[[Instance, str], Change | None]]()
    if any(not vehicle.reload_depots or vehicle.max_trips for vehicle in fleet):
        forms["One more trip"] = _trips
    if any(stop.skills for stop in instance.customers):
        forms["Equipment on a vehicle"] = _skill
    forms["More room in a vehicle"] = _room
    if any(vehicle.shift_end is not None or vehicle.max_duration for vehicle in fleet):
        forms["Longer shifts"] = _shifts
    if not all(vehicle.open_end for vehicle in fleet):
        forms["End at the last stop"] = _open_ends
    lifted = {
        f"Without: {rule.title.lower()}": name
        for name, rule in relaxations.rules_to_lift(instance).items()
    }
    title = st.selectbox("How", [*forms, *lifted], key=key)
    key = f"{key}-{title}"
    return forms[title](instance, key) if title in forms else _lifted(instance, lifted[title], key)


def rush_hours(instance: Instance, key: str) -> Change | None:
    given = [(period.start, period.end, period.slowdown) for period in instance.traffic]
    if given:
        st.caption("These are the day's rush hours. Change them, or empty one to drop it.")
    elif instance.geographic:
        given = [(start, end, 1.4) for start, end in _EXAMPLE_RUSH_HOURS]
        st.caption("These are an example, not measured traffic. Enter your own.")
    periods = []
    for row, (start, end, slowdown) in enumerate(given or [(0.0, 100.0, 1.4)]):
        with st.container(horizontal=True, gap="xsmall"):
            first = inputs.time(instance, "From", f"{key}-{row}-from", start)
            last = inputs.time(instance, "To", f"{key}-{row}-to", end)
            factor = st.number_input(
                "Times as long", 0.1, 20.0, float(slowdown), 0.1, "%g", f"{key}-{row}"
            )
        if first is not None and last is not None:
            periods.append(TrafficPeriod(first, last, factor))
    return RushHours(tuple(periods)) if periods else None


def _vehicles(instance: Instance, key: str) -> tuple[str, ...]:
    return inputs.some_of("For", instance.vehicles, key, placeholder=_WHOLE_FLEET)


def _trips(instance: Instance, key: str) -> Change:
    return relaxations.TripsAdded(_vehicles(instance, key))


def _skill(instance: Instance, key: str) -> Change | None:
    needed = sorted({skill for stop in instance.customers for skill in stop.skills})
    skill = st.selectbox("Equipment", needed, key=key)
    lacking = [vehicle for vehicle in instance.vehicles if skill not in vehicle.skills]
    if not lacking:
        st.caption("Every vehicle has it already.")
        return None
    ids = inputs.some_of("On", lacking, f"{key}-{skill}", placeholder=_WHOLE_FLEET)
    return relaxations.SkillAdded(ids, skill)


def _room(instance: Instance, key: str) -> Change:
    kinds = sorted({kind for vehicle in instance.vehicles for kind in vehicle.capacities})
    weight = "Weight (kg)" if instance.geographic else "Weight"
    with st.container(horizontal=True, gap="xsmall"):
        kind = st.selectbox("Of", [None, *kinds], format_func=lambda k: k or weight, key=key)
        tenth = max(1, round(instance.vehicles[0].capacity / 10))
        amount = inputs.amount("More", 1 if kind else tenth, f"{key}-{kind}")
    return relaxations.RoomAdded(_vehicles(instance, key), kind, amount)


def _shifts(instance: Instance, key: str) -> Change:
    minutes = inputs.duration(instance, "Longer by", 60, key)
    return relaxations.ShiftsExtended(_vehicles(instance, key), minutes)


def _open_ends(instance: Instance, key: str) -> Change:
    return relaxations.EndsOpened(_vehicles(instance, key))


def _lifted(instance: Instance, name: str, key: str) -> Change:
    rule, ids = relaxations.RULES[name], tuple[str, ...]()
    if rule.vehicles:
        ids = _vehicles(instance, key)
    elif rule.stops:
        everywhere = "All stops, unless you choose some"
        ids = inputs.some_of("For", instance.customers, key, placeholder=everywhere)
    return relaxations.RuleLifted(name, ids)
