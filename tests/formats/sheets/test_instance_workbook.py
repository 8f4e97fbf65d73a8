import io
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from emvrp_core.formats.reading import read_input
from emvrp_core.formats.samples import load_sample, sample_names
from emvrp_core.formats.sheets.writing.instance_workbook import (
    instance_to_workbook,
    template_workbook,
)
from emvrp_core.model.instance import Customer, Depot, Instance, Roads, Vehicle
from tests.support.instances import PLUS_FIELDS, random_instance, tiny
from tests.support.sheets import open_book, problems

HOSTILE = (
    *("=1+1", "<b>x</b>", "<r>x</r>", "007", "7", "7.0", " padded ", "'quote", '"quoted"', "-"),
    *(
        "a\nb",
        "a\tb\x00",
        "e\u0301",
        "_x000D_",
        "#N/A",
        "Total",
        "lat",
        "{=A1}",
        "http://a.b",
        "👩‍🔬",
    ),
)
FIXTURE = Instance(
    "Fixture",
    (Depot("1", 9.52, 47.14, "=1+1"),),
    (
        Customer("1", 0.1 + 0.2, 47.1, 12.5, 510, 1560, 10, 3, 2, " padded "),
        Customer("007", 9.5, 47.2, earliest=510.125, name="<b>x</b>"),
    ),
    (Vehicle("T", "1", 1200, 0, 0, 1020, "1", "Van"),),
    "geographic",
    speed=35,
    detour_factor=1.25,
    distances=[[0, 1, 2], [3, 0, np.inf], [1 / 3, 5, 0]],
    durations=np.full((3, 3), 2.5),
    roads=Roads("extract", "region.osm.pbf", "0123"),
    description="Written by version 1.",
)


def read_back(instance):
    return open_book(instance_to_workbook(instance)).instance


def test_a_version_1_workbook_opens():
    loaded = read_input(Path(__file__).parents[2] / "fixtures/workbook-v1.xlsx")
    assert (loaded.instance, loaded.notes) == (FIXTURE, ())


def test_a_newer_version_is_refused_by_name():
    book = openpyxl.load_workbook(io.BytesIO(instance_to_workbook(tiny())))
    book["Settings"]["B3"] = 3
    book.save(newer := io.BytesIO())
    assert "emvrp-workbook version 3" in problems(open_book, newer.getvalue())[0]


@pytest.mark.parametrize("name", sample_names())
def test_samples_read_back_unchanged(name):
    loaded = open_book(instance_to_workbook(load_sample(name)))
    assert (loaded.instance, loaded.notes) == (load_sample(name), ())


@pytest.mark.parametrize("seed", range(4))
def test_every_field_and_matrices_read_back_unchanged(seed):
    instance = random_instance(seed, plus=PLUS_FIELDS, no_way=0.3)
    assert read_back(instance) == instance
    bare = [
        [replace(p, x=None, y=None) for p in of] for of in (instance.depots, instance.customers)
    ]
    instance = replace(instance, depots=bare[0], customers=bare[1])
    assert read_back(instance) == instance


def test_hostile_names_stay_text_and_read_back():
    for first in range(0, len(HOSTILE), 5):
        texts = HOSTILE[first:] + HOSTILE[:first]
        instance = Instance(
            texts[0],
            [Depot(text, 0, 0, text) for text in texts],
            [Customer(text, name=text) for text in texts],
            [Vehicle(text, text, 1, 1, end_depot=text, name=text) for text in texts],
            distances=np.arange((2 * len(texts)) ** 2).reshape(2 * len(texts), -1),
        )
        assert read_back(instance) == instance
    book = openpyxl.load_workbook(io.BytesIO(instance_to_workbook(instance)))
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)


@pytest.mark.parametrize("coordinates", ["planar", "geographic"])
def test_any_numbers_read_back_to_the_last_bit(coordinates):
    rng = random.Random(0)

    def amounts(count):
        kinds = (0, rng.randrange(3000), round(rng.uniform(0, 999), 3), 10 ** rng.uniform(-20, 15))
        return [rng.choice(kinds) * rng.choice([1, rng.random()]) for _ in range(count)]

    def place():
        return rng.choice([(0, 0), (rng.uniform(-180, 180), rng.uniform(-90, 90))])

    instance = Instance(
        "",
        [Depot("X", *place())],
        [
            Customer(str(n), *place(), *amounts(1), *sorted(amounts(2)), *amounts(3))
            for n in range(150)
        ],
        [Vehicle(str(n), "X", *amounts(2), *sorted(amounts(2))) for n in range(50)],
        coordinates,
        speed=0.1 + 0.2,
    )
    assert read_back(instance) == instance


def test_a_matrix_with_no_way_anywhere_reads_back():
    instance = tiny(durations=np.full((4, 4), np.inf))
    assert read_back(instance) == instance


def test_the_template_opens_with_no_default_taken_and_explains_itself():
    loaded = open_book(template_workbook())
    assert [stop.id for stop in loaded.instance.customers][:2] == ["001", "002"]
    assert not [note for note in loaded.notes if "taken as" in note or "not used" in note]
    book = openpyxl.load_workbook(io.BytesIO(template_workbook()))
    assert "latest ARRIVAL" in dict(book.worksheets[0].values)["latest"]
    assert "quantity (kg)" in next(book["Stops"].values)


def test_a_total_added_to_our_own_workbook_is_no_stop():
    book = openpyxl.load_workbook(io.BytesIO(instance_to_workbook(tiny())))
    book["Stops"].append(["Total", None, 10, 8, 30])
    book.save(edited := io.BytesIO())
    assert open_book(edited.getvalue()).instance == tiny()
