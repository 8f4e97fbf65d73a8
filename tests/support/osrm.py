"""A real osrm-routed on loopback. `.ci/install-osrm` puts its programs in place."""

import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

PACKAGE = Path(sys.prefix) / "osrm" / "osrm"
MISSING = "needs OSRM: run .venv/bin/python .ci/install-osrm"


def is_installed() -> bool:
    return (PACKAGE / "bin").is_dir()


def prepare(extract: Path, folder: Path, *options: str) -> Path:
    """Build the graph of OSRM's own car profile."""
    copy, graph = folder / "map.osm.pbf", folder / "map.osrm"
    shutil.copyfile(extract, copy)
    profile = PACKAGE / "share" / "profiles" / "car.lua"
    for program, *arguments in (("extract", "-p", profile, *options, copy), ("contract", graph)):
        command = [PACKAGE / "bin" / f"osrm-{program}", "-t", "1", *arguments]
        subprocess.run(list(map(str, command)), check=True, capture_output=True)
    return graph


@contextmanager
def serving(graph: Path, *options: str) -> Iterator[str]:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [str(PACKAGE / "bin" / "osrm-routed"), "-i", "127.0.0.1", "-p", str(port), "-t", "1"]
    log = graph.with_name(f"routed-{port}.log")
    with log.open("wb") as output:
        server = subprocess.Popen([*command, *options, str(graph)], stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + 60
        while b"waiting for requests" not in log.read_bytes():
            if server.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"osrm-routed did not start:\n{log.read_text()}")
            time.sleep(0.02)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.kill()
        server.wait()
