"""What a user can say about an input that the input does not say itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from emvrp_core.formats.sheets.files.grid import column_letter
from emvrp_core.formats.sheets.layout.fields import Kind
from emvrp_core.model.address import Lookup

LOADS = "loads"  # the key of the guess that `deliveries` settles too


@dataclass(frozen=True)
class ReadOptions:
    """`sheets` and `columns` must fit the files. `answers` that do not arise are passed over."""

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
    answers: Mapping[str, str] = field(default_factory=dict)  # by the key of a guess
    lookup: Lookup = field(default_factory=Lookup, compare=False)
    benchmark_rules: bool = False  # apply a benchmark file's own limits and costs

    @property
    def travel(self) -> dict[str, Any]:
        """The speed and the detour factor, as far as they are given, as fields of an instance."""
        given = {"speed": self.speed, "detour_factor": self.detour_factor}
        return {name: value for name, value in given.items() if value is not None}

    @property
    def all_answers(self) -> dict[str, str]:
        return {**self.answers, **({LOADS: "deliveries"} if self.deliveries else {})}

    def answering(self, key: str, value: str) -> "ReadOptions":
        deliveries = self.deliveries and key != LOADS
        return replace(self, answers={**self.answers, key: value}, deliveries=deliveries)

    def with_column(self, kind: Kind, column: int | str, meaning: str) -> "ReadOptions":
        """`column` is an index or a header; `meaning` is "field", "field (unit)" or "ignore"."""
        name = f"#{column_letter(column)}" if isinstance(column, int) else column
        return replace(self, columns=_with_entry(self.columns, f"{kind}:{name}", meaning))

    def with_sheet(self, name: str, kind: Kind) -> "ReadOptions":
        """The choices for columns by letter may have been made for another sheet, so they go."""
        columns = tuple(text for text in self.columns if not text.startswith(f"{kind}:#"))
        return replace(self, sheets=_with_entry(self.sheets, name, kind), columns=columns)


def column_key(kind: Kind, title: str) -> str:
    """The key of the answer that gives a column its meaning."""
    return f"column:{kind}:{title}"


def sheet_key(name: str) -> str:
    return f"sheet:{name}"


def _with_entry(entries: tuple[str, ...], name: str, value: str) -> tuple[str, ...]:
    return (*(text for text in entries if text.rpartition("=")[0] != name), f"{name}={value}")
