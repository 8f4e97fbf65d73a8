"""What a scenario keeps of the files that it was read from."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from emvrp_core.formats.choices_json import choices_from_json
from emvrp_core.formats.loaded import Loaded
from emvrp_core.formats.read_options import ReadOptions
from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.formats.stop_sheet import StopSheet
from emvrp_core.model.errors import InputError
from emvrp_core.workspace.kept import Kept
from emvrp_core.workspace.scenario import Scenario

_STOP_SHEET = "stop_sheet"
_SHARE_OF_HEADERS = 0.75


@dataclass(frozen=True)
class _Reading:
    choices: str
    headers: tuple[str, ...]


def _reading_from(fields: Any) -> _Reading:
    return _Reading(str(fields["choices"]), tuple(map(str, fields["headers"])))


_READING = Kept("reading", _reading_from, asdict)


def keep_source(scenario: Scenario, loaded: Loaded, tables: Sequence[Table]) -> None:
    _READING.put(scenario, _Reading(loaded.choices, _headers(tables)) if tables else None)
    scenario.put(_STOP_SHEET, loaded.stop_sheet and loaded.stop_sheet.to_json())


def saved_choices(scenario: Scenario) -> ReadOptions:
    reading = _READING.get(scenario)
    try:
        return choices_from_json(reading.choices if reading else "")
    except InputError:
        return ReadOptions()


def saved_stop_sheet(scenario: Scenario) -> StopSheet | None:
    text = scenario.get(_STOP_SHEET)
    try:
        return StopSheet.from_json(text) if isinstance(text, str) else None
    except InputError:
        return None


def has_same_columns(scenario: Scenario, tables: Sequence[Table]) -> bool:
    """Whether these stops look like another export of the list that the scenario was read from."""
    reading = _READING.get(scenario)
    old, new = set(reading.headers if reading else ()), set(_headers(tables))
    return bool(old) and len(old & new) >= _SHARE_OF_HEADERS * len(old | new)


def _headers(tables: Sequence[Table]) -> tuple[str, ...]:
    stops = next((table.columns for table in tables if table.kind == "stops"), ())
    return tuple(column.title.casefold() for column in stops)
