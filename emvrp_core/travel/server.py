"""The servers that the operator has named. Neither a page nor an instance file can name one.

They are kept in the environment, so that they hold in the processes that this one starts.
"""

import os
import re
from collections.abc import Iterable
from urllib.parse import urlsplit

from emvrp_core.model.errors import InputError

OSRM, NOMINATIM, PHOTON = "OSRM", "Nominatim", "Photon"
VARIABLES = {kind: f"EMVRP_{kind.upper()}_URL" for kind in (OSRM, NOMINATIM, PHOTON)}
PROFILES_VARIABLE = "EMVRP_OSRM_PROFILES"
_SERVICES = {
    OSRM: ("/(route|table)/v1", "/route or /table"),
    NOMINATIM: (r"/search(\.php)?$", "/search"),
    PHOTON: ("/api$", "/api"),
}


def server_url(kind: str = OSRM) -> str | None:
    return os.environ.get(VARIABLES[kind], "").strip() or None


def name_server(url: str, kind: str = OSRM) -> None:
    os.environ[VARIABLES[kind]] = checked_url(url, kind)
    if kind != OSRM:  # one geocoder at a time, and a flag outranks a variable
        os.environ.pop(VARIABLES[PHOTON if kind == NOMINATIM else NOMINATIM], None)


def geocoder_kind() -> str | None:
    return next((kind for kind in (NOMINATIM, PHOTON) if server_url(kind)), None)


def has_osrm() -> bool:
    return bool(server_url() or os.environ.get(PROFILES_VARIABLE, "").strip())


def profile_servers() -> dict[str, str]:
    """The OSRM server of each profile that has one of its own."""
    return _by_profile(os.environ.get(PROFILES_VARIABLE, "").split())


def name_profile_servers(entries: Iterable[str]) -> None:
    """Each entry is NAME=URL."""
    servers = profile_servers() | _by_profile(entries)
    os.environ[PROFILES_VARIABLE] = " ".join(f"{name}={url}" for name, url in servers.items())


def checked_url(url: str, kind: str = OSRM) -> str:
    url, (service, named) = url.strip().rstrip("/"), _SERVICES[kind]
    if not _is_base_address(url) or re.search(service, url):
        # The address is not repeated, since it may hold a password.
        raise InputError(
            f"The {kind} address in --{kind.lower()} or {VARIABLES[kind]} cannot be used. Give it "
            f"as http://HOST:PORT or https://HOST/FOLDER, without the part from {named} on."
        )
    return url


def _by_profile(entries: Iterable[str]) -> dict[str, str]:
    servers = {}
    for entry in entries:
        name, _, url = entry.partition("=")
        try:
            address = checked_url(url) if re.fullmatch(r"[\w.-]+", name.strip()) else None
        except InputError:
            address = None
        if not address:
            raise InputError(
                f"A server in --osrm-profile or {PROFILES_VARIABLE} cannot be used. Give each as "
                "NAME=URL, such as lorry=http://HOST:PORT."
            )
        servers[name.strip().casefold()] = address
    return servers


def _is_base_address(url: str) -> bool:
    try:
        parts = urlsplit(url)
        located = bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False
    surplus = parts.query or parts.fragment or len(url.split()) > 1
    return located and parts.scheme in ("http", "https") and not surplus
