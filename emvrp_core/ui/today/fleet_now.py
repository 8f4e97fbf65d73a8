"""Where each vehicle is at the time entered."""

import streamlit as st

from emvrp_core.analysis.replan.situation import Situation
from emvrp_core.analysis.replan.vehicle_day import VehicleDay
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.schedule import Schedule
from emvrp_core.model.units import time_text
from emvrp_core.ui.widgets.stacked_table import Cell, stacked_table


def show_fleet(situation: Situation) -> None:
    instance = situation.instance
    schedules = {s.vehicle.id: s for s in evaluate(instance, situation.routes).schedules}
    st.subheader(f"The fleet at {time_text(instance, situation.events.now)}", anchor=False)
    with st.container(key="fleet"):
        stacked_table(
            [_row(instance, day, schedules.get(id)) for id, day in situation.vehicles.items()]
        )


def _row(instance: Instance, day: VehicleDay, schedule: Schedule | None) -> dict[str, Cell | str]:
    row: dict[str, Cell | str] = {"Vehicle": label(instance.vehicle(day.id)), "Is": day.state}
    if schedule is None:
        return row
    row["Stops reached"] = f"{len(day.reached)} of {len(schedule.stops)}"
    row["Next stop"] = ""
    if visit := next(iter(schedule.stops[len(day.reached) :]), None):
        when = time_text(instance, visit.arrival) + ", late" * visit.late
        row["Next stop"] = Cell(label(visit.place), when, "worse" if visit.late else "muted")
    row["Ends"] = "" if day.state == "out" else time_text(instance, schedule.visits[-1].arrival)
    return row
