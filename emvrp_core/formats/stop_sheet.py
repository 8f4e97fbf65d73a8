"""The planner's own table of stops, kept as it was read so that it can be handed back."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

from emvrp_core.formats.sheets.files.grid import Cell
from emvrp_core.formats.versioned_json import check_envelope, parse_document
from emvrp_core.model.errors import InputError

FORMAT, VERSION = "emvrp-stop-sheet", 1
_MOMENTS: dict[str, type[datetime | date | time]] = {
    "datetime": datetime,
    "date": date,
    "time": time,
}


@dataclass(frozen=True, eq=False)
class StopSheet:
    """Rows count from 0. Two stops share a row where it holds a collection and its drop."""

    name: str
    rows: Sequence[Sequence[Cell]]
    header_row: int | None
    stop_rows: Mapping[str, int]
    separator: str = ""

    def to_json(self) -> str:
        fields = {**vars(self), "stop_rows": dict(self.stop_rows)}
        return json.dumps({"format": FORMAT, "version": VERSION, **fields}, default=_tagged)

    @classmethod
    def from_json(cls, text: str, source: str = "The saved sheet of stops") -> "StopSheet":
        document = parse_document(text, source)
        check_envelope(document, FORMAT, VERSION, source)
        try:
            rows = [[_cell(value) for value in row] for row in document["rows"]]
            stop_rows = {id: range(len(rows))[row] for id, row in document["stop_rows"].items()}
            header = document["header_row"]
            header_row = None if header is None else range(len(rows))[header]
            return cls(str(document["name"]), rows, header_row, stop_rows, document["separator"])
        except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
            raise InputError(f"{source} is damaged. Load the file of stops again.") from None


def _tagged(cell: datetime | date | time | timedelta) -> dict[str, Any]:
    if isinstance(cell, timedelta):
        return {"seconds": cell.total_seconds()}
    return {next(tag for tag, kind in _MOMENTS.items() if isinstance(cell, kind)): cell.isoformat()}


def _cell(value: Any) -> Cell:
    if isinstance(value, str | int | float):
        return value
    [(tag, content)] = value.items()
    return timedelta(seconds=content) if tag == "seconds" else _MOMENTS[tag].fromisoformat(content)
