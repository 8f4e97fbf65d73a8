"""A small SVG drawing of one route, north up, for its driver's sheet."""

import numpy as np

from emvrp_core.formats.export.report import PlanReport, Point, calls, point_of
from emvrp_core.model.instance import Depot
from emvrp_core.model.schedule import Schedule

_SIZE = np.array([240, 180])
_MARGIN = 14
_MOST_NUMBERED = 40


def route_sketch(report: PlanReport, schedule: Schedule) -> str:
    line = report.line(schedule)
    depots = [visit for visit in calls(schedule) if isinstance(visit.place, Depot)]
    places = [point_of(visit.place) for visit in (*depots, *schedule.stops)]
    drawn = _fitted([*line, *places], report.instance.geographic)
    way, marks = drawn[: len(line)], drawn[len(line) :]
    stops = marks[len(depots) :]
    corners = " ".join(f"{x:.1f},{y:.1f}" for x, y in way)
    parts = [f'<polyline points="{corners}"/>']
    numbered = len(stops) <= _MOST_NUMBERED
    for number, (x, y) in enumerate(stops, 1):
        parts.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{6 if numbered else 1.5}"/>')
        if numbered:
            parts.append(f'<text x="{x:.1f}" y="{y:.1f}">{number}</text>')
    for x, y in marks[: len(depots)]:
        parts.append(f'<rect x="{x - 4:.1f}" y="{y - 4:.1f}" width="8" height="8"/>')
    look = f'viewBox="0 0 {_SIZE[0]} {_SIZE[1]}" color="{report.colour(schedule.vehicle)}"'
    return f'<svg {look} role="img" aria-label="The route">{"".join(parts)}</svg>'


def _fitted(points: list[Point], geographic: bool) -> list[list[float]]:
    xy = np.array(points)
    if geographic:
        xy[:, 0] = np.unwrap(xy[:, 0], period=360) * np.cos(np.radians(xy[:, 1].mean()))
    xy = (xy - (xy.min(axis=0) + xy.max(axis=0)) / 2) * (1, -1)
    units_per_pixel = (np.ptp(xy, axis=0) / (_SIZE - 2 * _MARGIN)).max() or 1.0
    return (xy / units_per_pixel + _SIZE / 2).tolist()
