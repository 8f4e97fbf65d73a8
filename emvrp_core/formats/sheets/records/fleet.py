"""Vehicles from their table, and the defaults for what it leaves out."""

import itertools
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from emvrp_core.formats.read_options import ReadOptions
from emvrp_core.formats.sheets.cells.spelling import words
from emvrp_core.formats.sheets.files.grid import quoted
from emvrp_core.formats.sheets.findings import listed
from emvrp_core.formats.sheets.records.breaks import read_breaks
from emvrp_core.formats.sheets.records.fuels import read_fuel_use, read_presets
from emvrp_core.formats.sheets.records.homes import Homes
from emvrp_core.formats.sheets.records.identity import read_ids
from emvrp_core.formats.sheets.records.plain_fields import read_details, read_plain_fields
from emvrp_core.formats.sheets.records.planning_day import Spans
from emvrp_core.formats.sheets.records.reader import Reader, Record, fill
from emvrp_core.formats.sheets.records.travel_tables import profile_of
from emvrp_core.formats.sheets.records.validity import check_records
from emvrp_core.formats.sheets.records.weights import read_weights, where_missing
from emvrp_core.model.instance import Customer, Depot, Vehicle
from emvrp_core.model.parts import Profile
from emvrp_core.model.units import clock_text
from emvrp_core.model.validation import MAX_VEHICLES

USUAL_SHIFT_START = 8 * 60
_TIME_TO_FIRST_STOP = 60
_READ_APART = ("depot", "end_depot", "capacity", "curb_weight", "gross_weight")
_BICYCLE = re.compile(
    r"\b(e|cargo)?(bikes?|bicycle|trike|velo|bici|bicicleta)\b|(fahr|lasten)rad|fiets"
)
_ROADS = {"bicycle": "A bicycle's roads", "motor": "The roads of motor vehicles"}
# With no unit, a number past the bound can only be in the other one: its name, and its size.
_LIKELY_UNITS = {"height": (20, "cm", 0.01), "width": (20, "cm", 0.01), "length": (60, "cm", 0.01)}
_LONGEST_DAY_HOURS = 24


def default_shift_start(stops: Sequence[Customer], more: Sequence[float | None] = ()) -> float:
    """08:00, or an hour before the first window opens or closes if that is earlier."""
    times = [*more, *(time for stop in stops for time in (stop.earliest, stop.latest))]
    return max(0.0, min([USUAL_SHIFT_START, *(t - _TIME_TO_FIRST_STOP for t in times if t)]))


def read_vehicles(
    reader: Reader,
    records: list[Record],
    depots: Sequence[Depot] | None,
    spans: Spans,
    usual_start: float,
    options: ReadOptions,
) -> tuple[list[Vehicle], Sequence[Depot] | None]:
    """And the depots, with the vehicles' own positions; None if they are not known."""
    # Rows that are types, with a count or with no id, may repeat a name: at another depot, say.
    types = reader.table.has("count") or not any(reader.texts("id"))
    ids, names = read_ids(reader, "vehicle", "V", may_repeat=types)
    for record, id, name in zip(records, ids, names, strict=True):
        record |= {"id": id, "name": name, "depot": ""}
    read_plain_fields(reader, records, _READ_APART)
    reloads = reader.amounts("max_reloads", "Enter how often it may reload.")
    fill(records, "max_trips", [None if count is None else int(count) + 1 for count in reloads])
    presets = read_presets(reader)
    read_weights(reader, records, presets)
    _read_shifts(reader, records, spans, usual_start)
    read_breaks(reader, records, spans)
    read_fuel_use(reader, records, presets)
    homes = Homes(reader, records, depots)
    homes.read("vehicles" in options.swap or "depots" in options.swap)
    _check_profiles(reader, records, options.on_roads)
    if not reader.context.exact:
        _read_speeds(reader, records)
        _in_likely_units(reader, records)
        _find_bicycles(reader, records)
    read_details(reader, records)
    check_records(reader, records)
    copies = zip(records, _numbered(reader, ids), strict=True)
    fleet = [replace(Vehicle(**record), id=id) for record, own in copies for id in own]
    return fleet, homes.depots or depots


def _numbered(reader: Reader, ids: list[str]) -> list[list[str]]:
    """The ids of each row's vehicles: Van-1, Van-2 and so on, where there are several."""
    counts = _counts(reader)
    totals = Counter(id for id, count in zip(ids, counts, strict=True) for _ in range(count))
    numbers = {id: itertools.count(1) for id in ids}
    result = []
    for row, (id, count) in enumerate(zip(ids, counts, strict=True)):
        copies = [f"{id}-{next(numbers[id])}" if totals[id] > 1 else id for _ in range(count)]
        if totals[id] > 1 and (clash := [copy for copy in copies if copy in numbers]):
            text = f"its vehicles are numbered, and {quoted(clash[0])} is taken. Change the id."
            reader.problem(row, "count", text)
        result.append(copies)
    return result


