"""Saying how much memory a step needs, before it takes it."""

import sys
from contextlib import suppress
from pathlib import Path

from emvrp_core.model.errors import InputError

GIGABYTE = 2**30
WORTH_STATING = GIGABYTE
_WORTH_CHECKING = GIGABYTE // 8
_CONTAINER = Path("/sys/fs/cgroup")


def matrix_bytes(places: int, matrices: int) -> int:
    return 8 * places * places * matrices


def memory_notice(needed: float, what: str, remedy: str = "") -> str:
    """A sentence for the user if the need is large, else "". Refuses a need that cannot be met.

    `what` is the sentence's subject, such as "Planning 10,000 stops with 3 road profiles".
    """
    if needed < _WORTH_CHECKING:
        return ""
    need = f"{what} needs about {needed / GIGABYTE:,.1f} GB of memory"
    if needed > (free := free_memory()):
        raise InputError(
            f"{need}, and {max(free, 0) / GIGABYTE:,.1f} GB is free. "
            + (remedy or "Close other programs, or split the work by region or by day.")
        )
    return f"{need}." if needed >= WORTH_STATING else ""


def free_memory() -> int:
    """The least of what the machine, a container around us, and our own limit have left."""
    import psutil  # only large days pay for the import

    room = [psutil.virtual_memory().available]
    if sys.platform == "linux":
        process = psutil.Process()
        if (limit := process.rlimit(psutil.RLIMIT_AS)[0]) != psutil.RLIM_INFINITY:
            room.append(limit - process.memory_info().vms)
        with suppress(OSError, ValueError):  # no container, or "max"
            limit = int((_CONTAINER / "memory.max").read_text("ascii"))
            words = (_CONTAINER / "memory.stat").read_text("ascii").split()
            room.append(limit - int(words[words.index("anon") + 1]))
    return min(room)
