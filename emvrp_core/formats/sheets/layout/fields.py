"""What a column can mean: each field of the model's table, and the extra ones that spell them.

A name may carry a key after a colon: `quantities:pallets`, `skill:fridge`, `details:Phone`, a
second window's `earliest:2`, or `end:lat` for where a shipment or a shift ends.
"""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Literal, NamedTuple

from emvrp_core.formats.sheets.layout import extra_fields
from emvrp_core.model import fields as model

if TYPE_CHECKING:
    from emvrp_core.formats.sheets.layout.table import Column, Table

Kind = Literal[
    "stops",
    "depots",
    "vehicles",
    "distances",
    "durations",
    "traffic",
    "fuels",
    "settings",
    "ignore",
]
LISTS: tuple[Kind, ...] = ("stops", "depots", "vehicles")
MATRICES: tuple[Kind, ...] = ("distances", "durations")
OWNERS: dict[Kind, model.Owner] = {"stops": "customer", "depots": "depot", "vehicles": "vehicle"}
KIND_LABELS: dict[Kind, str] = {
    "stops": "Stops",
    "depots": "Depots",
    "vehicles": "Vehicles",
    "distances": "Distances",
    "durations": "Travel times",
    "traffic": "Traffic",
    "fuels": "Fuels",
    "settings": "Settings",
    "ignore": "Not used",
}
KINDS = tuple(KIND_LABELS)

POSITION_FIELDS = ("lat", "lon", "lat,lon", "lon,lat", "x", "y")
PLACE_FIELDS = (*POSITION_FIELDS, "address", "house_number", "postcode", "town", "country")
FURTHER_LOADS = {"quantity": "quantities", "delivery": "deliveries", "capacity": "capacities"}
LOAD_FIELDS = ("quantity", "delivery", "quantities", "deliveries")
NUMBERED = (
    *("earliest", "latest", "window", "closed", "closed_from", "closed_to", "skills", "address"),
    *("breaks", "break_from", "break_to", "break_window", "break_after"),
)
KEYED_HEADER = re.compile(r"(details|quantities|deliveries|capacities|skill): ?(.+)", re.DOTALL)
ROLES = {
    word: role
    for role, names in (
        ("depot", "depot warehouse hub lager entrepot deposito"),
        (
            "pickup",
            "pickup collection collect p abholung collecte enlevement recogida coleta recolha "
            "ritiro ophalen",
        ),
        (
            "delivery",
            "delivery deliver drop dropoff lieferung livraison entrega consegna levering afleveren",
        ),
        ("stop", "stop customer client order"),
    )
    for word in names.split()
}

# How a cell is read: by the field's name, or else by its unit, or else by its kind.
_MEASURES = {
    "fixed_cost": "cost_per_day",
    "cost_per_km": "cost_per_km",
    "cost_per_hour": "cost_per_hour",
    "fuel": "fuel",
    "deliver_to": "stop",
    "closed": "period",
    "skills": "skills",
    "kg": "weight",
    "min": "duration",
    "time": "time",
    "km": "length",
    "m": "size",
    "per 100 km": "fuel_use",
    "number": "number",
    "count": "whole",
    "flag": "yes_no",
    "coordinate": "length",
    "references": "list",
    "names": "list",
    "breaks": "breaks",
}
_UNITS = {"weight": "kg", "duration": "min", "length": "km", "size": "m", "speed": "km/h"}
_TEXTS = ("text", "fuel", "stop", "period", "skills", "list", "breaks", "yes_no", "pair")


class SheetField(NamedTuple):
    """`measure` says how its cells are read."""

    name: str
    label: str
    measure: str
    spellings: str = ""
    help: str = ""
    in_model: bool = False

    @property
    def unit(self) -> str:
        """The model's unit, where the places are on the globe."""
        return "" if self.name in ("x", "y") else _UNITS.get(self.measure, "")


class SheetFields(dict[str, SheetField]):
    """One table's fields. Those with a key can be looked up, but are not listed."""

    def __init__(self, extra: tuple[tuple[str, ...], ...], owner: model.Owner | None = None):
        own = model.fields_of(owner) if owner else ()
        self.maps = {f.name: f for f in own if f.kind in ("amounts", "texts")}
        fields = [_from_model(field) for field in own if field.name not in self.maps]
        fields += [
            SheetField(entry[0], entry[1], entry[2], " ".join(entry[3:4]), " ".join(entry[4:]))
            for entry in extra
            if entry[0] not in {field.name for field in own}
        ]
        first = ("id", "name", "lat", "lon")
        fields.sort(key=lambda f: first.index(f.name) if f.name in first else len(first))
        super().__init__({field.name: field for field in fields})

    def __missing__(self, name: str) -> SheetField:
        base, _, key = name.partition(":")
        if key.strip() and base in self.maps:
            further = self.maps[base]
            if further.kind == "texts":
                return SheetField(name, key, "text", help=further.help)
            what = {"quantities": "{} to pick up", "deliveries": "{} to deliver"}.get(
                base, "Max {}"
            )
            label = what.format(key.replace("m3", "m³"))
            return SheetField(
                name, label if label[1] == "³" else label[0].upper() + label[1:], "count"
            )
        if key.strip() and base == "skill" and "skills" in self.keys():
            return SheetField(name, f"{self['skills'].label}: {key} (yes or no)", "yes_no")
        if key and base == "end" and key in self.keys() and "skills" in self.keys():
            return self[key]._replace(
                name=name, label=f"{self[key].label}, at the end", in_model=False
            )
        if (
            key.isdecimal()
            and base in self.keys()
            and (base in NUMBERED or self[base].measure == "fuel_use")
        ):
            return self[base]._replace(
                name=name, label=f"{self[base].label} ({key})", in_model=False
            )
        raise KeyError(name)

    def __contains__(self, name: object) -> bool:
        try:
            return isinstance(name, str) and bool(self[name])
        except KeyError:
            return False


def _from_model(field: model.Field) -> SheetField:
    measure = next(filter(None, map(_MEASURES.get, (field.name, field.unit, field.kind))), "text")
    return SheetField(field.name, field.label, measure, field.spellings, field.help, in_model=True)


FIELDS: dict[Kind, SheetFields] = {
    "stops": SheetFields(extra_fields.STOPS, "customer"),
    "depots": SheetFields(extra_fields.DEPOTS, "depot"),
    "vehicles": SheetFields(extra_fields.VEHICLES, "vehicle"),
    "traffic": SheetFields(extra_fields.TRAFFIC),
    "fuels": SheetFields(extra_fields.FUELS),
}


def meanings(table: Table, column: Column) -> dict[str, str]:
    """The fields that a column could be given, with their labels."""
    fields = FIELDS[table.kind]
    own = column.key if column.base in (*fields.maps, "skill") else column.title.lower()
    keyed = [f"{base}:{own}" for base in (*FURTHER_LOADS.values(), "skill")]
    names = [*fields, *keyed, "earliest:2", "latest:2", "window:2", column.field]
    if table.kind != "stops":
        names = [name for name in names if name == column.field or not name.endswith(":2")]
    return {name: fields[name].label for name in names if name in fields}


def is_text(field: SheetField, geographic: bool) -> bool:
    """Whether an editor takes the field as text, and not as a number."""
    return field.measure in _TEXTS or (field.measure == "time" and geographic)
