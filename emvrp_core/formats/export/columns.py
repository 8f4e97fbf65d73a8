"""A column of an exported table. Its values are in the model's units."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Literal, NamedTuple

from emvrp_core.model.instance import Instance
from emvrp_core.model.units import clock_text

Measure = Literal[
    "text", "count", "exact", "time", "duration", "weight", "distance", "energy", "amount", "money"
]
Value = str | float | None
Row = dict[str, Value]

_UNITS = {"duration": "min", "weight": "kg", "distance": "km"}
_DECIMALS = {"duration": 0, "weight": 1, "distance": 1, "amount": 2, "money": 2}


class ExportColumn(NamedTuple):
    """`name` is what programs read, where that is not the key."""

    key: str
    title: str
    measure: Measure
    name: str = ""

    def unit(self, instance: Instance) -> str:
        return _UNITS.get(self.measure, "") if instance.geographic else ""

    def heading(self, instance: Instance) -> str:
        unit = self.unit(instance)
        return f"{self.title} ({unit})" if unit else self.title

    def field_name(self, instance: Instance) -> str:
        """The two costs are called as in the front file; other names carry their unit."""
        unit = "" if self.key == "lateness" else self.unit(instance)
        return self.name or (f"{self.key}_{unit}" if unit else self.key)

    def field_value(self, instance: Instance, value: Value) -> Value:
        is_clock = self.measure == "time" and instance.geographic and value is not None
        return clock_text(self.minute(float(value or 0))) if is_clock else value

    def rounded(self, instance: Instance, value: Value) -> Value:
        """For people. Planar figures have no unit by which to tell what is too fine."""
        value = self.field_value(instance, value)
        if value is None or isinstance(value, str) or self.measure == "exact":
            return value
        return round(value, _DECIMALS.get(self.measure, 2) if instance.geographic else 2) + 0.0

    def minute(self, time: float) -> int:
        """The latest departure is rounded down: half a minute more would add lateness."""
        return math.floor(time + 1e-6) if self.key == "latest_departure" else round(time)


def in_use(
    columns: Iterable[ExportColumn], rows: Iterable[Mapping[str, Value]]
) -> list[ExportColumn]:
    filled = {key for row in rows for key, value in row.items() if value not in (None, "")}
    return [column for column in columns if column.key in filled]


def distinct(names: Iterable[str], taken: Iterable[str]) -> Iterator[str]:
    """A planner's column may be called as one of ours, and must not be mistaken for it."""
    used = {name.casefold() for name in taken}
    for name in names:
        while name.casefold() in used:
            name = f"own {name}"
        used.add(name.casefold())
        yield name
