"""A plan as GPX 1.1, for navigation devices: routes of stops, and tracks where roads are known."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from emvrp_core.formats.export.details import details_of
from emvrp_core.formats.export.report import (
    ROADS_AUTHOR,
    ROADS_CREDIT,
    ROADS_LICENCE_URL,
    PlanReport,
    Point,
    ends_open,
    point_of,
)
from emvrp_core.formats.export.totals import Totals
from emvrp_core.formats.export.wording import NOT_SERVED, plan_summary, tasks, window_text
from emvrp_core.model.instance import Customer, label
from emvrp_core.model.schedule import Schedule, Visit
from emvrp_core.model.units import duration_text, time_text

_NAMESPACE = "http://www.topografix.com/GPX/1/1"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def plan_gpx(report: PlanReport) -> bytes:
    instance, schedules = report.instance, report.evaluation.schedules
    root = Element("gpx", version="1.1", creator="emvrp", xmlns=_NAMESPACE)
    metadata, figures = SubElement(root, "metadata"), Totals(instance, schedules)
    _describe(metadata, name=report.title, desc=f"{plan_summary(report)}. {figures.sentence}")
    if report.credit:
        _describe(SubElement(metadata, "copyright", author=ROADS_AUTHOR), license=ROADS_LICENCE_URL)
        _describe(SubElement(metadata, "link", href=ROADS_LICENCE_URL), text=ROADS_CREDIT)
    for stop, reason in report.left_out:
        waypoint = _point(root, "wpt", point_of(stop))
        _describe(waypoint, name=f"{NOT_SERVED}: {label(stop)}", desc=reason, type="unserved")
    for schedule in schedules:
        route = SubElement(root, "rte")
        figures = Totals(instance, [schedule])
        _describe(route, name=label(schedule.vehicle), desc=figures.sentence)
        for visit, about in _described_calls(report, schedule):
            call = _point(route, "rtept", point_of(visit.place))
            name = visit.place.name or visit.place.id
            _describe(call, name=name, desc=". ".join(about) + ".", type=visit.kind)
    for schedule in schedules if report.shapes else ():
        track = SubElement(root, "trk")
        _describe(track, name=label(schedule.vehicle))
        segment = SubElement(track, "trkseg")
        for point in report.line(schedule):
            _point(segment, "trkpt", point)
    indent(root)
    return tostring(root, encoding="UTF-8", xml_declaration=True) + b"\n"


def _described_calls(report: PlanReport, schedule: Schedule) -> list[tuple[Visit, list[str]]]:
    """A break is no point to drive to, so it is told at the place where it is taken."""
    instance = report.instance
    described: list[tuple[Visit, list[str]]] = []
    for visit, work in tasks(report, schedule):
        if visit.kind == "break":
            length = duration_text(instance, visit.handling)
            described[-1][1].append(f"Break of {length} at {time_text(instance, visit.start)}")
        elif visit.kind != "end" or not ends_open(schedule):
            details = details_of(visit.place, report.shown_details)
            texts = [*_about(report, visit), *work, *(f"{k}: {v}" for k, v in details.items())]
            described.append((visit, texts))
    return described


def _about(report: PlanReport, visit: Visit) -> Iterator[str]:
    instance, place = report.instance, visit.place
    yield f"{'Stop' if visit.kind == 'stop' else 'Depot'} {place.id}"
    if place.address:
        yield place.address
    if visit.kind == "start":
        yield f"Leave {time_text(instance, visit.departure)}"
    else:
        yield f"Arrive {time_text(instance, visit.arrival)}"
    if isinstance(place, Customer):
        yield f"Window {window_text(instance, place)}"
    if visit.late:
        yield f"LATE by {duration_text(instance, visit.overdue)}"


def _point(parent: Element, tag: str, point: Point) -> Element:
    lon = -180.0 if point[0] == 180 else point[0]  # the schema stops just short of 180
    return SubElement(parent, tag, lat=f"{point[1]:.7f}", lon=f"{lon:.7f}")


def _describe(parent: Element, **texts: str) -> None:
    for tag, text in texts.items():
        SubElement(parent, tag).text = _NOT_IN_XML.sub(" ", text)
