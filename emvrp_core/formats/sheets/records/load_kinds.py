"""Which columns are further kinds of load, judged from the stops and the fleet together."""

from collections.abc import Collection, Mapping, Sequence

from emvrp_core.formats.sheets.cells.numbers import looks_like_number
from emvrp_core.formats.sheets.cells.spelling import word_set, words
from emvrp_core.formats.sheets.cells.unit_names import (
    COUNTED,
    CUBIC_METRES,
    PACKAGES,
    UNITS,
    VOLUME,
)
from emvrp_core.formats.sheets.findings import listed
from emvrp_core.formats.sheets.layout.fields import FURTHER_LOADS, Kind
from emvrp_core.formats.sheets.layout.table import Column
from emvrp_core.formats.sheets.records.reader import Reader
from emvrp_core.model.instance import Vehicle

_WEIGHTS = ("quantity", "delivery", "capacity", "curb_weight")
_AS_WEIGHT = {further: weight for weight, further in FURTHER_LOADS.items()}
_LIMIT = word_set("max maximum capacity cap limit spaces slots places positions")
_AROUND = _LIMIT | {"no", "number", "of", "total", "count", "qty"}
_NONE, _OWN = "none", "own"


def settle_load_kinds(readers: Mapping[Kind, Reader], fleet: Sequence[Vehicle] | None) -> None:
    """`fleet` stands in where there is no table of vehicles."""
    stops, vehicles = readers.get("stops"), readers.get("vehicles")
    if stops and vehicles:
        _pair_unknown_kinds(stops, vehicles)
    if vehicles:
        limits = {column.key for column in vehicles.table.keyed("capacities")}
    else:
        limits = {kind for vehicle in fleet or () for kind in vehicle.capacities}
    _count_as_weight(stops, vehicles, limits)
    if stops and (vehicles or fleet):
        for column in stops.table.keyed("quantities", "deliveries"):
            if column.key not in limits and not column.chosen and stops.table.sample(column.index):
                _find_limit(stops, column, limits)
    _check_units([reader for reader in (stops, vehicles) if reader])


def _pair_unknown_kinds(stops: Reader, vehicles: Reader) -> None:
    """Whatever "Max bales" limits, the stops' column "Bales" is the load."""
    limits = {
        (column.key if column.base == "capacities" else _counted(column)): column
        for column in vehicles.table.columns
        if column.base == "capacities"
        or (_is_spare(vehicles, column) and _LIMIT & set(words(column.header)))
    }
    for column in stops.table.columns:
        kind = column.key if column.base in _AS_WEIGHT else _counted(column)
        is_load = column.base in _AS_WEIGHT or _is_spare(stops, column)
        limit = limits.get(kind) or limits.get(f"{kind}s") or limits.get(kind.removesuffix("s"))
        if kind and limit and is_load and not (column.field and limit.field):
            kind = limit.key or kind
            stops.remap(column.index, f"{column.base or 'quantities'}:{kind}", kind)
            vehicles.remap(limit.index, f"capacities:{kind}", kind)
            stops.note(f"{column.title} is a load, which the vehicles' {limit.title} limits.")


def _counted(column: Column) -> str:
    return " ".join(word for word in words(column.header) if word not in _AROUND)


def _is_spare(reader: Reader, column: Column) -> bool:
    if column.field or column.chosen:
        return False
    cells = reader.table.sample(column.index)
    return bool(cells) and all(map(looks_like_number, cells))


def _count_as_weight(
    stops: Reader | None, vehicles: Reader | None, limits: Collection[str]
) -> None:
    """Where nothing is weighed, the first kind takes the weight's place."""
    first = ""
    if vehicles and limits and not vehicles.table.has("capacity", "gross_weight", "preset"):
        used = [c.key for c in stops.table.keyed("quantities", "deliveries")] if stops else []
        columns = vehicles.table.keyed("capacities")
        column = next((column for column in columns if column.key in used), columns[0])
        vehicles.remap(column.index, "capacity", _unit(column))
        first = column.key
    if not stops or stops.table.has("quantity", "delivery"):
        return
    if stops.table.has("unit_weight"):
        items = stops.table.keyed("quantities", "deliveries")
        if items and items[0].key not in limits:
            stops.remap(items[0].index, _AS_WEIGHT[items[0].base], "")
        return
    columns = [c for c in stops.table.keyed("quantities", "deliveries") if not c.chosen]
    kinds = [column.key for column in columns]
    if first in kinds or (kinds and not set(kinds) & set(limits) and (first or not limits)):
        for column in columns:
            if column.key == (first if first in kinds else kinds[0]):
                stops.remap(column.index, _AS_WEIGHT[column.base], _unit(column))


def _unit(column: Column) -> str:
    return "" if column.key == VOLUME else column.unit


def _find_limit(stops: Reader, column: Column, limits: Collection[str]) -> None:
    taken = {other.key for other in stops.table.keyed(column.base)}
    free = sorted(set(limits) - taken)
    alike = [
        kind
        for kind in free
        for family in (PACKAGES, {VOLUME, *CUBIC_METRES})
        if {kind, column.key} <= family
    ]
    choices = {kind: f"The vehicles' room for {kind}" for kind in free}
    choices |= {_NONE: "Nothing: keep it as a detail", _OWN: "Nothing yet: keep it as a load"}
    if alike:
        text = f"it counts against the vehicles' room for {alike[0]}."
    else:
        text = (
            f"no vehicle has a limit on {column.key}, so they are not counted. Add a column "
            f"such as "
            f"'Max {column.key}' to the vehicles."
        )
    limit = stops.settle(
        f"limit:{column.key}",
        f"{column.title} is limited by",
        choices,
        (*alike, _NONE)[0],
        text,
        column.field,
        doubtful=not alike,
    )
    if limit != _OWN:
        name = "" if limit == _NONE else f"{column.base}:{limit}"
        stops.remap(column.index, name, column.unit, settled=True)


def _check_units(readers: Sequence[Reader]) -> None:
    weights = [(reader, name) for reader in readers for name in _WEIGHTS if reader.table.has(name)]
    units = {reader.unit(name) for reader, name in weights if name != "curb_weight"}
    named = {
        COUNTED.get(unit, "weight") for unit in units if unit in COUNTED or unit in UNITS["weight"]
    }
    if any(
        "weight" in words(reader.title(name)) and not reader.unit(name)
        for reader, name in weights
        if name != "curb_weight"
    ):
        named.add("weight")
    for reader, name in weights:
        unit = reader.unit(name)
        if unit in COUNTED and len(named) > 1 and not named <= PACKAGES:
            text = f"loads and capacities are in different units ({listed(sorted(named))})."
            reader.table_problem(f"{text} Give both the stops and the vehicles a weight.", name)
        elif unit in COUNTED:
            reader.note(f"{COUNTED[unit]} are not a weight, so each counts as 1 kg of load.", name)
        elif not unit and any(UNITS["weight"].get(r.unit(n), 1) != 1 for r, n in weights):
            reader.note("no unit is named, so it is read as kg, unlike other weights.", name)
