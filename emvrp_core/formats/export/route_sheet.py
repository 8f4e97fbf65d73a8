"""The tables of one driver's sheet: the visits in order, and what to load for each trip."""

from collections.abc import Iterator
from html import escape
from itertools import groupby

from emvrp_core.formats.export import html_page
from emvrp_core.formats.export.details import details_of
from emvrp_core.formats.export.links import navigation_link, with_call_links
from emvrp_core.formats.export.report import PlanReport, ends_open
from emvrp_core.formats.export.wording import Load, tasks, window_text
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle, label
from emvrp_core.model.schedule import Schedule, Visit
from emvrp_core.model.units import duration_text, time_text, weight_text

_TITLES = ("#", "Place", "Window", "Arrive", "Wait", "Leave", "Task", "On board", "Done")
_BOX = '<span class="box"></span>'


def visits_table(report: PlanReport, schedule: Schedule) -> str:
    rows, number = [], 0
    for visit, work in tasks(report, schedule):
        number += visit.kind == "stop"
        cells = dict.fromkeys(_TITLES, "") | _times(report.instance, visit)
        cells["#"] = str(number) if visit.kind == "stop" else visit.kind.capitalize()
        cells["Task"] = "".join(f'<span class="line">{escape(task)}</span>' for task in work)
        cells |= _about(report, schedule, visit)
        style = {"stop": "late" if visit.late else "", "break": "break"}.get(visit.kind, "depot")
        rows.append(html_page.row(cells, style))
    return html_page.table(_TITLES, rows, "visits cards")


def loading_lists(report: PlanReport, schedule: Schedule) -> Iterator[str]:
    """What is delivered last goes in first."""
    numbered = groupby(enumerate(schedule.stops, 1), lambda entry: entry[1].trip)
    trips = [list(stops) for _, stops in numbered]
    for trip, stops in enumerate(trips, 1):
        rows = [_loading_row(report, number, visit) for number, visit in reversed(stops)]
        if any(rows):
            yield f"<h2>Loading list{f', trip {trip}' if len(trips) > 1 else ''}</h2>"
            whose = escape(label(schedule.vehicle))  # on paper, this may be a page of its own
            yield f"<p>{whose}: load from the top, so that the last stop goes in first.</p>"
            yield html_page.table(("In", "Stop", "Order", "Load"), rows, "loading")


def detail_lines(report: PlanReport, item: Customer | Depot | Vehicle) -> str:
    lines = [escape(item.address)] if item.address else []
    lines += [
        f'<span class="label">{escape(name)}:</span> {with_call_links(name, text)}'
        for name, text in details_of(item, report.shown_details).items()
    ]
    return "".join(f'<span class="line text">{line}</span>' for line in lines)


def named(item: Depot | Customer | Vehicle) -> str:
    return f'<b class="text">{escape(label(item))}</b>'


def _times(instance: Instance, visit: Visit) -> dict[str, str]:
    arrive = time_text(instance, visit.start if visit.kind == "break" else visit.arrival)
    if visit.late:
        arrive += f"<strong>{_span(instance, visit.overdue)} late</strong>"
    times = {"Arrive": arrive} if visit.kind != "start" else {}
    if visit.kind in ("stop", "reload") and visit.wait > 1e-6:
        until = f"<small>until {time_text(instance, visit.start)}</small>"
        times["Wait"] = _span(instance, visit.wait) + until
    if visit.kind != "end":
        times["Leave"] = time_text(instance, visit.departure)
    return times


def _about(report: PlanReport, schedule: Schedule, visit: Visit) -> dict[str, str]:
    instance = report.instance
    if visit.kind == "break":
        return {"Place": f"<b>Break of {_span(instance, visit.handling)}</b>"}
    if visit.kind == "end" and ends_open(schedule):
        return {"Place": "The day ends here."}
    cells = {"Place": _place(report, visit.place)}
    if visit.kind != "end":
        parts = Load(visit.load, visit.loads).parts(instance) or [weight_text(instance, 0)]
        cells["On board"] = _each_whole(parts)
    if isinstance(visit.place, Customer):
        cells |= {"Window": _each_whole(window_text(instance, visit.place).split(", "))}
        cells |= {"Done": _BOX}
    return cells


def _each_whole(parts: list[str]) -> str:
    return ", ".join(f'<span class="time">{escape(part)}</span>' for part in parts)


def _span(instance: Instance, duration: float) -> str:
    """Clock times are to the minute, so the time between them is too."""
    return duration_text(instance, max(1, round(duration)) if instance.geographic else duration)


def _place(report: PlanReport, place: Depot | Customer) -> str:
    instance, text = report.instance, named(place) + detail_lines(report, place)
    if place.x is None or place.y is None:
        return text
    where = f"{place.y:.5f}, {place.x:.5f}" if instance.geographic else f"{place.x:g}, {place.y:g}"
    link = navigation_link(instance, place)
    if not link:
        return f"{text}<small>{where}</small>"
    return f'{text}<small><span class="where">{where}</span>{link}</small>'


def _loading_row(report: PlanReport, number: int, visit: Visit) -> str:
    stop = visit.place
    assert isinstance(stop, Customer)
    if not (load := Load(stop.delivery, stop.deliveries).parts(report.instance)):
        return ""
    needs = f" <small>{escape(', '.join(stop.skills))}</small>" if stop.skills else ""
    return html_page.row(
        {"In": _BOX, "Stop": str(number), "Order": named(stop) + needs, "Load": _each_whole(load)}
    )
