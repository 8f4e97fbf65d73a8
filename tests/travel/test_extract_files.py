"""Bad extracts, and what is kept on disk of good ones."""

import io
import os
import random
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import psutil
import pytest

from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Roads
from emvrp_core.paths import home
from emvrp_core.travel.extract import cache, scanning, shelf, source
from emvrp_core.travel.roads import with_extract, with_roads, with_upload
from emvrp_core.travel.source import silent
from tests.support.town import LORRY, VAN, river_round, river_town, round_of, street, write_map

FIXTURES = Path(__file__).parents[1] / "fixtures"


def graphs():
    return sorted(home().glob("roads/*/*.npz"))


def upload(data, instance=None):
    return with_upload(instance or river_round(), io.BytesIO(data), "mine.osm.pbf").instance


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"", "not an OpenStreetMap"), (b"id,lat,lon", "Download"), (b"<?xml?><osm/>", "convert it")],
)
def test_other_files_are_refused(content, message):
    with pytest.raises(InputError, match=f"mine.osm.pbf .*{message}"):
        upload(content)


def test_a_missing_file_or_a_folder_is_refused(tmp_path):
    for path in (tmp_path / "absent.osm.pbf", tmp_path):
        with pytest.raises(InputError, match="cannot be opened"):
            with_extract(river_round(), path)


def test_a_map_without_roads_is_refused(drive):
    with pytest.raises(InputError, match="holds no roads"):
        drive([street((0, 0), (1, 0), highway="footway")], (0, 0), (1, 0))


def test_a_broken_download_is_refused_and_not_kept(town_file):
    with pytest.raises(InputError, match="damaged or cut short"):
        upload(town_file.read_bytes()[:-20])
    assert not list(home().glob("roads/*"))


def test_a_changed_byte_gives_the_same_roads_or_an_input_error(town_file, on_roads):
    good, refused = town_file.read_bytes(), 0
    for position in range(0, len(good), 5):
        data = bytearray(good)
        data[position] ^= random.Random(position).randint(1, 255)
        try:
            assert np.array_equal(upload(data).distances, on_roads.distances)
        except InputError:
            refused += 1
    assert refused > len(good) / 10


def test_the_cached_graph_serves_without_the_file(on_roads, town_file):
    town_file.unlink()
    assert with_roads(river_round(), on_roads.roads, silent).instance == on_roads


def shelved(fixture, name):
    roads = Roads("extract", "river.osm.pbf", "0" * 32)
    shelf.folder(roads.key).mkdir(parents=True, exist_ok=True)
    shutil.copy(FIXTURES / fixture, shelf.folder(roads.key) / name)
    return roads


def test_a_graph_of_version_2_opens_with_its_limits():
    roads = shelved("road-graph-v2.npz", "graph-v2-motor-0.npz")
    day = replace(round_of((0, 0), (1, 0)), vehicles=[VAN, LORRY])
    opened = with_roads(day, roads, silent).instance
    lengths = opened.distances[0, 1], opened.profiles["lorry 12 t"].distances[0, 1]
    assert lengths == pytest.approx((1, 5), abs=0.001)


def test_a_graph_of_version_1_serves_a_lorry_only_with_a_warning_and_without_the_file(town_file):
    day = replace(river_round(), vehicles=[LORRY])
    (note,) = with_roads(day, shelved("road-graph-v1.npz", "graph-v1-0.npz"), silent).notes
    assert "Only the roads of cars are left" in note
    roads = shelf.remember(town_file)
    shutil.copy(FIXTURES / "road-graph-v1.npz", shelf.folder(roads.key) / "graph-v1-0.npz")
    assert "roads of cars" not in str(with_roads(day, roads, silent).notes)


def test_the_index_of_a_large_file_is_closed_also_after_a_refusal(town_file, monkeypatch):
    monkeypatch.setattr(scanning, "LARGE_FILE_BYTES", 1)
    before = set(psutil.Process().open_files())
    upload(town_file.read_bytes())
    with pytest.raises(InputError, match="damaged") as refusal:
        upload(town_file.read_bytes()[:-20])
    assert refusal.traceback and set(psutil.Process().open_files()) == before
    assert not [each for each in descriptors() if each.endswith(("nodes", "nodes (deleted)"))]


def descriptors():
    """Where the system lists them: psutil leaves out open files that have been deleted."""
    return [os.path.realpath(link) for link in Path("/proc/self/fd").glob("*")]


