"""The units that a header or a cell may name, and their size in kg, km and minutes."""

import math
import re
from fractions import Fraction

from emvrp_core.formats.sheets.cells.spelling import word_set

_MILE = Fraction("1.609344")


def _sizes(*units: tuple[str, str | Fraction]) -> dict[str, Fraction]:
    return {name: Fraction(size) for names, size in units for name in names.split()}


def _and_per(names: str) -> str:
    return " ".join(
        per + name for name in names.split() for per in ("", "per", "pro", "par", "por")
    )


_HOURS = "h hr hrs hour hours std stunde stunden heure heures hora horas ora ore uur uren"
_MINUTES = _sizes(
    ("min mins minute minutes minuten minutos minuti mn m", "1"),
    (_HOURS, "60"),
    ("s sec secs second seconds sek sekunden secondes segundos secondi seconden", "1/60"),
)
_LITRES_PER_100_KM = "l100km l100 lper100km litres100km litresper100km liters100km litersper100km"
EITHER_FUEL = frozenset(
    ["100km", "per100km", "lorkwh100km", "lkwh100km", "lorkwhper100km", "kmperunit"]
)
KWH = word_set(
    "kwh100km kwhper100km kwh100 kwhkm kwhperkm whkm whperkm kwhmi kwhmile kwhpermile whmi "
    "kwh100mi kmkwh kmperkwh mikwh mileskwh milesperkwh"
)
UNITS: dict[str, dict[str, Fraction]] = {
    "weight": _sizes(
        ("kg kgs kilo kilos kilogram kilograms kilogramm kilogrammes kilogramos chili", "1"),
        ("t tonne tonnes tonnen ton tons toneladas tonnellate mt", "1000"),
        ("metricton metrictons metrictonnes", "1000"),
        ("lb lbs pound pounds", "0.45359237"),
        ("g gram grams", "0.001"),
        ("shortton shorttons ustons", "907.18474"),
    ),
    "length": _sizes(
        ("km kms kilometre kilometres kilometer kilometers kilometros chilometri", "1"),
        ("m metre metres meter meters metros metri", "0.001"),
        ("mi mile miles", _MILE),
        ("ft feet", "0.0003048"),
    ),
    "size": _sizes(  # of a vehicle, in metres
        ("m metre metres meter meters metros metri", "1"),
        ("cm", "0.01"),
        ("mm", "0.001"),
        ("ft feet", "0.3048"),
        ("inch inches", "0.0254"),
    ),
    "speed": _sizes(("kmh kph kmph", "1"), ("mph", _MILE)),
    "breaks": _MINUTES,
    "duration": _MINUTES,
    "time": _MINUTES,
    "period": _MINUTES,
    "cost_per_day": _sizes((_and_per("day shift route vehicle tag jour dia giorno dag"), "1")),
    "cost_per_hour": _sizes((_and_per(_HOURS), "1"), (_and_per("min minute"), "60")),
    "cost_per_km": _sizes(
        (_and_per("km kilometre kilometer"), "1"),
        (_and_per("mi mile"), 1 / _MILE),
        (_and_per("100km"), "0.01"),
        ("ctkm centkm centskm centsperkm pkm penceperkm", "0.01"),
        ("pmile ppermile ppm pencemile pencepermile centsmile centspermile", 1 / _MILE / 100),
    ),
    "price": _sizes((_and_per("l litre liter kwh unit"), "1"), ("pl ppl pence p ct cents", "0.01")),
    # Litres or kWh for 100 km. Those in PER_FUEL are the other way up: size / value.
    "fuel_use": _sizes(
        (f"{_LITRES_PER_100_KM} ltr100km lt100km kwh100km kwhper100km kwh100", "1"),
        ("100km per100km lorkwh100km lkwh100km lorkwhper100km", "1"),
        ("lkm lperkm litreskm litresperkm kwhkm kwhperkm", "100"),
        ("kwhmi kwhmile kwhpermile", 100 / _MILE),
        ("kwh100mi", 1 / _MILE),
        ("whkm whperkm", "0.1"),
        ("whmi", 1 / _MILE / 10),
        ("kml kmpl kmperl kmlitre kmliter kmperlitre kmperliter kmkwh kmperkwh kmperunit", "100"),
        ("mikwh mileskwh milesperkwh", 100 / _MILE),
        ("mpg milespergallon mpguk ukmpg mpgimp mpgimperial", Fraction("454.609") / _MILE),
        ("mpgus usmpg", Fraction("378.5411784") / _MILE),
    ),
}
MONEY = ("cost_per_day", "cost_per_hour", "cost_per_km", "price")
PER_FUEL = re.compile("km|mi|.*mpg")
UNSURE_GALLONS = ("mpg", "milespergallon")
CLOCK = "hhmm"  # 830 or 8.30 for half past eight
MINUTES_AND_SECONDS = "mmss"
# Further kinds of load, each by the name that it gets in an instance.
COUNTED = {
    name: names.split()[0]
    for names in (
        "pallets pallet plt plts pal paletten palette palettes palets pales paletes bancali "
        "palletspaces palletplaces palletpositions stellplatze palettenstellplatze "
        "palettenplatze palletplaatsen epal europallets skids skid",
        "pieces piece pcs units unit items item articles stuck stk piezas unidades pezzi stuks",
        "boxes box cajas caixas scatole dozen",
        "cases case",
        "cartons carton ctns kartons",
        "crates crate kisten caisses kratten",
        "parcels parcel packages package pakete colis colli paquetes bultos pacotes pakketten",
        "cages cage rollcages rollcontainer rollcontainers rollies rolls",
        *("totes tote", "trolleys trolley", "trays", "bins bin", "bags sacks", "kegs", "barrels"),
        *("drums", "containers", "cylinders", "bottles", "seats passengers"),
        "m3 cbm cubicmetres cubicmeters cubicm kubikmeter",
        "ft3 cuft cubicfeet cbft",
        "litres l litre liter liters ltr litros litri",
        "gallons gal",
        "ldm lademeter loadingmetres loadingmeters laadmeters",
    )
    for name in names.split()
}
VOLUME = "volume"  # a kind whose unit is not named
COUNTED |= dict.fromkeys((VOLUME, "vol", "volumen", "cube", "cubage"), VOLUME)
CUBIC_METRES = {"m3": 1.0, "litres": 0.001, "ft3": 0.028316846592}
PACKAGES = frozenset(("boxes", "cases", "cartons", "crates", "parcels"))  # often the same thing

