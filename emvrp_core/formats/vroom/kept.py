"""What a VROOM solution must repeat of its problem. It is kept among the `details`."""

import re
from collections.abc import Sequence
from functools import cached_property

from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle

TIME_ORIGIN, LOCATION_INDEX, BREAK_IDS = "VROOM time origin", "VROOM index", "VROOM break ids"
KEPT_DETAILS = (TIME_ORIGIN, LOCATION_INDEX, BREAK_IDS)
_WHOLE = re.compile(r"(?:pickup |delivery )?(0|[1-9][0-9]{0,19})")


def is_solution(document: object) -> bool:
    return isinstance(document, dict) and "code" in document and "vehicles" not in document


def kind_name(position: int) -> str:
    """The first amount is taken as the weight; `position` counts from 0."""
    return f"amount {position + 1}"


def kept_numbers(item: Depot | Customer | Vehicle, name: str) -> list[int]:
    return [int(word) for word in re.findall("[0-9]{1,20}", item.details.get(name, ""))]


def own_number(id: str) -> int | None:
    found = _WHOLE.fullmatch(id)
    return int(found[1]) if found else None


class Numbering:
    """VROOM's ids are whole numbers. Where ours are not, positions count from 1."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance

    @cached_property
    def vehicles(self) -> dict[str, int]:
        return _numbered([("vehicle", vehicle.id) for vehicle in self._instance.vehicles])

    @cached_property
    def stops(self) -> dict[str, int]:
        return _numbered([(kind, id) for id, kind in self.types.items()])

    @cached_property
    def types(self) -> dict[str, str]:
        stops = self._instance.customers
        drops = {stop.deliver_to for stop in stops}
        return {
            s.id: "pickup" if s.deliver_to else "delivery" if s.id in drops else "job"
            for s in stops
        }


def _numbered(items: Sequence[tuple[str, str]]) -> dict[str, int]:
    own = {(kind, n): id for kind, id in items if (n := own_number(id)) is not None}
    if len(own) == len(items):
        return {id: number for (_, number), id in own.items()}
    return {id: number for number, (_, id) in enumerate(items, 1)}
