"""A plan in depth, one tab at a time."""

from collections.abc import Sequence

import streamlit as st

from emvrp_core.figures import tables
from emvrp_core.figures.load_chart import load_chart
from emvrp_core.figures.timeline import timeline
from emvrp_core.model.front import Unserved
from emvrp_core.model.instance import Instance
from emvrp_core.model.schedule import Evaluation, Schedule
from emvrp_core.ui.frame import shell
from emvrp_core.ui.widgets.charts import show_chart, vehicle_colours
from emvrp_core.ui.widgets.comparing import markdown_table
from emvrp_core.ui.widgets.table_view import show_table

_MOST_ROWS_WRAPPED = 40


def show_details(
    instance: Instance,
    evaluation: Evaluation,
    *,
    key: str,
    focus: str | None = None,
    unserved: Sequence[Unserved] = (),
) -> None:
    """Only the open tab is built, which keeps a click on another plan quick."""
    schedules = [s for s in evaluation.schedules if focus in (None, s.vehicle.id)]
    titles = ["Vehicles", "Costs", "Timeline", "Schedule", "Late stops"] if schedules else []
    titles += ["Not served"] if unserved else []
    if not titles:
        return
    tabs = st.tabs(titles, key=key, on_change="rerun")
    title, tab = next(pair for pair in zip(titles, tabs, strict=True) if pair[1].open)
    with tab:
        if title == "Vehicles":
            show_table(tables.vehicle_rows(instance, schedules))
        elif title == "Costs":
            show_table(tables.cost_rows(instance, schedules))
        elif title == "Timeline":
            _day(instance, schedules, key)
        elif title == "Schedule":
            show_table(tables.visit_rows(instance, schedules))
        elif title == "Not served":
            _reasons(tables.unserved_rows(instance, unserved))
        elif late := tables.late_rows(instance, schedules):
            show_table(late)
        else:
            st.markdown("No stop is late" + (" on this route." if focus else "."))


def _reasons(rows: Sequence[tables.Row]) -> None:
    """A reason is a sentence or two, which only a Markdown table wraps."""
    if len(rows) > _MOST_ROWS_WRAPPED:
        show_table(rows)
    else:
        markdown_table(
            [{title: shell.plain(str(text)) for title, text in row.items()} for row in rows]
        )


def _day(instance: Instance, schedules: Sequence[Schedule], key: str) -> None:
    colours, kind = vehicle_colours(instance), None
    show_chart(timeline(instance, schedules, colours), key=f"{key}_timeline")
    if instance.load_kinds:
        kind = st.segmented_control(
            "Kind of load",
            ["", *instance.load_kinds],
            default="",
            format_func=lambda kind: shell.plain(kind[:1].upper() + kind[1:]) or "Weight",
            required=True,
            label_visibility="collapsed",
        )
    show_chart(load_chart(instance, schedules, kind or None, colours), key=f"{key}_load")
    if len(schedules) > 1:
        st.caption("Focus on one vehicle to see each of its stops against its window.")
