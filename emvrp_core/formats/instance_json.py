"""The instance file."""

import difflib
from collections.abc import Collection, Mapping
from dataclasses import MISSING, asdict, fields, is_dataclass
from typing import Any

import numpy as np

from emvrp_core.formats.loaded import Loaded
from emvrp_core.formats.versioned_json import check_envelope, document_text, parse_document
from emvrp_core.model.errors import InputError, refuse
from emvrp_core.model.fields import FIELDS, Owner, fields_in_use, fields_of
from emvrp_core.model.instance import Customer, Depot, Floats, Instance, Roads, Vehicle
from emvrp_core.model.parts import DrivingBreak, Fuel, Profile, TrafficPeriod, WindowBreak
from emvrp_core.model.validation import coordinates_problems, size_problems

FORMAT, VERSION = "emvrp-instance", 2
DEFAULT_SPEED_KMH = 40.0

_LISTS: dict[str, Owner] = {"depots": "depot", "customers": "customer", "vehicles": "vehicle"}
_TYPES: dict[Owner, type] = {"depot": Depot, "customer": Customer, "vehicle": Vehicle}
_GEOGRAPHIC_KEYS = {"x": "lon", "y": "lat"}
_TRAFFIC_KEYS = {"start": "from", "end": "to"}
_MATRICES = ("distances", "durations")


def instance_to_json(instance: Instance, *, matrices: bool = True) -> str:
    """As the oldest version that can hold it. Without `matrices`, profiles are bare names."""
    used = fields_in_use(instance)
    version = max(field.version for field in used)
    document: dict[str, Any] = {"format": FORMAT, "version": version}
    always = ("name", "coordinates", "speed", "detour_factor" if instance.geographic else "")
    for field in fields_of("instance"):
        if field.kind not in ("matrix", "profiles") and (field in used or field.name in always):
            document[field.name] = _plain(getattr(instance, field.name))
    keys = _GEOGRAPHIC_KEYS if instance.geographic else {}
    for kind, owner in _LISTS.items():
        own = [field for field in used if field.owner == owner]
        document[kind] = [
            {keys.get(f.name, f.name): _plain(getattr(item, f.name)) for f in own if f.is_set(item)}
            for item in getattr(instance, kind)
        ]
    if instance.roads:
        document["roads"] = asdict(instance.roads)
    document |= _matrix_entries(instance) if matrices else {}
    if instance.profiles:
        document["profiles"] = {
            name: _matrix_entries(profile) if matrices else {}
            for name, profile in instance.profiles.items()
        }
    return document_text(document)


def named_matrices(instance: Instance) -> dict[str, Floats]:
    """All its matrices, as `instance_from_json` takes them back. Profiles go by position."""
    holders = {"": instance} | {f"profile{n}_": p for n, p in enumerate(instance.profiles.values())}
    named = {at + kind: getattr(h, kind) for at, h in holders.items() for kind in _MATRICES}
    return {name: matrix for name, matrix in named.items() if matrix is not None}


def _matrix_entries(holder: Instance | Profile) -> dict[str, Any]:
    return {
        kind: [[None if v == np.inf else v for v in row] for row in matrix.tolist()]
        for kind in _MATRICES
        if (matrix := getattr(holder, kind)) is not None
    }


def instance_from_json(
    text: str, source: str = "The instance file", *, matrices: Mapping[str, Floats] | None = None
) -> Loaded:
    """`source` names the file in messages. `matrices` are those that were stored apart."""
    document = parse_document(text, source)
    check_envelope(document, FORMAT, VERSION, source)
    reader = _Reader(matrices or {})
    try:
        instance = reader.instance(document)
    except InputError as error:
        # A misspelt field often explains a missing one, so the notes come along.
        problems = (*error.problems, *reader.notes())
        raise InputError(*(f"{source}: {problem}" for problem in problems)) from None
    return Loaded(instance, tuple(f"{source}: {note}" for note in reader.notes()))


