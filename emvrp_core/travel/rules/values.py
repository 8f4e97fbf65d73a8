"""Tags' values as numbers, in the units that the OpenStreetMap wiki allows; 0 for no number."""

import re
from collections.abc import Mapping

Tags = Mapping[str, str]

_NUMBER = r"([0-9]{1,7}(?:[.,][0-9]{1,6})?)"
_QUANTITY = re.compile(rf"\s*{_NUMBER}\s*([a-z/]*)")
_FEET = re.compile(rf"\s*{_NUMBER}\s*(?:['\u2032\u2019]|ft|feet)[\s-]*{_NUMBER}?")
_THOUSANDS = re.compile(r"(?<=[0-9])[, ](?=[0-9]{3}\s*(kg|lb))")
_METRES = {"cm": 0.01, "mm": 0.001, "km": 1000.0, "in": 0.0254, "yd": 0.9144}
_TONNES = {"kg": 0.001, "lb": 0.00045359237, "lbs": 0.00045359237, "st": 0.90718474}
_TONNES |= {"lt": 1.0160469, "cwt": 0.0508023}
_KMH = {"mph": 1.609, "mp/h": 1.609, "knots": 1.852}
_CLOCK = re.compile(r"[0-9]{1,4}(:[0-9]{1,2}){0,2}")
_ISO = re.compile(rf"P(?:{_NUMBER}D)?(?:T(?:{_NUMBER}H)?(?:{_NUMBER}M)?(?:{_NUMBER}S)?)?")
_ISO_CLOCK = re.compile(r"PT([0-9]{2}):?([0-9]{2}):?([0-9]{2})")


def first(tags: Tags, *keys: str) -> str | None:
    return next((tags[key] for key in keys if key in tags), None)


def metres(text: str) -> float:
    if feet := _FEET.match(text.lower()):
        return round(0.3048 * _number(feet[1]) + 0.0254 * _number(feet[2]), 4)
    return _quantity(text, _METRES)


def tonnes(text: str) -> float:
    return _quantity(_THOUSANDS.sub("", text.lower()), _TONNES)


def kmh(text: str) -> float:
    return _quantity(text, _KMH)


def seconds(duration: str) -> float:
    """From MM, HH:MM, HH:MM:SS, or ISO 8601 such as PT1H30M."""
    duration = duration.strip().upper()
    if iso := _ISO_CLOCK.fullmatch(duration) or _ISO.fullmatch(duration):
        parts = [_number(part) for part in iso.groups()]
        units = (86400, 3600, 60, 1)[-len(parts) :]
    elif _CLOCK.fullmatch(duration):
        parts = [_number(part) for part in duration.split(":")]
        units = (60,) if len(parts) == 1 else (3600, 60, 1)
    else:
        return 0.0
    return sum(part * unit for part, unit in zip(parts, units, strict=False))


def _quantity(text: str, units: Mapping[str, float]) -> float:
    match = _QUANTITY.match(text.lower())
    return round(_number(match[1]) * units.get(match[2], 1), 6) if match else 0.0


def _number(text: str | None) -> float:
    return float(text.replace(",", ".")) if text else 0.0
