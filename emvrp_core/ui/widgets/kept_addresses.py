"""What a planner's work remembers about addresses, and hands on to the next day's."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from emvrp_core.model.address import Point, address_key
from emvrp_core.model.instance import Instance, Roads
from emvrp_core.travel.source import EXTRACT
from emvrp_core.ui.frame import session
from emvrp_core.workspace.kept import Kept


def _read_spots(fields: Any) -> dict[str, Point]:
    spots = {str(address): (float(x), float(y)) for address, (x, y) in fields["spots"].items()}
    return {address: (x, y) for address, (x, y) in spots.items() if abs(x) <= 180 and abs(y) <= 90}


CORRECTIONS = Kept("address corrections", _read_spots, lambda spots: {"spots": spots})
MAP = Kept("address map", lambda f: Roads(EXTRACT, str(f["name"]), str(f["key"])), asdict)


def corrections() -> dict[str, Point]:
    """By the address as it was typed."""
    return CORRECTIONS.get(session.current().preferences) or {}


def corrections_by_key() -> dict[str, Point]:
    return {address_key(address): point for address, point in corrections().items()}


def correct(spots: Mapping[str, Point | None]) -> None:
    """None forgets a correction."""
    replaced = set(map(address_key, spots))
    kept = {a: point for a, point in corrections().items() if address_key(a) not in replaced}
    kept |= {address: point for address, point in spots.items() if point}
    CORRECTIONS.put(session.current().preferences, kept or None)


def usual_map(instance: Instance) -> Roads | None:
    """That of its roads, or else the one in which addresses were last looked up."""
    if instance.roads and instance.roads.kind == EXTRACT:
        return instance.roads
    return MAP.get(session.current().preferences)


def keep_map(roads: Roads) -> None:
    MAP.put(session.current().preferences, roads)
