"""The trade-off chart: one or more fronts, with the objective across and lateness up."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

import plotly.graph_objects as go

from emvrp_core.figures.colours import HIGHLIGHT, INK, MUTED, PALE, PAPER, SERIES
from emvrp_core.figures.style import Spec, chart, chart_text
from emvrp_core.figures.wording import lateness_title
from emvrp_core.model.figure_text import cost_title, shown_cost
from emvrp_core.model.front import spread
from emvrp_core.model.instance import Instance
from emvrp_core.model.units import number_text

CLICKABLE_PLANS = 30
_LINE_POINTS = 400
_SYMBOLS = ("circle", "square", "triangle-up", "diamond", "pentagon", "triangle-down")
_MARK_SYMBOLS = ("star", "x", "cross", "hexagram")
# Plotly would fade every point but the last one clicked; the ring shows the selection instead.
_NO_FADING = {"selected": {"marker": {"opacity": 1}}, "unselected": {"marker": {"opacity": 1}}}

Point = tuple[float, float]


class Series(NamedTuple):
    """A front's (cost, lateness) points. If `wanted` is given, the others are drawn pale."""

    name: str
    points: Sequence[Point]
    wanted: Collection[int] | None = None


class Mark(NamedTuple):
    """A named plan, such as today's routes."""

    name: str
    cost: float
    lateness: float


class _Axes(NamedTuple):
    instance: Instance
    across: str
    up: str

    def scatter(self, points: Sequence[Point], mode: str = "markers", **style: object) -> Spec:
        x = [shown_cost(self.instance, cost) for cost, _ in points]
        y = [lateness for _, lateness in points]
        return {"type": "scatter", "x": x, "y": y, "mode": mode, **_NO_FADING, **style}

    def hover(self, plans: Iterable[Mark]) -> Spec:
        texts = [
            f"<b>{chart_text(name)}</b><br>"
            f"{self.across}: {number_text(shown_cost(self.instance, cost))}<br>"
            f"{self.up}: {number_text(lateness)}"
            for name, cost, lateness in plans
        ]
        return {"hovertext": texts, "hoverinfo": "text"}


def front_chart(
    instance: Instance,
    series: Sequence[Series],
    *,
    selected: tuple[int, int] | None = None,
    marks: Sequence[Mark] = (),
    limit: int | None = CLICKABLE_PLANS,
    height: int = 400,
    hint: str = "",
    up: str = "",
) -> go.Figure:
    """At most `limit` well-spread markers a front, on a line through all of it.

    `selected`, and the start of each marker's customdata, are (series number, plan position).
    `up` titles the points' second value, where that is another measure than lateness.
    """
    several = len(series) > 1
    axes = _Axes(instance, chart_text(cost_title(instance)), up or lateness_title(instance))
    drawn = [(number, front) for number, front in enumerate(series) if front.points]
    traces = [_line(axes, front, number) for number, front in drawn]
    for number, front in drawn:
        shown = _shown(front, limit or len(front.points))
        traces.append(_markers(axes, front, number, shown, named=several))
    traces += [_mark(axes, mark, number) for number, mark in enumerate(marks)]
    if selected is not None:
        traces.append(_ring(axes, series[selected[0]].points[selected[1]]))
    across: Spec = {"title": {"text": axes.across}}
    upward: Spec = {"title": {"text": axes.up}}
    points = [point for front in series for point in front.points]
    if len(points) == 1 and not marks:  # around one point Plotly would show negative lateness
        top = 2 * points[0][1] or 10
        across["range"] = [0, 2 * shown_cost(instance, points[0][0]) or 1]
        upward["range"] = [-0.05 * top, top]
    # A single front leaves its upper right corner empty.
    corner = {"x": 1, "y": 1, "xref": "paper", "yref": "paper", "showarrow": False}
    note = {"text": hint, "font": {"color": MUTED}, "bgcolor": PAPER, **corner}
    return chart(
        traces,
        height,
        showlegend=several or bool(marks),
        legend={"itemclick": False, "itemdoubleclick": False},
        hoverdistance=30,
        dragmode=False,
        xaxis=across,
        yaxis=upward,
        annotations=[note] if hint and not (several or marks) and len(points) > 1 else [],
    )


def _shown(front: Series, limit: int) -> list[int]:
    """The wanted plans get their own spread, since the whole front's might miss them all."""
    shown = spread(front.points, limit)
    if front.wanted is None:
        return shown
    wanted = sorted(front.wanted)
    among_wanted = spread([front.points[index] for index in wanted], limit)
    return sorted({*shown}.difference(wanted) | {wanted[place] for place in among_wanted})


def _line(axes: _Axes, front: Series, number: int) -> Spec:
    points = [front.points[index] for index in spread(front.points, _LINE_POINTS)]
    line = {"color": SERIES[number % len(SERIES)], "width": 1.5}
    return axes.scatter(points, "lines", line=line, opacity=0.4, hoverinfo="skip", showlegend=False)


def _markers(axes: _Axes, front: Series, number: int, shown: list[int], *, named: bool) -> Spec:
    colour = SERIES[number % len(SERIES)]
    wanted = set(shown if front.wanted is None else front.wanted)
    title = f"{front.name}, plan" if named else "Plan"
    crowded = len(shown) > 4 * CLICKABLE_PLANS
    return axes.scatter(
        [front.points[index] for index in shown],
        name=chart_text(front.name),
        marker={
            "color": [colour if index in wanted else PALE for index in shown]
            if front.wanted is not None
            else colour,
            "symbol": _SYMBOLS[number % len(_SYMBOLS)],
            "size": 5 if crowded else 10,
            "line": {"color": "white", "width": 0 if crowded else 1},
        },
        customdata=[[number, index] for index in shown],
        **axes.hover(Mark(f"{title} {i + 1:,}", *front.points[i]) for i in shown),
    )


def _mark(axes: _Axes, mark: Mark, number: int) -> Spec:
    marker = {"symbol": _MARK_SYMBOLS[number % len(_MARK_SYMBOLS)], "size": 15, "color": INK}
    point = mark.cost, mark.lateness
    return axes.scatter([point], name=chart_text(mark.name), marker=marker, **axes.hover([mark]))


def _ring(axes: _Axes, point: Point) -> Spec:
    marker = {"size": 18, "color": HIGHLIGHT, "line": {"color": INK, "width": 2}}
    return axes.scatter([point], name="Selected", marker=marker, hoverinfo="skip", showlegend=False)
