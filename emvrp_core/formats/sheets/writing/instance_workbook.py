"""Writing an instance as a workbook, and the template for one's own data."""

import io
from collections.abc import Iterable, Mapping
from datetime import timedelta
from functools import cache

from xlsxwriter import Workbook

from emvrp_core.formats.instance_json import DEFAULT_SPEED_KMH
from emvrp_core.formats.limits import MAX_CELLS
from emvrp_core.formats.sheets.files.grid import Cell, quoted
from emvrp_core.formats.sheets.layout.fields import LISTS, MATRICES
from emvrp_core.formats.sheets.records.assemble import DEFAULT_DETOUR_FACTOR, GUIDE_SHEET
from emvrp_core.formats.sheets.writing.instance_grids import list_rows, matrix_rows, settings_rows
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle

WORKBOOK_MIME = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_LONGEST_TEXT = 32_767
_MOST_MATRIX_CELLS = MAX_CELLS // 2  # what also stays within the limit on unpacked size
_TEXT_COLUMNS = ("id", "name", "depot", "end_depot")
_TIME_COLUMNS = ("earliest", "latest", "shift_start", "shift_end")
_GUIDE = (
    ("column", "meaning"),
    ("", "Replace the made-up rows of the sheets Stops, Depots and Vehicles with your own."),
    ("id", "Your own code, different in each row of a sheet. It stays text: 007 is not 7."),
    ("name", "Optional. Shown on the map and in the drivers' sheets."),
    ("lat, lon", "Decimal degrees, as a map service gives them. Addresses are not looked up."),
    ("quantity (kg)", "Picked up at the stop. For other units, write (t) or (lb) in the header."),
    ("delivery (kg)", "Loaded at the depot and dropped at the stop."),
    ("earliest", "A vehicle that arrives before this time waits. Empty means any time."),
    (
        "latest",
        "The latest ARRIVAL that is on time; the work at the stop may end after it. A later "
        "arrival is allowed, and counts as late minutes. Empty means any time.",
    ),
    ("service (min)", "The minutes spent at the stop."),
    ("priority", "Multiplies the stop's late minutes: 1 is normal, 2 counts twice."),
    ("depot", "The id of the depot where the vehicle starts."),
    ("capacity (kg)", "The most that the vehicle can carry."),
    ("curb_weight (kg)", "The vehicle's weight when empty. If left empty, equal to its capacity."),
    ("shift_start", "When it leaves. If empty, 08:00, or an hour before the first window."),
    ("shift_end", "When it must be at its end depot, without fail. Empty means no limit."),
    ("end_depot", "Where it must end. Empty means the best depot."),
    ("speed, detour_factor", "On the sheet Settings. Distance is the straight line × the factor."),
)


def instance_to_workbook(instance: Instance) -> bytes:
    matrices = [kind for kind in MATRICES if getattr(instance, kind) is not None]
    if len(matrices) * len(instance.places) ** 2 > _MOST_MATRIX_CELLS:
        raise InputError(
            f"The matrices of {len(instance.places):,} places are too large for a workbook. "
            "Use an instance file (.json) instead."
        )
    sheets: dict[str, Iterable[list[Cell]]] = {k.title(): list_rows(instance, k) for k in LISTS}
    sheets |= {kind.title(): matrix_rows(instance, kind) for kind in matrices}
    return _workbook(sheets | {"Settings": settings_rows(instance)}, instance.geographic)


@cache
def template_workbook() -> bytes:
    example = Instance(
        "Template",
        (
            Depot("NORTH", -1.8770, 52.5120, "North yard"),
            Depot("SOUTH", -1.9190, 52.4340, "South yard"),
        ),
        (
            Customer("001", -1.9030, 52.4800, 320, 510, 600, 10, name="Bakery"),
            Customer("002", -1.8880, 52.4460, 0, 540, 720, 15, delivery=450, name="Grocer"),
            Customer("003", -1.9530, 52.4590, 180, 510, 555, 10, priority=2, name="Clinic"),
            Customer("004", -1.8410, 52.5240, 600, service=20, name="Workshop"),
            Customer("005", -1.9120, 52.4890, 90, 780, 900, 5, delivery=120, name="Café"),
        ),
        (
            Vehicle("VAN-1", "NORTH", 1200, 2200, 480, 1020, "NORTH", "Van"),
            Vehicle("TRUCK-1", "SOUTH", 3000, 4500, 450, name="Box truck"),
        ),
        "geographic",
    )
    sheets: dict[str, Iterable[list[Cell]]] = {k.title(): list_rows(example, k) for k in LISTS}
    sheets["Settings"] = [
        ["setting", "value"],
        ["speed (km/h)", DEFAULT_SPEED_KMH],
        ["detour_factor", DEFAULT_DETOUR_FACTOR],
    ]
    guide: list[list[Cell]] = [list(row) for row in _GUIDE]
    return _workbook({GUIDE_SHEET: guide, **sheets}, clock_times=True)


class _AllDigits(float):
    """XlsxWriter formats numbers to 16 digits, and some need 17 to come back the same."""

    def __format__(self, specification: str) -> str:
        return float.__repr__(self).removesuffix(".0")


def _workbook(sheets: Mapping[str, Iterable[list[Cell]]], clock_times: bool) -> bytes:
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as workbook:
        for name, rows in sheets.items():
            _write_sheet(workbook, name, rows, clock_times)
    return content.getvalue()


def _write_sheet(
    workbook: Workbook, name: str, rows: Iterable[list[Cell]], clock_times: bool
) -> None:
    sheet = workbook.add_worksheet(name)
    heading = workbook.add_format({"bold": True, "bg_color": "#E8EEF2", "bottom": 1})
    clock, text = (workbook.add_format({"num_format": code}) for code in ("[hh]:mm", "@"))
    sheet.freeze_panes(1, 1)
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if isinstance(cell, timedelta):
                sheet.write_number(r, c, _AllDigits(cell / timedelta(days=1)), clock)
            elif isinstance(cell, int | float):
                sheet.write_number(r, c, _AllDigits(cell))
            elif isinstance(cell, str) and len(cell) > _LONGEST_TEXT:
                raise InputError(f"{quoted(cell)} is too long for a workbook. Shorten it.")
            elif cell:
                sheet.write_string(r, c, cell, None if r else heading)
            if r == 0:  # so that what is typed in later keeps its zeros, or shows as a time
                style = clock if clock_times and cell in _TIME_COLUMNS else None
                width = 26 if cell in ("name", "value") else 18 if c == 0 else 15
                sheet.set_column(c, c, width, text if cell in _TEXT_COLUMNS else style)
    if name == GUIDE_SHEET:
        sheet.set_column(0, 0, 22, workbook.add_format({"bold": True, "valign": "top"}))
        sheet.set_column(1, 1, 95, workbook.add_format({"text_wrap": True}))
