"""One object of a VROOM problem, read key by key, so that the keys left over can be named."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from emvrp_core.model.validation import LARGEST_NUMBER

_MOST_ITEMS = 1000  # of one task's windows, skills or amounts
_LARGEST_ID = 2**64


@dataclass
class VroomFindings:
    source: str
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    entries: list["Entry"] = field(default_factory=list)

    def unused_keys(self) -> Counter[str]:
        return Counter(key for entry in self.entries for key in entry.unused_keys())


class Entry:
    """A faulty value is reported and read as missing, so that all faults are named at once."""

    def __init__(self, values: Any, where: str, findings: VroomFindings) -> None:
        self.where, self.findings = where, findings
        self._values: dict[str, Any] = {}
        self._read: set[str] = set()
        findings.entries.append(self)
        if isinstance(values, dict):
            self._values = {key: value for key, value in values.items() if value is not None}
        else:
            self.problem(f"{_shown(values)} is not an object. Write it in braces.")

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def keys(self) -> list[str]:
        return list(self._values)

    def unused_keys(self) -> Iterator[str]:
        return (k for k, v in self._values.items() if k not in self._read and v not in ([], {}))

    def problem(self, text: str, key: str = "") -> None:
        place = ", ".join(filter(None, (self.findings.source, self.where, key)))
        self.findings.problems.append(f"{place}: {text}")

    def wrong(self, key: str, wanted: str) -> None:
        self.problem(f"{_shown(self._values[key])} cannot be used. Write {wanted}.", key)

    def raw(self, key: str) -> Any:
        self._read.add(key)
        return self._values.get(key)

    def id(self) -> str:
        value = self.raw("id")
        if value is None:
            self.problem('it has no "id". Give it a whole number of its own.')
        elif not (isinstance(value, str) and value.strip()) and not _is_whole(value):
            self.wrong("id", "a whole number")
        return str(int(value)) if _is_whole(value) else str(value)

    def text(self, key: str, default: str = "") -> str:
        value = self.raw(key)
        return default if value is None else str(value)

    def number(self, key: str) -> float | None:
        if (value := self.raw(key)) is None or _is_amount(value):
            return value
        self.wrong(key, "a number, 0 or more")
        return None

    def index(self, key: str) -> int | None:
        if (value := self.raw(key)) is None or _is_whole(value):
            return value and int(value)
        self.wrong(key, "a whole number, 0 or more")
        return None

    def amounts(self, key: str) -> list[float]:
        return self._list(key, _is_amount, "a list of numbers, 0 or more, such as [4]")

    def skills(self) -> tuple[str, ...]:
        found = self._list("skills", _is_name, "a list of whole numbers, such as [1, 14]")
        return tuple(dict.fromkeys(str(int(s)) if _is_whole(s) else s for s in found))

    def windows(self) -> list[list[float]]:
        return self._list("time_windows", _is_window, "[[start, end]] in seconds, the start first")

    def window(self) -> list[float] | None:
        if (value := self.raw("time_window")) is None or _is_window(value):
            return value
        self.wrong("time_window", "[start, end] in seconds, the start first")
        return None

    def position(self, key: str) -> tuple[float, float] | None:
        value = self.raw(key)
        if value is None:
            return None
        is_pair = isinstance(value, list) and len(value) == 2 and all(map(_is_number, value))
        if is_pair and abs(value[0]) <= 180 and abs(value[1]) <= 90:
            return float(value[0]), float(value[1])
        self.wrong(key, "[longitude, latitude] in degrees")
        return None

    def part(self, key: str) -> "Entry":
        value = self.raw(key)
        where = ", ".join(filter(None, (self.where, key)))
        return Entry({} if value is None else value, where, self.findings)

    def parts(self, key: str) -> list["Entry"]:
        items = self.raw(key) or []
        if not isinstance(items, list):
            self.wrong(key, "a list of objects")
            return []
        where = ", ".join(filter(None, (self.where, key)))
        return [Entry(item, f"{where}[{at}]", self.findings) for at, item in enumerate(items)]

    def _list(self, key: str, fits: Any, wanted: str) -> list[Any]:
        if (value := self.raw(key)) is None:
            return []
        if isinstance(value, list) and len(value) > _MOST_ITEMS:
            self.problem(f"it has {len(value):,} items. Keep at most {_MOST_ITEMS:,}.", key)
        elif isinstance(value, list) and all(map(fits, value)):
            return value
        else:
            self.wrong(key, wanted)
        return []


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) <= LARGEST_NUMBER


def _is_amount(value: Any) -> bool:
    return _is_number(value) and value >= 0


def _is_whole(value: Any) -> bool:
    return type(value) in (int, float) and 0 <= value < _LARGEST_ID and value % 1 == 0


def _is_name(value: Any) -> bool:
    return _is_whole(value) or (isinstance(value, str) and bool(value.strip()))


def _is_window(value: Any) -> bool:
    is_pair = isinstance(value, list) and len(value) == 2 and all(map(_is_amount, value))
    return is_pair and value[0] <= value[1]


def _shown(value: Any) -> str:
    text = json.dumps(value[:20] if isinstance(value, list) else value, ensure_ascii=False)
    return text if len(text) <= 60 else f"{text[:60]}…"
