"""`emvrp dashboard`: Streamlit's server in this very process, so that none is left behind."""

import argparse
import errno
import os
import runpy
import signal
import socket
import sys
import webbrowser
from threading import Event, Thread
from typing import NoReturn

from emvrp_core import paths
from emvrp_core.cli.console import Exit, say
from emvrp_core.cli.roads import add_server_arguments, name_servers
from emvrp_core.cli.scheduler import add_scheduler_argument, job_queue
from emvrp_core.model.errors import InputError
from emvrp_core.workspace import sharing
from emvrp_core.workspace.library import library

USUAL_PORTS = range(8501, 8901)  # Windows reserves ports in blocks of a hundred
_EVERY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}
_WSAEACCES = 10013
_STREAMLIT_OPTIONS = {
    "server.headless": "true",  # asks for no e-mail address; we open the browser ourselves
    "server.fileWatcherType": "none",
    "browser.gatherUsageStats": "false",
    "logger.hideWelcomeMessage": "true",  # it would ask an outside service for our public address
    "logger.level": "warning",
    "global.developmentMode": "false",
}


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--port", type=int, metavar="N", help=f"default: the first free one from {USUAL_PORTS[0]}")
    add("--headless", action="store_true", help="do not open a browser")
    add(
        "--host",
        default="127.0.0.1",
        metavar="ADDRESS",
        help="where to listen; 0.0.0.0 serves others too (default: this computer only)",
    )
    add(
        "--shared",
        action="store_true",
        help="list no saved work; use it behind a reverse proxy (implied by a public --host)",
    )
    add_server_arguments(parser)
    add_scheduler_argument(parser)


def run(args: argparse.Namespace) -> int:
    host = args.host.strip("[]")
    port = _choose_port(host, args.port)
    name_servers(args)
    if args.shared:
        os.environ[sharing.SWITCH] = "1"
    library(job_queue(args))
    usual = {kind: signal.signal(kind, _leave_at_once) for kind in (signal.SIGINT, signal.SIGTERM)}
    ended = Event()
    Thread(target=_greet, args=(host, port, args.headless, ended), daemon=True).start()
    try:
        _serve(host, port)
    finally:
        ended.set()
        for kind, handler in usual.items():
            signal.signal(kind, handler)
        library().close()
    return Exit.DONE


def _leave_at_once(*signal_and_frame: object) -> NoReturn:
    """Until the server takes the signals over, there is nothing to save or to close."""
    os._exit(Exit.INTERRUPTED)


def _choose_port(host: str, asked: int | None) -> int:
    if asked is not None and not 0 < asked < 2**16:
        raise InputError(f"--port is {asked}. Give a number from 1 to 65535.")
    if not host.strip():
        raise InputError("--host is empty. Give 127.0.0.1, or 0.0.0.0 to serve others.")
    if asked is not None:
        if obstacle := _obstacle(host, asked):
            raise InputError(f"Port {asked} {obstacle} with --port.")
        return asked
    for port in USUAL_PORTS:
        if not _obstacle(host, port):
            return port
    raise InputError(
        f"Ports {USUAL_PORTS[0]} to {USUAL_PORTS[-1]} are all in use or reserved. "
        "Choose another with --port."
    )


def _obstacle(host: str, port: int) -> str:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port), family=family).close()
    except (OSError, TypeError) as error:
        code = getattr(error, "errno", None)
        if code == errno.EADDRINUSE:
            return (
                "is in use, perhaps by another emvrp dashboard. Close that program, or choose "
                "another port"
            )
        if code in (errno.EACCES, _WSAEACCES) and port < 1024:
            return "may not be used by you. Choose one above 1024"
        if code in (errno.EACCES, _WSAEACCES):
            return "is reserved by the system or by another program. Choose another"
        raise InputError(
            f"--host {host} is not an address of this computer. Give 127.0.0.1, or 0.0.0.0 to "
            "serve others."
        ) from None
    return ""


def _serve(host: str, port: int) -> None:
    options = _STREAMLIT_OPTIONS | {"server.address": host, "server.port": str(port)}
    flags = [f"--{name}={value}" for name, value in options.items()]
    sys.argv = ["streamlit", "run", str(paths.dashboard_folder() / "app.py"), *flags]
    runpy.run_module("streamlit", run_name="__main__")  # ends in SystemExit


def _greet(host: str, port: int, headless: bool, ended: Event) -> None:
    """Once the server is up: say where it is, open it, and get the solvers ready."""
    nearest = _EVERY_ADDRESS.get(host, host)
    while signal.getsignal(signal.SIGTERM) is _leave_at_once:  # the last step of its start
        ended.wait(0.05)
    if ended.is_set():
        return
    url = f"http://{f'[{nearest}]' if ':' in nearest else nearest}:{port}"
    say(f"emvrp is ready at {url} (Ctrl-C stops it). Work is saved in {paths.home()}")
    if sharing.is_shared(host, {}):
        say("It is served to others: saved work is not listed, and only its address opens it.")
    if not headless and not webbrowser.open(url):
        say("No browser could be opened. Open that address yourself.")
    library().jobs.get_ready()
