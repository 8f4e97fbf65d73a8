"""The bulky pieces of a workspace as bytes: instances, matrices and fronts.

Each is immutable and has a name of its own, so it is written once however often the rest changes.
"""

import json
import math
import secrets
import weakref
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from emvrp_core.formats import instance_json
from emvrp_core.formats.instance_json import instance_from_json, instance_to_json
from emvrp_core.model.front import Front, Unserved
from emvrp_core.model.instance import Floats, Instance
from emvrp_core.model.plan import Plan, Route
from emvrp_core.workspace.storage.versions import NewerPart

Part = Instance | Front | Floats
T = TypeVar("T")

MATRIX_ENDING = ".f64"
FRONT_VERSION = 2
_names: dict[int, str] = {}


def name_of(part: Part, known: str = "") -> str:
    """The same name for as long as the object lives. `known` is the name it was read under."""
    if id(part) not in _names:
        ending = MATRIX_ENDING if isinstance(part, np.ndarray) else ".json"
        kind = "matrix" if isinstance(part, np.ndarray) else type(part).__name__.lower()
        _names.setdefault(id(part), known or f"{kind}-{secrets.token_hex(8)}{ending}")
        weakref.finalize(part, _names.pop, id(part), None)
    return _names[id(part)]


def to_bytes(part: Part) -> bytes:
    if isinstance(part, Instance):
        return instance_to_json(part, matrices=False).encode()
    if isinstance(part, Front):
        return json.dumps(_front_document(part), separators=(",", ":")).encode()
    return part.astype("<f8", copy=False).tobytes()


def read_instance(data: bytes, matrices: Mapping[str, Floats]) -> Instance:
    try:
        return instance_from_json(data.decode(), "an instance", matrices=matrices).instance
    except ValueError:
        _refuse_newer(json.loads(data), instance_json.VERSION, "an instance")
        raise


def read_matrix(data: bytes) -> Floats:
    cells = np.frombuffer(data, dtype="<f8")
    matrix = cells.reshape(math.isqrt(len(cells)), -1).astype(np.float64)
    matrix.flags.writeable = False  # lets scenarios share it
    return matrix


def read_front(data: bytes) -> Front:
    document = json.loads(data)
    _refuse_newer(document, FRONT_VERSION, "a front")
    routes = dict(enumerate(read_routes(document["routes"])))
    plans = tuple(
        Plan(tuple(routes[row] for row in rows), finite(energy), finite(lateness))
        for energy, lateness, rows in document["plans"]
    )
    if not plans:
        raise ValueError("a front holds no plans")
    front = Front(
        plans=plans,
        method=typed(document["method"], str),
        proven=typed(document["proven"], bool),
        seconds=finite(document["seconds"]),
        unserved=tuple(Unserved(typed(i, str), typed(r, str)) for i, r in document["unserved"]),
        settings=typed(document["settings"], dict),
        instance_name=typed(document["instance"]["name"], str),
        instance_fingerprint=typed(document["instance"]["fingerprint"], str),
    )
    return front if document["seed"] is None else replace(front, seed=typed(document["seed"], int))


def route_entries(routes: tuple[Route, ...]) -> list[Any]:
    return [[route.vehicle, route.stops, route.end_depot] for route in routes]


def read_routes(entries: Any) -> list[Route]:
    ids: dict[str, str] = {}  # one string for each id, however many routes hold it
    routes = [
        Route(typed(vehicle, str), tuple(map(ids.setdefault, stops, stops)), typed(end, str))
        for vehicle, stops, end in entries
    ]
    for id in ids:
        typed(id, str)
    return routes


def typed(value: Any, kind: type[T]) -> T:
    if not isinstance(value, kind):
        raise TypeError(f"{value!r:.40} is not of type {kind.__name__}")
    if isinstance(value, str):
        value.encode()  # JSON admits lone surrogates, which no page can show
    return value


def finite(value: Any) -> float:
    if not math.isfinite(value):
        raise ValueError(f"{value} is not a finite number")
    return float(value)


def _refuse_newer(document: Any, newest: int, kind: str) -> None:
    version = typed(document, dict).get("version", 1)
    if typed(version, int) > newest:
        raise NewerPart(f"{kind} of version {version}")


def _front_document(front: Front) -> dict[str, Any]:
    """Neighbouring plans share most routes, so plans point into one table of them."""
    row_of: dict[Route, int] = {}
    plans = [
        [plan.energy, plan.lateness, [row_of.setdefault(r, len(row_of)) for r in plan.routes]]
        for plan in front.plans
    ]
    return {
        "version": FRONT_VERSION,
        "method": front.method,
        "proven": bool(front.proven),
        "seconds": front.seconds,
        "seed": None if front.seed is None else int(front.seed),
        "settings": {name: np.asarray(value).tolist() for name, value in front.settings.items()},
        "instance": {"name": front.instance_name, "fingerprint": front.instance_fingerprint},
        "unserved": [[stop.id, stop.reason] for stop in front.unserved],
        "routes": route_entries(tuple(row_of)),
        "plans": plans,
    }
