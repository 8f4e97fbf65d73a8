"""Nothing is read wrongly in silence: each doubt is stated, and can be settled."""

import io
import json
from pathlib import Path

import pytest
import xlsxwriter
from odf import office, text

from emvrp_core.formats.choices_json import choices_from_json
from emvrp_core.formats.guesses import guesses_of
from emvrp_core.formats.reading import pasted, read_new_day
from emvrp_core.formats.sheets.files.number_formats import as_shown
from emvrp_core.model.errors import InputError
from tests.support.sheets import (
    fleet_with,
    guess,
    load,
    noted,
    ods,
    open_book,
    problems,
    stop_of,
    stops_with,
    xlsx,
)

REST = {"Depots": [["id", "lat", "lon"], ["D", 47, 9]], "Fleet": [["id", "capacity"], ["T", 9000]]}


def book_with(header, cell):
    return {"Stops": [["id", "lat", "lon", header], ["1", 47.1, 9.5, cell]], **REST}


@pytest.mark.parametrize(
    ("header", "value", "code", "expected"),
    [
        *(
            ("Weight", 1.5, code, 1500)
            for code in (
                'General" t"',
                '#,##0.00" t"_)',
                '0.00" t."',
                '[Blue]0.00" t"',
                "0.0\\ \\t",
                '"t "0.0',
            )
        ),
        ("Weight", 1.5, '_-* #,##0.0" t"_-;\\-* #,##0.0" t"_-;_-* "-"??_-;_-@_-', 1500),
        ("Weight", 100, '0" lbs."', 45.359237),
        ("Weight", 1500, '#,##0.0," t"', 1500),
        ("Weight", 1500, '[>=1000]0.0," t";0" kg"', 1500),
        ("Weight", 800, '[>=1000]0.0," t";0" kg"', 800),
        ("Weight", 1500, "#,##0.0,", 1500),
        ("Weight", 1500, "0.00E+00", 1500),
        ("Service", 1.5, '0.0" Std."', 90),
    ],
)
def test_a_unit_in_the_number_format(header, value, code, expected):
    def formatted(book):
        book["Stops"]["D2"].number_format = code

    stop = open_book(xlsx(book_with(header, value), formatted)).instance.customers[0]
    assert stop.quantity + stop.service == expected


def test_formats_of_times_and_labels_are_no_units():
    assert [type(as_shown(7.0, code)) for code in ('h:mm" h"', '"No. "0', "0%")] == [float] * 3


@pytest.mark.parametrize(
    ("value", "shown"), [(1500, "1,5 t"), (1.5, "1.50 t."), (1500, "1.500 kg")]
)
def test_a_unit_that_an_ods_file_shows(value, shown):
    cell = {"valuetype": "float", "value": value, "shown": shown}
    assert open_book(ods(book_with("Weight", cell))).instance.customers[0].quantity == 1500


def test_a_comment_in_an_ods_file_is_no_value():
    def comment(book):
        note = office.Annotation()
        note.addElement(text.P(text="500"))
        book.spreadsheet.firstChild.lastChild.lastChild.addElement(note)

    assert open_book(ods(book_with("Weight", None), comment)).instance.customers[0].quantity == 0


def test_a_formula_that_a_script_never_calculated_is_refused():
    def written(*result, header="Weight"):
        with xlsxwriter.Workbook(content := io.BytesIO()) as book:
            for name, rows in book_with(header, None).items():
                sheet = book.add_worksheet(name)
                for number, row in enumerate(rows):
                    sheet.write_row(number, 0, row)
            book.get_worksheet_by_name("Stops").write_formula("D2", "=2*300", None, *result)
        return content.getvalue()

    (problem,) = problems(open_book, written())
    assert all(part in problem for part in ("row 2, column Weight", "never calculated", "save it"))
    for header in ("Pallets", "From", "Name"):
        assert "never calculated" in problems(open_book, written(header=header))[0]
    assert open_book(written(600)).instance.customers[0].quantity == 600


@pytest.mark.parametrize(
    ("header", "cell"), [("Order amount (EUR)", "250"), ("Amount £", "250"), ("Amount", "€ 250,00")]
)
def test_money_is_no_weight(header, cell):
    stop = stop_of(header, cell)
    assert (stop.quantity, stop.details) == (0, {header: cell})


