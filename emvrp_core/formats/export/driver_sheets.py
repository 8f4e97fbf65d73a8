"""One HTML file for phone and paper: an overview, then a sheet for each driver."""

from collections.abc import Iterator
from html import escape

from emvrp_core.formats.export import html_page
from emvrp_core.formats.export.report import PlanReport
from emvrp_core.formats.export.route_sheet import detail_lines, loading_lists, named, visits_table
from emvrp_core.formats.export.sketch import route_sketch
from emvrp_core.formats.export.tables import LATEST_DEPARTURE, latest_departure
from emvrp_core.formats.export.totals import Totals
from emvrp_core.formats.export.wording import NOT_SERVED, plan_summary
from emvrp_core.model.figure_text import hours_text
from emvrp_core.model.instance import Instance, Vehicle, label
from emvrp_core.model.schedule import Schedule
from emvrp_core.model.units import count_text, distance_text, time_text, weight_text


def driver_sheets(report: PlanReport) -> bytes:
    """Sheets for chosen vehicles come without the overview, which their drivers do not need."""
    wanted, schedules = report.only_vehicles, report.evaluation.schedules
    sheets = [_sheet(report, s) for s in schedules if wanted is None or s.vehicle.id in wanted]
    driving = {schedule.vehicle.id for schedule in schedules}
    idle = [id for id in sorted(wanted or ()) if id not in driving]
    sheets += [_idle_sheet(report, id) for id in idle]
    if wanted is None or not sheets:
        sheets.insert(0, f"<section>\n{''.join(_overview(report))}</section>\n")
    return html_page.page(f"Driver sheets: {report.title}", "driver_sheets.css", sheets)


def _overview(report: PlanReport) -> Iterator[str]:
    instance, evaluation = report.instance, report.evaluation
    totals = Totals(instance, evaluation.schedules)
    yield f"<h1>{escape(instance.name)}</h1><p>{escape(report.subtitle)}</p>"
    yield f"<p>{escape(plan_summary(report))}.</p>{html_page.facts(totals.texts())}"
    left_out = [f"{label(stop)}: {reason}" for stop, reason in report.left_out]
    yield html_page.alert(f"{NOT_SERVED}: {count_text(len(left_out), 'stop')}", left_out)
    yield html_page.alert("This plan breaks rules", evaluation.violations)
    titles = list(totals.texts())
    if rows := [_overview_cells(report, schedule, titles) for schedule in evaluation.schedules]:
        yield html_page.table(rows[0], map(html_page.row, rows), "fleet cards")
    yield f'<p class="small">{escape(totals.caveat)}</p>{html_page.credit(report)}'


def _overview_cells(report: PlanReport, schedule: Schedule, titles: list[str]) -> dict[str, str]:
    instance, vehicle = report.instance, schedule.vehicle
    first, last = schedule.visits[0], schedule.visits[-1]
    figures = Totals(instance, [schedule]).texts()
    link = f'<a href="#{_anchor(instance, vehicle)}">{named(vehicle)}</a>'
    places = dict.fromkeys(label(visit.place) for visit in (first, last))
    return {
        "Vehicle": _swatch(report, vehicle) + link,
        "From, to": f'<span class="text">{escape(" → ".join(places))}</span>',
        "Leaves": time_text(instance, first.departure),
        "Finishes": time_text(instance, last.arrival),
        "Stops": str(len(schedule.stops)),
        "Late": str(sum(visit.late for visit in schedule.stops) or ""),
        **{title: escape(figures.get(title, "")) for title in titles if title != "Vehicles"},
    }


def _sheet(report: PlanReport, schedule: Schedule) -> str:
    instance, vehicle = report.instance, schedule.vehicle
    sketch = route_sketch(report, schedule) if instance.has_coordinates else ""
    return (
        f'<section id="{_anchor(instance, vehicle)}">\n<header><div><p>{escape(report.title)}</p>'
        f"<h1>{_swatch(report, vehicle)}{escape(label(vehicle))}</h1>"
        f"<p>{detail_lines(report, vehicle)}</p>{html_page.facts(_facts(instance, schedule))}"
        f"</div>{sketch}</header>\n{_changes(report, vehicle.id)}"
        f"{visits_table(report, schedule)}{''.join(loading_lists(report, schedule))}"
        "<footer><span>Driver</span><span>Date</span><span>Signature</span></footer>\n"
        f"{html_page.credit(report)}</section>\n"
    )


def _idle_sheet(report: PlanReport, id: str) -> str:
    instance = report.instance
    name = label(instance.vehicle(id)) if id in instance.vehicle_index else id
    return (
        f"<section>\n<p>{escape(report.title)}</p><h1>{escape(name)}</h1>"
        f"<p>This vehicle has no stops in this plan.</p>{_changes(report, id)}</section>\n"
    )


def _changes(report: PlanReport, id: str) -> str:
    return html_page.alert("What has changed", report.changes.get(id, ()), "news")


def _facts(instance: Instance, schedule: Schedule) -> dict[str, str]:
    vehicle, latest = schedule.vehicle, latest_departure(schedule)
    if latest is not None and instance.geographic:
        latest = LATEST_DEPARTURE.minute(latest)
    facts = {
        "Leave": time_text(instance, schedule.visits[0].departure),
        "Latest departure": "any time" if latest is None else time_text(instance, latest),
        "Finish": time_text(instance, schedule.visits[-1].arrival),
        "Stops": str(len(schedule.stops)),
        "Distance": distance_text(instance, schedule.distance),
        "Peak load": weight_text(instance, schedule.peak_load),
        "Working": hours_text(instance, schedule.working),
        "Waiting": hours_text(instance, schedule.waiting),
    }
    if schedule.trips > 1:
        facts["Trips"] = str(schedule.trips)
    if vehicle.shift_end is not None:
        facts["Shift ends"] = time_text(instance, vehicle.shift_end)
    return facts


def _anchor(instance: Instance, vehicle: Vehicle) -> str:
    return f"vehicle-{instance.vehicle_index[vehicle.id] + 1}"


def _swatch(report: PlanReport, vehicle: Vehicle) -> str:
    return f'<span class="swatch" style="background: {report.colour(vehicle)}"></span>'
