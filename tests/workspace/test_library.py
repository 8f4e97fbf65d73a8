import gc
import json
import shutil
import sqlite3
import zlib
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from emvrp_core.solvers.settings import Settings
from emvrp_core.workspace.library import STORE_NAME
from emvrp_core.workspace.storage import database
from emvrp_core.workspace.storage.database import StoreError
from tests.support import full_disk
from tests.support.instances import random_instance, tiny
from tests.support.workspaces import (
    ONE_TRUCK,
    HeldSolver,
    contents,
    full_work,
    library_at,
    solved,
    work_with_rules,
)

VERSION_1 = Path(__file__).parents[1] / "fixtures" / "store-v1.sqlite"


@pytest.fixture
def library(tmp_path):
    return library_at(tmp_path)


@pytest.fixture
def store(tmp_path):
    return tmp_path / STORE_NAME


def sql(store, statement):
    with closing(sqlite3.connect(store)) as link, link:
        return link.execute(statement).fetchall()


def test_everything_comes_back_on_another_server(library, tmp_path):
    work = full_work(library)
    assert contents(library_at(tmp_path).open(work.id)) == contents(work)
    assert library.entries()[0][:3] == (work.id, work.name, "2 stops, 2 plans, 2 scenarios")


def test_untouched_work_leaves_nothing_on_disk(library, tmp_path):
    library.create(tiny()).current.put("nothing", None)
    assert library.entries() == []
    assert library.open("0" * 32) is library.open("' OR 1=1 --") is None
    assert list(tmp_path.iterdir()) == []


def test_open_work_is_not_read_again_and_closed_work_leaves_memory(library):
    work = full_work(library)
    id = work.id
    assert library.open(id) is work
    del work
    gc.collect()
    assert library.in_memory(id) is None
    assert library.open(id).name.startswith("Tuesday")


def test_a_run_that_loses_its_server_leaves_its_last_front(tmp_path):
    solver = HeldSolver()
    library = library_at(tmp_path, solver)
    work = library.create(tiny())
    work.current.start(Settings())
    solver.await_reports()
    after = library_at(tmp_path).open(work.id).current
    assert (after.running, after.runs[0].status) == (False, "interrupted")
    assert after.chosen.plan.routes == ONE_TRUCK
    library.close(patience=60)
    assert library_at(tmp_path).open(work.id).current.runs[0].status == "stopped"


def test_deleted_work_stays_deleted_although_a_run_was_going(tmp_path, store):
    solver = HeldSolver()
    library = library_at(tmp_path, solver)
    work = library.create(tiny())
    work.current.start(Settings())
    solver.await_reports()
    (experiment := tmp_path / "experiments" / work.id).mkdir(parents=True)
    library.delete(work.id)
    assert work.current.wait(60)
    assert not experiment.exists()
    assert library.open(work.id) is None
    assert sql(store, "SELECT * FROM parts") == []


def test_variants_share_their_matrices_and_deleting_frees_the_space(library, tmp_path, store):
    instance = random_instance(1, customers=200, asymmetric=True)
    work = library.create(instance)
    for speed in (2, 3, 4):
        work.add_variant(work.current, "Faster", replace(instance, speed=speed), "")
    assert store.stat().st_size < 1.3 * 2 * instance.distances.nbytes
    first, *_, last = library_at(tmp_path).open(work.id).scenarios
    assert first.instance.distances is last.instance.distances
    assert np.array_equal(last.instance.durations, instance.durations)
    library.delete(work.id)
    assert store.stat().st_size < 50_000


def test_runs_and_edits_do_not_pile_up(library, store):
    scenario = library.create(tiny()).current
    for speed in range(1, 12):
        scenario.replace_instance(tiny(speed=speed))
        solved(scenario)
    assert sql(store, "SELECT count(*) FROM parts") == [(1 + 4,)]


def test_five_planners_saving_at_once_each_get_their_own_back(library, tmp_path):
    with ThreadPoolExecutor(5) as pool:
        works = list(pool.map(full_work, [library] * 5))
    assert [work.problem for work in works] == [""] * 5
    assert all(contents(library_at(tmp_path).open(w.id)) == contents(w) for w in works)
    assert [entry.id for entry in library.entries(among=[works[2].id])] == [works[2].id]
    assert library.entries(among=[]) == []


def test_two_servers_do_not_overwrite_each_other(library, tmp_path):
    work = full_work(library)
    library_at(tmp_path).open(work.id).rename("Theirs")
    work.rename("Ours")
    assert "another emvrp dashboard" in work.problem
    assert library.open(work.id).name == "Theirs"


def test_work_deleted_by_another_server_comes_back_only_when_asked(library, tmp_path):
    work, untouched = full_work(library), full_work(library)
    for each in (work, untouched):
        library_at(tmp_path).delete(each.id)
    assert library.open(untouched.id) is None
    work.rename("Ours")
    library.save_again()
    assert "deleted meanwhile" in work.problem
    assert (library.entries(), library.open(work.id)) == ([], work)
    library.save_anew(work)
    assert contents(library_at(tmp_path).open(work.id)) == contents(work)