def _read_shifts(reader: Reader, records: list[Record], spans: Spans, usual: float) -> None:
    shifts = [spans.get("shift", {}).get(row, [None])[0] for row in range(len(records))]
    starts = [shift.start if shift else None for shift in shifts]
    if (where := where_missing(reader, starts)) and (usual or reader.context.geographic):
        reader.note(f"no shift start is given{where}, so it is taken as {clock_text(usual)}.")
    for row, shift in enumerate(shifts):
        if shift and shift.start is None and shift.end is not None and shift.end < usual:
            text = f"the shift ends before the default start, {clock_text(usual)}. Give its start."
            reader.problem(row, "shift_end", text)
    fill(records, "shift_start", [usual if start is None else start for start in starts])
    fill(records, "shift_end", [shift.end if shift else None for shift in shifts])


def _read_speeds(reader: Reader, records: list[Record]) -> None:
    speeds = reader.amounts("speed", "Enter its average speed, or leave it empty.")
    if any(speeds):
        usual = reader.context.speed
        fill(records, "speed_factor", [speed / usual if speed else None for speed in speeds])
        reader.note(f"each speed becomes a factor on the usual {usual:g}, also on roads.", "speed")


def _in_likely_units(reader: Reader, records: list[Record]) -> None:
    hours = (_LONGEST_DAY_HOURS, "hours", 60.0)
    for name, (bound, unit, size) in (*_LIKELY_UNITS.items(), ("max_duration", hours)):
        given = [record[name] for record in records if record.get(name)]
        is_bare = all(re.fullmatch(r"[\d.,]*", text) for text in reader.texts(name))
        is_bare = is_bare and reader.context.on_clock and not reader.unit(name)
        if given and is_bare and (max(given) <= bound if size > 1 else min(given) > bound):
            reader.note(f"no unit is named, and {given[0]:g} is read as {unit}.", name)
            fill(records, name, [r.get(name) and round(r[name] * size, 9) for r in records])


def _find_bicycles(reader: Reader, records: list[Record]) -> None:
    kinds = [f"{r['id']} {r['name']} {r.get('profile', '')}" for r in records]
    found = [
        r for r, kind in zip(records, kinds, strict=True) if _BICYCLE.search(" ".join(words(kind)))
    ]
    if found and reader.context.geographic and not reader.table.has("bicycle"):
        text = (
            f"named like bicycles, and so given a bicycle's roads: "
            f"{listed([r['id'] for r in found])}."
        )
        if (
            reader.settle("bicycles", "Vehicles named like bicycles take", _ROADS, "bicycle", text)
            == "bicycle"
        ):
            fill(found, "bicycle", [True] * len(found))


def _check_profiles(reader: Reader, records: list[Record], on_roads: bool) -> None:
    """A name with no matrices of its own waits for roads, where it may choose a server."""
    context = reader.context
    names = list(dict.fromkeys(record["profile"] for record in records if "profile" in record))
    known = {
        *context.setting("profiles", {}),
        *(profile_of(table, names) for table in context.matrices),
    }
    missing = [name for name in names if name not in known]
    if missing and (on_roads or context.exact):
        context.settings["profiles"] = {
            **context.setting("profiles", {}),
            **dict.fromkeys(missing, Profile()),
        }
    elif missing:
        reader.note(
            f"there are no matrices for {listed(missing)}, so those vehicles travel like the "
            f"others. "
            f"Add a sheet such as 'Distances {missing[0]}', or use roads.",
            "profile",
        )
        for record in records:
            if record.get("profile") in missing:
                record.setdefault("details", {})[reader.title("profile")] = record.pop("profile")


def _counts(reader: Reader) -> list[int]:
    remedy = "Enter how many such vehicles there are."
    counts, total = [], 0
    for row, count in enumerate(reader.amounts("count", remedy)):
        count = 1.0 if count is None else count
        if count % 1:
            reader.problem(row, "count", f"'{count:g}' is not a whole number. {remedy}")
        elif total + count > MAX_VEHICLES:
            text = f"'{count:g}' takes the fleet past the limit of {MAX_VEHICLES:,}. Enter fewer."
            reader.problem(row, "count", text)
            count = 0
        counts.append(0 if count % 1 else int(count))
        total += counts[-1]
    return counts
