"""Every export, for the page and the command alike."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from emvrp_core.formats.export.dispatch_list import dispatch_list
from emvrp_core.formats.export.driver_sheets import driver_sheets
from emvrp_core.formats.export.front_csv import front_csv
from emvrp_core.formats.export.geojson import plan_geojson
from emvrp_core.formats.export.gpx import plan_gpx
from emvrp_core.formats.export.manager_page import manager_page
from emvrp_core.formats.export.own_sheet import own_sheet_csv, own_sheet_workbook
from emvrp_core.formats.export.report import PlanReport
from emvrp_core.formats.export.routes_csv import routes_csv
from emvrp_core.formats.export.vroom_solution import vroom_solution
from emvrp_core.formats.export.workbook import plan_workbook
from emvrp_core.model.errors import InputError


@dataclass(frozen=True)
class Export:
    """`obstacle` says why a report cannot be written in this format, or gives None."""

    key: str
    label: str
    help: str
    name_ending: str
    mime: str
    write: Callable[[PlanReport], bytes]
    obstacle: Callable[[PlanReport], str | None] = lambda report: None
    draws_routes: bool = False
    european: bool = False

    @property
    def suffix(self) -> str:
        return "." + self.name_ending.rpartition(".")[2]

    def file_name(self, report: PlanReport) -> str:
        edition = report.edition
        printed = f"{edition.printed:%Y%m%d %H%M}" if edition.printed else ""
        texts = (report.instance.name, edition.day, edition.scenario, printed)
        stems = ("-".join(re.findall(r"\w+", text.lower()))[:60] for text in texts)
        stem = "-".join(dict.fromkeys(filter(None, stems)))
        return f"{stem or 'emvrp'}-{self.name_ending}"

    def content(self, report: PlanReport) -> bytes:
        if obstacle := self.obstacle(report):
            raise InputError(obstacle)
        return self.write(report)


def _needs_front(report: PlanReport) -> str | None:
    return None if report.front else "This plan is not part of a front. Export its routes instead."


def _needs_coordinates(report: PlanReport) -> str | None:
    if report.instance.has_coordinates:
        return None
    return "This instance has no coordinates, so there is no map. Export a CSV or a workbook."


def _needs_globe(report: PlanReport) -> str | None:
    if report.instance.geographic:
        return _needs_coordinates(report)
    return "GPX needs latitudes and longitudes, which this instance lacks. Export a CSV instead."


def _both_dialects(
    key: str,
    label: str,
    help: str,
    name: str,
    write: Callable[..., bytes],
    obstacle: Callable[[PlanReport], str | None] = lambda report: None,
) -> tuple[Export, Export]:
    plain = Export(key, f"{label} (CSV)", help, f"{name}.csv", "text/csv", write, obstacle)
    return plain, replace(
        plain,
        key=f"{key}-eu",
        label=f"{label} (CSV, European Excel)",
        help="The same, with semicolons and decimal commas.",
        name_ending=f"{name}-eu.csv",
        write=partial(write, european=True),
        european=True,
    )


_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_OWN_SHEET = "Your own rows in their order, with vehicle, trip, sequence and arrival added."
# The first with an ending is the one that the ending chooses.
_ALL = (
    *_both_dialects(
        "csv", "Routes", "For programs: a row for each visit, unrounded.", "routes", routes_csv
    ),
    Export(
        "html",
        "Driver sheets (phone or paper)",
        "A page for each driver, with addresses, links to navigate and call, and loading lists.",
        "driver-sheets.html",
        "text/html",
        driver_sheets,
        draws_routes=True,
    ),
    *_both_dialects(
        "dispatch",
        "Dispatch list",
        "For people: rounded, with units, and with a row for each order left out.",
        "dispatch",
        dispatch_list,
    ),
    Export(
        "xlsx",
        "Workbook (Excel)",
        "A summary, and a sheet for each vehicle.",
        "plan.xlsx",
        _XLSX,
        plan_workbook,
    ),
    Export("orders", "Your orders (Excel)", _OWN_SHEET, "orders.xlsx", _XLSX, own_sheet_workbook),
    Export("orders-csv", "Your orders (CSV)", _OWN_SHEET, "orders.csv", "text/csv", own_sheet_csv),
    Export(
        "manager",
        "Page for a manager (to print)",
        "The trade-off, this plan, its saving against today's routes, and the factors used.",
        "summary.html",
        "text/html",
        manager_page,
    ),
    Export(
        "geojson",
        "Map (GeoJSON)",
        "Routes, stops and depots for a mapping program.",
        "plan.geojson",
        "application/geo+json",
        plan_geojson,
        _needs_coordinates,
        draws_routes=True,
    ),
    Export(
        "gpx",
        "Navigation (GPX)",
        "A route for each vehicle, for a navigation device or app.",
        "plan.gpx",
        "application/gpx+xml",
        plan_gpx,
        _needs_globe,
        draws_routes=True,
    ),
    Export(
        "vroom",
        "VROOM solution (JSON)",
        "For a program that reads VROOM's answers.",
        "vroom.json",
        "application/json",
        vroom_solution,
        draws_routes=True,
    ),
    *_both_dialects(
        "front-csv",
        "All plans",
        "The whole trade-off: one row for each plan.",
        "front",
        front_csv,
        _needs_front,
    ),
)
EXPORTS = {export.key: export for export in _ALL}
