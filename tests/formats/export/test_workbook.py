import io
from datetime import timedelta

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from emvrp_core.model.front import Unserved
from tests.support.instances import tiny
from tests.support.plans import (
    AWKWARD_TEXTS,
    BUSY_TOTALS,
    TINY_ROUTES,
    TOWN_ROUTES,
    awkward,
    busy_export,
    exported,
    town,
)


def opened(data, **options):
    return openpyxl.load_workbook(io.BytesIO(data), **options)


def labelled(sheet):
    return {row[0]: row[1] for row in sheet.values}


def test_a_summary_and_a_sheet_for_each_vehicle_in_use():
    book = opened(exported("xlsx", tiny(), TINY_ROUTES))
    summary = labelled(book["Summary"])
    assert book.sheetnames == ["Summary", "T1"]
    assert [summary[name] for name in ("Energy", "Lateness", "Distance")] == [1330, 3, 12]
    assert [row[2] for row in book["T1"].values][-5:] == ["Id", "A", "1", "2", "B"]


def test_times_are_times_and_late_rows_stand_out():
    sheet = opened(exported("xlsx", town(), TOWN_ROUTES))["V"]
    *_, titles, _, mill, inn, _ = sheet.rows
    arrival = [cell.value for cell in titles].index("Arrival")
    assert mill[arrival].value == timedelta(hours=8, minutes=11)
    assert labelled(sheet)["Latest departure"] == timedelta(hours=8, minutes=18)
    assert (mill[0].fill.patternType, inn[0].fill.patternType) == (None, "solid")


def test_co2_and_money_are_also_formulas_over_the_factors():
    data = busy_export("xlsx")
    sheet = opened(data)["Summary"]
    cell = {row[0].value: row[1].coordinate for row in sheet.rows}
    diesel = f"{cell['Diesel used (litres)']}*{cell['Diesel: CO₂ (kg per litre)']}"
    power = f"{cell['Power used (kWh)']}*{cell['Power: CO₂ (kg per kWh)']}"
    assert labelled(sheet)["CO₂ at these factors (kg)"] == f"={diesel}+{power}"
    values = labelled(opened(data, data_only=True)["Summary"])
    assert (values["Diesel used (litres)"], values["Diesel: CO₂ (kg per litre)"]) == (6, 2.5)
    assert values["Money at these prices (£)"] == pytest.approx(BUSY_TOTALS["money"])


def test_a_vehicle_s_sheet_has_trips_breaks_and_details():
    titles, *rows = list(opened(busy_export("xlsx"))["V1"].values)[4:]
    table = dict(zip(titles, zip(*rows, strict=True), strict=True))
    assert table["Kind"] == ("start", "stop", "stop", "reload", "break", "stop", "end")
    assert table["Trip"] == (1, 1, 1, 2, 2, 2, 2)
    assert (table["Address"][1], table["Phone"][1]) == ("1 Mill Lane", "+44 (0)1632 960001")


def test_unserved_stops_are_announced_and_have_their_own_sheet():
    book = opened(exported("xlsx", town(), TOWN_ROUTES, unserved=[Unserved("c", "too heavy")]))
    assert book["Summary"]["A2"].value.startswith("NOT SERVED: 1 stop")
    assert list(book["Not served"].values)[-1] == ("c", "Quarry", 0.1, 10.3, 5000, 0, "too heavy")


def test_names_stay_text():
    data = exported("xlsx", *awkward())
    cells = [cell for sheet in opened(data) for row in sheet.rows for cell in row]
    assert sum(cell.data_type == "f" for cell in cells) == 2  # CO2 and money
    assert not any(cell.hyperlink for cell in cells)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = [book.get_sheet_by_name(name).to_python() for name in book.sheet_names[1:]]
    assert tuple(rows[-2][3] for rows in sheets) == AWKWARD_TEXTS
