"""The connection to a scheduler, and which of its workers is solving what."""

import pickle
import secrets
import warnings
from contextlib import suppress
from dataclasses import replace
from threading import RLock
from typing import Any

from emvrp_core.analysis.experiments.pools import connect_to_scheduler
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance
from emvrp_core.solvers.contract import Progress
from emvrp_core.solvers.settings import Settings
from emvrp_core.version import VERSION
from emvrp_core.workspace.runs.cluster.task import solve_on_worker


class Assignment:
    """One worker's part in a run. It is `spare` while other workers serve the same run."""

    def __init__(self, client: Any, worker: str, instance: Instance, settings: Settings) -> None:
        import distributed

        name = f"emvrp-{secrets.token_hex(8)}"
        self.worker, self.spare, self.stopping = worker, False, False
        self._reports, self._halt = distributed.Queue(name, client), distributed.Event(name, client)
        # Protocol 5 keeps the matrices read-only, which is how the kernels were compiled.
        problem = pickle.dumps((instance, settings), protocol=5)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            self.future = client.submit(
                solve_on_worker, name, VERSION, problem, key=f"solve-{name}", workers=[worker]
            )

    def news(self) -> list[Progress]:
        return [pickle.loads(report) for report in self._reports.get(batch=True)]

    def front(self) -> Front:
        return pickle.loads(self.future.result())

    def stop(self) -> None:
        if not self.stopping:
            self.stopping = True
            self._halt.set()

    def close(self) -> None:
        if self.future.done():
            self._halt.clear()
        else:
            self.stop()
        self.future.cancel()
        self._reports.close()


class DaskWorkers:
    """Each solves for one run at a time. A run without a worker takes another's spare one."""

    def __init__(self, address: str) -> None:
        self.address = address
        self._client: Any = None
        self._threads: dict[str, int] = {}
        self._busy: dict[str, Assignment] = {}
        self._waiting: set[object] = set()
        self._lock = RLock()
        self.connect()

    def __len__(self) -> int:
        return len(self._threads)

    def connect(self) -> None:
        """Again, if the scheduler has been away."""
        with self._lock:
            if self._client is None or self._client.status != "running":
                self.close()
                self._client, self._busy = connect_to_scheduler(self.address), {}
            self.present()

    def present(self) -> dict[str, int]:
        """The threads of each worker, by its address."""
        self._threads = self._client.nthreads()
        return self._threads

    def idle(self) -> str | None:
        threads = self._threads
        return max(threads.keys() - self._busy.keys(), key=threads.__getitem__, default=None)

    def assign(
        self, run: object, instance: Instance, settings: Settings, *, spare: bool
    ) -> Assignment | None:
        """None if there is no worker just now. `settings` get the worker's threads if need be."""
        with self._lock:
            worker = self.idle()
            if spare and (worker is None or self._waiting):
                return None
            if worker is None:
                self._waiting.add(run)
                self._free_a_spare()
                return None
            self._waiting.discard(run)
            threads = settings.workers or self._threads.get(worker, 1)
            made = Assignment(self._client, worker, instance, replace(settings, workers=threads))
            self._busy[worker] = made
            return made

    def release(self, assignment: Assignment) -> None:
        with self._lock:
            if self._busy.get(assignment.worker) is assignment:
                del self._busy[assignment.worker]
        if self._client.status == "running":
            with suppress(Exception):  # the scheduler may be what was lost
                assignment.close()

    def leave_queue(self, run: object) -> None:
        self._waiting.discard(run)

    def close(self) -> None:
        if self._client is not None:
            with suppress(Exception):
                self._client.close(timeout=2)

    def _free_a_spare(self) -> None:
        busy = self._busy.values()
        spare = next((each for each in busy if each.spare and not each.stopping), None)
        if spare and sum(each.stopping for each in busy) < len(self._waiting):
            spare.stop()