class _Reader:
    """Collects every problem and unknown field of one document."""

    def __init__(self, stored_apart: Mapping[str, Floats]) -> None:
        self._stored_apart = stored_apart
        self._fields: dict[type, dict[str, Any]] = {}
        self.problems: list[str] = []
        self.remarks: dict[tuple[str, str], str] = {}

    def notes(self) -> list[str]:
        return list(self.remarks.values())

    def instance(self, document: dict[str, Any]) -> Instance:
        known = ["format", "version", *(field.name for field in fields(Instance))]
        self._note_unknown(document, known, "the file")
        given = {key: document[key] for key in known[2:] if document.get(key) is not None}
        given |= {kind: matrix for kind, matrix in self._stored_apart.items() if kind in _MATRICES}
        refuse(
            f"'{kind}' is missing or is not a list. Add it, with at least one entry."
            for kind in _LISTS
            if not isinstance(given.get(kind), list)
        )
        refuse(size_problems(*(len(given[kind]) for kind in ("customers", "depots", "vehicles"))))
        first = given["depots"][0]
        given.setdefault(
            "coordinates", "geographic" if isinstance(first, dict) and "lat" in first else "planar"
        )
        refuse(coordinates_problems(given["coordinates"]))
        keys = _GEOGRAPHIC_KEYS if given["coordinates"] == "geographic" else {}
        self._settle_travel(given, geographic=bool(keys))
        for kind, owner in _LISTS.items():
            given[kind] = [
                self._item(_TYPES[owner], entry, keys, kind, f"{kind}, entry {number}", owner)
                for number, entry in enumerate(given[kind], 1)
            ]
        if "roads" in given:
            given["roads"] = self._item(Roads, given["roads"], {}, "roads", "roads")
        for name in given.keys() & FIELDS["instance"].keys():
            given[name] = self._value(FIELDS["instance"][name].kind, given[name], name)
        refuse(self.problems)
        given["name"] = given.get("name") or "Unnamed"
        return Instance(**given)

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
                plain = "text" if field.type is str else "number"
                form = FIELDS[owner][field.name].kind if owner else plain
                values[field.name] = self._value(form, value, f"{where}, {key}")
            elif field.default is MISSING:
                self.problems.append(f"{where} has no '{key}'. Add it.")
                values[field.name] = None
        return item_type(**values)

    def _value(self, kind: str, value: Any, where: str) -> Any:
        """As the model holds it. A value of the wrong shape is left for validation to name."""
        if kind in ("id", "text", "reference"):
            return self._text(value, where)
        if kind == "matrix":
            return self._matrix(value, where)
        if isinstance(value, list):
            if kind in ("names", "references"):
                return [self._text(name, where) for name in value]
            if kind == "breaks":
                return [self._item(_break_type(v), v, {}, kind, where) for v in value]
            if kind == "traffic":
                return [self._item(TrafficPeriod, v, _TRAFFIC_KEYS, kind, where) for v in value]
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
        self._note_unknown(entry, _MATRICES, "profiles")
        given = {k: self._stored_apart.get(f"profile{number}_{k}", entry.get(k)) for k in _MATRICES}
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
            return np.array(
                [[np.inf if v is None else v for v in row] for row in rows], dtype=float
            )
        except OverflowError:
            self.problems.append(f"{kind} holds a number that is too large. Use null for no way.")
            return None

    def _note_unknown(self, entry: dict[str, Any], known: Collection[str], kind: str) -> None:
        for key in entry:
            if key not in known and (kind, key) not in self.remarks:
                close = difflib.get_close_matches(key, known, n=1)
                self.remarks[kind, key] = (
                    f"the field {key!r} in {kind} is unknown and not used."
                    + (f" Did you mean '{close[0]}'?" if close else "")
                )


def _break_type(entry: Any) -> type:
    return DrivingBreak if isinstance(entry, dict) and "after_driving" in entry else WindowBreak


def _plain(value: Any) -> Any:
    """Whole numbers without a decimal point, and no numpy types."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, tuple):
        return [_plain(entry) for entry in value]
    if isinstance(value, dict):
        return {key: _plain(entry) for key, entry in value.items()}
    if is_dataclass(value) and not isinstance(value, type):
        return {_TRAFFIC_KEYS.get(key, key): _plain(part) for key, part in asdict(value).items()}
    return int(value) if float(value).is_integer() else float(value)
