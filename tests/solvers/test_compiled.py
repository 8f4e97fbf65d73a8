"""Stale machine code must never run: the cache's name covers all that a kernel can reach."""

import importlib
import sys

import pytest

from emvrp_core.solvers.compiled import digest

IMPORT = "from emvrp_core.solvers.compiled import kernel\n"
SOURCES = {
    "rooms/far/limits.py": "LIMIT = 5\n",
    "rooms/far/shape.py": "from typing import NamedTuple\n"
    "class Pair(NamedTuple):\n a: int\n b: int\n",
    "rooms/far/inner.py": f"{IMPORT}from rooms.far.limits import LIMIT\n"
    "@kernel\ndef inner(x):\n return min(x, LIMIT) + 1\n",
    "rooms/near/middle.py": f"{IMPORT}from rooms.far.inner import inner\n"
    "@kernel\ndef middle(x):\n return inner(x)\n",
    "rooms/outer.py": f"{IMPORT}from rooms.far.shape import Pair\n"
    "from rooms.near.middle import middle\n@kernel\ndef outer(x):\n return middle(Pair(x, 0).a)\n",
    "rooms/unrelated.py": "OTHER = 1\n",
}


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Writes the modules with one edit, and imports them afresh."""

    def forget():
        digest.cache_clear()
        for name in [name for name in sys.modules if name.partition(".")[0] == "rooms"]:
            del sys.modules[name]

    def load(old="", new=""):
        for name, source in SOURCES.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(source.replace(old, new))
        forget()
        importlib.invalidate_caches()
        return importlib.import_module("rooms.outer").outer, digest("rooms.outer")

    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    yield load
    forget()


@pytest.mark.parametrize(
    ("old", "new", "matters"),
    [
        ("+ 1", "+ 2", True),
        ("LIMIT = 5", "LIMIT = 6", True),
        (" a: int\n b: int", " b: int\n a: int", True),
        ("OTHER = 1", "OTHER = 2", False),
    ],
)
def test_the_digest_follows_what_a_kernel_uses_in_other_folders(load, old, new, matters):
    assert (load()[1] != load(old, new)[1]) == matters


def test_an_edit_two_calls_away_reaches_the_compiled_code(load):
    assert load()[0](9) == 6
    assert load("LIMIT = 5", "LIMIT = 7")[0](9) == 8
