"""What a user can say about an input that the input does not say itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from emvrp_core.formats.sheets.layout.fields import Kind


@dataclass(frozen=True)
class ReadOptions:
    files: Mapping[Kind, Path] = field(default_factory=dict)  # further files, by what they hold
    sheets: tuple[str, ...] = ()  # each "NAME=KIND"
    columns: tuple[str, ...] = ()  # each "[KIND:]NAME=FIELD"
    deliveries: bool = False
    swap: tuple[Kind, ...] = ()  # the tables whose latitude and longitude change places
    decimal: str = ""  # "." or ","
    encoding: str | None = None
    speed: float | None = None
    detour_factor: float | None = None
    on_roads: bool = False  # roads will give the distances, so their defaults need no mention

    @property
    def travel(self) -> dict[str, Any]:
        """The speed and the detour factor, as far as they are given, as fields of an instance."""
        given = {"speed": self.speed, "detour_factor": self.detour_factor}
        return {name: value for name, value in given.items() if value is not None}
