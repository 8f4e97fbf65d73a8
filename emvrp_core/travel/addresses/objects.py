"""The names, postcodes and positions of OpenStreetMap's objects."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from emvrp_core.model.instance import Floats
from emvrp_core.travel.addresses.localities import flat_km
from emvrp_core.travel.rules.values import Tags
from emvrp_core.travel.source import Point

_NAME_KEY = re.compile(r"((alt|official|short|loc|int)_)?name(:(left|right|[a-z]{2}))?")


def tags_of(item: Any) -> dict[str, str]:
    return {tag.k: tag.v for tag in item.tags}


def line_of(way: Any) -> list[Point]:
    return [(spot.lon, spot.lat) for node in way.nodes if (spot := node.location).valid()]


def middle_of(line: list[Point]) -> Point:
    lons, lats = zip(*line, strict=True)
    return (min(lons) + max(lons)) / 2, (min(lats) + max(lats)) / 2


def points_along(
    line: list[Point], shares: list[float] | None = None, spacing: float = 1
) -> Floats:
    """Points at these shares of the line's length, or else spread over it at this spacing."""
    points = np.array(line)
    km = np.concatenate([[0], np.cumsum(flat_km(points[:-1], points[1:]))])
    count = int(km[-1] / spacing) + 1
    at = km[-1] * ((np.arange(count) + 0.5) / count if shares is None else np.array(shares))
    return np.stack([np.interp(at, km, points[:, axis]) for axis in (0, 1)], axis=1)


def first_given(*texts: str) -> str:
    return next(filter(None, texts), "")


def names_in(tags: Tags) -> list[str]:
    """The usual name first."""
    others = (value for key, value in tags.items() if _NAME_KEY.fullmatch(key))
    return list(
        dict.fromkeys(part for name in (tags.get("name", ""), *others) for part in name_parts(name))
    )


def name_parts(name: str) -> Iterator[str]:
    """A name in two languages counts whole, and in each; one with an addition also without it."""
    whole = [part.strip() for part in name.split(";")]
    pieces = (piece.strip() for part in whole for piece in re.split(r" [-/] | \(.*\)", part))
    return filter(None, dict.fromkeys([*whole, *pieces]))


def postcodes_in(tags: Tags) -> list[str]:
    codes = tags.get("postal_code") or tags.get("addr:postcode", "")
    return [code.strip() for code in re.split("[;,]", codes) if code.strip()]
