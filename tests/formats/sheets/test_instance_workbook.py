import io
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from emvrp_core.formats.read_options import ReadOptions
from emvrp_core.formats.reading import read_input
from emvrp_core.formats.samples import load_sample, sample_names
from emvrp_core.formats.sheets.layout.fields import LISTS
from emvrp_core.formats.sheets.records.assemble import read_without_travel
from emvrp_core.formats.sheets.writing.instance_grids import (
    addable_fields,
    list_fields,
    list_rows,
    typed_table,
)
from emvrp_core.formats.sheets.writing.instance_workbook import (
    instance_to_workbook,
    template_workbook,
)
from emvrp_core.model.fields import FIELDS, fields_in_use
from emvrp_core.model.instance import Customer, Depot, Instance, Roads, Vehicle
from emvrp_core.model.parts import EU_BREAK, Fuel, Profile, TrafficPeriod, WindowBreak
from tests.support.instances import PLUS_FIELDS, random_instance, tiny
from tests.support.sheets import open_book, problems
from tests.support.small_days import instance_of, random_rules, small_day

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


FIXTURE_2 = Instance(
    "Fixture",
    (
        Depot(
            "D",
            9.52,
            47.14,
            opens=330,
            closes=1080,
            service=20,
            address="1 Yard",
            details={"Gate": "4"},
        ),
    ),
    (
        Customer(
            "1",
            9.5,
            47.1,
            5,
            480,
            1020,
            max_late=0,
            closed=((720, 780), (1500, 1560)),
            quantities={"pallets": 0.5, "Odd kind": 1},
            skills=("fridge", "ADR"),
            deliver_to="2",
            ready=420,
            setup=5,
            address="2 High St",
            details={"Phone": "007", " a\nb": "=1", "lat": ""},
        ),
        Customer("2", 9.6, 47.2, deliveries={"m3": 2}, closed=((700.5, 701),), skills=("a, b",)),
    ),
    (
        Vehicle(
            "T",
            "D",
            1200,
            2000,
            360,
            960,
            capacities={"pallets": 5, "m3": 0},
            skills=("fridge",),
            reload_depots=("D",),
            max_trips=2,
            end_empty=True,
            open_end=True,
            max_duration=20,
            max_distance=200,
            max_stops=9,
            breaks=(WindowBreak(690, 810, 30), EU_BREAK),
            speed_factor=0.8,
            profile="7.5 t",
            fuel="HVO",
            use_empty=9,
            use_full=12,
            fixed_cost=80,
            cost_per_km=0.125,
            cost_per_hour=18,
            preset="Large van, diesel",
            gross_weight=3500,
            height=2.5,
            width=2,
            length=6,
            address="3 Home Row",
            details={"Driver": "A"},
        ),
        Vehicle("B", "D", 100, 40, max_trips=3, breaks=(WindowBreak(0.5, 1, 2),), bicycle=True),
    ),
    "geographic",
    speed=30,
    objective="money",
    fuels={"HVO": Fuel("litres", 0.04, 1.85)},
    currency="£",
    max_late=45,
    just_in_time=True,
    traffic=(TrafficPeriod(420, 570, 1.4), TrafficPeriod(960.5, 1500, 0.9)),
    profiles={"7.5 t": Profile(np.arange(9).reshape(3, 3), np.ones((3, 3)))},
    description="Written by version 2.",
)


def read_back(instance):
    return open_book(instance_to_workbook(instance)).instance


def test_a_version_1_workbook_opens():
    loaded = read_input(Path(__file__).parents[2] / "fixtures/workbook-v1.xlsx")
    assert (loaded.instance, loaded.notes) == (FIXTURE, ())


def test_a_version_2_workbook_opens():
    loaded = read_input(Path(__file__).parents[2] / "fixtures/workbook-v2.xlsx")
    assert (loaded.instance, loaded.notes) == (FIXTURE_2, ())


def test_every_field_of_the_table_reads_back():
    every = {field for fields in FIELDS.values() for field in fields.values()}
    assert every == {*fields_in_use(FIXTURE), *fields_in_use(FIXTURE_2)}
    assert read_back(FIXTURE_2) == FIXTURE_2


def test_the_oldest_version_that_holds_it_is_written():
    books = (
        openpyxl.load_workbook(io.BytesIO(instance_to_workbook(i))) for i in (FIXTURE, FIXTURE_2)
    )
    assert [book["Settings"]["B3"].value for book in books] == [1, 2]


@pytest.mark.parametrize("seed", range(24))
def test_any_mix_of_rules_reads_back(seed):
    objective = ("energy", "distance", "co2", "money")[seed % 4]
    instance = instance_of(small_day(seed, random_rules(seed, 9), objective=objective))
    assert read_back(instance) == instance


@pytest.mark.parametrize("instance", [FIXTURE, FIXTURE_2, tiny()], ids=["1", "2", "planar"])
def test_an_editors_tables_read_back_with_every_column_added(instance):
    tables = []
    for kind in LISTS:
        fields = list_fields(instance, kind) + addable_fields(instance, kind)
        rows = list_rows(instance, kind, fields)[1:]
        tables.append(typed_table(kind, fields, rows, instance.geographic))
    lists, _ = read_without_travel(tables, ReadOptions(), instance, exact=True)
    assert replace(instance, **vars(lists)) == instance


def test_skills_that_differ_only_in_case_stay_apart():
    instance = tiny()
    stops = [replace(stop, skills=("Fridge",)) for stop in instance.customers]
    fleet = [replace(vehicle, skills=("fridge",)) for vehicle in instance.vehicles]
    instance = replace(instance, customers=stops, vehicles=fleet)
    assert read_back(instance) == instance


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
            [
                Customer(t, name=t, address=t, skills=(t,), details={t: t}, quantities={t: 1})
                for t in texts
            ],
            [
                Vehicle(t, t, 1, 1, end_depot=t, name=t, reload_depots=(t,), skills=texts[:2])
                for t in texts
            ],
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
