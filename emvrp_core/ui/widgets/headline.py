"""A plan's headline figures."""

import streamlit as st

from emvrp_core.figures.wording import has_priorities, overdue_title
from emvrp_core.model.instance import Instance
from emvrp_core.model.schedule import Evaluation
from emvrp_core.model.units import distance_text, energy_text, number_text
from emvrp_core.ui.frame import shell
from emvrp_core.ui.widgets.fuel_factors import saved_factors

_ENERGY_HELP = "Distance times weight moved, the vehicle's own weight included, over every leg."


def show_headline(instance: Instance, evaluation: Evaluation) -> None:
    late = evaluation.late_visits
    served = sum(len(schedule.stops) for schedule in evaluation.schedules)
    with st.container(horizontal=True, horizontal_alignment="distribute", border=True):
        _figure("Energy", energy_text(instance, evaluation.energy), _ENERGY_HELP)
        _figure(
            overdue_title(instance),
            number_text(sum(visit.overdue for visit in late)),
            "Time between the end of a stop's window and the arrival, over all stops.",
        )
        if has_priorities(instance):
            weighted = number_text(evaluation.lateness)
            _figure("By priority", weighted, "Each stop's lateness times its priority, as charted.")
        _figure("Late stops", f"{len(late):,} of {served:,}")
        _figure("Vehicles", f"{len(evaluation.schedules):,} of {len(instance.vehicles):,}")
        _figure("Distance", distance_text(instance, evaluation.distance))
        if instance.geographic:
            factors = saved_factors()
            titles = "Fuel" if factors.unit == "litres" else "Electricity", "Emissions", "Cost"
            for title, text in zip(titles, factors.texts(evaluation.energy), strict=True):
                _figure(f"{title}, estimated", text)


def _figure(title: str, text: str, help: str | None = None) -> None:
    st.metric(title, shell.plain(text), help=help, width="content")