def test_new_work_takes_only_the_preferences_along(library):
    monday = work_with_rules(library)
    tuesday = library.create(tiny(), after=monday, values={"rule": "least-late"})
    tuesday.preferences.put("more", 1)
    assert tuesday.preferences.values == {**monday.preferences.values, "more": 1}
    assert (tuesday.values, tuesday.current.values) == ({}, {"rule": "least-late"})
    assert monday.preferences.get("more") is None


def test_a_large_value_is_written_once(library, store):
    work = work_with_rules(library)
    query = "SELECT rowid, name FROM parts WHERE name LIKE 'value-%'"
    (written,) = sql(store, query)
    work.add_variant(work.current, "Other", tiny(), "").put("focus", "T1")
    assert sql(store, query) == [written]


@pytest.mark.parametrize("kind", ["instance", "front"])
def test_a_part_from_a_newer_emvrp_asks_for_an_upgrade(library, tmp_path, store, kind):
    id = work_with_rules(library).id
    name, data = sql(store, f"SELECT name, data FROM parts WHERE name LIKE '{kind}-%'")[0]
    newer = zlib.compress(json.dumps(json.loads(zlib.decompress(data)) | {"version": 9}).encode())
    sql(store, f"UPDATE parts SET data = x'{newer.hex()}' WHERE name = '{name}'")
    with pytest.raises(StoreError, match=f"newer emvrp.*{kind} of version 9.*Upgrade") as error:
        library_at(tmp_path).open(id)
    assert "damaged" not in str(error.value)


def test_a_full_disk_loses_nothing(library, tmp_path, store, monkeypatch):
    monkeypatch.setattr(sqlite3, "connect", full_disk.connect_to_full_disk)
    id, before = full_work(library).id, store.read_bytes()
    full_disk.flag(tmp_path).touch()
    large = random_instance(1, customers=100, asymmetric=True)
    library.open(id).current.replace_instance(large)
    gc.collect()
    assert "is full" in library.open(id).problem
    assert store.read_bytes() == before
    full_disk.flag(tmp_path).unlink()
    library.save_again()
    assert library.open(id).problem == ""
    assert library_at(tmp_path).open(id).current.instance == large


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"not a database at all" * 100,
        lambda data: data[: len(data) // 2],
        lambda data: data[:8192] + b"\xff" * (len(data) - 8192),
    ],
    ids=["foreign", "cut short", "overwritten"],
)
def test_a_damaged_store_is_named_and_left_as_it_is(library, tmp_path, store, damage):
    id = full_work(library).id
    store.write_bytes(damaged := damage(store.read_bytes()))
    library = library_at(tmp_path)
    for read in (library.entries, library.database.check, lambda: library.open(id)):
        with pytest.raises(StoreError, match="is damaged"):
            read()
    work = full_work(library)
    assert str(store) in work.problem
    assert store.read_bytes() == damaged
    assert library.start_new_store().read_bytes() == damaged
    assert contents(library_at(tmp_path).open(work.id)) == contents(work)


def test_damage_inside_one_work_spares_the_others(library, tmp_path, store):
    hurt, sound = full_work(library), full_work(library)
    sql(store, f"UPDATE parts SET data = substr(data, 1, 20) WHERE work = '{hurt.id}'")
    library = library_at(tmp_path)
    with pytest.raises(StoreError, match=r"'Tuesday.* is damaged"):
        library.open(hurt.id)
    assert contents(library.open(sound.id)) == contents(sound)


@pytest.mark.parametrize(
    ("change", "words"),
    [("PRAGMA user_version = 99", "newer emvrp"), ("PRAGMA application_id = 7", "damaged")],
)
def test_a_newer_or_foreign_store_is_not_written_to(library, store, change, words):
    work = full_work(library)
    sql(store, change)
    before = store.read_bytes()
    work.rename("Later")
    assert words in work.problem
    assert store.read_bytes() == before


def test_a_home_that_cannot_be_made_is_named(tmp_path):
    (tmp_path / "file").touch()
    assert "EMVRP_HOME" in full_work(library_at(tmp_path / "file" / "home")).problem


def test_a_version_1_store_opens(library, store, tmp_path):
    shutil.copy(VERSION_1, store)
    (entry,) = library.entries()
    assert contents(library.open(entry.id)) == contents(full_work(library_at(tmp_path / "new")))


def test_a_version_2_store_opens(library, store, tmp_path):
    shutil.copy(VERSION_1.with_name("store-v2.sqlite"), store)
    work = library.open(library.entries()[0].id)
    assert contents(work) == contents(work_with_rules(library_at(tmp_path / "new")))
    assert [run.parameters for run in work.current.shown_runs][-1] == {"seed": 3, "population": 8}


def test_an_upgrade_is_made_whole_or_not_at_all(library, store, monkeypatch):
    shutil.copy(VERSION_1, store)
    released, step = database.MIGRATIONS, "ALTER TABLE works ADD COLUMN owner TEXT"
    monkeypatch.setattr(database, "MIGRATIONS", (*released, (step, "NONSENSE")))
    with pytest.raises(StoreError):
        library.entries()
    assert store.read_bytes() == VERSION_1.read_bytes()
    monkeypatch.setattr(database, "MIGRATIONS", (*released, (step,)))
    assert len(library.entries()) == 1
    assert sql(store, "SELECT owner FROM works") == [(None,)]
    assert sql(store, "PRAGMA user_version") == [(len(released) + 1,)]
