"""Requests to a server that the operator has named: identification, time-outs and retries."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from time import sleep
from urllib.parse import urlsplit

import requests

from emvrp_core.model.errors import InputError
from emvrp_core.version import VERSION

CONNECT_SECONDS = 3.0
RETRY_PAUSES = (0.5, 2.0)
LONGEST_PAUSE = 30.0
ADVICE = "Try again, or ask whoever runs it."
# What reading an answer of the wrong shape raises.
MALFORMED = (AttributeError, LookupError, TypeError, ValueError, OverflowError, RecursionError)
_BUSY = (429, 500, 502, 503, 504)


class Connection:
    def __init__(self, kind: str, url: str, pace: Callable[[], None] = lambda: None) -> None:
        """`kind` names the server in messages. `pace` is called before every request."""
        self.kind, self._url, self._pace = kind, url, pace
        self._session = requests.Session()
        self._session.headers["User-Agent"] = f"emvrp/{VERSION} (route planner)"
        # A proxy would look for such a server on its own machine.
        self._session.trust_env = urlsplit(url).hostname not in ("localhost", "127.0.0.1", "::1")

    def close(self) -> None:
        """The next request connects anew."""
        self._session.close()

    def get(
        self, path: str, seconds: float, retry: bool = True, query: Mapping[str, str] | None = None
    ) -> requests.Response:
        pauses = list(RETRY_PAUSES) if retry else []
        while True:
            asked_pause = 0.0
            self._pace()
            try:
                response = self._session.get(
                    self._url + path,
                    params=query,
                    timeout=(CONNECT_SECONDS, seconds),
                    allow_redirects=False,
                )
                if response.status_code not in _BUSY:
                    return response
                failure = f"is busy or failing (HTTP {response.status_code})"
                if (asked_pause := _asked_pause(response.headers)) > LONGEST_PAUSE:
                    failure += f", and asks for a pause of {asked_pause / 60:,.0f} min"
                    pauses = []
            except requests.Timeout:
                failure = "did not answer in time"
            except requests.exceptions.SSLError:
                failure, pauses = "has no valid certificate for a secure connection", []
            except requests.RequestException:
                failure = "cannot be reached"
            if not pauses:
                raise InputError(f"The {self.kind} server {failure}. {ADVICE}")
            sleep(max(pauses.pop(0), asked_pause))

    def strange_answer(self, status: int = 200) -> InputError:
        detail = "" if status == 200 else f" (HTTP {status})"
        return InputError(
            f"The {self.kind} server's answer{detail} is not what {self.kind} sends. Ask whoever "
            "started emvrp to check the server's address and access rights."
        )


def _asked_pause(headers: Mapping[str, str]) -> float:
    """Retry-After is seconds or a date. A date is set against the server's own clock."""
    asked = headers.get("Retry-After", "").strip()
    if asked.isdecimal():
        return float(asked[:12])
    until, now = _moment(asked), _moment(headers.get("Date", "")) or datetime.now(UTC)
    return (until - now).total_seconds() if until else 0.0


def _moment(text: str) -> datetime | None:
    with suppress(ValueError, OverflowError):
        moment = parsedate_to_datetime(text)
        return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
    return None
