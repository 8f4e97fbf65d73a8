import io
import json
import random
import zipfile
from contextlib import suppress
from pathlib import Path

import pytest

from emvrp_core.model.errors import InputError
from emvrp_core.workspace.storage import project_file
from emvrp_core.workspace.storage.project_file import project_name, write_project
from tests.support.workspaces import contents, full_work, library_at, work_with_rules

VERSION_1 = Path(__file__).parents[1] / "fixtures" / "project-v1.emvrp"
VERSION_2 = VERSION_1.with_name("project-v2.emvrp")


@pytest.fixture
def library(tmp_path):
    return library_at(tmp_path)


def members(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def edited(old, new):
    files = members(VERSION_1.read_bytes())
    return zipped({name: data.replace(old, new) for name, data in files.items()})


@pytest.mark.parametrize("make", [full_work, work_with_rules])
def test_a_project_comes_back_whole_as_new_work(library, tmp_path, make):
    work = make(library)
    data = write_project(work)
    copy = library.import_project(data, "day.emvrp")
    assert contents(library_at(tmp_path).open(copy.id)) == contents(work)
    assert len(library.entries()) == 2
    assert not any(work.id.encode() in part for part in members(data).values())


@pytest.mark.parametrize(("file", "make"), [(VERSION_1, full_work), (VERSION_2, work_with_rules)])
def test_a_project_of_each_version_opens(library, file, make):
    opened = library.import_project(file.read_bytes(), "day.emvrp")
    assert contents(opened) == contents(make(library))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: b"", "not a project file"),
        (lambda: b"id,lat,lon", "not a project file"),
        (lambda: zipped({"xl/workbook.xml": ""}), "not a project file"),
        (lambda: VERSION_1.read_bytes()[:-40], "is damaged"),
        (lambda: edited(b'project", "version": 1', b'project", "version": 3'), "Upgrade emvrp"),
        (lambda: edited(b'instance",\n "version": 1', b'instance", "version": 9'), "Upgrade emvrp"),
        (lambda: edited(b"[1330.0,", b"[999.0,"), "costs do not match"),
        (lambda: edited(b'["T2",', b'["T9",'), "the data lacks"),
        (lambda: edited(b'"instance": "instance-', b'"instance": "instance-x'), "is missing"),
    ],
)
def test_a_bad_file_is_refused_by_name_and_nothing_is_saved(library, make, words):
    with pytest.raises(InputError, match=rf"day\.emvrp.*{words}"):
        library.import_project(make(), "day.emvrp")
    assert library.entries() == []


def test_a_file_that_unpacks_too_large_is_refused(library, monkeypatch):
    monkeypatch.setattr(project_file, "MAX_JSON_BYTES", 1000)
    with pytest.raises(InputError, match="the limit is"):
        library.import_project(VERSION_1.read_bytes(), "day.emvrp")


def slots(node):
    keys = node if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ()
    for key in keys:
        yield node, key
        yield from slots(node[key])


@pytest.mark.parametrize("file", [VERSION_1, VERSION_2])
def test_any_change_gives_usable_work_or_our_own_error(library, monkeypatch, file):
    monkeypatch.setattr(library, "_save", lambda work: None)
    rng, original, opened = random.Random(1), file.read_bytes(), 0
    odd = [None, -1, 7, 1e999, 10**400, True, "", "x", "\ud800", [], [[]], {}, {"index": 0}]
    for _ in range(400):
        files, noisy = members(original), bytearray(original)
        documents = [name for name in files if name.startswith(("instance", "front"))]
        name = rng.choice(documents + ["project.json"] * 6)
        document = json.loads(files[name])
        node, key = rng.choice(list(slots(document)))
        node[key] = rng.choice(odd)
        noisy[rng.randrange(len(noisy))] = rng.randrange(256)
        for data in (zipped(files | {name: json.dumps(document)}), bytes(noisy)):
            with suppress(InputError):
                work = library.import_project(data, "day.emvrp")
                for text in (work.name, *(s.name + s.change for s in work.scenarios)):
                    text.encode()
                assert contents(work) and write_project(work)
                opened += 1
    assert 30 < opened < 700


def test_the_file_is_named_after_the_work():
    assert [project_name("Süd: ../May 3"), project_name("***")] == ["Süd-May-3.emvrp", "work.emvrp"]
