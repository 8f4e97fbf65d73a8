import subprocess
import sys

import pytest

from emvrp_core.formats.instance_json import instance_to_json
from emvrp_core.formats.read_options import ReadOptions
from emvrp_core.formats.reading import InputFile, read_files, read_input
from emvrp_core.formats.sheets.writing.instance_workbook import instance_to_workbook
from emvrp_core.model.parts import WindowBreak
from tests.support.instances import tiny
from tests.support.shared import shared_path
from tests.support.sheets import load, noted, problems


def test_formats_go_by_content_not_by_name(tmp_path):
    text = instance_to_json(tiny())
    for data in (
        text.encode("utf-16"),
        f"```json\n{text}```".encode(),
        instance_to_workbook(tiny()),
    ):
        (path := tmp_path / "day.csv").write_bytes(data)
        assert read_input(path).instance == tiny()


def test_two_whole_instances_are_one_too_many():
    files = [InputFile(name, instance_to_json(tiny()).encode()) for name in "ab"]
    assert "each hold a whole instance" in problems(read_files, files)[0]


def test_an_instance_file_loads_no_heavy_library(tmp_path):
    (path := tmp_path / "tiny.json").write_text(instance_to_json(tiny()))
    script = (
        "import sys; from emvrp_core.cli import main;"
        f"main(['convert', {str(path)!r}, '--output', {str(path)!r}]); print(*sys.modules)"
    )
    modules = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "emvrp_core.formats.reading" in modules
    assert not {"pandas", "scipy", "vrplib", "xlrd", "xlsxwriter", "python_calamine"} & {*modules}


def test_the_public_orders_depots_and_vehicles():
    orders, depots, vehicles = (
        shared_path(f"data/sheets/cuopt_{name}_lmd.csv")
        for name in ("orders", "depots", "vehicles")
    )
    loaded = read_input(orders, ReadOptions({"depots": depots, "vehicles": vehicles}))
    instance = loaded.instance
    assert (len(instance.customers), len(instance.depots), len(instance.vehicles)) == (97, 3, 10)
    assert all(0 < stop.earliest < stop.latest for stop in instance.customers)
    assert all(0 < v.shift_start < v.shift_end for v in instance.vehicles)
    van = instance.vehicles[0]
    assert (van.max_distance, van.max_duration, van.fuel) == (200, 240, "electric")
    assert van.breaks == (WindowBreak(781, 781, 45),)
    assert noted(loaded, "not used: preferred_customer, is_frozen")
    uploaded = [InputFile(path.name, path.read_bytes()) for path in (vehicles, depots, orders)]
    assert read_files(uploaded).instance == instance


@pytest.mark.parametrize(
    ("name", "stops", "loaded"),
    [("sheets/ors_idai_health_sites.csv", 19, 19), ("osm/liechtenstein_stops.csv", 104, 0)],
)
def test_the_public_lists_of_stops(name, stops, loaded):
    customers = load(shared_path(f"data/{name}").read_bytes()).instance.customers
    assert len(customers) == stops
    assert sum(bool(stop.quantity and stop.latest) for stop in customers) == loaded


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"Route #1: 1 2\nCost 5", "holds routes"),
        (b"vehicle,sequence,kind,id,name,lat,lon\nT,1,stop,1,,47,9", "holds routes"),
        (b"\x00\x00\x00\x0d\n\tOSMHeader", "is a road map"),
        (b"Dear all\nno stops today", "not a table, an instance file"),
    ],
)
def test_other_things_are_named_for_what_they_are(data, cause):
    assert cause in problems(read_files, [InputFile("a", data)])[0]
