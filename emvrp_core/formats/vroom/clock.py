"""VROOM's seconds, which count from the start of the plan or are Unix times, as minutes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime

_DAY = 24 * 60 * 60
_FIRST_UNIX_TIME = 10**8  # 1973; as a relative time it would be three years
_NO_END = 2**31 - 1  # callers write the largest integer for "no end"
_HORIZON = 366 * _DAY


@dataclass(frozen=True)
class Clock:
    """`origin` is the second at which the planning day begins."""

    origin: int

    @classmethod
    def fitting(cls, windows: Iterable[Sequence[float]]) -> "Clock":
        """A far end alone is no sign of Unix times unless it is a plausible date."""
        listed = list(windows)
        starts = [start for start, _ in listed if start >= _FIRST_UNIX_TIME]
        relative = any(0 < time < _FIRST_UNIX_TIME for window in listed for time in window)
        ends = [end for _, end in listed if 10**9 < end < _NO_END and (starts or not relative)]
        return cls(int(min(starts + ends, default=0) // _DAY * _DAY))

    def minutes(self, second: float) -> float:
        return max(0.0, second - self.origin) / 60

    def end(self, second: float) -> float | None:
        return None if second - self.origin > _HORIZON else self.minutes(second)

    @property
    def note(self) -> str:
        if not self.origin:
            return "Times count from 00:00 of the planning day."
        if self.origin >= 2**32:
            return f"Times count from second {self.origin}. VROOM's are seconds, not milliseconds."
        day = datetime.fromtimestamp(self.origin, UTC)
        return f"Times are Unix times, and are shown in UTC on {day:%Y-%m-%d}."
