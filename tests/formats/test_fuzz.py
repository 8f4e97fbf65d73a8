"""Whatever the bytes, the outcome is an instance or an InputError."""

import datetime as dt
import io
import json
import random
import zipfile

import pytest

from emvrp_core.formats.instance_json import instance_from_json, instance_to_json
from emvrp_core.formats.reading import InputFile, read_files
from emvrp_core.formats.sheets.writing.instance_workbook import instance_to_workbook
from emvrp_core.model.errors import InputError
from tests.support.instances import PLUS_FIELDS, random_instance
from tests.support.sheets import ods, xls, xlsx

SHEETS = {
    "stops": [
        ["id", "type", "name", "lat", "lon", "weight (t)", "from", "to", "service", "priority"],
        ["007", "pickup", "Café", "47.1", "9.5", "1.5", "08:30", "12:00", "10", "2"],
        ["8", "delivery", "Shop", "47.2", "9.6", "0.5", "22:00", "02:00", "0:15", ""],
    ],
    "depots": [["id", "lat, lon"], ["D", "47.14 9.52"]],
    "vehicles": [["id", "count", "depot", "capacity", "shift"], ["T", "2", "D", "5000", "6-18"]],
    "durations": [
        ["min", "D", "007", "8"],
        ["D", "0", "5", ""],
        ["007", "4", "0", "3"],
        ["8", "6", "2", "0"],
    ],
    "settings": [["speed", "40"], ["coordinates", "geographic"]],
}
TEXTS = (
    *(
        "",
        " ",
        "0",
        "-1",
        "1e308",
        "1e-320",
        "1e999",
        "nan",
        "inf",
        "9" * 400,
        "1,250",
        "1.250",
        "1,2,3",
    ),
    *(
        ".",
        ",",
        "'",
        '"',
        "-",
        "²",
        "٣",
        "８:３０",
        "24:00",
        "9999:59",
        "8.75",
        "830",
        "0099",
        "2599",
        "0.5",
    ),
    *(
        "45353.5",
        "1.5e15 h",
        "0001-01-01 0:00",
        "9999-12-31 23:59",
        "0000-00-00",
        "13/13/2024 1:00",
        "13/01/2024 9:00",
    ),
    *(
        "01/13/2024",
        "2024-03-02T08:00Z",
        "8-",
        "-8",
        "1-2-3",
        "12 pm - 0 am",
        "PT5H",
        "5 kg",
        "5 days",
        "N 95",
        "0, 0",
    ),
    *(
        "depot",
        "D",
        "8",
        "Total",
        "#N/A",
        "id",
        "lat",
        "x",
        "y",
        "window",
        "count",
        "capacity",
        "end depot",
        "latest (hhmm)",
    ),
    *(
        "service (mm:ss)",
        "latest (mm:ss)",
        "weight (pallets)",
        "format",
        "emvrp-workbook",
        "version",
        "planar",
        "\x00",
        "(",
        "\u202e",
    ),
)
TYPED = (
    True,
    -0.0,
    1e300,
    0.25,
    45353.25,
    7,
    dt.time(0),
    dt.datetime(1900, 1, 1),
    dt.datetime(9999, 12, 31),
)
VALUES = (
    None,
    True,
    -1,
    1.5,
    10**400,
    1e308,
    float("nan"),
    "",
    "x",
    "\ud800",
    [],
    [[]],
    [None],
    {},
    {"id": []},
)


def outcome(files):
    try:
        instance = read_files(files).instance
    except InputError as error:
        assert error.problems and all(isinstance(text, str) and text for text in error.problems)
        return "refused"
    assert (
        instance_from_json(instance_to_json(instance)).instance.fingerprint == instance.fingerprint
    )
    return "read"


def damaged_sheets(rng, values):
    sheets = {name: [list(row) for row in rows] for name, rows in SHEETS.items()}
    for _ in range(rng.choice([1, 1, 2, 4, 12])):
        rows = sheets[rng.choice(["stops", "stops", *sheets])]
        row, action = rng.choice(rows or [[]]), rng.random()
        if action < 0.8 and row:
            row[rng.randrange(len(row))] = rng.choice(values)
        elif action < 0.87:
            del row[rng.randrange(len(row) + 1) :]
        elif action < 0.94:
            rows.insert(rng.randint(0, len(rows)), list(row))
        elif rows:
            rows.remove(row)
    return {name: rows for name, rows in sheets.items() if rng.random() < 0.9}


def damaged_bytes(rng, data):
    data = bytearray(data)
    for _ in range(rng.choice([1, 2, 8])):
        at, length = rng.randrange(len(data) + 1), rng.choice([0, 1, 1, 1, 30])
        pieces = rng.randbytes(length), rng.choice(TEXTS).encode(), data[at : at + 20], b""
        data[at : at + length] = rng.choice(pieces)
    return bytes(data)


def csv_files(rng):
    separator, encoding = rng.choice(";\t,"), rng.choice(["utf-8", "utf-8", "utf-16", "cp1252"])
    files = []
    for name, rows in damaged_sheets(rng, TEXTS).items():
        data = "\n".join(separator.join(row) for row in rows).encode(encoding, "replace")
        data = damaged_bytes(rng, data) if rng.random() < 0.05 else data
        if name != "settings":
            files.append(InputFile(f"{name}.csv", data, rng.choice([None, name])))
    return files or csv_files(rng)


def typed_workbook(rng):
    values = [text for text in TEXTS if text.isprintable()] + list(TYPED) * 3
    return [InputFile("a", rng.choice([xlsx, ods, xls])(damaged_sheets(rng, values) | {"z": []}))]


BOOKS = xlsx(SHEETS), ods(SHEETS), xls(SHEETS), instance_to_workbook(random_instance(1, no_way=0.2))


def damaged_workbook(rng):
    book = rng.choice(BOOKS)
    if not zipfile.is_zipfile(io.BytesIO(book)) or rng.random() < 0.1:
        at = rng.randrange(len(book))
        return [InputFile("a", book[:at] + rng.randbytes(2) + book[at + 2 :])]
    with (
        zipfile.ZipFile(io.BytesIO(book)) as old,
        zipfile.ZipFile(packed := io.BytesIO(), "w") as new,
    ):
        for name in old.namelist():
            part = old.read(name)
            new.writestr(name, damaged_bytes(rng, part) if rng.random() < 0.15 else part)
    return [InputFile("a", packed.getvalue())]


def instance_file(rng):
    text = instance_to_json(random_instance(rng.randrange(9), 2, plus=PLUS_FIELDS, no_way=0.2))
    if rng.random() < 0.3:
        return [InputFile("a.json", damaged_bytes(rng, text.encode()))]
    document = json.loads(text) | rng.choice([{}, {"roads": {"kind": "a", "name": "b"}}])
    for _ in range(rng.choice([1, 1, 3])):
        node = document
        while True:
            key = rng.choice(list(node) if isinstance(node, dict) else range(len(node)))
            if not (isinstance(node[key], dict | list) and node[key]) or rng.random() < 0.15:
                break
            node = node[key]
        node[key] = json.loads(json.dumps(rng.choice(VALUES)))
    return [InputFile("a.json", json.dumps(document).encode())]


@pytest.mark.parametrize(
    ("files", "rounds"),
    [(csv_files, 400), (typed_workbook, 60), (damaged_workbook, 100), (instance_file, 500)],
)
def test_an_instance_or_our_error(files, rounds):
    assert {outcome(files(random.Random(seed))) for seed in range(rounds)} == {"read", "refused"}
