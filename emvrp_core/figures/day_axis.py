"""The time axis that the timeline and the load chart share, with slow traffic shaded."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import plotly.graph_objects as go

from emvrp_core.figures.colours import GRID, MUTED, TRAFFIC
from emvrp_core.figures.style import Spec, chart
from emvrp_core.model.instance import Instance
from emvrp_core.model.schedule import Schedule
from emvrp_core.model.units import clock_text, number_text

_TICK_MINUTES = (5, 10, 15, 30, 60, 120, 180, 240, 360, 720, 1440)
_MOST_TICKS = 7  # what fits on a phone
_MOST_PERIODS_NAMED = 8


def day_chart(
    instance: Instance,
    schedules: Sequence[Schedule],
    traces: Iterable[Spec],
    height: int,
    *,
    yaxis: Spec,
    shapes: Sequence[Spec] = (),
    annotations: Sequence[Spec] = (),
    **layout: Any,
) -> go.Figure:
    """The labels of the rows lie inside the plot, which leaves the whole width to the day."""
    first = min((schedule.visits[0].departure for schedule in schedules), default=0.0)
    last = max((schedule.visits[-1].arrival for schedule in schedules), default=0.0)
    span = last - first or 1.0
    xaxis: Spec = {"range": [first - 0.01 * span, first + 1.01 * span], "automargin": False}
    if instance.geographic:
        xaxis |= _clock_ticks(first, span)
    periods = [
        (max(period.start, first), min(period.end, last), period.slowdown)
        for period in instance.traffic
        if period.start < last and period.end > first and period.slowdown != 1
    ]
    named = periods if len(periods) <= _MOST_PERIODS_NAMED else []
    return chart(
        traces,
        height,
        xaxis=xaxis,
        yaxis={"ticklabelposition": "inside top", "ticklabeloverflow": "allow", **yaxis},
        shapes=[*(_shade(start, end) for start, end, _ in periods), *shapes],
        annotations=[*(_slowdown(*period) for period in named), *annotations],
        margin={"l": 14, "r": 14, "t": 30, "b": 26},
        dragmode=False,
        **layout,
    )


def _clock_ticks(first: float, span: float) -> Spec:
    days = _TICK_MINUTES[-1] * math.ceil(span / _MOST_TICKS / _TICK_MINUTES[-1])
    step = next((step for step in _TICK_MINUTES if span / step <= _MOST_TICKS), days)
    ticks = list(range(step * math.ceil(first / step), math.floor(first + span) + 1, step))
    hours = {"tick0": 0, "dtick": 60, "showgrid": 60 < step <= 240, "gridcolor": GRID}
    return {"tickvals": ticks, "ticktext": list(map(clock_text, ticks)), "minor": hours}


def _shade(start: float, end: float) -> Spec:
    whole_height = {"yref": "paper", "y0": 0, "y1": 1}
    style = {"fillcolor": TRAFFIC, "line": {"width": 0}, "layer": "below"}
    return {"type": "rect", "x0": start, "x1": end, **whole_height, **style}


def _slowdown(start: float, end: float, slowdown: float) -> Spec:
    return {
        "text": f"Traffic ×{number_text(slowdown)}",
        "x": (start + end) / 2,
        "y": 0,
        "yref": "paper",
        "yanchor": "bottom",
        "showarrow": False,
        "font": {"size": 11, "color": MUTED},
    }
