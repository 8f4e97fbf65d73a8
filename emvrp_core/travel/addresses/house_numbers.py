"""House numbers as they are mapped: lists, ranges, and lines along which they rise."""

import re

from emvrp_core.travel.addresses.spelling import folded

_LONGEST_RANGE = 60
_LONGEST_LINE = 1000
_STEPS = {"all": 1, "odd": 2, "even": 2}


def number_key(number: str) -> str:
    """The same for "12 A", "12-a" and "012a"."""
    key = re.sub(r"[^\w/-]|[/-](?=\D)", "", folded(number).replace("\u2013", "-"))
    return key.lstrip("0") or key


def numbers_in(mapped: str) -> list[str]:
    """ "3-7" is also 3, 5 and 7, and "76, 76a" is two numbers."""
    keys = []
    for key in filter(None, map(number_key, re.split("[;,]", mapped))):
        keys.append(key)
        if ends := re.fullmatch(r"([0-9]{1,6})-([0-9]{1,6})", key):
            low, high = map(int, ends.groups())
            if low < high <= low + _LONGEST_RANGE:
                keys += map(str, range(low, high + 1, 1 if (high - low) % 2 else 2))
    return keys


def leading_number(key: str) -> int | None:
    digits = re.match("[0-9]{1,9}", key)
    return int(digits[0]) if digits else None


def numbers_between(first: str, last: str, rule: str) -> list[tuple[str, float]]:
    """The numbers on an interpolation line, each with the share of the line before it."""
    first, last = number_key(first), number_key(last)
    a, b = leading_number(first), leading_number(last)
    if a is None or b is None:
        return []
    if rule == "alphabetic":
        start, end = (ord(key[-1]) if key[-1].isalpha() else ord("a") - 1 for key in (first, last))
        letters = range(min(start, end) + 1, max(start, end))[:26] if a == b else ()
        return [(f"{a}{chr(letter)}", (letter - start) / (end - start)) for letter in letters]
    step = _STEPS.get(rule) or leading_number(rule)
    if not step or abs(b - a) > _LONGEST_LINE * step:
        return []
    return [(str(n), (n - a) / (b - a)) for n in range(min(a, b) + step, max(a, b), step)]
