"""Where extracts are found again: one folder for each, named by a digest of its content.

A folder holds the uploaded file and its name, or the path of the user's own, and the cached graphs.
"""

import hashlib
import io
import os
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Roads
from emvrp_core.paths import home
from emvrp_core.travel.extract.pbf import check_start
from emvrp_core.travel.source import EXTRACT

MOST_BYTES = 10 * 2**30
_COPY, _NAME, _POINTER = "extract.osm.pbf", "name.txt", "path.txt"
_KEY = re.compile(r"[0-9a-f]{32}")
# Paths named in this process, which serve even where nothing can be written.
_named: dict[str, Path] = {}


def folder(key: str) -> Path:
    # The key comes from an instance file, and must not lead out of the cache.
    return home() / "roads" / (key if _KEY.fullmatch(key) else "unknown")


def remember(path: Path) -> Roads:
    """Note where the user keeps this extract."""
    try:
        with path.open("rb") as stream:
            check_start(stream, path.name)
            key = _digest(stream)
    except OSError as error:
        raise InputError(
            f"{path} cannot be opened ({error.strerror}). Give the name of an .osm.pbf file."
        ) from None
    _named[key] = path.resolve()
    with suppress(OSError):
        store(folder(key) / _POINTER, io.BytesIO(os.fsencode(path.resolve())))
    return Roads(EXTRACT, _printable(path.name), key)


@contextmanager
def keeping(stream: BinaryIO, name: str) -> Iterator[Roads]:
    """Keep a copy of an upload, unless the work with it is refused."""
    check_start(stream, name)
    key = _digest(stream)
    is_new = not folder(key).exists()
    try:
        # Windows cannot replace a file that another visitor's work is reading.
        if not _holds(folder(key) / _COPY, key):
            store(folder(key) / _COPY, stream)
        store(folder(key) / _NAME, io.BytesIO(_printable(name).encode()))
    except OSError as error:
        raise InputError(
            f"{name} could not be kept ({error.strerror}). Free some disk space, and try again."
        ) from None
    try:
        yield Roads(EXTRACT, _printable(name), key)
    except InputError:
        if is_new:
            shutil.rmtree(folder(key), ignore_errors=True)
        raise


def recent_extracts() -> list[Roads]:
    """The uploads that are still here, the one used last first."""
    found = []
    for name in (home() / "roads").glob(f"*/{_NAME}"):
        with suppress(OSError, ValueError):
            roads = Roads(EXTRACT, name.read_text("utf-8"), name.parent.name)
            found.append((name.parent.stat().st_mtime, roads))
    return [roads for _, roads in sorted(found, key=lambda entry: -entry[0])]


def path_of(roads: Roads) -> Path:
    if path := find(roads.key):
        return path
    raise InputError(
        f"The map file {roads.name} is no longer on this computer. Add it again, under Roads on "
        "the Data page or with --roads."
    )


def find(key: str) -> Path | None:
    """The extract, if it is still there and unchanged."""
    candidates = [folder(key) / _COPY, *filter(None, [_named.get(key)])]
    with suppress(OSError, ValueError):
        candidates.append(Path(os.fsdecode((folder(key) / _POINTER).read_bytes())))
    return next((path for path in candidates if _holds(path, key)), None)


def store(path: Path, stream: BinaryIO) -> None:
    """Then the extracts longest unused make room."""
    write_whole(path, stream)
    with suppress(OSError):
        _make_room(path.parent)


def write_whole(path: Path, stream: BinaryIO) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"{secrets.token_hex(4)}.part")
    try:
        stream.seek(0)
        with draft.open("wb") as file:
            shutil.copyfileobj(stream, file)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _make_room(newest: Path) -> None:
    folders = [other for other in newest.parent.iterdir() if _KEY.fullmatch(other.name)]
    total = 0
    for other in sorted(folders, key=lambda other: (other != newest, -other.stat().st_mtime)):
        total += sum(file.stat().st_size for file in other.iterdir())
        if total > MOST_BYTES and other != newest:
            shutil.rmtree(other, ignore_errors=True)  # on Windows, one in use stays


def _printable(name: str) -> str:
    """A file's name need not be valid Unicode, but an instance file must be."""
    return name.encode(errors="replace").decode()


def _holds(path: Path, key: str) -> bool:
    with suppress(OSError, ValueError), path.open("rb") as stream:
        return _digest(stream) == key
    return False


def _digest(stream: BinaryIO) -> str:
    digest = hashlib.sha256()
    while block := stream.read(2**20):
        digest.update(block)
    return digest.hexdigest()[:32]