@pytest.mark.parametrize(
    ("header", "cell", "what", "flag"),
    [
        ("Agreed", "09:00-11:00", "a time window", "Agreed=window"),
        ("Must leave dock", "14:30", "a time window", "Must leave dock="),
        ("Faff (min)", "20", "a duration", "Faff (min)=service"),
        ("Extra", "20 min", "a duration", "Extra=service"),
        ("Cargo", "300 kg", "a load", "Cargo=quantity"),
        ("Max vehicle size", "7.5t", "a load", "Max vehicle size="),
        ("Two keys needed", "Y", "a rule", "Two keys needed=skill:two keys"),
        ("Driver", "Sam", "a rule", "Driver=skills"),
    ],
)
def test_an_unused_column_that_looks_as_if_it_mattered_is_asked_about(header, cell, what, flag):
    loaded = load(stops_with(header, cell))
    asked = guess(loaded, f"column:stops:{header}")
    assert asked.doubtful
    assert what in asked.text
    assert f'--column "{flag}' in asked.sentence


def test_the_answer_about_a_column_is_applied_and_the_question_stays():
    stops, key = stops_with("Faff (min)", "20"), "column:stops:Faff (min)"
    loaded = load(stops, answers={key: "service"})
    assert loaded.instance.customers[0].service == 20
    assert (guess(loaded, key).taken, guess(loaded, key).doubtful) == ("service", False)
    assert not load(stops, columns=("Faff (min)=ignore",)).guesses


def test_columns_for_people_raise_no_question_and_stay_with_the_stop():
    header = "Street\tNo\tPLZ\tOrt\tPhone\tNotes\tInvoice no\tCreated at"
    loaded = load(stops_with(header, "Im Feld\t7\t9490\tVaduz\t+423 1\tmax 2 at 10:00\t77\t08:15"))
    stop = loaded.instance.customers[0]
    assert stop.address == "Im Feld 7, 9490 Vaduz"
    assert list(stop.details.items())[:2] == [("Phone", "+423 1"), ("Notes", "max 2 at 10:00")]
    assert not loaded.guesses


def test_one_piece_of_advice_is_given_once():
    (problem,) = problems(load, stops_with("Weight", *(f"n/a {row}" for row in range(50))))
    assert problem.startswith("stops.csv, row 2, column Weight: 'n/a 0' is not a number")
    assert "The same goes for rows 3, 4," in problem
    assert problem.endswith("and 29 more.")


@pytest.mark.parametrize(
    ("cells", "answer", "priorities"),
    [
        (("1", "2", "3"), "", [1, 2, 3]),
        (("1", "2", "3"), "1-first", [3, 2, 1]),
        (("P1", "P2", "P3"), "", [3, 2, 1]),
        (("1 - High", "3 - Low"), "", [3, 1]),
        (("HIGH", "normal", "Low", ""), "", [2, 1, 0.5, 1]),
        (("Dringend", "niedrig"), "", [4, 0.5]),
        (("0", "0"), "", [1, 1]),
        (("0", "1"), "0-is-normal", [1, 2]),
    ],
)
def test_priorities(cells, answer, priorities):
    loaded = load(stops_with("Priority", *cells), answers={"priority": answer})
    assert [stop.priority for stop in loaded.instance.customers] == priorities


def test_priorities_say_what_they_decide():
    assert noted(load(stops_with("Priority", "1", "2")), "who is left out", "priority=1-first")
    assert noted(load(stops_with("Priority", "0", "1")), "lateness does not count at all: row 2")


def test_pickups_beside_headers_about_deliveries_are_doubtful():
    assert guess(load(stops_with("kg\tDelivery window", "1\t8:00-9:00")), "loads").doubtful
    assert not guess(load(stops_with("kg\tWindow", "1\t8:00-9:00")), "loads").doubtful


def test_the_sign_of_a_load_must_be_explained():
    stops = stops_with("Demand", "300", "-200")
    with pytest.raises(InputError, match="--assume minus=delivery") as caught:
        load(stops)
    assert [(each.key, each.taken) for each in guesses_of(caught.value)] == [("minus", "")]
    for answer, loads in (("delivery", [(300, 0), (0, 200)]), ("pickup", [(0, 300), (200, 0)])):
        customers = load(stops, answers={"minus": answer}).instance.customers
        assert [(stop.quantity, stop.delivery) for stop in customers] == loads
    assert "Use one of: delivery, pickup" in problems(load, stops, answers={"minus": "x"})[0]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("quantity\tunit weight (kg)", "30\t25"),
        ("Items\tWeight per item", "30\t25"),
        ("Menge\tStückgewicht (g)", "30\t25000"),
        ("Cases\tkg per case", "30\t25"),
        ("Weight\tQty\tUnit weight", "750\t\t25"),
    ],
)
def test_items_times_their_weight(header, row):
    assert stop_of(header, row).quantity == 750


