"""Asking a Nominatim or Photon server: at a polite rate, and never twice for one address."""

import hashlib
import io
import json
import os
import threading
from collections.abc import Sequence
from contextlib import closing, suppress
from pathlib import Path
from time import monotonic, sleep, time
from typing import Any

from emvrp_core.model.address import Match, address_key
from emvrp_core.model.errors import InputError
from emvrp_core.paths import home
from emvrp_core.travel.addresses.answers import Answer, best_of, nominatim_answers, photon_answers
from emvrp_core.travel.connection import MALFORMED, Connection
from emvrp_core.travel.extract.shelf import write_whole
from emvrp_core.travel.server import NOMINATIM, checked_url, server_url
from emvrp_core.travel.source import Progress

CONTACT_VARIABLE, RATE_VARIABLE = "EMVRP_GEOCODER_CONTACT", "EMVRP_GEOCODER_RATE"
ANSWER_SECONDS = 20.0
DAY = 24 * 3600.0
KEPT_SECONDS, EMPTY_KEPT_SECONDS = 90 * DAY, 7 * DAY
_RESULTS = "5"
_LONGEST_QUERY = 300


class _Pace:
    """The limit on requests holds for the whole process, whoever's addresses they are."""

    def __init__(self) -> None:
        self._lock, self._next = threading.Lock(), 0.0

    def wait(self) -> None:
        with self._lock:
            sleep(max(self._next - monotonic(), 0))
            self._next = monotonic() + 1 / _requests_per_second()


_pace = _Pace()


def server_matches(kind: str, addresses: Sequence[str], progress: Progress) -> list[Match]:
    url = checked_url(server_url(kind) or "", kind)
    _forget_old_answers()
    matches = []
    with closing(Connection(kind, url, _pace.wait)) as server:
        for done, address in enumerate(addresses):
            file = _file(kind, url, address)
            if (answers := _remembered(kind, file)) is None:
                message = f"Asking the {kind} server: {done:,} of {len(addresses):,} addresses"
                progress(done / len(addresses), message)
                answers = _ask(server, address, file) if address_key(address) else []
            matches.append(best_of(address, answers, checks_town=kind != NOMINATIM))
    return matches


def _ask(server: Connection, address: str, file: Path) -> list[Answer]:
    path, query = "/api", {"q": " ".join(address.split())[:_LONGEST_QUERY], "limit": _RESULTS}
    if server.kind == NOMINATIM:
        path, query = "/search", query | {"format": "jsonv2", "addressdetails": "1"}
        if contact := os.environ.get(CONTACT_VARIABLE, "").strip():
            query["email"] = contact
    response = server.get(path, ANSWER_SECONDS, query=query)
    if response.status_code == 403:
        raise InputError(
            f"The {server.kind} server refuses these requests (HTTP 403). Ask whoever started "
            "emvrp to check its usage policy, or add a map file instead."
        )
    try:
        document = response.json() if response.status_code == 200 else None
        answers = _answers(server.kind, document)
    except MALFORMED:
        raise server.strange_answer(response.status_code) from None
    with suppress(OSError):
        write_whole(file, io.BytesIO(json.dumps(document).encode()))
    return answers


def _answers(kind: str, document: Any) -> list[Answer]:
    return nominatim_answers(document) if kind == NOMINATIM else photon_answers(document)


def _folder() -> Path:
    return home() / "geocoder"


def _file(kind: str, url: str, address: str) -> Path:
    """It holds the server's answer as it came."""
    asked = json.dumps([kind, url, " ".join(address.casefold().split())])
    return _folder() / f"answer-v1-{hashlib.sha256(asked.encode()).hexdigest()[:32]}.json"


def _remembered(kind: str, file: Path) -> list[Answer] | None:
    with suppress(OSError, *MALFORMED):
        answers = _answers(kind, json.loads(file.read_bytes()))
        if answers or time() - file.stat().st_mtime < EMPTY_KEPT_SECONDS:
            return answers
    return None


def _forget_old_answers() -> None:
    for file in _folder().glob("answer-*.json"):
        with suppress(OSError):
            if time() - file.stat().st_mtime > KEPT_SECONDS:
                file.unlink()


def _requests_per_second() -> float:
    """One is what the public Nominatim allows."""
    with suppress(ValueError):
        if (rate := float(os.environ.get(RATE_VARIABLE, "").strip() or 1)) >= 0.01:
            return rate
    raise InputError(
        f"{RATE_VARIABLE} cannot be used. Set it to the requests a second, such as 10."
    )
