"""One list of stops, saved in the many ways that people save it."""

import pytest

from emvrp_core.formats.limits import MAX_ROWS
from emvrp_core.model.instance import Customer
from tests.support.sheets import load, noted, problems

HEADER = "id,name,lat,lon,quantity,earliest,latest,service\n"
FIRST = "007,Café Müller,47.1065,9.5252,1250.5,08:30,12:00,10\n"
SECOND = "7,Total,47.1165,9.5352,20,,,5\n"
CLEAN = HEADER + FIRST + SECOND
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
STOPS = (
    Customer("007", 9.5252, 47.1065, 1250.5, 510, 720, 10, name="Café Müller"),
    Customer("7", 9.5352, 47.1165, 20, service=5, name="Total"),
)
SAME = {
    "clean": CLEAN,
    "utf-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "cp1252": EUROPEAN.encode("cp1252"),
    "accents apart": CLEAN.replace("é", "e\u0301"),
    "bars": CLEAN.replace(",", "|"),
    "declared separator": "sep=;\n" + EUROPEAN,
    "thousands points": EUROPEAN.replace("1250", "1.250"),
    "thousands spaces": EUROPEAN.replace("1250", "1\u202f250"),
    "thousands apostrophes": CLEAN.replace("1250", "1’250"),
    "thousands commas": CLEAN.replace("1250.5", '"1,250.5"'),
    "stray spaces": CLEAN.replace(",", " ,\xa0 "),
    "all quoted": "".join('"' + line.replace(",", '","') + '"\n' for line in CLEAN.splitlines()),
    "whole rows quoted": "".join(f'"{line}"\n' for line in CLEAN.splitlines()),
    "title": "Stops for Monday, week 12, north\n\n" + EUROPEAN,
    "export details": "Depot:,North\nName:,Monday\n" + CLEAN,
    "empty rows": HEADER + "\n,,,\n" + FIRST + "  \n" + SECOND + ",,,,,,,\n",
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "empty first column": "".join(f",{line}\n" for line in CLEAN.splitlines()),
    "ruled": HEADER + "--,--,-,-,,,,\n" + FIRST + SECOND,
    "repeated header": HEADER + FIRST + HEADER + SECOND,
    "total": CLEAN + "Total,,,,1270.5,,,15\n",
    "total of every column": CLEAN + "Total,,94.223,19.0604,1270.5,,,15\n",
    "footer": CLEAN + "\nExported on 2 March by the order system\n",
    "code fence": f"```csv\n{CLEAN}```\n",
    "units row": HEADER
    + ",,,,t,hh:mm,hh:mm,min\n"
    + (FIRST + SECOND).replace("1250.5", "1.2505").replace(",20,", ",0.02,"),
    "groups above": "Id,Name,Position,,Weight,Window,,Service\n,,Lat,Lon,,From,To,\n"
    + FIRST
    + SECOND,
    "units in cells": CLEAN.replace("1250.5", "1.2505 t")
    .replace(",20,", ",20kg,")
    .replace(",10\n", ",10 min\n"),
    "synonyms": "Order No.,Client,LATITUDE,Lng,Mass [KG],TwStart,due_time,Stop time (mins)\n"
    + FIRST
    + SECOND,
    "german": "Nr;Kunde;Breitengrad;Längengrad;Gewicht in kg;von;bis;Dauer\n"
    + EUROPEAN.partition("\n")[2],
}


@pytest.mark.parametrize("form", SAME)
def test_gives_the_same_stops(form):
    assert load(SAME[form]).instance.customers == STOPS


def test_what_is_passed_over_is_named():
    loaded = load(CLEAN.replace("service\n", "Phone\n") + "Total,,,,1270.5,,,\n")
    assert noted(loaded, "columns not used: Phone")
    assert noted(loaded, "skipped as a total", "row 4")


def test_a_short_row_is_pointed_out():
    assert noted(load(CLEAN + "9,Kiosk,47.1,9.5,3\n"), "last values are missing", "row 4")


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        (HEADER + FIRST.replace("1250.5", "1250,5"), ("row 2", "9 values, but 8 column names")),
        (HEADER + FIRST.replace("Café", '"Café') + SECOND, ("row 2", "quotation mark")),
        (HEADER, ("no stops below the header",)),
        ("Mill,3,4\nForge,5,6", ("row 1 holds values",)),
        (
            "name,address\nBakery,1 High Street\n",
            ("row 2, column address", "no position", "--roads"),
        ),
        (CLEAN + "\nid,depot,capacity\nT,D,10\n", ("row 5", "another table starts")),
        ("<html><table><tr><td>id", ("web page",)),
        (HEADER + "\n" * (MAX_ROWS + 1), ("rows, and the limit is 100,000",)),
        ("id" + ",a" * 20_000, ("columns, and the limit is 16,384",)),
        (HEADER + FIRST * 20_000, ("20,000 stops, and the limit is 10,000",)),
    ],
    ids=lambda value: value[-1] if isinstance(value, tuple) else "",
)
def test_says_why_not(text, parts):
    first = problems(load, text)[0]
    assert all(part in first for part in ("stops.csv", *parts)), first


def test_all_problems_come_at_once_with_their_place():
    stops = "Title\n\nid,Address,lat,lon,Weight\n1,,47,9,n/a\n1,,47,9,-4\n2,1 High St,,,inf\n"
    found = problems(load, stops, vehicles="id,depot,capacity\nT,Nord,\n")
    starts = [
        "stops.csv, row 4, column Weight: 'n/a' is not a number. Enter the weight",
        "stops.csv, row 5, column id: '1' is also the id in row 4.",
        "stops.csv, row 5, column Weight: '-4' is negative.",
        "stops.csv, row 6, column Address: the address '1 High St' has no position.",
        "stops.csv, row 6, column Weight: 'inf' is not a number.",
        "vehicles.csv, row 2, column capacity: the cell is empty.",
        "vehicles.csv, row 2, column depot: 'Nord' is not one of the depots. Use one of: D.",
    ]
    assert [text[: len(start)] for text, start in zip(found, starts, strict=True)] == starts
