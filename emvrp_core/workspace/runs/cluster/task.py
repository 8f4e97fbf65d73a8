"""What a worker does for a run: it solves, and keeps in touch through the scheduler."""

import pickle
from threading import Event, Thread

from emvrp_core.model.errors import InputError
from emvrp_core.solvers import dispatch
from emvrp_core.solvers.contract import Progress
from emvrp_core.version import VERSION

RELAY_SECONDS = 0.3
# With this many reports unread, whoever asked for the run has gone.
_MOST_UNREAD = 100


def solve_on_worker(name: str, version: str, problem: bytes) -> bytes:
    """`problem` is a pickled instance with settings, and the result is a pickled front.

    The scheduler's queue of this `name` takes the reports, and its event asks for a stop.
    """
    import distributed

    if version != VERSION:
        raise InputError(f"A worker has emvrp {VERSION}. Install emvrp {version} on every worker.")
    client = distributed.get_client()
    reports, halt = distributed.Queue(name, client), distributed.Event(name, client)
    latest, stop, ended = Progress(0.0, "Getting ready"), Event(), Event()

    def hear(progress: Progress) -> None:
        nonlocal latest
        latest = Progress(progress.fraction, progress.message, progress.front or latest.front)

    def relay() -> None:
        sent = None
        try:
            while not ended.wait(RELAY_SECONDS) and reports.qsize() < _MOST_UNREAD:
                if halt.is_set():
                    stop.set()
                now = latest
                front = None if now.front is sent else now.front
                reports.put(pickle.dumps(Progress(now.fraction, now.message, front)))
                sent = now.front
        finally:
            stop.set()

    (relaying := Thread(target=relay, daemon=True)).start()
    try:
        instance, settings = pickle.loads(problem)
        return pickle.dumps(dispatch.solve(instance, settings, hear, stop))
    finally:
        ended.set()
        relaying.join()
        reports.close()
