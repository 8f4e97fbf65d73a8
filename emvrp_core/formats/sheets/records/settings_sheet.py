"""The Settings sheet: a name and a value in each row."""

import re
from typing import Any

from emvrp_core.formats.sheets.cells.durations import parse_duration
from emvrp_core.formats.sheets.cells.fuel_names import usual_fuel
from emvrp_core.formats.sheets.cells.numbers import in_model_units, parse_number
from emvrp_core.formats.sheets.cells.spelling import parse_yes_no, squashed, word_set, words
from emvrp_core.formats.sheets.cells.unit_names import currency_in, without_currency
from emvrp_core.formats.sheets.files.grid import Cell, cell_text, quoted, text_of
from emvrp_core.formats.sheets.findings import CellError
from emvrp_core.formats.sheets.layout.headers import named_unit
from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.formats.sheets.records.fuels import change_fuel, fuel_named
from emvrp_core.formats.sheets.records.reader import Context
from emvrp_core.formats.sheets.records.traffic import parse_traffic
from emvrp_core.formats.versioned_json import check_envelope
from emvrp_core.model.fields import Field, fields_of
from emvrp_core.model.instance import Roads

FORMAT, VERSION = "emvrp-workbook", 2
SETTING_KINDS = ("text", "choice", "number", "flag")
_ROADS = ("roadskind", "roadsname", "roadskey")
_PRICE = word_set("price cost preis prix precio preco prezzo prijs dieselpreis")
_OBJECTIVES = {"cost": "money", "costs": "money", "km": "distance", "emissions": "co2"}
_FIELDS = {
    spelling: field
    for field in fields_of("instance")
    if field.kind in (*SETTING_KINDS, "traffic")
    for spelling in (squashed(field.name), squashed(field.label), *field.spellings.split())
}


def is_ours(table: Table) -> bool:
    """A sheet that names our format makes the whole import exact."""
    given = {squashed(name): cell for _, name, cell in _entries(table)}
    if cell_text(given.get("format", "")) != FORMAT:
        return False
    version = cell_text(given.get("version", ""))
    number = int(version) if version.isdecimal() and len(version) < 9 else version
    check_envelope({"format": FORMAT, "version": number}, FORMAT, VERSION, table.grid.source)
    return True


def read_settings(table: Table, context: Context) -> None:
    """Into the context's settings, as fields of an instance."""
    source, roads = table.grid.source, {}
    for number, name, cell in _entries(table):
        key = squashed(name)
        try:
            if key in _ROADS:
                roads[key] = text_of(cell, context.exact)
            elif field := _field(name):
                context.settings[field.name] = _value(field, name, cell, context)
            elif not _read_fuel_figure(name, cell, context) and key not in (
                "format",
                "version",
                "setting",
            ):
                context.findings.note(
                    f"{source}, row {number}", f"{quoted(name)} is unknown and not used."
                )
        except CellError as error:
            context.findings.problem(source, str(error), number, "B")
    if roads:
        context.settings["roads"] = Roads(*(roads.get(key, "") for key in _ROADS))


def _entries(table: Table) -> list[tuple[int, str, Cell]]:
    return [
        (number, cell_text(row[0]), row[1])
        for number, row in enumerate(table.grid.rows, 1)
        if len(row) > 1 and cell_text(row[0]) and cell_text(row[1])
    ]


def _field(name: str) -> Field | None:
    bare = squashed(re.sub(r"[(\[].*", "", name))
    if "speed" in words(name):
        return _FIELDS["speed"]
    return _FIELDS["detourfactor"] if bare.startswith("detour") else _FIELDS.get(bare)


def _value(field: Field, name: str, cell: Cell, context: Context) -> Any:
    text = text_of(cell, context.exact)
    if field.kind == "text":
        return (
            (currency_in(text) or text) if field.name == "currency" and not context.exact else text
        )
    if field.kind == "flag":
        return parse_yes_no(cell)
    if field.kind == "traffic":
        return parse_traffic(text, ":" in text)
    if field.kind == "choice":
        if (choice := _OBJECTIVES.get(squashed(text), squashed(text))) not in field.choices:
            raise CellError(f"{quoted(cell)} is unknown. Enter {' or '.join(field.choices)}.")
        return choice
    remedy = "Enter a number above 0." if field.least else "Enter a number, 0 or more."
    if field.unit == "min":
        return parse_duration(cell, context.decimal, named_unit(name, "duration"), remedy)
    measure = "speed" if field.unit == "km/h" else "number"
    number = parse_number(cell, context.decimal, remedy)
    value = in_model_units(cell, number, named_unit(name, measure), measure, remedy)
    if value < field.least:
        raise CellError(f"{quoted(cell)} cannot be used. {remedy}")
    return value


def _read_fuel_figure(name: str, cell: Cell, context: Context) -> bool:
    """Such as "Diesel price (£/l)". A plain "Fuel price" is that of diesel."""
    parts = words(without_currency(name))
    figure = "price" if _PRICE.intersection(parts) else "co2" if "co2" in parts else ""
    named = next(filter(None, map(usual_fuel, parts)), "electric" * ("kwh" in squashed(name)))
    if not figure or not (named or {"fuel", "litre", "liter", "dieselpreis"}.intersection(parts)):
        return False
    remedy = f"Enter the {figure} for one litre or kWh, 0 or more."
    if {"gal", "gallon"}.intersection(parts):
        raise CellError(f"gallons differ by country. {remedy}")
    # No litre of fuel costs a thousand, so 1.459 has three decimals.
    number = parse_number(cell, context.decimal or ("," if "," in cell_text(cell) else "."), remedy)
    unit = next((word for word in parts if word in ("p", "pence", "ppl", "ct", "cents")), "")
    value = in_model_units(cell, number, unit, "price", remedy)
    change_fuel(fuel_named(named or "diesel", context), context, **{figure: value})
    if currency := number.currency or currency_in(name):
        context.settings.setdefault("currency", currency)
    return True
