"""Fuels, their prices, and how much of them each vehicle uses."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from emvrp_core.formats.sheets.cells.fuel_names import usual_fuel
from emvrp_core.formats.sheets.cells.numbers import in_model_units, parse_number
from emvrp_core.formats.sheets.cells.spelling import squashed, words
from emvrp_core.formats.sheets.cells.unit_names import EITHER_FUEL, KWH, UNSURE_GALLONS
from emvrp_core.formats.sheets.files.grid import Cell, cell_text, quoted
from emvrp_core.formats.sheets.findings import listed
from emvrp_core.formats.sheets.records.identity import read_ids
from emvrp_core.formats.sheets.records.reader import DASHES, Context, Reader, Record
from emvrp_core.model.fuel import FUELS, VEHICLE_PRESETS, VehiclePreset
from emvrp_core.model.parts import Fuel

# Petrol's CO₂ is an assumption.
_USUAL = {name: replace(fuel, price=0.0) for name, fuel in FUELS.items()} | {
    "petrol": Fuel("litres", 2.1)
}
_GALLONS = {"uk": "UK gallons (4.55 litres)", "us": "US gallons (3.79 litres)"}
_PLAIN_UNITS = {
    "per-100km": "Litres or kWh per 100 km",
    "km/l": "km per litre or kWh",
    "mpg-uk": "Miles per UK gallon",
    "mpg-us": "Miles per US gallon",
}
_PRICE_REMEDY = "Enter the price of one litre or kWh, 0 or more."
Use = tuple[float, str]  # per 100 km, and the unit as written


def fuel_named(text: str, context: Context) -> str:
    """Its key among the fuels, to which a usual one is added; empty if it is unknown."""
    fuels: Mapping[str, Fuel] = context.setting("fuels", {})
    usual = usual_fuel(text)
    alike = [text] * (text in fuels) + [name for name in fuels if squashed(name) == squashed(text)]
    alike += [name for name in fuels if usual and usual_fuel(name) == usual]
    if not alike and usual:
        context.settings["fuels"] = {**fuels, usual: _USUAL[usual]}
    return alike[0] if alike else usual


def change_fuel(name: str, context: Context, **figures: float) -> None:
    fuels = context.setting("fuels", {})
    context.settings["fuels"] = {**fuels, name: replace(fuels[name], **figures)}


def read_fuel_table(reader: Reader) -> None:
    names, _ = read_ids(reader, "fuel")
    co2 = reader.amounts("co2", "Enter the kg of CO₂ for one litre or kWh, 0 or more.")
    prices = reader.amounts("price", _PRICE_REMEDY)
    fuels = dict(reader.context.setting("fuels", {}))
    for row, (name, unit) in enumerate(zip(names, reader.texts("unit"), strict=True)):
        usual = _USUAL.get(usual_fuel(name))
        if not reader.context.exact:
            name = usual_fuel(name) or name
            unit = {"kwh": "kWh", "l": "litres", "litre": "litres", "liter": "litres"}.get(
                squashed(unit), unit
            )
        if co2[row] is None and not usual:
            reader.problem(
                row, "co2", f"{quoted(name)} has no CO₂ figure. Enter its kg for each unit."
            )
        usual = usual or Fuel()
        fuels[name] = Fuel(
            unit or usual.unit,
            usual.co2 if co2[row] is None else co2[row] or 0.0,
            prices[row] or 0.0,
        )
    reader.context.settings["fuels"] = fuels


def read_presets(reader: Reader) -> list[VehiclePreset | None]:
    """One of our own tables keeps a preset's name only as a remark on its figures."""
    presets: list[VehiclePreset | None] = []
    for row, (text, fuel) in enumerate(
        zip(reader.texts("preset"), reader.texts("fuel"), strict=True)
    ):
        wanted = squashed(text), squashed(f"{text} {usual_fuel(fuel)}"), squashed(f"{text} diesel")
        by_name = (
            {squashed(name): preset for name, preset in VEHICLE_PRESETS.items()} if text else {}
        )
        preset = next((by_name[name] for name in wanted if name in by_name), None)
        if text and not preset and not reader.context.exact:
            names = "; ".join(dict.fromkeys(name.rpartition(",")[0] for name in VEHICLE_PRESETS))
            reader.problem(row, "preset", f"{quoted(text)} is not a preset. Use one of: {names}.")
        presets.append(None if reader.context.exact else preset)
    return presets