def test_a_full_disk_is_not_blamed_on_the_extract(town_file, monkeypatch):
    def full(*steps):
        raise RuntimeError("Could not resize file: Not enough space on filesystem")

    monkeypatch.setattr(scanning, "LARGE_FILE_BYTES", 1)
    monkeypatch.setattr(scanning.osmium, "apply", full)
    with pytest.raises(InputError, match=r"too full to read river\.osm\.pbf"):
        with_extract(river_round(), town_file)


def test_a_graph_of_version_1_still_opens(on_roads):
    roads = shelved("road-graph-v1.npz", "graph-v1-0.npz")
    opened = with_roads(river_round(), roads, silent).instance
    assert opened.distances == pytest.approx(on_roads.distances)
    assert opened.durations == pytest.approx(on_roads.durations)


@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[:900], lambda data: data[:900] + b"?" * 9 + data[909:]],
)
def test_a_damaged_graph_is_rebuilt(on_roads, town_file, damage):
    (graph,) = graphs()
    graph.write_bytes(damage(graph.read_bytes()))
    assert with_extract(river_round(), town_file).instance == on_roads
    town_file.unlink()
    assert with_roads(river_round(), on_roads.roads, silent).instance == on_roads


def test_a_graph_of_another_version_is_not_read(on_roads, town_file, monkeypatch):
    (graph,) = graphs()
    graph.rename(graph.with_name("graph-v999-0.npz"))
    town_file.unlink()
    with pytest.raises(InputError, match="no longer on this computer"):
        with_roads(river_round(), on_roads.roads, silent)


def test_a_file_that_was_changed_is_not_taken_for_the_old_one(on_roads, town_file):
    graphs()[0].unlink()
    write_map(town_file, river_town()[:3])
    with pytest.raises(InputError, match=r"river\.osm\.pbf is no longer"):
        with_roads(river_round(), on_roads.roads, silent)


def test_an_upload_is_kept_to_rebuild_from_and_offered_again(town_file):
    routed = upload(town_file.read_bytes())
    graphs()[0].unlink()
    assert shelf.recent_extracts() == [routed.roads]
    assert with_roads(river_round(), routed.roads, silent).instance == routed


def test_an_area_is_read_once_and_again_only_for_stops_beyond_it(tmp_path, monkeypatch):
    path = write_map(tmp_path / "long.osm.pbf", [street((x, 0), (x + 1, 0)) for x in range(60)])
    readings, read = [], source.read_roads
    monkeypatch.setattr(source, "read_roads", lambda *args: readings.append(1) or read(*args))
    for end, times_read in ((1.5, 1), (2.5, 1), (12.5, 2), (1.5, 2)):
        routed = with_extract(round_of((0.5, 0), (end, 0)), path).instance
        assert routed.distances[0, 1] == pytest.approx(end - 0.5, abs=0.001)
        assert len(readings) == times_read


def test_a_stop_on_an_island_does_not_cause_a_wider_reading(drive):
    mainland = [street((x, 0), (x + 1, 0)) for x in range(60)]
    routed = drive([*mainland, street((0, 3), (1, 3))], (0, 0), (1, 0), (0.5, 3))
    assert "no road from a depot" in routed.notes[0]
    assert len(graphs()) == 1


def test_roads_work_where_no_cache_can_be_written(town_file):
    home().write_text("a file, where the folder should be")
    routed = with_extract(river_round(), town_file).instance
    assert routed.distances[0, 1] == pytest.approx(3.4, abs=0.001)
    with pytest.raises(InputError, match="could not be kept"):
        upload(town_file.read_bytes())


def test_old_extracts_and_graphs_make_room(on_roads, tmp_path, monkeypatch):
    monkeypatch.setattr(shelf, "MOST_BYTES", 100)
    monkeypatch.setattr(cache, "GRAPHS_PER_EXTRACT", 1)
    path = write_map(tmp_path / "two.osm.pbf", [street((x, 0), (x + 1, 0)) for x in (0, 90)])
    for x in (0, 90):
        newer = with_extract(round_of((x, 0), (x + 1, 0)), path).instance
    assert [graph.parent.name for graph in graphs()] == [newer.roads.key]


def test_a_key_from_an_instance_file_stays_inside_the_cache(on_roads):
    outside = replace(on_roads.roads, key=f"../roads/{on_roads.roads.key}")
    with pytest.raises(InputError, match="no longer on this computer"):
        with_roads(river_round(), outside, silent)
