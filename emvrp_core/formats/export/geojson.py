"""A plan as GeoJSON: a line for each vehicle, and a point for each stop, break and depot."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from emvrp_core.formats.export.columns import ExportColumn, Value
from emvrp_core.formats.export.details import details_of
from emvrp_core.formats.export.report import PlanReport, point_of
from emvrp_core.formats.export.tables import (
    VEHICLE_COLUMNS,
    rule_columns,
    vehicle_row,
    visit_columns,
    visit_rows,
)
from emvrp_core.formats.export.totals import Totals
from emvrp_core.formats.versioned_json import document_text
from emvrp_core.formats.writing import utf8
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle

Feature = dict[str, Any]

# Viewers that follow the simplestyle convention draw these without being told.
_UNSERVED_STYLE = {"marker-color": "#c62828", "marker-symbol": "cross", "marker-size": "large"}
_NOT_FOR_MAPS = ("latest_departure", "x", "y", "lat", "lon", "exact_start")


def plan_geojson(report: PlanReport) -> bytes:
    instance = report.instance
    document: dict[str, Any] = {"type": "FeatureCollection", "name": report.title}
    if not instance.geographic:
        document["crs"] = None  # says that x and y are not degrees
    if report.credit:
        document["attribution"] = report.credit
    document["totals"] = Totals(instance, report.evaluation.schedules).as_json()
    document["features"] = [*_routes(report), *_depots(report), *_visits(report)]
    for stop, reason in report.left_out:
        about = {"kind": "unserved", "id": stop.id, "name": stop.name, "reason": reason}
        document["features"].append(_point(stop, about | _UNSERVED_STYLE | _for_people(stop)))
    return utf8(document_text(document))


def _routes(report: PlanReport) -> Iterator[Feature]:
    instance, schedules = report.instance, report.evaluation.schedules
    columns = (*VEHICLE_COLUMNS, *Totals(instance, schedules).columns())
    for schedule in schedules:
        about = {"kind": "route", **_properties(instance, columns, vehicle_row(report, schedule))}
        about |= {"stroke": report.colour(schedule.vehicle), **_for_people(schedule.vehicle)}
        yield _feature("LineString", report.line(schedule), about)


def _depots(report: PlanReport) -> Iterator[Feature]:
    for depot in report.instance.depots:
        about = {"kind": "depot", "id": depot.id, "name": depot.name}
        yield _point(depot, about | _for_people(depot))


def _visits(report: PlanReport) -> Iterator[Feature]:
    instance, schedules = report.instance, report.evaluation.schedules
    rows = [visit_rows(report, schedule) for schedule in schedules]
    columns = [*visit_columns(instance), *rule_columns(report, [r for own in rows for r in own])]
    columns = [column for column in columns if column.key not in _NOT_FOR_MAPS]
    for schedule, own in zip(schedules, rows, strict=True):
        for visit, row in zip(schedule.visits[1:-1], own[1:-1], strict=True):
            about: dict[str, Any] = {**_properties(instance, columns, row), "late": visit.late}
            about["marker-color"] = report.colour(schedule.vehicle)
            yield _point(visit.place, about | (_for_people(visit.place) if "id" in row else {}))


def _for_people(item: Customer | Depot | Vehicle) -> dict[str, Any]:
    texts = {"address": item.address, "details": details_of(item)}
    return {key: value for key, value in texts.items() if value}


def _properties(
    instance: Instance, columns: Sequence[ExportColumn], row: Mapping[str, Value]
) -> dict[str, Value]:
    values = {c.field_name(instance): c.field_value(instance, row.get(c.key)) for c in columns}
    # Edited instances may hold numpy numbers, which JSON does not know.
    return {k: v if isinstance(v, str | int | None) else float(v) for k, v in values.items()}


def _point(place: Depot | Customer, properties: Mapping[str, object]) -> Feature:
    return _feature("Point", point_of(place), properties)


def _feature(kind: str, coordinates: object, properties: Mapping[str, object]) -> Feature:
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry}
