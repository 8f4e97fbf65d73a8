"""What has happened since a plan was sent out. New orders are no event: they are in the data."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from emvrp_core.model.instance import Instance

# The reasons why a stop is left out. Later replans know them again by their first words.
CANCELLED = "Cancelled."
FAILED = "Failed: the visit was in vain."
NO_SECOND_TRY = "Failed: its vehicle cannot try again and keep its rules."
STRANDED = "Stranded: its goods are on board of {}, which is out."
_LASTING = ("Cancelled", "Failed:")
_STRANDED = "Stranded:"
# The fields of `Events` that list stops, in a planner's words.
MARKS = {
    "done": "done",
    "not_done": "not done yet",
    "failed": "failed",
    "retry": "to be tried again",
    "cancelled": "cancelled",
}


@dataclass(frozen=True)
class Events:
    """Stops and vehicles by their ids. The plan's own times say what is done by `now`.

    `done` and `not_done` correct that. A stop in `retry` failed, and is to be visited again.
    With `resend`, depots replace the deliveries that are on board of vehicles that are `out`.
    `left_out` holds the reasons that the plan gave for the stops that it does not serve.
    """

    now: float
    behind: Mapping[str, float] = field(default_factory=dict)
    out: tuple[str, ...] = ()
    done: tuple[str, ...] = ()
    not_done: tuple[str, ...] = ()
    failed: tuple[str, ...] = ()
    retry: tuple[str, ...] = ()
    cancelled: tuple[str, ...] = ()
    resend: bool = False
    left_out: Mapping[str, str] = field(default_factory=dict)

    @property
    def given_up(self) -> dict[str, str]:
        """The stops that nobody is to visit any more today, with the reasons."""
        lasting = _LASTING if self.resend else (*_LASTING, _STRANDED)
        reasons = {s: why for s, why in self.left_out.items() if why.startswith(lasting)}
        reasons |= dict.fromkeys(self.failed, FAILED) | dict.fromkeys(self.cancelled, CANCELLED)
        return {stop: why for stop, why in reasons.items() if stop not in self.retry}

    def taken_in(self) -> "Events":
        """What still holds once a plan reflects these events: its times have the delays in them."""
        failed = tuple(stop for stop in self.failed if stop not in self.retry)
        return replace(self, behind={}, not_done=(), retry=(), failed=failed, left_out={})

    def marking(self, stops: Collection[str], mark: str | None) -> "Events":
        """With one of the MARKS on these stops in place of any other, or with none."""
        marks: dict[str, Any] = {
            name: tuple(s for s in getattr(self, name) if s not in stops) for name in MARKS
        }
        if mark:
            marks[mark] += tuple(stops)
        return replace(self, **marks)


def event_problems(instance: Instance, events: Events, planned: Iterable[str]) -> Iterator[str]:
    """`planned` are the stops on the routes that are being driven."""
    for id in dict.fromkeys((*events.behind, *events.out)):
        if id not in instance.vehicle_index:
            yield f"There is no vehicle '{id}'. Name it by its id, as in the routes."
    for id, minutes in events.behind.items():
        if not 0 <= minutes < math.inf:
            yield (
                f"Vehicle {id} cannot be {minutes:g} behind. Give 0 or more; if it is ahead, mark "
                "its stops as done."
            )
    on_a_route, marked = set(planned), dict[str, str]()
    for name, mark in MARKS.items():
        for id in getattr(events, name):
            if id not in instance.customer_index:
                yield f"There is no stop '{id}' to mark as {mark}. Name it by its id."
            elif id not in on_a_route and name in ("done", "not_done"):
                yield f"Stop {id} is on no route, so it cannot be marked as {mark}."
            elif marked.setdefault(id, name) != name and (marked[id], name) != ("failed", "retry"):
                yield f"Stop {id} is marked as {MARKS[marked[id]]} and as {mark}. Keep one of them."
