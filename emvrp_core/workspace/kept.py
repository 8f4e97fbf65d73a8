"""Values that are saved with a scenario or a workspace."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from threading import Lock
from typing import Any, Generic, Protocol, TypeVar

Value = TypeVar("Value")
LARGE_FROM = 4000  # characters of JSON
_changing = Lock()


class LargeText(str):
    pass


class LargeMap(dict[str, Any]):
    pass


# A scenario's large values are stored apart, so that they are not written again at every click.
Large = LargeText | LargeMap


def marked(value: Any) -> Any:
    """As a large value, if it is of a type that can be one."""
    if isinstance(value, str):
        return LargeText(value)
    return LargeMap(value) if isinstance(value, dict) else value


class Holder(Protocol):
    def get(self, key: str, default: Any = None) -> Any: ...

    def put(self, key: str, value: Any) -> None: ...


class HoldsValues:
    """`values` is replaced whole, never changed in place, so that reading needs no lock."""

    values: dict[str, Any]

    def changed(self) -> None:
        raise NotImplementedError

    def get(self, key: str, default: Any = None) -> Any:
        return self.values.get(key, default)

    def put(self, key: str, value: Any) -> None:
        """Keep a value, exactly as it will come back from JSON. None removes it."""
        value = json.loads(text := json.dumps(value))
        value = marked(value) if len(text) >= LARGE_FROM else value
        with _changing:
            if value == self.values.get(key):
                return
            self.values = {k: v for k, v in {**self.values, key: value}.items() if v is not None}
        self.changed()


class Preferences(HoldsValues):
    """What a planner takes along from one day's work to the next."""

    def __init__(self, on_change: Callable[[], None]) -> None:
        self.values, self._on_change = {}, on_change

    def changed(self) -> None:
        self._on_change()


@dataclass(frozen=True)
class Kept(Generic[Value]):
    """A structured value. `read` gets what `write` gave, with the "version" that wrote it.

    A project file can hold anything, so a value that is damaged or newer counts as absent.
    """

    key: str
    read: Callable[[Any], Value]
    write: Callable[[Value], Mapping[str, Any]]
    version: int = 1

    def get(self, holder: Holder) -> Value | None:
        fields = holder.get(self.key)
        try:
            return self.read(fields) if 1 <= fields["version"] <= self.version else None
        except (TypeError, ValueError, LookupError, AttributeError, OverflowError):
            return None

    def put(self, holder: Holder, value: Value | None) -> None:
        fields = None if value is None else {**self.write(value), "version": self.version}
        holder.put(self.key, fields)