_SIGNS = {"eur": "€", "euro": "€", "euros": "€", "gbp": "£", "usd": "$", "dollars": "$"}
_CURRENCY = re.compile(
    r"r\$|[€£$¥₹₩₺₪₽]|(?<![^\W\d_])(?:euros?|eur|gbp|usd|dollars|chf|sek|nok|dkk|pln|zł|czk|kč|huf|"
    r"cad|aud|nzd|inr|brl|mxn|zar|jpy|cny|aed|sgd)(?![^\W\d_])",
    re.IGNORECASE,
)


def currency_in(text: str) -> str:
    """The sign or code of a currency that the text names; empty if there is none."""
    found = _CURRENCY.search(text)
    if not found or found[0] in ("sek", "Sek"):  # German for seconds
        return ""
    return _SIGNS.get(found[0].lower(), found[0].upper() if found[0].isascii() else found[0])


def without_currency(text: str) -> str:
    return _CURRENCY.sub(" ", text) if currency_in(text) else text


def is_unit(name: str, measure: str) -> bool:
    if measure in ("weight", "count") and name in COUNTED:
        return True
    if measure in ("time", "period", "duration") and name in (CLOCK, MINUTES_AND_SECONDS):
        return True
    return name in UNITS.get(measure, ())


def converted(value: float, unit: str, measure: str) -> float:
    """In decimal arithmetic, so that 1.1 t is exactly 1100 kg."""
    size = UNITS.get(measure, {}).get(unit, 1)
    if size == 1 or not math.isfinite(value) or abs(value) > 1e100:
        return value
    if measure == "fuel_use" and PER_FUEL.match(unit):
        return float(size) / value if value else math.inf
    result = float(Fraction(repr(float(value))) * size)
    # 8.333333333 hours is a typed 8:20.
    return float(round(result)) if abs(result - round(result)) < 1e-9 * abs(result) else result
