import errno
import os
import signal
import socket
import subprocess
import sys
from threading import Event
from urllib.request import ProxyHandler, build_opener

import pytest

from emvrp_core.cli import dashboard, main
from emvrp_core.workspace.runs.warm_up import warm_up


@pytest.fixture
def busy_port():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        yield taken.getsockname()[1]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@pytest.fixture
def launch(monkeypatch):
    """Runs the command without a server; gives Streamlit's flags and the addresses opened."""
    for name in ("EMVRP_SHARED", "EMVRP_OSRM_URL"):
        monkeypatch.setenv(name, "")
    monkeypatch.setattr(sys, "argv", [])
    opened, greeted = [], Event()
    monkeypatch.setattr(dashboard.webbrowser, "open", lambda url: opened.append(url) or True)
    monkeypatch.setattr(warm_up, "begin", greeted.set)

    def serve(module, run_name):
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        assert greeted.wait(60)

    monkeypatch.setattr(dashboard.runpy, "run_module", serve)

    def run(*words):
        assert main(words) == 0
        return sys.argv, opened

    return run


def test_by_default_it_is_private_takes_a_free_port_and_opens_a_browser(
    launch, busy_port, monkeypatch
):
    port = free_port()
    monkeypatch.setattr(dashboard, "USUAL_PORTS", [busy_port, port])
    flags, opened = launch()
    assert {"--server.address=127.0.0.1", "--browser.gatherUsageStats=false"} <= set(flags)
    assert opened == [f"http://127.0.0.1:{port}"]


def test_the_operators_choices_reach_the_pages(launch, capsys):
    osrm = "http://127.0.0.1:5000"
    _, opened = launch("--headless", "--shared", "--osrm", osrm, "--port", str(free_port()))
    assert (os.environ["EMVRP_SHARED"], os.environ["EMVRP_OSRM_URL"], opened) == ("1", osrm, [])
    assert "served to others" in capsys.readouterr().err


def test_a_busy_port_gets_a_plain_message(busy_port, capsys):
    assert main(["dashboard", "--port", str(busy_port)]) == 2
    assert f"Port {busy_port} is in use" in capsys.readouterr().err


@pytest.mark.parametrize("code", [errno.EACCES, 10013])
def test_a_block_of_ports_that_windows_has_reserved_is_passed_over(
    launch, monkeypatch, capsys, code
):
    def create_server(address, family):
        if 8450 <= address[1] < 8650:
            raise OSError(code, "forbidden by its access permissions")
        return socket.socket()

    monkeypatch.setattr(socket, "create_server", create_server)
    assert "--server.port=8650" in launch("--headless")[0]
    assert main(["dashboard", "--port=8501"]) == 2
    assert "Port 8501 is reserved" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--port", "70000"], "from 1 to 65535"),
        (["--port", "0"], "from 1 to 65535"),
        (["--host", ""], "--host is empty"),
    ],
)
def test_bad_flags_get_a_plain_message(words, message, capsys):
    assert main(["dashboard", *words]) == 2
    assert message in capsys.readouterr().err


def test_it_serves_from_any_folder_and_ends_cleanly(tmp_path):
    port, windows = free_port(), sys.platform == "win32"
    with subprocess.Popen(
        [sys.executable, "-m", "emvrp_core", "dashboard", "--headless", "--port", str(port)],
        cwd=tmp_path,
        stdin=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        creationflags=subprocess.CREATE_NEW_PROCESS_GROUP if windows else 0,
    ) as process:
        try:
            assert any(f"ready at http://127.0.0.1:{port}" in line for line in process.stderr)
            with build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{port}/saved_work") as page:
                assert page.status == 200
            process.send_signal(signal.CTRL_BREAK_EVENT if windows else signal.SIGTERM)
            assert process.wait(60) == 0
            assert "Traceback" not in process.stderr.read()
        finally:
            process.kill()
    socket.create_server(("127.0.0.1", port)).close()
