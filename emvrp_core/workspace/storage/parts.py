"""The bulky pieces of a workspace as bytes: instances, matrices, fronts and large values.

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
from emvrp_core.model.route_codec import route_from_json, route_to_json
from emvrp_core.workspace.kept import Large, marked
from emvrp_core.workspace.storage.versions import NewerPart

Part = Instance | Front | Floats | Large
T = TypeVar("T")

MATRIX_ENDING = ".f64"
FRONT_VERSION = 2
_KINDS: dict[str, Any] = {
    "instance": Instance,
    "front": Front,
    "matrix": np.ndarray,
    "value": Large,
}
_names: dict[int, str] = {}


def name_of(part: Part, known: str = "") -> str:
    """The same name for as long as the object lives. `known` is the name it was read under."""
    if id(part) not in _names:
        ending = MATRIX_ENDING if isinstance(part, np.ndarray) else ".json"
        kind = next(kind for kind, types in _KINDS.items() if isinstance(part, types))
        _names.setdefault(id(part), known or f"{kind}-{secrets.token_hex(8)}{ending}")
        weakref.finalize(part, _names.pop, id(part), None)
    return _names[id(part)]


def to_bytes(part: Part) -> bytes:
    if isinstance(part, Instance):
        return instance_to_json(part, matrices=False).encode()
    if isinstance(part, Front):
        return json.dumps(_front_document(part), separators=(",", ":")).encode()
    if isinstance(part, Large):
        return json.dumps(part).encode()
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


def read_value(data: bytes) -> Large:
    return typed(marked(json.loads(data)), _KINDS["value"])


def read_front(data: bytes) -> Front:
    document = json.loads(data)
    _refuse_newer(document, FRONT_VERSION, "a front")
    routes = dict(enumerate(read_routes(document["routes"])))
    plans = tuple(_plan(routes, *entry) for entry in document["plans"])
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
    return [route_to_json(route) for route in routes]


def read_routes(entries: Any) -> list[Route]:
    ids: dict[str, str] = {}  # one string for each id, however many routes hold it
    routes = []
    for entry in entries:
        if isinstance(entry, list):  # version 1
            entry = dict(zip(("vehicle", "stops", "end_depot"), entry, strict=True))
        stops = typed(entry["stops"], list)
        route = route_from_json({**entry, "stops": list(map(ids.setdefault, stops, stops))})
        routes.append(route)
    for id in ids:
        typed(id, str)
    return routes


def typed(value: Any, kind: type[T]) -> T:
    if not isinstance(value, kind):
        raise TypeError(f"{value!r:.40} is not of type {getattr(kind, '__name__', kind)}")
    if isinstance(value, str):
        value.encode()  # JSON admits lone surrogates, which no page can show
    return value


def finite(value: Any) -> float:
    if not math.isfinite(value):
        raise ValueError(f"{value} is not a finite number")
    return float(value)


def _plan(routes: Mapping[int, Route], energy: Any, late: Any, rows: Any, cost: Any = None) -> Plan:
    value = None if cost is None else finite(cost)
    own = tuple(routes[row] for row in rows)
    return Plan(own, finite(energy), finite(late), objective_value=value)


def _refuse_newer(document: Any, newest: int, kind: str) -> None:
    version = typed(document, dict).get("version", 1)
    if typed(version, int) > newest:
        raise NewerPart(f"{kind} of version {version}")


def _front_document(front: Front) -> dict[str, Any]:
    """Neighbouring plans share most routes, so plans point into one table of them."""
    row_of: dict[Route, int] = {}

    def entry(plan: Plan) -> list[Any]:
        rows = [row_of.setdefault(route, len(row_of)) for route in plan.routes]
        cost = [] if plan.objective_value is None else [plan.objective_value]
        return [plan.energy, plan.lateness, rows, *cost]

    plans = [entry(plan) for plan in front.plans]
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