@pytest.mark.parametrize(
    ("header", "row", "answers", "window"),
    [
        ("earliest\tlatest", "6:0:0\t12:30:0", {}, (360, 750)),
        ("earliest\tlatest", "6:0\t12:5:0", {}, (360, 725)),
        ("tw_start\ttw_end", "28800\t61200", {}, (480, 1020)),
        ("earliest\tlatest", "0\t86399", {}, (0, 86399 / 60)),
        ("Dalle\tAlle", "8.30\t12.30", {}, (510, 750)),
        ("Appt Start\tAppt End\tMust deliver by", "8 AM\t11 AM\t5 PM", {}, (480, 660)),
        ("from\tto", "800\t1000", {"times:stops": "hhmm"}, (480, 600)),
        ("from\tto", "1780304400\t1780308000", {}, (540, 600)),
        ("from (s)\tto (s)", "1780304400\t1780308000", {}, (540, 600)),
        ("from\tto", "1780304400000\t1780308000000", {"time-zone": "Europe/London"}, (600, 660)),
        ("from\tto", "1780304400\t1780308000", {"time-zone": "-05:00"}, (240, 300)),
        ("from\tto", "2 Mar 08:30\tMarch 2nd 2 pm", {}, (510, 840)),
        ("from\tto", "02/03 22:00\t03/03 02:00", {}, (1320, 1560)),
        ("from\tto", "31.12. 22:00\t1.1. 02:00", {}, (1320, 1560)),
        ("from\tto", "2 mars 8h30\t2. März 14 Uhr", {}, (510, 840)),
    ],
)
def test_times(header, row, answers, window):
    stop = stop_of(header, row, answers=answers)
    assert (stop.earliest, stop.latest) == window


def test_unix_times_state_their_zone():
    stops = stops_with("latest", "1780304400")
    assert noted(load(stops), "Unix times", "UTC", "09:00")
    assert "is unknown" in problems(load, stops, answers={"time-zone": "../Mars"})[0]


def test_degrees_under_x_and_y():
    tables = "id,X,Y,kg\n1,0.1,52.1,5", "id,X,Y\nD,0,52"
    loaded = load(*tables)
    assert (loaded.instance.geographic, loaded.instance.customers[0].y) == (True, 52.1)
    assert guess(loaded, "xy").doubtful
    assert not load(*tables, answers={"xy": "plane"}).instance.geographic


@pytest.mark.parametrize("axes", ["x,y", "Easting,Northing", "x (m),y (m)"])
@pytest.mark.parametrize("speed", [None, 30])
def test_metres_on_a_grid_are_driven_at_a_real_speed(axes, speed):
    tables = f"id,{axes}\n1,543000,5224000", f"id,{axes}\nD,540000,5220000"
    instance = load(*tables, speed=speed).instance
    assert (instance.customers[0].x - instance.depots[0].x, instance.speed) == (
        3,
        (speed or 40) / 60,
    )


def test_saved_choices_read_the_next_day_the_same_way():
    stops = stops_with("Masa\tPrio", "1,5\t1", "2\t2")
    monday = load(
        stops, columns=("Masa=quantity (t)",), deliveries=True, answers={"priority": "1-first"}
    )
    options = choices_from_json(monday.choices)
    rows = pasted("PRIO\tid\tlon\tlat\tmasa\n1\tA\t9.5\t47.1\t3\n2\tB\t9.5\t47.2\t1")
    tuesday = read_new_day([rows], monday.instance, options)
    assert [(s.delivery, s.priority) for s in tuesday.instance.customers] == [(3000, 2), (1000, 1)]
    assert tuesday.instance.vehicles == monday.instance.vehicles
    assert json.loads(tuesday.choices)["answers"] == json.loads(monday.choices)["answers"]
    assert read_new_day(
        [pasted(stops_with("kg", "1"))], monday.instance, options
    ).instance.customers


def test_a_new_day_meets_the_old_fleet_and_drops_the_old_matrix():
    monday = load(
        stops_with("Delivery (kg)", "5"),
        vehicles=fleet_with("Fridge\tPallets", "Y\t9"),
        distances=",D,1\nD,0,6\n1,6,0",
        speed=30,
    ).instance
    tuesday = read_new_day([pasted(stops_with("kg\tPallets\tChilled", "7\t1\tY"))], monday).instance
    stop = tuesday.customers[0]
    assert (stop.delivery, stop.deliveries, stop.skills) == (7, {"pallets": 1}, ("fridge",))
    assert (tuesday.speed, tuesday.distances) == (30, None)


def test_a_version_1_choices_file_opens():
    text = (Path(__file__).parents[2] / "fixtures/choices-v1.json").read_text()
    options = choices_from_json(text)
    assert (options.swap, options.decimal, options.encoding) == (("depots",), ",", "cp1250")
    assert options.answers == {
        "loads": "deliveries",
        "sheet:Old": "ignore",
        "column:stops:Masa": "quantity (t)",
    }
    assert "Upgrade" in problems(choices_from_json, text.replace('"version": 1', '"version": 2'))[0]
    assert "'sheets' cannot be used" in problems(choices_from_json, text.replace("ignore", "x"))[0]