def read_fuel_use(
    reader: Reader, records: Sequence[Record], presets: Sequence[VehiclePreset | None]
) -> None:
    context = reader.context
    one, empty, full = (_uses(reader, name) for name in ("use", "use_empty", "use_full"))
    prices = reader.amounts("fuel_price", _PRICE_REMEDY)
    priced: dict[str, int] = {}
    for row, (record, text, preset) in enumerate(
        zip(records, reader.texts("fuel"), presets, strict=True)
    ):
        ends = empty[row], full[row]
        if not context.exact:
            ends = empty[row] or one[row] or full[row], full[row] or one[row] or empty[row]
        record |= {
            name: use[0] for name, use in zip(("use_empty", "use_full"), ends, strict=True) if use
        }
        if preset and not ends[0]:
            record |= {
                "use_empty": preset.use_empty,
                "use_full": preset.use_full,
                "preset": preset.name,
            }
        elif not context.exact:
            record.pop("preset", None)
        unit = ends[0][1] if ends[0] else ""
        if not (text or context.exact) and (ends[0] or preset or prices[row] is not None):
            text = preset.fuel if preset else _likely_fuel(reader, record, unit)
        elif not (text or context.exact) and "electric" in map(usual_fuel, words(record["name"])):
            text = "electric"
            reader.note("vehicles that are named as electric are taken to be so.", "name")
        if text and (fuel := _checked_fuel(reader, row, text, unit)):
            record["fuel"] = fuel
            if (price := prices[row]) is not None and price != prices[priced.setdefault(fuel, row)]:
                other = f"row {reader.numbers[priced[fuel]]} gives {fuel} another price"
                reader.problem(row, "fuel_price", f"{other}. Give each fuel one price.")
            elif price is not None:
                change_fuel(fuel, context, price=price)
    if any(one) and not any(full):
        reader.note(
            "one figure holds for any load. For more, give 'Fuel empty' and 'Fuel full'.",
            reader.table.keyed("use")[0].field,
        )


def _likely_fuel(reader: Reader, record: Record, unit: str) -> str:
    named = map(usual_fuel, words(f"{record.get('name', '')} {record['id']}"))
    fuel = "electric" if unit in KWH else next(filter(None, named), "")
    if fuel and (unit in KWH or fuel != "electric" or not unit or unit in EITHER_FUEL):
        return fuel
    choices = {name: name.capitalize() for name in _USUAL}
    text = "no fuel is named, so the vehicles are taken to run on diesel."
    return reader.settle("fuel", "Vehicles with no fuel named run on", choices, "diesel", text)


def _checked_fuel(reader: Reader, row: int, text: str, unit: str) -> str:
    fuel = fuel_named(text, reader.context)
    fuels = reader.context.setting("fuels", {})
    if not fuel:
        known = listed(list(dict.fromkeys([*fuels, *_USUAL])))
        remedy = (
            f"Use one of: {known}; or add it to a sheet named Fuels, with its unit, CO2 and price."
        )
        reader.problem(row, "fuel", f"the fuel {quoted(text)} is unknown. {remedy}")
    elif unit and unit not in EITHER_FUEL and (unit in KWH) != (fuels[fuel].unit.lower() == "kwh"):
        remedy = "Write the unit in the cell, like 25 kWh/100 km or 9 l/100 km."
        reader.problem(
            row, "fuel", f"{fuel} is counted in {fuels[fuel].unit}, but its use is not. {remedy}"
        )
    return fuel


def _uses(reader: Reader, base: str) -> list[Use | None]:
    """Litres and kWh may have a column each."""
    uses: list[Use | None] = [None] * len(reader.rows)
    for column in reader.table.keyed(base):
        own = _use_column(reader, column.field)
        uses = [
            first if first and first[0] else second or first
            for first, second in zip(uses, own, strict=True)
        ]
    return uses


def _use_column(reader: Reader, name: str) -> list[Use | None]:
    mark, remedy = reader.decimal_mark(name), "Enter a figure above 0, such as 9.5 l/100 km."

    def use(cell: Cell) -> Use | None:
        if cell_text(cell) in DASHES:
            return None
        number = parse_number(cell, mark, remedy)
        unit = number.unit or reader.unit(name)
        unit = {"l": "l100km", "litres": "l100km", "kwh": "kwh100km"}.get(unit, unit)
        if not (number.value or reader.context.exact):
            return None
        if unit in UNSURE_GALLONS:
            unit = "mpg" + _gallons(reader, name)
        elif not unit and not reader.context.exact:
            text = "no unit is named, so it is read as litres or kWh per 100 km."
            chosen = reader.settle(
                "fuel-unit", "Fuel use is in", _PLAIN_UNITS, "per-100km", text, name, doubtful=True
            )
            unit = "kmperunit" if chosen == "km/l" else squashed(chosen)
        return in_model_units(cell, number._replace(unit=""), unit, "fuel_use", remedy), unit

    return reader.values(name, use)


def _gallons(reader: Reader, name: str) -> str:
    default = "us" if reader.context.in_the_americas else "uk"
    text = f"mpg is read as miles per {default.upper()} gallon."
    return reader.settle(
        "gallons", "The gallons in mpg are", _GALLONS, default, text, name, doubtful=True
    )
