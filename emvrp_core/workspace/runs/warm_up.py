"""Getting the solvers ready without slowing the pages.

Compiling holds Python's global lock for most of a minute, so it is left to a child process, and
the server only loads the result from the cache.
"""

import logging
import os
import sys
import time
from contextlib import suppress
from threading import Event, Lock, Thread, get_ident

import psutil
from numba.core import event

from emvrp_core.model.errors import InputError
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance
from emvrp_core.processes import end_with_parent, run_watched
from emvrp_core.solvers import dispatch
from emvrp_core.solvers.contract import Progress, Report
from emvrp_core.solvers.settings import Settings

_SAME_CODE_AS = {"search": "auto", "h2": "h1"}
# In seconds: how long a child may use no processor time, and how long a run waits in all.
LONGEST_STALL, LONGEST_WAIT = 30.0, 600.0


class WarmUp:
    def __init__(self) -> None:
        self._ready: dict[str, Event] = {}
        self._lock, self._compiler = Lock(), Lock()

    def begin(self) -> None:
        self._readiness("auto")

    def _readiness(self, method: str) -> Event:
        """The first call for a method starts its preparation."""
        with self._lock:
            if method not in self._ready:
                self._ready[method] = Event()
                Thread(target=self._prepare, args=(method,), daemon=True).start()
            return self._ready[method]

    @property
    def compiling(self) -> bool:
        return self._compiler.locked()

    def solve(self, instance: Instance, settings: Settings, report: Report, stop: Event) -> Front:
        """As `dispatch.solve`, but it can be stopped while the method is being compiled."""
        solver = dispatch.solver_for(settings.method)
        dispatch.check(instance, settings)
        proves = len(instance.customers) <= getattr(solver, "MOST_STOPS_TO_PROVE", 0)
        method = "exact" if proves else _SAME_CODE_AS.get(settings.method, settings.method)
        report(Progress(0.0, "Getting ready"))
        give_up_at = time.monotonic() + LONGEST_WAIT
        while not self._readiness(method).wait(0.1) and time.monotonic() < give_up_at:
            if stop.is_set():
                raise InputError("The run was stopped before it began.")
            if self.compiling:
                report(Progress(0.0, "Preparing the solver for this computer. This happens once."))
        return dispatch.solve(instance, settings, report, stop)

    def _prepare(self, method: str) -> None:
        try:
            if not _load_from_cache(method):
                with self._compiler:
                    _compile_apart(method)
                    dispatch.solver_for(method).prepare()  # compiles here if the child could not
        except Exception:  # a run of that method will meet it again, and tell the planner
            logging.getLogger(__name__).exception("The method %s is not ready", method)
        finally:
            self._ready[method].set()


class _NotCached(Exception):
    pass


class _RefuseToCompile(event.Listener):
    """Numba announces a compilation only after it has looked in its cache."""

    def __init__(self) -> None:
        self._thread = get_ident()

    def on_start(self, announcement: event.Event) -> None:
        if get_ident() == self._thread:
            raise _NotCached

    def on_end(self, announcement: event.Event) -> None:
        pass


def _load_from_cache(method: str) -> bool:
    solver = dispatch.solver_for(method)
    with suppress(_NotCached), event.install_listener("numba:compile", _RefuseToCompile()):
        solver.prepare()
        return True
    return False


def _compile_apart(method: str) -> None:
    command = [sys.executable, "-P", "-m", __name__, method, str(os.getpid())]
    same_code = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    with suppress(OSError, psutil.Error):
        run_watched(command, same_code, LONGEST_STALL, LONGEST_WAIT)


warm_up = WarmUp()

if __name__ == "__main__":
    end_with_parent(int(sys.argv[2]))
    dispatch.solver_for(sys.argv[1]).prepare()
