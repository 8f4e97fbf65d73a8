#!/usr/bin/env python3
"""Make or refresh .venv when needed, then run `emvrp ARGS`. `run.py test` runs the tests.

Standard library only: this runs before anything is installed.
"""

from __future__ import annotations

import hashlib
import os
import platform
import shutil
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
# Where every pin has a wheel: the oldest macOS or glibc, and the newest Python 3.x. CI checks it.
OLDEST_PYTHON = 11
SUPPORTED = {
    ("Windows", "x86_64"): ((), 14),
    ("macOS", "aarch64"): ((12, 0), 14),
    ("macOS", "x86_64"): ((12, 0), 13),
    ("Linux", "x86_64"): ((2, 28), 14),
    ("Linux", "aarch64"): ((2, 28), 14),
}
PIP = [PYTHON, "-m", "pip", "install", "--disable-pip-version-check"]
WHEELS_ONLY = ["--only-binary=:all:"]
COMPILE = [PYTHON, "-P", "-m", "emvrp_core.solvers.precompile"]
ON_ALL_CORES = ["--numprocesses=auto", "--maxprocesses=4", "--dist=loadgroup"]
OFFLINE = "Check the internet connection and the free disk space, then run this again."
if os.name == "nt":  # its paths end at 260 characters, and some packages come close
    OFFLINE += " If a path was too long, move this folder nearer the top of the drive."


class SetupError(Exception):
    pass


def main(words: list[str]) -> int:
    testing = words[:1] == ["test"]
    try:
        set_up(testing)
    except (SetupError, OSError) as error:
        say(f"emvrp could not be set up. {error}")
        return 2
    except KeyboardInterrupt:
        say("Set-up was interrupted. Run this again to finish it.")
        return 130
    if testing:
        os.chdir(ROOT)
        whole_suite = all(word.startswith("-") for word in words[1:])
        return hand_over([PYTHON, "-m", "pytest", *(ON_ALL_CORES * whole_suite), *words[1:]])
    return hand_over([PYTHON, "-P", "-m", "emvrp_core", *words])


def set_up(testing: bool) -> None:
    if not (Path(PYTHON).exists() and (VENV / "packages.stamp").exists()):
        make_venv(suitable_python())
    pins = ROOT / "requirements.txt"
    once("packages", [pins], "Installing the requirements", [*PIP, *WHEELS_ONLY, "-r", str(pins)])
    project = [*PIP, "--quiet", "--no-deps", "--editable", str(ROOT)]
    once("project", [ROOT / "pyproject.toml"], "Installing emvrp", project)
    if testing:
        test_pins = ROOT / "requirements-test.txt"
        once("test", [test_pins], "Installing the test tools", [*PIP, "-r", str(test_pins)])
    solvers = sorted((ROOT / "emvrp_core" / "solvers").rglob("*.py"))
    remedy = "Delete the folder .venv, then run this again."
    once("solvers", [pins, *solvers], "Compiling the solvers (about a minute)", COMPILE, remedy)


def this_computer() -> tuple[str, str, tuple[int, ...]]:
    """The system, the processor that this Python is made for, and the macOS or glibc version."""
    system = {"Darwin": "macOS"}.get(platform.system(), platform.system())
    # Under emulation, Windows names the real processor.
    machine = sysconfig.get_platform().split("-")[-1] if system == "Windows" else platform.machine()
    processor = {"amd64": "x86_64", "arm64": "aarch64"}.get(machine, machine)
    release = platform.mac_ver()[0] if system == "macOS" else platform.libc_ver()[1]
    version = tuple(int(part) for part in release.split(".") if part.isdigit())
    return system, processor if sys.maxsize > 2**32 else "32-bit", version


def suitable_python() -> list[str]:
    """This Python, or another that is installed here; otherwise say what is needed."""
    system, processor, version = this_computer()
    if system == "Windows":
        processor = "x86_64"  # such a Python also runs on ARM
    if (system, processor) not in SUPPORTED:
        raise SetupError(
            "It needs 64-bit Windows, macOS or Linux on an Intel, AMD or ARM processor, "
            f"and this is {system} ({processor})."
        )
    oldest, newest = SUPPORTED[system, processor]
    needed = ".".join(map(str, oldest))
    if system == "Linux" and version < oldest:
        raise SetupError(f"It needs a Linux with glibc {needed} or newer, such as Debian 10.")
    # An old Python calls every newer macOS 10.16.
    if system == "macOS" and (*version, 0) < oldest and version[:2] != (10, 16):
        raise SetupError(f"It needs macOS {needed} or newer.")
    for command in pythons(system, range(newest, OLDEST_PYTHON - 1, -1)):
        if suits(command, newest):
            return command
    kind = 'the "Windows installer (64-bit)"' if system == "Windows" else "it"
    raise SetupError(
        f"On this computer it needs Python 3.{OLDEST_PYTHON} to 3.{newest}, and this is "
        f"{platform.python_version()} for {sysconfig.get_platform()}. Get Python 3.{newest}: "
        f"{kind} is at https://www.python.org/downloads/. Then run this again."
    )


def pythons(system: str, minors: range) -> list[list[str]]:
    others = [["py", f"-3.{n}"] if system == "Windows" else [f"python3.{n}"] for n in minors]
    return [[sys.executable], *(command for command in others if shutil.which(command[0]))]


def suits(python: list[str], newest: int) -> bool:
    """There are no wheels for PyPy, for free threading, or for Windows other than on x86-64."""
    question = (
        f"import sys, sysconfig; sys.exit(not {OLDEST_PYTHON} <= sys.version_info[1] <= {newest}"
        " or sys.implementation.name != 'cpython'"
        " or bool(sysconfig.get_config_var('Py_GIL_DISABLED'))"
        " or sysconfig.get_platform() in ('win32', 'win-arm64'))"
    )
    quiet = subprocess.DEVNULL
    return not subprocess.call([*python, "-c", question], stdin=quiet, stdout=quiet, stderr=quiet)


def make_venv(python: list[str]) -> None:
    """One that was made here with another Python is made again."""
    stamp, maker = VENV / "made.stamp", ascii(python)
    if Path(PYTHON).exists() and stamp.exists() and stamp.read_text() == maker:
        return
    afresh = ["--clear"] if stamp.exists() or not Path(PYTHON).exists() else []
    remedy = "On Debian or Ubuntu, install the package python3-venv, then run this again."
    step("Making .venv", [*python, "-m", "venv", *afresh, str(VENV)], remedy)
    stamp.write_text(maker)


def once(
    name: str, inputs: list[Path], doing: str, command: list[str], remedy: str = OFFLINE
) -> None:
    """Run a step unless it has succeeded here with these very inputs."""
    stamp = VENV / f"{name}.stamp"
    digest = hashlib.sha256(os.fsencode(ROOT) + b"".join(map(Path.read_bytes, inputs))).hexdigest()
    if not stamp.exists() or stamp.read_text() != digest:
        step(doing, command, remedy)
        stamp.write_text(digest)


def step(doing: str, command: list[str], remedy: str) -> None:
    say(f"==> {doing}")
    # Standard output belongs to the command that follows, which may be piped.
    if subprocess.call(command, stdout=sys.stderr, stdin=subprocess.DEVNULL):
        raise SetupError(f"{doing} failed; see above. {remedy}")


def hand_over(command: list[str]) -> int:
    if os.name != "nt":
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda *_: None)  # the child answers Ctrl-C
    return subprocess.call(command)


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
