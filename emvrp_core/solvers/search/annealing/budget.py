"""How much of a run is left. With `iterations`, the clock never steers; it can only cut short."""

import math
import time
from threading import Event
from typing import NamedTuple

_ROUNDS = 100
_FEWEST_STEPS, _MOST_STEPS = 100, 30_000
_SHORTEST, _LONGEST = 0.02, 0.25
_USUAL_STEPS_PER_SECOND = 100_000


class Allowance(NamedTuple):
    """What one worker may spend in one round."""

    steps: float
    seconds: float

    def part(self, share: float) -> "Allowance":
        return Allowance(self.steps * share, self.seconds * share)


class Budget:
    def __init__(self, seconds: float | None, iterations: int | None, stop: Event) -> None:
        self._seconds, self._iterations, self._stop = seconds or math.inf, iterations, stop
        self._began, self._steps = time.perf_counter(), 0.0
        self.reserve = 0.0  # seconds set aside for scoring the final front

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._began

    @property
    def interrupted(self) -> bool:
        return self._stop.is_set() or self._seconds_left <= 0

    @property
    def used(self) -> float:
        """The share of the run that is behind us."""
        if self._iterations:
            return min(1.0, self._steps / self._iterations)
        return min(1.0, (self.elapsed + self.reserve) / self._seconds)

    @property
    def spent(self) -> bool:
        return self.interrupted or self.used >= 1

    def expected_steps(self, workers: int) -> float:
        """Of the whole run; only a rough guess under a time limit."""
        return self._iterations or self._seconds * workers * _USUAL_STEPS_PER_SECOND

    def next_round(self, workers: int) -> Allowance:
        if not self._iterations:
            return Allowance(math.inf, min(max(self._seconds / _ROUNDS, _SHORTEST), _LONGEST))
        steps = min(max(self._iterations / _ROUNDS / workers, _FEWEST_STEPS), _MOST_STEPS)
        self._steps += steps * workers
        return Allowance(steps, math.inf)

    @property
    def _seconds_left(self) -> float:
        return self._seconds - self.reserve - self.elapsed
