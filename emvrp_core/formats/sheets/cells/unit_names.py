"""The units that a header or a cell may name, and their size in kg, km and minutes."""

import math
from fractions import Fraction


def _sizes(*units: tuple[str, str]) -> dict[str, Fraction]:
    return {name: Fraction(size) for names, size in units for name in names.split()}


_MINUTES = _sizes(
    ("min mins minute minutes minuten minutos m", "1"),
    ("h hr hrs hour hours std stunden heures horas", "60"),
    ("s sec secs second seconds sek sekunden", "1/60"),
)
UNITS: dict[str, dict[str, Fraction]] = {
    "weight": _sizes(
        ("kg kgs kilo kilos kilogram kilograms kilogramm", "1"),
        ("t tonne tonnes tonnen ton tons mt metricton metrictons metrictonnes", "1000"),
        ("lb lbs pound pounds", "0.45359237"),
        ("g gram grams", "0.001"),
        ("shortton shorttons ustons", "907.18474"),
    ),
    "length": _sizes(
        ("km kms kilometre kilometres kilometer kilometers", "1"),
        ("m metre metres meter meters", "0.001"),
        ("mi mile miles", "1.609344"),
        ("ft feet", "0.0003048"),
    ),
    "speed": _sizes(("kmh kph kmph", "1"), ("mph", "1.609344")),
    "duration": _MINUTES,
    "time": _MINUTES,
    "period": _MINUTES,
}
CLOCK = "hhmm"  # 830 or 8.30 for half past eight
MINUTES_AND_SECONDS = "mmss"
# Loads may be counted in these, if the capacities are too.
COUNTED = {
    name: names.split()[0]
    for names in (
        "pallets pallet plt paletten",
        "pieces piece pcs units unit items stuck",
        "boxes box cases cartons crates parcels packages",
        "m3 cbm",
        "litres l litre liter liters",
        "gallons gal",
        "ldm",
    )
    for name in names.split()
}


def is_unit(name: str, measure: str) -> bool:
    if measure == "weight" and name in COUNTED:
        return True
    if measure in ("time", "period", "duration") and name in (CLOCK, MINUTES_AND_SECONDS):
        return True
    return name in UNITS.get(measure, ())


def converted(value: float, unit: str, measure: str) -> float:
    """In decimal arithmetic, so that 1.1 t is exactly 1100 kg."""
    size = UNITS.get(measure, {}).get(unit, 1)
    if size == 1 or not math.isfinite(value) or abs(value) > 1e100:
        return value
    result = float(Fraction(repr(float(value))) * size)
    # 8.333333333 hours is a typed 8:20.
    return float(round(result)) if abs(result - round(result)) < 1e-9 * abs(result) else result
