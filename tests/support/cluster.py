"""A real Dask scheduler and its workers, each a process on loopback."""

import itertools
import json
import subprocess
import sys
from contextlib import ExitStack, suppress

import distributed

from tests.support.experiments import wait_until

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


class Cluster:
    def __init__(self, folder):
        self._folder, self._started = folder, ExitStack()
        self._workers, self._names = {}, map("worker{}".format, itertools.count())
        self.scheduler = self._start("scheduler", "--port=0", "--scheduler-file=scheduler.json")
        self.address = wait_until(self._address)
        self._client = distributed.Client(self.address, timeout=5, set_as_default=False)
        self._started.callback(self._client.close)

    def have_workers(self, count):
        while len(self._workers) < count:
            flags = ("--no-nanny", "--nthreads=1", "--local-directory=.")
            name = next(self._names)
            self._workers[name] = self._start("worker", self.address, *flags, f"--name={name}")
        self._client.wait_for_workers(count, timeout=120)

    def busy_workers(self):
        names = {at: w["name"] for at, w in self._client.scheduler_info()["workers"].items()}
        busy = (names.get(at) for at, tasks in self._client.processing().items() if tasks)
        return [name for name in busy if name in self._workers]

    def kill_worker(self, name):
        self._workers.pop(name).kill()

    def close(self):
        self._started.close()

    def _start(self, role, *arguments):
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *LOOPBACK, *arguments]
        process = subprocess.Popen(command, cwd=self._folder, stderr=subprocess.DEVNULL)
        self._started.enter_context(process)
        self._started.callback(process.kill)
        return process

    def _address(self):
        with suppress(OSError, ValueError):
            return json.loads((self._folder / "scheduler.json").read_text())["address"]
