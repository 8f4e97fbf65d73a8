"""The operator's OSRM servers as a source of roads: one for each profile, and one for the rest."""

import re
from collections.abc import Sequence

from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Vehicle
from emvrp_core.travel import server
from emvrp_core.travel.osrm import Osrm
from emvrp_core.travel.sizes import size_of
from emvrp_core.travel.source import Streets
from emvrp_core.travel.wording import names_text

_WEIGHT_CLASS = re.compile(r"[0-9]+(\.[0-9]+)?t")


class OsrmServers:
    def __init__(self) -> None:
        urls = dict[str | None, str](server.profile_servers().items())
        if url := server.server_url():
            urls[None] = server.checked_url(url)
        self._servers = {name: Osrm(url) for name, url in urls.items()}
        if not urls:
            raise _unnamed("")
        names = (name for name in urls if name and _WEIGHT_CLASS.fullmatch(name))
        self._weight_classes = sorted((float(name[:-1]), name) for name in names)

    def roads_of(self, vehicle: Vehicle | None) -> Osrm:
        name = self.profile_name(vehicle) if vehicle else None
        if name not in self._servers:
            raise _unnamed(f" for {names_text([vehicle])}" if vehicle else "")
        return self._servers[name]

    def profile_name(self, vehicle: Vehicle) -> str | None:
        size, wanted = size_of(vehicle), [(vehicle.profile or "").casefold()]
        if size.mode == "lorry":
            wanted += [name for most, name in self._weight_classes if size.weight <= most]
        return next((name for name in (*wanted, size.mode) if name in self._servers), None)

    def notes(self, vehicles: Sequence[Vehicle]) -> list[str]:
        unnamed = [vehicle for vehicle in vehicles if not self.profile_name(vehicle)]
        return [
            f"No OSRM server is named for the profile '{mode}' (--osrm-profile {mode}=URL), so the "
            f"roads of the usual server are used for {names_text(same)}."
            for mode in ("lorry", "bicycle")
            if (same := [vehicle for vehicle in unnamed if size_of(vehicle).mode == mode])
        ]

    def streets(self) -> tuple[Streets, ...]:
        return ()


def _unnamed(whose: str) -> InputError:
    return InputError(
        f"No OSRM server is named{whose}. Whoever starts emvrp names it with --osrm URL or "
        f"{server.VARIABLES[server.OSRM]}."
    )
