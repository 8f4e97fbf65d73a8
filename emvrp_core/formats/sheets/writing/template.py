"""The template: a small made-up day to type over, and a guide to every column."""

from emvrp_core.formats.instance_document import DEFAULT_SPEED_KMH
from emvrp_core.formats.sheets.files.grid import Cell
from emvrp_core.formats.sheets.layout.fields import FIELDS, LISTS, Kind
from emvrp_core.formats.sheets.records.one_of_each import GUIDE_SHEET
from emvrp_core.formats.sheets.records.reader import DEFAULT_DETOUR_FACTOR
from emvrp_core.formats.sheets.writing.instance_grids import (
    addable_fields,
    header_of,
    list_fields,
    list_rows,
)
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle

_EXAMPLE = Instance(
    "Template",
    (
        Depot("NORTH", -1.8770, 52.5120, "North yard"),
        Depot("SOUTH", -1.9190, 52.4340, "South yard"),
    ),
    (
        Customer("001", -1.9030, 52.4800, 320, 510, 600, 10, name="Bakery"),
        Customer("002", -1.8880, 52.4460, 0, 540, 720, 15, delivery=450, name="Grocer"),
        Customer("003", -1.9530, 52.4590, 180, 510, 555, 10, priority=2, name="Clinic"),
        Customer("004", -1.8410, 52.5240, 600, service=20, name="Workshop"),
        Customer("005", -1.9120, 52.4890, 90, 780, 900, 5, delivery=120, name="Café"),
    ),
    (
        Vehicle("VAN-1", "NORTH", 1200, 2200, 480, 1020, "NORTH", "Van"),
        Vehicle("TRUCK-1", "SOUTH", 3000, 4500, 450, name="Box truck"),
    ),
    "geographic",
)
_PALLETS: dict[Kind, list[str]] = {
    "stops": ["quantities:pallets", "deliveries:pallets"],
    "vehicles": ["capacities:pallets"],
}
_INTRODUCTION = (
    "Replace the made-up rows of the sheets Stops, Depots and Vehicles with your own. The columns "
    "that are empty are for rules that you may not need: leave them empty, or delete them. Any "
    "column of your own, such as a phone number, reaches the drivers."
)
# What the table of fields does not say: how to type it, and what an empty cell means.
_TYPING = {
    "id": "Your own code, different in each row of a sheet. It stays text: 007 is not 7.",
    "name": "Shown on the map and in the drivers' sheets.",
    "lat": "Decimal degrees, as a map service gives them.",
    "lon": "Leave both empty to have the address looked up on a map that you supply.",
    "quantity": "For other units, write (t) or (lb) in the header.",
    "earliest": "Empty means any time.",
    "latest": "Work may end after the latest ARRIVAL. Empty means any time.",
    "priority": "1 is normal, 2 counts twice.",
    "closed": "Such as 12:30-13:30.",
    "skills": "Separate several with commas.",
    "quantities:pallets": "Write another kind in the header for more: (m3), (cages).",
    "depot": "The id or name of a depot. With one depot, it may be left out.",
    "end_depot": "Also: home, or last stop.",
    "curb_weight": "If empty: the gross weight less the capacity, or else equal to the capacity.",
    "shift_start": "If empty, 08:00, or an hour before the first window.",
    "reload_depots": "Depots, yes or any. If empty and there are several trips, its own depot.",
    "breaks": "Such as: 30 min in 11:30-13:30; 45 min after 4.5 h driving.",
    "fuel": "Diesel, petrol or electric. Its price goes on the sheet Settings.",
    "use_empty": "For other units, write (mpg) or (km/l) in the header.",
    "preset": "Such as: Large van, diesel. It fills the weights and the use that are left empty.",
    "profile": "The name of its own matrices, in sheets such as 'Distances lorry'.",
}
_SETTINGS: list[tuple[str, Cell, str]] = [
    ("speed (km/h)", DEFAULT_SPEED_KMH, "The average speed."),
    ("detour_factor", DEFAULT_DETOUR_FACTOR, "Distance is the straight line × this factor."),
    ("objective", "", "What is traded against lateness: energy, distance, co2 or money."),
    ("currency", "", "A sign or a code, such as £ or CHF."),
    ("diesel price", "", "For one litre."),
    ("electricity price", "", "For one kWh."),
    ("max_late (min)", "", "A hard limit on lateness, for stops without their own."),
    ("just_in_time", "", "Yes: vehicles leave as late as they can."),
    ("traffic", "", "When driving takes so many times as long: 07:00-09:30=1.4, 16:00-18:00=1.3"),
]


def meaning_of(kind: Kind, name: str) -> str:
    """For the guide, and for the table in docs/inputs.md."""
    field = FIELDS[kind][name]
    return " ".join(filter(None, (f"{field.label}.", field.help, _TYPING.get(name))))


def template_sheets() -> dict[str, list[list[Cell]]]:
    guide: list[list[Cell]] = [["column", "meaning"], ["", _INTRODUCTION]]
    sheets = {GUIDE_SHEET: guide}
    for kind in LISTS:
        names = [
            *list_fields(_EXAMPLE, kind),
            *_PALLETS.get(kind, ()),
            *addable_fields(_EXAMPLE, kind),
        ]
        sheets[kind.title()] = list_rows(_EXAMPLE, kind, names)
        guide += [[], [f"SHEET {kind.upper()}"]]
        guide += [
            [header_of(kind, name, geographic=True), meaning_of(kind, name)] for name in names
        ]
    sheets["Settings"] = [["setting", "value"], *([name, value] for name, value, _ in _SETTINGS)]
    guide += [[], ["SHEET SETTINGS"]]
    guide += [[name, meaning] for name, _, meaning in _SETTINGS]
    return sheets
