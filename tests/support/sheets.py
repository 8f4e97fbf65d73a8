"""Spreadsheets for tests, written by other libraries than those that read them."""

import datetime as dt
import io

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from emvrp_core.formats.read_options import ReadOptions
from emvrp_core.formats.reading import InputFile, read_files
from emvrp_core.model.errors import InputError

DEPOTS = "id,lat,lon\nD,47.14,9.52\n"
VEHICLES = "id,depot,capacity,curb_weight,shift_start\nT,D,5000,3000,06:00\n"


def load(stops, depots=DEPOTS, vehicles=VEHICLES, distances=None, durations=None, **options):
    """Each table is CSV text or bytes."""
    tables = {
        "depots": depots,
        "vehicles": vehicles,
        "distances": distances,
        "durations": durations,
    }
    files = [InputFile("stops.csv", _bytes(stops))]
    files += [InputFile(f"{kind}.csv", _bytes(data), kind) for kind, data in tables.items() if data]
    return read_files(files, ReadOptions(**options))


def open_book(data, **options):
    return read_files([InputFile("day.xlsx", data)], ReadOptions(**options))


def stops_with(header, *rows):
    """Stops at a valid place, with more columns; tabs leave commas and semicolons to the cells."""
    lines = [f"{number}\t47.1\t9.5\t{row}" for number, row in enumerate(rows, 1)]
    return "\n".join([f"id\tlat\tlon\t{header}", *lines])


def problems(read, *args, **options):
    with pytest.raises(InputError) as caught:
        read(*args, **options)
    return caught.value.problems


def noted(loaded, *parts):
    return any(all(part in note for part in parts) for note in loaded.notes)


def xlsx(sheets, change=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    return _saved(book)


def xls(sheets):
    book = xlwt.Workbook()
    clock = xlwt.easyxf(num_format_str="hh:mm")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                sheet.write(r, c, cell, *([clock] if isinstance(cell, dt.time | dt.date) else []))
    return _saved(book)


def ods(sheets, change=None):
    """A cell may be a dict of ODF attributes, with the text that it shows under 'shown'."""
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for value in row:
                attributes = dict(_ods_attributes(value))
                shown = attributes.pop("shown", value)
                line.addElement(cell := table.TableCell(**attributes))
                if value is not None:
                    cell.addElement(text.P(text=str(shown)))
    if change:
        change(book)
    return _saved(book)


def _ods_attributes(value):
    if value is None or isinstance(value, dict):
        return value or {}
    if isinstance(value, dt.datetime):
        return {"valuetype": "date", "datevalue": value.isoformat()}
    if isinstance(value, dt.time):
        return {"valuetype": "time", "timevalue": value.strftime("PT%HH%MM%SS")}
    if isinstance(value, str):
        return {"valuetype": "string"}
    return {"valuetype": "float", "value": value}


def _saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _bytes(data):
    return data.encode() if isinstance(data, str) else data


def guess(loaded, key):
    return next(each for each in loaded.guesses if each.key == key)


def stop_of(header, row, **more):
    return load(stops_with(header, row), **more).instance.customers[0]


def fleet_with(header, *rows):
    """Vehicles T1, T2, ... of 1,000 kg on a day shift, with more columns."""
    lines = [f"T{number}\t1000\t06:00-18:00\t{row}" for number, row in enumerate(rows, 1)]
    return "\n".join([f"id\tcapacity\tshift\t{header}", *lines])


def vehicle_of(header, row, **more):
    loaded = load(stops_with("weight", "1"), vehicles=fleet_with(header, row), **more)
    return loaded.instance.vehicles[0]
