"""The day along a time axis: driving, waiting, serving, reloading and breaks."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import plotly.graph_objects as go

from emvrp_core.figures import tips
from emvrp_core.figures.colours import ACCENT, GRID, INK, LATE, Palette, palette
from emvrp_core.figures.day_axis import day_chart
from emvrp_core.figures.style import Spec, chart_text
from emvrp_core.figures.wording import shortened, vehicle_name
from emvrp_core.formats.export.wording import open_periods
from emvrp_core.model.figure_text import hours_text
from emvrp_core.model.instance import Customer, Instance, label
from emvrp_core.model.schedule import Schedule, Visit
from emvrp_core.model.units import count_text, duration_text

# Colour and thickness, from back to front. Thickness tells them apart without colour.
_BARS = {
    "Window": ("#d7ebe6", 0.52),
    "Drive": ("#8b999d", 0.1),
    "Wait": ("#efc877", 0.22),
    "Break": ("#9c7fd0", 0.3),
    "Reload": (INK, 0.3),
    "Serve": (ACCENT, 0.4),
}
_ROW_HEIGHT = 40
_LABEL_LENGTH = 28


class _Bar(NamedTuple):
    kind: str
    row: int
    start: float
    end: float
    tip: str


def timeline(
    instance: Instance, schedules: Sequence[Schedule], colours: Palette | None = None
) -> go.Figure:
    """A row for each vehicle; for a single vehicle, a row for each visit, with its window."""
    alone, colours = len(schedules) == 1, colours or palette(instance)
    bars = [
        bar
        for row, schedule in enumerate(schedules)
        for bar in _bars(instance, schedule, None if alone else row)
    ]
    names = (
        list(_visit_names(schedules[0]))
        if alone
        else [_vehicle_line(instance, schedule, colours) for schedule in schedules]
    )
    traces = [_bar_trace(kind, found) for kind in _BARS if (found := _of_kind(bars, kind))]
    if late := _of_kind(bars, "Late"):
        traces += _late_traces(late, with_lines=alone)
    rows = {
        "tickvals": [row - 0.2 for row in range(len(names))],
        "ticktext": names,
        "tickfont": {"color": INK, "size": 12},
        "range": [len(names) - (0.2 if instance.traffic else 0.5), -0.75],
        "showgrid": False,
        "minor": {"tick0": 0.34, "dtick": 1, "showgrid": True, "gridcolor": GRID},
    }
    height = 90 + _ROW_HEIGHT * max(len(names), 2)
    legend = {"traceorder": "normal"}
    return day_chart(
        instance, schedules, traces, height, yaxis=rows, barmode="overlay", legend=legend
    )


def _vehicle_line(instance: Instance, schedule: Schedule, colours: Palette) -> str:
    name = chart_text(vehicle_name(instance, schedule.vehicle, _LABEL_LENGTH))
    facts = [f"works {hours_text(instance, schedule.working)}"]
    if round(schedule.waiting):
        facts.append(f"waits {hours_text(instance, schedule.waiting)}")
    if (trips := schedule.trips) > 1:
        facts.append(count_text(trips, "trip"))
    dot = f'<span style="color:{colours[schedule.vehicle.id]}">●</span>'
    return f"{dot} <b>{name}</b> {', '.join(facts)}"


def _visit_names(schedule: Schedule) -> Iterator[str]:
    for visit, order in list(tips.numbered(schedule))[1:]:
        place = chart_text(shortened(visit.place.name or visit.place.id, _LABEL_LENGTH))
        if visit.kind == "stop":
            yield f"{order}. {place}"
        elif visit.kind == "break":
            yield "Break"
        elif visit.kind == "reload" or not schedule.vehicle.open_end:
            yield f"{visit.kind.capitalize()}: {place}"


def _bars(instance: Instance, schedule: Schedule, vehicle_row: int | None) -> Iterator[_Bar]:
    for number, ((before, _), (visit, order)) in enumerate(pairwise(tips.numbered(schedule))):
        row, place = number if vehicle_row is None else vehicle_row, visit.place
        if before.held > 0:
            yield _Bar("Wait", row, before.departure - before.held, before.departure, "Waits to go")
        if visit.driving > 0:
            drive = chart_text(f"{duration_text(instance, visit.driving)} to {label(place)}")
            yield _Bar("Drive", row, before.departure, visit.arrival, drive)
        if visit.kind == "end":
            continue
        title, *lines = map(chart_text, tips.visit_tip(instance, schedule, visit, order))
        tip = "<br>".join([f"<b>{title}</b>", *lines])
        if vehicle_row is None and visit.kind == "stop":
            for opens, closes in _windows(visit, schedule.visits[-1].arrival):
                yield _Bar("Window", row, opens, closes, tip)
        if visit.wait > 0:
            yield _Bar("Wait", row, visit.arrival, visit.start, tip)
        kind = "Serve" if visit.kind == "stop" else visit.kind.capitalize()
        yield _Bar(kind, row, visit.start, visit.start + visit.handling, tip)
        if visit.late:
            yield _Bar("Late", row, visit.arrival - visit.overdue, visit.arrival, tip)


def _windows(visit: Visit, end_of_day: float) -> Iterator[tuple[float, float]]:
    stop = visit.place
    assert isinstance(stop, Customer)
    if stop.earliest or stop.latest is not None or stop.closed:
        for opens, closes in open_periods(stop):
            yield opens, max(opens, end_of_day) if closes is None else closes


def _of_kind(bars: Sequence[_Bar], kind: str) -> list[_Bar]:
    return [bar for bar in bars if bar.kind == kind]


def _bar_trace(kind: str, bars: Sequence[_Bar]) -> Spec:
    colour, thickness = _BARS[kind]
    # The outline keeps a visit that takes no time visible.
    outline = {"color": colour, "width": {"Serve": 1, "Reload": 4}.get(kind, 0)}
    return {
        "type": "bar",
        "name": kind,
        "orientation": "h",
        "y": [bar.row for bar in bars],
        "base": [bar.start for bar in bars],
        "x": [bar.end - bar.start for bar in bars],
        "width": thickness,
        "marker": {"color": colour, "line": outline},
        "hovertext": [bar.tip for bar in bars],
        "hoverinfo": "text",
    }


def _late_traces(bars: Sequence[_Bar], *, with_lines: bool) -> list[Spec]:
    edge = {"color": "white", "width": 1}
    arrivals = {
        "type": "scatter",
        "name": "Late arrival",
        "x": [bar.end for bar in bars],
        "y": [bar.row for bar in bars],
        "mode": "markers",
        "marker": {"symbol": "diamond", "size": 11, "color": LATE, "line": edge},
        "hovertext": [bar.tip for bar in bars],
        "hoverinfo": "text",
    }
    overdue = {
        "type": "scatter",
        "name": "Past the window",
        "x": [time for bar in bars for time in (bar.start, bar.end, None)],
        "y": [row for bar in bars for row in (bar.row, bar.row, None)],
        "mode": "lines",
        "line": {"color": LATE, "width": 1.5, "dash": "dot"},
        "hoverinfo": "skip",
    }
    return [overdue, arrivals] if with_lines else [arrivals]
