"""Whether one value suits its field. Each problem says what is wrong and how to mend it."""

from collections.abc import Callable, Iterator, Mapping, Sized
from itertools import pairwise
from numbers import Real
from typing import Any, cast

import numpy as np

from emvrp_core.model.fields.field import COLLECTION_KINDS, LARGEST_NUMBER, Field
from emvrp_core.model.parts import DrivingBreak, Fuel, Profile, TrafficPeriod, WindowBreak

MAX_DRIVING_BREAKS = 4
_MAPS = ("amounts", "texts", "fuels", "profiles")


def is_number(value: object, least: float = -LARGEST_NUMBER, most: float = LARGEST_NUMBER) -> bool:
    plain = type(value) is float or type(value) is int
    if not plain and (not isinstance(value, Real) or isinstance(value, bool)):
        return False
    return bool(least <= cast(float, value) <= most)


def value_problems(field: Field, value: Any) -> Iterator[str]:
    """Of a value by itself; what it refers to is checked with the instance."""
    if field.kind in COLLECTION_KINDS:
        is_map = field.kind in _MAPS
        if not isinstance(value, Mapping if is_map else tuple):
            shape = "names with their values" if is_map else "a list"
            yield f"{value!r:.60} cannot be used. Give {shape}."
            return
        if too_long := list(length_problems(field, value)):
            yield from too_long
            return
        if is_map and not all(map(_is_name, value)):
            yield "an entry has no name. Give each one a name as text."
            return
    if check := _CHECKS.get(field.kind):
        yield from check(field, value)


def length_problems(field: Field, entries: Sized) -> Iterator[str]:
    if field.kind in COLLECTION_KINDS and len(entries) > field.longest:
        yield f"it has {len(entries):,} entries, and the limit is {field.longest:,}. Use fewer."


def _is_name(value: object) -> bool:
    return isinstance(value, str) and bool(value.strip())


def _number(field: Field, value: Any) -> Iterator[str]:
    whole = field.kind == "count"
    if not is_number(value, field.least, field.most) or (whole and value % 1):
        span = f"from {field.least:g} to {field.most:g}".replace("e+", "e")
        span = "above 0" if 0 < field.least < 1e-9 else span
        yield f"{value!r:.60} cannot be used. Enter a {'whole ' * whole}number {span}."


def _text(field: Field, value: Any) -> Iterator[str]:
    if not isinstance(value, str):
        yield f"{value!r:.60} is not text. Give it as text."


def _choice(field: Field, value: Any) -> Iterator[str]:
    if value not in field.choices:
        yield f"{value!r:.60} is unknown. Use {' or '.join(map(repr, field.choices))}."


def _flag(field: Field, value: Any) -> Iterator[str]:
    if not isinstance(value, bool | np.bool_):
        yield f"{value!r:.60} cannot be used. Enter true or false."


def _names(field: Field, names: Any) -> Iterator[str]:
    yield from (f"{n!r:.60} is not a name. Give it as text." for n in names if not _is_name(n))


def _amounts(field: Field, amounts: Any) -> Iterator[str]:
    for kind, amount in amounts.items():
        yield from (f"for {kind}, {problem}" for problem in _number(field, amount))


def _texts(field: Field, texts: Any) -> Iterator[str]:
    for name, text in texts.items():
        yield from (f"for {name}, {problem}" for problem in _text(field, text))


def _span(start: Any, end: Any) -> Iterator[str]:
    if not (is_number(start, 0) and is_number(end, 0)):
        yield f"{start!r:.30} to {end!r:.30} cannot be used. Enter two times, 0 or more."
    elif end < start:
        yield f"{start:g} to {end:g} ends before it starts. Correct one of them."


def _periods(field: Field, periods: Any) -> Iterator[str]:
    for period in periods:
        if isinstance(period, tuple) and len(period) == 2:
            yield from _span(*period)
        else:
            yield f"{period!r:.60} is not a period. Give a start and an end, such as [720, 780]."


def _breaks(field: Field, rules: Any) -> Iterator[str]:
    for rule in rules:
        if not isinstance(rule, WindowBreak | DrivingBreak):
            yield f"{rule!r:.60} is not a break. Give its duration, and a window or after_driving."
            continue
        if not is_number(rule.duration, 0):
            yield f"the duration {rule.duration!r:.30} cannot be used. Enter 0 or more minutes."
        if isinstance(rule, WindowBreak):
            yield from _span(rule.earliest, rule.latest)
        elif not is_number(rule.after_driving, 1 / LARGEST_NUMBER):
            yield f"after_driving {rule.after_driving!r:.30} cannot be used. Enter a time above 0."
    if sum(isinstance(rule, DrivingBreak) for rule in rules) > MAX_DRIVING_BREAKS:
        yield f"the limit is {MAX_DRIVING_BREAKS} rules for breaks after driving. Use fewer."


def _fuels(field: Field, fuels: Any) -> Iterator[str]:
    for name, fuel in fuels.items():
        if not isinstance(fuel, Fuel) or not _is_name(fuel.unit):
            yield f"{name} needs a unit, such as litres or kWh, with its co2 and price."
            continue
        for part, value in (("co2", fuel.co2), ("price", fuel.price)):
            yield from (f"{name}'s {part} {problem}" for problem in _number(field, value))


def _traffic(field: Field, periods: Any) -> Iterator[str]:
    problems = []
    for period in periods:
        if not isinstance(period, TrafficPeriod):
            problems.append(f"{period!r:.60} is not a period. Give from, to and slowdown.")
            continue
        problems += _span(period.start, period.end)
        if not is_number(period.slowdown, 0.01, 100):
            problems.append(
                f"the slowdown {period.slowdown!r:.30} cannot be used. Enter how many times as "
                "long driving takes, from 0.01 to 100."
            )
    yield from problems
    if not problems:
        for one, other in pairwise(sorted(periods, key=lambda p: (p.start, p.end))):
            if other.start < one.end:
                yield (
                    f"{one.start:g} to {one.end:g} overlaps {other.start:g} to {other.end:g}. "
                    "End one where the other starts."
                )


def _profiles(field: Field, profiles: Any) -> Iterator[str]:
    for name, profile in profiles.items():
        if not isinstance(profile, Profile):
            yield f"{name} is not a profile. Give its distances and durations."


_CHECKS: dict[str, Callable[[Field, Any], Iterator[str]]] = {
    "text": _text,
    "choice": _choice,
    "flag": _flag,
    "number": _number,
    "count": _number,
    "reference": _text,
    "references": _names,
    "names": _names,
    "amounts": _amounts,
    "texts": _texts,
    "periods": _periods,
    "breaks": _breaks,
    "fuels": _fuels,
    "traffic": _traffic,
    "profiles": _profiles,
}
