"""The instance file."""

from collections.abc import Mapping
from dataclasses import asdict, is_dataclass
from typing import Any

import numpy as np

from emvrp_core.formats.instance_document import GEOGRAPHIC_KEYS, LISTS, MATRICES, DocumentReader
from emvrp_core.formats.loaded import Loaded
from emvrp_core.formats.versioned_json import check_envelope, document_text, parse_document
from emvrp_core.model.address import Lookup
from emvrp_core.model.errors import InputError
from emvrp_core.model.fields import fields_in_use, fields_of
from emvrp_core.model.instance import Floats, Instance
from emvrp_core.model.memory import matrix_bytes, memory_notice
from emvrp_core.model.parts import (
    TRAFFIC_KEYS,
    Profile,
)

FORMAT, VERSION = "emvrp-instance", 2


def instance_to_json(instance: Instance, *, matrices: bool = True) -> str:
    """As the oldest version that can hold it. Without `matrices`, profiles are bare names."""
    if matrices:  # as Python's numbers and then as text, each takes about eight times its room
        room = matrix_bytes(len(instance.places), len(named_matrices(instance)))
        memory_notice(8 * room, f"Writing the matrices of {instance.name} as text")
    used = fields_in_use(instance)
    version = max(field.version for field in used)
    document: dict[str, Any] = {"format": FORMAT, "version": version}
    always = ("name", "coordinates", "speed", "detour_factor" if instance.geographic else "")
    for field in fields_of("instance"):
        if field.kind not in ("matrix", "profiles") and (field in used or field.name in always):
            document[field.name] = _plain(getattr(instance, field.name))
    keys = GEOGRAPHIC_KEYS if instance.geographic else {}
    for kind, owner in LISTS.items():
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
    named = {at + kind: getattr(h, kind) for at, h in holders.items() for kind in MATRICES}
    return {name: matrix for name, matrix in named.items() if matrix is not None}


def _matrix_entries(holder: Instance | Profile) -> dict[str, Any]:
    return {
        kind: [[None if v == np.inf else v for v in row] for row in matrix.tolist()]
        for kind in MATRICES
        if (matrix := getattr(holder, kind)) is not None
    }


def instance_from_json(
    text: str,
    source: str = "The instance file",
    *,
    matrices: Mapping[str, Floats] | None = None,
    lookup: Lookup | None = None,
) -> Loaded:
    """`source` names the file in messages. `matrices` are those that were stored apart.

    `lookup` finds the places that have only an address.
    """
    document = parse_document(text, source)
    check_envelope(document, FORMAT, VERSION, source)
    reader = DocumentReader(matrices or {}, lookup or Lookup())
    try:
        instance = reader.instance(document)
    except InputError as error:
        # A misspelt field often explains a missing one, so the notes come along.
        problems = (*error.problems, *reader.notes())
        raise InputError(*(f"{source}: {problem}" for problem in problems)) from None
    return Loaded(instance, tuple(f"{source}: {note}" for note in reader.notes()))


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
        return {TRAFFIC_KEYS.get(key, key): _plain(part) for key, part in asdict(value).items()}
    return int(value) if float(value).is_integer() else float(value)
