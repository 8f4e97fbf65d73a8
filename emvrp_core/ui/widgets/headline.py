"""A plan's figures for the whole day."""

import streamlit as st

from emvrp_core.analysis.choose import priced_in_money
from emvrp_core.figures.wording import estimated, has_priorities, overdue_title, vehicle_name
from emvrp_core.model.figure_text import fuel_text, hours_text, money_text
from emvrp_core.model.instance import Instance
from emvrp_core.model.rates import fleet_fuel
from emvrp_core.model.schedule import Evaluation
from emvrp_core.model.units import distance_text, energy_text, number_text
from emvrp_core.ui.frame import shell

_HELP = {
    "energy": "Distance times weight moved, the vehicle's own weight included, over every leg.",
    "overdue": "Time between the end of a stop's window and the arrival, over all stops.",
    "lateness": "Each stop's lateness times its priority, as charted.",
}


def show_headline(instance: Instance, evaluation: Evaluation) -> None:
    """The objective comes first."""
    figures = _figures(instance, evaluation)
    with st.container(border=True, gap="xxsmall"):
        with st.container(horizontal=True, horizontal_alignment="distribute", key="headline"):
            for name in sorted(figures, key=lambda name: name != instance.objective):
                title, text = figures[name]
                st.metric(title, shell.plain(text), help=_HELP.get(name), width="content")
        if remarks := [*_days(instance, evaluation), *_estimates(instance, evaluation)]:
            st.caption(shell.plain(" ".join(remarks)))


def _figures(instance: Instance, evaluation: Evaluation) -> dict[str, tuple[str, str]]:
    late, schedules = evaluation.late_visits, evaluation.schedules
    served = sum(len(schedule.route.stops) for schedule in schedules)
    figures = {
        "late_stops": ("Late stops", f"{len(late):,} of {served:,}"),
        "overdue": (overdue_title(instance), number_text(sum(visit.overdue for visit in late))),
        "lateness": ("By priority", number_text(evaluation.lateness)),
        "vehicles": ("Vehicles", f"{len(schedules):,} of {len(instance.vehicles):,}"),
        "distance": ("Distance", distance_text(instance, evaluation.distance)),
        "duration": (
            "Hours" if instance.geographic else "Duration",
            hours_text(instance, evaluation.duration),
        ),
        "energy": ("Energy", energy_text(instance, evaluation.energy)),
    }
    if not has_priorities(instance):
        del figures["lateness"]
    guessed = estimated(instance, schedules)
    marks = dict.fromkeys(("fuel", "co2", "money"), "") | dict.fromkeys(guessed, ", estimated")
    if fuel := evaluation.fuel:
        what = "Electricity" if fuel.keys() == {"kWh"} else "Fuel"
        figures["fuel"] = what + marks["fuel"], fuel_text(fuel)
        figures["co2"] = "CO₂" + marks["co2"], f"{number_text(evaluation.co2)} kg"
    if priced_in_money(instance):
        figures["money"] = "Cost" + marks["money"], money_text(instance, evaluation.money)
    return figures


def _days(instance: Instance, evaluation: Evaluation) -> list[str]:
    if not evaluation.schedules:
        return []
    ranked = sorted(evaluation.schedules, key=lambda schedule: schedule.working)
    shortest, longest = (
        f"{hours_text(instance, each.working)} for {vehicle_name(instance, each.vehicle)}"
        for each in (ranked[0], ranked[-1])
    )
    work, wait = (hours_text(instance, t) for t in (evaluation.working, evaluation.waiting))
    extremes = [f"Longest working day {longest}, shortest {shortest}."] * (len(ranked) > 1)
    return [f"Working {work}, waiting {wait}.", *extremes]


def _estimates(instance: Instance, evaluation: Evaluation) -> list[str]:
    fleet, remarks = fleet_fuel(instance), []
    if evaluation.estimated:
        remarks.append("Fuel use is estimated from typical vehicles.")
    if fleet.assumed_prices and evaluation.fuel:
        remarks.append("The price of fuel is assumed: enter yours under Settings.")
    elif priced_in_money(instance) and any(fuel and not fuel.price for fuel in fleet.fuels):
        remarks.append("The cost leaves out fuel that has no price: enter it under Settings.")
    return remarks
