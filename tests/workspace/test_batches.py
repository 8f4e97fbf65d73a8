import gc
import subprocess
import sys
from pathlib import Path
from threading import BoundedSemaphore

import pytest

from emvrp_core import paths
from emvrp_core.model.errors import InputError
from emvrp_core.workspace import batches
from emvrp_core.workspace.batches import batch_of
from emvrp_core.workspace.library import Library
from tests.support.experiments import ENDLESS, pool_in_this_thread, small_experiment, wait_until
from tests.support.instances import tiny


@pytest.fixture
def library():
    return Library(paths.home())


def test_a_batch_comes_back_from_disk_for_its_own_workspace_only(library, monkeypatch):
    asked = []

    def pool(workers, background):
        asked.append((workers, background))
        return pool_in_this_thread([])

    monkeypatch.setattr(batches, "local_pool", pool)
    work, stranger = library.create(tiny()), library.create(tiny())
    batch = batch_of(work)
    batch.start(small_experiment(), shared=True)
    wait_until(lambda running=batch: not running.running)
    assert asked == [(1, True)]
    before = [result.runs for result in batch.results()]
    del batch
    gc.collect()
    assert batch_of(work).done == 8
    assert [result.runs for result in batch_of(library.open(work.id)).results()] == before
    assert batch_of(stranger).results() == []


def test_a_full_server_says_so_and_stopping_or_deleting_makes_room(library, monkeypatch):
    monkeypatch.setattr(batches, "_room", BoundedSemaphore(1))
    works, endless = [library.create(tiny()) for _ in range(2)], small_experiment(1, ENDLESS)
    first, second = map(batch_of, works)
    first.start(endless, shared=True)
    first.start(endless, shared=True)
    with pytest.raises(InputError, match="limit"):
        second.start(endless, shared=True)
    first.stop()
    wait_until(lambda: not first.running)
    second.start(endless, shared=True)
    wait_until(lambda: "runs done" in second.progress.message)
    library.delete(works[1].id)
    wait_until(lambda: not second.running)
    assert [path.name for path in (paths.home() / "experiments").iterdir()] == [works[0].id]


def test_a_long_run_does_not_keep_the_server_from_ending():
    server = """
from emvrp_core.workspace.batches import batch_of
from emvrp_core.workspace.library import library
from tests.support.experiments import ENDLESS, small_experiment, wait_until
from tests.support.instances import tiny
batch = batch_of(library().create(tiny()))
batch.start(small_experiment(1, ENDLESS), shared=True)
wait_until(lambda: "runs done" in batch.progress.message)
"""
    ended = subprocess.run(
        [sys.executable, "-c", server], cwd=Path(__file__).parents[2], timeout=200
    )
    assert ended.returncode == 0
