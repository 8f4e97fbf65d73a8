"""Where runs are made: in processes on this machine, or on a Dask cluster."""

import asyncio
import os
import signal
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, NamedTuple

import psutil
from loky import ProcessPoolExecutor

from emvrp_core.analysis.experiments.design import Task
from emvrp_core.analysis.experiments.runs import Record, run_task
from emvrp_core.model.errors import InputError
from emvrp_core.processes import end_with_parent

_CONNECT_SECONDS = 10


class Pool(NamedTuple):
    """`size` tells how many runs can go on at once just now; `loss` words a breakdown."""

    submit: Callable[[Task], Future[Record]]
    size: Callable[[], int]
    loss: str


@contextmanager
def local_pool(workers: int, *, background: bool = False) -> Iterator[Pool]:
    """Leaving ends the runs under way. `background` workers yield to all other work."""
    # The standard library's pool would run the dashboard's page again in each worker.
    executor = ProcessPoolExecutor(workers, initializer=_settle, initargs=(os.getpid(), background))

    def size() -> int:
        # Raises once the program is ending, which would otherwise wait for the runs under way.
        executor.submit(int).cancel()
        return workers

    try:
        yield Pool(
            lambda task: executor.submit(run_task, task),
            size,
            "A worker process died, perhaps for want of memory.",
        )
    finally:
        executor.shutdown(kill_workers=True)


def _settle(parent: int, background: bool) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to answer
    if background:
        psutil.Process().nice(psutil.IDLE_PRIORITY_CLASS if sys.platform == "win32" else 19)
    end_with_parent(parent)


def connect_to_scheduler(address: str) -> Any:
    """A Dask client."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "Running on a cluster needs Dask. Install emvrp with its extra 'cluster' "
            "(in a checkout: pip install '.[cluster]'), or leave out --scheduler."
        ) from None
    try:
        with ThreadPoolExecutor(1) as thread:  # this one may have an event loop, as in a notebook
            thread.submit(asyncio.run, _knock(address)).result()
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, ImportError, TypeError, OverflowError):
        raise InputError(
            f"No Dask scheduler answers at '{address}'. Start one with 'dask scheduler', and give "
            "the address that it prints, such as tcp://127.0.0.1:8786."
        ) from None


@contextmanager
def cluster_pool(address: str) -> Iterator[Pool]:
    """The scheduler gives the runs of a lost worker to the others."""
    with connect_to_scheduler(address) as client:
        executor = client.get_executor(pure=False)
        yield Pool(
            lambda task: executor.submit(run_task, task),
            lambda: sum(client.nthreads().values()),
            f"The cluster at {address} broke off. Check that its scheduler is up, and that it and "
            "every worker have this version of emvrp.",
        )


async def _knock(address: str) -> None:
    """A Client that is given a malformed address hangs at exit, and ends in a traceback."""
    from distributed.comm import connect
    from distributed.security import Security

    channel = await connect(address, _CONNECT_SECONDS, **Security().get_connection_args("client"))
    await channel.close()
