"""From a parsed instance file to an instance, with every problem and unknown field named."""

import difflib
from collections.abc import Collection, Iterator, Mapping
from dataclasses import MISSING, fields, replace
from typing import Any

import numpy as np

from emvrp_core.model.address import NO_SOURCE_ADVICE, Lookup, Query
from emvrp_core.model.errors import PROBLEMS_SHOWN, refuse
from emvrp_core.model.fields import FIELDS, Field, Owner
from emvrp_core.model.fields.values import is_number, length_problems
from emvrp_core.model.instance import Customer, Depot, Floats, Instance, Roads, Vehicle
from emvrp_core.model.parts import TRAFFIC_KEYS, Fuel, Profile, part_type
from emvrp_core.model.validation import coordinates_problems, size_problems

DEFAULT_SPEED_KMH = 40.0
LISTS: dict[str, Owner] = {"depots": "depot", "customers": "customer", "vehicles": "vehicle"}
GEOGRAPHIC_KEYS = {"x": "lon", "y": "lat"}
MATRICES = ("distances", "durations")
_TYPES: dict[Owner, type] = {"depot": Depot, "customer": Customer, "vehicle": Vehicle}


class DocumentReader:
    """Collects every problem and unknown field of one document."""

    def __init__(self, stored_apart: Mapping[str, Floats], lookup: Lookup) -> None:
        self._stored_apart, self._lookup = stored_apart, lookup
        self._fields: dict[type, dict[str, Any]] = {}
        self.problems: list[str] = []
        self.remarks: dict[tuple[str, str], str] = {}

    def notes(self) -> list[str]:
        return list(self.remarks.values())

    def instance(self, document: dict[str, Any]) -> Instance:
        known = ["format", "version", *(field.name for field in fields(Instance))]
        self._note_unknown(document, known, "the file")
        given = {key: document[key] for key in known[2:] if document.get(key) is not None}
        given |= {kind: matrix for kind, matrix in self._stored_apart.items() if kind in MATRICES}
        refuse(
            f"'{kind}' is missing or is not a list. Add it, with at least one entry."
            for kind in LISTS
            if not isinstance(given.get(kind), list)
        )
        refuse(size_problems(*(len(given[kind]) for kind in ("customers", "depots", "vehicles"))))
        first = given["depots"][0] if isinstance(given["depots"][0], dict) else {}
        on_globe = "lat" in first or (
            "address" in first and not {"x", "distances"} & {*first, *given}
        )
        given.setdefault("coordinates", "geographic" if on_globe else "planar")
        refuse(coordinates_problems(given["coordinates"]))
        keys = GEOGRAPHIC_KEYS if given["coordinates"] == "geographic" else {}
        self._settle_travel(given, geographic=bool(keys))
        for kind, owner in LISTS.items():
            given[kind] = [
                self._item(_TYPES[owner], entry, keys, kind, f"{kind}, entry {number}", owner)
                for number, entry in enumerate(given[kind], 1)
            ]
        if "roads" in given:
            given["roads"] = self._item(Roads, given["roads"], {}, "roads", "roads")
        for name in given.keys() & FIELDS["instance"].keys():
            given[name] = self._value(FIELDS["instance"][name], given[name], name)
        refuse(self.problems)
        given["name"] = given.get("name") or "Unnamed"
        if keys and not given.keys() & {*MATRICES, "profiles"}:
            self._look_up_addresses(given)
        instance = Instance(**given)
        self.remarks |= {("", remark): remark for remark in _idle_fields(instance)}
        return instance

    def _look_up_addresses(self, given: dict[str, Any]) -> None:
        """Gives positions to places that have none. A stop left out takes its pair along."""
        left_out = set()
        for kind, noun in (("depots", "Depot"), ("customers", "Stop")):
            places = given[kind]
            rows = [
                row
                for row, place in enumerate(places)
                if place.address and ((place.x, place.y) == (None, None) or _on_the_globe(place))
            ]
            queries = [
                Query(
                    p.address, f"{noun} {p.id}", None if p.x is None else (p.x, p.y), noun == "Stop"
                )
                for p in (places[row] for row in rows)
            ]
            for row, found in zip(rows, self._lookup.place(queries), strict=True):
                if found.point:
                    places[row] = replace(places[row], x=found.point[0], y=found.point[1])
                elif found.left_out:
                    left_out |= {places[row].id, places[row].deliver_to}
                elif found.outcome == "no source":
                    self.problems.append(f"some {kind} have only an address. {NO_SOURCE_ADVICE}")
                else:
                    self.problems.append(f"{found.query.row}: {found.problem}")
                if found.note:
                    self.remarks[found.query.row, "address"] = f"{found.query.row}: {found.note}"
        refuse(dict.fromkeys(self.problems))
        left_out.discard(None)
        given["customers"] = [s for s in given["customers"] if not {s.id, s.deliver_to} & left_out]

    def _settle_travel(self, given: dict[str, Any], geographic: bool) -> None:
        if geographic and "speed" not in given:
            given["speed"] = DEFAULT_SPEED_KMH
            if "durations" not in given:
                self.remarks["", "speed"] = (
                    f"no speed is given; {DEFAULT_SPEED_KMH:g} km/h is used."
                )
        if not geographic and given.get("detour_factor", 1) != 1:
            self.remarks["", "detour"] = "detour_factor is not applied to planar coordinates."

    def _item(
        self,
        item_type: type,
        entry: Any,
        keys: dict[str, str],
        kind: str,
        where: str,
        owner: Owner | None = None,
    ) -> Any:
        if not isinstance(entry, dict):
            self.problems.append(f'{where} is not an object. Write it as {{"name": value, ...}}.')
            return None
        if item_type not in self._fields:
            self._fields[item_type] = {keys.get(f.name, f.name): f for f in fields(item_type)}
        field_of = self._fields[item_type]
        self._note_unknown(entry, field_of, kind)
        values: dict[str, Any] = {}
        for key, field in field_of.items():
            value = entry.get(key)
            if value is not None:
                if owner:
                    value = self._value(FIELDS[owner][field.name], value, f"{where}, {key}")
                elif field.type is str:
                    value = self._text(value, f"{where}, {key}")
                values[field.name] = value
            elif field.default is MISSING:
                self.problems.append(f"{where} has no '{key}'. Add it.")
                values[field.name] = None
        return item_type(**values)

    def _value(self, field: Field, value: Any, where: str) -> Any:
        """As the model holds it. A value of the wrong shape is left for validation to name."""
        kind = field.kind
        if kind in ("id", "text", "reference"):
            return self._text(value, where)
        if kind == "matrix":
            return self._matrix(value, where)
        if isinstance(value, list | dict):
            refuse(f"{where}: {problem}" for problem in length_problems(field, value))
        if isinstance(value, list):
            if kind in ("names", "references"):
                return [self._text(name, where) for name in value]
            if kind in ("breaks", "traffic"):
                return [self._item(part_type(kind, v), v, TRAFFIC_KEYS, kind, where) for v in value]
        if isinstance(value, dict):
            named = [(self._text(key, where), v) for key, v in value.items() if v is not None]
            if kind == "texts":
                return {name: self._detail(v, f"{where}, {name}") for name, v in named}
            if kind == "fuels":
                return {name: self._item(Fuel, v, {}, kind, f"fuels, {name}") for name, v in named}
            if kind == "profiles":
                return {name: self._profile(v, name, n) for n, (name, v) in enumerate(named)}
            return dict(named)
        return value

    def _profile(self, entry: Any, name: str, number: int) -> Any:
        if not isinstance(entry, dict):
            return entry
        self._note_unknown(entry, MATRICES, "profiles")
        given = {k: self._stored_apart.get(f"profile{number}_{k}", entry.get(k)) for k in MATRICES}
        return Profile(
            **{
                k: self._matrix(v, f"profiles, {name}, {k}")
                for k, v in given.items()
                if v is not None
            }
        )

    def _detail(self, value: Any, where: str) -> str:
        return str(value) if isinstance(value, float | bool) else self._text(value, where)

    def _text(self, value: Any, where: str) -> str:
        if type(value) is int:
            return str(value)
        if isinstance(value, str):
            return value.encode("utf-8", "replace").decode()  # JSON admits lone surrogates
        self.problems.append(f"{where}: {value!r:.40} is not text. Put it in double quotes.")
        return ""

    def _matrix(self, rows: Any, kind: str) -> Floats | None:
        if isinstance(rows, np.ndarray):
            return rows
        if not isinstance(rows, list):
            self.problems.append(f"{kind} is not a matrix. Write it as a list of rows.")
            return None
        for number, row in enumerate(rows, 1):
            square = isinstance(row, list) and len(row) == len(rows)
            if not square or not set(map(type, row)) <= {int, float, type(None)}:
                self.problems.append(
                    f"{kind}, row {number}: write {len(rows)} numbers, one for each row of the "
                    "matrix, with null for no way."
                )
                return None
        try:
            matrix = np.empty((len(rows), len(rows)))
            for number, row in enumerate(rows):
                matrix[number] = [np.inf if v is None else v for v in row]
        except OverflowError:
            self.problems.append(f"{kind} holds a number that is too large. Use null for no way.")
            return None
        matrix.flags.writeable = False  # so that the instance need not copy it
        return matrix

    def _note_unknown(self, entry: dict[str, Any], known: Collection[str], kind: str) -> None:
        for key in entry:
            if key in known or (kind, key) in self.remarks:
                continue
            if len(self.remarks) >= PROBLEMS_SHOWN:
                self.remarks["", "unknown"] = "further fields are unknown and not used."
            else:
                close = difflib.get_close_matches(key[:60], known, n=1)
                self.remarks[kind, key] = (
                    f"the field {key!r:.60} in {kind} is unknown and not used."
                    + (f" Did you mean '{close[0]}'?" if close else "")
                )


def _on_the_globe(place: Depot | Customer) -> bool:
    return is_number(place.x, -180, 180) and is_number(place.y, -90, 90)


def _idle_fields(instance: Instance) -> Iterator[str]:
    """What a file sets, or leaves out, to no effect or to a surprising one."""
    for vehicle in instance.vehicles:
        if (vehicle.max_trips or 1) > 1 and not vehicle.reload_depots:
            yield "max_trips has no effect on a vehicle without reload_depots."
        if vehicle.open_end and vehicle.end_depot:
            yield "end_depot has no effect on a vehicle with open_end."
        if instance.objective == "co2" and not (vehicle.fuel and vehicle.use_empty is not None):
            yield "a vehicle without fuel and use_empty counts as free of CO₂, and is preferred."
