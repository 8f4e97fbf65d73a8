"""NumPy archives of plain arrays, in which what was read from an extract is cached."""

import io
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

import numpy as np

from emvrp_core.travel.extract import shelf

# The archive's checksums turn any damage into one of these.
DAMAGED = (OSError, EOFError, KeyError, ValueError, RuntimeError, BadZipFile, zlib.error)


def write(path: Path, **arrays: Any) -> None:
    archive = io.BytesIO()
    np.savez(archive, allow_pickle=False, **arrays)
    shelf.store(path, archive)


@contextmanager
def opened(path: Path) -> Iterator[Any]:
    with path.open("rb") as file:
        if ZipFile(file).testzip():
            raise BadZipFile("a checksum is wrong")
        file.seek(0)
        with np.load(file, allow_pickle=False) as archive:
            yield archive
