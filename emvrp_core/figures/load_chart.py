"""The load on board through the day, by weight or by another kind."""

from collections.abc import Sequence

import plotly.graph_objects as go

from emvrp_core.figures import tips
from emvrp_core.figures.colours import MUTED, Palette, palette
from emvrp_core.figures.day_axis import day_chart
from emvrp_core.figures.style import Spec, chart_text
from emvrp_core.figures.wording import titled
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.schedule import Schedule
from emvrp_core.model.units import number_text


def load_chart(
    instance: Instance,
    schedules: Sequence[Schedule],
    kind: str | None = None,
    colours: Palette | None = None,
) -> go.Figure:
    """A single vehicle's load is drawn against its capacity."""
    alone, colours = len(schedules) == 1, colours or palette(instance)
    traces = [_trace(instance, s, kind, colours[s.vehicle.id], filled=alone) for s in schedules]
    title = f"On board: {kind}" if kind else titled(instance, "Load on board", "kg")
    top = max((load for trace in traces for load in trace["y"]), default=0.0)
    lines = []
    if alone:
        vehicle = schedules[0].vehicle
        capacity = vehicle.capacities.get(kind) if kind else vehicle.capacity
        if capacity is not None:
            title, top = f"{title}, capacity {number_text(capacity)}", max(top, capacity)
            across = {"xref": "paper", "x0": 0, "x1": 1, "y0": capacity, "y1": capacity}
            style = {"color": MUTED, "dash": "dash", "width": 1}
            lines.append({"type": "line", **across, "line": style})
    corner = {"x": 0, "y": 1, "xref": "paper", "yref": "paper", "yanchor": "bottom"}
    return day_chart(
        instance,
        schedules,
        traces,
        230,
        yaxis={"range": [0, 1.15 * top or 1], "ticklabeloverflow": "hide past domain"},
        shapes=lines,
        annotations=[{"text": chart_text(title), "showarrow": False, **corner}],
        showlegend=False,
    )


def _trace(
    instance: Instance, schedule: Schedule, kind: str | None, colour: str, *, filled: bool
) -> Spec:
    vehicle = schedule.vehicle
    visits = [visit for visit in schedule.visits if visit.kind != "break"]
    texts = [
        f"{label(vehicle)} {'reloads ' * (visit.kind == 'reload')}at {label(visit.place)}: "
        + tips.load_text(instance, vehicle, visit)
        for visit in visits
    ]
    return {
        "type": "scatter",
        "x": [visit.departure for visit in visits],
        "y": [visit.loads.get(kind, 0.0) if kind else visit.load for visit in visits],
        "mode": "lines+markers",
        "line": {"shape": "hv", "color": colour, "width": 2},
        "marker": {"symbol": "square", "size": [9 * (v.kind == "reload") for v in visits]},
        "fill": "tozeroy" if filled else "none",
        "fillcolor": "rgba(102, 117, 122, 0.1)",
        "hovertext": list(map(chart_text, texts)),
        "hoverinfo": "text",
    }
