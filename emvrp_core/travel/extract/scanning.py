"""Running osmium's handlers over an extract, with progress and plain errors."""

import os
import shutil
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

import osmium

from emvrp_core.model.errors import InputError
from emvrp_core.travel.extract import pbf

# Past this size, the positions of all nodes wait on disk instead of in memory.
LARGE_FILE_BYTES = 200 * 2**20
LOCATE = object()  # the step of a chain at which nodes are noted, and ways get their positions
Chain = tuple[Any, Sequence[Any]]  # the kinds of object to read, and the steps that they pass
_NEARLY_FULL_BYTES = 64 * 2**20
_HIGHEST_DESCRIPTOR = 8192


def scan(path: Path, name: str, chains: Sequence[Chain], progress: Callable[[float], None]) -> None:
    try:
        with _node_index(path, name) as index, path.open("rb") as stream:
            for piece, share in pbf.pieces(stream, name):
                progress(share)
                for kinds, steps in chains:
                    with osmium.io.Reader(osmium.io.FileBuffer(piece, "pbf"), kinds) as reader:
                        osmium.apply(reader, *(index[0] if s is LOCATE else s for s in steps))
    except InputError:
        raise
    except (RuntimeError, ValueError, IndexError):
        raise pbf.damaged(name) from None
    except MemoryError:
        raise InputError(f"{name} does not fit in memory. Use a smaller extract.") from None
    except OSError as error:
        raise InputError(f"{name} could not be read ({error.strerror}). Try again.") from None


def only(kind: Any, sieve: Any) -> Any:
    """The filter lets all other kinds of object pass."""
    return sieve.enable_for(kind)


@contextmanager
def _node_index(path: Path, name: str) -> Iterator[list[Any]]:
    """In a list that is emptied afterwards, so that no traceback keeps the index alive."""
    with ExitStack() as stack:
        index: list[Any] = []
        file = None
        if path.stat().st_size > LARGE_FILE_BYTES:
            scratch = stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
            # osmium splits its setting at commas, and cannot open other letters on Windows.
            if "," not in scratch and (scratch.isascii() or os.name != "nt"):
                file = Path(scratch) / "nodes"
                stack.callback(_close_descriptors, file)
        stack.callback(index.clear)
        try:
            index.append(
                osmium.index.create_map(f"sparse_file_array,{file}" if file else "flex_mem")
            )
            index.insert(0, osmium.NodeLocationsForWays(index[0]))
            index[0].ignore_errors()
            yield index
        except RuntimeError as error:
            if file and _is_disk_full(error, file.parent):
                raise InputError(
                    f"The disk that holds {file.parent.parent} is too full to read {name}. Free "
                    "about three times the file's size there, or use a smaller extract."
                ) from None
            raise


def _is_disk_full(error: RuntimeError, folder: Path) -> bool:
    """osmium reports that as it reports a damaged file, but for the words."""
    said = any(words in str(error).lower() for words in ("resize file", "space", "quota"))
    return said or shutil.disk_usage(folder).free < _NEARLY_FULL_BYTES


def _close_descriptors(file: Path) -> None:
    """osmium never closes the file of an index, which would keep its disk space taken."""
    with suppress(OSError):
        status = file.stat()
        # Some file systems do not number their files, and then none can be told from another.
        for descriptor in range(_HIGHEST_DESCRIPTOR if status.st_ino else 0):
            with suppress(OSError):
                if os.path.samestat(os.fstat(descriptor), status):
                    os.close(descriptor)
                    return
