"""Whether a vehicle may use a way or pass a node: by its kind, and by its weight and size."""

import operator
import re
from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

from emvrp_core.travel.rules.values import Tags, first, metres, tonnes
from emvrp_core.travel.sizes import Mode, Size


class Right(IntEnum):
    CLOSED = 0
    DESTINATION = 1  # only to reach a place there
    UNSTATED = 2
    OPEN = 3


class Verdict(NamedTuple):
    right: Right
    reason: str = ""  # such as "a weight limit of 7.5 t"


# The keys that name each kind of vehicle, the most specific first.
_MOTOR = ("motor_vehicle", "vehicle")
CLASSES: dict[Mode, tuple[str, ...]] = {
    "car": ("motorcar", *_MOTOR),
    "van": ("goods", "motorcar", *_MOTOR),
    "lorry": ("hgv", *_MOTOR),
    "bicycle": ("cargo_bike", "bicycle", "vehicle"),
}
_LIGHTER_THAN_LORRIES = ("goods", "motorcar")
_OPEN = "yes permissive designated motorcar motor_vehicle vehicle dismount"
_DESTINATION = "destination delivery customers private permit residents unknown hov local"
_CLOSED = "no agricultural forestry emergency emergency_vehicle military official restricted"
_CLOSED += " psv bus minibus taxi share_taxi foot use_sidepath unsuitable"
_RIGHTS = {
    value: right
    for values, right in (
        (_OPEN, Right.OPEN),
        (_DESTINATION + " discouraged", Right.DESTINATION),
        (_CLOSED, Right.CLOSED),
    )
    for value in values.split()
}
_LIMITS = {
    "weight": ("maxweight", "maxweightrating", "maxgcweight", "maxgcweightrating"),
    "height": ("maxheight", "maxheight:physical"),
    "width": ("maxwidth", "maxwidth:physical"),
    "length": ("maxlength",),
}
_LIMIT_STEMS = tuple(key for keys in _LIMITS.values() for key in keys)
_PURPOSES = ("destination", "delivery")
_NARROW_METRES = 2.2
_CLAUSE = re.compile(r"([^@;]+)@\s*(\([^)]*\)|[^;]*)")
_COMPARISON = re.compile(r"(?:max)?(weight|height|width|length)(?:rating)?\s*([<>]=?)(.+)")
_OPERATORS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def access(tags: Tags, size: Size, direction: str = "forward") -> Verdict:
    """By the kind of vehicle. The most specific tag decides."""
    verdict = _by_class(tags, (*CLASSES[size.mode], "access"), size, direction)
    if size.mode == "lorry" and _by_class(tags, ("hgv",), size, direction).right == Right.UNSTATED:
        # A ban on lighter vehicles holds for lorries too, but leave for them does not.
        lighter = _by_class(tags, _LIGHTER_THAN_LORRIES, size, direction)
        if lighter.right < min(verdict.right, Right.UNSTATED):
            return lighter
    return verdict


def clearance(tags: Tags, size: Size, direction: str = "forward") -> Verdict:
    """By weight and size. A vehicle exactly at a limit passes."""
    verdict = Verdict(Right.OPEN)
    mapped = {key.partition(":")[0] for key in tags if key.startswith(_LIMIT_STEMS)}
    for measure, keys in _LIMITS.items() if mapped else ():
        for key in (key for key in keys if key.partition(":")[0] in mapped):
            through, to_destination = _limits(tags, key, measure, size, direction)
            if 0 < through < getattr(size, measure):
                is_exempt = not 0 < to_destination < getattr(size, measure)
                reason = f"a {measure} limit of {through:.3g} {'t' if measure == 'weight' else 'm'}"
                verdict = min(verdict, Verdict(Right(is_exempt), reason))
    if "barrier" not in tags and not first(tags, *_LIMITS["width"]):
        width = first(tags, "width", "est_width") or ""
        is_narrow = width == "narrow" or tags.get("narrow") == "yes"
        if 0 < metres(width) <= size.width or (is_narrow and size.width > _NARROW_METRES):
            return Verdict(Right.CLOSED, "a road that is too narrow")
    return verdict


def conditional(tags: Tags, key: str, size: Size) -> Iterator[tuple[str, bool]]:
    """The values of `key`:conditional that hold for this size, and whether only for deliveries.

    Conditions of time or weather are taken as not met.
    """
    for value, condition in _CLAUSE.findall(tags.get(f"{key}:conditional", "").lower()):
        for alternative in condition.strip("() ").split(";"):
            terms = [term.strip("() ") for term in alternative.split(" and ")]
            if all(term in _PURPOSES or _compares(term, size) for term in terms):
                yield value.strip(), any(term in _PURPOSES for term in terms)


def _by_class(tags: Tags, classes: tuple[str, ...], size: Size, direction: str) -> Verdict:
    may_deliver = False
    if not any(key.startswith(classes) for key in tags):
        return Verdict(Right.UNSTATED)
    for key in (key for name in classes for key in (f"{name}:{direction}", name)):
        value = tags.get(key)
        for other, for_deliveries in conditional(tags, key, size):
            if for_deliveries:
                may_deliver |= _right(other) > Right.CLOSED
            else:
                value = other
        if value:
            right = max(_right(value), Right(may_deliver))
            banned = {"hgv": "lorries", "goods": "goods vehicles", "bicycle": "bicycles"}
            return Verdict(right, f"a ban on {banned.get(key.partition(':')[0], 'such vehicles')}")
    return Verdict(Right.UNSTATED)


def _right(value: str) -> Right:
    """Of several values, the most generous."""
    known = (_RIGHTS.get(each.strip()) for each in value.split(";"))
    return max((right for right in known if right is not None), default=Right.UNSTATED)


def _limits(tags: Tags, key: str, measure: str, size: Size, direction: str) -> tuple[float, float]:
    """For through traffic, and for those who deliver there; 0 for none."""
    read = tonnes if measure == "weight" else metres
    classes = (*CLASSES[size.mode], "goods") if size.mode == "lorry" else CLASSES[size.mode]
    scopes = [f"{key}:{name}" for name in classes] + [key]
    through, to_destination = None, None
    for scoped in (each for scope in scopes for each in (f"{scope}:{direction}", scope)):
        value = tags.get(scoped)
        exception = first(tags, *(f"{scoped}:{purpose}" for purpose in _PURPOSES))
        for other, for_deliveries in conditional(tags, scoped, size):
            value, exception = (value, other) if for_deliveries else (other, exception)
        to_destination = to_destination or exception
        if through := value:
            break
    return read(through or ""), read(to_destination or through or "")


def _compares(term: str, size: Size) -> bool:
    if not (match := _COMPARISON.fullmatch(term)):
        return False
    measure, sign, text = match.groups()
    limit = (tonnes if measure == "weight" else metres)(text)
    return limit > 0 and _OPERATORS[sign](getattr(size, measure), limit)
